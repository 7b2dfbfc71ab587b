//! The writes in a call to DynamoDB.

use serde_json::Value;
use staffroom_store::schema::{PARTITION_KEY, SORT_KEY};

#[derive(Clone)]
pub struct Write {
    pub partition: String,
    pub sort: String,
    /// `None` for a deletion.
    pub item: Option<Value>,
}

impl Write {
    pub(super) fn all_in(operation: &str, request: &mut Value) -> Vec<Self> {
        match operation {
            "PutItem" | "DeleteItem" => vec![Self::of(request)],
            "TransactWriteItems" => {
                let actions = request["TransactItems"].as_array_mut().unwrap().iter_mut();
                let actions = actions.flat_map(|action| action.as_object_mut().unwrap());
                let writes = actions.filter(|(kind, _)| *kind != "ConditionCheck");
                writes.map(|(_, write)| Self::of(write)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn put(item: Value) -> Self {
        Self { item: Some(item.clone()), ..Self::delete(&item) }
    }

    fn delete(key: &Value) -> Self {
        let text = |name: &str| key[name]["S"].as_str().unwrap().to_owned();
        Self { partition: text(PARTITION_KEY), sort: text(SORT_KEY), item: None }
    }

    fn of(write: &mut Value) -> Self {
        match write.get_mut("Item") {
            Some(item) => Self::put(item.take()),
            None => Self::delete(&write["Key"]),
        }
    }

    /// The document that was put.
    pub fn document(&self) -> Value {
        serde_json::from_str(self.item.as_ref().unwrap()["doc"]["S"].as_str().unwrap()).unwrap()
    }
}
