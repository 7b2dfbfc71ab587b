//! What the office types, at random. There are few addresses, so that people contend for them.

use chrono::{SecondsFormat, TimeDelta};

use super::{
    details::{Details, Edit, End, Role, Scope},
    directory::Sync,
    model::{Deed, Instant, State, Who},
    terms::{Term, midnight},
    world::{World, weighted},
};

const ADDRESSES: usize = 14;

pub fn exactly(at: Instant) -> End {
    Some((at.to_rfc3339_opts(SecondsFormat::Secs, true), at))
}

impl World {
    pub fn some_address(&mut self) -> String {
        format!("p{}@uni.example", self.rng.usize(..ADDRESSES))
    }

    pub fn some_details(&mut self) -> Details {
        let (from, until) = self.some_window();
        let (role, scope) = self.some_role();
        Details {
            later: self.some_later_terms(&until),
            role_until: self.some_role_end(role).map(|end| (role, Some(end))),
            name: self.steps,
            external_id: None,
            email: self.some_address(),
            role,
            scope,
            earlier_role: None,
            sponsor: None,
            from,
            until,
        }
    }

    pub fn some_deed(&mut self, target: Who) -> Deed {
        let is_suspended = self.ledger.saved(target).at(self.app.now()).state == State::Suspended;
        let (suspending, reactivating) = if is_suspended { (12, 40) } else { (4, 2) };
        match weighted(&mut self.rng, [10, 6, 4, 6, 4, suspending, 2, 1, reactivating].into_iter())
        {
            0 if self.chance(0.3) => Deed::Edit(Edit::last_day(self.some_last_day(target))),
            0 => Deed::Edit(self.some_terms()),
            1 => {
                let rest = if self.chance(0.2) { self.some_dates() } else { Edit::default() };
                Deed::Edit(Edit { email: Some(self.some_address()), ..rest })
            }
            2 => Deed::Edit(self.some_new_role()),
            3 => Deed::Resend,
            4 => Deed::Activate,
            5 if self.chance(0.5) => Deed::Hold,
            5 => Deed::Suspend,
            6 => Deed::ResetSignIn,
            7 => Deed::Erase,
            _ if self.chance(0.5) => Deed::Reactivate(self.some_terms()),
            _ => Deed::Reactivate(Edit::default()),
        }
    }

    pub fn some_deed_of_a_directory(&mut self, target: Who) -> Deed {
        if self.chance(0.12) {
            return Deed::Delete;
        }
        let active = self
            .rng
            .choice([None, Some(false), Some(false), Some(true), Some(true), Some(true)])
            .unwrap();
        let mut edit =
            if self.chance(0.45) { self.some_dates_of_a_sync(target) } else { Edit::default() };
        edit.email = self.chance(0.2).then(|| self.some_address());
        let is_out = self.ledger.saved(target).is_away();
        let successor = self.chance(if is_out { 0.3 } else { 0.05 }).then_some(self.steps);
        Deed::Sync(Sync { active, edit, successor, has_fault: self.chance(0.15) })
    }

    /// Whom the directory creates after `earlier`: the same person, or a newcomer with their address
    /// or their id. One who had both could not be told from them.
    pub fn some_successor(&mut self, earlier: &Details) -> Details {
        let new = Details {
            role: Role::Staff,
            scope: None,
            external_id: Some(self.steps),
            later: Vec::new(),
            role_until: None,
            ..self.some_details()
        };
        let Details { name, external_id, email, .. } = earlier.clone();
        match self.rng.usize(..8) {
            0..3 => Details { name, external_id, email, ..new },
            3 | 4 => Details { name, external_id, ..new },
            5 => Details { email, ..new },
            6 => Details { email, external_id: None, ..new },
            _ => Details { external_id, email: format!("n{}@uni.example", self.steps), ..new },
        }
    }

    pub fn some_bulk_deed(&mut self, first: Who) -> Deed {
        match self.rng.usize(..9) {
            0 => Deed::Edit(self.some_dates()),
            1 | 2 => Deed::Edit(Edit::last_day(self.some_last_day(first))),
            3 => Deed::Reactivate(self.some_dates()),
            4 => Deed::TakeRole(self.ledger.saved(first).details.role.max(Role::Visitor)),
            5 => Deed::Resend,
            6 => Deed::Hold,
            _ => Deed::Suspend,
        }
    }

    pub fn some_new_role(&mut self) -> Edit {
        let (role, scope) = self.some_role();
        Edit { role_until: self.some_role_end(role), ..Edit::role(role, scope) }
    }

    /// Often at, or just before, the end of one of their terms.
    pub fn some_last_day(&mut self, who: Who) -> End {
        let ends = self.ledger.saved(who).details.terms().filter_map(|(_, until)| until.clone());
        match (self.rng.choice(Vec::from_iter(ends)), self.rng.usize(..4)) {
            (Some(end), 0) => Some(end),
            (Some((_, at)), 1) => exactly(at - TimeDelta::seconds(1)),
            _ => {
                let at = self.app.now() + self.some_time();
                self.end_at(at, 1)
            }
        }
    }

    /// Often with one end or both of a term that has finished.
    pub fn some_dates_of_a_sync(&mut self, who: Who) -> Edit {
        let finished = self.ledger.saved(who).at(self.app.now()).finished.pop();
        match (finished, self.rng.usize(..4)) {
            (Some(term), 0) => Edit::dates(term),
            (Some((from, _)), 1 | 2) => Edit::dates((from, self.some_last_day(who))),
            (None, 0) => Edit::last_day(self.some_last_day(who)),
            _ => self.some_dates(),
        }
    }

    /// Something that makes an owner no longer one.
    pub fn some_removal(&mut self) -> Deed {
        let ended = (None, self.end_at(self.app.now() - TimeDelta::days(2), 1));
        match self.rng.usize(..3) {
            0 => Deed::Suspend,
            1 => Deed::Edit(Edit::role(Role::Manager, None)),
            _ => Deed::Edit(Edit::dates(ended)),
        }
    }

    fn some_role(&mut self) -> (Role, Scope) {
        let role = self
            .rng
            .choice([Role::Staff, Role::Staff, Role::Head, Role::Manager, Role::Owner])
            .unwrap();
        let scope = self.rng.choice([None, Some("north"), Some("north"), Some("south")]).unwrap();
        (role, scope.filter(|_| role != Role::Owner))
    }

    fn some_dates(&mut self) -> Edit {
        Edit::dates(self.some_window())
    }

    pub fn some_terms(&mut self) -> Edit {
        let (from, until) = self.some_window();
        let later = self.chance(0.6).then(|| self.some_later_terms(&until));
        Edit { later, ..Edit::dates((from, until)) }
    }

    /// Some touch the one before, and some leave a gap of a second or two.
    pub fn some_later_terms(&mut self, until: &End) -> Vec<Term> {
        let (mut terms, mut closes) = (Vec::new(), until.as_ref().map(|(_, at)| *at));
        while let Some(after) = closes.filter(|_| terms.len() < 3 && self.chance(0.55)) {
            let gap = if self.chance(0.3) { TimeDelta::zero() } else { self.some_time().abs() };
            let length = self.some_time().abs() + TimeDelta::seconds(1);
            closes = self.chance(0.85).then_some(after + gap + length);
            terms.push((exactly(after + gap), closes.and_then(exactly)));
        }
        terms
    }

    pub fn some_role_end(&mut self, role: Role) -> End {
        let at = self.app.now() + self.some_time();
        self.end_at(at, 1).filter(|_| role != Role::Staff && self.chance(0.4))
    }

    fn some_window(&mut self) -> (End, End) {
        let now = self.app.now();
        let (one, other) = (now + self.some_time(), now + self.some_time());
        let from = if self.chance(0.35) { self.end_at(one.min(other), 0) } else { None };
        let until = if self.chance(0.6) { self.end_at(one.max(other), 1) } else { None };
        let is_empty =
            from.as_ref().zip(until.as_ref()).is_some_and(|(from, until)| from.1 >= until.1);
        (from, until.filter(|_| !is_empty))
    }

    fn some_time(&mut self) -> TimeDelta {
        match self.rng.usize(..8) {
            0 | 1 => TimeDelta::seconds(self.rng.i64(-1..5)),
            2 => TimeDelta::hours(self.rng.i64(-48..0)),
            3 => TimeDelta::minutes(self.rng.i64(1..600)),
            _ => TimeDelta::hours(self.rng.i64(1..30 * 24)),
        }
    }

    /// That instant, or its date, which means the midnight so many `days` on.
    pub fn end_at(&mut self, at: Instant, days: i64) -> End {
        if (at - self.app.now()).abs() < TimeDelta::hours(10) || self.chance(0.2) {
            return exactly(at);
        }
        let date = at.with_timezone(&self.zone()).date_naive();
        Some((date.to_string(), midnight(date + TimeDelta::days(days), self.zone())))
    }
}
