//! Closing and opening accounts in other systems.

mod closing;
pub mod directory;
mod echoes;
mod failing;
mod linking;
mod managing;
mod meeting;
mod proof;

use std::sync::{Arc, Mutex, MutexGuard};

use axum::{
    Router,
    http::{HeaderMap, Method, StatusCode, Uri, header},
};
use chrono::TimeDelta;
use directory::{Api, Call, Directory};
use serde_json::{Value, json};
use tokio::{net::TcpListener, task::JoinSet};

use crate::harness::{App, OWNER, Person, column};

/// A [`Directory`] on loopback.
pub struct System {
    directory: Arc<Mutex<Directory>>,
    _server: JoinSet<()>,
}

impl System {
    pub async fn start(app: &App, api: Api) -> Self {
        let socket = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", socket.local_addr().unwrap());
        let directory = Arc::new(Mutex::new(Directory::new(api, &url)));
        let (shared, clock) = (directory.clone(), app.services.clock.clone());
        let answer = move |method: Method, uri: Uri, headers: HeaderMap, body: String| {
            let bearer = headers.get(header::AUTHORIZATION).map_or("", |it| it.to_str().unwrap());
            let call = Call::new(method.as_str(), &uri.to_string(), bearer, body);
            let reply = shared.lock().unwrap().answer(&call, clock.now());
            let body = if reply.body.is_null() { String::new() } else { reply.body.to_string() };
            let wait = [(header::RETRY_AFTER, reply.retry_after.unwrap_or_default())];
            async move { (StatusCode::from_u16(reply.status).unwrap(), wait, body) }
        };
        let mut server = JoinSet::new();
        server.spawn(async { axum::serve(socket, Router::new().fallback(answer)).await.unwrap() });
        Self { directory, _server: server }
    }

    pub fn there(&self) -> MutexGuard<'_, Directory> {
        self.directory.lock().unwrap()
    }

    /// Adds a connector to it, in its preview, and gives its id.
    pub async fn connect(&self, app: &App, members: Value) -> String {
        let mut body = self.there().settings();
        body.as_object_mut().unwrap().extend(members.as_object().unwrap().clone());
        let added = app.owner().await.post("/api/v1/connectors", body).await.has_status(201).json();
        added["id"].as_str().unwrap().to_owned()
    }
}

/// A connector, and Ana, who has accepted and whose account `u1` is linked.
struct Site {
    app: App,
    system: System,
    id: String,
    ana: Person,
}

const ANA: &str = "u1";

impl Site {
    async fn new(api: Api) -> Self {
        Self::with(App::start().await, api, json!({})).await
    }

    async fn with(app: App, api: Api, members: Value) -> Self {
        let site = Self::previewing(app, api, members).await;
        site.order("start").await;
        site
    }

    async fn previewing(app: App, api: Api, members: Value) -> Self {
        let system = System::start(&app, api).await;
        let ana = app.join("Ana Silva", json!({"roles": ["staff::finance"]})).await.person;
        system.there().add(&ana.email, "Ana Silva");
        let id = system.connect(&app, members).await;
        app.settle().await;
        Self { app, system, id, ana }
    }

    fn there(&self) -> MutexGuard<'_, Directory> {
        self.system.there()
    }

    fn path(&self) -> String {
        format!("/api/v1/connectors/{}", self.id)
    }

    fn link_of(&self, person: &Person) -> String {
        format!("{}/accounts/{}", person.api(), self.id)
    }

    async fn order(&self, order: &str) -> Value {
        let reply =
            self.app.owner().await.post(&format!("{}/{order}", self.path()), json!({})).await;
        self.app.settle().await;
        reply.ok()
    }

    /// Someone whom the owner adds, and their account's id.
    async fn add(&self, name: &str, members: Value) -> (Person, String) {
        let address = format!("{}@uni.example", name.replace(' ', ".").to_lowercase());
        let id = self.there().add(&address, name);
        let person = self.app.add(name, members).await;
        self.app.settle().await;
        (person, id)
    }

    async fn act(&self, person: &Person, action: &str) {
        self.app.owner().await.act(person, action).await.ok();
        self.app.settle().await;
    }

    async fn wait(&self, minutes: i64) {
        self.app.advance_by(TimeDelta::minutes(minutes)).await;
    }

    async fn a_night(&self) {
        self.wait(24 * 60).await;
    }

    /// Null if they have none.
    async fn account(&self, person: &Person) -> Value {
        let accounts = self.app.owner().await.all(&format!("{}/accounts", person.api())).await;
        accounts.into_iter().find(|it| it["connector_id"] == self.id).unwrap_or_default()
    }

    async fn state(&self, person: &Person) -> Value {
        self.account(person).await["state"].take()
    }

    fn is_disabled(&self, id: &str) -> bool {
        self.there().user(id).is_disabled
    }

    /// What their history says of accounts, oldest first.
    async fn news(&self, person: &Person) -> Vec<String> {
        let actions = self.app.history(person).await.into_iter();
        actions.filter_map(|action| action.strip_prefix("account_").map(str::to_owned)).collect()
    }

    async fn strays(&self) -> Vec<String> {
        let mut logins = column(
            &self.app.owner().await.all(&format!("{}/unmatched?limit=2", self.path())).await,
            "login",
        );
        logins.sort();
        logins
    }

    /// The text of each mail to the owner whose subject has these words.
    async fn alerts(&self, words: &str) -> Vec<String> {
        let mail =
            self.app.mail(OWNER).await.into_iter().filter(|mail| mail.subject.contains(words));
        mail.map(|mail| mail.text.replace('\n', " ")).collect()
    }
}
