//! Bringing the items of earlier formats up to date, a part of the table at a time.

use staffroom_rules::profile::Profile;

use crate::{
    Result, ScanPlace, Store, Transaction,
    index::{PARTITION, UPGRADED},
    profiles::PROFILE,
    schema::{DUE, FORMAT},
    table::{Expect, Item, Key, MOST_WRITES},
};

/// Lists by word, role, scope and position, which the staff index has replaced. They hold names.
const OBSOLETE: [&str; 2] = ["shelf#", "roll#"];
const ITEMS_AT_ONCE: i32 = 1000;

fn upgraded_key() -> Key {
    Key::new(PARTITION, UPGRADED)
}

impl Transaction {
    pub fn note_upgraded(&mut self) -> Result<()> {
        self.put(Item::new(upgraded_key(), &FORMAT)?, Expect::Anything);
        Ok(())
    }
}

impl Store {
    /// Whether nothing is left as format 1 had it.
    pub async fn is_upgraded(&self) -> Result<bool> {
        Ok(self.get_item(upgraded_key()).await?.is_some())
    }

    /// Removes what is obsolete, and lists each event by its actor and action, and each sign-in among
    /// everyone's. Harmless twice.
    /// Gives the profiles that it met, and says where the rest of the table starts.
    pub async fn upgrade_items(
        &self,
        after: Option<ScanPlace>,
    ) -> Result<(Vec<Profile>, Option<ScanPlace>)> {
        let (items, more_after) = self.scan(after, ITEMS_AT_ONCE).await?;
        let profiles = items.iter().filter(|item| item.key().sort == PROFILE).map(Item::document);
        let profiles = profiles.collect::<Result<_>>()?;
        let is_obsolete =
            |item: &Item| OBSOLETE.iter().any(|start| item.key().partition.starts_with(start));
        let is_unlisted = |item: &Item| item.is_event() && item.text(DUE.partition_key).is_empty();
        let old =
            Vec::from_iter(items.into_iter().filter(|item| {
                is_obsolete(item) || is_unlisted(item) || item.is_unlisted_sign_in()
            }));
        for items in old.chunks(MOST_WRITES) {
            let mut transaction = Transaction::default();
            for item in items {
                if is_obsolete(item) {
                    transaction.delete(item.key(), Expect::Anything);
                } else if item.is_unlisted_sign_in() {
                    transaction.put(item.clone().among_sign_ins(), Expect::Present);
                } else {
                    // An erasure may have rewritten the event since, and has then listed it.
                    transaction.put(
                        item.clone().listed(&item.document()?),
                        Expect::Without(DUE.partition_key),
                    );
                }
            }
            self.commit(transaction).await?;
        }
        Ok((profiles, more_after))
    }
}
