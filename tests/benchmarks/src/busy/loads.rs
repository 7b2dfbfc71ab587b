//! The four loads: starting them, seeing when each is at work, and checking that they end whole.

use std::{
    collections::BTreeSet,
    ops::Range,
    path::Path,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use axum::http::Method;
use chrono::{SecondsFormat, TimeDelta, Utc};
use serde_json::{Value, json};
use staffroom::aws::TABLE;
use staffroom_rules::{
    event::{Event, EventAction, Subject, diff_objects},
    value::{Actor, StaffId},
};
use staffroom_services::clock::Clock;
use staffroom_store::{Store, Transaction};
use tokio::time::sleep;

use super::Receivers;
use crate::{
    client::{Client, text},
    import,
    seed::{self, OWNER},
};

const ENTRIES: usize = 500_000;
const ROWS: usize = 20_000;
const LEAVERS: usize = 2000;
/// Enough to give the leavers their last day, set their schedules and preview the import.
const NOTICE: TimeDelta = TimeDelta::seconds(60);
/// So that the export and the import are at work when the last day ends.
const HEAD_START: TimeDelta = TimeDelta::seconds(3);
const LONGEST_LOAD: Duration = Duration::from_mins(30);
const STAFF: &str = "/api/v1/staff?role=staff::academic";

/// Writes numbered entries straight to the table, about each of the staff in turn. Gives their ids,
/// with those who have yet to start last.
pub async fn lengthen_log(folder: &Path) -> Result<Vec<StaffId>> {
    let deployment = seed::open(folder, Clock::system()).await?;
    let owner = Client::of(&deployment).signed_in(OWNER).await?;
    let actor = Actor::Staff(id_of(&owner.get("/api/v1/me").await?)?);
    let (mut people, mut cursor) = (Vec::new(), Some(String::new()));
    while let Some(after) = cursor {
        let page = owner.get(&format!("{STAFF}&limit=200{after}")).await?;
        for person in page["items"].as_array().context("nobody is listed")? {
            people.push((!person["access_from"].is_null(), id_of(person)?));
        }
        cursor = page["next_cursor"].as_str().map(|cursor| format!("&cursor={cursor}"));
    }
    people.sort();
    let ids = Vec::from_iter(people.into_iter().map(|(_, id)| id));

    let store = Store::new(&deployment.aws.sdk_config(&owner.base_url), TABLE);
    let changes = diff_objects(&json!({"last_name": "Silva"}), &json!({"last_name": "Okafor"}));
    let first = Utc::now() - TimeDelta::minutes(ENTRIES as i64);
    let mut transaction = Transaction::default();
    for (n, id) in (1..=ENTRIES).zip(ids.iter().cycle()) {
        let at = first + TimeDelta::minutes(n as i64);
        let event = Event::new(at, EventAction::Updated, actor, Subject::Staff(*id));
        let (reason, changes) = (Some(format!("Entry {n}")), changes.clone());
        transaction.record(&Event { reason, changes, ..event })?;
        if n % 100 == 0 {
            store.commit(std::mem::take(&mut transaction)).await?;
        }
    }
    Ok(ids)
}

fn id_of(person: &Value) -> Result<StaffId> {
    Ok(serde_json::from_value(person["id"].clone())?)
}

pub struct Loads<'a> {
    owner: &'a Client,
    receivers: &'a Receivers,
    staff: usize,
    leavers: Vec<String>,
    export: String,
    import: String,
}

impl<'a> Loads<'a> {
    pub async fn start(
        owner: &'a Client,
        receivers: &'a Receivers,
        ids: &[StaffId],
    ) -> Result<Self> {
        let leavers = Vec::from_iter(ids[..LEAVERS].iter().map(StaffId::to_string));
        let midnight = Utc::now() + NOTICE;
        let until = midnight.to_rfc3339_opts(SecondsFormat::Secs, true);
        // More would not fit in a request.
        for some in leavers.chunks(1000) {
            let dates = json!({"action": "dates", "ids": some, "access_until": until});
            let id = text(&owner.post("/api/v1/bulk-actions", &dates).await?, "id")?;
            owner.post(&format!("/api/v1/bulk-actions/{id}/apply"), &json!({})).await?;
        }
        owner.post("/_local/settle", &json!({})).await?;
        // Both take every event, so the import's rows are queued for them too.
        for path in ["dead", "working"] {
            let url = format!("{}/{path}", receivers.url);
            owner.post("/api/v1/webhooks", &json!({"url": url})).await?;
        }
        let import = import::preview(owner, ids.len()..ids.len() + ROWS).await?;

        let spare = (midnight - HEAD_START - Utc::now()).to_std();
        sleep(spare.context("the last day ended before the other loads were ready")?).await;
        owner.post(&format!("{import}/apply"), &json!({})).await?;
        let export = owner.post("/api/v1/exports", &json!({"kind": "log"})).await?;
        let export = format!("/api/v1/exports/{}", text(&export, "id")?);
        Ok(Self { owner, receivers, staff: ids.len(), leavers, export, import })
    }

    /// From the first to the last time that each was seen at work: the export, the import, the
    /// leavers and the dead receiver. Returns when the first three have ended.
    pub async fn watch(&self) -> Result<[Range<Instant>; 4]> {
        let (started, mut spans) = (Instant::now(), [const { None::<Range<Instant>> }; 4]);
        loop {
            let before = Instant::now();
            let (export, import) =
                tokio::try_join!(self.owner.get(&self.export), self.owner.get(&self.import))?;
            let (exports, imports) = (export["status"] == "pending", import["status"] == "running");
            let (left, hanging) = self.calls();
            let at_work = [
                exports && export["rows"].as_u64() > Some(0),
                imports && import["progress"]["done"].as_u64() > Some(0),
                (1..LEAVERS).contains(&left),
                hanging > 0,
            ];
            for (span, _) in spans.iter_mut().zip(at_work).filter(|(_, is_at_work)| *is_at_work) {
                span.get_or_insert(Instant::now()..before).end = before;
            }
            if !exports && !imports && left == LEAVERS {
                break;
            }
            ensure!(
                started.elapsed() < LONGEST_LOAD,
                "stuck at {left} leavers, {export}, {import}"
            );
            sleep(Duration::from_millis(250)).await;
        }
        Ok(spans.map(|span| span.unwrap_or(started..started)))
    }

    /// How many leavers the working receiver has heard of, and how many calls the dead one has taken.
    fn calls(&self) -> (usize, usize) {
        let heard = self.receivers.heard();
        let left = self.leavers.iter().filter(|id| heard.access_ended.contains_key(*id));
        (left.count(), heard.calls_left_hanging)
    }

    pub async fn check(&self) -> Result<()> {
        let (import, list) = (self.owner.get(&self.import).await?, self.owner.get(STAFF).await?);
        ensure!(import["status"] == "done", "the import ended as {import}");
        ensure!(list["total"] == self.staff + ROWS, "the import left {} staff", list["total"]);

        let export = self.owner.get(&self.export).await?;
        let file = self.owner.send(Method::GET, &text(&export, "url")?, &[], String::new()).await?;
        let (mut unseen, mut rows) = (BTreeSet::from_iter(1..=ENTRIES), 0);
        for row in csv::Reader::from_reader(&file.body()[..]).into_records() {
            if let Some(n) = row?.iter().find_map(|cell| cell.strip_prefix("Entry ")) {
                ensure!(unseen.remove(&n.parse()?), "entry {n} was exported twice");
            }
            rows += 1;
        }
        ensure!(unseen.is_empty(), "{} entries were not exported", unseen.len());
        ensure!(export["rows"] == rows, "{export} has {rows} rows");
        let (left, hanging) = self.calls();
        println!(
            "Exported {rows} entries and imported {ROWS} rows. The working receiver heard of {left} leavers, and the dead one left {hanging} calls hanging."
        );
        Ok(())
    }
}
