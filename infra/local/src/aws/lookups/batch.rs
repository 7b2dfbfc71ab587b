//! `BatchGetItem` of whole items.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use dynoxide::storage_backend::sql_builders;
use rusqlite::Connection;
use serde::Deserialize;

use super::{Text, item_list::ItemList};
use crate::aws::{Call, TABLE};

const MOST_KEYS: usize = 100;

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
struct Request {
    request_items: BTreeMap<String, Wanted>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
struct Wanted {
    keys: Vec<Key>,
    /// Every read here is.
    #[serde(rename = "ConsistentRead")]
    _is_consistent: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Key {
    pk: Text,
    sk: Text,
}

pub struct Batch(Vec<[String; 2]>);

impl Batch {
    pub fn of(call: &Call) -> Option<Self> {
        let mut tables = call.json::<Request>().ok()?.request_items;
        let keys = tables.remove(TABLE)?.keys;
        let keys = keys.iter().map(|key| Some([key.pk.as_key()?, key.sk.as_key()?]));
        let keys: Vec<_> = keys.collect::<Option<_>>()?;
        let is_ordinary = tables.is_empty()
            && (1..=MOST_KEYS).contains(&keys.len())
            && BTreeSet::from_iter(&keys).len() == keys.len();
        is_ordinary.then_some(Self(keys))
    }

    pub fn read(self, connection: &Connection) -> Result<Vec<u8>> {
        let mut select = connection.prepare_cached(&sql_builders::get_item(TABLE, "", "").0)?;
        let mut reply = ItemList::after(&format!(r#"{{"Responses":{{"{TABLE}":"#), self.0.len());
        // One snapshot for all. After a failure the connection is dropped, which ends it.
        connection.prepare_cached("BEGIN")?.execute([])?;
        for key in self.0 {
            if let Some(row) = select.query(key)?.next()? {
                reply.push(row.get_ref(0)?.as_bytes()?);
            }
        }
        connection.prepare_cached("COMMIT")?.execute([])?;
        Ok(reply.before(r#"},"UnprocessedKeys":{}}"#))
    }
}
