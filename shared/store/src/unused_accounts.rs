//! Small items in order of time, from which the sweep reads only what is due: a marker for each
//! account that could fall out of use, and the entries that await a digest. Beside them is what the
//! sweep then needs to know: a person's last sign-in and last digest.

use chrono::NaiveDate;
use staffroom_rules::{
    Instant,
    lifecycle::{Change, DigestEntry, UnusedStage},
    profile::Profile,
    value::StaffId,
};

use crate::{
    Chunk, Result, Store, Transaction,
    profiles::partition_of,
    queues::up_to,
    table::{Expect, Item, Key, time_key},
};

const DIGEST_ENTRIES: &str = "digest_lines";
const MOST_WRITES: usize = 100;

fn place_of(unused_stage: UnusedStage) -> (&'static str, Instant) {
    match unused_stage {
        UnusedStage::Since(at) => ("unused_since", at),
        UnusedStage::WarnedUntil(at) => ("warned_until", at),
    }
}

fn entry_key(entry: &DigestEntry) -> Key {
    Key::new(
        DIGEST_ENTRIES,
        format!("{}#{}#{}", time_key(entry.due_at), entry.setter, entry.staff_id),
    )
}

fn last_sign_in_key(id: StaffId) -> Key {
    Key::new(partition_of(id), "signed_in")
}

fn last_digest_key(setter: StaffId) -> Key {
    Key::of("last_digest", setter)
}

impl Transaction {
    /// Markers are kept while the setting is off too, so that turning it on needs no walk.
    pub(crate) fn move_unused_marker(&mut self, change: &Change) -> Result<()> {
        let key = |profile: &Profile| {
            let (partition, at) = place_of(profile.unused_stage()?);
            Some(Key::new(partition, format!("{}#{}", time_key(at), profile.id)))
        };
        let (old, new) = (change.before().and_then(key), key(change.profile()));
        if old != new {
            if let Some(old) = old {
                self.delete(old, Expect::Anything);
            }
            if let Some(new) = new {
                self.put(Item::new(new, &change.profile().id)?, Expect::Anything);
            }
        }
        Ok(())
    }

    pub fn forget_last_sign_in(&mut self, id: StaffId) {
        self.delete(last_sign_in_key(id), Expect::Anything);
    }

    pub fn add_to_digest(&mut self, entry: &DigestEntry) -> Result<()> {
        self.put(Item::new(entry_key(entry), entry)?, Expect::Anything);
        Ok(())
    }
}

impl Store {
    /// The first who are at the same stage as `limit`, up to and including its instant.
    pub async fn unused_accounts(&self, limit: UnusedStage, size: usize) -> Result<Chunk<StaffId>> {
        let (partition, until) = place_of(limit);
        self.query(up_to(partition, until, None), size).await
    }

    pub async fn last_sign_in(&self, id: StaffId) -> Result<Option<Instant>> {
        self.get(last_sign_in_key(id)).await
    }

    /// One write unit, where saving the profile with its indexes and marker would take twelve.
    pub async fn set_last_sign_in(&self, id: StaffId, at: Instant) -> Result<()> {
        self.put(Item::new(last_sign_in_key(id), &at)?).await
    }

    pub async fn digest_entries_due(&self, until: Instant) -> Result<Vec<DigestEntry>> {
        let size = Chunk::<DigestEntry>::LONGEST;
        Chunk::gather(|after| self.query(up_to(DIGEST_ENTRIES, until, after), size)).await
    }

    pub async fn remove_digest_entries(&self, entries: &[DigestEntry]) -> Result<()> {
        for entries in entries.chunks(MOST_WRITES) {
            let mut transaction = Transaction::default();
            entries.iter().for_each(|entry| transaction.delete(entry_key(entry), Expect::Anything));
            self.commit(transaction).await?;
        }
        Ok(())
    }

    pub async fn last_digest(&self, setter: StaffId) -> Result<Option<NaiveDate>> {
        self.get(last_digest_key(setter)).await
    }

    pub async fn set_last_digest(&self, setter: StaffId, day: NaiveDate) -> Result<()> {
        self.put(Item::new(last_digest_key(setter), &day)?).await
    }
}
