//! Woken by the table's stream to run the jobs that changes owe, and to hand calls to other servers
//! to the queue. Each lane has a binary of its own.

use std::collections::BTreeMap;

use aws_lambda_events::{
    dynamodb::{Event, EventRecord},
    streams::{DynamoDbBatchItemFailure, DynamoDbEventResponse},
};
use futures_util::future::join_all;
use serde_dynamo::AttributeValue;
use staffroom_services::jobs::{Destination, JobId, Lane, Runner};

/// Only keys are read: a record may be stale, so the runner reads each job itself.
pub async fn handle(runner: &Runner, lane: Lane, event: Event) -> DynamoDbEventResponse {
    let (mut jobs, mut ids, mut calls) = (Vec::new(), Vec::new(), BTreeMap::new());
    for record in &event.records {
        if let Some(id) = JobId::in_stream_record(|name| key(record, name)) {
            jobs.push(record);
            ids.push(id);
        } else if let Some(to) = Destination::in_stream_record(|name| key(record, name)) {
            calls.entry(to).or_insert(record);
        }
    }
    let handing_over = join_all(calls.keys().map(|to| runner.hand_over(*to)));
    let (handed_over, ran) = tokio::join!(biased; handing_over, runner.run(lane, &ids));
    let mut response = DynamoDbEventResponse::default();
    for (record, outcome) in calls.into_values().zip(handed_over).chain(jobs.into_iter().zip(ran)) {
        if let Err(error) = outcome {
            tracing::error!(%error, "a record must be delivered again");
            let mut failure = DynamoDbBatchItemFailure::default();
            failure.item_identifier = record.change.sequence_number.clone();
            response.batch_item_failures.push(failure);
        }
    }
    tracing::info!(%lane, jobs = ids.len(), "ran");
    response
}

fn key<'a>(record: &'a EventRecord, name: &str) -> Option<&'a str> {
    match record.change.keys.get(name)? {
        AttributeValue::S(key) => Some(key),
        _ => None,
    }
}
