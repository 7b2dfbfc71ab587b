//! Access reviews: starting, reading, answering and closing them.

mod deciding;
mod tending;

use futures_util::future::try_join_all;
use serde_json::json;
use staffroom_rules::{
    Refusal,
    event::{Event, EventAction},
    policy::{Caller, ReviewView, Roster, Row, RowView},
    request::Sent,
    review::{Member, NewReview, Review, ReviewClosing, Status},
};
use staffroom_store::{Job, Lane, Task, Transaction};
use uuid::Uuid;

use crate::{
    Result, Services,
    paging::{Page, Paging},
};

impl Services {
    pub async fn start_review(
        &self,
        caller: &Caller,
        sent: &Sent<NewReview>,
    ) -> Result<ReviewView> {
        caller.may_start_reviews()?;
        let (caller, index) = tokio::try_join!(
            self.with_sponsor(caller, sent.members.reviewer.as_deref()),
            self.index()
        )?;
        let (review, members) = caller.new_review(Uuid::now_v7(), &index, sent)?;
        let writes = self.beginning(&caller, &review, &members).await?;
        self.store.commit(writes).await?;
        Ok(caller.review_in_short(&review).ok_or(Review::NOT_FOUND)?)
    }

    /// Stores the members, and gives the writes that make them a review.
    async fn beginning(
        &self,
        starter: &Caller,
        review: &Review,
        members: &[Member],
    ) -> Result<Transaction> {
        self.store.put_members(review.id, members).await?;
        let (mut writes, now) = (Transaction::default(), starter.moment().now);
        let terms = json!({"due": review.due, "unanswered": review.unanswered, "every_months": review.every_months});
        writes.save_review(review)?;
        writes.record(&review.event(starter, EventAction::ReviewStarted, &terms))?;
        writes.save_job(&Job::new(Task::Review { id: review.id }, Lane::Bulk, now))?;
        Ok(writes)
    }

    /// Those that `caller` oversees, and the open ones that ask them. Newest first.
    pub async fn reviews(&self, caller: &Caller) -> Result<Vec<ReviewView>> {
        let views = self.store.reviews().await?.into_iter().rev().map(|review| async move {
            if review.status(caller.moment()) == Status::Closed {
                return Result::Ok(caller.review_in_short(&review));
            }
            Ok(caller.view_review(&self.roster_of(review).await?).ok())
        });
        Ok(try_join_all(Vec::from_iter(views)).await?.into_iter().flatten().collect())
    }

    /// Nothing in it may be shown but through a caller.
    pub async fn roster(&self, id: &str) -> Result<Roster> {
        self.roster_of(self.review(id).await?).await
    }

    /// A page of `rows`, which `caller` was given.
    pub async fn review_rows(
        &self,
        caller: &Caller,
        roster: &Roster,
        rows: Vec<Row>,
        paging: Paging,
    ) -> Result<Page<RowView>> {
        let Page { items, next_cursor } = paging.slice(rows).await?;
        Ok(Page { items: self.view_rows(caller, roster, &items).await?, next_cursor })
    }

    pub(crate) async fn view_rows(
        &self,
        caller: &Caller,
        roster: &Roster,
        rows: &[Row],
    ) -> Result<Vec<RowView>> {
        let ids = Vec::from_iter(rows.iter().map(|row| row.id));
        let (profiles, mut rows) =
            (self.store.profiles_to_show(&ids).await?.into_iter(), rows.iter());
        let views = profiles
            .filter_map(|it| caller.view_row(roster, *rows.find(|row| row.id == it.id)?, it));
        Ok(views.collect())
    }

    pub async fn close_review(
        &self,
        caller: &Caller,
        id: &str,
        sent: &Sent<ReviewClosing>,
    ) -> Result<ReviewView> {
        caller.may_manage_staff()?;
        let roster = self.roster(id).await?;
        caller.may_run_review(&roster.review)?;
        sent.expects(Some(caller.tag_of_unanswered(&roster).as_str()))?;
        self.change_review(caller, id, |caller, review| caller.close_review(review, sent)).await
    }

    pub async fn stop_repeating(
        &self,
        caller: &Caller,
        id: &str,
        sent: &Sent<()>,
    ) -> Result<ReviewView> {
        self.change_review(caller, id, |caller, review| caller.stop_repeating(review, sent)).await
    }

    async fn change_review(
        &self,
        caller: &Caller,
        id: &str,
        change: impl Fn(&Caller, &Review) -> std::result::Result<(Review, Event), Refusal>,
    ) -> Result<ReviewView> {
        caller.may_manage_staff()?;
        let change = &change;
        self.as_caller(caller, |caller| async move {
            let (before, mut writes) = (self.review(id).await?, Transaction::default());
            let (review, event) = change(&caller, &before)?;
            writes.save_review(&review)?;
            writes.record(&event)?;
            if review.stored_status == Status::Ending && before.stored_status != Status::Ending {
                let task = Task::EndUnanswered { review: review.id, by: caller.id(), after: None };
                writes.save_job(&Job::new(task, Lane::Bulk, event.at))?;
            }
            self.store.commit(writes).await?;
            Ok(caller.review_in_short(&review).ok_or(Review::NOT_FOUND)?)
        })
        .await
    }

    pub(crate) async fn review(&self, id: &str) -> Result<Review> {
        let id = Uuid::try_parse(id).or(Err(Review::NOT_FOUND))?;
        Ok(self.store.review(id).await?.ok_or(Review::NOT_FOUND)?)
    }

    async fn roster_of(&self, review: Review) -> Result<Roster> {
        let (members, answers, starter, index) = tokio::try_join!(
            Box::pin(self.store.members(review.id)),
            Box::pin(self.store.answers(review.id)),
            Box::pin(self.acting_as(review.starter)),
            self.index()
        )?;
        let members = members.into_iter().map(|it| (it.id, it)).collect();
        let answers = answers.into_iter().map(|it| (it.staff_id, it)).collect();
        Ok(Roster { review, members, answers, starter, index, moment: self.moment() })
    }
}
