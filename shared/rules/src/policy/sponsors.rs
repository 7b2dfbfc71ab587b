//! Naming someone's sponsor, and noticing guests who would be left without one.

use super::{Caller, Person};
use crate::{
    Instant, Parsed,
    index::Index,
    lifecycle::Effect,
    profile::Profile,
    value::{Email, StaffId, text},
};

impl Caller {
    /// This caller with the profiles that a request may name as sponsors.
    pub fn knowing(&self, sponsors: impl IntoIterator<Item = Profile>) -> Self {
        Self { sponsors: sponsors.into_iter().collect(), ..self.clone() }
    }

    /// This caller, able to tell which changes leave guests of theirs without a sponsor.
    pub fn knowing_guests(&self, index: &Index) -> Self {
        let guests_end = self.covered(index.everyone(self.moment)).guests_end().into();
        Self { guests_end, ..self.clone() }
    }

    /// Whether a sponsor's access now ends before their last guest's does, or with it.
    pub(crate) fn leaves_guests(&self, effect: &Effect) -> bool {
        let (after, zone) = (effect.after, self.moment.zone);
        let closes = after.details.closes(zone).unwrap_or(Instant::MAX_UTC);
        let leaves_by = |end: &Instant| !after.may_hold_links() || closes <= *end;
        effect.takes_access()
            && (effect.ends_sooner() || !after.may_hold_links())
            && self.guests_end.get(&after.id).is_some_and(leaves_by)
    }

    /// Whether it names a sponsor who will have no access when the guest's ends.
    pub(crate) fn outlasts_sponsor(&self, effect: &Effect) -> bool {
        let guest = &effect.after.details;
        let sponsor = self.sponsors.iter().find(|sponsor| Some(sponsor.id) == guest.sponsor);
        !effect.was(|before| before.details.sponsor == guest.sponsor)
            && sponsor.is_some_and(|sponsor| !sponsor.lasts_as_long_as(guest, self.moment))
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
        let id = StaffId::parse(typed);
        let held = guest.and_then(|guest| guest.details.sponsor);
        if typed.is_empty() || (id.is_some() && id == held) {
            return Ok(id);
        }
        let Some(sponsor) = self.profile_called(typed).filter(|it| self.may_see(it).is_ok()) else {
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

    /// Whom an id or an address means, among those whom the request names.
    pub(super) fn profile_called(&self, typed: &str) -> Option<&Profile> {
        let (id, email) = (StaffId::parse(text::trim(typed)), Email::typed(typed).ok());
        let is_meant =
            |it: &&Profile| Some(it.id) == id || Some(&it.details.email) == email.as_ref();
        self.sponsors.iter().find(is_meant)
    }
}
