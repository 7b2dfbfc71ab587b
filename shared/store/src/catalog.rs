//! The catalog, which every request needs and which can be large.
//!
//! Each write of it has a new *stamp*, which the same transaction puts in a small item of its own. A
//! function keeps the catalog in memory, and reads only that item for as long as the two agree.

use std::sync::{Arc, LazyLock, Mutex};

use staffroom_rules::{
    catalog::Catalog,
    policy::{Caller, CatalogChange},
};
use uuid::Uuid;

use crate::{
    Result, Store, Transaction,
    retry::unless_overtaken,
    table::{Expect, Found, Item, Key, Write, lock},
};

/// The catalog's item has it too. That of formats 1 and 2 has none, and so is never kept.
const STAMP: &str = "stamp";

static BUILT_IN: LazyLock<Arc<Catalog>> = LazyLock::new(Arc::default);

fn catalog_key() -> Key {
    Key::new("settings", "catalog")
}

fn stamp_key() -> Key {
    Key::new("settings", "stamp")
}

pub(crate) type KeptCatalog = Arc<Mutex<Option<Stamped>>>;

#[derive(Clone)]
pub(crate) struct Stamped {
    stamp: String,
    catalog: Arc<Catalog>,
}

impl Store {
    /// Makes no call but GetItem, which is all that some functions may read with.
    pub async fn catalog(&self) -> Result<Arc<Catalog>> {
        let kept = lock(&self.catalog).clone();
        let first = self.get_item(first_key(kept.as_ref())).await?;
        self.catalog_from(kept, first, || self.get_item(catalog_key())).await
    }

    /// As it was last read, which any request that names a person has just done.
    pub(crate) fn latest_catalog(&self) -> Arc<Catalog> {
        lock(&self.catalog).as_ref().map_or_else(|| BUILT_IN.clone(), |kept| kept.catalog.clone())
    }

    /// Makes no call but BatchGetItem, and only one unless the catalog has changed.
    pub(crate) async fn get_with_catalog(&self, keys: &[Key]) -> Result<(Found, Arc<Catalog>)> {
        let kept = lock(&self.catalog).clone();
        let key = first_key(kept.as_ref());
        let mut found = self.get_many(&[keys, std::slice::from_ref(&key)].concat()).await?;
        let whole = || async { Ok(self.get_many(&[catalog_key()]).await?.take(&catalog_key())) };
        let catalog = self.catalog_from(kept, found.take(&key), whole).await?;
        Ok((found, catalog))
    }

    /// Stamps a catalog of an earlier format, or one that a backup caught between the two writes.
    /// Its version rises, so that a function of an earlier release cannot write over it unnoticed.
    pub async fn stamp_catalog(&self) -> Result<()> {
        let stamp = self.get_item(stamp_key()).await?;
        let stamp = stamp.as_ref().map(|item| item.text(STAMP));
        if lock(&self.catalog).as_ref().is_some_and(|kept| Some(&*kept.stamp) == stamp) {
            return Ok(());
        }
        let stored = self.get_item(catalog_key()).await?;
        let Some(item) = stored.filter(|item| Some(item.text(STAMP)) != stamp) else {
            return Ok(());
        };
        let change = CatalogChange { catalog: item.document::<Catalog>()?.next(), event: None };
        unless_overtaken(self.write(|writes| writes.replace_catalog(&change)).await)
    }

    /// A check costs as much as its item is large, so one of the kept catalog is made of its stamp.
    pub(crate) fn spare_the_catalog(&self, writes: &mut [(Write, Expect)]) {
        let (mut kept, whole) = (lock(&self.catalog), catalog_key());
        for write in writes {
            match write {
                (Write::Check(key), Expect::Version(version))
                    if *key == whole
                        && kept.as_ref().is_some_and(|kept| kept.catalog.version == *version) =>
                {
                    *key = stamp_key();
                }
                // The next read then need not ask for the stamp first.
                (Write::Put(item), _) if item.key() == whole => *kept = None,
                _ => {}
            }
        }
    }

    /// `first` is what was stored under [`first_key`].
    async fn catalog_from<F: Future<Output = Result<Option<Item>>>>(
        &self,
        kept: Option<Stamped>,
        first: Option<Item>,
        read_whole: impl FnOnce() -> F,
    ) -> Result<Arc<Catalog>> {
        let stamp = first.as_ref().map_or("", |item| item.text(STAMP)).to_owned();
        let whole = match kept {
            Some(kept) if kept.stamp == stamp => return Ok(kept.catalog),
            Some(_) => Box::pin(read_whole()).await?,
            None => first,
        };
        let catalog = whole.as_ref().map(Item::document).transpose()?;
        let catalog = catalog.map_or_else(|| BUILT_IN.clone(), Arc::new);
        // A read can fall between the two writes. So can a backup, and then they stay apart.
        let agrees = !stamp.is_empty() && whole.is_some_and(|item| item.text(STAMP) == stamp);
        *lock(&self.catalog) = agrees.then(|| Stamped { stamp, catalog: catalog.clone() });
        Ok(catalog)
    }
}

fn first_key(kept: Option<&Stamped>) -> Key {
    if kept.is_some() { stamp_key() } else { catalog_key() }
}

impl Transaction {
    pub fn save_catalog(&mut self, caller: &Caller, change: &CatalogChange) -> Result<()> {
        caller.has_room_for(change)?;
        self.check_unchanged(caller);
        self.replace_catalog(change)
    }

    /// Alone, this is a change that the system makes, which rests on nobody's rights.
    pub fn replace_catalog(&mut self, change: &CatalogChange) -> Result<()> {
        let (version, stamp) = (change.catalog.version, Uuid::now_v7().to_string());
        let whole = Item::new(catalog_key(), &change.catalog)?;
        self.put_version(whole.with_text(STAMP, stamp.clone()), version);
        let small = Item::new(stamp_key(), &())?.with_text(STAMP, stamp);
        self.put(small.with_version(version), Expect::Anything);
        change.event.iter().try_for_each(|event| self.record(event))
    }

    /// Fails the transaction if a role has changed since `caller` was read.
    pub fn check_catalog(&mut self, caller: &Caller) {
        self.check(catalog_key(), Expect::Version(caller.versions().1));
    }
}
