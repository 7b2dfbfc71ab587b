//! Naming someone's sponsor.

use super::{Caller, Person};
use crate::{
    Parsed,
    profile::Profile,
    value::{Email, StaffId, text},
};

impl Caller {
    /// This caller with the profiles that a request may name as sponsors.
    pub fn knowing(&self, sponsors: impl IntoIterator<Item = Profile>) -> Self {
        Self { sponsors: sponsors.into_iter().collect(), ..self.clone() }
    }

    /// A guest knows their own sponsor, whatever the scopes.
    pub fn sponsor(&self, sponsor: &Profile) -> Option<Person> {
        if self.profile().is_ok_and(|own| own.details.sponsor == Some(sponsor.id)) {
            return Some(self.name_of(sponsor));
        }
        self.may_view_staff().ok().and_then(|()| self.person(sponsor))
    }

    /// The sponsor for `guest` whom an id or an address means. Blank is none.
    pub fn sponsor_called(&self, typed: &str, guest: Option<&Profile>) -> Parsed<Option<StaffId>> {
        let typed = text::trim(typed);
        let (id, email) = (StaffId::parse(typed), Email::typed(typed).ok());
        let held = guest.and_then(|guest| guest.details.sponsor);
        if typed.is_empty() || (id.is_some() && id == held) {
            return Ok(id);
        }
        let is_meant = |profile: &&Profile| {
            (Some(profile.id) == id || Some(&profile.details.email) == email.as_ref())
                && self.may_see(profile).is_ok()
        };
        let Some(sponsor) = self.sponsors.iter().find(is_meant) else {
            let typed = text::quoted(typed);
            return Err(format!("No member of staff has the id or email address {typed}."));
        };
        let name = sponsor.details.full_name();
        if Some(sponsor.id) == held {
            Ok(held)
        } else if guest.is_some_and(|guest| guest.id == sponsor.id) {
            Err("Nobody can be their own sponsor.".to_owned())
        } else if sponsor.details.sponsor.is_some() {
            Err(format!("{name} is a guest, and a guest cannot sponsor."))
        } else if sponsor.at(self.moment).suspension().is_some() {
            Err(format!("{name} is suspended, and cannot sponsor."))
        } else {
            Ok(Some(sponsor.id))
        }
    }
}
