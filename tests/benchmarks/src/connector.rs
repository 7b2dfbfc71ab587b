//! How soon leavers are disabled in a system that is shaped like Graph, and is slow to answer.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use axum::{
    Json, Router,
    extract::{Path, Request, State},
    http::StatusCode,
    middleware::{self, Next},
    routing::{get, post},
};
use chrono::{SecondsFormat, SubsecRound, TimeDelta, Utc};
use serde_json::{Value, json};
use tokio::{net::TcpListener, task::JoinSet, time::sleep};

use crate::{
    Options,
    client::{Client, text},
    report::{self, at_most},
    seed::Seed,
    servers::Server,
};

const LEAVERS: usize = 2000;
/// Half are suspended while nothing else happens, and half among the leavers.
const PROBES: usize = 10;
const TIME_TO_ANSWER: Duration = Duration::from_millis(200);
/// Enough to give the leavers their last day and set their schedules.
const NOTICE: TimeDelta = TimeDelta::seconds(45);
const PATIENCE: Duration = Duration::from_mins(10);
const PAGE: usize = 100;

#[derive(Default)]
struct Target {
    /// An account's id is its place here.
    users: Vec<Value>,
    disabled_at: HashMap<usize, Instant>,
    writes: Vec<Instant>,
}

type Shared = Arc<Mutex<Target>>;

fn lock(target: &Shared) -> MutexGuard<'_, Target> {
    target.lock().unwrap_or_else(PoisonError::into_inner)
}

async fn list(State(target): State<Shared>, request: Request) -> Json<Value> {
    let query = request.uri().query().unwrap_or_default().as_bytes();
    let query: HashMap<_, _> = form_urlencoded::parse(query).collect();
    let users = &lock(&target).users;
    if let Some(address) = query.get("$filter").and_then(|filter| filter.split('\'').nth(1)) {
        return Json(
            json!({"value": Vec::from_iter(users.iter().filter(|user| user["mail"] == address))}),
        );
    }
    let start = query.get("$skiptoken").and_then(|it| it.parse().ok()).unwrap_or(0);
    let host = request.headers().get("host").and_then(|it| it.to_str().ok()).unwrap_or_default();
    let next = (start + PAGE < users.len())
        .then(|| format!("http://{host}/v1.0/users?$skiptoken={}", start + PAGE));
    Json(
        json!({"value": Vec::from_iter(users.iter().skip(start).take(PAGE)), "@odata.nextLink": next}),
    )
}

async fn read(
    State(target): State<Shared>,
    Path(key): Path<String>,
) -> Result<Json<Value>, StatusCode> {
    let found = key.parse().ok().and_then(|place: usize| lock(&target).users.get(place).cloned());
    found.map(Json).ok_or(StatusCode::NOT_FOUND)
}

async fn patch(State(target): State<Shared>, Path(place): Path<usize>, Json(body): Json<Value>) {
    let mut target = lock(&target);
    target.users[place]["accountEnabled"] = body["accountEnabled"].clone();
    target.writes.push(Instant::now());
    target.disabled_at.entry(place).or_insert(Instant::now());
}

async fn slowly(request: Request, next: Next) -> axum::response::Response {
    sleep(TIME_TO_ANSWER).await;
    next.run(request).await
}

async fn until<T>(what: &str, check: impl AsyncFn() -> Result<Option<T>>) -> Result<T> {
    let started = Instant::now();
    loop {
        if let Some(found) = check().await? {
            return Ok(found);
        }
        ensure!(started.elapsed() < PATIENCE, "{what} did not happen");
        sleep(Duration::from_millis(250)).await;
    }
}

/// People who have access now.
async fn people(owner: &Client) -> Result<Vec<Value>> {
    let (mut people, mut cursor) = (Vec::new(), String::new());
    while people.len() < LEAVERS + PROBES {
        let page = owner
            .get(&format!("/api/v1/staff?role=staff::academic&limit=200&cursor={cursor}"))
            .await?;
        let items = page["items"].as_array().into_iter().flatten();
        let has_access =
            |it: &&Value| it["suspension"].is_null() && it["invitation"]["state"] != "scheduled";
        people.extend(items.filter(has_access).cloned());
        cursor = text(&page, "next_cursor")?;
    }
    people.truncate(LEAVERS + PROBES);
    Ok(people)
}

pub async fn measure(options: &Options, seed: &Seed) -> Result<()> {
    let server = Server::staffroom(options, seed).await?;
    let (owner, people) = (&server.client, people(&server.client).await?);
    let user = |(place, person): (usize, &Value)| {
        json!({
            "id": place.to_string(), "mail": person["email"], "accountEnabled": true,
            "givenName": person["first_name"], "surname": person["last_name"],
        })
    };
    let users = people.iter().enumerate().map(user).collect();
    let target = Shared::new(Mutex::new(Target { users, ..Target::default() }));
    let revoke = async |State(target): State<Shared>| lock(&target).writes.push(Instant::now());
    let router = Router::new()
        .route("/token", post(Json(json!({"access_token": "fictional"}))))
        .route("/v1.0/users", get(list))
        .route("/v1.0/users/{id}", get(read).patch(patch))
        .route("/v1.0/users/{id}/revokeSignInSessions", post(revoke))
        .layer(middleware::from_fn(slowly));
    let (listener, mut serving) = (TcpListener::bind("127.0.0.1:0").await?, JoinSet::new());
    let url = format!("http://{}", listener.local_addr()?);
    serving.spawn(axum::serve(listener, router.with_state(target.clone())).into_future());

    let settings = json!({
        "name": "Entra", "kind": "entra", "url": url, "token_url": format!("{url}/token"),
        "tenant_id": "tenant", "client_id": "client", "client_secret": "fictional",
    });
    let path = format!(
        "/api/v1/connectors/{}",
        text(&owner.post("/api/v1/connectors", &settings).await?, "id")?
    );
    owner.post(&format!("{path}/start"), &json!({})).await?;
    until("linking", async || Ok((owner.get(&path).await?["is_busy"] == false).then_some(())))
        .await?;
    let linked = owner.get("/api/v1/staff?account=open&limit=1").await?["total"].take();
    ensure!(linked == people.len(), "{linked} accounts were linked");

    let disabled_at = async |place| {
        until("a closing", async || Ok(lock(&target).disabled_at.get(&place).copied())).await
    };
    let slowest_of = async |places: std::ops::Range<usize>| {
        let mut slowest = Duration::ZERO;
        for place in places {
            sleep(Duration::from_millis(1000 + fastrand::u64(..2000))).await;
            let started = Instant::now();
            owner
                .post(&format!("/api/v1/staff/{}/suspend", text(&people[place], "id")?), &json!({}))
                .await?;
            slowest = slowest.max(disabled_at(place).await? - started);
        }
        anyhow::Ok(slowest.as_secs_f64())
    };
    let alone = slowest_of(LEAVERS..LEAVERS + PROBES / 2).await?;

    let midnight = (Utc::now() + NOTICE).trunc_subsecs(0);
    for some in people[..LEAVERS].chunks(1000) {
        let (ids, until) = (
            Vec::from_iter(some.iter().map(|it| &it["id"])),
            midnight.to_rfc3339_opts(SecondsFormat::Secs, true),
        );
        let dates = json!({"action": "dates", "ids": ids, "access_until": until});
        let id = text(&owner.post("/api/v1/bulk-actions", &dates).await?, "id")?;
        owner.post(&format!("/api/v1/bulk-actions/{id}/apply"), &json!({})).await?;
    }
    owner.post("/_local/settle", &json!({})).await?;
    sleep((midnight - Utc::now()).to_std().context("the last day ended before it had been given")?)
        .await;
    let ended = Instant::now();
    let (among, mut last) = (slowest_of(LEAVERS + PROBES / 2..people.len()).await?, ended);
    for place in 0..LEAVERS {
        last = last.max(disabled_at(place).await?);
    }

    let writes = &lock(&target).writes;
    let within = |start: &Instant| {
        writes.iter().filter(|at| (*start..*start + Duration::from_secs(150)).contains(*at)).count()
    };
    report::table(&format!("A connector, among {} staff", seed.size), &["", "Figure", "Goal"]);
    println!("| Seconds for one suspension, the worst of five | {} |", at_most(alone, 5.0));
    println!("| The same, among the leavers | {} |", at_most(among, 5.0));
    println!(
        "| Seconds for {LEAVERS} last days | {} |",
        at_most((last - ended).as_secs_f64(), 300.0)
    );
    println!(
        "| The most writes in 150 seconds | {} |",
        at_most(writes.iter().map(within).max().unwrap_or(0) as f64, 3000.0)
    );
    Ok(())
}
