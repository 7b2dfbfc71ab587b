//! Imports and bulk actions.

mod applying;
mod bulk;
mod crashes;
mod files;
mod layouts;
mod leavers;
mod matching;
mod matching_page;
mod pages;
mod people;
mod previews;
mod round_trip;
mod several;
mod statuses;
mod stopping;
mod term_start;
mod undo;

use axum::http::Method;
use serde_json::{Value, json};

use crate::harness::{App, Client, MULTIPART, Reply, Request, column, multipart, starters, upload};

const AS_GENERAL: &str = "default_roles=staff::general";

/// An import or a bulk action, as its requester reaches it.
pub struct Batch {
    client: Client,
    path: String,
    preview: Value,
}

impl Batch {
    pub async fn import(client: &Client, file: impl AsRef<[u8]>) -> Self {
        Self::import_with(client, "", file).await
    }

    async fn import_with(client: &Client, query: &str, file: impl AsRef<[u8]>) -> Self {
        Self::at(client, "imports", upload(client, query, file).await.has_status(201).json())
    }

    fn try_answering(&self, answers: Value) -> Request {
        self.client.post(&format!("{}/layout", self.path), answers)
    }

    async fn answering(&self, answers: Value) -> Self {
        Self::at(&self.client, "imports", self.try_answering(answers).await.has_status(201).json())
    }

    fn doubts(&self) -> Vec<String> {
        column(self.preview["doubts"].as_array().unwrap(), "code")
    }

    /// One member of each row's values.
    async fn values(&self, member: &str) -> Value {
        self.rows().await.iter().map(|row| row["values"][member].clone()).collect()
    }

    async fn bulk(client: &Client, body: Value) -> Self {
        let preview = client.post("/api/v1/bulk-actions", body).await.has_status(201).json();
        Self::at(client, "bulk-actions", preview)
    }

    fn at(client: &Client, resource: &str, preview: Value) -> Self {
        let path = format!("/api/v1/{resource}/{}", preview["id"].as_str().unwrap());
        Self { client: client.clone(), path, preview }
    }

    async fn read(&self) -> Value {
        self.client.get(&self.path).await.ok()
    }

    async fn rows(&self) -> Vec<Value> {
        self.client.all(&format!("{}/rows?limit=200", self.path)).await
    }

    /// The codes of each row's errors, or else its action.
    async fn outcomes(&self) -> Vec<String> {
        let outcome = |row: &Value| match column(row["errors"].as_array().unwrap(), "code") {
            codes if codes.is_empty() => row["action"].as_str().unwrap().to_owned(),
            codes => codes.join(" "),
        };
        self.rows().await.iter().map(outcome).collect()
    }

    /// Its job has not run yet.
    pub async fn start(&self, choices: Value) {
        self.client.post(&format!("{}/apply", self.path), choices).await.has_status(202);
    }

    /// Runs it to the end, and gives its counts.
    pub async fn apply(&self, app: &App) -> [u64; 4] {
        self.apply_with(app, json!({})).await
    }

    async fn apply_with(&self, app: &App, choices: Value) -> [u64; 4] {
        self.start(choices).await;
        app.settle().await;
        let done = self.read().await;
        assert_eq!(done["status"], "done");
        counts(&done)
    }
}

/// Create, update, unchanged, error.
fn counts(batch: &Value) -> [u64; 4] {
    ["create", "update", "unchanged", "error"]
        .map(|action| batch["counts"][action].as_u64().unwrap())
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../shared/sheets/samples/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

async fn mails_sent(app: &App) -> usize {
    app.aws.inbox.all(None).await.unwrap().len()
}

/// Uploads through the page.
async fn send(client: &Client, name: &str, file: &[u8]) -> Reply {
    let request = client.request(Method::POST, "/settings/imports/new");
    request.body(MULTIPART, multipart(&[], name, file)).await
}
