//! What a person's present state asks of their accounts in other systems, and which account is theirs.

use serde_json::Value;
use uuid::Uuid;

use super::{Change, Settled};
use crate::{
    Instant, Moment,
    account::{Account, Doubt, News, Seen, Want},
    connector::Connector,
    event::{CONNECTOR, Diff, Event, EventAction, Subject},
    profile::{Identity, Profile, SuspensionCause},
    window::Phase,
};

/// A connector must look at someone.
#[derive(Clone, Copy, Debug)]
pub struct Errand {
    pub connector: Uuid,
    pub closes: bool,
    /// This is the moment at which their access ends, and so the last at which an address links.
    pub is_ending: bool,
}

impl Profile {
    /// It may be from when the connector pointed elsewhere.
    pub fn any_account_at(&self, connector: Uuid) -> Option<&Account> {
        self.accounts.iter().find(|account| account.connector == connector)
    }

    pub fn account_at(&self, connector: &Connector) -> Option<&Account> {
        self.accounts.iter().find(|account| account.is_of(connector))
    }

    pub fn is_covered_by(&self, connector: &Connector) -> bool {
        !(self.erased || self.is_canary)
            && connector.covers(&self.details.roles, self.details.sponsor.is_some())
    }

    /// The profile must be settled at `moment`.
    pub fn want_of(&self, connector: &Connector, moment: Moment) -> Want {
        use SuspensionCause::{Provisioning, Unused};
        let (mut is_closed, mut is_held_elsewhere) = (false, false);
        if let Some(suspension) = self.suspension() {
            let key = connector.reach.directory_key_id;
            is_held_elsewhere = self.is_suspended_for(Provisioning)
                && key.is_some_and(|key| suspension.directories.iter().eq([&key]));
            let closes = |cause| cause != Unused && !(cause == Provisioning && is_held_elsewhere);
            is_closed = suspension.causes().into_iter().any(closes);
        }
        // Erasure takes away their roles and terms, which ends nothing.
        if self.erased {
            return if is_closed { Want::Closed } else { Want::AsItIs };
        }
        let is_waiting = self.details.window.phase(moment) == Phase::NotYet;
        let has_started = self.has_accepted() || self.finished_terms(moment.zone).next().is_some();
        if is_closed || (is_waiting && has_started) || !connector.admits(&self.details.roles) {
            Want::Closed
        } else if is_waiting || is_held_elsewhere || !self.is_covered_by(connector) {
            Want::AsItIs
        } else {
            Want::Open
        }
    }

    /// No schedule marks the last day of someone who is suspended, although their account may be open.
    pub fn closes_unnoticed_at(&self, connector: &Connector, moment: Moment) -> Option<Instant> {
        let is_open =
            self.suspension().is_some() && self.want_of(connector, moment) != Want::Closed;
        self.details.closes(moment.zone).filter(|at| is_open && *at > moment.now)
    }

    /// All that a connector's work for them depends on. `None` if it has none.
    fn as_seen_by(&self, connector: &Connector, moment: Moment) -> Option<impl PartialEq + use<>> {
        let is_concerned = self.is_covered_by(connector) || self.account_at(connector).is_some();
        let who = (self.present_identity(), self.mailbox.email_verified);
        let when = (self.want_of(connector, moment), self.closes_unnoticed_at(connector, moment));
        is_concerned.then_some((
            who,
            when,
            self.is_covered_by(connector),
            self.suspension().is_some(),
        ))
    }
}

impl Settled {
    pub fn is_owed_an_account(&self, connector: &Connector) -> bool {
        connector.reach.create && self.is_covered_by(connector) && self.may_hold_links()
    }

    /// Whether `connector` has work to do for them, whatever its system says.
    pub fn has_work_for(&self, connector: &Connector, moment: Moment) -> bool {
        match self.any_account_at(connector.id) {
            Some(account) if account.is_of(connector) => {
                self.erased || account.is_unfinished(self.want_of(connector, moment), moment.now)
            }
            Some(_) => true,
            None => self.is_owed_an_account(connector),
        }
    }

    /// The likeliest to be theirs of those that answer to their address, and any doubt that it raises.
    /// It has yet to be asked whether the address is to be trusted, and whether another has the account.
    pub fn likeliest<'s>(
        &self,
        found: &'s [Seen],
        account: &Account,
        now: Instant,
    ) -> Option<(&'s Seen, Option<Doubt>)> {
        let (known, address) = (self.present_identity(), self.details.email.as_str());
        let is_own = |seen: &Seen| seen.addresses.iter().any(|it| it == address);
        let agrees = |seen: &Seen| {
            let called = |name: &String| Identity {
                first_name: name.clone(),
                last_name: String::new(),
                ..known.clone()
            };
            seen.names.iter().any(|name| called(name).has_name_of(&known))
        };
        let best = found.iter().max_by_key(|it| (self.has_made(it), is_own(it), agrees(it)))?;
        let doubts = [
            (Doubt::Several, found.iter().filter(|seen| is_own(seen)).count() > 1),
            (Doubt::Alias, !is_own(best)),
            (Doubt::Name, !agrees(best)),
            (Doubt::Ended, account.is_too_late_to_link(now)),
        ];
        let doubt = doubts.into_iter().find(|(_, holds)| *holds && !self.has_made(best));
        Some((best, doubt.map(|(doubt, _)| doubt)))
    }

    /// Whether a connector made this account for them.
    pub fn has_made(&self, seen: &Seen) -> bool {
        seen.external_id == Some(self.id.to_string())
    }
}

impl Change {
    /// Whether any connector could have an errand, which saves looking for them.
    pub fn may_concern_connectors(&self) -> bool {
        let after = &self.profile;
        self.stored().is_none_or(|stored| {
            (&stored.details, &stored.standing, stored.mailbox.email_verified)
                != (&after.details, &after.standing, after.mailbox.email_verified)
        })
    }

    pub fn errand_for(&self, connector: &Connector) -> Option<Errand> {
        let (after, moment) = (&self.profile, self.moment);
        let now = after.as_seen_by(connector, moment)?;
        let stored = self.stored().map(|it| (it, Moment { now: it.times.saved_at, ..moment }));
        if stored.is_some_and(|(it, then)| it.as_seen_by(connector, then) == Some(now)) {
            return None;
        }
        let closes = after.want_of(connector, moment) == Want::Closed;
        let was_open = stored.is_some_and(|(it, then)| {
            it.want_of(connector, then) != Want::Closed && it.details.email == after.details.email
        });
        Some(Errand { connector: connector.id, closes, is_ending: closes && was_open })
    }

    /// Records what has become of an account, which is no change to the person. It is forgotten
    /// unless it needs keeping.
    pub fn keep_account(&mut self, connector: &Connector, mut account: Account) {
        let before = self.profile.account_at(connector).cloned();
        if before.as_ref().and_then(Account::state) != account.state() {
            account.since = self.moment.now;
        }
        let remote = account.linked().or(before.as_ref().and_then(Account::linked)).cloned();
        for news in std::mem::take(&mut account.news) {
            let subject = Subject::Staff(self.profile.id);
            let mut event = Event::new(self.moment.now, action_of(news), self.actor, subject);
            let login =
                remote.iter().map(|it| ("account", &it.login)).filter(|it| !it.1.is_empty());
            for (member, text) in login.chain([(CONNECTOR, &connector.name)]) {
                let diff = Diff { from: Value::Null, to: text.as_str().into() };
                event.changes.insert(member.to_owned(), diff);
            }
            if let News::Failing(trouble) = news {
                event.reason = Some(trouble.in_words().to_owned());
            }
            self.events.push(Event { connector: Some(connector.id), ..event });
        }
        self.forget_account(connector.id);
        let kept = account.kept(self.profile.erased);
        self.profile.accounts.extend(kept);
        self.profile.accounts.sort_by_key(|account| account.connector);
    }

    pub fn forget_account(&mut self, connector: Uuid) {
        self.profile.accounts.retain(|account| account.connector != connector);
    }
}

fn action_of(news: News) -> EventAction {
    match news {
        News::Linked => EventAction::AccountLinked,
        News::Unlinked => EventAction::AccountUnlinked,
        News::Proposed => EventAction::AccountUnconfirmed,
        News::NotFound => EventAction::AccountNotFound,
        News::Created => EventAction::AccountCreated,
        News::Disabled => EventAction::AccountDisabled,
        News::Closed => EventAction::AccountClosed,
        News::Gone => EventAction::AccountGone,
        News::Reopened => EventAction::AccountReopened,
        News::Enabled => EventAction::AccountEnabled,
        News::LeftClosed => EventAction::AccountLeftClosed,
        News::Failing(_) => EventAction::AccountFailing,
    }
}
