//! What each kind of job does.

use staffroom_rules::{schedule::Schedule, value::StaffId};
use staffroom_store::{Context, Job, Lane, Task, Transaction};

use super::Runner;
use crate::{
    Result,
    batches::{carry_on_run, run_batch},
    common::step::Step,
    staff::BoundaryHint,
};

fn done((): ()) -> Step {
    Step::done()
}

impl Runner {
    pub(super) async fn perform(&self, job: &Job) -> Result<Step> {
        let Self { services, files, .. } = self;
        match job.task.clone() {
            Task::Mail { staff_id, mail } => self.send_mail(staff_id, mail).await,
            Task::Schedules { staff_id, earlier } => {
                self.set_schedules(staff_id, &earlier).await.map(done)
            }
            Task::Reset { staff_id, generation } => {
                self.send_reset(&job.id, staff_id, generation).await
            }
            Task::Erase { staff_id } => services.finish_erasure(staff_id).await.map(done),
            Task::Logout { staff_id, ended } => {
                let mut writes = Transaction::default();
                writes.owe_logouts(staff_id, ended, Lane::Bulk, job.owed_since)?;
                Ok(Step::done().with(writes))
            }
            Task::Narrowed { client_id, after } => {
                Box::pin(services.follow_narrowing(client_id, after)).await
            }
            Task::Announce { staff_id } => services.store.upgrade_outbox(staff_id).await.map(done),
            Task::CatchUp { webhook, after } => Box::pin(services.catch_up(webhook, after)).await,
            Task::AlertOwners { alert } => self.alert_owners(&alert, job.lane).await,
            Task::Review { id } => Box::pin(services.tend_review(id)).await,
            Task::EndUnanswered { review, by, after } => {
                Box::pin(services.end_unanswered(review, by, after)).await
            }
            Task::Retention { after } => Box::pin(services.erase_leavers(after)).await,
            Task::AskApprovers { requests } => Box::pin(services.ask_approvers(&requests)).await,
            Task::Digest { reader } => Box::pin(self.send_digest(reader)).await.map(done),
            Task::ZoneChange { former, after } => {
                Box::pin(services.follow_zone_change(former, after)).await
            }
            Task::Snapshot { reads_all } => Box::pin(services.write_snapshot(reads_all)).await,
            Task::ClearMarkers { after } => Box::pin(services.clear_markers(after)).await,
            Task::Upgrade { after } => Box::pin(services.upgrade(after)).await,
            Task::Batch { id } => run_batch(services, files, id).await,
            Task::Run { id } => Box::pin(carry_on_run(services, files, id)).await,
            Task::Export { id, steps } => {
                Box::pin(services.write_export(files, id, steps, job.failures)).await
            }
        }
    }

    async fn set_schedules(&self, id: StaffId, earlier: &[String]) -> Result<()> {
        // Read before settling, so that a boundary is either settled here or scheduled below.
        let moment = self.services.moment();
        let Some(profile) = self.services.settle(id).await? else { return Ok(()) };
        let wanted = Schedule::ahead_of(&profile, moment);
        let hint =
            serde_json::to_string(&BoundaryHint { staff_id: id }).trying("encode a schedule")?;
        for schedule in &wanted {
            let created = self.schedules.create(&schedule.name(), schedule.at, &hint).await;
            // Scheduler may refuse an instant that passed on the way, which is settled below.
            if schedule.at > self.services.clock.now() {
                created?;
            }
        }
        for name in
            earlier.iter().filter(|name| wanted.iter().all(|schedule| schedule.name() != **name))
        {
            self.schedules.delete(name).await?;
        }
        // Nor is it documented whether one that it accepts will fire.
        if wanted.iter().any(|schedule| schedule.at <= self.services.clock.now()) {
            self.services.settle(id).await?;
        }
        Ok(())
    }
}
