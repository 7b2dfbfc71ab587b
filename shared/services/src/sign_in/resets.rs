//! Asking for a link that resets a forgotten password.

use staffroom_rules::{request::Sent, value::StaffId};
use staffroom_store::{Job, Lane, SourceAllowance, Task, retry::until_uncontended};
use uuid::Uuid;

use super::{Device, requests::Address};
use crate::{Result, Services};

impl Services {
    /// Makes the same reads and the same write for every address. The job decides what follows.
    pub async fn request_reset(&self, sent: &Sent<Address>, device: &Device) -> Result<()> {
        let profile = self.store.profile_by_email(&sent.accept(|it| it.email)?).await?;
        if let Some(address) = device.address
            && self.known_browser(profile.as_ref(), device).await?.is_none()
        {
            self.charge(&SourceAllowance::of_resets(address)).await?;
        }
        let (staff_id, generation) =
            profile.map_or((StaffId(Uuid::nil()), 0), |it| (it.id, it.links.generation));
        self.queue_answer(staff_id, generation).await
    }

    pub(super) async fn queue_answer(&self, staff_id: StaffId, generation: u64) -> Result<()> {
        let job = Job::new(Task::Reset { staff_id, generation }, Lane::Urgent, self.clock.now());
        until_uncontended(|_| self.store.save_job(&job)).await
    }
}
