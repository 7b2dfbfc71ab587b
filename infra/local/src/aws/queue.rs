//! SQS. Its messages do not outlive the process; the outbox does, and is looked at on the next start.

use std::sync::Mutex;

use anyhow::Result;
use axum::http::StatusCode;
use chrono::TimeDelta;
use serde_json::{Value, json};
use staffroom_rules::Instant;
use staffroom_services::clock::Clock;
use tokio::sync::watch;

use super::{Answer, Call, call::text, lock};

pub const QUEUE: &str = "https://sqs.local.invalid/000000000000/calls";

pub struct Queue {
    clock: Clock,
    /// Each body, with the time until which it is delayed.
    waiting: Mutex<Vec<(Instant, String)>>,
    /// How many have been received and are being worked on. Whatever else changes is told here too.
    in_flight: watch::Sender<usize>,
}

/// It is in flight until it is dropped.
pub struct Received {
    pub body: String,
    in_flight: watch::Sender<usize>,
}

impl Received {
    /// As Lambda would be given it.
    pub fn event(&self) -> Value {
        json!({"Records": [{"body": self.body, "eventSource": "aws:sqs"}]})
    }
}

impl Drop for Received {
    fn drop(&mut self) {
        self.in_flight.send_modify(|count| *count -= 1);
    }
}

impl Queue {
    pub(super) fn new(clock: Clock) -> Self {
        Self { clock, waiting: Mutex::default(), in_flight: watch::Sender::default() }
    }

    /// All whose delay is over.
    pub fn receive(&self) -> Vec<Received> {
        let (mut waiting, now) = (lock(&self.waiting), self.clock.now());
        let due = waiting.extract_if(.., |(until, _)| *until <= now).map(|(_, body)| {
            self.in_flight.send_modify(|count| *count += 1);
            Received { body, in_flight: self.in_flight.clone() }
        });
        due.collect()
    }

    /// Whether nothing is in flight, or could be received.
    pub fn is_idle(&self) -> bool {
        let (waiting, now) = (lock(&self.waiting), self.clock.now());
        *self.in_flight.borrow() == 0 && waiting.iter().all(|(until, _)| *until > now)
    }

    pub fn changes(&self) -> watch::Receiver<usize> {
        self.in_flight.subscribe()
    }

    pub fn send(&self, body: String, delay: TimeDelta) {
        lock(&self.waiting).push((self.clock.now() + delay, body));
        self.in_flight.send_modify(|_| {});
    }

    pub(super) fn answer(&self, call: &Call) -> Result<Answer> {
        if call.operation != "SendMessage" {
            return Ok(Answer::unknown_operation(call));
        }
        let request: Value = call.json()?;
        let seconds = request["DelaySeconds"].as_i64().unwrap_or_default();
        if !(0..=900).contains(&seconds) {
            let message = "DelaySeconds must be from 0 to 900.";
            return Ok(Answer::error(StatusCode::BAD_REQUEST, "InvalidParameterValue", message));
        }
        self.send(text(&request, "/MessageBody")?, TimeDelta::seconds(seconds));
        Ok(Answer::json(StatusCode::OK, &json!({})))
    }
}
