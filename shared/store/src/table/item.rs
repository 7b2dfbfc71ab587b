//! An item is its keys and one JSON document.
//!
//! DynamoDB never needs to look inside a document, and one string costs far less to send and
//! parse than a tree of typed attributes.

use std::collections::HashMap;

use aws_sdk_dynamodb::types::AttributeValue;
use serde::{Serialize, de::DeserializeOwned};
use staffroom_rules::Instant;

use super::schema::{FORMAT, Index, PARTITION_KEY, SORT_KEY, TTL};
use crate::{Context, Error, Result};

pub(crate) type Attributes = HashMap<String, AttributeValue>;

pub(crate) const VERSION: &str = "version";
const DOCUMENT: &str = "doc";
const FORMAT_ATTRIBUTE: &str = "format";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub partition: String,
    pub sort: String,
}

impl Key {
    pub fn new(partition: impl Into<String>, sort: impl Into<String>) -> Self {
        Self { partition: partition.into(), sort: sort.into() }
    }

    /// The key of an item that is alone in its partition.
    pub fn of(kind: &str, id: impl std::fmt::Display) -> Self {
        Self::new(format!("{kind}#{id}"), kind)
    }

    pub(crate) fn attributes(self) -> Attributes {
        [(PARTITION_KEY, self.partition), (SORT_KEY, self.sort)]
            .into_iter()
            .map(|(name, value)| (name.to_owned(), AttributeValue::S(value)))
            .collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Item(pub(crate) Attributes);

impl Item {
    pub fn new(key: Key, document: &impl Serialize) -> Result<Self> {
        Self(key.attributes()).with_document(document)
    }

    pub(crate) fn with_document(self, document: &impl Serialize) -> Result<Self> {
        let document = serde_json::to_string(document).trying("encode an item")?;
        Ok(self.with_text(DOCUMENT, document).with_number(FORMAT_ATTRIBUTE, FORMAT))
    }

    pub fn with_version(self, version: u64) -> Self {
        self.with_number(VERSION, version)
    }

    /// DynamoDB removes the item some days after `at`. Code must still check expiry itself.
    pub fn expiring(self, at: Instant) -> Self {
        self.with_number(TTL, at.timestamp())
    }

    pub(crate) fn indexed(self, index: Index, partition: &str, sort: String) -> Self {
        self.with_text(index.partition_key, partition.to_owned()).with_text(index.sort_key, sort)
    }

    pub(crate) fn with_text(mut self, name: &str, value: String) -> Self {
        self.0.insert(name.to_owned(), AttributeValue::S(value));
        self
    }

    fn with_number(mut self, name: &str, value: impl ToString) -> Self {
        self.0.insert(name.to_owned(), AttributeValue::N(value.to_string()));
        self
    }

    pub(crate) fn text(&self, name: &str) -> &str {
        self.0.get(name).and_then(|value| value.as_s().ok()).map_or("", String::as_str)
    }

    pub(crate) fn key(&self) -> Key {
        Key::new(self.text(PARTITION_KEY), self.text(SORT_KEY))
    }

    pub fn document<T: DeserializeOwned>(&self) -> Result<T> {
        let format =
            self.0.get(FORMAT_ATTRIBUTE).and_then(|value| value.as_n().ok()?.parse::<u64>().ok());
        if let Some(format) = format.filter(|format| *format > FORMAT) {
            return Err(Error::Unavailable(format!(
                "this data is in format {format}, from a newer Staffroom; this one reads up to format {FORMAT}. Upgrade Staffroom"
            )));
        }
        // Only the place of a fault is given: the parser's message could quote what is stored.
        serde_json::from_str(self.text(DOCUMENT)).map_err(|error| {
            Error::Unavailable(format!(
                "a stored {} is unreadable at column {}",
                std::any::type_name::<T>(),
                error.column()
            ))
        })
    }
}

/// Milliseconds of fixed width, which sort as text in the order of time.
pub(crate) fn time_key(at: Instant) -> String {
    format!("{:015}", at.timestamp_millis().max(0))
}
