//! What other servers have yet to be told.
//!
//! Each message is kept beside its person's profile, in order for its destination. A *ticket* in the
//! destination's own partition says who has messages waiting, and whose turn is next.

mod destination;
mod errands;
mod format_2;
mod tickets;

use chrono::TimeDelta;
pub use destination::{Destination, Lease};
use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, announcement::Announcement, oidc::Ended, value::StaffId};
pub use tickets::{Priority, Ticket};
use uuid::Uuid;

use crate::{
    Chunk, Lane, Result, Store, Transaction,
    profiles::{partition_of, profile_key},
    table::{Expect, Item, Key, Range},
};

const OUTBOX: &str = "outbox#";
const MESSAGE: &str = "outbox#to#";
const SHORTEST_WAIT: TimeDelta = TimeDelta::seconds(5);
const LONGEST_WAIT: TimeDelta = TimeDelta::hours(1);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    /// One or more events, of which the first `sent` need no further try.
    Events {
        announcement: Announcement,
        sent: usize,
    },
    Logout(Ended),
}

/// A message about one person, for one destination.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outgoing {
    pub to: Destination,
    pub staff_id: StaffId,
    /// Its order among that person's.
    place: String,
    version: u64,
    pub content: Content,
    pub owed_since: Instant,
    pub retry: Option<Retry>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Retry {
    failing_since: Instant,
    at: Instant,
    /// The highest of any message that waits behind it.
    priority: Priority,
}

fn prefix(to: Destination) -> String {
    format!("{MESSAGE}{to}#")
}

fn message_key(to: Destination, id: StaffId, place: &str) -> Key {
    Key::new(partition_of(id), prefix(to) + place)
}

/// Waits as long again as it has been failing, so the wait doubles.
fn next_try(failing_since: Instant, now: Instant) -> Instant {
    now + (now - failing_since).clamp(SHORTEST_WAIT, LONGEST_WAIT)
}

impl Outgoing {
    pub fn logout(to: Destination, staff_id: StaffId, ended: Ended, owed_since: Instant) -> Self {
        let (place, content) = (Uuid::now_v7().to_string(), Content::Logout(ended));
        Self { to, staff_id, place, version: 0, content, owed_since, retry: None }
    }

    fn events(webhook: Uuid, announcement: &Announcement, sent: usize) -> Self {
        let Announcement { id, staff_id, profile_version, made_at, .. } = *announcement;
        Self {
            to: Destination::Webhook(webhook),
            staff_id,
            place: format!("{profile_version:020}#{id}"),
            version: 0,
            content: Content::Events { announcement: announcement.clone(), sent },
            owed_since: made_at,
            retry: None,
        }
    }

    fn key(&self) -> Key {
        message_key(self.to, self.staff_id, &self.place)
    }

    fn ticket_for_retry(&self) -> Option<Ticket> {
        self.retry.map(|retry| Ticket::new(self, retry.priority).put_off(retry.at))
    }

    /// What is left of it once its next event needs no further try.
    fn rest(&self) -> Option<Self> {
        let (Destination::Webhook(webhook), Content::Events { announcement, sent }) =
            (self.to, &self.content)
        else {
            return None;
        };
        let rest = Self { version: self.version, ..Self::events(webhook, announcement, sent + 1) };
        (sent + 1 < announcement.messages_for(webhook).len()).then_some(rest)
    }
}

/// A person's turn at a destination: their tickets that are due, and their oldest messages for it.
pub struct Backlog {
    tickets: Vec<Ticket>,
    messages: Vec<Outgoing>,
}

impl Backlog {
    pub fn oldest(&self) -> Option<&Outgoing> {
        self.messages.first()
    }

    /// With the ticket for the oldest message's retry, which may not be due yet.
    fn all_tickets(&self) -> Vec<Ticket> {
        let retry = self.oldest().and_then(Outgoing::ticket_for_retry);
        let retry = retry.filter(|retry| !self.tickets.contains(retry));
        self.tickets.iter().cloned().chain(retry).collect()
    }

    fn priority(&self) -> Priority {
        self.all_tickets().iter().map(|ticket| ticket.priority).min().unwrap_or(Priority::Bulk)
    }
}

impl Store {
    /// `tickets` are one person's, and must have been read first.
    pub async fn backlog(&self, tickets: &[Ticket]) -> Result<Backlog> {
        let messages = match tickets.first() {
            Some(&Ticket { to, staff_id, .. }) => self.waiting_for(to, staff_id).await?,
            None => Vec::new(),
        };
        Ok(Backlog { tickets: tickets.to_vec(), messages })
    }

    /// All that other systems have yet to be told about someone.
    pub async fn messages_about(&self, id: StaffId) -> Result<Vec<Outgoing>> {
        self.documents(Range::with_prefix(partition_of(id), MESSAGE)).await
    }

    /// Only the oldest two, so that a long backlog costs no more than a short one.
    pub async fn waiting_for(&self, to: Destination, id: StaffId) -> Result<Vec<Outgoing>> {
        if matches!(to, Destination::Webhook(_)) {
            Box::pin(self.upgrade_outbox(id)).await?;
        }
        self.first(Range::with_prefix(partition_of(id), &prefix(to)), 2).await
    }

    /// The writes that take who they are out of a person's messages, one for each. `None` until
    /// [`Self::upgrade_outbox`] has been through them.
    pub async fn outbox_erasure(&self, id: StaffId) -> Result<Option<Vec<Transaction>>> {
        let (range, mut all) = (Range::with_prefix(partition_of(id), OUTBOX), Vec::new());
        for item in self.all_items(range, Chunk::<Item>::LONGEST).await? {
            if item.key().sort.starts_with(format_2::EVENT) {
                return Ok(None);
            }
            if !item.key().sort.starts_with(MESSAGE) {
                continue;
            }
            let mut message: Outgoing = item.document()?;
            if let Content::Events { announcement, .. } = &mut message.content
                && announcement.erase()
            {
                all.push_mut(Transaction::default()).save_message(message)?;
            }
        }
        Ok(Some(all))
    }
}

impl Transaction {
    /// Holds only while the profile is at the announcement's version, or is being saved with it.
    pub fn announce(&mut self, announcement: &Announcement, lane: Lane) -> Result<()> {
        let priority = Priority::of(lane, announcement.ends_access());
        self.check(
            profile_key(announcement.staff_id),
            Expect::Version(announcement.profile_version),
        );
        let mut all = announcement.to.iter();
        all.try_for_each(|to| self.owe(Outgoing::events(to.webhook, announcement, 0), priority))
    }

    pub fn owe_logouts(
        &mut self,
        staff_id: StaffId,
        ended: Ended,
        lane: Lane,
        now: Instant,
    ) -> Result<()> {
        let message = Outgoing::logout(Destination::Applications, staff_id, ended, now);
        self.owe(message, Priority::of(lane, true))
    }

    pub fn owe(&mut self, message: Outgoing, priority: Priority) -> Result<()> {
        self.issue(&Ticket::new(&message, priority))?;
        self.save_message(message)
    }

    /// The oldest message's next event or logout needs no further try.
    pub fn advance(&mut self, backlog: &Backlog) -> Result<()> {
        let (tickets, rest) = (backlog.all_tickets(), backlog.oldest().and_then(Outgoing::rest));
        let is_all = rest.is_none() && backlog.messages.len() < 2;
        match (rest, backlog.oldest()) {
            (Some(rest), _) => self.save_message(rest)?,
            (None, Some(oldest)) => self.delete(oldest.key(), Expect::Anything),
            (None, None) => {}
        }
        if is_all {
            // A read can fall between the writes of a transaction, and see a ticket before its message.
            tickets.iter().for_each(|ticket| self.check(ticket.message_key(), Expect::Version(0)));
        }
        let next = tickets.first().filter(|_| !is_all).cloned();
        let next = next.map(|it| it.kept_at(backlog.priority()));
        self.replace_tickets(&tickets, next)
    }

    /// The oldest message did not arrive. However many wait behind it, one ticket is left.
    pub fn retry(&mut self, backlog: &Backlog, now: Instant) -> Result<()> {
        let Some(oldest) = backlog.oldest() else { return Ok(()) };
        let failing_since = oldest.retry.map_or(now, |retry| retry.failing_since);
        let (at, priority) = (next_try(failing_since, now), backlog.priority());
        let failed =
            Outgoing { retry: Some(Retry { failing_since, at, priority }), ..oldest.clone() };
        self.replace_tickets(&backlog.all_tickets(), failed.ticket_for_retry())?;
        self.save_message(failed)
    }

    /// Writes over the version that was read, so that nothing which has been erased comes back.
    fn save_message(&mut self, mut message: Outgoing) -> Result<()> {
        message.version += 1;
        self.put_version(Item::new(message.key(), &message)?, message.version);
        Ok(())
    }
}
