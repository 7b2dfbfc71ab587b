//! The record of sign-ins, by person and all together, and the time of each person's last, which
//! outlives that record.

use std::ops;

use staffroom_rules::{Instant, sign_ins::SignIn, value::StaffId};
use uuid::Uuid;

use crate::{
    Chunk, Result, Store, Transaction,
    profiles::partition_of,
    schema::LISTS,
    table::{Expect, Item, Key, Range, time_key},
};

const PREFIX: &str = "sign_in#";
const EVERYONES: &str = "sign_ins";
/// Leaves room in a transaction for the rest of an erasure.
const FORGOTTEN_AT_ONCE: usize = 40;

pub(crate) fn last_sign_in_key(id: StaffId) -> Key {
    Key::new(partition_of(id), "signed_in")
}

pub fn is_sign_in_key(key: &str) -> bool {
    let parts = key.strip_prefix(PREFIX).and_then(|rest| rest.split_once('#'));
    parts.is_some_and(|(time, id)| time.parse::<u64>().is_ok() && Uuid::try_parse(id).is_ok())
}

impl Item {
    pub(crate) fn is_unlisted_sign_in(&self) -> bool {
        self.key().sort.starts_with(PREFIX) && self.text(LISTS.partition_key).is_empty()
    }

    pub(crate) fn among_sign_ins(self) -> Self {
        let place = self.key().sort;
        self.indexed(LISTS, EVERYONES, place)
    }
}

impl Store {
    pub async fn last_sign_in(&self, id: StaffId) -> Result<Option<Instant>> {
        self.get(last_sign_in_key(id)).await
    }

    /// One write unit, where saving the profile with its indexes and markers would take fourteen.
    pub async fn set_last_sign_in(&self, id: StaffId, at: Instant) -> Result<()> {
        self.put(Item::new(last_sign_in_key(id), &at)?).await
    }

    /// With no `id` it takes as long, and writes an item that has expired and is in no list.
    pub async fn record_sign_in(&self, id: Option<StaffId>, sign_in: &SignIn) -> Result<()> {
        let place = format!("{PREFIX}{}#{}", time_key(sign_in.at), Uuid::now_v7());
        let key = Key::new(partition_of(id.unwrap_or(StaffId(Uuid::nil()))), place);
        let (item, kept_for) = (Item::new(key, sign_in)?, self.latest_catalog().sign_in.kept_for());
        self.put(match id {
            Some(_) => item.among_sign_ins().expiring(sign_in.at + kept_for),
            None => item.expiring(sign_in.at),
        })
        .await
    }

    /// One person's or everyone's, newest first.
    pub async fn sign_ins(
        &self,
        id: Option<StaffId>,
        during: ops::Range<Instant>,
        before: Option<String>,
        size: usize,
    ) -> Result<Chunk<(StaffId, SignIn)>> {
        let at = |at| format!("{PREFIX}{}", time_key(at));
        let range = Range {
            index: id.is_none().then_some(LISTS),
            partition: id.map_or(EVERYONES.to_owned(), partition_of),
            above: Some(at(during.start)),
            below: before.into_iter().chain([at(during.end)]).min(),
            descending: true,
        };
        let Chunk { rows, more_after } = self.query_items(range, size).await?;
        let rows = rows.into_iter().filter_map(|(place, item)| {
            let id = StaffId::parse(item.key().partition.split_once('#')?.1)?;
            Some(item.document().map(|sign_in| (place, (id, sign_in))))
        });
        Ok(Chunk { rows: rows.collect::<Result<_>>()?, more_after })
    }

    /// The writes that forget some of someone's sign-ins, and whether that is all of them.
    pub async fn sign_in_erasure(&self, id: StaffId) -> Result<(Transaction, bool)> {
        let range = Range::with_prefix(partition_of(id), PREFIX);
        let chunk = self.query_items(range, FORGOTTEN_AT_ONCE).await?;
        let mut transaction = Transaction::default();
        let keys = chunk.rows.iter().map(|(_, item)| item.key()).chain([last_sign_in_key(id)]);
        keys.for_each(|key| transaction.delete(key, Expect::Anything));
        Ok((transaction, chunk.more_after.is_none()))
    }
}
