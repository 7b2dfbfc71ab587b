//! The rules of `docs/terms.md` for one person: the part of the model that the clock drives.

use chrono::{NaiveDate, NaiveTime};
use chrono_tz::Tz;

use super::{
    details::{Details, End},
    model::{Account, Cause, Instant, State, Who},
};

pub type Term = (End, End);

fn instant(end: &End) -> Option<Instant> {
    end.as_ref().map(|(_, at)| *at)
}

pub fn opening(from: &End) -> Instant {
    instant(from).unwrap_or(Instant::MIN_UTC)
}

pub fn closing(until: &End) -> Instant {
    instant(until).unwrap_or(Instant::MAX_UTC)
}

pub fn midnight(day: NaiveDate, zone: Tz) -> Instant {
    day.and_time(NaiveTime::MIN).and_local_timezone(zone).unwrap().to_utc()
}

impl Details {
    pub fn term(&self) -> Term {
        (self.from.clone(), self.until.clone())
    }

    pub fn terms(&self) -> impl Iterator<Item = (&End, &End)> {
        let later = self.later.iter().map(|(from, until)| (from, until));
        [(&self.from, &self.until)].into_iter().chain(later)
    }

    pub fn is_open(&self, at: Instant) -> bool {
        self.terms().any(|(from, until)| (opening(from)..closing(until)).contains(&at))
    }

    /// How many later terms follow the present one with no gap.
    pub fn run(&self) -> usize {
        let pairs = self.terms().zip(&self.later);
        pairs.take_while(|((_, until), (next, _))| closing(until) == opening(next)).count()
    }

    /// The one on which access next stops.
    pub fn last_day(&self) -> &End {
        self.terms().nth(self.run()).unwrap().1
    }

    pub fn closes(&self) -> Instant {
        closing(self.last_day())
    }

    pub fn closes_for_good(&self) -> Instant {
        closing(self.terms().last().unwrap().1)
    }

    pub fn cut_later_terms(&mut self, day: &End) {
        self.later.retain(|(from, _)| opening(from) < closing(day));
        if let Some((_, until)) = self.later.last_mut().filter(|it| closing(day) < closing(&it.1)) {
            *until = day.clone();
        }
    }

    /// Gives the term that is left.
    pub fn take_next_term(&mut self) -> Term {
        let left = self.term();
        (self.from, self.until) = self.later.remove(0);
        left
    }
}

impl Account {
    pub fn settle(&mut self, by: Option<Who>) {
        let first = self.history.len();
        loop {
            let role_ends = self.details.role_until.as_ref().and_then(|(_, end)| instant(end));
            let role_ends = role_ends.filter(|at| *at <= self.now);
            if role_ends.is_some_and(|at| self.window_is_due().is_none_or(|due| at <= due)) {
                self.end_role(by);
            } else if self.has_ended() && !self.details.later.is_empty() {
                // One save that passes several terms records them as one.
                if by.is_none() || !self.history[first..].contains(&("term_ended", by)) {
                    self.history.push(("term_ended", by));
                }
                self.leave_term(by);
            } else {
                self.settle_in_term(by);
                if role_ends.is_none() {
                    return;
                }
            }
        }
    }

    pub fn is_early(&self) -> bool {
        instant(&self.details.from).is_some_and(|opens| self.now < opens)
    }

    /// When the window called for something that has not been done yet.
    fn window_is_due(&self) -> Option<Instant> {
        match self.state {
            _ if self.has_ended() && !self.details.later.is_empty() => instant(&self.details.until),
            State::Suspended => None,
            _ if self.has_ended() => instant(&self.details.until),
            State::Waiting if !self.is_early() => instant(&self.details.from).or(Some(self.now)),
            _ => None,
        }
    }

    fn end_role(&mut self, by: Option<Who>) {
        let ended = self.details.role_until.take().unwrap();
        self.details = self.details.without(ended.0);
        self.ended_roles.retain(|(role, _)| *role != ended.0);
        self.ended_roles.push(ended);
        self.history.push(("role_ended", by));
    }

    fn leave_term(&mut self, by: Option<Who>) {
        let left = self.details.take_next_term();
        let has_gap = instant(&left.1) < instant(&self.details.from);
        self.finished.push(left);
        match self.state {
            State::Invited | State::Active if has_gap => {
                self.enter(State::Waiting, "inactivated", by)
            }
            State::Waiting if has_gap => self.shut_out(),
            _ => {}
        }
    }

    fn settle_in_term(&mut self, by: Option<Who>) {
        match self.state {
            _ if self.has_ended() && !self.is_erased => self.suspend(Cause::AccessEnded, by),
            State::Suspended => {}
            State::Waiting if self.is_early() => {}
            _ if self.is_early() => self.enter(State::Waiting, "inactivated", by),
            State::Waiting => {
                self.left_as = None;
                self.enter(State::Active, "activated", by);
                self.owe_link();
            }
            State::Invited | State::Active => {}
        }
    }
}
