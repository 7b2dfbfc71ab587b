//! What the clock does to a review: mails and reminders, its due date, and repeating it.

use staffroom_rules::{
    lifecycle::{Alert, Mail, OwnerAlert, ReviewMail},
    review::{Duty, Review, Status},
    value::{RoleName, StaffId},
};
use staffroom_store::{Job, Lane, Task, Transaction, retry::unless_overtaken};
use uuid::Uuid;

use crate::{Result, Services, common::step::Step};

/// These fit one transaction.
const MAILS_AT_ONCE: usize = 100;

impl Services {
    /// For the sweep.
    pub(crate) async fn sweep_reviews(&self) -> Result<()> {
        let moment = self.moment();
        for review in self.store.reviews().await?.iter().filter(|it| it.duty(moment).is_some()) {
            let job = Job::new(Task::Review { id: review.id }, Lane::Bulk, moment.now);
            unless_overtaken(self.store.save_job(&job).await)?;
        }
        Ok(())
    }

    /// One duty a step.
    pub(crate) async fn tend_review(&self, id: Uuid) -> Result<Step> {
        let (review, moment) = (self.review(&id.to_string()).await?, self.moment());
        let (mut next, mut writes) = (review.next(), Transaction::default());
        match review.duty(moment) {
            None => return Ok(Step::done()),
            Some(Duty::MailReviewers) => {
                let why = review.mailed_on.map_or(ReviewMail::Request, |_| ReviewMail::Reminder);
                let awaited = self.roster_of(review).await?.awaited();
                self.mail_about(id, why, Vec::from_iter(awaited)).await?;
                next.mailed_on = Some(moment.today());
            }
            Some(Duty::PassDueDate) => next.stored_status = self.pass_due_date(review).await?,
            Some(Duty::Repeat) => (writes, next.next_on) = (self.repeat(&review).await?, None),
        }
        writes.save_review(&next)?;
        unless_overtaken(self.store.commit(writes).await)?;
        Ok(Step::leaving(Task::Review { id }))
    }

    /// If its starter can end nobody, the owners are asked instead.
    async fn pass_due_date(&self, review: Review) -> Result<Status> {
        if review.status(self.moment()) == Status::Closed {
            return Ok(Status::Closed);
        }
        let roster = self.roster_of(review).await?;
        let owners = roster.index.everyone(roster.moment).holding(&RoleName::owner()).ids();
        for group in [vec![roster.review.starter], owners] {
            let mut asked = Vec::new();
            for id in group {
                let rows =
                    self.acting_as(id).await?.map_or(0, |it| it.unanswered_in(&roster).len());
                asked.extend((rows > 0).then_some((id, rows)));
            }
            if !asked.is_empty() {
                self.mail_about(roster.review.id, ReviewMail::Waiting, asked).await?;
                return Ok(Status::Waiting);
            }
        }
        Ok(Status::Closed)
    }

    async fn repeat(&self, review: &Review) -> Result<Transaction> {
        let (starter, index) = tokio::try_join!(self.acting_as(review.starter), self.index())?;
        if let Some(starter) = starter
            && let Ok(members) = starter.to_review(&index, &review.filter)
        {
            let again = review.repeated(Uuid::now_v7(), starter.moment());
            return self.beginning(&starter, &again, &members).await;
        }
        let (mut writes, about) =
            (Transaction::default(), Alert::ReviewNotRepeated(review.name.clone()));
        writes.alert_owners(OwnerAlert::by_system(about, self.clock.now())).map(|()| writes)
    }

    async fn mail_about(
        &self,
        review: Uuid,
        why: ReviewMail,
        readers: Vec<(StaffId, usize)>,
    ) -> Result<()> {
        for some in readers.chunks(MAILS_AT_ONCE) {
            let mut transaction = Transaction::default();
            for &(staff_id, rows) in some {
                let task = Task::Mail { staff_id, mail: Mail::Review { review, rows, why } };
                transaction.save_job(&Job::new(task, Lane::Bulk, self.clock.now()))?;
            }
            self.store.commit(transaction).await?;
        }
        Ok(())
    }
}
