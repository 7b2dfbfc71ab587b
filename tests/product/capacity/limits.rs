//! A limit that is reached is named, and what is over one can be brought down.

use serde_json::{Value, json};

use super::{add_scopes, japanese, stored_with};
use crate::harness::{App, Reply};

const MANUAL: &str = include_str!("../../../docs/limits.md");

#[track_caller]
fn says(reply: &Reply, most: &str, rest: &str) {
    reply.refused(409, "limit_reached");
    let detail = reply.json()["detail"].as_str().unwrap().to_owned();
    assert!(
        detail.starts_with(&format!("An institution can have at most {most} {rest}")),
        "{detail}"
    );
    assert!(MANUAL.contains(&format!("| {most} ")), "{most} is not in the manual");
}

fn field(name: &str, choices: usize) -> Value {
    let choices = Vec::from_iter((0..choices).map(japanese));
    json!({"label": name, "type": "choice", "choices": choices, "visible_by": [], "editable_by": []})
}

#[tokio::test]
async fn long_japanese_labels_meet_the_limit_on_size_and_never_an_outage() {
    let app = App::start().await;
    let owner = app.owner().await;
    for name in ["a", "b", "c", "d"] {
        owner.put(&format!("/api/v1/fields/{name}"), field(name, 100)).await.ok();
    }
    let reply = owner.put("/api/v1/fields/e", field("e", 100)).await;
    says(
        &reply,
        "300,000",
        "bytes of roles, fields, scopes, API keys and other settings together. Delete",
    );

    owner.delete("/api/v1/fields/a").await.ok();
    owner.put("/api/v1/fields/e", field("e", 100)).await.ok();
}

#[tokio::test]
async fn a_stored_catalog_that_is_too_large_opens_and_can_shrink_but_not_grow() {
    let app = stored_with(|catalog| {
        add_scopes(catalog, 600);
        catalog["roles"]["staff::spare"] = catalog["roles"]["staff::finance"].clone();
    })
    .await;
    let owner = app.owner().await;
    let relabel = |label: String| owner.put("/api/v1/scopes/s1", json!({"label": label}));
    relabel(japanese(999)).await.ok();
    relabel("Law".to_owned()).await.ok();
    says(&relabel("Law School".to_owned()).await, "300,000", "bytes");
    owner.delete("/api/v1/scopes/s2").await.ok();
    owner.delete("/api/v1/roles/staff::spare").await.ok();
    app.services.rotate_secret().await.unwrap();
}

#[tokio::test]
async fn each_limit_on_a_count_is_named_with_what_to_remove() {
    let app = stored_with(|catalog| {
        for (list, most) in [("fields", 50), ("keys", 100), ("webhooks", 10), ("providers", 5)] {
            let list = catalog[list].as_array_mut().unwrap();
            list.resize(most, list[0].clone());
        }
        let spare =
            json!({"label": "Spare", "features": vec!["library.loans"; 12], "retiring": false});
        for n in catalog["roles"].as_object().unwrap().len()..100 {
            catalog["roles"][format!("staff::r{n}")] = spare.clone();
        }
        catalog["scope_labels"] = Value::from_iter((0..500).map(|n| (format!("s{n}"), "Law")));
    })
    .await;
    let owner = app.owner().await;
    let provider = json!({"name": "Other", "issuer": "http://127.0.0.1:1", "client_id": "a", "client_secret": "b"});
    for (request, most, rest) in [
        (owner.put("/api/v1/roles/staff::more", json!({})), "100", "roles. Delete a role"),
        (
            owner.put("/api/v1/roles/staff::finance", json!({"features": ["a.b", "a.c", "a.d"]})),
            "1,000",
            "features in all its roles together. Take some",
        ),
        (owner.put("/api/v1/fields/more", field("Long", 1)), "50", "fields. Delete a field"),
        (owner.put("/api/v1/scopes/more", json!({})), "500", "scopes with a label. Delete a scope"),
        (
            owner.post("/api/v1/api-keys", json!({"name": "More", "roles": ["staff::general"]})),
            "100",
            "API keys. Revoke a key",
        ),
        (
            owner.post("/api/v1/webhooks", json!({"url": "http://127.0.0.1:1/"})),
            "10",
            "webhooks. Delete",
        ),
        (owner.post("/api/v1/identity-providers", provider), "5", "identity providers. Delete"),
    ] {
        says(&request.await, most, rest);
    }
    let group = owner.post("/scim/v2/Groups", json!({"displayName": "More"})).await;
    assert!(group.has_status(409).text().contains("at most 100 roles"), "{group}");
    // The features are over their limit, and this leaves them over it.
    owner.put("/api/v1/roles/staff::r99", json!({"features": []})).await.ok();
}
