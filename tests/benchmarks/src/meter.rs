//! Counting what AWS would charge for, as the stand-ins are called.

use std::{
    path::Path,
    sync::{Arc, Mutex, PoisonError},
};

use anyhow::{Context, Result};
use dynoxide::Database;
use serde_json::{Value, json};
use staffroom::{
    Deployment,
    aws::{Call, Service, TABLE},
};

/// What DynamoDB adds to the size of each item and index entry.
const OVERHEAD_BYTES: f64 = 100.0;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub calls: f64,
    pub read_units: f64,
    pub write_units: f64,
    pub mails: f64,
    pub messages: f64,
    pub jobs: f64,
}

/// What `work` uses, with the jobs that it leaves.
pub async fn usage_of(
    deployment: &Deployment,
    work: impl Future<Output = Result<()>>,
) -> Result<Usage> {
    let (aws, usage) = (&deployment.aws, Arc::new(Mutex::new(Usage::default())));
    let (jobs_before, counted) = (aws.table.stream.published(), usage.clone());
    aws.seam.intercept(move |mut call, next| {
        let usage = counted.clone();
        async move {
            ask_for_capacity(&mut call);
            let operation = call.operation.clone();
            let answer = next.run(call).await;
            let units = capacity_in(&serde_json::from_slice(answer.0.body()).unwrap_or_default());
            let mut usage = usage.lock().unwrap_or_else(PoisonError::into_inner);
            usage.calls += 1.0;
            match operation.as_str() {
                "GetItem" | "BatchGetItem" | "Query" => usage.read_units += units,
                "SendEmail" => usage.mails += 1.0,
                "SendMessage" => usage.messages += 1.0,
                _ => usage.write_units += units,
            }
            answer
        }
    });
    work.await?;
    deployment.run_jobs().await;
    aws.seam.stop_intercepting();
    let jobs = (aws.table.stream.published() - jobs_before) as f64;
    Ok(Usage { jobs, ..*usage.lock().unwrap_or_else(PoisonError::into_inner) })
}

fn ask_for_capacity(call: &mut Call) {
    if let (Service::Dynamodb, Ok(mut request)) = (call.service, call.json::<Value>()) {
        request["ReturnConsumedCapacity"] = "INDEXES".into();
        *call.request.body_mut() = request.to_string().into();
    }
}

fn capacity_in(reply: &Value) -> f64 {
    let consumed = &reply["ConsumedCapacity"];
    // Batches and transactions give a list, with an entry for each table.
    consumed.get(0).unwrap_or(consumed)["CapacityUnits"].as_f64().unwrap_or_default()
}

/// The billed size of the table in a data folder, with its indexes.
pub fn stored_bytes(folder: &Path) -> Result<f64> {
    let database = Database::new(&folder.join("table.sqlite").to_string_lossy())?;
    let described =
        database.describe_table(serde_json::from_value(json!({"TableName": TABLE}))?)?;
    let table = &serde_json::to_value(described)?["Table"];
    let size = |part: &Value, bytes: &str| {
        Some(part[bytes].as_f64()? + part["ItemCount"].as_f64()? * OVERHEAD_BYTES)
    };
    let indexes = table["GlobalSecondaryIndexes"].as_array().into_iter().flatten();
    let sizes =
        indexes.map(|index| size(index, "IndexSizeBytes")).chain([size(table, "TableSizeBytes")]);
    sizes.sum::<Option<f64>>().context("the table's description has no sizes")
}
