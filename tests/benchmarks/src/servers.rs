//! `staffroom serve` and better-auth, each holding the same staff, and `wrk` to load them.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use axum::http::Method;
use serde_json::{Value, json};

use crate::{
    Options,
    client::{Client, PASSWORD, json_of},
    peer_file,
    process::{Process, output},
    scratch::Scratch,
    seed::{OWNER, Seed},
    staff::SEARCHED_NAME,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Read {
    Session,
    List,
    Search,
}

pub struct Server {
    pub process: Process,
    pub client: Client,
    /// The header that carries the owner's session.
    session: (&'static str, String),
    path: fn(Read) -> String,
    _folder: Scratch,
}

impl Server {
    pub async fn staffroom(options: &Options, seed: &Seed) -> Result<Self> {
        Self::staffroom_in(options, seed.copy()?, &[]).await
    }

    pub async fn staffroom_in(options: &Options, folder: Scratch, flags: &[&str]) -> Result<Self> {
        let mut command = Command::new(options.binary("staffroom"));
        // Its first start makes an owner, who must not be the one that the seed has.
        command.args(["serve", "--port", "0", "--owner", "second.owner@example.org", "--data"]);
        let (process, url) = Process::listening(command.arg(folder.path()).args(flags))?;
        let client = Client::over_http(url).signed_in(OWNER).await?;
        let path = |read| match read {
            Read::Session => "/api/v1/me".to_owned(),
            Read::List => "/api/v1/staff?limit=50".to_owned(),
            Read::Search => format!("/api/v1/staff?limit=50&q={SEARCHED_NAME}"),
        };
        let session = ("authorization", format!("Bearer {}", client.token));
        Ok(Self { process, client, session, path, _folder: folder })
    }

    pub async fn better_auth(seed: &Seed) -> Result<Self> {
        const LIST: &str = "/api/auth/admin/list-users?limit=50&sortBy=name";
        let folder = Scratch::new()?;
        let node = |action| {
            let mut node = Command::new("node");
            node.env("NODE_ENV", "production").env("BETTER_AUTH_TELEMETRY", "0");
            node.arg(peer_file("auth-server.js"))
                .arg(action)
                .arg(folder.path().join("auth.sqlite"));
            node
        };
        output(node("fill").arg(seed.entered()).args([OWNER, PASSWORD]))?;
        let (process, url) = Process::listening(&mut node("serve"))?;
        let client = Client::over_http(url);
        let credentials = json!({"email": OWNER, "password": PASSWORD});
        let reply = client.send_json(Method::POST, "/api/auth/sign-in/email", &credentials).await?;
        let cookie = reply.headers().get("set-cookie").context("better-auth set no cookie")?;
        let session = ("cookie", cookie.to_str()?.split(';').take(1).collect());
        let path = |read| match read {
            Read::Session => "/api/auth/get-session".to_owned(),
            Read::List => LIST.to_owned(),
            Read::Search => format!("{LIST}&searchField=name&searchValue={SEARCHED_NAME}"),
        };
        Ok(Self { process, client, session, path, _folder: folder })
    }

    pub async fn get(&self, path: &str) -> Result<Value> {
        let (anonymous, (name, value)) =
            (Client::over_http(self.client.base_url.clone()), &self.session);
        json_of(anonymous.send(Method::GET, path, &[(name, value)], String::new()).await?)
    }

    /// `wrk` sees only the status, and better-auth answers 200 even to someone signed out.
    pub async fn check(&self, read: Read) -> Result<()> {
        let path = (self.path)(read);
        let reply = self.get(&path).await?;
        let people = reply["items"].as_array().or(reply["users"].as_array());
        let people = people.map_or(&[][..], Vec::as_slice);
        let is_found = |person: &Value| person.to_string().contains(SEARCHED_NAME);
        let is_right = match read {
            Read::Session => reply.to_string().contains(OWNER),
            Read::List => people.len() == 50,
            Read::Search => people.len() == 50 && people.iter().all(is_found),
        };
        ensure!(is_right, "{path} gave {reply}");
        Ok(())
    }

    /// Requests a second, from eight connections.
    pub fn rate(&self, read: Read, seconds: u32) -> Result<f64> {
        self.rate_of(&(self.path)(read), None, seconds)
    }

    /// With the owner's session, unless there is another `token`.
    pub fn rate_of(&self, path: &str, token: Option<&str>, seconds: u32) -> Result<f64> {
        let (name, value) = token.map_or_else(
            || self.session.clone(),
            |token| ("authorization", format!("Bearer {token}")),
        );
        let report = output(
            Command::new("wrk")
                .args(["-t1", "-c8", "--timeout", "30s", &format!("-d{seconds}s")])
                .args(["-H", &format!("{name}: {value}")])
                .arg(format!("{}{path}", self.client.base_url)),
        )?;
        ensure!(!report.contains("Non-2xx") && !report.contains("errors"), "wrk says: {report}");
        let rate = report.lines().find_map(|line| line.strip_prefix("Requests/sec:"));
        Ok(rate.context("wrk gave no rate")?.trim().parse()?)
    }
}
