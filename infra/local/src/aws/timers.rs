//! EventBridge Scheduler, which keeps one-shot schedules until they are fired or deleted.

use anyhow::Result;
use axum::http::StatusCode;
use chrono::NaiveDateTime;
use dynoxide::Database;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_rules::Instant;

use super::{
    Answer, Call, REGION,
    call::text,
    records::{Record, Records, Selection},
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Timer {
    pub name: String,
    pub at: Instant,
    /// The JSON that its target is invoked with.
    pub input: String,
}

impl Record for Timer {
    const TABLE: &str = "timers";

    fn key(&self) -> (&str, String) {
        (&self.name, place(self.at))
    }
}

fn place(at: Instant) -> String {
    format!("{:012}", at.timestamp())
}

pub struct Timers(Records<Timer>);

impl Timers {
    pub(super) fn open(database: Database) -> Result<Self> {
        Records::open(database).map(Self)
    }

    /// Soonest first.
    pub async fn all(&self) -> Result<Vec<Timer>> {
        self.0.select(Selection::default()).await
    }

    pub async fn due(&self, now: Instant) -> Result<Vec<Timer>> {
        let before = Some(format!("{}~", place(now)));
        self.0.select(Selection { before, ..Selection::default() }).await
    }

    pub async fn remove(&self, timer: &Timer) -> Result<()> {
        self.0.delete(timer).await
    }

    pub async fn postpone(&self, timer: &Timer, until: Instant) -> Result<()> {
        self.0.put(&Timer { at: until, ..timer.clone() }).await?;
        self.remove(timer).await
    }

    pub(super) async fn answer(&self, call: &Call) -> Result<Answer> {
        let Some(name) = call.request.uri().path().strip_prefix("/schedules/") else {
            return Ok(Answer::unknown_operation(call));
        };
        let named = Selection { owner: Some(name.to_owned()), ..Selection::default() };
        Ok(match (call.operation.as_str(), self.0.select(named).await?.pop()) {
            ("CreateSchedule", None) => self.create(name, &call.json()?).await?,
            ("CreateSchedule", Some(_)) => {
                Answer::error(StatusCode::CONFLICT, "ConflictException", "It already exists.")
            }
            ("DeleteSchedule", Some(timer)) => {
                self.remove(&timer).await?;
                Answer::json(StatusCode::OK, &json!({}))
            }
            ("DeleteSchedule", None) => {
                Answer::error(StatusCode::NOT_FOUND, "ResourceNotFoundException", "No such one.")
            }
            _ => Answer::unknown_operation(call),
        })
    }

    async fn create(&self, name: &str, request: &Value) -> Result<Answer> {
        let is_legal = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        let expression = text(request, "/ScheduleExpression")?;
        let at = NaiveDateTime::parse_from_str(&expression, "at(%Y-%m-%dT%H:%M:%S)").ok();
        let Some(at) = at.filter(|_| name.len() <= 64 && name.chars().all(is_legal)) else {
            let message = "Scheduler does not take this name or expression.";
            return Ok(Answer::error(StatusCode::BAD_REQUEST, "ValidationException", message));
        };
        let input = text(request, "/Target/Input")?;
        self.0.put(&Timer { name: name.to_owned(), at: at.and_utc(), input }).await?;
        let arn = format!("arn:aws:scheduler:{REGION}:000000000000:schedule/staffroom/{name}");
        Ok(Answer::json(StatusCode::OK, &json!({"ScheduleArn": arn})))
    }
}
