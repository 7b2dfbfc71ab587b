//! Following a bulk action or an import, and judging what becomes of each row.

use serde_json::Value;

use super::{
    details::{Details, Role},
    imports::{Line, Match},
    invariant::Invariant,
    ledger::Span,
    model::{Account, Deed, Instant, State, Verdict, Who},
    terms::closing,
    world::World,
};
use crate::harness::Write;

#[derive(Clone, Debug)]
pub enum Row {
    Bulk(Who, Deed),
    Import(Line),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Previewed,
    Running,
    Over,
    Undone,
}

/// One that has been previewed.
pub struct Batch {
    pub id: String,
    pub by: Who,
    pub rows: Vec<Row>,
    pub stage: Stage,
    pub preview: Span,
    /// Every state in which the preview of a file could have found the people on it.
    pub seen: Vec<Account>,
    /// When it can no longer be run or undone.
    pub kept_until: Instant,
    /// The place of the first row that has not been tried.
    pub next: usize,
    /// Those whom a bulk action has reached, and not refused.
    pub reached: Vec<Who>,
}

/// How far a batch has got, which is written with each row's change.
pub struct Progress {
    pub batch: usize,
    next: usize,
    status: String,
    /// When it can no longer be undone.
    pub until: Instant,
}

impl World {
    pub fn progress_in(&self, writes: &[Write]) -> Option<Progress> {
        let write = writes.iter().find(|write| write.sort == "progress")?;
        let id = write.partition.strip_prefix("batch#")?;
        let batch = self.ledger.batches.iter().position(|batch| batch.id == id)?;
        let stored = write.document();
        let next = stored["next"].as_u64().unwrap().try_into().unwrap();
        let applied_at = stored["applied_at"].as_str().map(crate::harness::instant);
        let until = applied_at
            .map_or(self.ledger.batches[batch].kept_until, |at| at + chrono::TimeDelta::days(2));
        Some(Progress { batch, next, until, status: stored["status"].as_str().unwrap().to_owned() })
    }

    /// The row whose change is saved with `progress`.
    pub fn row_of(&self, progress: &Progress) -> Row {
        let batch = &self.ledger.batches[progress.batch];
        Invariant::StoredOnce
            .require(progress.next > batch.next, || "a row was applied twice".to_owned());
        batch.rows[progress.next - 1].clone()
    }

    /// The states in which a batch's requester could have applied a row.
    pub fn requesters(&self, batch: usize, span: &Span) -> Vec<Account> {
        let states = self.ledger.during(self.ledger.batches[batch].by, span).into_iter();
        states.map(|(one, _)| one).filter(Account::can_sign_in).collect()
    }

    /// Every row that was passed with nothing saved must have had a reason.
    pub fn witness_progress(&mut self, progress: &Progress, span: &Span, writes: &[Write]) {
        let batch = &self.ledger.batches[progress.batch];
        let is_saved = writes.iter().any(|write| write.sort == "profile");
        let end = if progress.status == "done" { batch.rows.len() } else { progress.next };
        let times = [&batch.preview.times[..], &span.times].concat();
        let since_preview = Span { times, ..batch.preview };
        for row in &batch.rows[batch.next..end - usize::from(is_saved)] {
            Invariant::StoredOnce.require(self.may_pass_over(batch, row, &since_preview), || {
                format!("{row:?} was not applied")
            });
        }

        let refusal = writes.iter().find(|write| write.sort.starts_with("refused#"));
        let code = refusal.map_or(Value::Null, |write| write.document()[1][0]["code"].take());
        let batch = &mut self.ledger.batches[progress.batch];
        if let Some(Row::Bulk(who, _)) = batch.rows[batch.next..progress.next].last() {
            batch.reached.extend(refusal.is_none().then_some(who));
        }
        (batch.next, batch.kept_until) = (progress.next, progress.until);
        batch.stage = if progress.status == "running" { Stage::Running } else { Stage::Over };
        code.as_str().inspect(|code| self.count(&format!("rows refused as {code}")));
    }

    /// What the row of `progress` could make of someone, the likeliest first.
    pub fn outcomes(
        &self,
        progress: &Progress,
        callers: &[Account],
        before: &Account,
    ) -> Vec<Result<Account, Verdict>> {
        let (batch, row) = (&self.ledger.batches[progress.batch], self.row_of(progress));
        let outcomes = |caller: &Account| match &row {
            Row::Bulk(who, _) if *who != before.who => vec![Err("about someone else")],
            Row::Bulk(_, deed) => vec![caller.does(deed, before.clone()).map(|after| match deed {
                Deed::Resend | Deed::Undo(_) => after,
                _ => after.undoable(before.clone(), progress.batch, progress.until),
            })],
            Row::Import(line) => {
                let mut outcomes = vec![caller.imports(line, before)];
                let is_quiet = [batch.by, before.who]
                    .iter()
                    .all(|who| self.ledger.is_unchanged(*who, &batch.preview, before.now));
                let parts = caller.imports_in_part(line, before).into_iter();
                outcomes
                    .extend(parts.take(if is_quiet { 1 } else { 3 }).filter(|_| line.suspends()));
                // A line that changed nothing at its preview, or was refused, can leave a note.
                if !is_quiet
                    || before.details.role == Role::Owner && caller.details.role != Role::Owner
                {
                    outcomes.push(Ok(before.clone()));
                }
                outcomes
                    .extend((!is_quiet).then(|| Ok(Account { reversal: None, ..before.clone() })));
                let fits =
                    |after: Account| batch.has_previewed(line, before, &after).then_some(after);
                let is_change = |(action, _): &(&str, _)| *action != "not_applied";
                let kept = |after: Account| match after.history[before.history.len()..]
                    .iter()
                    .any(is_change)
                {
                    true => after.undoable(before.clone(), progress.batch, progress.until),
                    false => after,
                };
                outcomes.into_iter().map(|after| fits(after?).map(kept).ok_or("stale")).collect()
            }
        };
        callers.iter().flat_map(outcomes).collect()
    }

    /// Whether the row is refused or does nothing, in some state since its preview.
    fn may_pass_over(&self, batch: &Batch, row: &Row, span: &Span) -> bool {
        let (callers, now) = (self.ledger.during(batch.by, span), *span.period().end());
        let is_idle = |who, outcome: &dyn Fn(&Account, &Account) -> Result<Account, Verdict>| {
            self.ledger.during(who, span).iter().any(|(before, _)| {
                let is_same = |after: Account| after == *before;
                callers.iter().any(|(caller, _)| outcome(caller, before).map_or(true, is_same))
            })
        };
        let line = match row {
            Row::Bulk(_, Deed::Undo(of)) if now >= self.ledger.batches[*of].kept_until => {
                return true;
            }
            Row::Bulk(who, deed) => return is_idle(*who, &|by, one| by.does(deed, one.clone())),
            Row::Import(line) => line,
        };
        // It was to reactivate them, until a last day that has passed since the preview.
        let is_too_late = line.choices.reactivate_ended
            && line.edit.until.as_ref().is_some_and(|day| span.period().contains(&closing(day)));
        let mut people = (0..self.ledger.ids.len())
            .filter(|who| self.ledger.during(*who, span).iter().any(|(one, _)| line.is_about(one)))
            .peekable();
        if people.peek().is_none() {
            let may_add = |new: Details| callers.iter().all(|(caller, _)| caller.may_create(&new));
            return !line.newcomer().is_some_and(may_add);
        }
        people.any(|who| {
            let is_repeat = |other: &Row| {
                let Row::Import(Line { about, .. }) = other else { return false };
                *about == Match::Id(who) && *about != line.about
            };
            !self.ledger.is_unchanged(who, span, now)
                || (is_too_late && self.ledger.saved(who).state == State::Suspended)
                || batch.rows.iter().any(is_repeat)
                || is_idle(who, &|by, one| by.imports(line, one))
        })
    }
}

impl Batch {
    /// A line is for whoever it matched at the preview, and edits them only if they are still so.
    fn has_previewed(&self, line: &Line, before: &Account, after: &Account) -> bool {
        let is_as_seen = |seen: &Account| {
            seen.state.status() == before.state.status()
                && before.details
                    == Details { external_id: before.details.external_id, ..seen.details.clone() }
        };
        let mut seen = self.seen.iter().filter(|one| one.who == before.who && line.is_about(one));
        seen.any(|seen| after.details == before.details || is_as_seen(seen))
    }
}
