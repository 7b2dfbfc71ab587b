//! What an owner does with providers.

use chrono::TimeDelta;
use serde_json::json;

use super::idp::{CONTINUE, Idp, SECRET};
use crate::harness::{App, BASE_URL, OWNER, column};

const PROVIDERS: &str = "/api/v1/identity-providers";

#[tokio::test]
async fn the_secret_is_sealed_never_shown_and_outlasts_a_rotation() {
    let app = App::start().await;
    let (idp, owner) = (Idp::add(&app, json!({})).await, app.owner().await);
    let listed = owner.all(PROVIDERS).await;
    assert_eq!(listed[0]["redirect_uri"], format!("{BASE_URL}/sign-in/callback"));
    owner.patch(&idp.api(), json!({"client_secret": "wrong"})).await.ok();
    idp.sign_in(&app.browser(), json!({}))
        .await
        .says("does not accept Staffroom's client ID or secret");
    owner.patch(&idp.api(), json!({"client_secret": SECRET})).await.ok();

    let sealed = || json!(app.aws.table.items().unwrap()).to_string();
    let (edit, log) = (
        owner.get(&format!("/settings/sign-in/providers/{}/edit", idp.id)).await,
        owner.all("/api/v1/events").await,
    );
    assert!(
        ![json!(listed).to_string(), edit.page(), json!(log).to_string(), sealed()]
            .concat()
            .contains(SECRET)
    );
    assert_eq!(
        column(&log, "action")[..3],
        ["provider_updated", "provider_updated", "provider_added"]
    );
    assert!(app.mail(OWNER).await.pop().unwrap().subject.contains("identity provider was changed"));

    assert!(app.services.rotate_secret().await.unwrap().unreadable_settings.is_empty());
    idp.ana(&app, json!({})).await;
}

#[tokio::test]
async fn each_fault_in_a_registration_is_named() {
    let app = App::start().await;
    let (idp, owner) = (Idp::add(&app, json!({})).await, app.owner().await);
    assert_eq!(
        owner.post(PROVIDERS, json!({})).await.invalid_fields(),
        ["client_id", "client_secret", "issuer", "name"]
    );
    assert_eq!(
        owner.post(PROVIDERS, idp.registration(&json!({}))).await.invalid_fields(),
        ["issuer", "name"]
    );
    for (member, value, fault) in [
        (
            "issuer",
            json!("https://login.microsoftonline.com/common/v2.0"),
            "shared by every organisation",
        ),
        (
            "issuer",
            json!("https://id.uni.example/.well-known/openid-configuration"),
            "issuer alone",
        ),
        ("issuer", json!("http://id.uni.example"), "https://"),
        ("issuer", json!("https://id.uni.example"), "Enter the client secret"),
        ("match_domains", json!(["*.uni.example"]), "not a domain"),
        ("required_for", json!(["admin::owner"]), "always use their password"),
        ("required_for", json!(["staff::nothing"]), "no role"),
    ] {
        owner.patch(&idp.api(), json!({member: value})).await.has_status(422).says(fault);
    }
    let google =
        json!({"name": "Google", "issuer": "https://accounts.google.com", "kind": "other"});
    assert_eq!(owner.post(PROVIDERS, idp.registration(&google)).await.ok()["kind"], "google");
}

#[tokio::test]
async fn a_link_is_to_the_issuer_and_not_to_the_registration() {
    let app = App::start().await;
    let (mut idp, mut other, owner) =
        (Idp::add(&app, json!({})).await, Idp::start().await, app.owner().await);
    idp.ana(&app, json!({})).await;
    owner.patch(&idp.api(), other.registration(&json!({}))).await.ok();
    other.id = idp.id.clone();
    other.sign_in(&app.browser(), json!({})).await.says("not linked");

    owner.delete(&idp.api()).await.ok();
    assert!(!app.anonymous().get("/sign-in").await.page().contains(CONTINUE));
    idp.id = owner.post(PROVIDERS, idp.registration(&json!({}))).await.ok()["id"]
        .as_str()
        .unwrap()
        .to_owned();
    idp.sign_in(&app.browser(), json!({})).await.says("Ana Silva");
}

#[tokio::test]
async fn a_role_that_a_provider_names_cannot_be_deleted() {
    let app = App::start().await;
    let (idp, owner) =
        (Idp::add(&app, json!({"required_for": ["staff::academic"]})).await, app.owner().await);
    owner.delete("/api/v1/roles/staff::academic").await.refused(409, "role_in_use");
    owner.patch(&idp.api(), json!({"required_for": []})).await.ok();
    owner.delete("/api/v1/roles/staff::academic").await.ok();
}

#[tokio::test]
async fn trying_it_tells_an_owner_what_it_says_and_links_nobody() {
    let app = App::start().await;
    let (idp, browser) = (
        Idp::add(&app, json!({"kind": "entra", "match_domains": ["example.org"]})).await,
        app.browser_of(OWNER).await,
    );
    let page = browser.open(&format!("/settings/sign-in/providers/{}", idp.id)).await;
    let sent = browser.press(&page, "Try it", &[]).await;
    let page = idp.answer(&browser, &sent, json!({"email": OWNER, "auth_time": null})).await;
    page.says("Campus works").says("xms_edov is not true").says("It sent no auth_time");
    idp.sign_in(&app.browser(), json!({})).await.says("not linked");

    app.advance_by(TimeDelta::minutes(16)).await;
    let edit = format!("/settings/sign-in/providers/{}/edit", idp.id);
    browser
        .client()
        .submit(&edit, &[("trust_second_factor", "on")])
        .await
        .says("Confirm that it is you");
}
