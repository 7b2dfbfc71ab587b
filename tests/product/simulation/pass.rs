//! Anything that lets its holder in: a session, a link, a key, or an application's token.

use std::ops::RangeInclusive;

use chrono::TimeDelta;

use super::{
    ledger::Span,
    model::{Account, Instant, LinkKind, State, Who},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Session,
    Key,
    /// With the address that it was mailed to.
    Link(LinkKind, String),
    /// With the session that it came from, and that it dies with.
    OfApplication(Grant, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grant {
    Code,
    Access,
    Refresh,
}

/// It was made at some point in a span, so its era and its end are ranges.
pub struct Pass {
    pub holder: Who,
    pub token: String,
    pub kind: Kind,
    pub eras: RangeInclusive<u32>,
    pub expires: RangeInclusive<Instant>,
    /// The step by which it was known to be dead.
    pub died: Option<u64>,
    /// Someone has tried to sign it out.
    pub is_in_doubt: bool,
    pub exchanged_at: Option<staffroom_rules::Instant>,
}

impl Pass {
    /// `None` if there is no state in which it could have been given.
    pub fn new(kind: Kind, token: &str, span: &Span, holders: &[Account]) -> Option<Self> {
        let eras = holders.iter().filter_map(|holder| kind.era_of(holder));
        let eras = eras.clone().min()?..=eras.max()?;
        let (shortest, longest) = match kind {
            Kind::Session => (12, 12),
            Kind::Key => (1_000_000, 1_000_000),
            Kind::Link(LinkKind::Reset, _) => (1, 1),
            Kind::Link(..) => (48, 48),
            // The model says only when these must not work.
            Kind::OfApplication(..) => (0, 12),
        };
        let made = span.period();
        Some(Self {
            holder: holders[0].who,
            token: token.to_owned(),
            kind,
            eras,
            expires: *made.start() + TimeDelta::hours(shortest)
                ..=*made.end() + TimeDelta::hours(longest),
            died: None,
            is_in_doubt: false,
            exchanged_at: None,
        })
    }

    pub fn may_work(&self, holder: &Account, now: Instant, span: &Span) -> bool {
        self.kind.era_of(holder).is_some_and(|era| self.eras.contains(&era))
            && now < *self.expires.end()
            && self.died.is_none_or(|step| step >= span.first_step)
    }

    pub fn must_work(&self, holder: &Account, now: Instant) -> bool {
        self.kind.era_of(holder).is_some_and(|era| self.eras == (era..=era))
            && now < *self.expires.start()
            && self.died.is_none()
            && !self.is_in_doubt
    }
}

impl Kind {
    pub fn is_link(&self) -> bool {
        matches!(self, Self::Link(..))
    }

    pub fn is_for(&self, holder: &Account) -> bool {
        if self.is_link() { holder.may_hold_links() } else { holder.state == State::Active }
    }

    pub fn era_of(&self, holder: &Account) -> Option<u32> {
        let era = match self {
            Self::Link(_, to) => (*to == holder.details.email).then_some(holder.link_era),
            _ => Some(holder.session_era),
        };
        era.filter(|_| self.is_for(holder))
    }
}
