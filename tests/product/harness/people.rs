//! Adding people, signing them in, and reading their mail and history.

use chrono::TimeDelta;
use serde_json::{Value, json};
use staffroom::aws::Mail;
use staffroom_rules::{search::fold, value::Email};
use staffroom_services::staff::NewOwner;

use super::{App, Client, Reply, column};

pub const OWNER: &str = "owner@example.org";
/// Everyone's.
pub const PASSWORD: &str = "kettle marble voyage";

#[derive(Clone, Debug, Default)]
pub struct Person {
    pub id: String,
    pub email: String,
}

impl Person {
    pub fn of(profile: &Value) -> Self {
        let text = |member: &str| profile[member].as_str().unwrap().to_owned();
        Self { id: text("id"), email: text("email") }
    }

    pub fn api(&self) -> String {
        format!("/api/v1/staff/{}", self.id)
    }

    pub fn page(&self) -> String {
        format!("/settings/staff/{}", self.id)
    }
}

/// The body that creates "Ana Silva" as general staff at ana.silva@uni.example, with `members` on top.
pub fn profile(name: &str, members: Value) -> Value {
    let (first, last) = name.split_once(' ').unwrap();
    let mailbox =
        fold(name).replace(' ', ".").replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "");
    let mut profile = json!({
        "first_name": first,
        "last_name": last,
        "email": format!("{mailbox}@uni.example"),
        "roles": ["staff::general"],
    });
    profile.as_object_mut().unwrap().extend(members.as_object().unwrap().clone());
    profile
}

impl App {
    pub async fn add_first_owner(&self) {
        let (first_name, last_name) = ("Olive".to_owned(), "Owner".to_owned());
        let owner = NewOwner { email: Email::parse(OWNER).unwrap(), first_name, last_name };
        let (_, link) = self.services.add_owner(&owner).await.unwrap();
        self.run_jobs().await;
        self.use_link(&link.0, PASSWORD).await.has_status(204);
    }

    /// The first owner, signed in again whenever the clock has moved far.
    pub async fn owner(&self) -> Client {
        let mut session = self.owner.lock().await;
        session.take_if(|(since, _)| self.now() - *since > TimeDelta::hours(6));
        if session.is_none() {
            *session = Some((self.now(), self.sign_in(OWNER).await));
        }
        session.clone().unwrap().1
    }

    /// The owner creates [`profile`]. Their jobs have not run yet.
    pub async fn add(&self, name: &str, members: Value) -> Person {
        let reply = self.owner().await.post("/api/v1/staff", profile(name, members)).await;
        Person::of(&reply.has_status(201).json())
    }

    /// Someone added, confirmed and signed in.
    pub async fn join(&self, name: &str, members: Value) -> Client {
        self.confirm(&self.add(name, members).await).await
    }

    /// Someone signed in whose one role, `staff::office`, has only `authorization.users_change`.
    pub async fn manager(&self, name: &str, scopes: &[&str]) -> Client {
        let role = json!({"features": ["authorization.users_change"]});
        self.owner().await.put("/api/v1/roles/staff::office", role).await.ok();
        self.join(name, json!({"roles": ["staff::office"], "scopes": scopes})).await
    }

    /// Follows the person's latest link, chooses [`PASSWORD`] and signs in.
    pub async fn confirm(&self, person: &Person) -> Client {
        self.use_link(&self.link(&person.email).await, PASSWORD).await.has_status(204);
        self.sign_in(&person.email).await
    }

    /// Submits a mailed link through the API.
    pub async fn use_link(&self, link: &str, password: &str) -> Reply {
        let path = link.splitn(4, '/').nth(3).unwrap();
        self.anonymous().post(&format!("/api/v1/{path}"), json!({"password": password})).await
    }

    pub async fn ask_for_reset(&self, email: &str) -> Reply {
        self.anonymous().post("/api/v1/password-resets", json!({"email": email})).await
    }

    pub async fn reset_link(&self, email: &str) -> String {
        self.ask_for_reset(email).await.has_status(202);
        self.link(email).await
    }

    pub async fn try_sign_in(&self, email: &str, password: &str) -> Reply {
        let body = json!({"email": email, "password": password});
        self.anonymous().post("/api/v1/sessions", body).await
    }

    pub async fn sign_in(&self, email: &str) -> Client {
        let session = self.try_sign_in(email, PASSWORD).await.has_status(201).json();
        let mut client = self.anonymous().with_token(session["token"].as_str().unwrap());
        client.person = Person::of(&client.get("/api/v1/me").await.ok());
        client
    }

    /// The profile as the owner sees it.
    pub async fn read(&self, person: &Person) -> Value {
        self.owner().await.get(&person.api()).await.ok()
    }

    /// Empty unless they are suspended.
    pub async fn causes(&self, person: &Person) -> Vec<String> {
        let causes = self.read(person).await["suspension"]["causes"].take();
        serde_json::from_value::<Option<_>>(causes).unwrap().unwrap_or_default()
    }

    /// Signed in through the page, so that the token is a cookie's.
    pub async fn open_browser(&self, email: &str) -> Client {
        let reply =
            self.anonymous().submit("/sign-in", &[("email", email), ("password", PASSWORD)]).await;
        let cookie = reply.cookie("staffroom_session");
        self.anonymous().with_token(cookie.split_once('=').unwrap().1)
    }

    /// The owner's edit, which must succeed.
    pub async fn edit(&self, person: &Person, members: Value) -> Value {
        self.owner().await.patch(&person.api(), members).await.ok()
    }

    /// Oldest first.
    pub async fn events(&self, person: &Person) -> Vec<Value> {
        let mut events = self.owner().await.all(&format!("{}/events", person.api())).await;
        events.reverse();
        events
    }

    /// The actions in a profile's history, oldest first.
    pub async fn history(&self, person: &Person) -> Vec<String> {
        column(&self.events(person).await, "action")
    }

    /// Asks for an export, runs the queued jobs, and downloads the file.
    pub async fn export(&self, caller: &Client, filters: Value) -> String {
        let export = caller.post("/api/v1/exports", filters).await.ok();
        self.run_jobs().await;
        let export =
            caller.get(&format!("/api/v1/exports/{}", export["id"].as_str().unwrap())).await.ok();
        self.anonymous().get(export["url"].as_str().unwrap()).await.has_status(200).text()
    }

    /// Runs the queued jobs, then gives the mail to `address`, oldest first.
    pub async fn mail(&self, address: &str) -> Vec<Mail> {
        self.run_jobs().await;
        self.mail_so_far(address).await
    }

    pub async fn mail_so_far(&self, address: &str) -> Vec<Mail> {
        self.aws.inbox.all(Some(&Email::parse(address).unwrap())).await.unwrap()
    }

    /// The link in the latest mail to `address`.
    pub async fn link(&self, address: &str) -> String {
        let mail = self.mail(address).await.pop();
        let link = mail.as_ref().and_then(Mail::link);
        link.unwrap_or_else(|| panic!("no link was last mailed to {address}")).to_owned()
    }
}
