//! A run's job: it plans the rows a round at a time, and then holds or applies them.

use std::collections::{BTreeSet, HashMap};

use futures_util::future::OptionFuture;
use serde::{Deserialize, Serialize};
use staffroom_aws::Files;
use staffroom_rules::{
    batch::{BatchRow, Planned, Planner, Statement},
    index::{FeedNumbers, Index},
    policy::Caller,
    value::StaffId,
};
use staffroom_store::{
    BATCH_LIFETIME, Batch, BatchStatus, Context, FeedState, Progress, Run, Task, TokenHash,
};
use uuid::Uuid;

use super::receiving::statements_of;
use crate::{
    Result, Services,
    batches::{
        rows::{self, ROUND},
        run::run_batch,
    },
    common::step::{Deadline, Step},
};

const MOST_QUESTIONS: usize = 100;

/// What one step of planning leaves for the next.
#[derive(Default, Serialize, Deserialize)]
struct Roll {
    /// Those whom a feed that lists everyone expects, and no row has named so far.
    unnamed: BTreeSet<StaffId>,
    /// Those who are listed as present, with no doubt of who they are.
    listed: BTreeSet<StaffId>,
}

/// Two take turns, so that a step which is run again finds what it started from.
fn roll_key(run: Uuid, steps: u32) -> String {
    format!("imports/{run}/roll-{}", steps % 2)
}

fn listed_key(run: Uuid) -> String {
    format!("feeds/{run}/listed")
}

pub(crate) async fn carry_on_run(services: &Services, files: &Files, id: Uuid) -> Result<Step> {
    let Some((batch, progress)) = services.store.batch(id).await? else { return Ok(Step::done()) };
    let is_head = |state: &FeedState| state.queue.first() == Some(&id);
    let Some(state) = services.store.feed_state(batch.requester).await?.filter(is_head) else {
        return Ok(Step::done());
    };
    let run = progress.run().cloned().unwrap_or_default();
    let now = services.clock.now();
    match progress.status {
        // After that, its statements may be gone.
        BatchStatus::Previewed if now < batch.created_at + BATCH_LIFETIME => {
            Box::pin(services.plan_step(files, batch, &progress, run, &state)).await?;
        }
        BatchStatus::Running if now < batch.kept_until() => {
            drop(run_batch(services, files, id).await?)
        }
        status => {
            let status = if status.is_over() { status } else { BatchStatus::Failed };
            return services.close_run(&batch, &progress.then(status)).await.map(|()| Step::done());
        }
    }
    Ok(Step::leaving(Task::Run { id }))
}

impl Services {
    async fn plan_step(
        &self,
        files: &Files,
        mut batch: Batch,
        progress: &Progress,
        mut run: Run,
        state: &FeedState,
    ) -> Result<()> {
        let deadline = Deadline::start();
        let (caller, index) =
            tokio::try_join!(self.on_behalf_of(batch.requester, 0), self.index())?;
        let feed = caller.as_feed()?;
        let mut roll = Roll::default();
        if run.steps > 0 {
            roll = postcard::from_bytes(&files.get(&roll_key(batch.id, run.steps)).await?)
                .trying("read a roll")?;
        } else if feed.lists_everyone && run.statements > 0 {
            roll.unnamed = index.expected_by(feed.id).collect();
        }
        let before = OptionFuture::from(
            state.last_applied.map(async |id| files.find(&listed_key(id)).await),
        );
        let before = before.await.transpose()?.flatten().map(|bytes| postcard::from_bytes(&bytes));
        let listed_before = &before.transpose().trying("read who was listed")?.unwrap_or_default();
        let (reading, numbers) = (batch.reading.clone(), index.numbers_of(feed.id));
        let planner = Planner {
            caller: &caller,
            feed,
            columns: &reading.columns,
            defaults: &reading.defaults,
            answers: &state.answers,
            listed_before,
        };

        while !run.is_planned {
            let (planned, mut rows) = (batch.tally.counts.rows(), Vec::new());
            if planned < run.statements {
                let statements = statements_of(files, batch.id, planned / ROUND).await?;
                for Planned { row, names, lists } in
                    self.plan_round(&planner, (&index, &numbers), statements).await?
                {
                    names.map(|id| roll.unnamed.remove(&id));
                    roll.listed.extend(lists);
                    rows.push(row);
                }
            }
            if planned + rows.len() >= run.statements {
                self.add_missing(&planner, &mut roll.unnamed, &mut rows).await?;
                run.is_planned = roll.unnamed.is_empty();
            }
            let asked = rows.iter().filter_map(BatchRow::question);
            let room = MOST_QUESTIONS - run.questions.len();
            let asked = BTreeSet::from_iter(
                asked.map(|it| String::from_iter(TokenHash::of(&[&it.id]).0.chars().take(12))),
            );
            run.questions.extend(asked.into_iter().take(room));
            rows::append(&mut batch, files, &rows).await?;
            if deadline.has_passed() {
                break;
            }
        }

        run.steps += 1;
        let (key, bytes) = match run.is_planned {
            true => (listed_key(batch.id), postcard::to_stdvec(&roll.listed)),
            false => (roll_key(batch.id, run.steps), postcard::to_stdvec(&roll)),
        };
        files.put(&key, "application/octet-stream", bytes.trying("encode a roll")?).await?;
        let is_held = run.is_planned && self.hold_if_need_be(&caller, &batch, &mut run).await?;
        let status =
            if run.is_planned && !is_held { BatchStatus::Running } else { BatchStatus::Previewed };
        let progress = progress.then_with(status, |held| *held = run);
        if is_held {
            return self.close_run(&batch, &progress).await;
        }
        self.store.keep_trying(|transaction| transaction.save_batch(&batch, &progress)).await
    }

    async fn plan_round(
        &self,
        planner: &Planner<'_>,
        (index, numbers): (&Index, &FeedNumbers),
        statements: Vec<Statement>,
    ) -> Result<Vec<Planned>> {
        let addresses = statements.iter().filter_map(Statement::email).collect();
        let sponsors = statements.iter().filter_map(Statement::sponsor).collect();
        let (holders, caller): (HashMap<_, _>, Caller) = tokio::try_join!(
            self.store.ids_by_email(addresses),
            self.with_sponsors(planner.caller, sponsors)
        )?;
        let near = |statement: &Statement| {
            let (number, email) = (statement.number(), statement.email());
            let in_field = index.with_number(caller.catalog(), number);
            let at_address = email.and_then(|email| holders.get(&email));
            BTreeSet::from_iter(
                numbers.holders(number).iter().chain(&in_field).chain(at_address).copied(),
            )
        };
        let near = Vec::from_iter(statements.iter().map(near));
        let profiles = self.store.profiles(Vec::from_iter(near.iter().flatten().copied())).await?;
        let planner = Planner { caller: &caller, ..*planner };
        let plan = |(statement, near): (Statement, BTreeSet<StaffId>)| {
            let near = Vec::from_iter(near.iter().filter_map(|id| profiles.get(id)));
            planner.plan(statement, &near, StaffId(Uuid::now_v7()))
        };
        Ok(statements.into_iter().zip(near).map(plan).collect())
    }

    /// Fills the round, as every one but the last must be whole.
    async fn add_missing(
        &self,
        planner: &Planner<'_>,
        unnamed: &mut BTreeSet<StaffId>,
        rows: &mut Vec<BatchRow>,
    ) -> Result<()> {
        while rows.len() < ROUND && !unnamed.is_empty() {
            let ids = Vec::from_iter((rows.len()..ROUND).map_while(|_| unnamed.pop_first()));
            let profiles = self.store.profiles(ids.clone()).await?;
            rows.extend(ids.iter().filter_map(|id| planner.missing(profiles.get(id)?)));
        }
        Ok(())
    }
}
