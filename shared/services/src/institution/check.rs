//! What `staffroom check` does in the table: it gives itself a key, looks at the work that no route
//! shows, and removes all that it has made.

use staffroom_rules::{
    catalog::ApiKey,
    lifecycle::LinkKind,
    oidc::Ended,
    profile::Profile,
    value::{Scope, StaffId},
};
use staffroom_store::{Destination, Job, Lane, State, Task, Transaction, retry::until_uncontended};
use uuid::Uuid;

use crate::{
    Result, Services,
    token::{LinkUrl, Token},
};

pub struct Check {
    pub key_id: StaffId,
    pub secret: Token,
    /// All that the key can see.
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    Schedules,
    Mail,
    Export,
}

/// A job that is not done.
#[derive(Clone, Debug)]
pub struct Pending {
    pub work: Work,
    /// Whether a runner has ever taken it from the stream.
    pub was_delivered: bool,
    pub fault: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// Whether a schedule has invoked `boundary` for the person.
    pub was_woken: bool,
    /// From an index that can lag, so a job that is not here may not be done.
    pub pending: Vec<Pending>,
}

impl Check {
    /// Stores nothing yet, so that [`Services::end_check`] can follow a start whose fate is unknown.
    pub fn new() -> Result<Self> {
        let key_id = StaffId(Uuid::now_v7());
        Ok(Self { key_id, secret: Token::for_api_key()?, scope: Scope::of_check(key_id) })
    }
}

impl Services {
    pub async fn start_check(&self, check: &Check) -> Result<()> {
        let key = ApiKey::for_check(check.key_id, check.secret.hash().0, self.clock.now());
        until_uncontended(|_| async {
            let mut transaction = Transaction::default();
            transaction.replace_catalog(&self.store.catalog().await?.with_check(key.clone()))?;
            transaction.save_api_key_name(key.id, &key.name)?;
            self.store.commit(transaction).await
        })
        .await
    }

    pub async fn progress_of_check(
        &self,
        person: StaffId,
        export: Option<Uuid>,
    ) -> Result<Progress> {
        let work_of = |task: &Task| match task {
            Task::Schedules { staff_id, .. } if *staff_id == person => Some(Work::Schedules),
            Task::Mail { staff_id, .. } if *staff_id == person => Some(Work::Mail),
            Task::Export { id, .. } if Some(*id) == export => Some(Work::Export),
            _ => None,
        };
        let jobs = self.store.jobs_where(self.clock.now(), |task| work_of(task).is_some()).await?;
        let pending = |job: Job| {
            let was_delivered = job.failures > 0 || job.state == State::Running;
            Some(Pending { work: work_of(&job.task)?, was_delivered, fault: job.fault })
        };
        let was_woken = self.store.was_woken(person).await?;
        Ok(Progress { was_woken, pending: jobs.into_iter().filter_map(pending).collect() })
    }

    /// A logout that ends no session, which takes the path of every call to another server.
    pub async fn owe_call_for_check(&self, person: StaffId) -> Result<()> {
        let now = self.clock.now();
        self.store
            .write(|writes| writes.owe_logouts(person, Ended::AllBefore(0), Lane::Urgent, now))
            .await
    }

    pub async fn is_call_owed_for_check(&self, person: StaffId) -> Result<bool> {
        Ok(!self.store.waiting_for(Destination::Applications, person).await?.is_empty())
    }

    /// Nobody can read the mail at SES's simulator, so the check makes a link of its own.
    pub async fn invitation_for_check(&self, person: StaffId) -> Result<LinkUrl> {
        let profile = self.settle(person).await?.filter(|profile| profile.is_canary);
        Ok(self.mint_link(&*profile.ok_or(StaffId::NOT_FOUND)?, LinkKind::Invitation).await?.1)
    }

    pub async fn end_check(&self, check: &Check) -> Result<()> {
        self.end_check_with_key(check.key_id).await
    }

    /// The key goes last, so that the sweep finishes whatever is left undone here.
    pub(crate) async fn end_check_with_key(&self, key_id: StaffId) -> Result<()> {
        let Services { store, clock, .. } = self;
        let scope = &Scope::of_check(key_id);
        until_uncontended(|_| async {
            let ids = self.index().await?.everyone(self.moment()).within(scope).ids();
            let is_ours =
                |profile: &&Profile| profile.is_canary && profile.details.scopes.contains(scope);
            for profile in store.profiles(ids).await?.values().filter(is_ours) {
                store.remove_canary(profile).await?;
            }
            let mut transaction = Transaction::default();
            if let Some(change) = store.catalog().await?.without_check(key_id, clock.now()) {
                transaction.replace_catalog(&change)?;
            }
            store.commit(transaction).await
        })
        .await
    }
}
