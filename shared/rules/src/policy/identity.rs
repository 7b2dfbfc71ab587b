//! Whether a directory means the person whose profile it has found. Institutions give a leaver's
//! address, user name and even id to someone new, so none of them alone is a person.

use super::{Caller, UserEdit};
use crate::{
    Conflict, Result,
    lifecycle::Settled,
    profile::{Identity, Profile},
    request::update,
    value::Email,
};

impl UserEdit {
    pub fn email(&self) -> Option<&Email> {
        self.profile.members.email.as_ref()
    }

    fn identity_for(&self, profile: &Profile) -> Identity {
        let (mut identity, edit) = (profile.present_identity(), self.profile.members.clone());
        update(&mut identity.first_name, edit.first_name);
        update(&mut identity.last_name, edit.one_name.map(|_| String::new()).or(edit.last_name));
        update(&mut identity.email, edit.email);
        identity
    }

    /// Whether the name and the address that `profile` would have are those that they left with.
    fn agreement_with(&self, profile: &Profile) -> (bool, bool) {
        let (known, described) = (profile.identity(), self.identity_for(profile));
        (described.has_name_of(&known), described.email == known.email)
    }

    /// Whether a user who is being created is the person of `profile`.
    fn describes(&self, profile: &Profile) -> bool {
        let (same_name, same_address) = self.agreement_with(profile);
        let same_user_name =
            self.user_name.as_ref().is_some_and(|name| profile.has_user_name(name));
        match (&profile.directory.provisioning.external_id, self.external_id.as_ref()) {
            (Some(held), Some(Some(sent))) if held != sent => false,
            (Some(_), Some(Some(_))) if left_with_an_id(profile) => same_name || same_address,
            _ => same_name && (same_address || same_user_name),
        }
    }

    /// Refuses an edit that would hand the password and roles of someone who is away to someone else.
    pub(super) fn keeps_the_person_of(&self, profile: &Settled) -> Result<(), Conflict> {
        let (held_id, is_away) = (&profile.directory.provisioning.external_id, profile.is_away());
        if !profile.has_accepted() || !(is_away || self.deactivates()) {
            return Ok(());
        }
        // Removing an id counts, or the next request could give another.
        let replaces_id =
            held_id.is_some() && self.external_id.as_ref().is_some_and(|sent| sent != held_id);
        let has_id_to_compare =
            left_with_an_id(profile) && (self.external_id.is_some() || !self.is_whole);
        let (same_name, same_address) = self.agreement_with(profile);
        let is_same = same_name || (has_id_to_compare && same_address);
        let is_at_stake = self.active == Some(Some(true))
            || self.identity_for(profile) != profile.present_identity();
        if replaces_id || (is_away && is_at_stake && !is_same) {
            Err(Conflict::DifferentPerson)
        } else {
            Ok(())
        }
    }
}

/// An id that they were given after they left says nothing about who they are.
fn left_with_an_id(profile: &Profile) -> bool {
    profile.identity().external_id.is_some()
}

impl Caller {
    /// The leaver among `found` whom a new user is, if any.
    pub fn returning_user(&self, edit: &UserEdit, found: Vec<Profile>) -> Result<Option<Profile>> {
        let is_leaver = |profile: &Profile| {
            self.may_see(profile).is_ok() && profile.at(self.moment).suspension().is_some()
        };
        let email = edit.email();
        let has_address = |profile: &Profile| Some(&profile.details.email) == email;
        let (same, others): (Vec<_>, Vec<_>) =
            found.into_iter().filter(is_leaver).partition(|profile| edit.describes(profile));
        if others.iter().any(has_address) {
            return Err(Conflict::EmailOfLeaver.into());
        }
        Ok(same
            .into_iter()
            .max_by_key(|profile| (has_address(profile), profile.times.suspended_at)))
    }
}
