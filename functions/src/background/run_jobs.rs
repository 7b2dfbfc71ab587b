//! Woken by the table's stream to run the jobs that changes owe. Each lane has a binary of its own.

use aws_lambda_events::{
    dynamodb::{Event, EventRecord},
    streams::{DynamoDbBatchItemFailure, DynamoDbEventResponse},
};
use serde_dynamo::AttributeValue;
use staffroom_services::jobs::{JobId, Lane, Runner};

pub async fn handle(runner: &Runner, lane: Lane, event: Event) -> DynamoDbEventResponse {
    let (records, ids): (Vec<_>, Vec<_>) =
        event.records.iter().filter_map(|record| Some((record, job_in(record)?))).unzip();
    let mut response = DynamoDbEventResponse::default();
    for (record, outcome) in records.into_iter().zip(runner.run(lane, &ids).await) {
        if let Err(error) = outcome {
            tracing::error!(%error, "a job must be delivered again");
            let mut failure = DynamoDbBatchItemFailure::default();
            failure.item_identifier = record.change.sequence_number.clone();
            response.batch_item_failures.push(failure);
        }
    }
    tracing::info!(%lane, jobs = ids.len(), "ran");
    response
}

/// Only the key is read: the record may be stale, so the runner reads the job itself.
fn job_in(record: &EventRecord) -> Option<JobId> {
    JobId::in_stream_record(|name| match record.change.keys.get(name)? {
        AttributeValue::S(key) => Some(key),
        _ => None,
    })
}
