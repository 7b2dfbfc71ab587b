//! The rules of `docs/lifecycle.md` for one person, written afresh.
//! Nothing here comes from the product's code.

use std::{collections::BTreeSet, sync::Arc};

use chrono::{DateTime, Utc};

use super::{
    details::{Details, Edit, End, Role},
    directory::Sync,
    terms::Term,
    undo::Reversal,
};

pub type Instant = DateTime<Utc>;
/// People are numbered in the order of their creation.
pub type Who = usize;
/// The API key of a directory that speaks SCIM, which acts as a manager does.
pub const DIRECTORY: Who = Who::MAX;
/// `ok`, the code of a 409, or another status.
pub type Verdict = &'static str;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Waiting,
    Invited,
    Active,
    Suspended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub enum Cause {
    ByHand,
    AccessEnded,
    Provisioning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkKind {
    Confirm,
    Verify,
    Reset,
}

#[derive(Clone, Debug)]
pub enum Deed {
    Edit(Edit),
    Resend,
    Activate,
    Suspend,
    /// As `Suspend`, but also of someone who is suspended already.
    Hold,
    Reactivate(Edit),
    ResetSignIn,
    Erase,
    /// Sets one, or lifts it.
    LegalHold(bool),
    /// Only a bulk action does these. An undo names a place in the ledger's batches.
    TakeRole(Role),
    Undo(usize),
    /// SCIM's PATCH and DELETE.
    Sync(Sync),
    Delete,
}

impl Deed {
    pub fn ends_access(&self) -> bool {
        matches!(
            self,
            Self::Suspend
                | Self::Hold
                | Self::Delete
                | Self::Sync(Sync { active: Some(false), .. })
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Account {
    pub who: Who,
    pub details: Details,
    pub state: State,
    pub has_password: bool,
    pub is_verified: bool,
    pub is_erased: bool,
    pub has_legal_hold: bool,
    pub has_accepted: bool,
    /// The phone that their codes come from.
    pub phone: Option<usize>,
    pub causes: BTreeSet<Cause>,
    /// Their suspension by hand has a reason, which only a file gives.
    pub has_reason: bool,
    pub is_deleted: bool,
    /// The directory set the present last day.
    pub has_directorys_day: bool,
    /// The directory set the day that passed, or has itself suspended them.
    pub is_directorys_to_extend: bool,
    /// Their details before the directory changed who they are while they were away.
    pub left_as: Option<Details>,
    pub finished: Vec<Term>,
    pub ended_roles: Vec<(Role, End)>,
    /// The ends that no sponsor may extend.
    pub cut_short: Vec<Instant>,
    /// A role's end up to which a sponsor renewed them.
    pub met_role_end: Option<Instant>,
    pub invited_by: Option<Who>,
    pub reversal: Option<Arc<Reversal>>,
    /// A session or link works only in the era that it was given in.
    pub session_era: u32,
    pub link_era: u32,
    /// The links that must be mailed in this era.
    pub owed: Vec<LinkKind>,
    /// Each change, and who made it. The clock is nobody.
    pub history: Vec<(&'static str, Option<Who>)>,
    pub now: Instant,
}

impl Account {
    pub fn new(who: Who, mut details: Details, by: Option<Who>, now: Instant) -> Self {
        let mut finished = Vec::new();
        while !details.later.is_empty()
            && details.until.as_ref().is_some_and(|(_, end)| *end <= now)
        {
            finished.push(details.take_next_term());
        }
        let waits = details.from.as_ref().is_some_and(|(_, opens)| now < *opens);
        let mut account = Self {
            who,
            invited_by: details.sponsor,
            details,
            state: if waits { State::Waiting } else { State::Invited },
            has_password: false,
            is_verified: false,
            is_erased: false,
            has_legal_hold: false,
            has_accepted: false,
            phone: None,
            causes: BTreeSet::new(),
            has_reason: false,
            is_deleted: false,
            has_directorys_day: by == Some(DIRECTORY),
            is_directorys_to_extend: false,
            left_as: None,
            finished,
            ended_roles: Vec::new(),
            cut_short: Vec::new(),
            met_role_end: None,
            reversal: None,
            session_era: 0,
            link_era: 0,
            owed: Vec::new(),
            history: vec![("created", by)],
            now,
        };
        account.settle(by);
        account.owe_link();
        account
    }

    pub fn of_the_directory(now: Instant) -> Self {
        let details = Details { role: Role::Manager, ..Details::owner("") };
        Self { state: State::Active, ..Self::new(DIRECTORY, details, None, now) }
    }

    /// Time never runs backwards for a person.
    pub fn at(&self, now: Instant) -> Self {
        let mut account = Self { now: now.max(self.now), ..self.clone() };
        account.settle(None);
        account
    }

    pub fn may_hold_links(&self) -> bool {
        matches!(self.state, State::Invited | State::Active)
    }

    pub fn ends_by(&self, now: Instant) -> bool {
        self.details.until.as_ref().is_some_and(|(_, closes)| now >= *closes)
    }

    pub fn has_only_ended(&self) -> bool {
        self.causes.iter().eq([&Cause::AccessEnded])
    }

    pub fn can_sign_in(&self) -> bool {
        self.state == State::Active && self.has_password
    }

    pub fn may_be_mailed(&self, link: LinkKind) -> bool {
        match link {
            LinkKind::Reset => self.can_sign_in() && self.is_verified,
            _ => self.owed.contains(&link),
        }
    }

    pub fn after(mut self, deed: &Deed, by: Option<Who>) -> Result<Self, Verdict> {
        match (deed, self.state) {
            (Deed::Sync(sync), _) => return self.after_sync(sync),
            (Deed::Delete, _) => return self.after_deletion(),
            (Deed::Undo(batch), _) => return self.after_undo(*batch, by),
            _ if self.is_erased => return Err("erased"),
            (Deed::Reactivate(dates), _) if self.edited(dates).is_err() => return Err("422"),
            (Deed::Activate, State::Active) => return Err("already_active"),
            (Deed::Resend | Deed::Activate, State::Suspended) => return Err("suspended"),
            (Deed::Resend | Deed::Activate, State::Waiting) => return Err("access_not_started"),
            (Deed::Resend, _) if self.has_password && self.is_verified => {
                return Err("already_confirmed");
            }
            (Deed::Resend, _) => {
                self.history.push(("invitation_resent", by));
                self.kill_links();
                self.owe_link();
            }
            (Deed::Activate, _) => {
                self.enter(State::Active, "activated", by);
                self.owed.push(LinkKind::Verify);
            }
            (Deed::Suspend, State::Suspended) => return Err("already_suspended"),
            (Deed::Suspend | Deed::Hold, _) => self.hold(false, by),
            (Deed::Reactivate(dates), State::Suspended) => {
                self.replace(self.edited(dates)?, by);
                if self.has_ended() {
                    return Err("access_ended");
                }
                self.reactivate(by);
            }
            (Deed::LegalHold(holds), _) => self.has_legal_hold = *holds,
            (Deed::Erase, _) if self.has_legal_hold => return Err("legal_hold"),
            (Deed::Erase, State::Suspended) => {
                self.history.push(("erased", by));
                (self.is_erased, self.has_password, self.is_verified) = (true, false, false);
                (self.is_deleted, self.phone, self.details.external_id) = (true, None, None);
                self.details.email = format!("erased{}@uni.example", self.who);
                (self.details.role, self.details.earlier_role) = (Role::Staff, None);
                (self.details.later, self.details.role_until) = Default::default();
                (self.details.sponsor, self.has_reason, self.reversal) = (None, false, None);
            }
            (Deed::Reactivate(_) | Deed::Erase, _) => return Err("not_suspended"),
            (Deed::ResetSignIn, _) => self.reset_sign_in(by),
            (Deed::Edit(edit), _) => self.replace(self.edited(edit)?, by),
            (Deed::TakeRole(role), _) => self.replace(self.details.without(*role), by),
        }
        Ok(self)
    }

    pub fn after_using(mut self, link: LinkKind) -> Self {
        let by = Some(self.who);
        let action = match link {
            LinkKind::Reset => "password_reset",
            _ if self.has_password => "email_verified",
            _ => "confirmed",
        };
        self.history.push((action, by));
        self.session_era += u32::from(link == LinkKind::Reset);
        (self.has_password, self.is_verified, self.has_accepted) = (true, true, true);
        self.kill_links();
        if self.state == State::Invited {
            self.enter(State::Active, "activated", by);
        }
        self
    }

    /// Every session ends but the one that set it up.
    pub fn with_phone(mut self, phone: usize) -> Self {
        self.history.push(("second_factor_set", Some(self.who)));
        self.phone = Some(phone);
        self.session_era += 1;
        self
    }

    /// After `staffroom owner add`.
    pub fn made_owner(mut self) -> Self {
        let Details { name, external_id, role, earlier_role, sponsor, .. } = self.details;
        let earlier_role = if role == Role::Owner { earlier_role } else { Some(role) };
        let role_until = self.details.role_until.clone().filter(|(role, _)| *role != Role::Owner);
        self.replace(
            Details {
                name,
                external_id,
                earlier_role,
                role_until,
                sponsor,
                ..Details::owner(&self.details.email)
            },
            None,
        );
        if self.state == State::Suspended {
            self.reactivate(None);
        }
        self.reset_sign_in(None);
        self
    }

    /// Suspends by hand. Doing so again counts if it outlasts an undo, or adds a reason.
    pub fn hold(&mut self, has_reason: bool, by: Option<Who>) {
        if !self.causes.contains(&Cause::ByHand) {
            self.has_reason = false;
            self.suspend(Cause::ByHand, by);
        } else if !self.is_held_for_good() || has_reason && !self.has_reason {
            self.history.push(("suspended", by));
        }
        self.has_reason |= has_reason;
    }

    /// Does nothing if they are already suspended for this cause.
    pub fn suspend(&mut self, cause: Cause, by: Option<Who>) {
        if self.causes.contains(&cause) {
            return;
        }
        match (self.state, cause) {
            (State::Suspended, Cause::AccessEnded) => {}
            (State::Suspended, _) => self.history.push(("suspended", by)),
            _ => self.enter(State::Suspended, "suspended", by),
        }
        self.causes.insert(cause);
        if cause != Cause::ByHand {
            self.is_directorys_to_extend =
                self.has_directorys_day || self.causes.contains(&Cause::Provisioning);
        }
    }

    pub fn reactivate(&mut self, by: Option<Who>) {
        (self.causes, self.is_deleted, self.left_as) = (BTreeSet::new(), false, None);
        self.enter(State::Active, "reactivated", by);
        self.settle(by);
        self.owe_link();
    }

    pub fn reset_sign_in(&mut self, by: Option<Who>) {
        self.history.push(("sign_in_reset", by));
        (self.has_password, self.phone) = (false, None);
        self.session_era += 1;
        self.kill_links();
        self.owe_link();
    }

    pub fn replace(&mut self, details: Details, by: Option<Who>) {
        self.rewrite(details, by);
        self.settle(by);
    }

    /// As [`Self::replace`], before the clock has had its say.
    pub fn rewrite(&mut self, details: Details, by: Option<Who>) {
        if details == self.details {
            return;
        }
        let (old, is_directory) = (self.details.clone(), by == Some(DIRECTORY));
        if !is_directory && (old.name, &old.email) != (details.name, &details.email) {
            self.left_as = None;
        }
        if details.until != old.until {
            self.has_directorys_day = is_directory;
            if !is_directory
                && details.until.as_ref().is_some_and(|(_, closes)| *closes <= self.now)
            {
                self.is_directorys_to_extend &= self.causes.contains(&Cause::Provisioning);
            }
        }
        self.history.push(("updated", by));
        if details.email != self.details.email {
            self.is_verified = false;
            self.kill_links();
            self.owe_link();
        }
        self.ended_roles.retain(|(role, _)| *role != details.role);
        self.details = details;
        self.note_cuts(&old);
    }

    /// A change has one entry for all its edits.
    pub fn note_update_since(&mut self, first: usize, by: Option<Who>) {
        if !self.history[first..].contains(&("updated", by)) {
            self.history.push(("updated", by));
        }
    }

    pub fn has_ended(&self) -> bool {
        self.ends_by(self.now)
    }

    pub fn enter(&mut self, state: State, action: &'static str, by: Option<Who>) {
        self.state = state;
        self.history.push((action, by));
        if state != State::Active {
            self.shut_out();
        }
    }

    pub fn shut_out(&mut self) {
        self.session_era += 1;
        self.kill_links();
    }

    fn kill_links(&mut self) {
        self.link_era += 1;
        self.owed.clear();
    }

    pub fn owe_link(&mut self) {
        match (self.may_hold_links(), self.has_password, self.is_verified) {
            (true, false, _) => self.owed.push(LinkKind::Confirm),
            (true, true, false) => self.owed.push(LinkKind::Verify),
            _ => {}
        }
    }
}
