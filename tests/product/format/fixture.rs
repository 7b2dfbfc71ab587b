//! The fixture's files, each of them one JSON value to a line.

use std::{
    fs,
    path::{Path, PathBuf},
};

use base64::{Engine, prelude::BASE64_STANDARD};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use staffroom::aws::{BUCKET, SECRET, TABLE};
use staffroom_functions::background::sweep;
use staffroom_rules::provider::ProviderLink;
use staffroom_store::{Store, schema::FORMAT};

use crate::harness::{App, BASE_URL};

const BINARY: &str = "base64:";
pub const ZONE: &str = "Europe/London";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Visit {
    /// `route` is like `GET /api/v1/me`, and `proof` a header like `cookie: a=b`, a network
    /// address like `from: 192.0.2.1`, or blank.
    Request { route: String, proof: String, body: String },
    /// Looks up an account at an identity provider, which is no longer there to sign in at.
    Linked(ProviderLink),
    /// Looks up who holds an account in a connector's system, which is no longer there to list it.
    Holder { remote_id: String },
    /// Moves the clock, and lets all that is due run.
    Wait { until: String },
}

impl Visit {
    /// What came of it, without what differs from one run to the next.
    pub async fn make(&self, app: &App) -> Value {
        match self {
            Self::Request { route, proof, body } => {
                let (method, path) = route.split_once(' ').unwrap();
                let is_json = body.starts_with('{');
                let kind =
                    if is_json { "application/json" } else { "application/x-www-form-urlencoded" };
                let request =
                    app.anonymous().request(method.parse().unwrap(), path).body(kind, body.clone());
                let reply = match proof.split_once(": ") {
                    Some(("cookie", value)) => request.header("cookie", value).await,
                    Some(("from", address)) => request.from(address).await,
                    Some((_, value)) => request.header("authorization", value).await,
                    None => request.await,
                };
                if method != "GET" || !reply.header("content-type").contains("json") {
                    return json!({"status": reply.status});
                }
                let mut body = reply.ok();
                if let Some(url) = body.as_object_mut().unwrap().remove("url") {
                    body["file"] = json!(app.anonymous().get(url.as_str().unwrap()).await.text());
                }
                body
            }
            Self::Linked(account) => {
                let store = Store::new(&app.aws.sdk_config(BASE_URL), TABLE);
                json!(store.profile_linked_to(account).await.unwrap().unwrap().details.email)
            }
            Self::Holder { remote_id } => {
                let store = Store::new(&app.aws.sdk_config(BASE_URL), TABLE);
                let catalog = store.catalog().await.unwrap();
                let ids = vec![remote_id.clone()];
                json!(store.account_holders(&catalog.connectors[0], ids).await.unwrap()[remote_id])
            }
            Self::Wait { until } => {
                let earlier = app.aws.inbox.all(None).await.unwrap().len();
                app.set_clock(until);
                sweep::handle(&app.services).await.unwrap();
                app.settle().await;
                let mail = app.aws.inbox.all(None).await.unwrap().split_off(earlier);
                let mut mailed = Vec::from_iter(mail.into_iter().map(|mail| mail.to));
                mailed.sort();
                json!({"mailed": mailed})
            }
        }
    }
}

pub struct Fixture {
    /// In DynamoDB's JSON.
    pub items: Vec<Value>,
    /// The bucket's objects and the secret: each path in the data folder, and its text.
    pub files: Vec<(String, String)>,
    /// In order, each with what came of it.
    pub visits: Vec<(Visit, Value)>,
}

impl Fixture {
    pub fn of(app: &App) -> Self {
        let mut items = app.aws.table.items().unwrap();
        items.sort_by_cached_key(|item| format!("{} {}", item["pk"], item["sk"]));
        let mut files = Vec::new();
        let mut unread = vec![app.folder().join("files").join(BUCKET), app.folder().join(SECRET)];
        while let Some(path) = unread.pop() {
            // The index's snapshot is made from the table, again whenever it will not do.
            if path.ends_with("index") {
                continue;
            }
            if path.is_dir() {
                unread.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            } else {
                let key = path.strip_prefix(app.folder()).unwrap().to_str().unwrap().to_owned();
                let text = String::from_utf8(fs::read(path).unwrap());
                let encoded = |bytes: &[u8]| format!("{BINARY}{}", BASE64_STANDARD.encode(bytes));
                files.push((key, text.unwrap_or_else(|it| encoded(it.as_bytes()))));
            }
        }
        files.sort();
        Self { items, files, visits: Vec::new() }
    }

    pub fn read(format: u64) -> Self {
        Self {
            items: read(format, "table"),
            files: read(format, "files"),
            visits: read(format, "visits"),
        }
    }

    /// As the fixture of the present format.
    pub fn write(&self) {
        fs::create_dir_all(path_of(FORMAT, "table").parent().unwrap()).unwrap();
        write("table", &self.items);
        write("files", &self.files);
        write("visits", &self.visits);
    }

    /// At the usual start of tests, which is when the data was written.
    pub async fn open(&self) -> App {
        let app = App::builder().zone(ZONE).start_empty().await;
        self.items.iter().for_each(|item| app.aws.table.restore(item).unwrap());
        for (key, text) in &self.files {
            let path = app.folder().join(key);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            let bytes = text.strip_prefix(BINARY).map(|it| BASE64_STANDARD.decode(it).unwrap());
            fs::write(path, bytes.unwrap_or(text.clone().into())).unwrap();
        }
        app
    }
}

fn path_of(format: u64, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("../../tests/fixtures/format-{format}/{name}.jsonl"))
}

fn read<T: DeserializeOwned>(format: u64, name: &str) -> Vec<T> {
    let text = fs::read_to_string(path_of(format, name)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn write(name: &str, values: &[impl Serialize]) {
    let lines = values.iter().map(|value| serde_json::to_string(value).unwrap() + "\n");
    fs::write(path_of(FORMAT, name), String::from_iter(lines)).unwrap();
}
