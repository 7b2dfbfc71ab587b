//! The rules of `docs/sponsors.md`: the sponsor's part of the model.

use chrono::{Days, NaiveDate, SecondsFormat, SubsecRound, TimeDelta};
use chrono_tz::Tz;

use super::{
    details::{Details, End, Role},
    model::{Account, Cause, Deed, Instant, State, Verdict, Who},
    terms::{closing, midnight, opening},
};

/// How far ahead a sponsor can give [`Role::Visitor`].
pub const SPONSOR_DAYS: u64 = 10;
const GRACE: Days = Days::new(30);

#[derive(Clone, Debug, strum::IntoStaticStr)]
pub enum Favour {
    Renew(End),
    End,
    Resend,
    Correct(String),
    HandOver(Who),
}

fn date(at: Instant, zone: Tz) -> NaiveDate {
    at.with_timezone(&zone).date_naive()
}

impl Account {
    pub fn invites(&self, guest: &Details, zone: Tz) -> Result<Details, Verdict> {
        match closing(&guest.until) {
            _ if !self.may_invite() => Err("403"),
            end if end <= opening(&guest.from) => Err("422"),
            _ if !guest.is_for_sponsors() => Err("403"),
            end if end <= self.now || end > self.limit(zone) => Err("422"),
            _ => {
                Ok(Details { sponsor: Some(self.who), scope: self.details.scope, ..guest.clone() })
            }
        }
    }

    /// What inviting `new` makes of whoever has that address.
    pub fn invites_again(
        &self,
        new: &Details,
        mut holder: Self,
        zone: Tz,
    ) -> Result<Self, Verdict> {
        let (mut new, old, by) = (self.invites(new, zone)?, holder.details.clone(), Some(self.who));
        let is_them = [old.name, holder.known_as().name] == [new.name; 2];
        if is_them && holder.may_return() {
            let (today, now) = (date(holder.now, zone), holder.now.trunc_subsecs(0));
            new.from = match midnight(today, zone) {
                _ if holder.now < opening(&new.from) => new.from,
                starts if old.closes() <= starts => Some((today.to_string(), starts)),
                _ => Some((now.to_rfc3339_opts(SecondsFormat::Secs, true), now)),
            };
            holder.finished.push(old.term());
            holder.replace(Details { external_id: old.external_id, ..new }, by);
            holder.reactivate(by);
            if holder.state == State::Active && !holder.has_password {
                holder.state = State::Invited;
            }
            return Ok(holder);
        }
        let is_own = old.sponsor == by && holder.state != State::Suspended;
        if !is_own || !is_them || opening(&new.from) < old.closes_for_good() {
            return Err("email_taken");
        }
        let is_plain = holder.cut_short.is_empty() && old.role_until.is_none();
        if !old.is_for_sponsors() || !is_plain || old.later.len() >= 12 {
            return Err("403");
        }
        holder
            .replace(Details { later: [old.later.clone(), vec![new.term()]].concat(), ..old }, by);
        Ok(holder)
    }

    pub fn may_return(&self) -> bool {
        self.details.sponsor.is_some()
            && self.has_only_ended()
            && self.has_ended()
            && !self.cut_short.contains(&self.details.closes())
            && self.on_last_day().is_for_sponsors()
            && self.ended_roles.iter().all(|(role, _)| *role == Role::Visitor)
            && (self.is_verified || !self.has_accepted)
    }

    fn ends_with_access(&self, role_end: &End) -> bool {
        closing(role_end) == self.details.closes() && Some(closing(role_end)) != self.met_role_end
    }

    /// With the role that ended as their access did. If they then had several, they are not for sponsors.
    fn on_last_day(&self) -> Details {
        let Details { role, role_until, .. } = &self.details;
        let ended = self.ended_roles.iter().filter(|(_, end)| self.ends_with_access(end));
        match &Vec::from_iter(ended.cloned())[..] {
            [] => self.details.clone(),
            [only] if *role == Role::Staff && role_until.is_none() => {
                Details { role: only.0, role_until: Some(only.clone()), ..self.details.clone() }
            }
            _ => Details { role: Role::Staff, ..self.details.clone() },
        }
    }

    /// `taker` is whom a hand-over names.
    pub fn grants(
        &self,
        favour: &Favour,
        mut guest: Self,
        taker: &Self,
        (zone, has_approvals): (Tz, bool),
    ) -> Result<Self, Verdict> {
        let (by, is_suspended) = (Some(self.who), guest.state == State::Suspended);
        match favour {
            _ if guest.details.sponsor != by || self.details.sponsor.is_some() => {
                return Err("404");
            }
            Favour::Renew(day) => return self.renews(guest, day, (zone, has_approvals)),
            Favour::Resend => {
                guest = guest.after(&Deed::Resend, by)?;
                return if guest.details.role.manages() { Err("403") } else { Ok(guest) };
            }
            Favour::HandOver(_)
                if guest.details.role.manages()
                    || is_suspended && !guest.has_just_lapsed(guest.now, zone) =>
            {
                return Err("403");
            }
            Favour::HandOver(to) => {
                let is_able = taker.state == State::Active && taker.may_invite();
                let ends = guest.details.closes_for_good();
                let is_in_then = |(from, until)| opening(from) < ends && ends <= closing(until);
                let stays = ends <= guest.now || taker.details.terms().any(is_in_then);
                if *to == self.who || !is_able || !stays || !taker.covers(&guest.details) {
                    return Err("422");
                }
                guest.replace(Details { sponsor: Some(*to), ..guest.details.clone() }, by);
            }
            Favour::End if guest.details.role.manages() => return Err("403"),
            Favour::End if is_suspended => return Err("already_suspended"),
            Favour::End => guest.hold(false, by),
            Favour::Correct(_) if !self.could_invite(&guest) => return Err("403"),
            Favour::Correct(_) if is_suspended => return Err("suspended"),
            Favour::Correct(_)
                if guest.details.closes_for_good() > self.limit_for(&guest.details, zone) =>
            {
                return Err("403");
            }
            Favour::Correct(email) => {
                guest.replace(Details { email: email.clone(), ..guest.details.clone() }, by);
            }
        }
        Ok(guest)
    }

    /// Works out which last days are cut short, once their details are no longer `old`.
    pub fn note_cuts(&mut self, old: &Details) {
        let new = &self.details;
        let is_cut = |end: &Instant| {
            let next = new.terms().map(|(from, _)| opening(from)).find(|opens| opens > end);
            let is_gone = |(from, until): (&End, &End)| {
                let is_apart = |(opens, closes): (&End, &End)| {
                    closing(closes) <= opening(from) || closing(until) <= opening(opens)
                };
                opening(from) > *end
                    && next.is_none_or(|next| opening(from) < next)
                    && new.terms().all(is_apart)
            };
            self.cut_short.contains(end)
                || !new.is_open(*end) && (old.is_open(*end) || old.terms().any(is_gone))
        };
        let ends = new.terms().filter_map(|(_, until)| Some(until.as_ref()?.1));
        self.cut_short = ends.filter(is_cut).collect();
    }

    /// Whether all that keeps them out is a last day that ran its course lately.
    pub fn has_just_lapsed(&self, now: Instant, zone: Tz) -> bool {
        let closes = self.details.closes();
        self.has_only_ended()
            && self.has_ended()
            && !self.cut_short.contains(&closes)
            && date(now, zone) <= date(closes - TimeDelta::seconds(1), zone) + GRACE
    }

    fn may_invite(&self) -> bool {
        self.details.holds(Role::Head) && self.details.sponsor.is_none()
    }

    /// The latest end that they can give today.
    fn limit(&self, zone: Tz) -> Instant {
        midnight(date(self.now, zone) + Days::new(SPONSOR_DAYS + 1), zone)
            .min(self.details.closes())
    }

    /// Once their role has ended they have `staff::general`, which is not for sponsors.
    fn limit_for(&self, guest: &Details, zone: Tz) -> Instant {
        let role_ends = guest.role_until.iter().map(|(_, until)| closing(until));
        role_ends.fold(self.limit(zone), Instant::min)
    }

    fn could_invite(&self, guest: &Self) -> bool {
        self.may_invite()
            && guest.invited_by == Some(self.who)
            && !guest.has_accepted
            && guest.details.is_for_sponsors()
            && self.covers(&guest.details)
    }

    fn renews(
        &self,
        mut guest: Self,
        day: &End,
        (zone, has_approvals): (Tz, bool),
    ) -> Result<Self, Verdict> {
        let (mut details, end) = (guest.on_last_day(), closing(day));
        let (closes, run) = (details.closes(), details.run());
        let meets_role_end = details.role_until.as_ref().is_some_and(|it| closing(&it.1) == end);
        if let Some((_, until)) =
            details.role_until.as_mut().filter(|it| guest.ends_with_access(&it.1))
        {
            *until = day.clone();
        }
        let is_cut = guest.cut_short.contains(&closes);
        let next = details.later.get(run).map_or(Instant::MAX_UTC, |(from, _)| opening(from));
        let is_held = [&details.until, details.last_day()].contains(&day);
        match guest.state {
            _ if !details.is_for_sponsors() => return Err("403"),
            State::Suspended if !guest.has_just_lapsed(self.now, zone) => return Err("suspended"),
            State::Suspended if has_approvals => return Err("403"),
            _ if is_cut => return Err("403"),
            _ if details.last_day().is_none() => return Err("422"),
            State::Waiting | State::Invited | State::Active if is_held => return Ok(guest),
            _ if end <= closes.max(self.now) || end > next.min(self.limit_for(&details, zone)) => {
                return Err("422");
            }
            _ => {}
        }
        match details.later[..run].last_mut() {
            Some((_, until)) => *until = day.clone(),
            None => details.until = day.clone(),
        }
        guest.replace(details, Some(self.who));
        guest.met_role_end = meets_role_end.then_some(end);
        if guest.causes.contains(&Cause::AccessEnded) {
            guest.reactivate(Some(self.who));
        }
        Ok(guest)
    }
}

impl Details {
    fn is_for_sponsors(&self) -> bool {
        self.role == Role::Visitor
    }
}
