//! The reads behind a session check, a list and a search, answered straight from dynoxide's file.
//!
//! dynoxide has one connection, prepares each statement anew, and parses each item only to write
//! it out again. Here readers do not wait for each other or for a write, and the stored JSON is
//! passed on as it is. Anything out of the ordinary is left to dynoxide, which knows how to
//! refuse it.

mod batch;
mod item_list;
mod page;

use std::{path::PathBuf, sync::Mutex};

use anyhow::Result;
use axum::http::StatusCode;
use dynoxide::AttributeValue;
use rusqlite::Connection;
use serde::Deserialize;

use super::{Answer, Call, lock};

/// DynamoDB cuts a page short at this size, which is dynoxide's to do.
const LARGEST_REPLY: usize = 1024 * 1024;

pub(super) struct Lookups {
    file: PathBuf,
    idle: Mutex<Vec<Connection>>,
}

impl Lookups {
    pub fn in_file(file: PathBuf) -> Self {
        Self { file, idle: Mutex::default() }
    }

    /// Blocks, but for too short a time to be worth another thread.
    pub fn answer(&self, call: &Call) -> Result<Option<Answer>> {
        let reply = match call.operation.as_str() {
            "BatchGetItem" if let Some(batch) = batch::Batch::of(call) => {
                Some(self.read(|connection| batch.read(connection))?)
            }
            "Query" if let Some(page) = page::Page::of(call) => {
                self.read(|connection| page.read(connection))?
            }
            _ => None,
        };
        Ok(reply
            .filter(|reply| reply.len() < LARGEST_REPLY)
            .map(|reply| Answer::new(StatusCode::OK, reply)))
    }

    fn read<T>(&self, read: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let idle = lock(&self.idle).pop();
        let connection = idle.map_or_else(|| Connection::open(&self.file), Ok)?;
        let reply = read(&connection)?;
        lock(&self.idle).push(connection);
        Ok(reply)
    }
}

#[derive(Deserialize)]
enum Text {
    S(String),
}

impl Text {
    /// As dynoxide stores it in a key, if it is of a length that suits either key.
    fn as_key(&self) -> Option<String> {
        let Self::S(text) = self;
        let fits = (1..=1024).contains(&text.len());
        fits.then(|| AttributeValue::S(text.clone()).to_key_string())?
    }
}
