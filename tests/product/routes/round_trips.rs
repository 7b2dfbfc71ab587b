//! What each route asks of AWS, which is most of what it costs in time and money.

use serde_json::json;

use super::{SCOPE, Scene, table};
use crate::harness::{App, Client, encoded};

/// The most round trips that a route may take, whatever is on record.
fn limit(route: &str) -> Option<usize> {
    let (method, path) = route.split_once(' ')?;
    let is_about_staff = path.starts_with("/api/v1/staff") || path.starts_with("/settings/staff");
    match method {
        "GET" if path == "/api/v1/me" => Some(1),
        _ if ["/oidc/userinfo", "/oidc/introspect"].contains(&path) => Some(1),
        "GET" => is_about_staff.then_some(2),
        // The person is read before the other system is asked, and again after.
        _ if path.ends_with("/accounts/{connector_id}") => Some(4),
        _ => is_about_staff.then_some(3),
    }
}

#[tokio::test]
async fn each_route_makes_the_calls_on_record_within_its_limit() {
    let app = App::with_passkeys().await;
    let owner = app.owner().await;
    let scene = Scene { app: &app, caller: &owner };
    let mut lines = Vec::new();
    for row in table() {
        let request = row.request(&scene, &row.prepare(&scene).await);
        // As in a warm function that has seen the latest changes.
        app.services.index().await.unwrap();
        let ((reply, trips), calls) = app.calls_of(app.round_trips_of(request)).await;
        reply.has_status(row.success);
        let route = row.route;
        assert!(limit(route).is_none_or(|limit| trips <= limit), "{route} takes {trips}: {calls}");
        lines.push(format!("{route:44} {trips:2}  {calls}").trim_end().to_owned());
    }
    lines.sort_by_key(|line| line.split_once(' ').map(|(_, path)| path.to_owned()));
    lines.insert(0, format!("{:35} Round trips  Calls", "Route"));
    // After a change that is meant, run the tests with INSTA_UPDATE=always.
    insta::assert_snapshot!("calls", lines.join("\n"));
}

async fn trips(app: &App, client: &Client, target: &str) -> usize {
    let (reply, trips) = app.round_trips_of(client.get(target)).await;
    reply.has_status(200);
    trips
}

#[tokio::test]
async fn any_list_takes_two_round_trips_or_three_after_a_change_and_the_log_three() {
    let app = App::start().await;
    let (owner, manager) = (app.owner().await, app.manager("Lee Law", &[SCOPE]).await);
    let ana = app.add("Ana Sousa", json!({"scopes": [SCOPE]})).await;
    manager.act(&ana, "suspend").await.ok();
    for n in 0..220 {
        let members = json!({"scopes": [SCOPE], "access_from": "2031-09-01", "sponsor_id": manager.person.id});
        app.add(&format!("Ana Silva{n}"), members).await;
    }
    for reader in [&owner, &manager] {
        app.edit(&ana, json!({"first_name": reader.person.id})).await;
        assert_eq!(trips(&app, reader, "/api/v1/staff").await, 3);
        let guests = format!("sponsor={}", manager.person.id);
        for query in
            ["", "q=ana+sil", "status=suspended", "role=staff::general&sort=-access_from", &guests]
        {
            for list in ["/api/v1/staff", "/settings/staff", "/settings/timeline"] {
                assert_eq!(
                    trips(&app, reader, &format!("{list}?{query}")).await,
                    2,
                    "{list}?{query}"
                );
            }
        }
        assert_eq!(trips(&app, reader, "/api/v1/overview").await, 1);
    }
    for query in [
        "action=suspended".to_owned(),
        format!("actor={}", manager.person.id),
        format!("staff_id={}", ana.id),
    ] {
        assert_eq!(trips(&app, &owner, &format!("/api/v1/events?{query}")).await, 3, "{query}");
    }
    for query in [
        r#"meta.created ge "2031-01-01T00:00:00Z""#,
        "active eq false",
        r#"meta.lastModified gt "2031-01-01T00:00:00Z" and name.familyName sw "si""#,
    ] {
        let list = format!("/scim/v2/Users?count=20&filter={}", encoded(query));
        assert_eq!(app.calls_of(owner.get(&list)).await.1, "BatchGetItem 2, Query 1", "{query}");
    }
    assert_eq!(app.calls_of(owner.get("/scim/v2/Groups")).await.1, "BatchGetItem 1, Query 1");
}

#[tokio::test]
async fn a_profile_takes_two_round_trips_even_when_its_history_names_other_people_and_keys() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    app.manager("Lee Law", &[]).await.act(&ana, "suspend").await.ok();
    app.key(&["admin::people"]).await.act(&ana, "reactivate").await.ok();
    assert!(owner.get(&ana.page()).await.page().contains("Lee Law"));
    for target in [ana.page(), format!("{}/events", ana.api())] {
        assert_eq!(trips(&app, &owner, &target).await, 2, "{target}");
        let (_, calls) = app.calls_of(app.anonymous().get(&target)).await;
        assert_eq!(calls, "", "{target} with no token");
    }
}
