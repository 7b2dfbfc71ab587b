//! A role that requires a passkey, judged on how each session was proved.

use serde_json::json;

use super::with_only_a_passkey;
use crate::{
    harness::{App, Authenticator, OWNER, PASSWORD, Passkey},
    oidc::party::Party,
    providers::idp::Idp,
};

async fn require(app: &App, role: &str) {
    app.owner()
        .await
        .put(&format!("/api/v1/roles/{role}"), json!({"requires_passkey": true}))
        .await
        .ok();
}

#[tokio::test]
async fn a_holder_can_only_add_one_and_cannot_remove_the_last() {
    let app = App::with_passkeys().await;
    let (ben, party) = (app.join("Ben Baker", json!({})).await, Party::register(&app).await);
    let browser = app.browser_of(&ben.person.email).await;
    let tokens = party.sign_in(&browser.client()).await;
    require(&app, "staff::general").await;

    ben.get("/api/v1/me").await.refused(403, "passkey_required");
    party.finds_dead(&tokens).await;
    assert!(
        party
            .authorize(&browser.client(), &[])
            .await
            .redirect()
            .starts_with("/account/passkeys/new?next=")
    );
    browser.open("/apps").await.says("Add a passkey");
    let page = Passkey::of(&ben.person).add(&browser).await;
    assert!(page.says("cannot do without it").text().find("/remove").is_none());
}

#[tokio::test]
async fn a_password_and_a_code_no_longer_do_for_someone_who_has_one() {
    let app = App::with_passkeys().await;
    let ben = app.join("Ben Baker", json!({})).await;
    let (passkey, browser) = (Passkey::of(&ben.person), app.browser());
    let codes = Authenticator::set_up(&app, &ben).await.recovery_codes;
    let page = browser.sign_in("/sign-in", &ben.person.email).await;
    browser.press(&page, "Sign in", &[("code", &codes[0])]).await;
    let page = browser.open("/account/passkeys/new").await;
    let page =
        browser.press(&page, "Continue", &[("password", PASSWORD), ("code", &codes[1])]).await;
    passkey.press(&browser, &page, "Create the passkey").await;
    let by_code = |code| {
        app.anonymous().post(
            "/api/v1/sessions",
            json!({"email": ben.person.email, "password": PASSWORD, "code": code}),
        )
    };
    let program = ben.with_token(by_code(&codes[2]).await.ok()["token"].as_str().unwrap());
    let thief = app.browser();
    let asked = thief.sign_in("/sign-in", &ben.person.email).await;

    require(&app, "staff::general").await;

    program.get("/api/v1/me").await.refused(401, "not_signed_in");
    by_code(&codes[3]).await.refused(401, "passkey_needed");
    thief.press(&asked, "Sign in", &[("code", &codes[3])]).await.says("Use your passkey");
    assert!(thief.account().await.is_none() && browser.account().await.is_some());
}

#[tokio::test]
async fn a_required_provider_is_still_required_and_a_required_passkey_follows_it() {
    let app = App::with_passkeys().await;
    let (_, passkey, browser) = with_only_a_passkey(&app, json!({})).await;
    let idp =
        Idp::add(&app, json!({"required_for": ["staff::general"], "trust_second_factor": true}))
            .await;
    passkey.sign_in(&app.browser()).await.says("Continue with Campus instead");
    let page = browser.open(&browser.open("/apps").await.link("Link Campus")).await;
    idp.answer(&browser, &browser.press(&page, "Continue", &[]).await, json!({}))
        .await
        .says("Ana Silva");

    require(&app, "staff::general").await;
    assert!(browser.account().await.is_none());
    passkey
        .press(&browser, &idp.sign_in(&browser, json!({})).await, "Use your passkey")
        .await
        .says("Ana Silva");
    let invitee = app.add("Cy New", json!({})).await;
    assert!(
        !app.browser().open(&app.link(&invitee.email).await).await.page().contains("data-passkey")
    );
}

#[tokio::test]
async fn owners_can_require_it_of_themselves_and_the_command_is_the_way_back() {
    let app = App::with_passkeys().await;
    let (owner, browser) = (app.owner().await, app.browser_of(OWNER).await);
    require(&app, "admin::owner").await;
    owner.get("/api/v1/staff").await.refused(403, "passkey_required");
    Passkey::of(&owner.person).add(&browser).await.says("is added");

    app.add_first_owner().await;

    assert!(browser.account().await.is_none());
    browser.sign_in("/sign-in", OWNER).await.says("Add a passkey");
}
