//! What a sponsor's renewal does, and which last days it may not touch.

use chrono::Days;
use chrono_tz::Tz;

use super::{Change, Settled};
use crate::{
    Moment,
    profile::{Details, Profile, SuspensionCause},
    window::{Bound, Phase},
};

/// How long after a last day a sponsor can still mend it.
const GRACE: Days = Days::new(30);

impl Profile {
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

    /// Whether all that keeps this profile out is a last day that ran its course lately.
    pub(crate) fn has_just_lapsed(&self, moment: Moment) -> bool {
        let is_recent = |day: &Bound| moment.today() <= day.last_date(moment.zone) + GRACE;
        self.has_only_ended()
            && !self.was_cut_short(moment)
            && self.details.window.phase(moment) == Phase::Over
            && self.details.window.until.as_ref().is_some_and(is_recent)
    }
}

impl Change {
    pub(crate) fn renew(&mut self, last_day: Bound) {
        let mut details = self.profile.details.clone();
        details.set_last_day(last_day, self.moment.zone);
        self.edit(details);
        self.lift(&[SuspensionCause::AccessEnded]);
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
