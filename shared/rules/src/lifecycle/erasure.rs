//! Removing for good what says who a profile was about.

use serde_json::Value;

use super::{
    ACCESS_ENDED, Action, Change, SUSPENSION_CAUSES, UNUSED,
    reviews::{DECISION, REVIEWED_ROLES},
};
use crate::{
    Conflict,
    account::Account,
    event::{CONNECTOR, Event, EventAction, Subject},
    profile::{Details, Profile, StoredStatus},
    value::{Email, RoleName},
};

/// The members whose history stays. Any other, a new one included, is erased.
const KEPT_MEMBERS: [&str; 11] = [
    "kind",
    DECISION,
    REVIEWED_ROLES,
    CONNECTOR,
    "roles",
    "roles_until",
    "scopes",
    "access_from",
    "access_until",
    "later_windows",
    SUSPENSION_CAUSES,
];
const ERASED: &str = "erased";

impl Change {
    /// The profile is made anew from what may stay, so that any other member goes, a new one included.
    pub fn erase(&mut self) -> Result<(), Conflict> {
        self.profile.admits(Action::Erase)?;
        let Profile {
            id,
            version,
            details,
            mut standing,
            past,
            is_canary,
            sessions,
            links,
            times,
            accounts,
            ..
        } = self.profile.0.clone();
        if let StoredStatus::Suspended(suspension) = &mut standing {
            suspension.left_as = None;
            for reason in suspension.causes.values_mut() {
                reason.take_if(|reason| is_free_text(reason));
            }
        }
        // Scopes decide who may read the history. Roles go, or none could be deleted.
        let (email, roles) = (Email::of_erased(id), vec![RoleName::general()]);
        let nobody = Details::new("Erased".to_owned(), "person".to_owned(), email, roles);
        let details = Details { scopes: details.scopes, window: details.window, ..nobody };
        let blank = Profile { erased: true, ..Profile::new(id, details, standing) };
        let accounts = accounts.into_iter().filter_map(Account::erased).collect();
        *self.profile = Profile { version, past, is_canary, times, accounts, ..blank };
        self.profile.sessions.generation = sessions.generation;
        self.profile.links.generation = links.generation;
        self.profile.directory.provisioning.deleted = true;
        self.record(EventAction::Erased);
        Ok(())
    }

    /// It is no edit, as nobody but an owner is to learn of it. So it keeps the reason to itself.
    pub(crate) fn set_legal_hold(&mut self, holds: bool, reason: &mut Option<String>) {
        if std::mem::replace(&mut self.profile.legal_hold, holds) != holds {
            let action =
                if holds { EventAction::LegalHoldSet } else { EventAction::LegalHoldLifted };
            let event =
                Event::new(self.moment.now, action, self.actor, Subject::Staff(self.profile.id));
            self.events.push(Event { reason: reason.take(), ..event });
        }
    }

    pub fn erases(&self) -> bool {
        self.profile.erased && self.effect().was(|before| !before.erased)
    }
}

impl Event {
    pub fn is_about_legal_hold(&self) -> bool {
        matches!(self.action, EventAction::LegalHoldSet | EventAction::LegalHoldLifted)
    }

    /// What happened, when and by whom, without the words that could say to whom.
    pub fn erased(mut self) -> Self {
        self.reason.take_if(|reason| is_free_text(reason));
        let members = self.changes.iter_mut();
        let personal = members.filter(|(name, _)| !KEPT_MEMBERS.contains(&name.as_str()));
        for diff in personal.map(|(_, diff)| diff).chain(self.field_changes.values_mut()) {
            for value in [&mut diff.from, &mut diff.to] {
                if !value.is_null() {
                    *value = Value::from(ERASED);
                }
            }
        }
        self
    }

    /// The address that this event gave its profile, if it gave one.
    pub fn new_address(&self) -> Option<Email> {
        Email::parse(self.changes.get("email")?.to.as_str()?).ok()
    }
}

fn is_free_text(reason: &str) -> bool {
    ![ACCESS_ENDED, UNUSED].contains(&reason)
}
