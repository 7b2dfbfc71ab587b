//! A role that requires a second factor.

use serde_json::json;

use super::is_signed_in;
use crate::{
    harness::{App, Authenticator, PASSWORD},
    routes::{Attempt, OpenTo, Scene, table},
};

#[tokio::test]
async fn a_holder_without_one_can_only_set_it_up_or_sign_out() {
    let app = App::start().await;
    let holder = app.join("Ana Silva", json!({"roles": ["admin::owner", "staff::finance"]})).await;
    let [elsewhere, leaving] =
        [app.sign_in(&holder.person.email).await, app.sign_in(&holder.person.email).await];
    let required = json!({"requires_second_factor": true});
    app.owner().await.put("/api/v1/roles/staff::finance", required).await.ok();
    let (scene, mut open) = (Scene { app: &app, caller: &holder }, Vec::new());
    for row in table()
        .iter()
        .filter(|row| row.open_to > OpenTo::Anyone && !row.route.ends_with("/current"))
    {
        let attempt = Attempt::at("0193e3a4-6c1b-7c52-9d0e-3f6a1b2c4d5e");
        let reply = row.request(&scene, &attempt).await;
        let is_stopped = [401, 403].contains(&reply.status)
            || reply.header("location").starts_with("/account/second-factor")
            || (reply.header("location") == "/account" && row.route.starts_with("GET /account/"));
        open.extend((!is_stopped).then_some(row.route));
    }
    // Proving who they are is part of setting it up.
    let sets_it_up =
        ["/second-factor", "/second-factor/confirm", "/prove", "/proof/{token}", "/passkeys/new"];
    open.retain(|route| !sets_it_up.iter().any(|end| route.ends_with(end)));
    assert_eq!(open, [""; 0]);

    leaving.delete("/api/v1/sessions/current").await.has_status(204);
    let phone = Authenticator::set_up(&app, &holder).await;
    holder.get("/api/v1/staff").await.ok();
    assert!(!is_signed_in(&elsewhere).await);
    let proof = json!({"password": PASSWORD, "code": phone.code(&app)});
    holder
        .post("/api/v1/me/second-factor/remove", proof)
        .await
        .refused(409, "second_factor_needed");
}

#[tokio::test]
async fn an_invitation_leads_to_setting_it_up() {
    let app = App::start().await;
    let required = json!({"requires_second_factor": true});
    app.owner().await.put("/api/v1/roles/staff::general", required).await.ok();
    let ana = app.add("Ana Silva", json!({})).await;
    let reply =
        app.anonymous().submit(&app.link(&ana.email).await, &[("password", PASSWORD)]).await;
    let account =
        app.anonymous().get("/account").header("cookie", &reply.cookie("staffroom_session"));
    assert_eq!(account.await.redirect(), "/account/second-factor?next=%2Faccount");
}

#[tokio::test]
async fn only_an_owner_can_require_it_of_owners_and_nothing_else_about_that_role_changes() {
    let app = App::start().await;
    let owner = app.owner().await;
    let roles = owner.all("/api/v1/roles").await;
    assert!(roles.iter().all(|role| role["requires_second_factor"] == false));
    owner
        .put("/api/v1/roles/admin::roles", json!({"features": ["authorization.roles_change"]}))
        .await
        .ok();
    let deputy = app.join("Dee Deputy", json!({"roles": ["admin::roles"]})).await;
    let (path, required) = ("/api/v1/roles/admin::owner", json!({"requires_second_factor": true}));
    deputy.put(path, required.clone()).await.refused(403, "forbidden");
    deputy.put("/api/v1/roles/admin::people", required.clone()).await.refused(403, "forbidden");
    owner
        .put(path, json!({"requires_second_factor": true, "features": []}))
        .await
        .refused(403, "forbidden");

    assert_eq!(owner.put(path, required).await.ok()["requires_second_factor"], true);
    owner.get("/api/v1/me").await.refused(403, "second_factor_required");
    owner.put(path, json!({"requires_second_factor": false})).await.has_status(403);
    Authenticator::set_up(&app, &owner).await;
    let change = &owner.all("/api/v1/events?action=role_updated").await[0]["changes"];
    assert_eq!(change["requires_second_factor"]["to"], true);
}
