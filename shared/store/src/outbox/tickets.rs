//! Whose turn is next at a destination. Whoever has a message waiting has at least one ticket.

use futures_util::future::try_join_all;
use serde::{Deserialize, Serialize};
use staffroom_rules::{Instant, value::StaffId};

use super::{Destination, Outgoing, message_key, next_try};
use crate::{
    Lane, Result, Store, Transaction,
    queues::up_to,
    schema::DUE,
    table::{Expect, Item, Key, Range, time_key},
};

const TICKET: &str = "ticket#";
const ALL_TICKETS: &str = "ticket";

/// In the order in which they are served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Priority {
    ByHand,
    EndsAccess,
    Bulk,
}

impl Priority {
    pub(super) fn of(lane: Lane, ends_access: bool) -> Self {
        match lane {
            Lane::Urgent => Self::ByHand,
            Lane::Bulk if ends_access => Self::EndsAccess,
            Lane::Bulk => Self::Bulk,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ticket {
    pub to: Destination,
    pub staff_id: StaffId,
    /// Of the message that it was issued for.
    pub(super) place: String,
    pub priority: Priority,
    pub owed_since: Instant,
    pub due_at: Instant,
    pub is_retry: bool,
}

impl Ticket {
    pub(super) fn new(message: &Outgoing, priority: Priority) -> Self {
        let Outgoing { to, staff_id, owed_since, .. } = *message;
        Self::at(to, staff_id, message.place.clone(), priority, owed_since)
    }

    pub(super) fn at(
        to: Destination,
        staff_id: StaffId,
        place: String,
        priority: Priority,
        owed_since: Instant,
    ) -> Self {
        Self { to, staff_id, place, priority, owed_since, due_at: owed_since, is_retry: false }
    }

    pub(super) fn put_off(self, due_at: Instant) -> Self {
        Self { due_at, is_retry: true, ..self }
    }

    /// For the turn after one that went well.
    pub(super) fn kept_at(self, priority: Priority) -> Self {
        Self { priority, is_retry: false, ..self }
    }

    /// A first try is due even if the clock of whoever issued it was ahead.
    pub fn is_due(&self, now: Instant) -> bool {
        !self.is_retry || self.due_at <= now
    }

    pub(super) fn message_key(&self) -> Key {
        message_key(self.to, self.staff_id, &self.place)
    }

    fn in_time(&self) -> String {
        format!("{}#{}#{}", time_key(self.due_at), self.staff_id, self.place)
    }

    fn key(&self) -> Key {
        Key::new(self.to.partition(), format!("{TICKET}{}#{}", self.priority as u8, self.in_time()))
    }

    fn item(&self) -> Result<Item> {
        let place = format!("{}#{}#{}", self.in_time(), self.to, self.priority as u8);
        Ok(Item::new(self.key(), self)?.indexed(DUE, ALL_TICKETS, place))
    }
}

impl Store {
    /// The first `most` of each priority, due or not, so that no retry hides what is due behind it.
    pub async fn tickets(&self, to: Destination, most: usize) -> Result<Vec<Ticket>> {
        let first = [Priority::ByHand, Priority::EndsAccess, Priority::Bulk].map(|priority| {
            let prefix = format!("{TICKET}{}#", priority as u8);
            self.first(Range::with_prefix(to.partition(), &prefix), most)
        });
        Ok(try_join_all(first).await?.concat())
    }

    /// Of every destination, from an index that may lag a moment behind.
    pub async fn tickets_due(&self, until: Instant) -> Result<Vec<Ticket>> {
        self.documents(Range { index: Some(DUE), ..up_to(ALL_TICKETS, until, None) }).await
    }
}

impl Transaction {
    /// It wakes its destination.
    pub fn issue(&mut self, ticket: &Ticket) -> Result<()> {
        self.put(ticket.item()?.waking(), Expect::Anything);
        Ok(())
    }

    /// For one person's turn, if a fault of our own cut it short.
    pub fn postpone(&mut self, tickets: &[Ticket], now: Instant) -> Result<()> {
        let later = tickets.first().map(|it| it.clone().put_off(next_try(it.owed_since, now)));
        self.replace_tickets(tickets, later)
    }

    /// Only for the holder of the lease, who looks again afterwards.
    pub fn replace_tickets(&mut self, old: &[Ticket], new: Option<Ticket>) -> Result<()> {
        let kept = new.as_ref().map(Ticket::key);
        for key in old.iter().map(Ticket::key).filter(|key| Some(key) != kept.as_ref()) {
            self.delete(key, Expect::Anything);
        }
        new.into_iter().try_for_each(|new| new.item().map(|item| self.put(item, Expect::Anything)))
    }
}
