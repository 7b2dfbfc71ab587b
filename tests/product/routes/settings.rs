use serde_json::{Value, json};

use super::{
    Attempt,
    OpenTo::{Managers, Owners, PeopleAdministrators},
    Row, Scene,
};

pub fn rows() -> Vec<Row> {
    vec![
        Row::plain("GET /api/v1/events", PeopleAdministrators),
        Row::plain("GET /settings/log", PeopleAdministrators),
        Row::plain("GET /api/v1/sign-ins", PeopleAdministrators),
        Row::plain("GET /settings/sign-ins", PeopleAdministrators),
        Row::plain("GET /settings/leavers", PeopleAdministrators),
        Row::plain("GET /api/v1/roles", Managers),
        Row::new("GET /api/v1/roles/{name}", Managers, 200, role),
        Row::plain("GET /settings/roles", Managers),
        Row::new("GET /settings/roles/{name}", Managers, 200, async |_| {
            Attempt::at("staff::general")
        }),
        Row::new("PUT /api/v1/roles/{name}", Owners, 200, async |scene| {
            role(scene).await.json(json!({"label": scene.new_word(), "features": ["library.lend"]}))
        }),
        Row::new("POST /settings/roles/{name}", Owners, 303, async |scene| {
            role(scene).await.form(&[("label", &scene.new_word()), ("features", "library.lend")])
        }),
        Row::plain("GET /settings/roles/new", Owners),
        Row::new("POST /settings/roles/new", Owners, 303, async |scene| {
            let name = format!("staff::{}", scene.new_word());
            Attempt::default().form(&[("name", &name), ("label", &scene.new_word())])
        }),
        Row::new("DELETE /api/v1/roles/{name}", Owners, 204, role),
        Row::new("GET /settings/roles/{name}/delete", Owners, 200, role),
        Row::new("POST /settings/roles/{name}/delete", Owners, 303, role),
        Row::plain("GET /api/v1/fields", Managers),
        Row::new("GET /api/v1/fields/{name}", Managers, 200, field),
        Row::plain("GET /settings/fields", Managers),
        Row::new("PUT /api/v1/fields/{name}", Owners, 200, async |scene| {
            field(scene).await.json(definition(&scene.new_word()))
        }),
        Row::plain("GET /settings/fields/new", Owners),
        Row::new("POST /settings/fields/new", Owners, 303, async |scene| {
            field_form(Attempt::default(), &scene.new_word())
        }),
        Row::new("GET /settings/fields/{name}/edit", Owners, 200, field),
        Row::new("POST /settings/fields/{name}/edit", Owners, 303, async |scene| {
            field_form(field(scene).await, &scene.new_word())
        }),
        Row::new("DELETE /api/v1/fields/{name}", Owners, 204, field),
        Row::new("GET /settings/fields/{name}/delete", Owners, 200, field),
        Row::new("POST /settings/fields/{name}/delete", Owners, 303, field),
    ]
}

async fn role(scene: &Scene<'_>) -> Attempt {
    scene.app.owner().await.put("/api/v1/roles/staff::spare", json!({})).await.ok();
    Attempt::at("staff::spare")
}

async fn field(scene: &Scene<'_>) -> Attempt {
    scene.app.owner().await.put("/api/v1/fields/spare", definition("Room")).await.ok();
    Attempt::at("spare")
}

fn definition(label: &str) -> Value {
    json!({
        "label": label, "type": "choice", "choices": ["A1", "B2"],
        "visible_by": ["anyone"], "editable_by": ["admin"],
    })
}

fn field_form(attempt: Attempt, name: &str) -> Attempt {
    attempt.form(&[
        ("name", name),
        ("label", name),
        ("type", "choice"),
        ("choices", "A1\nB2"),
        ("visible_by", "anyone"),
        ("editable_by", "admin"),
    ])
}
