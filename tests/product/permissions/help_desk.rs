//! The help desk gets people back in, and can do nothing else.

use std::collections::BTreeSet;

use serde_json::json;

use crate::{
    harness::{App, Client, column},
    routes::{OpenTo, SCOPE, Scene, table},
};

async fn help_desk(app: &App) -> Client {
    let role = json!({"features": ["authorization.users_support"]});
    app.owner().await.put("/api/v1/roles/staff::help", role).await.ok();
    app.join("Hal Help", json!({"roles": ["staff::help"], "scopes": [SCOPE]})).await
}

#[tokio::test]
async fn of_all_the_routes_that_need_a_right_only_these_are_open() {
    let app = App::with_passkeys().await;
    let (caller, mut open) = (help_desk(&app).await, BTreeSet::new());
    let scene = Scene { app: &app, caller: &caller };
    for row in table().into_iter().filter(|row| row.open_to > OpenTo::Staff) {
        if row.request(&scene, &row.prepare(&scene).await).await.status != 403 {
            open.insert(row.route.to_owned());
        }
    }
    let mut allowed = BTreeSet::new();
    for root in ["/api/v1/staff", "/settings/staff"] {
        allowed.extend([format!("GET {root}"), format!("GET {root}/{{id}}")]);
        for action in ["invitation", "reset-sign-in", "sign-out"] {
            allowed.insert(format!("POST {root}/{{id}}/{action}"));
            allowed.insert(format!("GET /settings/staff/{{id}}/{action}"));
        }
    }
    // The table resets an invitee, who has verified no address.
    allowed.retain(|route| !(route.starts_with("POST") && route.ends_with("reset-sign-in")));
    assert_eq!(open, allowed);
}

#[tokio::test]
async fn it_resets_only_to_a_verified_address_and_never_someone_protected() {
    let app = App::start().await;
    let (hal, scoped) = (help_desk(&app).await, json!({"scopes": [SCOPE]}));
    let (ana, moved) = (
        app.join("Ana Silva", scoped.clone()).await,
        app.join("Mo Moved", scoped.clone()).await.person,
    );
    let (invited, elsewhere) =
        (app.add("Ivy Invited", scoped).await, app.join("El Sewhere", json!({})).await.person);
    let max = app.manager("Max Manager", &[SCOPE]).await.person;
    app.edit(&moved, json!({"email": "other@uni.example"})).await;

    for person in [&moved, &invited, &max, &hal.person] {
        hal.act(person, "reset-sign-in").await.refused(403, "forbidden");
    }
    hal.act(&elsewhere, "sign-out").await.refused(404, "not_found");
    hal.act(&invited, "invitation").await.ok();
    hal.act(&max, "sign-out").await.ok();
    hal.act(&ana.person, "reset-sign-in").await.ok();
    ana.get("/api/v1/me").await.has_status(401);
    app.confirm(&ana.person).await;

    app.try_sign_in(&ana.person.email, "not the password").await.has_status(401);
    app.browser_of(&hal.person.email).await.open(&ana.person.page()).await.says("Wrong password");

    let reason = json!({"reason": "Disciplinary"});
    app.owner().await.post(&format!("{}/suspend", invited.api()), reason).await.ok();
    assert_eq!(column(&hal.all("/api/v1/staff?status=suspended").await, "id"), [&*invited.id]);
    let page = app.browser_of(&hal.person.email).await.open(&invited.page()).await;
    let page = page.says("suspended by hand").text();
    assert!(!page.contains("Disciplinary") && !page.contains("History"), "{page}");
}
