//! Forgotten passwords.

use std::sync::atomic::{AtomicBool, Ordering};

use chrono::TimeDelta;
use staffroom_rules::{
    lifecycle::{LinkKind, Mail},
    members::{Members, Object, text},
    value::{Email, StaffId},
};
use staffroom_store::{Job, Lane, Task, retry::until_uncontended};
use uuid::Uuid;

use crate::{Result, Services, jobs::Runner};

pub(crate) const RESET_LIFETIME: TimeDelta = TimeDelta::hours(1);

impl Services {
    /// Makes the same reads and the same write for every address. The job decides what follows.
    pub async fn request_reset(&self, body: Object) -> Result<()> {
        let mut members = Members::new(body);
        let email = members.required("email", text(Email::parse));
        let profile = self.store.profile_by_email(&members.finish_with(email)?).await?;
        let (staff_id, generation) =
            profile.map_or((StaffId(Uuid::nil()), 0), |it| (it.id, it.link_generation));
        let job = Job::new(Task::Reset { staff_id, generation }, Lane::Urgent, self.clock.now());
        until_uncontended(|_| self.store.save_job(&job)).await
    }
}

impl Runner {
    /// The mail takes its place among the hour's three before it is sent, so that runners working
    /// side by side cannot send more.
    pub(crate) async fn send_reset(&self, job: &Job, id: StaffId, generation: u64) -> Result<()> {
        let mail = Mail::Link { kind: LinkKind::Reset, generation };
        let is_due = AtomicBool::new(false);
        self.services
            .amend(id, |change, _| {
                let is_owed =
                    change.profile().may_reset_password() && mail.is_wanted(change.profile());
                is_due.store(is_owed && change.reserve_reset_mail(&job.id.0), Ordering::Relaxed);
                Ok(())
            })
            .await?;
        if is_due.into_inner() {
            self.send_mail(job, id, &mail).await
        } else {
            self.services.store.finish_job(job).await
        }
    }
}
