//! API keys are in the catalog. Their names, and those of feeds, are also kept apart, for history to use for good.

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use staffroom_rules::{catalog::Catalog, value::StaffId};

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key},
};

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
