//! What a sponsor's renewal or invitation does to a guest, and which last days it may not touch.

use chrono::Days;
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};

use super::{Change, Mail, Settled};
use crate::{
    Moment,
    event::EventAction,
    profile::{Details, Profile, SuspensionCause},
    value::{Actor, RoleName, Scope, StaffId},
    window::{Bound, Phase, Window},
};

/// How long after a last day a sponsor can still mend it.
const GRACE: Days = Days::new(30);

/// One person's yes to a guest, with what entitled them to give it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Approval {
    pub(crate) by: StaffId,
    pub(crate) reason: Option<String>,
    pub(crate) roles: Vec<RoleName>,
    pub(crate) scopes: Vec<Scope>,
}

impl Profile {
    /// Whether they will have access for as long as a guest with these details does.
    pub(crate) fn lasts_as_long_as(&self, guest: &Details, Moment { now, zone }: Moment) -> bool {
        let ends = guest.final_term().end(zone);
        let is_in_then = |term: &Window| term.opens(zone) < Some(ends) && ends <= term.end(zone);
        ends <= now || self.details.terms().any(is_in_then)
    }

    /// Whether they could answer for a guest now. Someone who has yet to accept their invitation can.
    pub fn is_fit_to_sponsor(&self, moment: Moment) -> bool {
        self.details.sponsor.is_none() && self.at(moment).may_hold_links()
    }
}

impl Settled {
    pub(crate) fn was_cut_short(&self, moment: Moment) -> bool {
        self.details.last_day(moment.zone).is_some_and(|day| self.is_cut(day, moment.zone))
    }

    /// However the day is written.
    fn is_cut(&self, day: &Bound, zone: Tz) -> bool {
        self.sponsorship.cut_short.iter().any(|cut| cut.end(zone) == day.end(zone))
    }

    /// Whether all that keeps this profile out is a last day that ran its course.
    pub(crate) fn has_lapsed(&self, moment: Moment) -> bool {
        self.has_only_ended()
            && !self.was_cut_short(moment)
            && self.details.window.phase(moment) == Phase::Over
    }

    pub(crate) fn has_just_lapsed(&self, moment: Moment) -> bool {
        let is_recent = |day: &Bound| moment.today() <= day.last_date(moment.zone) + GRACE;
        self.has_lapsed(moment) && self.details.window.until.as_ref().is_some_and(is_recent)
    }

    /// Whether a role that ends on this `day` does so because their access does.
    pub(crate) fn ends_with_access(&self, day: &Bound, zone: Tz) -> bool {
        Some(day.end(zone)) == self.details.closes(zone)
            && self.sponsorship.met_role_end.as_ref().is_none_or(|it| it.end(zone) != day.end(zone))
    }

    /// Their details, with any role that ended together with their access.
    pub(crate) fn as_on_last_day(&self, zone: Tz) -> Details {
        let (mut details, mut ended) = (self.details.clone(), self.past.roles.clone());
        ended.retain(|_, day| self.ends_with_access(day, zone));
        if !ended.is_empty()
            && details.roles == [RoleName::general()]
            && details.roles_until.is_empty()
        {
            details.roles.clear();
        }
        let added = ended.keys().filter(|role| !details.roles.contains(role));
        details.roles.extend(Vec::from_iter(added.cloned()));
        details.roles_until.extend(ended);
        details
    }

    /// A role that ends on their last day moves with it.
    pub(crate) fn renewed_until(&self, day: &Bound, zone: Tz) -> Details {
        let mut details = self.as_on_last_day(zone);
        let ends = details.roles_until.values_mut().filter(|end| self.ends_with_access(end, zone));
        ends.for_each(|end| *end = day.clone());
        details.set_last_day(day.clone(), zone);
        details
    }
}

impl Change {
    pub(crate) fn renew(&mut self, last_day: &Bound) {
        let zone = self.moment.zone;
        let mut role_ends = self.profile.details.roles_until.values();
        let met = role_ends.find(|day| day.end(zone) == last_day.end(zone)).cloned();
        self.edit(self.profile.renewed_until(last_day, zone));
        self.profile.sponsorship.met_role_end = met;
        self.lift(&[SuspensionCause::AccessEnded]);
        if self.profile.has_credentials() {
            let until = self.profile.details.last_day(zone).cloned();
            self.mails.extend(until.map(|until| Mail::Extended { until }));
        }
    }

    /// Starts a term with the roles, scopes, sponsor and dates of a `new` guest.
    pub(crate) fn bring_back(&mut self, new: Details) {
        let (Moment { now, zone }, old) = (self.moment, self.profile.details.clone());
        // The time between the two visits must stay a gap.
        let today = Some(Bound::Date(self.moment.today()))
            .filter(|it| old.closes(zone) <= Some(it.start(zone)));
        let from = new.window.from.clone().filter(|day| now < day.start(zone)).or(today);
        let window = Window { from: Some(from.unwrap_or_else(|| Bound::at(now))), ..new.window };
        let Details { first_name, last_name, fields, .. } = old;
        self.profile.past.add_term(old.window);
        self.profile.mailbox.is_uninvited = false;
        let language = new.language.or(old.language);
        self.edit(Details { first_name, last_name, fields, window, language, ..new });
        self.lift(&[SuspensionCause::AccessEnded]);
        self.stay_invited();
        if self.profile.may_hold_links() && self.profile.has_credentials() {
            self.mails.push(Mail::AccessStarted);
            self.mention_last_day();
        }
    }

    pub(crate) fn approved(&mut self, approvals: &[Approval]) {
        for Approval { by, reason, .. } in approvals {
            let event =
                self.record_at(self.moment.now, Actor::Staff(*by), EventAction::GuestApproved);
            event.reason.clone_from(reason);
        }
        self.approvals = approvals.to_vec();
    }

    /// A last day is cut short if `before` gave access just after it, or in a term that is gone.
    /// Giving a first limit to someone who was no guest is how a guest is made, and cuts nothing.
    pub(super) fn note_cuts(&mut self, before: &Details) {
        let (moment, zone, after) = (self.moment, self.moment.zone, &self.profile.details);
        let is_cut = |day: &&Bound| {
            let just_after = Moment { now: day.end(zone), zone };
            let next = after.terms().find(|term| term.phase(just_after) == Phase::NotYet);
            let took_from = before.terms().any(|term| match term.phase(just_after) {
                Phase::Open if term.until.is_none() => {
                    before.sponsor.is_some() || just_after.now <= moment.now
                }
                Phase::Open => true,
                Phase::NotYet => {
                    after.lacks(term, zone)
                        && next.is_none_or(|next| term.opens(zone) < next.opens(zone))
                }
                Phase::Over => false,
            });
            let carries_on = after.terms().any(|term| term.phase(just_after) == Phase::Open);
            self.profile.is_cut(day, zone) || (took_from && !carries_on)
        };
        let last_days = after.terms().filter_map(|term| term.until.as_ref());
        self.profile.sponsorship.cut_short = last_days.filter(is_cut).cloned().collect();
    }
}
