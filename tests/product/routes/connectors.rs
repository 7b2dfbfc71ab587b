use std::sync::Mutex;

use serde_json::{Value, json};

use super::{
    Attempt,
    OpenTo::{Managers, Owners},
    Row, Scene,
};
use crate::{
    connectors::{
        System,
        directory::{Api, SECRET},
    },
    oidc::party::text,
};

/// The members of a connector to a system with one account, once those of earlier rows have made room.
async fn settings(scene: &Scene<'_>) -> Value {
    static KEPT: Mutex<Vec<System>> = Mutex::new(Vec::new());
    let owner = scene.app.owner().await;
    for earlier in owner.all("/api/v1/connectors").await {
        owner.delete(&format!("/api/v1/connectors/{}", text(&earlier, "id"))).await.ok();
    }
    let system = System::start(scene.app, Api::Scim).await;
    system.there().add("someone@uni.example", "Some One");
    let settings = system.there().settings();
    KEPT.lock().unwrap().push(system);
    settings
}

async fn existing(scene: &Scene<'_>) -> Attempt {
    let added =
        scene.app.owner().await.post("/api/v1/connectors", settings(scene).await).await.ok();
    Attempt::at(text(&added, "id"))
}

async fn running(scene: &Scene<'_>) -> Attempt {
    let attempt = existing(scene).await;
    let start = format!("/api/v1/connectors/{}/start", attempt.segment);
    scene.app.owner().await.post(&start, json!({})).await.ok();
    attempt
}

async fn unlinked(scene: &Scene<'_>) -> Attempt {
    Attempt { second: Some(existing(scene).await.segment), ..Attempt::at(scene.invited().await.id) }
}

async fn linked(scene: &Scene<'_>) -> Attempt {
    let attempt = unlinked(scene).await;
    let path =
        format!("/api/v1/staff/{}/accounts/{}", attempt.segment, attempt.second.as_ref().unwrap());
    scene.app.owner().await.put(&path, json!({"remote_id": "u1"})).await.ok();
    attempt
}

pub fn rows() -> Vec<Row> {
    vec![
        Row::plain("GET /api/v1/connectors", Owners),
        Row::new("POST /api/v1/connectors", Owners, 201, async |scene| {
            Attempt::default().json(settings(scene).await)
        }),
        Row::new("GET /api/v1/connectors/{id}", Owners, 200, existing),
        Row::new("PATCH /api/v1/connectors/{id}", Owners, 200, async |scene| {
            existing(scene).await.json(json!({"name": "Slack", "roles": ["staff::general"]}))
        }),
        Row::new("POST /api/v1/connectors/{id}/start", Owners, 200, existing),
        Row::new("POST /api/v1/connectors/{id}/pause", Owners, 200, running),
        Row::new("POST /api/v1/connectors/{id}/try", Owners, 200, existing),
        Row::new("GET /api/v1/connectors/{id}/accounts", Owners, 200, existing),
        Row::new("GET /api/v1/connectors/{id}/unmatched", Owners, 200, existing),
        Row::new("GET /api/v1/staff/{id}/accounts", Managers, 200, linked),
        Row::new("PUT /api/v1/staff/{id}/accounts/{connector_id}", Owners, 200, async |scene| {
            unlinked(scene).await.json(json!({"remote_id": "u1"}))
        }),
        Row::new("DELETE /api/v1/staff/{id}/accounts/{connector_id}", Owners, 204, linked),
        Row::new("GET /settings/staff/{id}/accounts/{connector_id}", Owners, 200, linked),
        Row::new("POST /settings/staff/{id}/accounts/{connector_id}", Owners, 303, async |scene| {
            unlinked(scene).await.form(&[("remote_id", "u1")])
        }),
        Row::new("POST /settings/staff/{id}/accounts/{connector_id}/unlink", Owners, 303, linked),
        Row::plain("GET /settings/connectors", Owners),
        Row::new("GET /settings/connectors/new/{kind}", Owners, 200, async |_| {
            Attempt::at("entra")
        }),
        Row::new("POST /settings/connectors/new/{kind}", Owners, 303, async |scene| {
            let url = settings(scene).await["url"].take();
            Attempt::at("scim").form(&[
                ("name", "Zoom"),
                ("url", url.as_str().unwrap()),
                ("token", SECRET),
            ])
        }),
        Row::new("GET /settings/connectors/{id}", Owners, 200, existing),
        Row::new("POST /settings/connectors/{id}", Owners, 303, async |scene| {
            let Attempt { segment, second, .. } = linked(scene).await;
            Attempt::at(second.unwrap()).form(&[("link", &format!("{segment} u1"))])
        }),
        Row::new("GET /settings/connectors/{id}/edit", Owners, 200, existing),
        Row::new("POST /settings/connectors/{id}/edit", Owners, 303, async |scene| {
            existing(scene).await.form(&[("name", "Slack")])
        }),
        Row::new("POST /settings/connectors/{id}/start", Owners, 303, async |scene| {
            let (attempt, owner) =
                (existing(scene).await, scene.app.open_browser(crate::harness::OWNER).await);
            let page = owner.get(&format!("/settings/connectors/{}", attempt.segment)).await.page();
            attempt.form(&[("etag", crate::harness::hidden_value(&page, "etag"))])
        }),
        Row::new("POST /settings/connectors/{id}/pause", Owners, 303, running),
        Row::new("POST /settings/connectors/{id}/try", Owners, 303, existing),
        Row::new("GET /settings/connectors/{id}/delete", Owners, 200, existing),
        Row::new("POST /settings/connectors/{id}/delete", Owners, 303, existing),
        Row::new("DELETE /api/v1/connectors/{id}", Owners, 204, existing),
    ]
}
