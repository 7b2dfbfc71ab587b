//! Access reviews: their records together, and each one's members and answers in a partition of its own.

use futures_util::{StreamExt, TryStreamExt, stream};
use staffroom_rules::{
    Conflict,
    review::{Answer, Member, Review},
    value::StaffId,
};
use uuid::Uuid;

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key, Range},
};

const REVIEWS: &str = "reviews";
const MEMBERS: &str = "members#";
const ANSWER: &str = "answer#";
/// With the most roles that each can have, these fit an item.
const MEMBERS_IN_ONE: usize = 200;
const WRITES_AT_ONCE: usize = 4;

fn key(id: Uuid) -> Key {
    Key::new(REVIEWS, id.to_string())
}

fn partition_of(review: Uuid) -> String {
    format!("review#{review}")
}

fn answer_key(review: Uuid, person: StaffId) -> Key {
    Key::new(partition_of(review), format!("{ANSWER}{person}"))
}

impl Transaction {
    /// Writes over the version before it.
    pub fn save_review(&mut self, review: &Review) -> Result<()> {
        self.put_version(Item::new(key(review.id), review)?, review.version);
        Ok(())
    }

    /// Fails if the row has an answer, or the review has changed since it was read.
    pub fn save_answer(&mut self, review: &Review, answer: &Answer) -> Result<()> {
        let item = Item::new(answer_key(review.id, answer.staff_id), answer)?;
        self.put(item, Expect::Free(Conflict::AlreadyDecided));
        self.check(key(review.id), Expect::Version(review.version));
        Ok(())
    }
}

impl Store {
    pub async fn review(&self, id: Uuid) -> Result<Option<Review>> {
        self.get(key(id)).await
    }

    /// Oldest first.
    pub async fn reviews(&self) -> Result<Vec<Review>> {
        self.documents(Range::of(REVIEWS)).await
    }

    /// Before the review itself is saved, as nothing reads them until then.
    pub async fn put_members(&self, review: Uuid, members: &[Member]) -> Result<()> {
        let items = members.chunks(MEMBERS_IN_ONE).enumerate().map(|(place, some)| {
            Item::new(Key::new(partition_of(review), format!("{MEMBERS}{place:04}")), &some)
        });
        let items = items.collect::<Result<Vec<_>>>()?;
        let puts = Vec::from_iter(items.into_iter().map(|item| self.put(item)));
        stream::iter(puts).buffer_unordered(WRITES_AT_ONCE).try_collect().await
    }

    pub async fn members(&self, review: Uuid) -> Result<Vec<Member>> {
        let range = Range::with_prefix(partition_of(review), MEMBERS);
        Ok(self.documents::<Vec<Member>>(range).await?.concat())
    }

    pub async fn answers(&self, review: Uuid) -> Result<Vec<Answer>> {
        self.documents(Range::with_prefix(partition_of(review), ANSWER)).await
    }

    pub async fn answer(&self, review: Uuid, person: StaffId) -> Result<Option<Answer>> {
        self.get(answer_key(review, person)).await
    }
}
