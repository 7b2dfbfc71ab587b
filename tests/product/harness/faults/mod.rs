//! What real AWS does now and then, and the stand-ins never do.

mod indexes;
mod writes;

use std::{collections::HashSet, iter::repeat_n, sync::Arc};

use axum::http::StatusCode;
use fastrand::Rng;
use indexes::Indexes;
use serde_json::{Value, json};
use staffroom::aws::{Answer, Call, Service, TABLE};
use strum::{EnumIter, IntoEnumIterator};
use tokio::sync::Mutex;
pub use writes::Write;

use super::{App, transaction_conflict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, EnumIter)]
pub enum Fault {
    Outage,
    Throttling,
    /// The call takes effect, and its caller is told that it failed.
    LostReply,
    TransactionConflict,
    UnprocessedKeys,
    /// A page with fewer items than were asked for, often none, and a continuation key.
    ShortPage,
    /// An index that lacks the latest writes.
    StaleIndex,
}

pub struct Served {
    pub answer: Answer,
    pub fault: Option<Fault>,
    /// Whether the service did as it was asked, whatever the answer says.
    pub took_effect: bool,
    /// What changed in the table.
    pub writes: Vec<Write>,
}

pub struct Faults {
    /// The share of calls that meet one of `kinds`, where one fits.
    pub share: f64,
    pub kinds: Vec<Fault>,
    rng: Rng,
    indexes: Indexes,
    /// DynamoDB answers a transaction that it has already committed as it did the first time.
    committed: HashSet<String>,
}

impl Faults {
    /// Of every kind, and none until `share` is raised. Every later call must pass through it.
    pub fn new(app: &App, seed: u64) -> Self {
        Self {
            share: 0.0,
            kinds: Fault::iter().collect(),
            rng: Rng::with_seed(seed),
            indexes: Indexes::of(app.aws.table.items().unwrap()),
            committed: HashSet::new(),
        }
    }

    pub async fn serve<F: Future<Output = Answer>>(
        &mut self,
        mut call: Call,
        service: impl FnOnce(Call) -> F,
    ) -> Served {
        let is_table = call.service == Service::Dynamodb;
        let mut request: Value = if is_table { call.json().unwrap() } else { Value::Null };
        let token = request["ClientRequestToken"].as_str().map(str::to_owned);
        let is_repeat = token.as_ref().is_some_and(|token| self.committed.contains(token));
        let fault = self.choose(&call, &request, is_repeat);
        let instead = |answer| Served { answer, fault, took_effect: false, writes: Vec::new() };

        let mut left = Vec::new();
        match fault {
            Some(Fault::Outage) => return instead(Answer::outage(call.service)),
            Some(Fault::Throttling) => return instead(throttling(call.service)),
            Some(Fault::TransactionConflict) => return instead(transaction_conflict(&call)),
            Some(Fault::StaleIndex) => {
                return instead(ok(&self.indexes.answer_late(&request, &mut self.rng)));
            }
            Some(Fault::UnprocessedKeys) => {
                let keys = request["RequestItems"][TABLE]["Keys"].as_array_mut().unwrap();
                self.rng.shuffle(keys);
                left = keys.split_off(self.rng.usize(1..keys.len()));
                *call.request.body_mut() = request.to_string().into();
            }
            Some(Fault::LostReply | Fault::ShortPage) | None => {}
        }

        let outage = Answer::outage(call.service);
        let operation = call.operation.clone();
        let answer = service(call).await;
        let took_effect = answer.0.status().is_success();
        let mut writes = Vec::new();
        if took_effect && !is_repeat {
            writes = Write::all_in(&operation, &mut request);
            self.indexes.follow(&writes);
            self.committed.extend(token);
        }
        let answer = match fault {
            Some(Fault::LostReply) => outage,
            Some(Fault::UnprocessedKeys) if took_effect => altered(&answer, |reply| {
                reply["UnprocessedKeys"] = json!({TABLE: {"Keys": left, "ConsistentRead": true}});
            }),
            Some(Fault::ShortPage) if took_effect => {
                altered(&answer, |page| indexes::cut_short(&request, page, &mut self.rng))
            }
            _ => answer,
        };
        Served { answer, fault, took_effect, writes }
    }

    fn choose(&mut self, call: &Call, request: &Value, is_repeat: bool) -> Option<Fault> {
        if self.rng.f64() >= self.share {
            return None;
        }
        let operation = call.operation.as_str();
        let fits = |fault: &Fault| match fault {
            Fault::Outage | Fault::Throttling | Fault::LostReply => true,
            Fault::TransactionConflict => {
                matches!(operation, "TransactWriteItems" | "PutItem" | "DeleteItem") && !is_repeat
            }
            // A batch of which no key is read is answered as throttling.
            Fault::UnprocessedKeys => {
                request["RequestItems"][TABLE]["Keys"].as_array().is_some_and(|keys| keys.len() > 1)
            }
            Fault::ShortPage => operation == "Query" && request["Select"] != "COUNT",
            Fault::StaleIndex => request["IndexName"].is_string(),
        };
        // Else those that fit every call would crowd out the rest.
        let odds = |fault| if matches!(fault, Fault::Outage | Fault::Throttling) { 1 } else { 3 };
        let fitting = self.kinds.iter().copied().filter(fits);
        self.rng.choice(Vec::from_iter(fitting.flat_map(|fault| repeat_n(fault, odds(fault)))))
    }
}

impl App {
    /// From now on, that `share` of the calls that `fault` fits meet it.
    pub fn misbehave(&self, fault: Fault, share: f64) {
        let faults = Faults { share, kinds: vec![fault], ..Faults::new(self, 1) };
        let faults = Arc::new(Mutex::new(faults));
        self.aws.seam.intercept(move |call, next| {
            let faults = faults.clone();
            async move { faults.lock().await.serve(call, |call| next.run(call)).await.answer }
        });
    }
}

fn throttling(service: Service) -> Answer {
    match service {
        Service::Dynamodb => Answer::error(StatusCode::BAD_REQUEST, "ThrottlingException", ""),
        Service::S3 => {
            Answer::new(StatusCode::SERVICE_UNAVAILABLE, "<Error><Code>SlowDown</Code></Error>")
        }
        _ => Answer::error(StatusCode::TOO_MANY_REQUESTS, "TooManyRequestsException", ""),
    }
}

fn ok(reply: &Value) -> Answer {
    Answer::json(StatusCode::OK, reply)
}

fn altered(answer: &Answer, alter: impl FnOnce(&mut Value)) -> Answer {
    let mut reply = serde_json::from_slice(answer.0.body()).unwrap();
    alter(&mut reply);
    ok(&reply)
}
