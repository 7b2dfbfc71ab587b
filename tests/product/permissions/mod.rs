//! Roles, scopes and fields: who may see and do what.

mod climbing;
mod fields;
mod help_desk;
mod leaks;
mod log;
mod restricted;
mod roles;
mod scopes;

use serde_json::{Value, json};

use crate::harness::{App, Client};

/// Someone signed in whose one role, `staff::trusted`, has all three of Staffroom's features.
async fn deputy(app: &App, name: &str, scopes: &[&str]) -> Client {
    let features =
        ["users_change", "roles_change", "audit_view"].map(|name| format!("authorization.{name}"));
    app.owner().await.put("/api/v1/roles/staff::trusted", json!({"features": features})).await.ok();
    app.join(name, json!({"roles": ["staff::trusted"], "scopes": scopes})).await
}

fn text_field(visible_by: &[&str], editable_by: &[&str]) -> Value {
    json!({"label": "Note", "type": "text", "visible_by": visible_by, "editable_by": editable_by})
}
