use serde_json::json;

use super::{
    Attempt,
    OpenTo::{Managers, PeopleAdministrators},
    Row, SCOPE, Scene,
};

pub fn rows() -> Vec<Row> {
    let mut rows = vec![
        Row::plain("GET /api/v1/staff", Managers),
        Row::plain("GET /settings/staff", Managers),
        Row::plain("GET /settings/staff/new", Managers),
        Row::new("GET /api/v1/staff/{id}/sign-ins", PeopleAdministrators, 200, invited),
        Row::new("GET /settings/staff/{id}/sign-ins", PeopleAdministrators, 200, invited),
        Row::new("POST /api/v1/staff", Managers, 201, async |scene| {
            Attempt::default().json(scene.new_profile())
        }),
        Row::new("POST /settings/staff/new", Managers, 303, async |scene| {
            staff_form(scene, Attempt::default())
        }),
        Row::new("PATCH /api/v1/staff/{id}", Managers, 200, async |scene| {
            invited(scene).await.json(json!({
                "last_name": "Renamed", "fields": {"phone": "0100"},
                "access_from": "2031-01-01", "access_until": "2035-01-01",
                "later_windows": [{"access_from": "2036-01-01"}], "sponsor_id": null,
                "roles_until": {"staff::general": "2034-01-01"},
            }))
        }),
        Row::new("POST /settings/staff/{id}/edit", Managers, 303, async |scene| {
            staff_form(scene, invited(scene).await)
        }),
        Row::new("POST /settings/staff/{id}/last-day", Managers, 303, async |scene| {
            invited(scene).await.form(&[("access_until", "2034-01-01")])
        }),
        Row::new("POST /api/v1/staff/{id}/suspend", Managers, 200, async |scene| {
            invited(scene).await.json(json!({"reason": "On leave"}))
        }),
        Row::new("POST /settings/staff/{id}/suspend", Managers, 303, async |scene| {
            invited(scene).await.form(&[("reason", "On leave")])
        }),
        Row::new("POST /api/v1/staff/{id}/reactivate", Managers, 200, async |scene| {
            suspended(scene).await.json(json!({"access_until": null}))
        }),
        Row::new("GET /settings/staff/{id}/reactivate", Managers, 200, suspended),
        Row::new("POST /settings/staff/{id}/reactivate", Managers, 303, async |scene| {
            suspended(scene).await.form(&[("access_until", "")])
        }),
        Row::new("POST /api/v1/exports", Managers, 202, async |_| {
            Attempt::default().json(json!({"status": "user::active"}))
        }),
        Row::new("POST /settings/exports", Managers, 303, async |_| {
            Attempt::default().form(&[("status", "user::active")])
        }),
        Row::new("GET /api/v1/exports/{id}", Managers, 200, export),
        Row::new("GET /settings/exports/{id}", Managers, 200, export),
        Row::new("GET /settings/exports/{id}/download", Managers, 303, export),
    ];
    let about_someone_invited = [
        ("GET /api/v1/staff/{id}", 200),
        ("GET /api/v1/staff/{id}/events", 200),
        ("POST /api/v1/staff/{id}/invitation", 200),
        ("POST /api/v1/staff/{id}/activate", 200),
        ("GET /settings/staff/{id}", 200),
        ("GET /settings/staff/{id}/edit", 200),
        ("GET /settings/staff/{id}/last-day", 200),
        ("GET /settings/staff/{id}/invitation", 200),
        ("POST /settings/staff/{id}/invitation", 303),
        ("GET /settings/staff/{id}/activate", 200),
        ("POST /settings/staff/{id}/activate", 303),
        ("GET /settings/staff/{id}/suspend", 200),
    ];
    rows.extend(
        about_someone_invited.map(|(route, success)| Row::new(route, Managers, success, invited)),
    );
    rows
}

async fn invited(scene: &Scene<'_>) -> Attempt {
    Attempt::at(scene.invited().await.id)
}

async fn suspended(scene: &Scene<'_>) -> Attempt {
    Attempt::at(scene.after("suspend").await.id)
}

async fn export(scene: &Scene<'_>) -> Attempt {
    let export = scene.manager().await.post("/api/v1/exports", json!({})).await.ok();
    scene.app.run_jobs().await;
    Attempt::at(export["id"].as_str().unwrap())
}

fn staff_form(scene: &Scene, attempt: Attempt) -> Attempt {
    attempt.form(&[
        ("first_name", "Sam"),
        ("last_name", "Typed"),
        ("email", &format!("{}@uni.example", scene.new_word())),
        ("roles", "staff::general"),
        ("scopes", SCOPE),
        ("access_until", ""),
        ("fields.phone", "0100"),
    ])
}
