//! Whom a sponsor may let in: a new guest, a former one, or one of their own for a later term.

use std::collections::BTreeSet;

use super::{Caller, allow_if, guests::ACCESS_UNTIL};
use crate::{
    Conflict, Refusal, Result,
    input::NewGuest,
    lifecycle::{Access, Change, Channel, Settled},
    profile::{Details, Identity, MOST_LATER_WINDOWS, Profile},
    request::Sent,
    value::{RoleName, StaffId},
};

impl Caller {
    /// `holder` is whoever has the address. With none, the guest is new and gets this `id`.
    pub fn invite_guest(
        &self,
        id: StaffId,
        sent: &Sent<NewGuest>,
        holder: Option<Profile>,
    ) -> Result<Change> {
        self.may_invite_guests()?;
        let given = self.details(None, &sent.clone().map(|NewGuest(edit)| edit), false)?;
        let details = Details { scopes: self.scopes().to_vec(), sponsor: Some(self.id()), ..given };
        let limit = self.limit_for(&details.roles)?;
        let day = details.window.until.as_ref().ok_or_else(|| t!(give_last_day).to_owned());
        day.and_then(|day| self.is_within(day, &limit))
            .map_err(|why| Refusal::invalid(ACCESS_UNTIL, why))?;
        let mut change = match holder {
            Some(holder) => self.invite_again(holder, details)?,
            None => {
                Change::create_through(Channel::Sponsor, id, details, self.actor(), self.moment)
            }
        };
        change.because(sent.members.0.reason.clone());
        self.judged(change)
    }

    fn invite_again(&self, holder: Profile, new: Details) -> Result<Change> {
        let mut change = Change::begin(holder, self.actor(), self.moment).through(Channel::Sponsor);
        let (guest, zone) = (change.profile(), self.moment.zone);
        let named = Identity::of(&new, &guest.directory.provisioning);
        let is_them =
            [guest.identity(), guest.present_identity()].iter().all(|it| named.has_name_of(it));
        if is_them && self.may_bring_back(guest).is_ok() {
            change.bring_back(new);
            return Ok(change);
        }
        // Whatever the cause, they learn no more of anyone else.
        if self.sponsors(guest).is_err() || guest.suspension().is_some() {
            return Err(Conflict::EmailNotForSponsors.into());
        }
        let mut details = guest.details.clone();
        if !is_them || new.window.opens(zone) < Some(details.final_term().end(zone)) {
            return Err(Conflict::EmailOfOwnGuest.into());
        }
        self.may_book(guest)?;
        let sorted = |roles: &[RoleName]| BTreeSet::from_iter(roles.to_vec());
        if sorted(&new.roles) != sorted(&details.roles) {
            let why = t!(later_term_roles);
            return Err(Refusal::invalid("roles", why));
        }
        details.later_windows.push(new.window);
        details.language = new.language.or(details.language);
        change.edit(details);
        Ok(change)
    }

    /// A password that the address has not vouched for may be someone else's.
    pub(super) fn may_bring_back(&self, former: &Settled) -> Result<()> {
        self.may_invite_guests()?;
        let roles = former.as_on_last_day(self.moment.zone).roles;
        let may_return = former.details.sponsor.is_some()
            && former.has_lapsed(self.moment)
            && self.catalog.sponsor_days(roles.iter().chain(former.past.roles.keys())).is_some()
            && (former.mailbox.email_verified || !former.has_accepted());
        if may_return { Ok(()) } else { Err(Conflict::EmailNotForSponsors.into()) }
    }

    pub(super) fn may_book(&self, guest: &Settled) -> Result<()> {
        self.may_invite_guests()?;
        self.limit_for(&guest.details.roles)?;
        if guest.suspension().is_some() {
            return Err(Conflict::OnlyTheOfficeReactivates.into());
        }
        allow_if(guest.sponsorship.cut_short.is_empty(), t!(cut_short))?;
        allow_if(
            guest.details.roles_until.is_empty()
                && guest.details.final_term().until.is_some()
                && guest.details.later_windows.len() < MOST_LATER_WINDOWS,
            t!(office_books),
        )
    }

    /// Whoever reads a new address gets the account, so it must be one that the sponsor could make now.
    pub(super) fn may_readdress(&self, guest: &Settled) -> Result<()> {
        self.may_invite_guests()?;
        allow_if(
            guest.sponsorship.invited_by == Some(self.id())
                && !guest.has_accepted()
                && self.catalog.sponsor_days(&guest.details.roles).is_some()
                && self.covers(&guest.details.scopes),
            t!(office_corrects),
        )?;
        if guest.suspension().is_some() {
            return Err(Conflict::OnlyTheOfficeReactivates.into());
        }
        self.may_give_to_guest(&Access::of(&guest.details, self.moment))
    }
}
