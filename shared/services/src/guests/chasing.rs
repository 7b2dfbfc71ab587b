//! Getting a request answered: mailing its approvers, then the office, and at last letting it lapse.

use std::collections::BTreeMap;

use staffroom_rules::{
    lifecycle::{Alert, DigestEntry, Mail, OwnerAlert, Topic},
    policy::{ApprovalRequest, RequestState},
    value::StaffId,
};
use staffroom_store::{Job, Lane, Task, Transaction, retry::unless_overtaken};

use crate::{Result, Services, common::step::Step};

/// Each has two writes at most, and all fit a transaction with two jobs.
const REQUESTS_AT_ONCE: usize = 49;
/// With the end of the job, these fit one transaction.
const MAILS_AT_ONCE: usize = 90;

impl Services {
    async fn waiting_among(&self, ids: &[StaffId]) -> Result<Vec<ApprovalRequest>> {
        let now = self.clock.now();
        let mut requests = self.store.requests(now).await?;
        requests.retain(|request| ids.contains(&request.id) && request.is_waiting(now));
        Ok(requests)
    }

    pub(crate) async fn ask_approvers(&self, ids: &[StaffId]) -> Result<Step> {
        let (requests, index, catalog) =
            tokio::try_join!(self.waiting_among(ids), self.index(), self.store.catalog())?;
        let (moment, mut asked, mut stuck) =
            (self.moment(), BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for request in requests {
            let approvers = request.approvers(&index, &catalog, moment);
            approvers
                .iter()
                .flatten()
                .for_each(|id| asked.entry(*id).or_default().push(request.id));
            stuck.extend(
                (approvers.iter().any(Vec::is_empty) && !request.is_office_told).then_some(request),
            );
        }
        self.store.write(|writes| self.tell_the_office(&stuck, writes)).await?;
        let mut transaction = Transaction::default();
        for (count, (staff_id, requests)) in (1..).zip(asked) {
            let task = Task::Mail { staff_id, mail: Mail::ApprovalAsked { requests } };
            transaction.save_job(&Job::new(task, Lane::Urgent, moment.now))?;
            if count % MAILS_AT_ONCE == 0 {
                self.store.commit(std::mem::take(&mut transaction)).await?;
            }
        }
        Ok(Step::done().with(transaction))
    }

    /// For the sweep.
    pub(crate) async fn chase_requests(&self) -> Result<()> {
        let now = self.clock.now();
        let overdue = self.store.all_requests().await?.into_iter().filter(|it| it.is_overdue(now));
        let (mut waiting, lapsed): (Vec<_>, Vec<_>) = overdue.partition(|it| it.is_waiting(now));
        waiting.retain(|request| !request.is_office_told);
        for some in waiting.chunks(REQUESTS_AT_ONCE) {
            let mut transaction = Transaction::default();
            self.tell_the_office(some, &mut transaction)?;
            let task = Task::AskApprovers { requests: some.iter().map(|it| it.id).collect() };
            transaction.save_job(&Job::new(task, Lane::Urgent, now))?;
            unless_overtaken(self.store.commit(transaction).await)?;
        }
        for some in lapsed.chunks(REQUESTS_AT_ONCE) {
            let mut transaction = Transaction::default();
            let untold =
                Vec::from_iter(some.iter().filter(|it| !it.is_office_told).map(|it| it.id));
            if !untold.is_empty() {
                transaction.alert_owners(OwnerAlert::by_system(Alert::Unanswered(untold), now))?;
            }
            for request in some {
                let mut lapsed = request.next();
                lapsed.state = RequestState::Lapsed;
                transaction.save_request(&lapsed)?;
                transaction.add_to_digest(&DigestEntry::news(
                    request.sponsor,
                    request.id,
                    Topic::Declined,
                    now,
                ))?;
            }
            unless_overtaken(self.store.commit(transaction).await)?;
        }
        Ok(())
    }

    fn tell_the_office(
        &self,
        requests: &[ApprovalRequest],
        writes: &mut Transaction,
    ) -> Result<()> {
        for request in requests {
            let mut told = request.next();
            told.is_office_told = true;
            writes.save_request(&told)?;
        }
        let about = Alert::Unanswered(requests.iter().map(|it| it.id).collect());
        match requests {
            [] => Ok(()),
            _ => writes.alert_owners(OwnerAlert::by_system(about, self.clock.now())),
        }
    }
}
