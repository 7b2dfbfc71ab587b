//! Adding, naming, using and removing passkeys.

use uuid::Uuid;

use super::{Change, LinkKind, SecurityNotice};
use crate::{
    Conflict, Refusal, Result,
    catalog::Catalog,
    event::EventAction,
    profile::{Passkey, Profile},
};

/// Every request reads them with the profile.
const MOST: usize = 10;

impl Profile {
    pub fn passkey(&self, id: &str) -> Result<&Passkey> {
        let id = Uuid::try_parse(id).ok();
        self.credentials.passkeys.iter().find(|it| Some(it.id) == id).ok_or(Passkey::NOT_FOUND)
    }

    pub fn has_room_for_passkey(&self) -> Result<(), Conflict> {
        (self.credentials.passkeys.len() < MOST).then_some(()).ok_or(Conflict::TooManyPasskeys)
    }
}

impl Change {
    /// For an invitee this is accepting, through an `emailed` link. Anyone else's first passkey
    /// ends every session, as none has shown it.
    pub fn add_passkey(&mut self, passkey: Passkey, emailed: Option<LinkKind>) -> Result<()> {
        self.profile.has_room_for_passkey()?;
        let held = &self.profile.credentials.passkeys;
        if held.iter().any(|it| it.credential_id == passkey.credential_id) {
            return Err(Conflict::PasskeyTaken.into());
        }
        let (is_first, is_invitee) = (held.is_empty(), !self.profile.has_credentials());
        self.profile.credentials.passkeys.push(passkey);
        if is_invitee {
            self.accept(emailed);
            self.record(EventAction::PasskeyAdded);
        } else {
            self.profile.sessions.generation += u64::from(is_first);
            self.notify(EventAction::PasskeyAdded, SecurityNotice::PasskeyAdded);
        }
        Ok(())
    }

    pub fn rename_passkey(&mut self, id: &str, name: &str) -> Result<()> {
        let id = self.profile.passkey(id)?.id;
        let mut held = self.profile.credentials.passkeys.iter_mut();
        if let Some(passkey) = held.find(|it| it.id == id && it.name != name) {
            name.clone_into(&mut passkey.name);
            self.record(EventAction::PasskeyRenamed);
        }
        Ok(())
    }

    /// A counter that does not rise means that the key has been copied. Synced passkeys keep none.
    pub fn count_use_of_passkey(&mut self, id: Uuid, counter: u32) -> Result<()> {
        let mut held = self.profile.credentials.passkeys.iter_mut();
        let passkey = held.find(|it| it.id == id && it.counter < counter);
        passkey.ok_or(Refusal::InvalidPasskey(t!(passkey_refused)))?.counter = counter;
        Ok(())
    }

    /// Ends every session, as any may have begun with it.
    pub fn remove_passkey(&mut self, id: &str, catalog: &Catalog) -> Result<()> {
        let id = self.profile.passkey(id)?.id;
        catalog.may_lose_passkey(&self.profile)?;
        self.profile.credentials.passkeys.retain(|it| it.id != id);
        self.profile.sessions.generation += 1;
        self.notify(EventAction::PasskeyRemoved, SecurityNotice::PasskeyRemoved);
        Ok(())
    }
}
