//! Nothing that can be stored or sent makes a request or its reply too large for AWS.

mod echoes;
mod exports;
mod forms;
mod pages;

use serde_json::{Value, json};

use crate::harness::{App, Client, column, upload};

async fn add_field(owner: &Client, name: &str, kind: &str, choices: &[String]) {
    let field = json!({
        "label": name, "type": kind, "choices": choices,
        "visible_by": ["anyone"], "editable_by": ["anyone"],
    });
    owner.put(&format!("/api/v1/fields/{name}"), field).await.ok();
}

/// Adds fields of text until there are as many as there can be, and gives the names of all.
async fn all_fields(owner: &Client) -> Vec<String> {
    for number in owner.all("/api/v1/fields").await.len()..50 {
        add_field(owner, &format!("f{number}"), "text", &[]).await;
    }
    column(&owner.all("/api/v1/fields").await, "name")
}

/// An edit that fills each of `fields` with `letter`.
fn filling(fields: &[String], letter: &str) -> Value {
    json!({"fields": Value::from_iter(fields.iter().map(|name| (name, letter.repeat(500))))})
}

/// Gives the import's id.
async fn preview(owner: &Client, file: &str) -> String {
    upload(owner, "", file).await.ok()["id"].as_str().unwrap().to_owned()
}

/// Imports `people`, each with a name, an address and `cells` under `headings`. Gives its id.
async fn import(
    app: &App,
    people: usize,
    headings: &str,
    cells: impl Fn(usize) -> String,
) -> String {
    let owner = app.owner().await;
    let rows = (0..people).map(|n| format!("p{n}@uni.example,2031-04-01,{}\n", cells(n)));
    let file = format!("email,access_from,{headings}\n{}", String::from_iter(rows));
    let id = preview(&owner, &file).await;
    owner.post(&format!("/api/v1/imports/{id}/apply"), json!({})).await.ok();
    app.run_jobs().await;
    id
}
