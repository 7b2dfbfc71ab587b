//! Adding, using, naming and losing one's passkeys.

use chrono::TimeDelta;
use serde_json::json;

use super::{with_both, with_only_a_passkey};
use crate::{
    harness::{App, Authenticator, PASSWORD, Passkey, column},
    oidc::party::{Party, text},
};

const INSTEAD: &str = "Use your passkey";

#[tokio::test]
async fn one_alone_is_both_factors_and_is_recorded_as_itself() {
    let app = App::with_passkeys().await;
    let (owner, party) = (app.owner().await, Party::register(&app).await);
    owner.put("/api/v1/roles/staff::secure", json!({"requires_second_factor": true})).await.ok();
    let (ana, passkey, _) = with_only_a_passkey(&app, json!({"roles": ["staff::secure"]})).await;
    let browser = app.browser();
    passkey.sign_in(&browser).await.says("Ana Silva");

    let tokens = party.sign_in(&browser.client()).await;
    assert_eq!(party.claims(text(&tokens, "id_token")).await["amr"], json!(["pop", "mfa"]));
    let record = owner.all(&format!("{}/sign-ins", ana.api())).await;
    assert_eq!(column(&record, "method"), ["session", "passkey", "link"]);
    assert_eq!(app.read(&ana).await["second_factors"], json!(["passkey"]));
    owner.act(&ana, "suspend").await.ok();
    passkey.sign_in(&app.browser()).await.has_status(403);
}

#[tokio::test]
async fn a_password_alone_then_gets_nobody_in_even_after_a_reset() {
    let app = App::with_passkeys().await;
    let (ana, anas, _) = with_only_a_passkey(&app, json!({})).await;
    let (ben, passkey, _) = with_both(&app).await;
    assert!(app.mail(&ben.email).await.pop().unwrap().subject.starts_with("A passkey was added"));
    for person in [&ana, &ben] {
        app.use_link(&app.reset_link(&person.email).await, PASSWORD).await.has_status(204);
        app.try_sign_in(&person.email, PASSWORD).await.refused(401, "passkey_needed");
    }
    let browser = app.browser();
    let page = browser.sign_in("/sign-in", &ben.email).await;
    let page = anas.press(&browser, &page, INSTEAD).await;
    page.says("someone else's");
    assert!(browser.account().await.is_none());
    passkey.press(&browser, &page, INSTEAD).await.says("Ben Baker");
}

#[tokio::test]
async fn adding_one_takes_the_proof_that_an_app_does_and_the_first_ends_other_sessions() {
    let app = App::with_passkeys().await;
    let ben = app.join("Ben Baker", json!({})).await;
    let browser = app.browser_of(&ben.person.email).await;
    let ask = || browser.client().submit("/passkeys/challenge", &[("purpose", "add")]);
    ask().await.has_status(401);
    Passkey::of(&ben.person).add(&browser).await.says("is added");
    ask().await.has_status(401);
    ben.get("/api/v1/me").await.refused(401, "not_signed_in");

    app.advance_by(TimeDelta::minutes(6)).await;
    browser.open("/account/passkeys/new").await.says("First show that it is you");
    browser
        .client()
        .submit("/account/passkeys/new", &[("password", PASSWORD)])
        .await
        .has_status(401);

    let cy = app.join("Cy Codes", json!({})).await;
    let (phone, browser) = (Authenticator::set_up(&app, &cy).await, app.browser());
    let page = browser.sign_in("/sign-in", &cy.person.email).await;
    browser.press(&page, "Sign in", &[("code", &phone.code(&app))]).await;
    let page = browser.open("/account/passkeys/new").await;
    browser.press(&page, "Continue", &[("password", PASSWORD)]).await.has_status(422);
    let proof = [("password", PASSWORD), ("code", &phone.recovery_codes[0])];
    browser.press(&page, "Continue", &proof).await.says("Create your passkey");
}

#[tokio::test]
async fn one_is_renamed_and_removed_but_never_the_last_way_in() {
    let app = App::with_passkeys().await;
    let (ana, first, browser) = with_only_a_passkey(&app, json!({})).await;
    let path = browser
        .open("/account")
        .await
        .text()
        .split("\"/account/passkeys/")
        .nth(1)
        .map(|it| format!("/account/passkeys/{}", &it[..36]))
        .unwrap();
    let page = browser.open(&path).await;
    browser.press(&page, "Save", &[("name", "<b>Phone")]).await.says("&#60;b&#62;Phone");
    browser.open(&format!("{path}/remove")).await.has_status(409);

    let (second, elsewhere) = (Passkey::of(&ana), app.browser());
    second.add(&browser).await.says("is added");
    first.sign_in(&elsewhere).await;
    app.advance_by(TimeDelta::minutes(6)).await;
    let page =
        second.press(&browser, &browser.open(&format!("{path}/remove")).await, INSTEAD).await;
    browser.press(&page, "Remove it", &[]).await.says("That passkey is removed");

    assert!(elsewhere.account().await.is_none());
    first.sign_in(&elsewhere).await.says("not known here");
    let history = app.history(&ana).await;
    assert!(
        ["passkey_added", "passkey_renamed", "passkey_removed"]
            .iter()
            .all(|it| history.contains(&(*it).to_owned()))
    );
}

#[tokio::test]
async fn resetting_a_sign_in_and_erasing_leave_nothing_of_one() {
    let app = App::with_passkeys().await;
    let ((ana, anas, _), (ben, bens, _)) =
        (with_only_a_passkey(&app, json!({})).await, with_both(&app).await);
    let is_kept = || json!(app.aws.table.items().unwrap()).to_string().contains("\"passkey#");
    assert!(is_kept());
    for (person, action) in [(&ana, "reset-sign-in"), (&ben, "suspend"), (&ben, "erase")] {
        app.owner().await.act(person, action).await.ok();
    }
    assert!(!is_kept());
    for passkey in [anas, bens] {
        passkey.sign_in(&app.browser()).await.says("not known here");
    }
}

#[tokio::test]
async fn a_new_address_is_verified_only_with_their_own() {
    let app = App::with_passkeys().await;
    let ((ana, anas, _), (_, bens, _)) =
        (with_only_a_passkey(&app, json!({})).await, with_both(&app).await);
    app.edit(&ana, json!({"email": "new@uni.example"})).await;
    let (link, browser) = (app.link("new@uni.example").await, app.browser());
    app.use_link(&link, PASSWORD).await.refused(401, "passkey_needed");
    bens.press(&browser, &browser.open(&link).await, INSTEAD).await.says("someone else's");
    anas.press(&browser, &browser.open(&link).await, INSTEAD).await.says("is verified");
    assert_eq!(app.read(&ana).await["email_verified"], true);
    assert!(browser.account().await.is_none());
}

#[tokio::test]
async fn an_owner_needs_no_password_and_confirms_a_form_with_theirs() {
    let app = App::with_passkeys().await;
    let (_, passkey, browser) = with_only_a_passkey(&app, json!({"roles": ["admin::owner"]})).await;
    app.advance_by(TimeDelta::minutes(16)).await;
    let form = [("name", "HR"), ("roles", "admin::people")];
    let page = browser.client().submit("/settings/api-keys/new", &form).await;
    let mut form = passkey.fill(&browser, &page, INSTEAD).await;
    form.action = browser.post(&form).await.has_status(307).header("location").to_owned();
    browser.post(&form).await.page();
    assert_eq!(app.owner().await.all("/api/v1/api-keys").await.len(), 1);
}

#[tokio::test]
async fn at_an_ip_address_none_is_offered_and_the_page_says_why() {
    let app = App::start().await;
    assert!(!app.browser().open("/sign-in").await.page().contains("data-passkey"));
    app.owner().await.get("/account/passkeys/new").await.says("--host localhost");
}
