//! The lists of those who are due for erasure. Few are open at once, so they are read together.

use staffroom_rules::retention::Notice;
use uuid::Uuid;

use crate::{
    Result, Store, Transaction,
    table::{Expect, Item, Key, Range},
};

const RETENTION: &str = "retention";

fn key(id: Uuid) -> Key {
    Key::new(RETENTION, id.to_string())
}

impl Transaction {
    /// Writes over the version that was read. One that names nobody is deleted.
    pub fn save_notice(&mut self, mut notice: Notice) -> Result<()> {
        if notice.people.is_empty() {
            self.delete(key(notice.id), Expect::Version(notice.version));
        } else {
            notice.version += 1;
            self.put_version(Item::new(key(notice.id), &notice)?, notice.version);
        }
        Ok(())
    }
}

impl Store {
    pub async fn notice(&self, id: Uuid) -> Result<Option<Notice>> {
        self.get(key(id)).await
    }

    /// Oldest first.
    pub async fn notices(&self) -> Result<Vec<Notice>> {
        self.documents(Range::of(RETENTION)).await
    }
}
