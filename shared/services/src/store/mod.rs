//! The DynamoDB adapter: one table, whose items `docs/architecture.md` lists.

mod batches;
mod credentials;
mod erasure;
mod events;
mod follow_ups;
mod guesses;
mod item;
mod jobs;
mod keys;
mod listing;
mod oidc;
mod passes;
mod profiles;
mod queues;
mod read;
pub mod schema;
mod users;
mod write;

use std::sync::Arc;

use aws_sdk_dynamodb::Client;
pub(crate) use credentials::Session;
pub(crate) use erasure::HistoryErasure;
pub(crate) use events::is_event_key;
pub(crate) use guesses::{Count, Counter};
pub(crate) use item::{Item, Key};
pub(crate) use listing::{Shelf, is_sort_key, sort_key};
pub(crate) use oidc::Registered;
pub(crate) use passes::{Challenge, Setup};
pub(crate) use queues::Queue;
use staffroom_aws::SdkConfig;
pub(crate) use write::{Expect, Transaction};

use crate::Result;

#[derive(Clone)]
pub(crate) struct Store {
    client: Client,
    table: Arc<str>,
}

impl Store {
    pub fn new(aws: &SdkConfig, table: &str) -> Self {
        Self { client: Client::new(aws), table: table.into() }
    }
}

/// Consecutive rows of a list, each with its sort key. It can be empty and still have more to come.
#[derive(Clone)]
pub(crate) struct Stretch<T> {
    pub rows: Vec<(String, T)>,
    pub more_after: Option<String>,
}

impl<T> Stretch<T> {
    pub const LONGEST: usize = 2000;

    /// Every row of a list, of which `read(after)` gives the next stretch.
    pub async fn gather<F: Future<Output = Result<Self>>>(
        read: impl Fn(Option<String>) -> F,
    ) -> Result<Vec<T>> {
        let (mut after, mut rows) = (None, Vec::new());
        loop {
            let stretch = read(after).await?;
            rows.extend(stretch.rows.into_iter().map(|(_, row)| row));
            after = stretch.more_after;
            if after.is_none() {
                return Ok(rows);
            }
        }
    }

    pub fn filter_map<U>(self, keep: impl Fn(T) -> Option<U>) -> Stretch<U> {
        let rows = self.rows.into_iter().filter_map(|(key, row)| Some((key, keep(row)?)));
        Stretch { rows: rows.collect(), more_after: self.more_after }
    }
}
