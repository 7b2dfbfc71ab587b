//! API keys are in the catalog. Their names, and those of feeds, are also kept apart, for history to use for good.

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use staffroom_rules::{Instant, catalog::Catalog, value::StaffId};

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key, Range},
};

/// One partition, so that a function which only reads can be let write there alone.
const USES: &str = "key_uses";

fn name_key(id: StaffId) -> Key {
    Key::of("key", id)
}

impl Transaction {
    pub fn save_api_key_name(&mut self, id: StaffId, name: &str) -> Result<()> {
        self.put(Item::new(name_key(id), &name)?, Expect::Anything);
        Ok(())
    }
}

impl Store {
    pub async fn note_key_use(&self, id: StaffId, at: Instant) -> Result<()> {
        self.put(Item::new(Key::new(USES, id.to_string()), &(id, at))?).await
    }

    /// When each key was last used.
    pub async fn key_uses(&self) -> Result<HashMap<StaffId, Instant>> {
        Ok(HashMap::from_iter(self.documents::<(StaffId, Instant)>(Range::of(USES)).await?))
    }

    /// Read as a session is, so that a function needs no other permission to take a key.
    pub async fn catalog_for_api_key(&self) -> Result<Arc<Catalog>> {
        Ok(self.get_with_catalog(&[]).await?.1)
    }

    pub async fn api_key_names(&self, ids: BTreeSet<StaffId>) -> Result<HashMap<StaffId, String>> {
        let found = self.get_many(&ids.iter().copied().map(name_key).collect::<Vec<_>>()).await?;
        let names = ids.into_iter().filter_map(|id| {
            found.get(&name_key(id)).transpose().map(|name| name.map(|name| (id, name)))
        });
        names.collect()
    }
}
