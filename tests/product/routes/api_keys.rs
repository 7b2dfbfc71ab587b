use serde_json::json;

use super::{Attempt, OpenTo::Owners, Row, Scene};

pub fn rows() -> Vec<Row> {
    vec![
        Row::plain("GET /api/v1/api-keys", Owners),
        Row::plain("GET /settings/api-keys", Owners),
        Row::plain("GET /settings/api-keys/new", Owners),
        Row::new("POST /api/v1/api-keys", Owners, 201, async |_| {
            Attempt::default().json(json!({"name": "Payroll", "roles": ["admin::people"]}))
        }),
        Row::new("POST /settings/api-keys/new", Owners, 200, async |scene| {
            Attempt::default().form(&[("name", &scene.new_word()), ("roles", "admin::people")])
        }),
        Row::new("DELETE /api/v1/api-keys/{id}", Owners, 204, key),
        Row::new("GET /settings/api-keys/{id}/revoke", Owners, 200, key),
        Row::new("POST /settings/api-keys/{id}/revoke", Owners, 303, key),
    ]
}

async fn key(scene: &Scene<'_>) -> Attempt {
    Attempt::at(scene.app.key(&["admin::people"]).await.person.id)
}
