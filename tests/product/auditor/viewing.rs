//! Seeing staff without changing them.

use serde_json::json;

use super::{holder_of, rows};
use crate::{
    harness::{App, column, has_writes},
    routes::{OpenTo, SCOPE, Scene, table},
};

/// The routes for managers that change nobody.
fn only_shows(route: &str) -> bool {
    let (method, path) = route.split_once(' ').unwrap();
    let path = path.trim_start_matches("/api/v1").trim_start_matches("/settings");
    let shown = "/staff /staff/{id} /staff/{id}/events /staff/{id}/accounts /overview /timeline /roles /roles/{name} /fields /fields/{name} /scopes /institution";
    path.is_empty()
        || path == "/exports"
        || (method == "GET" && shown.split(' ').any(|one| one == path))
}

#[tokio::test]
async fn a_viewer_is_refused_every_route_of_a_managers_but_those_that_only_show() {
    let app = App::start().await;
    let (viewer, owner) = (holder_of(&app, "users_view", &[SCOPE]).await, app.owner().await);
    let is_about_an_export = |route: &str| route.contains("/exports/");
    for row in
        table().iter().filter(|row| row.open_to > OpenTo::Staff && !is_about_an_export(row.route))
    {
        let attempt = row.prepare(&Scene { app: &app, caller: &owner }).await;
        let (reply, calls) =
            app.calls_of(row.request(&Scene { app: &app, caller: &viewer }, &attempt)).await;
        if row.open_to == OpenTo::Managers && only_shows(row.route) {
            reply.has_status(row.success);
        } else {
            assert!(reply.status == 403 && !has_writes(&calls), "{reply}");
        }
    }
}

#[tokio::test]
async fn a_viewer_keeps_to_their_scopes_reads_no_reason_and_is_offered_no_action() {
    let app = App::start().await;
    let (viewer, owner) = (holder_of(&app, "users_view", &[SCOPE]).await, app.owner().await);
    let (ana, outsider) = (
        app.add("Ana Silva", json!({"scopes": [SCOPE]})).await,
        app.add("Out Sider", json!({})).await,
    );
    owner.post(&format!("{}/suspend", ana.api()), json!({"reason": "Misconduct"})).await.ok();
    viewer.get(&outsider.api()).await.refused(404, "not_found");
    for target in [
        ana.api(),
        ana.page(),
        format!("{}/events", ana.api()),
        "/api/v1/staff".to_owned(),
        "/settings/staff".to_owned(),
    ] {
        let shown = viewer.get(&target).await.says("Silva").text();
        for hidden in
            ["Misconduct", "Sider", "eactivate", "Add Staff", "Send a new link", "checkbox"]
        {
            assert!(!shown.contains(hidden), "{target} has {hidden}");
        }
    }
    owner.get(&ana.page()).await.says("Misconduct");
    assert_eq!(rows(&app, &viewer, json!({})).await.len(), 2);
    for body in [json!({"kind": "log"}), json!({"kind": "access", "on": "2031-03-03"})] {
        viewer.post("/api/v1/exports", body).await.refused(403, "forbidden");
    }
}

#[tokio::test]
async fn the_privileged_are_those_with_a_feature_of_staffrooms_now() {
    let app = App::start().await;
    holder_of(&app, "users_view", &[]).await;
    app.owner()
        .await
        .put(
            "/api/v1/roles/staff::payroll",
            json!({"restricted": true, "features": ["payroll.approve"]}),
        )
        .await
        .ok();
    app.add("Pay Roll", json!({"roles": ["staff::payroll"]})).await;
    app.add(
        "Pia People",
        json!({"roles": ["admin::people"], "roles_until": {"admin::people": "2031-03-03"}}),
    )
    .await;
    let names = async |query: &str| {
        column(&app.owner().await.all(&format!("/api/v1/staff?{query}")).await, "first_name")
    };
    assert_eq!(names("privileged=true").await, ["Olive", "Pia", "Aud"]);
    assert_eq!(names("privileged=true&q=p").await, ["Pia"]);
    app.set_clock("2031-03-04T00:00:00Z");
    assert_eq!(names("privileged=false").await, ["Pia", "Pay"]);
    let owner = app.owner().await;
    assert_eq!(rows(&app, &owner, json!({"privileged": true})).await.len(), 2);
    assert_eq!(owner.get("/api/v1/staff?privileged=yes").await.invalid_fields(), ["privileged"]);
}
