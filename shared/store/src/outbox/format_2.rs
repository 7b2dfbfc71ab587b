//! Format 2 kept one announcement for all webhooks, and for each webhook a list of what it had had.

use serde::Deserialize;
use staffroom_rules::{announcement::Announcement, value::StaffId};

use super::{Outgoing, Priority};
use crate::{
    Chunk, Result, Store, Transaction,
    profiles::{partition_of, profile_key},
    retry::until_uncontended,
    table::{Expect, Item, Key, Range},
};

pub(super) const EVENT: &str = "outbox#event#";

#[derive(Default, Deserialize)]
struct Had {
    done: Vec<String>,
}

impl Store {
    /// Makes messages of them. It comes before any delivery, so that no newer event overtakes one.
    pub async fn upgrade_outbox(&self, id: StaffId) -> Result<()> {
        until_uncontended(|_| async {
            let range = Range::with_prefix(partition_of(id), EVENT);
            for item in self.all_items(range, Chunk::<Item>::LONGEST).await? {
                Box::pin(self.upgrade_announcement(item)).await?;
            }
            Ok(())
        })
        .await
    }

    async fn upgrade_announcement(&self, item: Item) -> Result<()> {
        let (mut announcement, mut writes) =
            (item.document::<Announcement>()?, Transaction::default());
        let id = announcement.staff_id;
        if let Some(profile) = self.profile(id).await? {
            writes.check(profile_key(id), Expect::Version(profile.version));
            if profile.erased {
                announcement.erase();
            }
        }
        writes.delete(item.key(), Expect::Present);
        for webhook in announcement.to.iter().map(|to| to.webhook) {
            let had = Key::new(partition_of(id), format!("outbox#at#{webhook}"));
            let had: Had = self.get(had).await?.unwrap_or_default();
            let messages = announcement.messages_for(webhook);
            if let Some(sent) = messages.iter().position(|message| !had.done.contains(&message.id))
            {
                writes.owe(Outgoing::events(webhook, &announcement, sent), Priority::EndsAccess)?;
            }
        }
        self.commit(writes).await
    }
}
