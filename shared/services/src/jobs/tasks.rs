//! What each kind of job does.

use staffroom_rules::{schedule::Schedule, value::StaffId};
use staffroom_store::{Context, Job, Task};

use super::Runner;
use crate::{Result, batches::run_batch, oidc::Logouts, staff::BoundaryHint, webhooks::Deliveries};

impl Runner {
    /// Does the job's work and removes it.
    pub(super) async fn perform(&self, job: &Job) -> Result<()> {
        let Self { services, files, keys, calls, .. } = self;
        match &job.task {
            Task::Mail { staff_id, mail } => return self.send_mail(job, *staff_id, mail).await,
            Task::Schedules { staff_id, earlier } => self.set_schedules(*staff_id, earlier).await?,
            Task::Reset { staff_id, generation } => {
                return self.send_reset(job, *staff_id, *generation).await;
            }
            Task::Erase { staff_id } => services.finish_erasure(*staff_id).await?,
            Task::Logout { staff_id, ended } => {
                return Box::pin(Logouts { services, keys, calls }.send(job, *staff_id, ended))
                    .await;
            }
            Task::Narrowed { client_id, after } => {
                return Box::pin(services.follow_narrowing(job, *client_id, *after)).await;
            }
            Task::Announce { staff_id, id } => {
                return Box::pin(
                    Deliveries { services, calls, job, staff_id: *staff_id }.send(*id),
                )
                .await;
            }
            Task::AlertOwners { alert } => return self.alert_owners(job, alert).await,
            Task::Digest { reader } => self.send_digest(*reader).await?,
            Task::ZoneChange { former, after } => {
                return Box::pin(services.follow_zone_change(job, *former, after.clone())).await;
            }
            Task::Snapshot { reads_all } => return Box::pin(self.snapshot(job, *reads_all)).await,
            Task::Upgrade { after } => return Box::pin(self.upgrade(job, after.as_ref())).await,
            Task::Batch { id } => return run_batch(services, files, job, *id).await,
            Task::Export { id } => services.write_export(files, *id, job.failures).await?,
        }
        services.store.finish_job(job).await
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
