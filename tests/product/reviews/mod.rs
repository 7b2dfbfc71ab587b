//! Access reviews.

mod deciding;
mod seeing;
mod timing;

use serde_json::{Value, json};

use crate::harness::{App, Client, Person, Reply, column};

const DUE: &str = "2031-03-17";

struct Review {
    id: String,
}

/// Of everyone who has `staff::academic`, unless `terms` say otherwise.
async fn try_start(starter: &Client, reviewer: &str, terms: Value) -> Reply {
    let mut body = json!({"name": "Spring", "filter": {"role": "staff::academic"}, "reviewer": reviewer, "due": DUE});
    body.as_object_mut().unwrap().extend(terms.as_object().unwrap().clone());
    starter.post("/api/v1/reviews", body).await
}

impl Review {
    async fn start(starter: &Client, reviewer: &str, terms: Value) -> Self {
        let review = try_start(starter, reviewer, terms).await.has_status(201).json();
        Self { id: review["id"].as_str().unwrap().to_owned() }
    }

    fn api(&self, rest: &str) -> String {
        format!("/api/v1/reviews/{}{rest}", self.id)
    }

    async fn rows(&self, reader: &Client) -> Vec<Value> {
        reader.all(&self.api("/rows")).await
    }

    /// The last names of those whose rows wait for `reader`.
    async fn awaiting(&self, reader: &Client) -> Vec<String> {
        let mut rows = self.rows(reader).await;
        rows.retain(|row| row["may_decide"] == true);
        column(&rows, "last_name")
    }

    async fn decide(&self, by: &Client, about: &Person, decision: &str, roles: &[&str]) -> Reply {
        let body = json!({"decision": decision, "roles": roles, "reason": "INC-42"});
        by.post(&self.api(&format!("/rows/{}", about.id)), body).await
    }

    async fn evidence(&self, app: &App, reader: &Client) -> String {
        app.export(reader, json!({"kind": "review", "review_id": self.id})).await
    }
}

async fn academic(app: &App, name: &str, scopes: &[&str]) -> Person {
    app.add(name, json!({"roles": ["staff::academic", "staff::finance"], "scopes": scopes})).await
}

fn line_about<'a>(file: &'a str, person: &Person) -> &'a str {
    file.lines().find(|line| line.contains(&person.email)).unwrap()
}
