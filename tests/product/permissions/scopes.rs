//! A caller with scopes sees only themselves and those wholly within them.

use serde_json::json;
use staffroom::aws::{Answer, Service};

use super::deputy;
use crate::harness::{App, Client, column, profile};

async fn last_names(caller: &Client, query: &str) -> Vec<String> {
    column(&caller.all(&format!("/api/v1/staff?limit=2&{query}")).await, "last_name")
}

#[tokio::test]
async fn only_those_with_every_scope_inside_the_callers_are_seen() {
    let app = App::start().await;
    let caller = deputy(&app, "Sam Self", &["london/law", "paris"]).await;
    for (name, scopes, status) in [
        ("Sam Both", json!(["london/law", "paris/arts"]), 200),
        ("Sam Child", json!(["London/Law/Tort"]), 200),
        ("Sam Equal", json!(["london/law"]), 200),
        ("Sam Lookalike", json!(["london/lawn"]), 404),
        ("Sam Parent", json!(["london"]), 404),
        ("Sam Straddler", json!(["london/law", "rome"]), 404),
        ("Sam Unscoped", json!([]), 404),
    ] {
        let person = app.add(name, json!({"scopes": scopes})).await;
        caller.get(&person.api()).await.has_status(status);
        let events = caller.all(&format!("/api/v1/events?staff_id={}", person.id)).await;
        assert_eq!(events.is_empty(), status == 404, "{name}");
    }

    let seen = ["Both", "Child", "Equal", "Self"];
    for query in ["", "q=sam", "scope=london"] {
        assert_eq!(last_names(&caller, query).await, seen, "{query}");
    }
    assert_eq!(last_names(&caller, "role=staff::general&invitation=sending").await, seen[..3]);
    assert!(last_names(&caller, "scope=rome").await.is_empty());
    assert_eq!(app.export(&caller, json!({})).await.lines().count(), 1 + seen.len());
}

#[tokio::test]
async fn a_history_that_cannot_be_read_does_not_show_that_someone_exists() {
    let app = App::start().await;
    let caller = deputy(&app, "Sam Self", &["paris"]).await;
    let seen = app.add("Ana Silva", json!({"scopes": ["paris"]})).await;
    let unseen = app.add("Ben Bo", json!({"scopes": ["rome"]})).await;
    app.answer_next(usize::MAX, "Query", |_| Answer::outage(Service::Dynamodb));
    caller.get(&format!("{}/events", seen.api())).await.has_status(503);
    caller.get(&format!("{}/events", unseen.api())).await.has_status(404);
}

#[tokio::test]
async fn what_a_scoped_caller_writes_stays_within_their_scopes() {
    let app = App::start().await;
    let manager = app.manager("Max Manager", &["london/law"]).await;
    let ana = app.add("Ana Silva", json!({"scopes": ["london/law"]})).await;
    for scopes in [json!([]), json!(null), json!(["london"]), json!(["london/law", "paris"])] {
        let members = json!({"scopes": scopes});
        manager
            .post("/api/v1/staff", profile("Ben Okafor", members.clone()))
            .await
            .refused(403, "forbidden");
        manager.patch(&ana.api(), members).await.refused(403, "forbidden");
    }
    manager.post("/api/v1/staff", profile("Ben Okafor", json!({}))).await.refused(403, "forbidden");
    manager.patch(&ana.api(), json!({"scopes": ["london/law/tort"]})).await.ok();
}

#[tokio::test]
async fn a_change_of_scope_applies_on_the_next_request() {
    let app = App::start().await;
    let manager = app.manager("Max Manager", &["london"]).await;
    let ana = app.add("Ana Silva", json!({"scopes": ["london"]})).await;

    app.edit(&ana, json!({"scopes": ["paris"]})).await;
    assert_eq!(last_names(&manager, "").await, ["Manager"]);
    app.edit(&manager.person, json!({"scopes": ["paris"]})).await;
    assert_eq!(last_names(&manager, "").await, ["Manager", "Silva"]);
}
