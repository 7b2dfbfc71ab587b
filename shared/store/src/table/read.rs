//! Reads. Those of the table are consistent unless they say otherwise; those of an index may lag.

use std::{
    borrow::Cow,
    collections::HashMap,
    time::{Duration, Instant},
};

use aws_sdk_dynamodb::{
    error::ProvideErrorMetadata,
    types::{AttributeValue, KeysAndAttributes},
};
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{
    Chunk, Item, Key, Store,
    schema::{Index, PARTITION_KEY, SORT_KEY},
};
use crate::{Context, Error, Result, retry};

/// DynamoDB's limit for one batch.
const MOST_KEYS: usize = 100;
/// More would be throttled by a new table.
const BATCHES_AT_ONCE: usize = 10;
/// With the 9 seconds that a last call may take, this is inside API Gateway's 30.
const PATIENCE: Duration = Duration::from_secs(15);
/// Of one batch in a row. The pauses between them come to about three seconds.
const MOST_FRUITLESS_TRIES: u32 = 24;
/// A batch of which nothing could be read is one of these, and not a reply with unprocessed keys.
const THROTTLED: [&str; 3] =
    ["ProvisionedThroughputExceededException", "ThrottlingException", "RequestLimitExceeded"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Consistency {
    Strong,
    /// Costs half as much, and may miss a write of the last moment.
    Eventual,
}

/// Part of one partition. Both ends are left out.
#[derive(Clone, Default)]
pub(crate) struct Range {
    pub index: Option<Index>,
    pub partition: String,
    pub above: Option<String>,
    pub below: Option<String>,
    pub descending: bool,
}

/// The keys of the last item that a scan read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ScanPlace(String, String);

impl Range {
    /// A whole partition.
    pub fn of(partition: impl Into<String>) -> Self {
        Self { partition: partition.into(), ..Self::default() }
    }

    /// The items whose sort keys start with `prefix`.
    pub fn with_prefix(partition: String, prefix: &str) -> Self {
        let (above, below) = (Some(prefix.to_owned()), Some(format!("{prefix}~")));
        Self { partition, above, below, ..Self::default() }
    }

    /// What is left after the row with this sort key, in the order of reading.
    pub fn after(self, key: Option<String>) -> Self {
        if self.descending {
            Self { below: key.or(self.below), ..self }
        } else {
            Self { above: key.or(self.above), ..self }
        }
    }
}

impl Store {
    pub(crate) async fn get<T: DeserializeOwned>(&self, key: Key) -> Result<Option<T>> {
        self.get_item(key).await?.map(|item| item.document()).transpose()
    }

    pub(crate) async fn get_item(&self, key: Key) -> Result<Option<Item>> {
        let request =
            self.client.get_item().table_name(&*self.table).set_key(Some(key.attributes()));
        Ok(request.consistent_read(true).send().await.trying("read an item")?.item.map(Item))
    }

    /// One round trip for each thousand `keys`. They must differ.
    pub(crate) async fn get_many(&self, keys: &[Key]) -> Result<Found> {
        self.get_many_with(Consistency::Strong, keys).await
    }

    pub(crate) async fn get_many_with(
        &self,
        consistency: Consistency,
        keys: &[Key],
    ) -> Result<Found> {
        let began = Instant::now();
        let read = |keys| Box::pin(self.get_batch(consistency, keys, began));
        let mut found = HashMap::with_capacity(keys.len());
        let mut keep = |items: Vec<Item>| found.extend(items.into_iter().map(|it| (it.key(), it)));
        if (1..=MOST_KEYS).contains(&keys.len()) {
            keep(read(keys).await?);
        } else {
            let batches = stream::iter(Vec::from_iter(keys.chunks(MOST_KEYS).map(read)));
            let mut batches = batches.buffer_unordered(BATCHES_AT_ONCE);
            while let Some(items) = batches.try_next().await? {
                keep(items);
            }
        }
        Ok(Found(found))
    }

    async fn get_batch(
        &self,
        consistency: Consistency,
        keys: &[Key],
        began: Instant,
    ) -> Result<Vec<Item>> {
        let (mut wanted, mut items) = (Cow::Borrowed(keys), Vec::new());
        let (mut tried, mut fruitless) = (0, 0);
        loop {
            let keys = KeysAndAttributes::builder()
                .set_keys(Some(wanted.iter().cloned().map(Key::attributes).collect()))
                .consistent_read(consistency == Consistency::Strong)
                .build()
                .trying("ask for items")?;
            let asked = wanted.len();
            match self.client.batch_get_item().request_items(&*self.table, keys).send().await {
                Err(error) if error.code().is_some_and(|code| THROTTLED.contains(&code)) => {}
                outcome => {
                    let reply = outcome.trying("read items")?;
                    let read = reply.responses.into_iter().flatten().flat_map(|(_, items)| items);
                    items.extend(read.map(Item));
                    let left = reply.unprocessed_keys.into_iter().flatten();
                    wanted =
                        left.flat_map(|(_, left)| left.keys).map(|key| Item(key).key()).collect();
                }
            }
            if wanted.is_empty() {
                return Ok(items);
            }
            fruitless = if wanted.len() < asked { 0 } else { fruitless + 1 };
            if fruitless == MOST_FRUITLESS_TRIES || retry::real(began.elapsed()) > PATIENCE {
                return Err(Error::Unavailable(
                    "DynamoDB kept throttling a read of items".to_owned(),
                ));
            }
            retry::pause(tried).await;
            tried += 1;
        }
    }

    /// Items in no order, and where the rest start. Only an upgrade reads the whole table.
    pub(crate) async fn scan(
        &self,
        after: Option<ScanPlace>,
        limit: i32,
    ) -> Result<(Vec<Item>, Option<ScanPlace>)> {
        let after = after.map(|ScanPlace(partition, sort)| Key::new(partition, sort).attributes());
        let request =
            self.client.scan().table_name(&*self.table).consistent_read(true).limit(limit);
        let reply = request.set_exclusive_start_key(after).send().await.trying("scan the table")?;
        let last = reply.last_evaluated_key.map(|key| Item(key).key());
        let items = reply.items.into_iter().flatten().map(Item).collect();
        Ok((items, last.map(|key| ScanPlace(key.partition, key.sort))))
    }

    /// Every item of `range`, read `size` at a time.
    pub(crate) async fn all_items(&self, range: Range, size: usize) -> Result<Vec<Item>> {
        Chunk::gather(|after| self.query_items(range.clone().after(after), size)).await
    }

    /// Every document of `range`, however many calls that takes.
    pub(crate) async fn documents<T: DeserializeOwned>(&self, range: Range) -> Result<Vec<T>> {
        Chunk::gather(|after| self.query(range.clone().after(after), Chunk::<T>::LONGEST)).await
    }

    /// The first `most` documents of `range`, however short the table cuts its replies.
    pub(crate) async fn first<T: DeserializeOwned>(
        &self,
        range: Range,
        most: usize,
    ) -> Result<Vec<T>> {
        let (mut after, mut found) = (None, Vec::new());
        loop {
            let chunk = self.query(range.clone().after(after), most - found.len()).await?;
            after = chunk.more_after.clone();
            found.extend(chunk.into_values());
            if after.is_none() || found.len() >= most {
                found.truncate(most);
                return Ok(found);
            }
        }
    }

    pub(crate) async fn query<T: DeserializeOwned>(
        &self,
        range: Range,
        size: usize,
    ) -> Result<Chunk<T>> {
        let Chunk { rows, more_after } = self.query_items(range, size).await?;
        let rows = rows.into_iter().map(|(key, item)| Ok((key, item.document()?)));
        Ok(Chunk { rows: rows.collect::<Result<_>>()?, more_after })
    }

    pub(crate) async fn query_items(&self, range: Range, size: usize) -> Result<Chunk<Item>> {
        let Range { index, partition, above, below, descending } = range;
        let (partition_key, sort_key) =
            index.map_or((PARTITION_KEY, SORT_KEY), |index| (index.partition_key, index.sort_key));
        let (condition, ends_included) = match (&above, &below) {
            (Some(above), Some(below)) if above >= below => {
                return Ok(Chunk { rows: Vec::new(), more_after: None });
            }
            (Some(_), Some(_)) => (format!(" AND {sort_key} BETWEEN :above AND :below"), 1),
            (Some(_), None) => (format!(" AND {sort_key} > :above"), 0),
            (None, Some(_)) => (format!(" AND {sort_key} < :below"), 0),
            (None, None) => (String::new(), 0),
        };
        let values =
            [(":partition", Some(partition)), (":above", above.clone()), (":below", below.clone())];
        let values = values
            .into_iter()
            .filter_map(|(name, value)| Some((name.to_owned(), AttributeValue::S(value?))));
        let reply = self
            .client
            .query()
            .table_name(&*self.table)
            .set_index_name(index.map(|index| index.name.to_owned()))
            .consistent_read(index.is_none())
            .key_condition_expression(format!("{partition_key} = :partition{condition}"))
            .set_expression_attribute_values(Some(values.collect()))
            .scan_index_forward(!descending)
            .limit(i32::try_from(size.saturating_add(ends_included)).unwrap_or(i32::MAX))
            .send()
            .await
            .trying("query the table")?;

        let items = reply.items.into_iter().flatten().map(Item);
        let rows = items.map(|item| (item.text(sort_key).to_owned(), item));
        let rows =
            rows.filter(|(key, _)| Some(key) != above.as_ref() && Some(key) != below.as_ref());
        let more_after = reply.last_evaluated_key.map(|key| Item(key).text(sort_key).to_owned());
        Ok(Chunk { rows: rows.collect(), more_after })
    }
}

pub(crate) struct Found(HashMap<Key, Item>);

impl Found {
    pub fn get<T: DeserializeOwned>(&self, key: &Key) -> Result<Option<T>> {
        self.0.get(key).map(Item::document).transpose()
    }

    pub fn take(&mut self, key: &Key) -> Option<Item> {
        self.0.remove(key)
    }
}
