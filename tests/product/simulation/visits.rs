//! What sponsors do for their guests, and what the office does to both, at random.

use chrono::TimeDelta;

use super::{
    details::{Details, Edit, End, Role},
    intent::Intent,
    model::{Account, Deed, State, Who},
    sponsors::{Favour, SPONSOR_DAYS},
    world::{World, weighted},
};

const MOST_GUESTS: usize = 5;

impl World {
    pub fn sponsoring(&mut self) -> Option<Intent> {
        // Much of this is getting ready, which need not be done twice at once.
        if !self.tasks.is_empty() && self.chance(0.6) {
            return None;
        }
        let (now, zone) = (self.app.now(), self.zone());
        let open =
            self.ledger.requests.iter().rposition(|it| it.closed.is_none() && now < it.lapses);
        if let Some(request) = open.filter(|_| self.chance(0.6)) {
            return self.deciding(request);
        }
        let guests = self.ledger.everyone().filter(|one| one.details.sponsor.is_some());
        let guests = Vec::from_iter(guests.map(|one| one.at(now)));
        let has_room = guests.len() < MOST_GUESTS;
        let is_in_play = |one: &&Account| {
            one.details.role == Role::Visitor
                && (one.state != State::Suspended || one.has_just_lapsed(now, zone))
        };
        let in_play = Vec::from_iter(guests.iter().filter(is_in_play));
        let former = Vec::from_iter(guests.iter().filter(|one| one.state == State::Suspended));
        if let Some(former) = self.rng.choice(former)
            && self.chance(if former.may_return() { 0.5 } else { 0.1 })
        {
            return self.inviting(Some(former));
        }
        if has_room && (in_play.is_empty() || self.chance(0.1)) {
            return self.inviting(None);
        }
        let guest = match self.rng.choice(in_play) {
            Some(guest) if self.chance(0.9) => guest,
            _ => self.rng.choice(&guests)?,
        };
        let (target, sponsor) = (guest.who, guest.details.sponsor?);
        let favour = match weighted(&mut self.rng, [7, 7, 2, 3, 3, 2, 2].into_iter()) {
            _ if !is_in_play(&guest) && self.chance(0.6) => return self.bringing_back(guest),
            1 if guest.state != State::Suspended || self.chance(0.2) => {
                Favour::Correct(self.some_address_of_a_guest())
            }
            0 | 1 => Favour::Renew(self.some_day_after(guest)),
            2 if self.chance(0.5) => Favour::Resend,
            2 => Favour::End,
            3 => return self.extending(target),
            4 => return self.inviting(Some(guest)),
            5 => {
                let is_any = self.chance(0.2);
                let heads = self
                    .ledger
                    .everyone()
                    .filter(|one| is_any || one.details.role == Role::Head && one.who != sponsor);
                let heads = Vec::from_iter(heads.map(|one| one.who));
                let Some(to) = self.rng.choice(heads) else { return self.making_a_head() };
                Favour::HandOver(to)
            }
            _ => return self.changing_the_right_of(sponsor),
        };
        let is_theirs = |pass: &usize| self.ledger.passes[*pass].holder == sponsor;
        let session = self.sessions_of(|_| true).into_iter().rfind(is_theirs);
        match self.stray_session().or(session) {
            Some(pass) => Some(Intent::Sponsor { pass, target, favour }),
            None if self.ledger.saved(sponsor).at(now).can_sign_in() => {
                self.signing_in(|one| one.who == sponsor)
            }
            None if has_room => self.inviting(None),
            None => self.by_the_office(sponsor, Deed::Reactivate(Edit::dates((None, None)))),
        }
    }

    /// Now and then one that is closed, or by someone whose it is not.
    fn deciding(&mut self, latest: usize) -> Option<Intent> {
        let request =
            if self.chance(0.8) { latest } else { self.rng.usize(..self.ledger.requests.len()) };
        let (now, is_any, approves) = (self.app.now(), self.chance(0.15), self.chance(0.8));
        let sessions = self.sessions_of(|_| true);
        let is_theirs = |one: &Account| self.ledger.requests[request].is_for(&one.at(now));
        let fits =
            |pass: &usize| is_any || is_theirs(self.ledger.saved(self.ledger.passes[*pass].holder));
        let sessions = Vec::from_iter(sessions.into_iter().filter(fits));
        let able = self.ledger.everyone().find(|one| is_theirs(one) && one.at(now).can_sign_in());
        match (able.map(|one| one.who), self.rng.choice(sessions)) {
            (_, Some(pass)) => Some(Intent::Decide { pass, request, approves }),
            (Some(who), None) => self.signing_in(|one| one.who == who),
            (None, None) => self.making_a_head(),
        }
    }

    fn making_a_head(&mut self) -> Option<Intent> {
        let now = self.app.now();
        let is_able = |one: &&Account| {
            one.details.sponsor.is_none()
                && one.details.role != Role::Head
                && one.at(now).can_sign_in()
        };
        let least = self.ledger.everyone().filter(is_able).min_by_key(|one| one.details.role)?.who;
        self.changing_the_right_of(least)
    }

    /// Someone new, or else a guest `again`.
    fn inviting(&mut self, again: Option<&Account>) -> Option<Intent> {
        let (now, mut heads) = (self.app.now(), self.sessions_of(|role| role == Role::Head));
        if let Some(guest) = again.filter(|one| one.state != State::Suspended && self.chance(0.9)) {
            heads.retain(|pass| Some(self.ledger.passes[*pass].holder) == guest.details.sponsor);
        }
        let Some(pass) = self.stray_session().or_else(|| self.rng.choice(heads)) else {
            let is_able =
                |one: &Account| one.details.sponsor.is_none() && one.at(now).can_sign_in();
            let head = self.signing_in(|one| one.details.role == Role::Head && is_able(one));
            return head.or_else(|| self.making_a_head());
        };
        let role = if self.chance(0.9) { Role::Visitor } else { Role::Staff };
        let (email, until) = (self.some_address_of_a_guest(), self.some_day_for_a_guest());
        let mut details = Details { name: self.steps, role, until, ..Details::owner(&email) };
        if let Some(Account { details: known, state, .. }) = again {
            details.email.clone_from(&known.email);
            details.name = if self.chance(0.9) { known.name } else { details.name };
            let ends = known.closes_for_good().clamp(now, now + TimeDelta::days(30));
            if *state != State::Suspended || self.chance(0.3) {
                let starts = ends + TimeDelta::hours(self.rng.i64(0..48));
                let length = TimeDelta::hours(self.rng.i64(1..48));
                (details.from, details.until) =
                    (self.end_at(starts, 0), self.end_at(starts + length, 1));
            }
        }
        Some(Intent::Invite { pass, details })
    }

    /// Mostly beyond what the sponsor could give.
    fn extending(&mut self, guest: Who) -> Option<Intent> {
        let details = self.ledger.saved(guest).details.clone();
        let far = self.app.now() + TimeDelta::days(self.rng.i64(1..90));
        let edit = match self.rng.usize(..4) {
            0 => Edit { later: Some(self.some_later_terms(&details.until)), ..Edit::default() },
            1 => {
                let (role, role_until) =
                    ((Role::Visitor, details.scope), self.some_day_for_a_guest());
                Edit { role: Some(role), role_until, ..Edit::default() }
            }
            _ => Edit::last_day(self.end_at(far, 1)),
        };
        self.by_the_office(guest, Deed::Edit(edit))
    }

    fn bringing_back(&mut self, guest: &Account) -> Option<Intent> {
        let deed = match guest.details.role {
            Role::Visitor => Deed::Reactivate(Edit::dates((None, self.some_day_for_a_guest()))),
            _ => Deed::Edit(Edit::role(Role::Visitor, guest.details.scope)),
        };
        self.by_the_office(guest.who, deed)
    }

    fn changing_the_right_of(&mut self, who: Who) -> Option<Intent> {
        let Details { role, scope, .. } = self.ledger.saved(who).details;
        let role = if role == Role::Head { Role::Staff } else { Role::Head };
        self.by_the_office(who, Deed::Edit(Edit::role(role, scope)))
    }

    fn by_the_office(&mut self, target: Who, deed: Deed) -> Option<Intent> {
        let (now, person) = (self.app.now(), self.ledger.saved(target).clone());
        let is_able = |one: &Account| one.who != target && one.at(now).may_create(&person.details);
        let has_right = |pass: &usize| is_able(self.ledger.saved(self.ledger.passes[*pass].holder));
        match self.sessions_of(Role::manages).into_iter().rfind(has_right) {
            Some(pass) => Some(Intent::Manage { pass, target, deed }),
            None => self.signing_in(|one| is_able(one) && one.at(now).can_sign_in()),
        }
    }

    fn some_address_of_a_guest(&mut self) -> String {
        if self.chance(0.2) { self.some_address() } else { format!("g{}@uni.example", self.steps) }
    }

    fn some_day_after(&mut self, guest: &Account) -> End {
        let Some((_, end)) = guest.details.last_day() else { return self.some_day_for_a_guest() };
        let hours = TimeDelta::hours(self.rng.i64(-6..72));
        self.end_at(self.app.now().max(*end) + hours, 1)
    }

    /// Now and then near the limit, on either side.
    fn some_day_for_a_guest(&mut self) -> End {
        let days = if self.chance(0.2) { SPONSOR_DAYS.cast_signed() - 1 } else { 0 };
        let hours = days * 24 + self.rng.i64(-6..72);
        self.end_at(self.app.now() + TimeDelta::hours(hours), 1)
    }
}
