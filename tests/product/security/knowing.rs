//! Who has a second factor, requiring one of everyone, and signing people out.

use serde_json::json;

use crate::{
    harness::{App, Authenticator, Passkey, column},
    oidc::party::Party,
    providers::idp::Idp,
};

#[tokio::test]
async fn the_list_and_its_export_say_who_has_which() {
    let app = App::with_passkeys().await;
    let (owner, idp) =
        (app.owner().await, Idp::add(&app, json!({"trust_second_factor": true})).await);
    idp.ana(&app, json!({})).await;
    Authenticator::set_up(&app, &app.join("Ben Baker", json!({})).await).await;
    let cy = app.add("Cy Keys", json!({})).await;
    Passkey::of(&cy).accept(&app, &app.browser(), &cy.email).await;
    let with = async |kind| {
        column(&owner.all(&format!("/api/v1/staff?second_factor={kind}")).await, "first_name")
    };
    for (kind, name) in [("provider", "Ana"), ("app", "Ben"), ("passkey", "Cy")] {
        assert_eq!(with(kind).await, [name]);
    }
    for kind in ["provider", "app", "passkey", "none"] {
        let file = app.export(&owner, json!({"second_factor": kind})).await;
        let last = Vec::from_iter(file.lines().map(|line| line.rsplit('"').nth(5).unwrap()));
        assert_eq!(last, ["second_factor", kind]);
    }
    owner.patch(&idp.api(), json!({"trust_second_factor": false})).await.ok();
    assert_eq!((with("provider").await.len(), with("none").await.len()), (0, 2));
}

#[tokio::test]
async fn one_switch_requires_it_of_everyone_but_not_of_keys() {
    let app = App::start().await;
    let (owner, ana, key) = (
        app.owner().await,
        app.join("Ana Silva", json!({})).await,
        app.key(&["admin::people"]).await,
    );
    let rule = owner
        .put("/api/v1/sign-in-settings", json!({"second_factor_for_everyone": true}))
        .await
        .ok();
    assert_eq!(rule, json!({"second_factor_for_everyone": true, "keep_sign_ins_days": 90}));
    for person in [&ana, &owner] {
        person.get("/api/v1/me").await.refused(403, "second_factor_required");
        Authenticator::set_up(&app, person).await;
        person
            .post("/api/v1/me/second-factor/remove", json!({}))
            .await
            .refused(409, "second_factor_needed");
    }
    assert_eq!(key.all("/api/v1/events?action=setting_changed").await.len(), 1);
}

#[tokio::test]
async fn signing_someone_out_ends_their_sessions_and_tokens_and_nothing_else() {
    let app = App::start().await;
    let (manager, party) = (app.manager("Max Manager", &[]).await, Party::register(&app).await);
    let (ana, owner) =
        (app.join("Ana Silva", json!({"roles": ["admin::people"]})).await, app.owner().await);
    let tokens = party.sign_in(&app.open_browser(&ana.person.email).await).await;

    assert_eq!(manager.act(&ana.person, "sign-out").await.ok()["status"], "user::active");

    ana.get("/api/v1/me").await.refused(401, "not_signed_in");
    party.finds_dead(&tokens).await;
    assert!(app.history(&ana.person).await.contains(&"signed_out".to_owned()));
    for person in [&owner.person, &manager.person] {
        manager.act(person, "sign-out").await.refused(403, "forbidden");
    }

    let ana = app.sign_in(&ana.person.email).await;
    app.add("Not Yet", json!({})).await;
    let preview = manager
        .post("/api/v1/bulk-actions", json!({"action": "sign_out", "filter": {}}))
        .await
        .ok();
    assert_eq!(["update", "unchanged", "error"].map(|it| preview["counts"][it].clone()), [1, 1, 2]);
    let path = format!("/api/v1/bulk-actions/{}", preview["id"].as_str().unwrap());
    manager.post(&format!("{path}/apply"), json!({})).await.ok();
    app.settle().await;
    ana.get("/api/v1/me").await.refused(401, "not_signed_in");
    manager.post(&format!("{path}/undo"), json!({})).await.has_status(409);
}
