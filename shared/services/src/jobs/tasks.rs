//! What each kind of job does.

use staffroom_aws::Sent;
use staffroom_rules::{
    lifecycle::{Dormancy, Mail},
    profile::MailProblemKind,
    schedule::Schedule,
    value::StaffId,
};
use staffroom_store::{Context, Job, Task};

use super::Runner;
use crate::{Result, mail::Letter, staff::BoundaryHint};

impl Runner {
    /// Does the job's work and removes it.
    pub(super) async fn perform(&self, job: &Job) -> Result<()> {
        match &job.task {
            Task::Mail { staff_id, mail } => return self.send_mail(job, *staff_id, mail).await,
            Task::Schedules { staff_id, earlier } => self.set_schedules(*staff_id, earlier).await?,
            Task::Reset { staff_id, generation } => {
                return self.send_reset(job, *staff_id, *generation).await;
            }
            Task::Erase { staff_id } => self.services.finish_erasure(*staff_id).await?,
            Task::Logout { staff_id, ended } => {
                return Box::pin(self.send_logouts(job, *staff_id, ended)).await;
            }
            Task::Digest { setter } => self.send_digest(*setter).await?,
            Task::Batch { id } => return self.run_batch(job, *id).await,
            Task::Export { id } => self.write_export(*id, job.failures).await?,
        }
        self.services.store.finish_job(job).await
    }

    pub(crate) async fn send_mail(&self, job: &Job, id: StaffId, mail: &Mail) -> Result<()> {
        let services = &self.services;
        let Some(profile) = services.settle(id).await?.filter(|profile| mail.is_wanted(profile))
        else {
            return services.store.finish_job(job).await;
        };
        let last_chance = Dormancy::last_chance(services.moment());
        let (letter, link) = match mail {
            Mail::Link { kind, .. } => {
                let (link, url) = services.mint_link(&profile, *kind).await?;
                (Letter::with_link(&services.settings, &profile, &link, url), Some(link))
            }
            Mail::AccessStarted => (Letter::access_started(&services.settings, &profile), None),
            Mail::AddressChanged { .. } => {
                (Letter::address_changed(&services.settings, &profile), None)
            }
            Mail::Security { notice, at } => {
                (Letter::security_notice(&services.settings, &profile, *notice, *at), None)
            }
            Mail::AccessEnding { until } => {
                (Letter::access_ending(&services.settings, &profile, until), None)
            }
            Mail::UnusedWarning { revision } => {
                if !services.warning_stands(&profile, *revision).await? {
                    return services.store.finish_job(job).await;
                }
                (Letter::unused_warning(&services.settings, &profile, last_chance), None)
            }
        };
        let to = mail.recipient(&profile);
        let sent = self.mailer.send(id, to, &letter).await?;
        services
            .amend(id, |change, transaction| {
                match (&sent, &link) {
                    (Sent::Accepted, Some(link)) => change.link_sent(link),
                    (Sent::Accepted, None) => {}
                    (Sent::RefusedForGood { code, .. }, _) => {
                        change.mail_went_wrong(to, MailProblemKind::Refused, code)
                    }
                }
                // An address that takes no mail must not keep an unused account open for ever.
                if let Mail::UnusedWarning { revision } = mail {
                    change.unused_warning_sent(*revision, last_chance);
                }
                transaction.finish_job(job);
                Ok(())
            })
            .await?;
        Ok(())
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
