//! A pretend directory that speaks enough SCIM for a connector, and a page on which to watch it.

use std::{fs, io::ErrorKind, sync::Mutex};

use anyhow::Result;
use askama::Template;
use axum::{
    Router,
    body::Bytes,
    extract::{Path, State},
    http::StatusCode,
    routing::get,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_rules::Refusal;
use staffroom_store::lock;
use staffroom_web::{Frame, Query, Reply, html, json, ok};

use super::unavailable;
use crate::{DataFolder, Deployment};

pub const PATH: &str = "/_local/directory";
const FILE: &str = "directory.json";
const NOT_FOUND: Refusal = Refusal::NotFound("account");

/// Its id is its place in the list, as none is ever deleted.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct User {
    #[serde(default)]
    pub id: String,
    pub user_name: String,
    pub display_name: String,
    pub external_id: Option<String>,
    pub active: bool,
}

pub fn router() -> Router<Deployment> {
    Router::new()
        .route("/", get(page))
        .route("/Users", get(list).post(create))
        .route("/Users/{id}", get(read).patch(set_active))
}

fn with_users<T>(folder: &DataFolder, work: impl FnOnce(&mut Vec<User>) -> T) -> Result<T> {
    static TURN: Mutex<()> = Mutex::new(());
    let (_turn, path) = (lock(&TURN), folder.path().join(FILE));
    let before = match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => b"[]".to_vec(),
        read => read?,
    };
    let mut users = serde_json::from_slice(&before)?;
    let (outcome, after) = (work(&mut users), serde_json::to_vec(&users)?);
    if after != before {
        let draft = path.with_extension("draft");
        fs::write(&draft, after).and_then(|()| fs::rename(draft, path))?;
    }
    Ok(outcome)
}

pub fn add(folder: &DataFolder, user: User) -> Result<User> {
    with_users(folder, |users| {
        let id = (users.len() + 1).to_string();
        users.push_mut(User { id, ..user }).clone()
    })
}

#[derive(Template)]
#[template(path = "directory.html")]
struct DirectoryPage {
    frame: Frame,
    users: Vec<User>,
}

async fn page(State(deployment): State<Deployment>) -> Reply {
    let mut users = with_users(&deployment.folder, |users| users.clone()).map_err(unavailable)?;
    users.sort_by(|one, other| (one.active, &one.user_name).cmp(&(other.active, &other.user_name)));
    html(DirectoryPage { frame: Frame::signed_out(&deployment.services).await, users })
}

async fn list(State(deployment): State<Deployment>, Query(query): Query) -> Reply {
    let mut users = with_users(&deployment.folder, |users| users.clone()).map_err(unavailable)?;
    if let Some(sought) = query.value("filter").split('"').nth(1) {
        users.retain(|user| user.user_name.eq_ignore_ascii_case(sought));
    }
    let number = |name, usual: usize| query.value(name).parse().unwrap_or(usual);
    let page =
        users.iter().skip(number("startIndex", 1).saturating_sub(1)).take(number("count", 100));
    ok(json!({"totalResults": users.len(), "Resources": Vec::from_iter(page)}))
}

async fn create(State(deployment): State<Deployment>, body: Bytes) -> Reply {
    let user =
        serde_json::from_slice(&body).map_err(|error| Refusal::Malformed(error.to_string()))?;
    json(StatusCode::CREATED, add(&deployment.folder, user).map_err(unavailable)?)
}

async fn read(State(deployment): State<Deployment>, Path(id): Path<String>) -> Reply {
    let find = |users: &mut Vec<User>| users.iter().find(|user| user.id == id).cloned();
    ok(with_users(&deployment.folder, find).map_err(unavailable)?.ok_or(NOT_FOUND)?)
}

async fn set_active(
    State(deployment): State<Deployment>,
    Path(id): Path<String>,
    body: Bytes,
) -> Reply {
    let patch: Value = serde_json::from_slice(&body).unwrap_or_default();
    let active = patch["Operations"][0]["value"].as_bool();
    let active = active.ok_or(Refusal::Malformed("Only active can be replaced.".to_owned()))?;
    let change = |users: &mut Vec<User>| {
        let user = users.iter_mut().find(|user| user.id == id)?;
        user.active = active;
        Some(user.clone())
    };
    ok(with_users(&deployment.folder, change).map_err(unavailable)?.ok_or(NOT_FOUND)?)
}
