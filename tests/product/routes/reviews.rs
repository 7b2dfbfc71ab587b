//! A reviewer needs no feature. That nobody reaches another's rows is in `reviews`.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{
    Attempt,
    OpenTo::{Managers, Staff},
    Row, Scene,
};

pub fn rows() -> Vec<Row> {
    vec![
        Row::new("POST /api/v1/reviews", Managers, 201, async |scene| {
            Attempt::default().json(terms(scene).await)
        }),
        Row::plain("GET /reviews/new", Managers),
        Row::new("POST /reviews/new", Managers, 303, async |scene| {
            let terms = terms(scene).await;
            let text = |name: &str| terms.pointer(name).unwrap().as_str().unwrap();
            let names =
                [("name", "/name"), ("reviewer", "/reviewer"), ("due", "/due"), ("q", "/filter/q")];
            Attempt::default().form(&names.map(|(name, at)| (name, text(at))))
        }),
        Row::plain("GET /api/v1/reviews", Staff),
        Row::plain("GET /reviews", Staff),
        Row::new("GET /api/v1/reviews/{id}", Staff, 200, started),
        Row::new("GET /reviews/{id}", Staff, 200, async |scene| {
            // A reviewer is sent on to their rows.
            let client = Some(scene.manager().await).filter(|_| scene.caller.token.is_some());
            Attempt { client, ..started(scene).await }
        }),
        Row::new("GET /api/v1/reviews/{id}/rows", Staff, 200, started),
        Row::new("GET /reviews/{id}/rows", Staff, 200, started),
        Row::new("POST /api/v1/reviews/{id}/rows/{staff_id}", Staff, 200, async |scene| {
            started(scene)
                .await
                .json(json!({"decision": "keep", "roles": [], "reason": "Known to me"}))
        }),
        Row::new("POST /reviews/{id}/rows", Staff, 303, async |scene| {
            let attempt = started(scene).await;
            let decision = format!("decision.{}", attempt.second.as_ref().unwrap());
            attempt.form(&[(&decision, "end"), ("reason", "Gone home")])
        }),
        Row::new("POST /api/v1/reviews/{id}/close", Managers, 200, async |scene| {
            started(scene).await.json(json!({"unanswered": "keep"}))
        }),
        Row::new("GET /reviews/{id}/close", Managers, 200, started),
        Row::new("POST /reviews/{id}/close", Managers, 303, async |scene| {
            started(scene).await.form(&[("unanswered", "keep")])
        }),
        Row::new("POST /api/v1/reviews/{id}/stop-repeating", Managers, 200, repeating),
        Row::new("POST /reviews/{id}/stop-repeating", Managers, 303, repeating),
    ]
}

/// Of one new person, whom the caller reviews.
async fn terms(scene: &Scene<'_>) -> Value {
    let reviewer = match &*scene.caller.person.id {
        "" => scene.app.owner().await.person.id,
        id => id.to_owned(),
    };
    let due = (scene.app.now() + TimeDelta::days(9)).date_naive();
    json!({"name": "Spring", "filter": {"q": scene.invited().await.email}, "reviewer": reviewer, "due": due})
}

async fn start(scene: &Scene<'_>, terms: Value) -> Attempt {
    let starter = scene.manager().await;
    let id = starter.post("/api/v1/reviews", terms).await.ok()["id"].as_str().unwrap().to_owned();
    let rows = starter.get(&format!("/api/v1/reviews/{id}/rows")).await.ok();
    Attempt { second: rows["items"][0]["staff_id"].as_str().map(str::to_owned), ..Attempt::at(id) }
}

async fn started(scene: &Scene<'_>) -> Attempt {
    start(scene, terms(scene).await).await
}

async fn repeating(scene: &Scene<'_>) -> Attempt {
    let mut terms = terms(scene).await;
    (terms["filter"], terms["every_months"]) = (json!({"protected": false}), json!(6));
    start(scene, terms).await
}
