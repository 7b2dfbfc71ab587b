//! What a request costs when an institution is as large as it can be, and what happens beyond.

mod catalog;
mod limits;
mod reads;

use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use staffroom::aws::Service;

use crate::{format::fixture::Fixture, harness::App};

/// The outcome of `work`, and the capacity units that DynamoDB would charge for it.
pub async fn units_of<T>(app: &App, work: impl IntoFuture<Output = T>) -> (T, f64) {
    let units = Arc::new(Mutex::new(0.0));
    let counted = units.clone();
    app.aws.seam.intercept(move |mut call, next| {
        if call.service == Service::Dynamodb {
            let mut request: Value = call.json().unwrap();
            request["ReturnConsumedCapacity"] = json!("TOTAL");
            *call.request.body_mut() = request.to_string().into();
        }
        let units = counted.clone();
        async move {
            let answer = next.run(call).await;
            let reply: Value = serde_json::from_slice(answer.0.body()).unwrap_or_default();
            let consumed = reply["ConsumedCapacity"].get(0).unwrap_or(&reply["ConsumedCapacity"]);
            *units.lock().unwrap() += consumed["CapacityUnits"].as_f64().unwrap_or_default();
            answer
        }
    });
    let outcome = work.await;
    app.aws.seam.stop_intercepting();
    let units = *units.lock().unwrap();
    (outcome, units)
}

/// The institution of format 2, with `edit` made to its stored catalog.
async fn stored_with(edit: impl FnOnce(&mut Value)) -> App {
    let mut fixture = Fixture::read(2);
    let item = fixture.items.iter_mut().find(|item| item["sk"]["S"] == "catalog").unwrap();
    let mut catalog = serde_json::from_str(item["doc"]["S"].as_str().unwrap()).unwrap();
    edit(&mut catalog);
    item["doc"]["S"] = catalog.to_string().into();
    fixture.open().await
}

/// As long as a label can be, in 600 bytes.
fn japanese(n: usize) -> String {
    format!("{n:03}{}", "国際教養学部".repeat(32)) + "教務課職員"
}

/// Adds scopes of about 600 bytes each.
fn add_scopes(catalog: &mut Value, count: usize) {
    for n in 0..count {
        catalog["scope_labels"][format!("s{n}")] = japanese(n).into();
    }
}

fn settings_item(app: &App, sort: &str) -> Option<Value> {
    let is_it = |item: &Value| item["pk"]["S"] == "settings" && item["sk"]["S"] == sort;
    app.aws.table.items().unwrap().into_iter().find(is_it)
}
