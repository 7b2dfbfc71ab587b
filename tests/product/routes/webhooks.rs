use std::sync::Mutex;

use serde_json::json;

use super::{Attempt, OpenTo::Owners, Row, Scene};
use crate::{
    harness::{OWNER, Receiver},
    oidc::party::text,
};

/// An address that answers, once the webhooks of earlier rows have made room.
async fn address(scene: &Scene<'_>) -> String {
    static KEPT: Mutex<Vec<Receiver>> = Mutex::new(Vec::new());
    let owner = scene.app.owner().await;
    for earlier in owner.all("/api/v1/webhooks").await {
        owner.delete(&format!("/api/v1/webhooks/{}", text(&earlier, "id"))).await.ok();
    }
    let receiver = Receiver::start().await;
    let address = receiver.address.clone();
    KEPT.lock().unwrap().push(receiver);
    address
}

pub fn rows() -> Vec<Row> {
    let body =
        async |scene: &Scene<'_>| json!({"url": address(scene).await, "events": ["staff.erased"]});
    let existing = async move |scene: &Scene<'_>| {
        let added = scene.app.owner().await.post("/api/v1/webhooks", body(scene).await).await.ok();
        Attempt::at(text(&added, "id"))
    };
    vec![
        Row::plain("GET /api/v1/webhooks", Owners),
        Row::new("POST /api/v1/webhooks", Owners, 201, async move |scene| {
            Attempt::default().json(body(scene).await)
        }),
        Row::plain("GET /settings/webhooks", Owners),
        Row::plain("GET /settings/webhooks/new", Owners),
        Row::new("POST /settings/webhooks/new", Owners, 200, async |scene| {
            Attempt::default().form(&[("url", &address(scene).await), ("events", "staff.erased")])
        }),
        Row::new("GET /settings/webhooks/{id}", Owners, 200, existing),
        Row::new("POST /settings/webhooks/{id}/test", Owners, 303, existing),
        Row::new("POST /settings/webhooks/{id}/state", Owners, 303, async move |scene| {
            existing(scene).await.form(&[("email", OWNER)])
        }),
        Row::new("GET /api/v1/webhooks/{id}/missed", Owners, 200, existing),
        Row::new("POST /api/v1/webhooks/{id}/missed", Owners, 204, existing),
        Row::new("POST /settings/webhooks/{id}/missed", Owners, 303, existing),
        Row::new("GET /settings/webhooks/{id}/delete", Owners, 200, existing),
        Row::new("POST /settings/webhooks/{id}/delete", Owners, 303, existing),
        Row::new("DELETE /api/v1/webhooks/{id}", Owners, 204, existing),
    ]
}
