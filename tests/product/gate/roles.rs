//! The roles that the clock and sponsors hand out, with no manager to check them.

use serde_json::{Value, json};

use super::{each, pairs};
use crate::harness::{App, Client, Request};

const HANDED_OUT: [&str; 2] = ["staff::general", "staff::visitor"];

fn define(client: &Client, role: &str, body: Value) -> Request {
    client.put(&format!("/api/v1/roles/{role}"), body)
}

/// A person and an API key that define roles. They hold neither of [`HANDED_OUT`], which can lend.
async fn definers(app: &App) -> [Client; 2] {
    for (role, body) in [
        ("staff::definer", json!({"features": ["authorization.roles_change"]})),
        ("staff::general", json!({"features": ["library.lend"]})),
        ("staff::visitor", json!({"features": ["library.lend"], "sponsor_days": 90})),
    ] {
        define(&app.owner().await, role, body).await.ok();
    }
    let roles = ["staff::definer"];
    [app.join("Dee Finer", json!({"roles": roles})).await, app.key(&roles).await]
}

#[tokio::test]
async fn not_even_an_owner_makes_the_general_role_privileged() {
    each(["users_view", "users_change", "roles_change", "audit_view"], async |app, feature| {
        let features = json!({"features": ["library.lend", format!("authorization.{feature}")]});
        let reply = define(&app.owner().await, "staff::general", features).await;
        assert_eq!(reply.invalid_fields(), ["features"]);
    })
    .await;
}

#[tokio::test]
async fn only_an_owner_adds_a_feature_to_one() {
    let lists = [json!(["library.lend", "payroll.approve"]), json!(["payroll.approve"])];
    each(pairs(&HANDED_OUT, &lists), async |app, (role, features)| {
        let body = json!({"features": features});
        for definer in definers(app).await {
            define(&definer, role, body.clone()).await.refused(403, "forbidden");
        }
        assert_eq!(define(&app.owner().await, role, body).await.ok()["features"], features);
    })
    .await;
}

#[tokio::test]
async fn whoever_defines_roles_still_relabels_one_or_takes_a_feature_away() {
    each(pairs(&HANDED_OUT, &[0, 1]), async |app, (role, who)| {
        let definer = &definers(app).await[who];
        let relabelled = json!({"label": "Everyone", "features": ["library.lend"]});
        assert_eq!(define(definer, role, relabelled).await.ok()["label"], "Everyone");
        assert_eq!(
            define(definer, role, json!({"features": []})).await.ok()["features"],
            json!([])
        );
        define(definer, "staff::academic", json!({"features": ["library.lend"]})).await.ok();
    })
    .await;
}
