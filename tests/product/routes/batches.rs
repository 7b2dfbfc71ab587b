use serde_json::{Value, json};

use super::{Attempt, OpenTo::Managers, Row, SCOPE, Scene};
use crate::harness::{MULTIPART, multipart, upload};

pub fn rows() -> Vec<Row> {
    vec![
        Row::plain("GET /settings/imports/new", Managers),
        Row::plain("GET /settings/imports/template.csv", Managers),
        Row::new("POST /api/v1/imports", Managers, 201, async |scene| {
            Attempt::default().bytes("text/csv", file(scene, ""))
        }),
        Row::new("POST /settings/imports/new", Managers, 303, async |scene| {
            Attempt::default()
                .bytes(MULTIPART, multipart(&[], "staff.csv", file(scene, "").as_bytes()))
        }),
        Row::new("POST /settings/imports/uploads/{id}", Managers, 303, async |scene| {
            unclear_upload(scene).await.form(&[("dates", "dmy"), ("encoding", "utf-8")])
        }),
        Row::new("GET /api/v1/imports/{id}", Managers, 200, import),
        Row::new("GET /api/v1/imports/{id}/rows", Managers, 200, import),
        Row::new("GET /settings/imports/{id}", Managers, 200, import),
        Row::new("GET /settings/imports/{id}/errors.csv", Managers, 303, import),
        Row::new("GET /api/v1/imports/{id}/missing", Managers, 200, import),
        Row::new("GET /settings/imports/{id}/missing", Managers, 200, import),
        Row::new("POST /settings/imports/{id}/missing", Managers, 303, async |scene| {
            scene.invited().await;
            import(scene).await.form(&[("action", "suspend")])
        }),
        Row::new("GET /settings/imports/{id}/columns", Managers, 200, import),
        Row::new("POST /settings/imports/{id}/columns", Managers, 303, async |scene| {
            import(scene).await.form(&[
                ("column-5", ""),
                ("default_roles", "staff::general"),
                ("save_as", "Page"),
            ])
        }),
        Row::new("POST /api/v1/imports/{id}/layout", Managers, 201, async |scene| {
            let values = json!({"3": {"general": "staff::lecturer"}});
            import(scene).await.json(json!({"columns": {"5": null}, "values": values, "default_roles": ["staff::general"]}))
        }),
        Row::plain("GET /api/v1/imports/layouts", Managers),
        Row::new("DELETE /api/v1/imports/layouts", Managers, 204, async |scene| Attempt {
            query: format!("name={}", saved_layout(scene).await),
            ..Attempt::default()
        }),
        Row::new("DELETE /api/v1/imports/layouts/{name}", Managers, 204, async |scene| {
            Attempt::at(saved_layout(scene).await)
        }),
        Row::new("POST /settings/imports/layouts/forget", Managers, 303, async |scene| {
            Attempt::default().form(&[("name", saved_layout(scene).await)])
        }),
        Row::new("POST /api/v1/imports/{id}/apply", Managers, 202, async |scene| {
            import(scene).await.json(json!({"skip_errors": true}))
        }),
        Row::new("POST /settings/imports/{id}", Managers, 303, async |scene| {
            import(scene).await.form(&[("skip_errors", "on")])
        }),
        Row::new("POST /api/v1/imports/{id}/stop", Managers, 200, import),
        Row::new("POST /settings/imports/{id}/stop", Managers, 303, import),
        Row::new("POST /api/v1/imports/{id}/undo", Managers, 201, finished_import),
        Row::new("POST /settings/imports/{id}/undo", Managers, 303, finished_import),
        Row::new("POST /api/v1/bulk-actions/{id}/stop", Managers, 200, suspension_of_everyone),
        Row::new("POST /settings/bulk/{id}/stop", Managers, 303, suspension_of_everyone),
        Row::new("POST /api/v1/bulk-actions/{id}/undo", Managers, 201, finished_suspension),
        Row::new("POST /settings/bulk/{id}/undo", Managers, 303, finished_suspension),
        Row::plain("GET /settings/bulk", Managers),
        Row::new("POST /api/v1/bulk-actions", Managers, 201, async |_| {
            Attempt::default().json(json!({"action": "suspend", "filter": {}}))
        }),
        Row::new("POST /settings/bulk", Managers, 303, async |_| {
            Attempt::default().form(&[("action", "suspend"), ("all", "on")])
        }),
        Row::new("GET /api/v1/bulk-actions/{id}", Managers, 200, suspension_of_everyone),
        Row::new("GET /api/v1/bulk-actions/{id}/rows", Managers, 200, suspension_of_everyone),
        Row::new("GET /settings/bulk/{id}/dates", Managers, 200, suspension_of_everyone),
        Row::new("GET /settings/bulk/{id}", Managers, 200, suspension_of_everyone),
        Row::new("POST /api/v1/bulk-actions/{id}/apply", Managers, 202, async |scene| {
            action_on_one(scene, "suspend").await.json(json!({"reason": "On leave"}))
        }),
        Row::new("POST /settings/bulk/{id}", Managers, 303, async |scene| {
            action_on_one(scene, "suspend").await.form(&[("reason", "On leave")])
        }),
        Row::new("POST /settings/bulk/{id}/dates", Managers, 303, async |scene| {
            action_on_one(scene, "reactivate").await.form(&[("access_until", "2035-01-01")])
        }),
    ]
}

/// One good row and one bad.
fn file(scene: &Scene, last_day: &str) -> String {
    let word = scene.new_word();
    format!(
        "first_name,last_name,email,roles,scopes,access_until
        Sam,Imported,{word}@uni.example,general,{SCOPE},{last_day}
        Sam,Mistyped,{word},general,{SCOPE},"
    )
}

async fn unclear_upload(scene: &Scene<'_>) -> Attempt {
    let request = scene.manager().await.submit("/settings/imports/new", &[]);
    let question = request
        .body(MULTIPART, multipart(&[], "staff.csv", file(scene, "03/04/2035").as_bytes()))
        .await
        .page();
    let id = question.split('"').find_map(|part| part.strip_prefix("/settings/imports/uploads/"));
    Attempt::at(id.unwrap())
}

async fn import(scene: &Scene<'_>) -> Attempt {
    let import = upload(&scene.manager().await, "", file(scene, "")).await.ok();
    Attempt::at(import["id"].as_str().unwrap())
}

async fn finished_import(scene: &Scene<'_>) -> Attempt {
    let attempt = import(scene).await;
    let apply = format!("/api/v1/imports/{}/apply", attempt.segment);
    scene.manager().await.post(&apply, json!({"skip_errors": true})).await.ok();
    scene.app.run_jobs().await;
    attempt
}

async fn saved_layout(scene: &Scene<'_>) -> &'static str {
    let manager = scene.manager().await;
    let import = upload(&manager, "", file(scene, "")).await.ok();
    let path = format!("/api/v1/imports/{}/layout", import["id"].as_str().unwrap());
    manager.post(&path, json!({"save_as": "Monthly"})).await.ok();
    "Monthly"
}

async fn bulk_action(scene: &Scene<'_>, body: Value) -> Attempt {
    let preview = scene.manager().await.post("/api/v1/bulk-actions", body).await.ok();
    Attempt::at(preview["id"].as_str().unwrap())
}

async fn suspension_of_everyone(scene: &Scene<'_>) -> Attempt {
    bulk_action(scene, json!({"action": "suspend", "filter": {}})).await
}

async fn action_on_one(scene: &Scene<'_>, action: &str) -> Attempt {
    bulk_action(scene, json!({"action": action, "ids": [scene.invited().await.id]})).await
}

async fn finished_suspension(scene: &Scene<'_>) -> Attempt {
    let attempt = action_on_one(scene, "suspend").await;
    let apply = format!("/api/v1/bulk-actions/{}/apply", attempt.segment);
    scene.manager().await.post(&apply, json!({})).await.ok();
    scene.app.run_jobs().await;
    attempt
}
