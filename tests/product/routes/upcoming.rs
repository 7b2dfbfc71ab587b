use serde_json::json;

use super::{
    Attempt,
    OpenTo::{Managers, Owners},
    Row,
};

pub fn rows() -> Vec<Row> {
    vec![
        Row::plain("GET /api/v1/overview", Managers),
        Row::plain("GET /settings/timeline", Managers),
        Row::plain("GET /api/v1/unused-accounts", Owners),
        Row::plain("GET /settings/unused-accounts", Owners),
        Row::new("PUT /api/v1/unused-accounts", Owners, 200, async |_| {
            Attempt::default().json(json!({"suspend_after_days": 180}))
        }),
        Row::plain("GET /api/v1/retention", Owners),
        Row::plain("GET /settings/retention", Owners),
        Row::new("PUT /api/v1/retention", Owners, 200, async |_| {
            Attempt::default().json(json!({"staff_months": 72, "guest_months": 12}))
        }),
        Row::new("POST /settings/retention", Owners, 303, async |_| {
            Attempt::default().form(&[("staff_months", "60"), ("guest_months", "")])
        }),
        Row::new("POST /settings/unused-accounts", Owners, 303, async |_| {
            Attempt::default().form(&[("suspend_after_days", "90")])
        }),
    ]
}
