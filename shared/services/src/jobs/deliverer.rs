//! Calling one destination with what the outbox holds for it, a round at a time.
//!
//! One invocation holds one destination's lease, so a server that hangs holds up no other. The
//! queue's messages only say where to look: one that is lost, repeated or late changes no order.

use std::{collections::BTreeSet, sync::Arc, time::Duration};

use chrono::TimeDelta;
use futures_util::future::join_all;
use staffroom_aws::{Internet, MessageQueue, Transport};
use staffroom_rules::Instant;
use staffroom_store::{
    Content, Destination, Lease, Outgoing, StoredWebhook, Ticket, Transaction,
    retry::until_uncontended,
};

use crate::{
    Result, Services,
    common::calls::Outcome,
    oidc::{Logouts, SigningKeys},
};

/// The most people that one server is called about at once.
const ROUND: usize = 20;
/// For a server that has let a whole round time out.
const REST: TimeDelta = TimeDelta::minutes(1);

#[derive(Clone)]
pub struct Deliverer {
    services: Services,
    keys: SigningKeys,
    queue: MessageQueue,
    transport: Arc<dyn Transport>,
}

/// What came of one person's turn.
#[derive(Default)]
struct Turn {
    outcome: Option<Outcome>,
    passed_to: Vec<Destination>,
}

impl Deliverer {
    pub fn new(services: Services, keys: SigningKeys, queue: MessageQueue) -> Self {
        Self { services, keys, queue, transport: Arc::new(Internet) }
    }

    /// With another way to reach other servers.
    pub fn calling_by(self, transport: Arc<dyn Transport>) -> Self {
        Self { transport, ..self }
    }

    /// Does nothing if nothing is due, or if another holds the lease.
    pub async fn deliver(&self, to: Destination) -> Result<()> {
        let Services { store, clock, .. } = &self.services;
        let Some((lease, tickets)) = until_uncontended(|_| self.claim(to)).await? else {
            return Ok(());
        };
        let mut rests_until = None;
        let round = Box::pin(self.round(to, tickets, &mut rests_until)).await;
        until_uncontended(|_| store.save_lease(to, lease.released(rests_until), clock.now()))
            .await?;
        round?;
        // Read after the release, as whatever came meanwhile found the lease taken.
        let (waiting, now) = (store.tickets(to, 1).await?, clock.now());
        let next = waiting.iter().map(|it| if it.is_due(now) { now } else { it.due_at }).min();
        let Some(next) = next.max(next.and(rests_until)) else { return Ok(()) };
        self.wake(to, next - now).await
    }

    async fn claim(&self, to: Destination) -> Result<Option<(Lease, Vec<Ticket>)>> {
        let Services { store, clock, .. } = &self.services;
        let lease = store.lease(to).await?;
        if !lease.is_free(clock.now()) {
            return Ok(None);
        }
        let (tickets, now) = (store.tickets(to, ROUND + 1).await?, clock.now());
        if !tickets.iter().any(|ticket| ticket.is_due(now)) {
            return Ok(None);
        }
        store.save_lease(to, lease.taken(now), now).await?;
        Ok(Some((lease.taken(now), tickets)))
    }

    /// The sweep does this for a wait that the queue cannot hold.
    async fn wake(&self, to: Destination, after: TimeDelta) -> Result<()> {
        let millis = after.num_milliseconds().max(0).unsigned_abs();
        let delay = Duration::from_secs(millis.div_ceil(1000));
        if delay <= MessageQueue::LONGEST_DELAY {
            self.queue.send(to.to_string(), delay).await?;
        }
        Ok(())
    }

    async fn round(
        &self,
        to: Destination,
        mut tickets: Vec<Ticket>,
        rests_until: &mut Option<Instant>,
    ) -> Result<()> {
        let Services { store, clock, .. } = &self.services;
        let began = clock.now();
        let mut due = Vec::from_iter(tickets.extract_if(.., |it| it.is_due(began)).take(ROUND));
        due.sort_by_key(|ticket| ticket.staff_id);
        let webhook = match to {
            Destination::Webhook(id) => store.webhook(id).await?,
            Destination::Applications | Destination::Application(_) => None,
            Destination::Connector(id) => {
                *rests_until = self.services.connector_round(&*self.transport, id, &due).await?;
                return Ok(());
            }
        };
        let people = due.chunk_by(|one, other| one.staff_id == other.staff_id);
        let turns = Vec::from_iter(people.map(|theirs| self.take_turn(webhook.as_ref(), theirs)));
        let (mut outcomes, mut failure) = (Vec::new(), Ok(()));
        let turns = join_all(turns).await;
        // The stream would wake them too, but only after the urgent lane's next step.
        for to in BTreeSet::from_iter(turns.iter().flatten().flat_map(|turn| &turn.passed_to)) {
            failure = self.wake(*to, TimeDelta::zero()).await.and(failure);
        }
        for turn in turns {
            failure = turn.map(|turn| outcomes.extend(turn.outcome)).and(failure);
        }

        let faults = Vec::from_iter(outcomes.iter().filter_map(Outcome::fault));
        let is_silent = due.len() == ROUND
            && outcomes.iter().all(|outcome| outcome.fault().is_some_and(|fault| fault.timed_out));
        if let Some(fault) = faults.first() {
            tracing::warn!(destination = %to, why = fault.why, "a call did not arrive");
        }
        let asked = faults.iter().filter_map(|fault| fault.retry_after).max();
        *rests_until = asked.or(is_silent.then_some(REST)).map(|rest| clock.now() + rest);
        if let Some(webhook) = webhook {
            let has_retries = tickets.iter().any(|ticket| ticket.is_retry);
            self.services.note_health(webhook, &outcomes, has_retries).await?;
        }
        failure
    }

    /// A fault of our own gives nothing up, and holds up nobody else.
    async fn take_turn(&self, webhook: Option<&StoredWebhook>, tickets: &[Ticket]) -> Result<Turn> {
        let Services { store, clock, .. } = &self.services;
        match Box::pin(self.send_oldest(webhook, tickets)).await {
            Err(error) => {
                tracing::warn!(%error, "a delivery failed and will be tried again");
                store.keep_trying(|writes| writes.postpone(tickets, clock.now())).await?;
                Ok(Turn::default())
            }
            turn => turn,
        }
    }

    async fn send_oldest(
        &self,
        webhook: Option<&StoredWebhook>,
        tickets: &[Ticket],
    ) -> Result<Turn> {
        let Self { services, keys, transport, .. } = self;
        let (backlog, mut writes) =
            (services.store.backlog(tickets).await?, Transaction::default());
        let mut passed_to = Vec::new();
        let outcome = match backlog.oldest() {
            None => Outcome::Dropped,
            Some(Outgoing { content: Content::Events { announcement, sent }, .. }) => {
                services
                    .send_event(&**transport, webhook, (announcement, *sent), &mut writes)
                    .await?
            }
            Some(message @ Outgoing { content: Content::Logout(ended), .. }) => {
                let logouts = Logouts { services, keys, transport: &**transport, message, ended };
                match message.to {
                    Destination::Application(id) => logouts.send(id).await?,
                    _ => {
                        passed_to = logouts.pass_on(tickets).await?;
                        Outcome::Arrived
                    }
                }
            }
        };
        match outcome {
            Outcome::Failed(_) => writes.retry(&backlog, services.clock.now())?,
            _ => writes.advance(&backlog)?,
        }
        until_uncontended(|_| services.store.commit(writes.clone())).await?;
        Ok(Turn { outcome: Some(outcome), passed_to })
    }
}
