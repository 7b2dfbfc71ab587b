//! One edit, sent in each of the ways that Staffroom takes it.

use serde_json::{Value, json};

use crate::{
    harness::{App, Client, Person, Request, column, upload},
    scim::patch,
};

pub const STAFFROOM: &str = "urn:ietf:params:scim:schemas:extension:staffroom:2.0:User";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    /// A manager's own session of the API.
    Session,
    Key,
    Scim,
    /// A manager's import.
    File,
    /// A manager's bulk action `dates`.
    Bulk,
}

impl Way {
    pub const ALL: [Self; 5] = [Self::Session, Self::Key, Self::Scim, Self::File, Self::Bulk];
    /// Those that send what they know again and again.
    pub const SYNCS: [Self; 3] = [Self::Key, Self::Scim, Self::File];

    /// Someone new who manages staff, and is no owner.
    pub async fn sender(self, app: &App) -> Sender<'_> {
        let client = match self {
            Self::Key | Self::Scim => app.key(&["admin::people"]).await,
            Self::Session | Self::File | Self::Bulk => app.manager("Mo Manager", &[]).await,
        };
        Sender { app, way: self, client }
    }
}

pub struct Sender<'a> {
    pub app: &'a App,
    pub way: Way,
    pub client: Client,
}

impl Sender<'_> {
    /// Sends members of the API's edit. Gives `ok`, or the code of the refusal.
    pub async fn send(&self, person: &Person, members: &Value) -> String {
        let Self { app, way, client } = self;
        let batch = match way {
            Way::Session | Way::Key => {
                let reply = client.patch(&person.api(), members.clone()).await;
                return reply.json()["code"].as_str().unwrap_or("ok").to_owned();
            }
            Way::Scim => {
                let reply = replace(client, person, attributes(members)).await;
                return match reply.status {
                    200 => "ok".to_owned(),
                    403 => "forbidden".to_owned(),
                    _ => reply.text(),
                };
            }
            Way::File => Batch::import(client, "", &file(person, members)).await,
            Way::Bulk => Batch::bulk(client, "dates", person, members.clone()).await,
        };
        match batch.apply(app).await.concat().as_str() {
            "update" | "unchanged" => "ok".to_owned(),
            code => code.to_owned(),
        }
    }

    pub async fn last_day(&self, person: &Person, day: &str) -> String {
        self.send(person, &json!({"access_until": day})).await
    }
}

pub fn scim_user(person: &Person) -> String {
    format!("/scim/v2/Users/{}", person.id)
}

pub fn replace(directory: &Client, person: &Person, attributes: Value) -> Request {
    directory.patch(&scim_user(person), patch(json!([{"op": "replace", "value": attributes}])))
}

fn attributes(members: &Value) -> Value {
    let attribute = |(member, value): (&String, &Value)| {
        let path = match member.as_str() {
            "access_from" => format!("{STAFFROOM}:accessFrom"),
            "access_until" => format!("{STAFFROOM}:accessUntil"),
            "first_name" => "name.givenName".to_owned(),
            "last_name" => "name.familyName".to_owned(),
            "roles" => "roles".to_owned(),
            other => panic!("give {other} its attribute"),
        };
        (path, value.clone())
    };
    members.as_object().unwrap().iter().map(attribute).collect()
}

fn file(person: &Person, members: &Value) -> String {
    fn cell(value: &Value) -> String {
        match value {
            Value::Array(items) => Vec::from_iter(items.iter().map(cell)).join(";"),
            Value::Object(ends) => {
                Vec::from_iter(ends.iter().map(|(role, day)| format!("{role}={}", cell(day))))
                    .join(";")
            }
            _ => value.as_str().unwrap_or("none").to_owned(),
        }
    }
    let columns = members.as_object().unwrap().iter();
    let (headings, cells): (Vec<_>, Vec<_>) =
        columns.map(|(member, value)| (member.as_str(), cell(value))).unzip();
    format!("email,{}\n{},{}", headings.join(","), person.email, cells.join(","))
}

/// An import or a bulk action that has been previewed.
pub struct Batch {
    client: Client,
    path: String,
    choices: Value,
    pub id: String,
}

impl Batch {
    /// It will be applied past any errors and doubts.
    pub async fn import(client: &Client, query: &str, file: &str) -> Self {
        let choices = json!({"skip_errors": true, "accept_doubts": true});
        Self { choices, ..Self::of(client, "imports", upload(client, query, file)).await }
    }

    pub fn suspending_leavers(mut self) -> Self {
        self.choices["suspend_leavers"] = json!(true);
        self
    }

    pub async fn bulk(client: &Client, action: &str, person: &Person, mut body: Value) -> Self {
        (body["action"], body["ids"]) = (json!(action), json!([person.id]));
        Self::of(client, "bulk-actions", client.post("/api/v1/bulk-actions", body)).await
    }

    pub async fn undo(&self) -> Self {
        let request = self.client.post(&format!("{}/undo", self.path), json!({}));
        Self::of(&self.client, "bulk-actions", request).await
    }

    async fn of(client: &Client, resource: &str, request: Request) -> Self {
        let id = request.await.has_status(201).json()["id"].as_str().unwrap().to_owned();
        let path = format!("/api/v1/{resource}/{id}");
        Self { client: client.clone(), path, choices: json!({}), id }
    }

    /// Runs it to the end, and gives its [outcomes](Self::outcomes).
    pub async fn apply(&self, app: &App) -> Vec<String> {
        let request = self.client.post(&format!("{}/apply", self.path), self.choices.clone());
        request.await.has_status(202);
        app.settle().await;
        assert_eq!(self.client.get(&self.path).await.ok()["status"], "done");
        self.outcomes().await
    }

    /// The codes of each row's errors, or else its action.
    pub async fn outcomes(&self) -> Vec<String> {
        let outcome = |row: &Value| {
            let mut codes = column(row["errors"].as_array().unwrap(), "code");
            codes.dedup();
            if codes.is_empty() { row["action"].as_str().unwrap().into() } else { codes.join(" ") }
        };
        self.client.all(&format!("{}/rows", self.path)).await.iter().map(outcome).collect()
    }
}
