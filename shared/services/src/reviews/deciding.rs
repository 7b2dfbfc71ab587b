//! Saving decisions, each together with what it does.

use std::collections::BTreeMap;

use futures_util::future::OptionFuture;
use staffroom_rules::{
    Refusal,
    policy::{Caller, RowView},
    request::Sent,
    review::{Answer, Member, Review, RowDecision, Status},
    value::StaffId,
};
use staffroom_store::{Lane, Task, Transaction, retry::until_uncontended};
use uuid::Uuid;

use crate::{
    Error, Result, Services,
    common::step::{Deadline, Step},
};

impl Services {
    /// Each is about the person with that id. It gives the refusal of each that was not saved.
    pub async fn decide_rows(
        &self,
        caller: &Caller,
        id: &str,
        decisions: &[(&str, Sent<RowDecision>)],
    ) -> Result<Vec<Option<Refusal>>> {
        let (members, mut refusals) =
            (self.store.members(self.review(id).await?.id).await?, Vec::new());
        for (person, sent) in decisions {
            let person = StaffId::parse(person);
            let outcome = match members.iter().find(|member| Some(member.id) == person) {
                Some(member) => Box::pin(self.decide_row(caller, id, member, sent)).await,
                None => Err(Review::NOT_YOURS.into()),
            };
            refusals.push(match outcome {
                Err(Error::Refused(refusal)) if refusal != Refusal::NotSignedIn => Some(refusal),
                outcome => outcome.map(|_| None)?,
            });
        }
        Ok(refusals)
    }

    pub async fn decide_one(
        &self,
        caller: &Caller,
        (id, person): (&str, &str),
        sent: &Sent<RowDecision>,
    ) -> Result<RowView> {
        let mut roster = self.roster(id).await?;
        let member = StaffId::parse(person).and_then(|id| roster.members.get(&id));
        let member = member.ok_or(Review::NOT_YOURS)?.clone();
        let answer = Box::pin(self.decide_row(caller, id, &member, sent)).await?;
        roster.answers.insert(member.id, answer);
        let mut rows = caller.rows_in(&roster)?;
        rows.retain(|row| row.id == member.id);
        Ok(self.view_rows(caller, &roster, &rows).await?.pop().ok_or(Review::NOT_YOURS)?)
    }

    async fn decide_row(
        &self,
        caller: &Caller,
        id: &str,
        member: &Member,
        sent: &Sent<RowDecision>,
    ) -> Result<Answer> {
        self.as_caller(caller, |caller| async move {
            let (review, stored) =
                tokio::try_join!(self.review(id), self.store.profile(member.id))?;
            let stored = stored.ok_or(Review::NOT_YOURS)?;
            let reviewer =
                review.reviewer_for(stored.details.sponsor).map(|id| self.store.profile(id));
            let (starter, reviewer) =
                tokio::join!(self.acting_as(review.starter), OptionFuture::from(reviewer));
            let (starter, reviewer) = (starter?, reviewer.transpose()?.flatten());
            let (change, answer, rights) = caller.decide_row(
                (&review, member),
                (starter.as_ref(), reviewer.as_ref()),
                stored,
                sent,
            )?;
            let mut transaction = Transaction::default();
            transaction.apply_as(rights, &change, Lane::Urgent)?;
            transaction.save_answer(&review, &answer)?;
            transaction.check_unchanged(rights);
            transaction.check_unchanged(&caller);
            self.store.commit(transaction).await.map(|()| answer)
        })
        .await
    }

    pub(crate) async fn end_unanswered(
        &self,
        review: Uuid,
        by: StaffId,
        mut after: Option<StaffId>,
    ) -> Result<Step> {
        let (members, answers) =
            tokio::try_join!(self.store.members(review), self.store.answers(review))?;
        let mut left = BTreeMap::from_iter(members.iter().map(|member| (member.id, member)));
        for answer in answers {
            left.remove(&answer.staff_id);
        }
        left.retain(|id, _| Some(*id) > after);
        let (id, deadline) = (&review.to_string(), Deadline::start());
        for (count, member) in left.into_values().enumerate() {
            if count > 0 && deadline.has_passed() {
                return Ok(Step::leaving(Task::EndUnanswered { review, by, after }));
            }
            until_uncontended(|_| Box::pin(self.end_row(id, by, member))).await?;
            after = Some(member.id);
        }
        let mut writes = Transaction::default();
        writes.save_review(&Review {
            stored_status: Status::Closed,
            ..self.review(id).await?.next()
        })?;
        Ok(Step::done().with(writes))
    }

    /// Anyone whom `by` can no longer end is kept.
    async fn end_row(&self, id: &str, by: StaffId, member: &Member) -> Result<()> {
        let (review, caller, stored) =
            tokio::try_join!(self.review(id), self.acting_as(by), self.store.profile(member.id))?;
        let Some((caller, stored)) = caller.zip(stored) else { return Ok(()) };
        let Some((change, answer)) = caller.end_unanswered((&review, member), stored) else {
            return Ok(());
        };
        let mut transaction = Transaction::default();
        transaction.apply_as(&caller, &change, Lane::Bulk)?;
        transaction.save_answer(&review, &answer)?;
        transaction.check_unchanged(&caller);
        match self.store.commit(transaction).await {
            // Another run of this job got there first.
            Err(Error::Refused(_)) => Ok(()),
            outcome => outcome,
        }
    }
}
