//! A sponsor's routes need no feature, so a new sponsor stands in for any signed-in caller. That
//! others cannot reach a sponsor's people is in `sponsors`.

use chrono::TimeDelta;
use serde_json::json;

use super::{Attempt, OpenTo::Staff, Row, SCOPE, Scene};
use crate::harness::Client;

pub fn rows() -> Vec<Row> {
    vec![
        Row::plain("GET /api/v1/sponsored", Staff),
        Row::plain("GET /sponsored", Staff),
        Row::new("GET /sponsored/new", Staff, 200, with_guest),
        Row::new("POST /api/v1/sponsored", Staff, 201, async |scene| {
            let mut body = scene.new_profile();
            body.as_object_mut().unwrap().remove("scopes");
            (body["roles"], body["access_until"]) =
                (json!(["staff::visitor"]), json!(in_days(scene, 9)));
            with_guest(scene).await.json(body)
        }),
        Row::new("POST /sponsored/new", Staff, 303, async |scene| {
            let email = format!("{}@elsewhere.example", scene.new_word());
            let names = [("first_name", "Gil"), ("last_name", "Guest"), ("email", &email)];
            let access = [
                ("roles", "staff::visitor"),
                ("access_from", ""),
                ("access_until", &in_days(scene, 9)),
            ];
            with_guest(scene).await.form(&[names, access].concat())
        }),
        Row::new("PATCH /api/v1/sponsored/{id}", Staff, 200, async |scene| {
            readdressed(scene).await.form_as_json()
        }),
        Row::new("GET /sponsored/{id}/address", Staff, 200, with_guest),
        Row::new("POST /sponsored/{id}/address", Staff, 303, readdressed),
        Row::new("POST /api/v1/sponsored/{id}/renew", Staff, 200, async |scene| {
            with_guest(scene).await.json(json!({"access_until": in_days(scene, 60)}))
        }),
        Row::new("POST /api/v1/sponsored/{id}/end", Staff, 200, async |scene| {
            with_guest(scene).await.json(json!({"reason": "Gone home"}))
        }),
        Row::new("POST /api/v1/sponsored/{id}/invitation", Staff, 200, with_guest),
        Row::new("GET /sponsored/{id}/invitation", Staff, 200, with_guest),
        Row::new("POST /sponsored/{id}/invitation", Staff, 303, with_guest),
        Row::new("POST /api/v1/sponsored/{id}/hand-over", Staff, 204, async |scene| {
            let attempt = with_guest(scene).await;
            attempt.json(json!({"sponsor_id": colleague(scene).await.person.id}))
        }),
        Row::new("GET /sponsored/hand-over", Staff, 200, ticked),
        Row::new("POST /sponsored/hand-over", Staff, 303, async |scene| {
            let (attempt, to) = (with_guest(scene).await, colleague(scene).await.person.email);
            attempt.clone().form(&[("id", &attempt.segment), ("sponsor_id", &to)])
        }),
        Row::new("GET /sponsored/list", Staff, 200, with_guest),
        Row::new("POST /sponsored/list", Staff, 200, async |scene| {
            let people = format!("Gil Guest {}@elsewhere.example", scene.new_word());
            let stay = [
                ("people", &*people),
                ("roles", "staff::visitor"),
                ("access_until", &in_days(scene, 9)),
            ];
            with_guest(scene).await.form(&stay)
        }),
        Row::plain("GET /api/v1/sponsored/requests", Staff),
        Row::plain("GET /sponsored/requests", Staff),
        Row::new("DELETE /api/v1/sponsored/requests/{id}", Staff, 204, asked),
        Row::new("POST /sponsored/requests", Staff, 303, async |scene| {
            let attempt = asked(scene).await;
            attempt.clone().form(&[("id", &attempt.segment)])
        }),
        Row::plain("GET /api/v1/approvals", Staff),
        Row::plain("GET /approvals", Staff),
        Row::new("POST /api/v1/approvals/{id}/approve", Staff, 200, async |scene| {
            to_decide(scene).await.json(json!({"reason": "Known to us"}))
        }),
        Row::new("POST /api/v1/approvals/{id}/refuse", Staff, 200, async |scene| {
            to_decide(scene).await.json(json!({"reason": "No desk"}))
        }),
        Row::new("POST /approvals", Staff, 303, async |scene| {
            let attempt = to_decide(scene).await;
            attempt.clone().form(&[
                ("id", &attempt.segment),
                ("verdict", "approve"),
                ("reason", ""),
            ])
        }),
        Row::new("GET /sponsored/renew", Staff, 200, ticked),
        Row::new("GET /sponsored/end", Staff, 200, ticked),
        Row::new("POST /sponsored/renew", Staff, 303, async |scene| {
            let attempt = with_guest(scene).await;
            attempt.clone().form(&[("id", &attempt.segment), ("access_until", &in_days(scene, 60))])
        }),
        Row::new("POST /sponsored/end", Staff, 303, async |scene| {
            let attempt = with_guest(scene).await;
            attempt.clone().form(&[("id", &attempt.segment), ("reason", "Gone home")])
        }),
    ]
}

fn in_days(scene: &Scene, days: i64) -> String {
    (scene.app.now() + TimeDelta::days(days)).date_naive().to_string()
}

async fn with_guest(scene: &Scene<'_>) -> Attempt {
    if scene.caller.token.is_none() {
        return Attempt::at("x");
    }
    let can_invite = scene.caller.get("/sponsored/new").await.status == 200;
    let sponsor = if can_invite {
        scene.caller.clone()
    } else {
        scene.app.sponsor(&format!("Sam {}", scene.new_word()), &[SCOPE]).await
    };
    let guest = sponsor.invite(&format!("Gil {}", scene.new_word()), &in_days(scene, 9)).await;
    Attempt { client: Some(sponsor), ..Attempt::at(guest.id) }
}

async fn colleague(scene: &Scene<'_>) -> Client {
    scene.app.sponsor(&format!("Sam {}", scene.new_word()), &[]).await
}

/// As the sponsor of a request.
async fn asked(scene: &Scene<'_>) -> Attempt {
    let Some(sponsor) = with_guest(scene).await.client else { return Attempt::at("x") };
    let role = json!({"sponsor_days": 90, "approved_by": "staff::head"});
    scene.app.owner().await.put("/api/v1/roles/staff::scholar", role).await.ok();
    let members = json!({"roles": ["staff::scholar"], "access_until": in_days(scene, 9), "reason": "A visit"});
    let request = sponsor.try_invite(&format!("Gil {}", scene.new_word()), members).await.ok();
    Attempt { client: Some(sponsor), ..Attempt::at(request["id"].as_str().unwrap()) }
}

async fn to_decide(scene: &Scene<'_>) -> Attempt {
    let attempt = asked(scene).await;
    if attempt.client.is_none() {
        attempt
    } else {
        Attempt { client: Some(colleague(scene).await), ..attempt }
    }
}

async fn ticked(scene: &Scene<'_>) -> Attempt {
    let attempt = with_guest(scene).await;
    Attempt { query: format!("id={}", attempt.segment), ..attempt }
}

async fn readdressed(scene: &Scene<'_>) -> Attempt {
    with_guest(scene).await.form(&[("email", &format!("{}@elsewhere.example", scene.new_word()))])
}
