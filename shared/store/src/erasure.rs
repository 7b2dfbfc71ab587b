//! Rewriting an erased profile's history.

use std::collections::BTreeSet;

use futures_util::future::try_join;
use staffroom_rules::{event::Event, value::StaffId};

use crate::{
    Counter, Result, Store, Transaction,
    events::{PREFIX, version_in},
    profiles::partition_of,
    table::{Expect, Range},
};

/// With a count for each, these fit the 100 writes of a transaction.
const EVENTS_AT_ONCE: usize = 40;

/// A sponsor has one at most for an address.
const REQUESTS_AT_ONCE: usize = 20;

pub struct HistoryErasure {
    pub writes: Transaction,
    /// Where any further events start.
    pub more_after: Option<String>,
    /// The version of the profile that the last of these events was saved with.
    pub up_to_version: Option<u64>,
}

impl Store {
    /// The writes that erase the next events. They also forget the failed sign-ins of every address
    /// that those events name, and the requests to let it in. Harmless twice.
    pub async fn history_erasure(
        &self,
        id: StaffId,
        after: Option<String>,
    ) -> Result<HistoryErasure> {
        let range = Range::with_prefix(partition_of(id), PREFIX).after(after);
        let (chunk, requests) = try_join(
            Box::pin(self.query_items(range, EVENTS_AT_ONCE)),
            Box::pin(self.all_requests()),
        )
        .await?;
        let up_to_version = chunk.rows.last().and_then(|(key, _)| version_in(key));
        let (mut transaction, mut addresses) = (Transaction::default(), BTreeSet::new());
        let mut events = Vec::new();
        for (_, item) in chunk.rows {
            let event: Event = item.document()?;
            let erased = event.clone().erased();
            if erased != event {
                addresses.extend(event.new_address());
                transaction.put(item.with_document(&erased)?.listed(&erased), Expect::Anything);
            }
            events.push(event);
        }
        addresses.iter().for_each(|email| transaction.clear_count(&Counter::of_email(email)));
        let theirs = requests.iter().filter(|it| it.is_about(id, &events));
        theirs.take(REQUESTS_AT_ONCE).for_each(|request| transaction.delete_request(request));
        Ok(HistoryErasure { writes: transaction, more_after: chunk.more_after, up_to_version })
    }
}
