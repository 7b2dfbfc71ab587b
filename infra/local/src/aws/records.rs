//! Where the inbox and the timers keep things: JSON documents, by owner and all in one order.

use std::marker::PhantomData;

use anyhow::{Context, Result, bail};
use dynoxide::{AttributeValue, Database, Item, actions::query::QueryRequest};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, from_value, json};
use staffroom_store::schema::{Index, PARTITION_KEY, SORT_KEY};

use super::{blocking, table};

const ALL: Index = Index { name: "in_order", partition_key: "everything", sort_key: SORT_KEY };
const DOCUMENT: &str = "doc";

pub(super) trait Record: Serialize + DeserializeOwned + Send + 'static {
    const TABLE: &'static str;

    /// Its owner, and where it sorts among that owner's and among all.
    fn key(&self) -> (&str, String);
}

#[derive(Default)]
pub(super) struct Selection {
    pub owner: Option<String>,
    pub before: Option<String>,
    /// Only so many, from the last backwards.
    pub last: Option<usize>,
}

pub(super) struct Records<T>(Database, PhantomData<fn() -> T>);

impl<T: Record> Records<T> {
    pub fn open(database: Database) -> Result<Self> {
        table::create(&database, T::TABLE, &[ALL])?;
        Ok(Self(database, PhantomData))
    }

    pub async fn put(&self, record: &T) -> Result<()> {
        let mut item = key(record);
        item[ALL.partition_key] = json!({"S": ALL.name});
        item[DOCUMENT] = json!({"S": serde_json::to_string(record)?});
        let request = from_value(json!({"TableName": T::TABLE, "Item": item}))?;
        let database = self.0.clone();
        blocking(move || Ok(database.put_item(request).map(drop)?)).await
    }

    pub async fn delete(&self, record: &T) -> Result<()> {
        let request = from_value(json!({"TableName": T::TABLE, "Key": key(record)}))?;
        let database = self.0.clone();
        blocking(move || Ok(database.delete_item(request).map(drop)?)).await
    }

    pub async fn select(&self, selection: Selection) -> Result<Vec<T>> {
        let database = self.0.clone();
        blocking(move || {
            let (mut records, mut start) = (Vec::new(), None);
            loop {
                let query =
                    QueryRequest { exclusive_start_key: start, ..selection.query(T::TABLE)? };
                let page = database.query(query)?;
                for item in page.items.iter().flatten() {
                    records.push(document(item)?);
                }
                start = page.last_evaluated_key;
                if start.is_none() || selection.last.is_some_and(|last| records.len() >= last) {
                    records.truncate(selection.last.unwrap_or(usize::MAX));
                    return Ok(records);
                }
            }
        })
        .await
    }
}

impl Selection {
    fn query(&self, table: &str) -> Result<QueryRequest> {
        let (index, partition_key, partition) = match &self.owner {
            Some(owner) => (None, PARTITION_KEY, owner.as_str()),
            None => (Some(ALL.name), ALL.partition_key, ALL.name),
        };
        let before = self.before.as_deref().unwrap_or("~");
        Ok(from_value(json!({
            "TableName": table,
            "IndexName": index,
            "KeyConditionExpression": format!("{partition_key} = :partition AND {SORT_KEY} < :before"),
            "ExpressionAttributeValues": {":partition": {"S": partition}, ":before": {"S": before}},
            "ScanIndexForward": self.last.is_none(),
            "Limit": self.last,
        }))?)
    }
}

fn key(record: &impl Record) -> Value {
    let (owner, place) = record.key();
    json!({PARTITION_KEY: {"S": owner}, SORT_KEY: {"S": place}})
}

fn document<T: Record>(item: &Item) -> Result<T> {
    let Some(AttributeValue::S(document)) = item.get(DOCUMENT) else {
        bail!("a record in {} has no document", T::TABLE);
    };
    serde_json::from_str(document)
        .with_context(|| format!("a record in {} is unreadable", T::TABLE))
}
