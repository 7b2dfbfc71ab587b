//! What a sponsor may see of their own guests, and do for them. None of it needs a feature.

use std::collections::BTreeMap;

use chrono::Days;
use chrono_tz::Tz;
use serde::Serialize;
use utoipa::ToSchema;

use super::{Caller, Invitation, allow_if};
use crate::{
    Conflict, Parsed, Refusal, Result,
    input::{GuestCommand, NO_LAST_DAY, NewGuest},
    lifecycle::{Access, Action, Change, Channel, Settled},
    profile::{ApiStatus, Details, PageStatus, Profile, Term},
    request::Sent,
    value::{Email, RoleName, StaffId},
    window::Bound,
    wording,
};

const ACCESS_UNTIL: &str = "access_until";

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
    /// The furthest last day that the caller can give now. Null if they cannot renew this person.
    #[schema(value_type = Option<String>)]
    pub renewable_until: Option<Bound>,
    #[serde(skip)]
    pub why_not_renewable: Option<String>,
    #[serde(skip)]
    pub last_day: Option<Bound>,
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
        if self.status == ApiStatus::Suspended { self.is_renewable() } else { self.may_resend }
    }
}

/// A role that sponsors may give.
pub struct GuestRole {
    pub name: RoleName,
    pub label: String,
    pub days: u16,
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
        allow_if(self.profile()?.details.sponsor.is_none(), "A guest cannot sponsor anyone.")
    }

    pub fn may_invite_guests(&self) -> Result<()> {
        self.may_sponsor()?;
        let mut held = self.held_roles().iter().filter_map(|name| self.catalog.roles.get(name));
        allow_if(held.any(|role| role.can_sponsor), "None of your roles lets you invite guests.")
    }

    pub fn guest_roles(&self) -> Result<Vec<GuestRole>> {
        self.may_invite_guests()?;
        let roles = self.catalog.roles.iter().filter(|(_, role)| !role.retiring);
        let offered = roles.filter_map(|(name, role)| {
            Some(GuestRole {
                name: name.clone(),
                label: role.label.clone(),
                days: role.sponsor_days?,
            })
        });
        Ok(offered.collect())
    }

    pub fn guest(&self, stored: Profile) -> Result<GuestView> {
        self.sponsors(&stored)?;
        let guest = stored.settled(self.moment);
        let limit = self.renewal_limit(&guest).and_then(|limit| {
            self.extends(&guest, &limit.day).map_err(|_| {
                let why = format!("They cannot be renewed any further yet. {}", limit.why);
                Refusal::invalid(ACCESS_UNTIL, why)
            })?;
            Ok(limit.day)
        });
        let may_end = self.may_end(&guest).is_ok() && guest.suspension().is_none();
        let may_correct_address = self.may_hand_over(&guest).is_ok();
        let may_resend = self.may_resend(&guest).is_ok();
        let whole = self.reduce(guest);
        Ok(GuestView {
            id: whole.id,
            first_name: whole.first_name,
            last_name: whole.last_name,
            one_name: whole.one_name,
            email: whole.email,
            status: whole.status,
            roles: whole.roles,
            access_from: whole.access_from,
            access_until: whole.access_until,
            later_windows: whole.later_windows,
            roles_until: whole.roles_until,
            sponsor_id: self.id(),
            invitation: whole.invitation,
            why_not_renewable: limit.as_ref().err().map(Refusal::in_words),
            renewable_until: limit.ok(),
            last_day: whole.last_day,
            stage: whole.stage,
            waiting: whole.waiting,
            may_end,
            may_correct_address,
            may_resend,
        })
    }

    pub fn invite_guest(&self, id: StaffId, sent: &Sent<NewGuest>) -> Result<Change> {
        self.may_invite_guests()?;
        let given = self.details(None, &sent.clone().map(|NewGuest(edit)| edit), false)?;
        let details = Details { scopes: self.scopes().to_vec(), sponsor: Some(self.id()), ..given };
        let limit = self.limit_for(&details.roles)?;
        let day = details.window.until.as_ref().ok_or_else(|| NO_LAST_DAY.to_owned());
        day.and_then(|day| self.is_within(day, &limit))
            .map_err(|why| Refusal::invalid(ACCESS_UNTIL, why))?;
        self.judged(Change::create_through(
            Channel::Sponsor,
            id,
            details,
            self.actor(),
            self.moment,
        ))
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
                faults.finish_with(day)?.into_iter().for_each(|day| change.renew(day));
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
                self.may_hand_over(guest)?;
                change
                    .edit(Details { email: sent.accept(|it| it.email)?, ..guest.details.clone() });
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
        allow_if(
            !self.catalog.is_protected(&guest.details.roles),
            "This person has a role that only the office can end.",
        )
    }

    /// The link goes to the address that they have, so it gives nobody new any access.
    pub(super) fn may_resend(&self, guest: &Settled) -> Result<()> {
        if guest.suspension().is_some() {
            return Err(Conflict::OnlyTheOfficeReactivates.into());
        }
        guest.admits(Action::Resend)?;
        allow_if(
            !(guest.mailbox.is_uninvited || self.catalog.is_protected(&guest.details.roles)),
            "Only the office can invite this person.",
        )
    }

    /// Whoever reads a new address gets the account, so it must be one that the sponsor could make now.
    pub(super) fn may_hand_over(&self, guest: &Settled) -> Result<()> {
        self.may_invite_guests()?;
        allow_if(
            guest.sponsorship.invited_by == Some(self.id())
                && !guest.has_accepted()
                && self.catalog.sponsor_days(&guest.details.roles).is_some()
                && self.covers(&guest.details.scopes),
            "You can correct only the address of someone whom you invited, and who has never accepted. Ask your HR or IT office.",
        )?;
        if guest.suspension().is_some() {
            return Err(Conflict::OnlyTheOfficeReactivates.into());
        }
        self.may_give_to_guest(&Access::of(&guest.details, self.moment))
    }

    pub(super) fn may_give_to_guest(&self, access: &Access) -> Result<()> {
        allow_if(
            access.is_empty()
                || access.ends_by(self.limit_for(access.roles())?.day.end(self.moment.zone)),
            "This person has access for longer than you could give a new guest. Ask your HR or IT office.",
        )
    }

    pub(super) fn renewal_limit(&self, guest: &Settled) -> Result<Limit> {
        let (details, zone) = (&guest.details, self.moment.zone);
        let limit = self.limit_for(&details.roles)?;
        if guest.suspension().is_some() && !guest.has_just_lapsed(self.moment) {
            return Err(Conflict::OnlyTheOfficeReactivates.into());
        }
        allow_if(
            !guest.was_cut_short(self.moment),
            "The office brought this person's last day forward, so only the office can extend it.",
        )?;
        if details.last_day(zone).is_none() {
            return Err(Refusal::invalid(ACCESS_UNTIL, "This person has no last day to extend."));
        }
        let next_term =
            details.next_term(zone).and_then(|term| term.from.as_ref()).map(|from| Limit {
                day: from.as_end_of_what_precedes(),
                why: "Their next term follows it.".to_owned(),
            });
        // Once all their roles have ended they hold another, which a sponsor may not be able to give.
        let ends = details
            .roles
            .iter()
            .map(|role| details.roles_until.get(role))
            .collect::<Option<Vec<_>>>();
        let of_roles = ends.into_iter().flatten().map(|day| Limit {
            day: day.clone(),
            why: "Their role ends then, and only the office can extend it.".to_owned(),
        });
        let general = self
            .limit_for([&RoleName::general()])
            .ok()
            .filter(|_| of_roles.clone().next().is_some());
        let of_roles = of_roles.chain(general).max_by_key(|limit| limit.day.end(zone));
        Ok(limit.or_sooner(next_term, zone).or_sooner(of_roles, zone))
    }

    /// For a new guest with these roles.
    fn limit_for<'a>(&self, roles: impl IntoIterator<Item = &'a RoleName>) -> Result<Limit> {
        let days = self.catalog.sponsor_days(roles).ok_or(Refusal::Forbidden(
            "One of these roles is for the office to give and renew, not for a sponsor.",
        ))?;
        let ahead = wording::count(days.into(), "day", "days");
        let of_roles = Limit {
            day: Bound::Date(self.moment.today() + Days::new(days.into())),
            why: format!("A sponsor can give these roles for {ahead} ahead."),
        };
        let own = self.profile()?.details.last_day(self.moment.zone).map(|day| Limit {
            day: day.clone(),
            why: "A guest cannot stay past your own last day.".to_owned(),
        });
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

    fn is_within(&self, day: &Bound, limit: &Limit) -> Parsed<()> {
        let zone = self.moment.zone;
        if day.end(zone) <= self.moment.now {
            Err("This day has passed. Choose today or a later day.".to_owned())
        } else if day.end(zone) > limit.day.end(zone) {
            Err(format!("Choose {} at the latest. {}", wording::bound(&limit.day, zone), limit.why))
        } else {
            Ok(())
        }
    }

    fn extends(&self, guest: &Profile, day: &Bound) -> Parsed<()> {
        let zone = self.moment.zone;
        match guest.details.last_day(zone) {
            Some(held) if day.end(zone) <= held.end(zone) => Err(format!(
                "Their last day is already {}. Choose a later one.",
                wording::bound(held, zone)
            )),
            _ => Ok(()),
        }
    }
}
