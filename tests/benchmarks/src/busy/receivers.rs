//! The servers that Staffroom calls: a webhook that works, one that hangs, and logout addresses.

use std::{
    collections::HashMap,
    future, io,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use anyhow::Result;
use axum::{
    Json, Router,
    extract::{Path, State},
    routing::post,
};
use serde_json::Value;
use tokio::{net::TcpListener, task::JoinSet, time::sleep};

const TIME_TO_ANSWER: Duration = Duration::from_millis(500);

/// When each call first arrived.
#[derive(Default)]
pub struct Heard {
    /// By the person's id.
    pub access_ended: HashMap<String, Instant>,
    /// By the end of the application's address.
    pub logouts: HashMap<usize, Instant>,
    pub calls_left_hanging: usize,
}

type Shared = Arc<Mutex<Heard>>;

pub struct Receivers {
    pub url: String,
    heard: Shared,
    _server: JoinSet<io::Result<()>>,
}

impl Receivers {
    pub async fn start() -> Result<Self> {
        let (listener, heard) = (TcpListener::bind("127.0.0.1:0").await?, Shared::default());
        let url = format!("http://{}", listener.local_addr()?);
        let router = Router::new()
            .route("/working", post(working))
            .route("/dead", post(dead))
            .route("/logout/{application}", post(logout));
        let mut server = JoinSet::new();
        server.spawn(axum::serve(listener, router.with_state(heard.clone())).into_future());
        Ok(Self { url, heard, _server: server })
    }

    pub fn heard(&self) -> MutexGuard<'_, Heard> {
        lock(&self.heard)
    }
}

fn lock(heard: &Shared) -> MutexGuard<'_, Heard> {
    heard.lock().unwrap_or_else(PoisonError::into_inner)
}

async fn working(State(heard): State<Shared>, Json(event): Json<Value>) {
    if let (Some("staff.access_ended"), Some(id)) =
        (event["type"].as_str(), event["data"]["id"].as_str())
    {
        lock(&heard).access_ended.entry(id.to_owned()).or_insert_with(Instant::now);
    }
    sleep(TIME_TO_ANSWER).await;
}

async fn dead(State(heard): State<Shared>) {
    lock(&heard).calls_left_hanging += 1;
    future::pending().await
}

async fn logout(State(heard): State<Shared>, Path(application): Path<usize>) {
    lock(&heard).logouts.entry(application).or_insert_with(Instant::now);
}
