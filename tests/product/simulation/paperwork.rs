//! Bulk actions, files and undoing, at random. Each takes several requests, so one leads to the next.

use chrono::TimeDelta;
use staffroom_services::jobs::Lane;

use super::{
    batches::{Batch, Row, Stage},
    details::{Details, Edit, Role},
    directory::Sync,
    imports::{Choices, Line, Match},
    intent::Intent,
    model::{Deed, State, Who},
    world::{World, weighted},
};

impl World {
    pub fn awaits_a_batch(&self) -> bool {
        use Intent::{Apply, PreviewBulk, PreviewImport, PreviewUndo, RunJobs};
        self.tasks.iter().map(|task| &task.attempt.intent).any(|intent| {
            matches!(intent, PreviewBulk { .. } | PreviewImport { .. } | PreviewUndo { .. })
                || matches!(intent, Apply { .. } | RunJobs { lane: Lane::Urgent, .. })
        })
    }

    /// The next thing to do about a recent batch.
    pub fn following_up(&mut self) -> Option<Intent> {
        let (now, batches) = (self.app.now(), &self.ledger.batches);
        let is_open = |batch: &Batch| {
            let can_be_undone = !batch.reached.is_empty()
                && !matches!(batch.rows[0], Row::Bulk(_, Deed::Resend | Deed::Undo(_)));
            now - batch.preview.times[0] < TimeDelta::hours(23)
                && batch.stage != Stage::Undone
                && (batch.stage != Stage::Over || can_be_undone)
        };
        let recent = (0..batches.len()).rev().take(3).filter(|place| is_open(&batches[*place]));
        Vec::from_iter(recent).into_iter().find_map(|batch| self.next_step_of(batch))
    }

    fn next_step_of(&mut self, batch: usize) -> Option<Intent> {
        let Batch { by, stage, .. } = self.ledger.batches[batch];
        if stage == Stage::Running {
            return self.delivery_of(batch);
        }
        let is_theirs = |pass: &usize| self.ledger.passes[*pass].holder == by;
        let pass = self.sessions_of(Role::manages).into_iter().rfind(is_theirs)?;
        if stage == Stage::Previewed {
            return Some(Intent::Apply { pass, batch });
        }
        let who = *self.rng.choice(&self.ledger.batches[batch].reached)?;
        if self.chance(0.2) {
            return Some(self.echoing(pass, who));
        }
        if self.chance(0.9) {
            self.ledger.batches[batch].stage = Stage::Undone;
        }
        Some(Intent::PreviewUndo { pass, batch })
    }

    pub fn previewing(&mut self, pass: usize) -> Intent {
        let mut targets = Vec::new();
        let by = self.ledger.saved(self.ledger.passes[pass].holder);
        let others = self.ledger.everyone().filter(|one| by.sees(one) && one.who != by.who);
        let others = Vec::from_iter(others.map(|one| one.at(self.app.now())));
        let states = [State::Active, State::Invited, State::Waiting, State::Active];
        let chosen = states.map(|state| {
            let fitting = others.iter().filter(|one| one.state == state);
            self.rng.choice(Vec::from_iter(fitting)).map(|one| one.who)
        });
        let has_invitee = chosen[1].is_some();
        if !has_invitee && self.has_room_for(3) && self.chance(0.7) {
            let new = Details::owner(&format!("f{}@uni.example", self.steps));
            let details =
                Details { name: self.steps, role: Role::Staff, scope: Some("north"), ..new };
            return Intent::Create { pass, details };
        }
        let someone = self.rng.usize(..self.ledger.ids.len());
        for who in chosen.into_iter().flatten().chain([someone]) {
            targets.extend((!targets.contains(&who)).then_some(who));
        }
        if self.chance(0.5) {
            let suspends = has_invitee && self.chance(0.4);
            let deed = if suspends { Deed::Suspend } else { self.some_bulk_deed(targets[0]) };
            return Intent::PreviewBulk { pass, targets, deed };
        }
        let choices =
            Choices { suspend_leavers: self.chance(0.6), reactivate_ended: self.chance(0.6) };
        let mut lines = Vec::from_iter(targets.iter().map(|who| self.some_line(*who, choices)));
        let mut new = self.some_details();
        if self.chance(0.4) {
            new.email = format!("f{}@uni.example", self.steps);
        }
        let is_listed =
            targets.iter().any(|who| self.ledger.saved(*who).details.email == new.email);
        let is_held = self.ledger.everyone().any(|one| one.details.email == new.email);
        if !is_listed && if is_held { self.chance(0.3) } else { self.has_room_for(3) } {
            let (about, edit) = (Match::Address(new.email.clone()), Edit::giving(&new));
            let edit = Edit { email: None, ..edit };
            lines.push(Line { about, name: Some(new.name), edit, is_leaver: false, choices });
        }
        Intent::PreviewImport { pass, lines }
    }

    fn some_line(&mut self, who: Who, choices: Choices) -> Line {
        let kind = weighted(&mut self.rng, [2, 2, 3, 3, 4].into_iter());
        let edit = match kind {
            0 => Edit::last_day(self.some_last_day(who)),
            1 => self.some_dates_of_a_sync(who),
            2 => self.some_later_term(),
            3 if self.chance(0.3) => {
                Edit { until: Some(self.some_last_day(who)), ..self.some_new_role() }
            }
            3 => self.some_new_role(),
            _ => Edit::last_day(self.some_last_day(who)),
        };
        let one = self.ledger.saved(who);
        let about = match one.is_erased || self.rng.bool() {
            true => Match::Id(who),
            false => Match::Address(one.details.email.clone()),
        };
        Line { about, name: None, edit, is_leaver: kind == 4, choices }
    }

    fn some_later_term(&mut self) -> Edit {
        let end = self.app.now() + TimeDelta::hours(self.rng.i64(-2..100));
        let until = self.end_at(end, 1);
        Edit { later: Some(self.some_later_terms(&until)), ..Edit::last_day(until) }
    }

    /// A directory or a file asks for just what someone has.
    fn echoing(&mut self, pass: usize, target: Who) -> Intent {
        let held = Edit::giving(&self.ledger.saved(target).details);
        if self.chance(0.6) {
            let sync =
                Sync { edit: Edit { until: held.until, ..Edit::default() }, ..Sync::default() };
            return Intent::Manage { pass: self.key(), target, deed: Deed::Sync(sync) };
        }
        let (about, edit) = (Match::Id(target), Edit { email: None, ..held });
        let line = Line { about, name: None, edit, is_leaver: false, choices: Choices::default() };
        Intent::PreviewImport { pass, lines: vec![line] }
    }

    fn delivery_of(&mut self, batch: usize) -> Option<Intent> {
        let id = &self.ledger.batches[batch].id;
        let place = self.undelivered.iter().rposition(|(lane, record)| {
            *lane == Lane::Urgent && self.records[*record].to_string().contains(id)
        })?;
        let (lane, record) = self.undelivered.remove(place);
        Some(Intent::RunJobs { lane, records: vec![record] })
    }
}
