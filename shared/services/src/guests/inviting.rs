//! Letting a guest in, or asking for that to be approved.

use staffroom_rules::{
    Conflict, Refusal,
    input::{GuestAddress, GuestCommand, NewGuest},
    lifecycle::Change,
    policy::{Admission, ApprovalRequest, Caller, GuestView, RequestView},
    request::Sent,
    value::StaffId,
};
use staffroom_store::{Job, Lane, Task, Transaction, retry::until_uncontended};
use uuid::Uuid;

use crate::{Error, Result, Services};

/// Every approver reads them all.
const MOST_WAITING: usize = 200;
/// Each may replace one, and all fit a transaction with their job.
const REQUESTS_AT_ONCE: usize = 49;

pub enum Admitted {
    Now(Admission, Box<GuestView>),
    Asked(Box<RequestView>),
}

/// What an invitation would do. Nothing has been saved.
pub struct Plan {
    change: Change,
    pub request: Option<ApprovalRequest>,
}

impl Plan {
    fn of(caller: &Caller, id: StaffId, change: Change) -> Result<Self> {
        Ok(Self { request: caller.request_for(id, &change)?, change })
    }

    pub fn kind(&self) -> Admission {
        Admission::of(&self.change.effect()).unwrap_or(Admission::Address)
    }
}

/// The office's own words for this say why, which is not for a sponsor to know.
fn for_a_sponsor(error: Error) -> Error {
    match error {
        Error::Refused(Refusal::Conflict(Conflict::EmailTaken | Conflict::EmailIsUserName)) => {
            Conflict::EmailNotForSponsors.into()
        }
        error => error,
    }
}

impl Services {
    pub async fn plan_invitation(&self, caller: &Caller, sent: &Sent<NewGuest>) -> Result<Plan> {
        caller.may_invite_guests()?;
        let holder = match &sent.members.0.email {
            Some(email) => self.store.profile_by_email(email).await?,
            None => None,
        };
        let id = StaffId(Uuid::now_v7());
        Plan::of(caller, id, caller.invite_guest(id, sent, holder)?)
    }

    pub async fn invite_guest(&self, caller: &Caller, sent: &Sent<NewGuest>) -> Result<Admitted> {
        self.as_caller(caller, |caller| async move {
            self.admit_or_ask(&caller, self.plan_invitation(&caller, sent).await?).await
        })
        .await
    }

    pub async fn correct_address(
        &self,
        caller: &Caller,
        id: &str,
        sent: Sent<GuestAddress>,
    ) -> Result<Admitted> {
        caller.is_person()?;
        let command = &GuestCommand::CorrectAddress(sent);
        self.as_caller(caller, |caller| async move {
            let change = caller.act_on_guest(self.existing(id).await?, command)?;
            let plan = Plan::of(&caller, StaffId(Uuid::now_v7()), change)?;
            if let Some(request) = &plan.request
                && self.store.profile_by_email(&request.email).await?.is_some()
            {
                return Err(Conflict::EmailNotForSponsors.into());
            }
            self.admit_or_ask(&caller, plan).await
        })
        .await
    }

    /// Requests that are made together reach an approver in one mail. Each replaces any that the
    /// sponsor has made for that person, under a new id, so that nobody approves what they did not see.
    pub async fn ask_for_approval(
        &self,
        caller: &Caller,
        requests: &[ApprovalRequest],
    ) -> Result<()> {
        let now = self.clock.now();
        for (place, some) in (0..).step_by(REQUESTS_AT_ONCE).zip(requests.chunks(REQUESTS_AT_ONCE))
        {
            until_uncontended(|_| async {
                let own = self
                    .store
                    .requests(now)
                    .await?
                    .into_iter()
                    .filter(|it| it.sponsor == caller.id());
                let (replaced, kept): (Vec<_>, Vec<_>) =
                    own.partition(|old| some.iter().any(|new| new.replaces(old)));
                if kept.iter().filter(|it| it.is_waiting(now)).count() + requests.len() - place
                    > MOST_WAITING
                {
                    let why = t!(requests_too_many, most = MOST_WAITING);
                    return Err(Refusal::invalid("", why).into());
                }
                let mut transaction = Transaction::default();
                replaced.iter().for_each(|old| transaction.delete_request(old));
                some.iter().try_for_each(|new| transaction.save_request(new))?;
                let task = Task::AskApprovers { requests: some.iter().map(|it| it.id).collect() };
                transaction.save_job(&Job::new(task, Lane::Urgent, now))?;
                self.store.commit(transaction).await
            })
            .await?;
        }
        Ok(())
    }

    async fn admit_or_ask(&self, caller: &Caller, plan: Plan) -> Result<Admitted> {
        let kind = plan.kind();
        let Some(request) = plan.request else {
            let saved = self.save_as(caller, plan.change).await.map_err(for_a_sponsor)?;
            return Ok(Admitted::Now(kind, caller.guest(saved)?.into()));
        };
        self.ask_for_approval(caller, std::slice::from_ref(&request)).await?;
        Ok(Admitted::Asked(caller.view_own_request(&request)?.into()))
    }
}
