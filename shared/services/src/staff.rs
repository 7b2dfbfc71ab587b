//! Reading and changing one profile.

use staffroom_rules::{
    lifecycle::{Action, Change},
    members::Object,
    oidc::Ended,
    policy::{Caller, Command, StaffView},
    profile::{MailProblemKind, Profile},
    value::{Actor, Email, StaffId},
};
use uuid::Uuid;

use crate::{
    Result, Services,
    jobs::{Job, Lane, Task},
    retry::until_uncontended,
    schedules::Schedule,
    store::Transaction,
};

impl Services {
    pub async fn staff(&self, caller: &Caller, id: &str) -> Result<StaffView> {
        if StaffId::parse(id) == Some(caller.id()) && caller.is_person().is_ok() {
            return Ok(caller.own_view()?);
        }
        caller.may_manage_staff()?;
        Ok(caller.view(self.existing(id).await?)?)
    }

    pub async fn create_staff(&self, caller: &Caller, body: &Object) -> Result<StaffView> {
        let id = StaffId(Uuid::now_v7());
        self.as_caller(caller, |caller| async move {
            self.save_as(&caller, caller.create(id, body.clone())?).await
        })
        .await
    }

    pub async fn act_on_staff(
        &self,
        caller: &Caller,
        id: &str,
        command: &Command,
    ) -> Result<StaffView> {
        if command.action == Action::Erase {
            return Box::pin(self.erase(caller, id, command)).await;
        }
        self.as_caller(caller, |caller| async move {
            caller.may_manage_staff()?;
            let change = caller.act_on(self.existing(id).await?, command.clone())?;
            self.save_as(&caller, change).await
        })
        .await
    }

    /// Records any boundary that a profile has passed, and returns it as it now stands.
    pub async fn settle(&self, id: StaffId) -> Result<Option<Profile>> {
        self.amend(id, |_, _| Ok(())).await
    }

    /// Records a bounce or complaint about mail sent to `to` for a profile.
    pub async fn report_mail_problem(
        &self,
        id: StaffId,
        to: &Email,
        kind: MailProblemKind,
        detail: &str,
    ) -> Result<()> {
        self.amend(id, |change, _| {
            change.mail_went_wrong(to, kind, detail);
            Ok(())
        })
        .await?;
        Ok(())
    }

    /// A change that the system makes, together with whatever else `amend` writes.
    pub(crate) async fn amend(
        &self,
        id: StaffId,
        amend: impl Fn(&mut Change, &mut Transaction) -> Result<()>,
    ) -> Result<Option<Profile>> {
        until_uncontended(|_| async {
            let Some(stored) = self.store.profile(id).await? else { return Ok(None) };
            let mut change = Change::begin(stored, Actor::System, self.moment());
            let mut transaction = Transaction::default();
            amend(&mut change, &mut transaction)?;
            transaction.apply(&change, Lane::Bulk)?;
            self.store.commit(transaction).await?;
            Ok(Some(change.profile().clone()))
        })
        .await
    }

    pub(crate) async fn save(&self, change: &Change) -> Result<()> {
        let mut transaction = Transaction::default();
        transaction.apply(change, Lane::Urgent)?;
        self.store.commit(transaction).await
    }

    async fn save_as(&self, caller: &Caller, change: Change) -> Result<StaffView> {
        let mut transaction = Transaction::default();
        transaction.apply_as(caller, &change, Lane::Urgent)?;
        self.store.commit(transaction).await?;
        Ok(caller.view(change.profile().clone())?)
    }

    pub(crate) async fn existing(&self, id: &str) -> Result<Profile> {
        let id = StaffId::parse(id).ok_or(StaffId::NOT_FOUND)?;
        Ok(self.store.profile(id).await?.ok_or(StaffId::NOT_FOUND)?)
    }
}

impl Transaction {
    /// Adds a change with the jobs that it owes, so that neither is stored without the other.
    pub(crate) fn apply(&mut self, change: &Change, lane: Lane) -> Result<()> {
        if change.is_empty() {
            return Ok(());
        }
        change.respects_erasure()?;
        self.save_profile(change)?;
        let (staff_id, moment) = (change.profile().id, change.moment());
        if let Some(ended) = Ended::by(change) {
            self.owe_logouts(staff_id, ended, moment.now)?;
        }
        let mails = change.mails().iter().map(|mail| Task::Mail { staff_id, mail: mail.clone() });
        let wanted = Schedule::ahead_of(change.profile(), moment);
        let earlier =
            change.before().map(|before| Schedule::ahead_of(before, moment)).unwrap_or_default();
        let schedules = (wanted != earlier).then(|| Task::Schedules {
            staff_id,
            earlier: earlier.iter().map(Schedule::name).collect(),
        });
        let erasure = change.erases().then_some(Task::Erase { staff_id });
        mails
            .chain(schedules)
            .chain(erasure)
            .try_for_each(|task| self.save_job(&Job::new(task, lane, moment.now)))
    }

    pub(crate) fn apply_as(&mut self, caller: &Caller, change: &Change, lane: Lane) -> Result<()> {
        if !change.is_empty() {
            self.apply(change, lane)?;
            self.check_authority(caller, change);
        }
        Ok(())
    }
}
