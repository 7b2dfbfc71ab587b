//! A canary's whole life on a stack. This only watches: `findings` judges what was seen.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use chrono::{SubsecRound, TimeDelta, Utc};
use serde_json::{Value, json};
use staffroom_rules::{Instant, value::StaffId};
use staffroom_services::{
    Services,
    institution::{Check, Progress, Work},
    token::Token,
};
use tokio::time::sleep;
use uuid::Uuid;

use super::gateway::Gateway;
use crate::command::say;

const BETWEEN_LOOKS: Duration = Duration::from_secs(2);
/// Allows for this computer's clock differing from AWS's.
const CLOCK_ERROR: TimeDelta = TimeDelta::seconds(3);

/// What went wrong, in words.
pub type Outcome = Result<(), String>;

#[derive(Default)]
pub struct Seen {
    /// Why the person could not be added, after which nothing else was tried.
    pub gateway_fault: Option<String>,
    pub progress: Progress,
    /// Kept, as the sweep may run a failed job again when it is no longer needed, which removes it.
    pub faults: Vec<(Work, String)>,
    /// The actions in the person's history.
    pub history: Vec<String>,
    /// The work that was given up on because the stream had not brought it. What happens
    /// afterwards does not excuse it, or the verdict would depend on when the last look was.
    pub late: Vec<Work>,
    /// `None` if its job never finished.
    pub export: Option<Outcome>,
    /// Whether `deliver` has taken their logout from the outbox.
    pub was_called: bool,
    /// `None` if there was no time left to sign in.
    pub end_of_access: Option<Outcome>,
}

impl Seen {
    pub fn has(&self, action: &str) -> bool {
        self.history.iter().any(|seen| seen == action)
    }

    /// Whether `work` was seen to succeed or to fail.
    pub fn is_decided(&self, work: Work) -> bool {
        self.fault_of(work).is_some()
            || match work {
                Work::Schedules => self.progress.was_woken,
                Work::Mail => self.has("invitation_sent") || self.has("mail_failed"),
                Work::Export => self.export.is_some(),
            }
    }

    pub fn is_undelivered(&self, work: Work) -> bool {
        !self.is_decided(work)
            && self.progress.pending.iter().any(|job| job.work == work && !job.was_delivered)
    }

    pub fn fault_of(&self, work: Work) -> Option<&str> {
        self.faults.iter().rfind(|(of, _)| *of == work).map(|(_, fault)| fault.as_str())
    }

    pub fn note(&mut self, progress: Progress) {
        let jobs = progress.pending.iter();
        self.faults.extend(jobs.filter_map(|job| Some((job.work, job.fault.clone()?))));
        self.progress = progress;
    }
}

pub struct Trial<'a> {
    services: &'a Services,
    check: &'a Check,
    gateway: Gateway,
    patience: TimeDelta,
    email: String,
    started: Instant,
    export_id: Option<Uuid>,
    seen: Seen,
}

fn in_words<T>(outcome: Result<T>) -> Result<T, String> {
    outcome.map_err(|error| format!("{error:#}"))
}

impl<'a> Trial<'a> {
    pub fn new(services: &'a Services, check: &'a Check, patience: TimeDelta) -> Self {
        Self {
            services,
            check,
            gateway: Gateway::new(&services.settings.base_url),
            patience,
            // Mail to the simulator counts towards neither the bounce rate nor the suppression list.
            email: format!("bounce+{}@simulator.amazonses.com", check.key_id.0.simple()),
            started: Utc::now(),
            export_id: None,
            seen: Seen::default(),
        }
    }

    pub async fn run(mut self) -> Result<Seen> {
        let opens = (self.started + self.patience / 2).trunc_subsecs(0);
        let closes = opens + self.patience * 2;
        self.tell(&format!("Adding {}", self.email));
        let person = match in_words(self.add(opens, closes).await) {
            Ok(person) => person,
            Err(fault) => return Ok(Seen { gateway_fault: Some(fault), ..self.seen }),
        };
        self.services.owe_call_for_check(person).await?;
        self.tell("Exporting them");
        match in_words(self.call("POST /exports", json!({})).await) {
            Ok(export) => self.export_id = export["id"].as_str().and_then(|id| id.parse().ok()),
            Err(fault) => self.seen.export = Some(Err(fault)),
        }

        self.tell("Waiting for a schedule to start their access");
        // A new trigger can take minutes to start, and a job that comes late sets no schedule.
        self.watch(person, opens - CLOCK_ERROR - BETWEEN_LOOKS, Work::Schedules).await?;
        let was_late = self.seen.is_undelivered(Work::Schedules);
        self.watch(person, opens + self.patience, Work::Schedules).await?;
        if was_late && !self.seen.is_decided(Work::Schedules) {
            self.seen.late.push(Work::Schedules);
        }
        wait_until(opens + CLOCK_ERROR).await;
        // So that mail is tried even if no schedule has fired.
        self.services.settle(person).await?;

        self.tell("Waiting for their invitation to be sent");
        self.watch(person, Utc::now() + self.patience / 2, Work::Mail).await?;
        for work in [Work::Mail, Work::Export] {
            self.seen.late.extend(self.seen.is_undelivered(work).then_some(work));
        }

        let seconds = (closes - Utc::now()).num_seconds().max(0);
        self.tell(&format!(
            "Signing in as them, and waiting {seconds} seconds for their access to end"
        ));
        self.seen.end_of_access = match self.sign_in(person).await {
            Ok(session) => Some(in_words(self.outlast(&session, closes).await)),
            // Being refused is right, if the other steps have used up their access.
            Err(_) if Utc::now() >= closes => None,
            Err(fault) => Some(in_words(Err(fault))),
        };
        self.look(person).await?;
        Ok(self.seen)
    }

    async fn add(&self, opens: Instant, closes: Instant) -> Result<StaffId> {
        let person = json!({
            "first_name": "Staffroom", "last_name": "Check", "email": self.email,
            "roles": ["staff::general"], "scopes": [self.check.scope],
            "access_from": opens, "access_until": closes,
        });
        let added = self.call("POST /staff", person).await?;
        added["id"].as_str().and_then(StaffId::parse).context("POST /staff gave no profile")
    }

    /// Looks until `work` is decided, or until `deadline`.
    async fn watch(&mut self, person: StaffId, deadline: Instant, work: Work) -> Result<()> {
        loop {
            self.look(person).await?;
            if self.seen.is_decided(work) || Utc::now() >= deadline {
                return Ok(());
            }
            sleep(BETWEEN_LOOKS).await;
        }
    }

    async fn look(&mut self, person: StaffId) -> Result<()> {
        self.seen.note(self.services.progress_of_check(person, self.export_id).await?);
        self.seen.was_called =
            self.seen.was_called || !self.services.is_call_owed_for_check(person).await?;
        match in_words(self.call(&format!("GET /staff/{person}/events"), Value::Null).await) {
            Ok(history) => {
                let events = history["items"].as_array().into_iter().flatten();
                self.seen.history =
                    events.filter_map(|event| Some(event["action"].as_str()?.to_owned())).collect();
            }
            Err(fault) => self.seen.gateway_fault = Some(fault),
        }
        if let Some(id) = self.export_id.filter(|_| self.seen.export.is_none()) {
            self.seen.export = in_words(self.fetch_export(id).await).transpose();
        }
        Ok(())
    }

    /// `None` while it is being written.
    async fn fetch_export(&self, id: Uuid) -> Result<Option<()>> {
        let export = self.call(&format!("GET /exports/{id}"), Value::Null).await?;
        if export["status"] == "pending" {
            return Ok(None);
        }
        let file = self
            .gateway
            .download(export["url"].as_str().context("the file could not be written")?)
            .await?;
        ensure!(file.status == 200, "its presigned link answered {}", file.status);
        let rows: Vec<_> = file.text.lines().skip(1).collect();
        ensure!(
            matches!(rows[..], [row] if row.contains(&self.email)),
            "the file does not hold just the canary"
        );
        Ok(Some(()))
    }

    /// Gives a session that has been seen to work.
    async fn sign_in(&self, person: StaffId) -> Result<String> {
        let (link, password) =
            (self.services.invitation_for_check(person).await?, Token::random()?);
        let token = link.0.rsplit('/').next().unwrap_or_default();
        self.gateway
            .call(&format!("POST /confirm/{token}"), "", json!({"password": password.expose()}))
            .await?;
        let credentials = json!({"email": self.email, "password": password.expose()});
        let session = self.gateway.call("POST /sessions", "", credentials).await?;
        let session = session["token"].as_str().unwrap_or_default();
        let status = self.gateway.try_call("GET /me", session, Value::Null).await?.status;
        // It gets 403 if their role requires a second factor, which shows a live session too.
        ensure!([200, 403].contains(&status), "their session got {status} while they had access");
        Ok(session.to_owned())
    }

    async fn outlast(&self, session: &str, closes: Instant) -> Result<()> {
        wait_until(closes + CLOCK_ERROR).await;
        let after = self.gateway.try_call("GET /me", session, Value::Null).await?.status;
        ensure!(after == 401, "their session got {after} after their access had ended");
        Ok(())
    }

    async fn call(&self, route: &str, body: Value) -> Result<Value> {
        self.gateway.call(route, self.check.secret.expose(), body).await
    }

    fn tell(&self, step: &str) {
        let seconds = (Utc::now() - self.started).num_seconds();
        say(&format!("  {}:{:02}  {step}", seconds / 60, seconds % 60));
    }
}

async fn wait_until(instant: Instant) {
    sleep((instant - Utc::now()).to_std().unwrap_or_default()).await;
}
