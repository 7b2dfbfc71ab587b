//! What a sponsor may see of their own guests, and do for them. None of it needs a feature.

use std::collections::BTreeMap;

use chrono::Days;
use chrono_tz::Tz;
use serde::Serialize;
use staffroom_languages::Language;
use utoipa::ToSchema;

use super::{Caller, Invitation, allow_if};
use crate::{
    Conflict, Instant, Parsed, Refusal, Result,
    input::GuestCommand,
    lifecycle::{Access, Action, Change, Channel, Settled},
    profile::{ApiStatus, Details, PageStatus, Profile, Term},
    value::{Email, RoleName, StaffId},
    window::Bound,
    wording,
};

pub(super) const ACCESS_UNTIL: &str = "access_until";

/// A guest as their sponsor sees them: no fields, scopes or reasons.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Guest)]
#[non_exhaustive]
pub struct GuestView {
    pub id: StaffId,
    pub first_name: String,
    pub last_name: String,
    pub one_name: bool,
    pub email: Email,
    pub language: Option<Language>,
    pub status: ApiStatus,
    pub roles: Vec<RoleName>,
    #[schema(value_type = Option<String>)]
    pub access_from: Option<Bound>,
    #[schema(value_type = Option<String>)]
    pub access_until: Option<Bound>,
    pub later_windows: Vec<Term>,
    #[schema(value_type = BTreeMap<String, String>)]
    pub roles_until: BTreeMap<RoleName, Bound>,
    pub sponsor_id: StaffId,
    pub invitation: Invitation,
    /// When their access ended, which may be before their last day. Null while they have it.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub ended_at: Option<Instant>,
    /// The furthest last day that the caller can give now. Null if they cannot renew this person.
    #[schema(value_type = Option<String>)]
    pub renewable_until: Option<Bound>,
    #[serde(skip)]
    pub why_not_renewable: Option<String>,
    #[serde(skip)]
    pub last_day: Option<Bound>,
    /// With any that ended as their access did.
    #[serde(skip)]
    pub last_roles: Vec<RoleName>,
    #[serde(skip)]
    pub stage: PageStatus,
    #[serde(skip)]
    pub waiting: bool,
    #[serde(skip)]
    pub may_end: bool,
    #[serde(skip)]
    pub may_correct_address: bool,
    #[serde(skip)]
    pub may_resend: bool,
    #[serde(skip)]
    pub may_hand_over: bool,
    /// Whether inviting them again would start a new term.
    #[serde(skip)]
    pub may_return: bool,
    #[serde(skip)]
    pub may_book: bool,
    /// Whether a new term or address must be approved.
    #[serde(skip)]
    pub needs_approval: bool,
}

impl GuestView {
    pub fn full_name(&self) -> String {
        wording::full_name(&self.first_name, &self.last_name)
    }

    pub fn is_renewable(&self) -> bool {
        self.renewable_until.is_some()
    }

    /// Whether their sponsor can give them a way in that they lack.
    pub fn can_be_let_in(&self) -> bool {
        if self.status == ApiStatus::Suspended { self.can_be_kept() } else { self.may_resend }
    }

    /// Whether their sponsor can give them more time.
    pub fn can_be_kept(&self) -> bool {
        self.is_renewable() || self.may_return
    }
}

/// A role that sponsors may give.
pub struct GuestRole {
    pub name: RoleName,
    pub label: String,
    pub days: u16,
    pub needs_approval: bool,
}

/// The furthest last day that a sponsor can give, and what sets it.
pub(super) struct Limit {
    day: Bound,
    why: String,
}

impl Limit {
    fn or_sooner(self, other: Option<Self>, zone: Tz) -> Self {
        other.filter(|other| other.day.end(zone) < self.day.end(zone)).unwrap_or(self)
    }
}

impl Caller {
    /// Anyone can be named as a sponsor, unless they are a guest themselves.
    pub fn may_sponsor(&self) -> Result<()> {
        allow_if(self.profile()?.details.sponsor.is_none(), t!(guest_cannot_sponsor))
    }

    /// Whether there is anything for them on a sponsor's page.
    pub fn is_sponsor(&self) -> bool {
        let has_guests = self.profile().is_ok_and(|own| own.sponsorship.has_had_guests);
        self.may_invite_guests().is_ok() || (has_guests && self.may_sponsor().is_ok())
    }

    pub fn may_invite_guests(&self) -> Result<()> {
        self.may_sponsor()?;
        let mut held = self.held_roles().iter().filter_map(|name| self.catalog.roles.get(name));
        allow_if(held.any(|role| role.can_sponsor), t!(may_not_invite))
    }

    pub fn guest_roles(&self) -> Result<Vec<GuestRole>> {
        self.may_invite_guests()?;
        let roles = self.catalog.roles.iter().filter(|(_, role)| !role.retiring);
        let offered = roles.filter_map(|(name, role)| {
            Some(GuestRole {
                name: name.clone(),
                label: role.label.clone(),
                days: role.sponsor_days?,
                needs_approval: role.approved_by.is_some(),
            })
        });
        Ok(offered.collect())
    }

    pub fn guest(&self, stored: Profile) -> Result<GuestView> {
        self.sponsors(&stored)?;
        let guest = stored.settled(self.moment);
        let limit = self.renewal_limit(&guest).and_then(|limit| {
            self.extends(&guest, &limit.day).map_err(|_| {
                let why = t!(no_further_yet, why = limit.why);
                Refusal::invalid(ACCESS_UNTIL, why)
            })?;
            Ok(limit.day)
        });
        let may_end = self.may_end(&guest).is_ok() && guest.suspension().is_none();
        let may_correct_address = self.may_readdress(&guest).is_ok();
        let may_hand_over = self.may_part_with(&guest).is_ok();
        let (may_return, may_book) =
            (self.may_bring_back(&guest).is_ok(), self.may_book(&guest).is_ok());
        let last_roles = guest.as_on_last_day(self.moment.zone).roles;
        let needs_approval = !self.catalog.approving(&last_roles).is_empty();
        let may_resend = self.may_resend(&guest).is_ok();
        let whole = self.reduce(guest);
        Ok(GuestView {
            id: whole.id,
            first_name: whole.first_name,
            last_name: whole.last_name,
            one_name: whole.one_name,
            language: whole.language,
            email: whole.email,
            status: whole.status,
            roles: whole.roles,
            access_from: whole.access_from,
            access_until: whole.access_until,
            later_windows: whole.later_windows,
            roles_until: whole.roles_until,
            sponsor_id: self.id(),
            invitation: whole.invitation,
            ended_at: whole.suspension.and(whole.suspended_at),
            why_not_renewable: limit.as_ref().err().map(Refusal::in_words),
            renewable_until: limit.ok(),
            last_day: whole.last_day,
            last_roles,
            stage: whole.stage,
            waiting: whole.waiting,
            may_end,
            may_correct_address,
            may_resend,
            may_hand_over,
            may_return,
            may_book,
            needs_approval,
        })
    }

    pub fn act_on_guest(&self, stored: Profile, command: &GuestCommand) -> Result<Change> {
        self.sponsors(&stored)?;
        let mut change = Change::begin(stored, self.actor(), self.moment).through(Channel::Sponsor);
        let guest = change.profile();
        match command {
            GuestCommand::Renew(sent) => {
                let (limit, (renewal, mut faults)) = (self.renewal_limit(guest)?, sent.open());
                let day = faults.check(ACCESS_UNTIL, renewal.access_until, |day| {
                    self.renewal(guest, day, &limit)
                });
                faults.finish_with(day)?.iter().for_each(|day| change.renew(day));
            }
            GuestCommand::End(sent) => {
                self.may_end(guest)?;
                change.end_as_sponsor(sent.accept(Some)?.reason)?;
            }
            GuestCommand::Resend => {
                self.may_resend(guest)?;
                change.resend()?;
            }
            GuestCommand::CorrectAddress(sent) => {
                self.may_readdress(guest)?;
                sent.expects(Some(guest.details.email.as_str()))?;
                let (email, reason) = sent.accept(|it| Some((it.email?, it.reason)))?;
                change.edit(Details { email, ..guest.details.clone() });
                change.because(reason);
            }
            GuestCommand::HandOver(sent) => {
                self.may_part_with(guest)?;
                let named = self.profile_called(&sent.accept(|it| it.sponsor_id)?);
                let sponsor = named.map(|profile| profile.id);
                self.may_hand_over(guest, sponsor)?;
                change.edit(Details { sponsor, ..guest.details.clone() });
            }
        }
        self.judged(change)
    }

    /// Anyone else does not exist for a sponsor.
    pub(super) fn sponsors(&self, guest: &Profile) -> Result<()> {
        let is_theirs = guest.details.sponsor == Some(self.id()) && self.may_sponsor().is_ok();
        if is_theirs { Ok(()) } else { Err(StaffId::NOT_FOUND) }
    }

    pub(super) fn may_end(&self, guest: &Profile) -> Result<()> {
        allow_if(!self.catalog.is_protected(&guest.details.roles), t!(office_ends))
    }

    /// The link goes to the address that they have, so it gives nobody new any access.
    pub(super) fn may_resend(&self, guest: &Settled) -> Result<()> {
        if guest.suspension().is_some() {
            return Err(Conflict::OnlyTheOfficeReactivates.into());
        }
        guest.admits(Action::Resend)?;
        allow_if(
            !(guest.mailbox.is_uninvited || self.catalog.is_protected(&guest.details.roles)),
            t!(office_invites),
        )
    }

    fn may_part_with(&self, guest: &Settled) -> Result<()> {
        allow_if(
            !self.catalog.is_protected(&guest.details.roles)
                && (guest.suspension().is_none() || guest.has_just_lapsed(self.moment)),
            t!(office_hands_over),
        )
    }

    /// The new sponsor could have invited the guest, so nobody gains a right. Every other address
    /// gets one answer, as a sponsor may not see staff.
    pub(super) fn may_hand_over(&self, guest: &Settled, to: Option<StaffId>) -> Result<()> {
        self.may_part_with(guest)?;
        let named = self.sponsors.iter().find(|it| Some(it.id) == to && it.id != self.id());
        let named = named.filter(|it| it.lasts_as_long_as(&guest.details, self.moment));
        let named = named.and_then(|it| Self::of(it.clone(), self.catalog.clone(), self.moment));
        match named.filter(|it| it.may_invite_guests().is_ok() && it.covers(&guest.details.scopes))
        {
            Some(_) => Ok(()),
            None => Err(Refusal::invalid("sponsor_id", t!(unfit_new_sponsor))),
        }
    }

    pub(super) fn may_give_to_guest(&self, access: &Access) -> Result<()> {
        allow_if(
            access.is_empty()
                || access.ends_by(self.limit_for(access.roles())?.day.end(self.moment.zone)),
            t!(longer_than_new_guest),
        )
    }

    pub(super) fn renewal_limit(&self, guest: &Settled) -> Result<Limit> {
        let (details, zone) = (&guest.as_on_last_day(self.moment.zone), self.moment.zone);
        let limit = self.limit_for(&details.roles)?;
        self.catalog
            .known(details.roles.clone(), &guest.details.roles)
            .or(Err(Refusal::Forbidden(t!(role_not_open))))?;
        if guest.suspension().is_some() && !guest.has_just_lapsed(self.moment) {
            return Err(Conflict::OnlyTheOfficeReactivates.into());
        }
        allow_if(
            guest.suspension().is_none() || self.catalog.approving(&details.roles).is_empty(),
            t!(must_be_invited_again),
        )?;
        allow_if(!guest.was_cut_short(self.moment), t!(cut_short))?;
        if details.last_day(zone).is_none() {
            return Err(Refusal::invalid(ACCESS_UNTIL, t!(nothing_to_extend)));
        }
        let next_term = details.next_term(zone).and_then(|term| term.from.as_ref()).map(|from| {
            Limit { day: from.as_end_of_what_precedes(), why: t!(limit_next_term).to_owned() }
        });
        // Once all their roles have ended they hold another, which a sponsor may not be able to give.
        let stays_put = |day: &&Bound| !guest.ends_with_access(day, zone);
        let ends = details
            .roles
            .iter()
            .map(|role| details.roles_until.get(role).filter(stays_put))
            .collect::<Option<Vec<_>>>();
        let of_roles = ends
            .into_iter()
            .flatten()
            .map(|day| Limit { day: day.clone(), why: t!(limit_role_ends).to_owned() });
        let general = self
            .limit_for([&RoleName::general()])
            .ok()
            .filter(|_| of_roles.clone().next().is_some());
        let of_roles = of_roles.chain(general).max_by_key(|limit| limit.day.end(zone));
        Ok(limit.or_sooner(next_term, zone).or_sooner(of_roles, zone))
    }

    /// For a new guest with these roles.
    pub(super) fn limit_for<'a>(
        &self,
        roles: impl IntoIterator<Item = &'a RoleName>,
    ) -> Result<Limit> {
        let days = self.catalog.sponsor_days(roles).ok_or(Refusal::Forbidden(t!(role_not_open)))?;
        let of_roles = Limit {
            day: Bound::Date(self.moment.today() + Days::new(days.into())),
            why: t!(limit_days, count = days),
        };
        let own = self
            .profile()?
            .details
            .last_day(self.moment.zone)
            .map(|day| Limit { day: day.clone(), why: t!(limit_own_last_day).to_owned() });
        Ok(of_roles.or_sooner(own, self.moment.zone))
    }

    /// `None` for a day that they have already, so that a request which is sent twice succeeds twice.
    fn renewal(&self, guest: &Profile, day: Bound, limit: &Limit) -> Parsed<Option<Bound>> {
        let held = [guest.details.window.until.as_ref(), guest.details.last_day(self.moment.zone)];
        if guest.suspension().is_none() && held.contains(&Some(&day)) {
            return Ok(None);
        }
        self.is_within(&day, limit)?;
        self.extends(guest, &day).map(|()| Some(day))
    }

    pub(super) fn is_within(&self, day: &Bound, limit: &Limit) -> Parsed<()> {
        let zone = self.moment.zone;
        if day.end(zone) <= self.moment.now {
            Err(t!(day_has_passed).to_owned())
        } else if day.end(zone) > limit.day.end(zone) {
            Err(t!(day_too_late, date = wording::bound(&limit.day, zone), why = limit.why))
        } else {
            Ok(())
        }
    }

    fn extends(&self, guest: &Profile, day: &Bound) -> Parsed<()> {
        let zone = self.moment.zone;
        match guest.details.last_day(zone) {
            Some(held) if day.end(zone) <= held.end(zone) => {
                Err(t!(day_not_later, date = wording::bound(held, zone)))
            }
            _ => Ok(()),
        }
    }
}
