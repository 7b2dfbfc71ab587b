//! Queries as DynamoDB may answer them: from an index that lags, or a little at a time.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;
use serde_json::{Value, json};
use staffroom_store::schema::{INDEXES, PARTITION_KEY, SORT_KEY};

use super::Write;

/// In writes, so that the lag does not depend on the speed of this machine.
const LONGEST_LAG: usize = 200;

/// A copy of the indexed items, which takes each write only when it must.
#[derive(Default)]
pub(super) struct Indexes {
    items: BTreeMap<(String, String), Value>,
    pending: VecDeque<Write>,
}

impl Indexes {
    pub fn of(items: Vec<Value>) -> Self {
        let mut indexes = Self::default();
        indexes.pending.extend(items.into_iter().map(Write::put));
        indexes.catch_up_to(0);
        indexes
    }

    pub fn follow(&mut self, writes: &[Write]) {
        self.pending.extend(writes.iter().cloned());
        self.catch_up_to(LONGEST_LAG);
    }

    pub fn answer_late(&mut self, query: &Value, rng: &mut Rng) -> Value {
        self.catch_up_to(rng.usize(self.pending.len().div_ceil(2)..=self.pending.len()));
        let (partition_key, sort_key) = keys_of(query);
        let value = |name| query["ExpressionAttributeValues"][name]["S"].as_str();
        let is_asked_for = |item: &&Value| {
            let key = item[sort_key]["S"].as_str();
            item[partition_key]["S"].as_str() == value(":partition")
                && value(":above").is_none_or(|above| key > Some(above))
                && value(":below").is_none_or(|below| key < Some(below))
        };
        let mut items = Vec::from_iter(self.items.values().filter(is_asked_for));
        items.sort_by_key(|item| item[sort_key]["S"].as_str());
        if query["ScanIndexForward"] == false {
            items.reverse();
        }
        let mut page = json!({"Items": items});
        end_after(query["Limit"].as_u64().unwrap() as usize, &mut page, sort_key);
        page
    }

    fn catch_up_to(&mut self, lag: usize) {
        let late = self.pending.len().saturating_sub(lag);
        for Write { partition, sort, item } in self.pending.drain(..late) {
            let is_indexed =
                |item: &Value| INDEXES.iter().any(|index| item.get(index.sort_key).is_some());
            match item.filter(is_indexed) {
                Some(item) => self.items.insert((partition, sort), item),
                None => self.items.remove(&(partition, sort)),
            };
        }
    }
}

/// Half the time the page is left empty, and goes on from where the query began.
pub(super) fn cut_short(query: &Value, page: &mut Value, rng: &mut Rng) {
    let (found, (_, sort_key)) = (page["Items"].as_array().map_or(0, Vec::len), keys_of(query));
    if found > 0 && rng.bool() {
        return end_after(rng.usize(1..=found), page, sort_key);
    }
    let (start, edge) = match query["ScanIndexForward"].as_bool() {
        Some(false) => (":below", char::MAX),
        _ => (":above", char::MIN),
    };
    let start = query["ExpressionAttributeValues"].get(start).cloned();
    let start = start.unwrap_or_else(|| json!({"S": edge}));
    *page = json!({"Items": [], "LastEvaluatedKey": {sort_key: start}});
}

fn end_after(count: usize, page: &mut Value, sort_key: &str) {
    let items = page["Items"].as_array_mut().unwrap();
    items.truncate(count);
    if let Some(last) = items.get(count - 1).map(|last| last[sort_key].clone()) {
        page["LastEvaluatedKey"] = json!({sort_key: last});
    }
}

fn keys_of(query: &Value) -> (&'static str, &'static str) {
    let index = INDEXES.iter().find(|index| query["IndexName"] == index.name);
    index.map_or((PARTITION_KEY, SORT_KEY), |index| (index.partition_key, index.sort_key))
}
