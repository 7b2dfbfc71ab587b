//! What AWS and the clock do of their own accord.

use chrono::TimeDelta;

use super::{
    intent::Intent,
    model::{State, Who},
    pass::Kind,
    world::{World, weighted},
};

/// API Gateway ends a request after 30 seconds.
const LONGEST_TASK: TimeDelta = TimeDelta::seconds(25);

impl World {
    /// The stream's records come late and out of order, and some twice or never.
    pub fn delivery(&mut self) -> Option<Intent> {
        let (lane, _) = *self.rng.choice(&self.undelivered)?;
        let mut records = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            let places = self.undelivered.iter().enumerate().filter(|(_, (of, _))| *of == lane);
            let places = Vec::from_iter(places.map(|(place, _)| place));
            let Some(place) = self.rng.choice(places) else { break };
            let (_, record) = self.undelivered[place];
            let (comes, is_kept) = self.fate("records");
            records.extend(comes.then_some(record));
            if !is_kept {
                self.undelivered.remove(place);
            }
        }
        Some(Intent::RunJobs { lane, records })
    }

    /// So do the queue's messages.
    pub fn calling(&mut self) -> Option<Intent> {
        let waiting = self.messages().len();
        let place = self.rng.choice(0..waiting)?;
        let (message, (comes, is_kept)) = (self.messages()[place].clone(), self.fate("messages"));
        if comes && place > 0 {
            self.count("messages out of order");
        }
        if !is_kept {
            self.messages().remove(place);
        }
        comes.then_some(Intent::Deliver { message })
    }

    /// So do schedules, and some come early.
    pub fn firing(&mut self) -> Option<Intent> {
        let (now, is_early) = (self.app.now(), self.chance(0.3));
        let due_by = if is_early { now + TimeDelta::minutes(1) } else { now };
        let due = (0..self.schedules.len()).filter(|place| self.schedules[*place].1 <= due_by);
        let place = self.rng.choice(Vec::from_iter(due))?;
        let ((who, at), (comes, is_kept)) = (self.schedules[place], self.fate("schedules"));
        if comes && at > now {
            self.count("schedules early");
        }
        if !is_kept {
            self.schedules.remove(place);
        }
        comes.then_some(Intent::Boundary { who })
    }

    /// The latest record that has `word` in it, ahead of any backlog.
    pub fn delivery_about(&mut self, word: &str) -> Option<Intent> {
        let is_about =
            |record: usize| self.records[record].to_string().to_lowercase().contains(word);
        let place = self.undelivered.iter().rposition(|(_, record)| is_about(*record))?;
        let (lane, record) = self.undelivered.remove(place);
        Some(Intent::RunJobs { lane, records: vec![record] })
    }

    /// Whether something comes now, and whether it comes again.
    fn fate(&mut self, of: &str) -> (bool, bool) {
        let fates = [("once", true, false), ("twice", true, true), ("never", false, false)];
        let (fate, comes, is_kept) = fates[weighted(&mut self.rng, [7, 2, 1].into_iter())];
        self.count(&format!("{of} {fate}"));
        (comes, is_kept)
    }

    pub fn tick(&mut self) {
        let later = self.app.now() + TimeDelta::seconds(1);
        if self.tasks.iter().all(|task| later - task.attempt.span.times[0] < LONGEST_TASK) {
            self.move_clock(later);
        }
    }

    /// Most often to just before something starts, ends or expires.
    pub async fn leap(&mut self) {
        self.finish_tasks().await;
        let now = self.app.now();
        let in_play = self.ledger.everyone().filter(|one| one.state != State::Suspended);
        let boundaries = in_play.flat_map(|one| {
            let role_end = one.details.role_until.iter().map(|(_, end)| end);
            let ends =
                [&one.details.from, &one.details.until].into_iter().chain(role_end).flatten();
            ends.map(|(_, at)| (*at, one.who))
        });
        let expiries =
            self.ledger.passes.iter().filter(|pass| pass.kind != Kind::Key && self.is_live(pass));
        let expiries = expiries.map(|pass| (*pass.expires.start(), pass.holder));
        let is_ahead = |(at, _): &(_, Who)| *at > now + TimeDelta::seconds(3);
        let (boundary, expiry) =
            (boundaries.filter(is_ahead).min(), expiries.filter(is_ahead).min());
        let minutes = |minutes| Some((now + TimeDelta::minutes(minutes), self.focus));
        let aim = match self.rng.usize(..10) {
            0..4 => boundary,
            4 => expiry,
            5..8 => minutes(self.rng.i64(1..90)),
            _ => minutes(self.rng.i64(1..30 * 24 * 60)),
        };
        if let Some((at, who)) = aim {
            self.focus = who;
            let lead = TimeDelta::seconds(self.rng.i64(0..3));
            self.move_clock(at - lead);
        }
        self.faults.share = self.rng.choice([0.0, 0.05, 0.1, 0.2, 0.2, 0.6]).unwrap();
    }
}
