//! The two invariants about people who have left. They look at what is stored and at what was
//! asked for, and so hold the model to account as well as the product.

use serde_json::Value;

use super::{
    batches::Row,
    directory::Sync,
    intent::Intent,
    invariant::Invariant,
    ledger::Span,
    model::{Deed, State, Who},
    sponsors::Favour,
    world::World,
};

#[derive(Default)]
pub struct Watch {
    present: Wishes,
    /// As they would be without the last bulk action.
    undone: Wishes,
}

/// Who has asked for someone's access to end, and has not been overruled.
#[derive(Clone, Copy, Default)]
struct Wishes {
    office: bool,
    directory: bool,
}

impl Watch {
    /// A review has ended them, which no undo takes back.
    pub fn hear_an_end(&mut self) {
        (self.present.office, self.undone.office) = (true, true);
    }
}

impl Wishes {
    /// A request about an owner can be refused, and stored only as a note.
    fn hear(&mut self, intent: &Intent, row: Option<&Row>, stored: &Value) {
        let has_cause = |cause| stored["standing"]["causes"].get(cause).is_some();
        let deed = match (intent, row) {
            (Intent::Manage { deed, .. }, _) | (_, Some(Row::Bulk(_, deed))) => Some(deed),
            (Intent::Sponsor { favour: Favour::End, .. }, _) => Some(&Deed::Suspend),
            (_, Some(Row::Import(line))) if line.suspends() && has_cause("by_hand") => {
                Some(&Deed::Hold)
            }
            _ => None,
        };
        match (intent, deed) {
            (Intent::AddOwner { .. }, _) | (_, Some(Deed::Reactivate(_))) => {
                *self = Self::default()
            }
            (Intent::Post { .. }, _) | (_, Some(Deed::Sync(Sync { active: Some(true), .. }))) => {
                self.directory = false;
            }
            (_, Some(Deed::Suspend | Deed::Hold)) => self.office = true,
            (_, Some(deed)) => self.directory |= deed.ends_access() && is_out(stored),
            (_, None) => {}
        }
    }
}

fn is_out(profile: &Value) -> bool {
    profile["standing"]["is"] == "suspended"
}

impl World {
    pub fn watch_save(&mut self, who: Who, intent: &Intent, row: Option<&Row>, stored: &Value) {
        let (before, name) = (self.ledger.stored(who), &stored["details"]["first_name"]);
        let has_credential =
            ["password", "second_factor", "passkeys"].iter().any(|it| !stored[it].is_null());
        let waits = |profile: &Value| profile["standing"]["is"] == "waiting";
        let was_away = is_out(before) || waits(before) && waits(stored);
        let has_passed = was_away && before["details"]["first_name"] != *name && has_credential;
        Invariant::CredentialStays.require(!has_passed, || format!("person {who} became {name}"));

        let Watch { present, undone } = self.ledger.watches.entry(who).or_default();
        match row {
            Some(Row::Bulk(_, Deed::Undo(_))) => *present = *undone,
            Some(Row::Bulk(_, deed)) if !matches!(deed, Deed::Resend) => *undone = *present,
            _ => undone.hear(intent, row, stored),
        }
        present.hear(intent, row, stored);
        let must_be_out = present.office || present.directory;
        Invariant::StaysOut.require(!must_be_out || is_out(stored), || {
            format!("person {who} is let in by {intent:?}")
        });
    }

    /// A request to end access has been answered with success.
    pub fn watch_acknowledgement(&self, who: Who, span: &Span) {
        let was_out =
            self.ledger.during(who, span).iter().any(|(one, _)| one.state == State::Suspended);
        Invariant::StaysOut.require(was_out, || format!("person {who} was never suspended"));
    }
}
