//! What webhooks have yet to be told about one person, beside their profile.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{
    Instant,
    announcement::{Announcement, Message},
    value::StaffId,
};
use uuid::Uuid;

use crate::{
    Chunk, Job, JobId, Lane, Result, Store, Task, Transaction,
    profiles::{partition_of, profile_key},
    table::{Expect, Item, Key, Range},
};

const OUTBOX: &str = "outbox#";
/// Leases sort first. A query then reads one before the announcements that it speaks of, so a lease
/// that is out of date fails its write.
const LEASE: &str = "outbox#at#";
/// Longer than any announcement is tried for.
const LEASE_KEPT_FOR: TimeDelta = TimeDelta::days(30);

#[derive(Clone, Default)]
pub struct Outbox {
    leases: Vec<Lease>,
    /// Oldest first.
    pub announcements: Vec<Announcement>,
}

/// Lets one job at a time call one webhook about one person, which keeps their events in order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lease {
    webhook: Uuid,
    version: u64,
    /// The job that is calling, and until when it may be.
    pub held: Option<(JobId, Instant)>,
    /// The ids of the messages that need no further try.
    pub done: Vec<String>,
}

fn announcement_key(announcement: &Announcement) -> Key {
    let Announcement { staff_id, profile_version, id, .. } = announcement;
    Key::new(partition_of(*staff_id), format!("{OUTBOX}event#{profile_version:020}#{id}"))
}

impl Outbox {
    /// In order, each with the announcement that it is from.
    pub fn messages_for(&self, webhook: Uuid) -> Vec<(&Announcement, Message)> {
        let all = self.announcements.iter().flat_map(|from| {
            from.messages_for(webhook).into_iter().map(move |message| (from, message))
        });
        all.collect()
    }

    /// It forgets the messages that have left the outbox.
    pub fn lease(&self, webhook: Uuid) -> Lease {
        let lease = self.leases.iter().find(|lease| lease.webhook == webhook).cloned();
        let mut lease = lease.unwrap_or(Lease { webhook, ..Lease::default() });
        let all = self.messages_for(webhook);
        lease.done.retain(|id| all.iter().any(|(_, message)| message.id == *id));
        lease
    }
}

impl Store {
    pub async fn outbox(&self, id: StaffId) -> Result<Outbox> {
        let range = Range::with_prefix(partition_of(id), OUTBOX);
        let mut outbox = Outbox::default();
        for item in self.all_items(range, Chunk::<Item>::LONGEST).await? {
            if item.key().sort.starts_with(LEASE) {
                outbox.leases.push(item.document()?);
            } else {
                outbox.announcements.push(item.document()?);
            }
        }
        Ok(outbox)
    }
}

impl Transaction {
    /// Holds only while the profile is at the announcement's version, or is being saved with it.
    pub fn announce(&mut self, announcement: &Announcement, lane: Lane) -> Result<()> {
        let Announcement { id, staff_id, profile_version, made_at, .. } = *announcement;
        self.put(Item::new(announcement_key(announcement), announcement)?, Expect::Anything);
        self.check(profile_key(staff_id), Expect::Version(profile_version));
        self.save_job(&Job::new(Task::Announce { staff_id, id }, lane, made_at))
    }

    /// Fails if it has been finished meanwhile, which writing it would undo.
    pub fn replace_announcement(&mut self, announcement: &Announcement) -> Result<()> {
        self.put(Item::new(announcement_key(announcement), announcement)?, Expect::Present);
        Ok(())
    }

    pub fn finish_announcement(&mut self, announcement: &Announcement) {
        self.delete(announcement_key(announcement), Expect::Anything);
    }

    /// Writes over the version that `lease` has, and raises it.
    pub fn save_lease(&mut self, id: StaffId, lease: &mut Lease, now: Instant) -> Result<()> {
        lease.version += 1;
        let key = Key::new(partition_of(id), format!("{LEASE}{}", lease.webhook));
        self.put_version(Item::new(key, lease)?.expiring(now + LEASE_KEPT_FOR), lease.version);
        Ok(())
    }
}
