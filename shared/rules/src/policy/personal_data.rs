//! All that a profile holds of its person, for an owner to give them.

use serde_json::{Value, json};

use super::{Caller, allow_if};
use crate::{
    Result,
    profile::{Credentials, Profile},
};

impl Caller {
    pub fn may_export_a_person(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can download all that is held about a person.")
    }

    /// Nothing that would let a reader sign in, nor a legal hold, which is for owners alone.
    pub fn personal_data(&self, stored: Profile) -> Result<Value> {
        self.may_export_a_person()?;
        let mut view = self.view(stored.clone())?;
        view.legal_hold = None;
        // Each is named, so that a new one cannot be left out.
        let Profile {
            past,
            credentials: Credentials { password, provider_links, passkeys, second_factor, .. },
            mailbox,
            usage,
            sponsorship,
            directory,
            times,
            feed,
            accounts,
            undo,
            // The view has these.
            id: _,
            details: _,
            standing: _,
            erased: _,
            // These only keep Staffroom's own place.
            version: _,
            legal_hold: _,
            is_canary: _,
            sessions: _,
            links: _,
            reminders: _,
            fields_modified_at: _,
        } = stored;
        let passkeys =
            passkeys.iter().map(|it| json!({"name": it.name, "created_at": it.created_at}));
        Ok(json!({
            "details": view,
            "earlier_terms_and_roles": past,
            "signing_in": {
                "has_password": password.is_some(),
                "has_authenticator_app": second_factor.is_some(),
                "passkeys": Vec::from_iter(passkeys),
                "linked_accounts": provider_links,
            },
            "mailbox": mailbox,
            "use": usage,
            "sponsorship": sponsorship,
            "directory": directory,
            "earlier_suspensions": times.gaps,
            "what_hr_last_said": feed,
            "accounts_elsewhere": accounts,
            "kept_for_undo": undo,
        }))
    }
}
