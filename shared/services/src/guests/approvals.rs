//! Reading, deciding and withdrawing sponsors' requests.

use staffroom_rules::{
    Conflict,
    input::Decision,
    lifecycle::{DigestEntry, Topic},
    policy::{Admission, ApprovalRequest, Caller, RequestState, RequestView},
    request::Sent,
    value::StaffId,
};
use staffroom_store::{Lane, Transaction, retry::until_uncontended};

use crate::{Error, Result, Services};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Approve,
    Refuse,
}

impl Services {
    /// Those that `caller` can decide, oldest first. `overseen` adds the rest that wait within a manager's scopes.
    pub async fn requests_for(&self, caller: &Caller, overseen: bool) -> Result<Vec<RequestView>> {
        caller.is_person()?;
        let mut requests = self.store.requests(self.clock.now()).await?;
        requests.retain(|it| caller.may_decide(it).is_ok() || (overseen && caller.oversees(it)));
        self.view_requests(caller, &requests).await
    }

    /// Newest last, with those that were refused or have lapsed.
    pub async fn own_requests(&self, caller: &Caller) -> Result<Vec<RequestView>> {
        caller.is_person()?;
        let requests = self.store.requests(self.clock.now()).await?;
        Ok(requests.iter().filter_map(|it| caller.view_own_request(it).ok()).collect())
    }

    /// How many within a manager's scopes nobody can answer, or has in time.
    pub async fn unanswered_requests(&self, caller: &Caller) -> Result<usize> {
        if !caller.may_meet_requests() || caller.may_manage_staff().is_err() {
            return Ok(0);
        }
        let requests = self.store.requests(self.clock.now()).await?;
        Ok(requests.iter().filter(|it| it.is_office_told && caller.oversees(it)).count())
    }

    pub async fn withdraw_request(&self, caller: &Caller, id: &str) -> Result<()> {
        caller.is_person()?;
        until_uncontended(|_| async {
            let (request, mut transaction) = (self.request(id).await?, Transaction::default());
            caller.view_own_request(&request)?;
            transaction.delete_request(&request);
            self.store.commit(transaction).await
        })
        .await
    }

    pub async fn decide(
        &self,
        caller: &Caller,
        id: &str,
        verdict: Verdict,
        sent: &Sent<Decision>,
    ) -> Result<RequestView> {
        caller.is_person()?;
        self.as_caller(caller, |caller| async move {
            let (asked, mut transaction) = (self.request(id).await?, Transaction::default());
            let decided = match verdict {
                Verdict::Approve => caller.approve(&asked, sent)?,
                Verdict::Refuse => caller.refuse(&asked, sent)?,
            };
            let view = self.view_requests(&caller, std::slice::from_ref(&decided)).await?.pop();
            let outcome = async {
                self.add_decision(&asked, &decided, &mut transaction).await?;
                transaction.check_unchanged(&caller);
                self.store.commit(transaction).await
            };
            outcome.await.map_err(|error| match error {
                Error::Refused(_) => Conflict::RequestOutdated.into(),
                error => error,
            })?;
            Ok(view.ok_or(ApprovalRequest::NOT_FOUND)?)
        })
        .await
    }

    pub(crate) async fn view_requests(
        &self,
        caller: &Caller,
        requests: &[ApprovalRequest],
    ) -> Result<Vec<RequestView>> {
        let sponsors = self.store.profiles(requests.iter().map(|it| it.sponsor)).await?;
        let view = |it: &ApprovalRequest| Some(caller.view_request(it, sponsors.get(&it.sponsor)?));
        Ok(requests.iter().filter_map(view).collect())
    }

    async fn request(&self, id: &str) -> Result<ApprovalRequest> {
        let id = StaffId::parse(id).ok_or(ApprovalRequest::NOT_FOUND)?;
        Ok(self.store.request(id).await?.ok_or(ApprovalRequest::NOT_FOUND)?)
    }

    /// An approval is of what the sponsor could do at this moment, and is saved as their act.
    async fn add_decision(
        &self,
        asked: &ApprovalRequest,
        decided: &ApprovalRequest,
        transaction: &mut Transaction,
    ) -> Result<()> {
        let news = |id, about| DigestEntry::news(asked.sponsor, id, about, self.clock.now());
        if decided.state == RequestState::Refused {
            transaction.add_to_digest(&news(asked.id, Topic::Declined))?;
            return transaction.save_request(decided);
        }
        let holder = async {
            match asked.guest.filter(|_| asked.kind == Admission::Address) {
                Some(guest) => self.store.profile(guest).await,
                None => self.store.profile_by_email(&asked.email).await,
            }
        };
        let (sponsor, holder) = tokio::try_join!(self.acting_as(asked.sponsor), holder)?;
        let sponsor = sponsor.ok_or(Conflict::RequestOutdated)?;
        let change = sponsor.ask_again(decided, holder)?;
        if decided.state == RequestState::Waiting {
            return transaction.save_request(decided);
        }
        transaction.apply_as(&sponsor, &change, Lane::Urgent)?;
        transaction.delete_request(asked);
        transaction.add_to_digest(&news(change.profile().id, Topic::Approved))?;
        transaction.check_unchanged(&sponsor);
        transaction.check_catalog(&sponsor);
        Ok(())
    }
}
