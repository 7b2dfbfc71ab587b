use serde_json::json;

use super::{
    Attempt,
    OpenTo::{Anyone, Owners, PeopleAdministrators},
    Row, Scene,
};
use crate::harness::{Feed, HR_HEADINGS};

const QUESTION: &str = "value:workerstatus:on leave";

pub fn rows() -> Vec<Row> {
    let existing = async |scene: &Scene<'_>| Attempt::at(feed(scene, 9).await.id);
    let held = async |scene: &Scene<'_>| run(scene, 0).await;
    let done = async |scene: &Scene<'_>| run(scene, 9).await;
    vec![
        Row::plain("GET /api/v1/feeds", PeopleAdministrators),
        Row::plain("GET /settings/feeds", PeopleAdministrators),
        Row::new("POST /api/v1/feeds", Owners, 201, async |scene| {
            Attempt::default()
                .json(json!({"name": "HR", "import_id": preview(scene).await.segment}))
        }),
        Row::new("GET /settings/imports/{id}/feed", Owners, 200, preview),
        Row::new("POST /settings/imports/{id}/feed", Owners, 200, async |scene| {
            preview(scene).await.form(&[("name", "HR"), ("hold_over", "5"), ("invite", "on")])
        }),
        Row::new("GET /api/v1/feeds/{id}", PeopleAdministrators, 200, existing),
        Row::new("GET /settings/feeds/{id}", PeopleAdministrators, 200, held),
        Row::new("PATCH /api/v1/feeds/{id}", Owners, 200, async move |scene| {
            existing(scene).await.json(json!({"hold_over": 5, "lists_everyone": true}))
        }),
        Row::new("POST /settings/feeds/{id}", Owners, 303, async move |scene| {
            existing(scene).await.form(&[("name", "HR"), ("expect_every_hours", "168")])
        }),
        Row::new("POST /api/v1/feeds/{id}/secret", Owners, 200, existing),
        Row::new("GET /settings/feeds/{id}/secret", Owners, 200, existing),
        Row::new("POST /settings/feeds/{id}/secret", Owners, 200, existing),
        Row::new("DELETE /api/v1/feeds/{id}", Owners, 204, existing),
        Row::new("GET /settings/feeds/{id}/delete", Owners, 200, existing),
        Row::new("POST /settings/feeds/{id}/delete", Owners, 303, existing),
        // Whoever has its secret.
        Row::new("POST /api/v1/feeds/{id}/runs", Anyone, 202, async |scene| {
            let Feed { id, client } = feed(scene, 0).await;
            Attempt { client: Some(client), ..Attempt::at(id).bytes("text/csv", file(scene)) }
        }),
        Row::new("GET /api/v1/feeds/{id}/runs", PeopleAdministrators, 200, held),
        Row::new("GET /api/v1/feeds/{id}/runs/{run}", PeopleAdministrators, 200, held),
        Row::new("GET /api/v1/feeds/{id}/runs/{run}/rows", PeopleAdministrators, 200, held),
        Row::new("GET /settings/feeds/{id}/runs/{run}", PeopleAdministrators, 200, held),
        Row::new(
            "POST /api/v1/feeds/{id}/answers",
            PeopleAdministrators,
            200,
            async move |scene| existing(scene).await.json(json!({"answers": {QUESTION: "active"}})),
        ),
        Row::new(
            "POST /settings/feeds/{id}/runs/{run}",
            PeopleAdministrators,
            303,
            async move |scene| held(scene).await.form(&[(QUESTION, "active")]),
        ),
        Row::new("POST /api/v1/feeds/{id}/runs/{run}/release", Owners, 202, held),
        Row::new("POST /settings/feeds/{id}/runs/{run}/release", Owners, 303, held),
        Row::new("POST /api/v1/feeds/{id}/runs/{run}/reject", Owners, 200, held),
        Row::new("POST /settings/feeds/{id}/runs/{run}/reject", Owners, 303, held),
        Row::new("POST /api/v1/feeds/{id}/runs/{run}/undo", Owners, 201, done),
        Row::new("POST /settings/feeds/{id}/runs/{run}/undo", Owners, 303, done),
    ]
}

/// Once the feeds of earlier rows have made room.
async fn preview(scene: &Scene<'_>) -> Attempt {
    let owner = scene.app.owner().await;
    for earlier in owner.all("/api/v1/feeds").await {
        owner.delete(&format!("/api/v1/feeds/{}", earlier["id"].as_str().unwrap())).await.ok();
    }
    Attempt::at(scene.app.hr_preview().await)
}

async fn feed(scene: &Scene<'_>, hold_over: u8) -> Feed {
    scene.app.feed(json!({"import_id": preview(scene).await.segment, "hold_over": hold_over})).await
}

/// One good row, and one in doubt.
fn file(scene: &Scene) -> String {
    let row = |status| {
        let word = scene.new_word();
        format!("{word},Sam,Fed,{word}@uni.example,Academic,2020-01-01,,{status}")
    };
    [HR_HEADINGS.to_owned(), row("Active"), row("On leave")].join("\n")
}

async fn run(scene: &Scene<'_>, hold_over: u8) -> Attempt {
    let feed = feed(scene, hold_over).await;
    let second = feed.run(scene.app, file(scene)).await["id"].as_str().map(str::to_owned);
    Attempt { second, ..Attempt::at(feed.id) }
}
