//! Another system's accounts, behind the API of Graph, of Google or of SCIM. It lags, pages,
//! throttles and refuses as those are documented or reported to.

mod google;
mod graph;
mod scim;

use std::collections::BTreeMap;

use chrono::TimeDelta;
pub use google::key_file;
use serde_json::{Value, json};
use staffroom_rules::Instant;

pub const SECRET: &str = "fictional-secret";
/// Smaller than is asked for, as a server is free to be.
const PAGE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Api {
    Graph,
    Google,
    Scim,
}

pub const APIS: [Api; 3] = [Api::Graph, Api::Google, Api::Scim];

#[derive(Clone, Debug, Default)]
pub struct User {
    pub id: String,
    pub login: String,
    /// Graph's `mail`, or SCIM's primary address, if it is not the login.
    pub mail: Option<String>,
    pub alias: Option<String>,
    pub name: (String, String),
    pub external_id: Option<String>,
    pub is_disabled: bool,
    pub is_admin: bool,
    pub is_synced: bool,
    pub sign_outs: usize,
    /// When it was last written, and whether it was disabled before.
    written: Option<(Instant, bool)>,
}

pub struct Call {
    pub method: String,
    pub path: String,
    pub query: BTreeMap<String, String>,
    pub bearer: String,
    pub body: String,
}

#[derive(Clone, Debug)]
pub struct Reply {
    pub status: u16,
    pub retry_after: Option<&'static str>,
    pub body: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Down,
    Throttling,
    /// A write is made, and the gateway times out.
    LostReply,
    /// Only for listings.
    ListsNobody,
    CannotList,
}

pub struct Directory {
    pub api: Api,
    pub url: String,
    pub users: Vec<User>,
    pub secret: &'static str,
    pub permissions: Vec<&'static str>,
    /// For how long a read misses a write.
    pub lag: TimeDelta,
    pub fault: Option<Fault>,
    /// The id of the account of each write that was asked for.
    pub writes: Vec<String>,
    /// Each call, and its reply.
    pub exchanges: Vec<Value>,
    now: Instant,
}

impl Call {
    pub fn new(method: &str, target: &str, authorization: &str, body: String) -> Self {
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        Self {
            method: method.to_owned(),
            path: percent_encoding::percent_decode_str(path).decode_utf8().unwrap().into(),
            query: form_urlencoded::parse(query.as_bytes()).into_owned().collect(),
            bearer: authorization.trim_start_matches("Bearer ").to_owned(),
            body,
        }
    }

    fn asks(&self, name: &str) -> &str {
        self.query.get(name).map_or("", String::as_str)
    }

    fn form(&self) -> BTreeMap<String, String> {
        form_urlencoded::parse(self.body.as_bytes()).into_owned().collect()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_default()
    }
}

fn reply(status: u16, body: Value) -> Reply {
    Reply { status, retry_after: None, body }
}

impl Directory {
    pub fn new(api: Api, url: &str) -> Self {
        Self {
            api,
            url: url.to_owned(),
            users: Vec::new(),
            secret: SECRET,
            permissions: graph::PERMISSIONS.into(),
            lag: TimeDelta::zero(),
            fault: None,
            writes: Vec::new(),
            exchanges: Vec::new(),
            now: Instant::default(),
        }
    }

    /// The members of a connector to it.
    pub fn settings(&self) -> Value {
        let (url, token_url) = (&self.url, format!("{}/token", self.url));
        match self.api {
            Api::Graph => json!({
                "name": "Entra", "kind": "entra", "url": url, "token_url": token_url,
                "tenant_id": "tenant", "client_id": "client", "client_secret": SECRET,
            }),
            Api::Google => json!({
                "name": "Google", "kind": "google", "url": url, "subject": "robot@uni.example",
                "service_account": key_file(&token_url),
            }),
            Api::Scim => json!({"name": "Zoom", "kind": "scim", "url": url, "token": SECRET}),
        }
    }

    /// Gives its id.
    pub fn add(&mut self, login: &str, name: &str) -> String {
        let (id, (first, last)) =
            (format!("u{}", self.users.len() + 1), name.split_once(' ').unwrap());
        let name = (first.to_owned(), last.to_owned());
        self.users.push(User { id: id.clone(), login: login.to_owned(), name, ..User::default() });
        id
    }

    pub fn user(&mut self, id: &str) -> &mut User {
        self.users.iter_mut().find(|user| user.id == id).unwrap()
    }

    pub fn answer(&mut self, call: &Call, now: Instant) -> Reply {
        assert_ne!(call.method, "DELETE", "a connector never deletes");
        self.now = now;
        let reply = match self.api {
            _ if self.fault == Some(Fault::Down) => reply(503, Value::Null),
            Api::Graph => self.as_graph(call),
            Api::Google => self.as_google(call),
            Api::Scim => self.as_scim(call),
        };
        self.exchanges.push(json!({
            "method": call.method, "path": call.path, "query": call.query, "body": call.json(),
            "status": reply.status, "reply": reply.body,
        }));
        let is_write = call.method != "GET" && call.path != "/token";
        if is_write && self.fault == Some(Fault::LostReply) {
            self::reply(504, Value::Null)
        } else {
            reply
        }
    }

    fn looks_disabled(&self, user: &User) -> bool {
        let stale = user.written.filter(|(at, _)| self.now < *at + self.lag);
        stale.map_or(user.is_disabled, |(_, before)| before)
    }

    /// Says whether it was allowed.
    fn set_disabled(&mut self, id: &str, is_disabled: bool) -> bool {
        self.writes.push(id.to_owned());
        let (user, now) = (self.user(id).clone(), self.now);
        let before = self.looks_disabled(&user);
        if !user.is_admin {
            *self.user(id) = User { is_disabled, written: Some((now, before)), ..user };
        }
        !self.user(id).is_admin
    }

    fn sign_out(&mut self, id: &str) {
        self.writes.push(id.to_owned());
        self.user(id).sign_outs += 1;
    }

    /// `None` if it cannot list. Otherwise the page from `start`, and where the next starts.
    fn page(&self, start: usize) -> Option<(&[User], Option<usize>)> {
        let all = match self.fault {
            Some(Fault::CannotList) => return None,
            Some(Fault::ListsNobody) => &[],
            _ => &self.users[..],
        };
        let end = all.len().min(start + PAGE);
        Some((&all[start.min(end)..end], Some(end).filter(|end| *end < all.len())))
    }
}
