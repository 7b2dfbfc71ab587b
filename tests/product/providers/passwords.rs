//! Roles that must use a provider, and owners, who must have a password.

use chrono::TimeDelta;
use serde_json::json;

use super::{
    idp::{CONTINUE, Idp},
    linking::link,
};
use crate::harness::{App, PASSWORD};

#[tokio::test]
async fn a_required_provider_turns_off_every_use_of_a_password_and_every_other_provider() {
    let app = App::start().await;
    let (idp, other) =
        (Idp::add(&app, json!({})).await, Idp::add(&app, json!({"name": "Other"})).await);
    let program = app.join("Ben Ode", json!({"roles": ["staff::academic"]})).await;
    let ben = &program.person;
    let (browser, reset) = (app.browser_of(&ben.email).await, app.reset_link(&ben.email).await);
    link(&other, &browser, "ben").await.says("is linked");
    app.owner().await.patch(&idp.api(), json!({"required_for": ["staff::academic"]})).await.ok();

    app.try_sign_in(&ben.email, "not the password").await.refused(401, "invalid_credentials");
    app.try_sign_in(&ben.email, PASSWORD)
        .await
        .says("reset your sign-in")
        .refused(403, "provider_required");
    app.use_link(&reset, "another gravel harbour").await.refused(403, "provider_required");
    other.sign_in(&app.browser(), json!({"sub": "ben"})).await.says("Continue with Campus instead");
    app.ask_for_reset(&ben.email).await.has_status(202);
    assert_eq!(app.mail(&ben.email).await.pop().unwrap().link(), None);

    assert!(browser.get("/apps").await.redirect().starts_with("/account/providers?"));
    program.get("/api/v1/me").await.refused(403, "link_required");
    link(&idp, &browser, "ben").await.says("is linked");
    program.get("/api/v1/me").await.refused(401, "not_signed_in");
    idp.sign_in(&app.browser(), json!({"sub": "ben"})).await.says("Ben Ode");

    let invitee = app.add("Ana Silva", json!({"roles": ["staff::academic"]})).await;
    let invitation = app.link(&invitee.email).await;
    let page = app.browser().open(&invitation).await.says(CONTINUE).text();
    assert!(!page.contains("type=\"password\"") && !page.contains("Other"));
    app.use_link(&invitation, PASSWORD).await.refused(403, "provider_required");
    app.join("Gus Guest", json!({})).await;
}

#[tokio::test]
async fn an_owner_accepts_with_a_password_and_can_always_use_it() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({"required_for": ["staff::academic"]})).await;
    let olga = app.add("Olga Own", json!({"roles": ["admin::owner", "staff::academic"]})).await;
    let invitation = app.link(&olga.email).await;
    assert!(!app.browser().open(&invitation).await.page().contains(CONTINUE));
    let path = &invitation[invitation.find("/confirm").unwrap()..];
    app.anonymous()
        .submit(&format!("/sign-in/with/{}", idp.id), &[("link", path)])
        .await
        .says("Use a password instead");
    drop(idp);
    app.confirm(&olga).await;
}

#[tokio::test]
async fn someone_who_is_made_an_owner_sets_a_password_before_acting_as_one() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({"required_for": ["staff::academic"]})).await;
    let (ana, browser) = idp.ana(&app, json!({"roles": ["staff::academic"]})).await;
    browser.open("/account/password").await.has_status(403);
    app.edit(&ana, json!({"roles": ["staff::academic", "admin::owner"]})).await;
    let page = browser.open("/settings/roles").await;
    page.says("You are an owner, so you need a password");
    assert_eq!(
        browser.press(&page, "Set password", &[("new_password", PASSWORD)]).await.request,
        "GET /settings/roles"
    );
    app.sign_in(&ana.email).await;
}

#[tokio::test]
async fn someone_with_only_a_link_is_sent_a_reset_link_only_once_the_provider_is_gone() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({})).await;
    let (ana, browser) = idp.ana(&app, json!({})).await;
    assert!(!browser.cookies().contains("staffroom_browser"), "no password's count can be hers");
    app.ask_for_reset(&ana.email).await.has_status(202);
    let mail = app.mail(&ana.email).await.pop().unwrap();
    assert!(mail.link().is_none() && mail.text.contains("You sign in with Campus"));

    app.owner().await.delete(&idp.api()).await.ok();
    assert!(browser.account().await.is_none());
    app.use_link(&app.reset_link(&ana.email).await, PASSWORD).await.ok();
    app.sign_in(&ana.email).await;
}

#[tokio::test]
async fn a_provider_that_is_turned_off_still_proves_who_links_the_required_one() {
    let app = App::start().await;
    let (old, new) =
        (Idp::add(&app, json!({})).await, Idp::add(&app, json!({"name": "Other"})).await);
    let (_, browser) = old.ana(&app, json!({"roles": ["staff::academic"]})).await;
    app.owner().await.patch(&new.api(), json!({"required_for": ["staff::academic"]})).await.ok();
    app.advance_by(TimeDelta::minutes(6)).await;

    let page = browser.open(&format!("/account/providers/{}/link", new.id)).await;
    let page = old.answer(&browser, &browser.get(&page.link(CONTINUE)).await, json!({})).await;
    let sent = browser.press(&page, "Continue", &[]).await;
    new.answer(&browser, &sent, json!({})).await.says("is linked");

    old.sign_in(&app.browser(), json!({})).await.says("Continue with Other instead");
}
