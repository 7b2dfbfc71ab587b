//! Items, and the calls that read and write them. The rest of the crate says what each item is.

mod chunk;
mod item;
mod read;
pub mod schema;
mod write;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use aws_sdk_dynamodb::Client;
pub use chunk::Chunk;
pub(crate) use item::{Item, Key, time_key};
pub use read::ScanPlace;
pub(crate) use read::{Consistency, Found, Range};
use staffroom_aws::SdkConfig;
pub use write::Transaction;
pub(crate) use write::{Expect, MOST_WRITES, Write};

use crate::{catalog::KeptCatalog, pages::KeptProfiles};

#[derive(Clone)]
pub struct Store {
    client: Client,
    table: Arc<str>,
    pub(crate) catalog: KeptCatalog,
    pub(crate) listed: KeptProfiles,
}

impl Store {
    pub fn new(aws: &SdkConfig, table: &str) -> Self {
        let (catalog, listed) = Default::default();
        Self { client: Client::new(aws), table: table.into(), catalog, listed }
    }
}

/// What these guard is only remembered, so it is still of use after a panic.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
