//! Reminders that wait to go into a daily digest, in order of time, and each person's last digest.

use chrono::NaiveDate;
use staffroom_rules::{
    Instant,
    lifecycle::{DigestEntry, Topic},
    value::StaffId,
};

use crate::{
    Result, Store, Transaction,
    queues::up_to,
    table::{Expect, Item, Key, MOST_WRITES, time_key},
};

const DIGEST_ENTRIES: &str = "digest_lines";

fn entry_key(entry: &DigestEntry) -> Key {
    let topic = match &entry.about {
        Topic::Ending(_) => String::new(),
        Topic::RolesEnding(day) => format!("#{day}"),
        news => format!("#{}", <&str>::from(news)),
    };
    let DigestEntry { reader, staff_id, due_at, .. } = entry;
    Key::new(DIGEST_ENTRIES, format!("{}#{reader}#{staff_id}{topic}", time_key(*due_at)))
}

fn last_digest_key(reader: StaffId) -> Key {
    Key::of("last_digest", reader)
}

impl Transaction {
    pub fn add_to_digest(&mut self, entry: &DigestEntry) -> Result<()> {
        self.put(Item::new(entry_key(entry), entry)?, Expect::Anything);
        Ok(())
    }
}

impl Store {
    pub async fn digest_entries_due(&self, until: Instant) -> Result<Vec<DigestEntry>> {
        self.documents(up_to(DIGEST_ENTRIES, until, None)).await
    }

    pub async fn remove_digest_entries(&self, entries: &[DigestEntry]) -> Result<()> {
        for entries in entries.chunks(MOST_WRITES) {
            let mut transaction = Transaction::default();
            entries.iter().for_each(|entry| transaction.delete(entry_key(entry), Expect::Anything));
            self.commit(transaction).await?;
        }
        Ok(())
    }

    pub async fn last_digest(&self, reader: StaffId) -> Result<Option<NaiveDate>> {
        self.get(last_digest_key(reader)).await
    }

    pub async fn set_last_digest(&self, reader: StaffId, day: NaiveDate) -> Result<()> {
        self.put(Item::new(last_digest_key(reader), &day)?).await
    }
}
