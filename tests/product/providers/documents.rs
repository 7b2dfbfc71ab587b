//! What Entra's and Google's own documents say that they do.

use chrono::{TimeDelta, Utc};
use serde_json::{Value, json};

use super::idp::{CONTINUE, Idp};
use crate::{
    harness::{App, Authenticator, Filled, OWNER, PASSWORD, column},
    oidc::party::{Party, answer, parameters},
};

#[tokio::test]
async fn their_second_factor_counts_only_if_amr_says_mfa_and_trying_it_says_so() {
    for kind in ["entra", "google"] {
        let app = App::start().await;
        let idp = Idp::add(&app, json!({"kind": kind, "trust_second_factor": true})).await;
        let (ana, _) = idp.ana(&app, json!({})).await;
        let owners = app.browser_of(OWNER).await;
        let page = owners.open(&format!("/settings/sign-in/providers/{}", idp.id)).await;
        let sent = owners.press(&page, "Try it", &[]).await;
        assert!(parameters(&sent.redirect())["claims"].contains("amr"));
        idp.answer(&owners, &sent, json!({})).await.says("It sent no amr");

        app.owner()
            .await
            .put("/api/v1/roles/staff::general", json!({"requires_second_factor": true}))
            .await
            .ok();
        for (amr, counts) in
            [(Value::Null, false), (json!(["pwd", "x509"]), false), (json!(["pwd", "mfa"]), true)]
        {
            let browser = app.browser();
            idp.sign_in(&browser, json!({"amr": amr})).await;
            assert_eq!(browser.account().await.is_some(), counts, "{kind} {amr}");
            assert_eq!(app.read(&ana).await["second_factors"] == json!(["provider"]), counts);
        }
    }
}

#[tokio::test]
async fn a_second_factor_that_format_2_took_on_trust_is_not_counted_and_bars_no_app() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({"kind": "entra", "trust_second_factor": true})).await;
    let (ana, browser) = idp.ana(&app, json!({})).await;
    app.aws.seam.intercept(|mut call, next| {
        let body = String::from_utf8_lossy(call.request.body())
            .replace("had_mfa_checked", "unknown_to_it_2");
        *call.request.body_mut() = body.into();
        next.run(call)
    });
    idp.sign_in(&browser, json!({"amr": ["mfa"]})).await;
    assert_eq!(app.read(&ana).await["second_factors"], json!([]));

    app.owner()
        .await
        .put("/api/v1/roles/staff::general", json!({"requires_second_factor": true}))
        .await
        .ok();
    browser
        .press(&idp.sign_in(&browser, json!({})).await, "Continue", &[])
        .await
        .says("Scan the QR code");
}

#[tokio::test]
async fn entra_is_asked_again_without_max_age() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({"kind": "entra"})).await;
    let (_, browser) = idp.ana(&app, json!({})).await;
    app.advance_by(TimeDelta::minutes(6)).await;
    let prove = browser.open("/account/password").await.link(CONTINUE);
    let sent = browser.get(&prove).await;
    let asked = parameters(&sent.redirect());
    assert_eq!((&*asked["prompt"], asked.get("max_age")), ("login", None));
    let earlier = json!({"auth_time": Utc::now().timestamp() - 600});
    idp.answer(&browser, &sent, earlier).await.says("did not ask you");
    idp.answer(&browser, &browser.get(&prove).await, json!({})).await.says("New password");
}

#[tokio::test]
async fn a_google_user_proves_themselves_by_a_mailed_link_which_replaces_no_factor() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({"kind": "google"})).await;
    let (ana, browser) = idp.ana(&app, json!({})).await;
    let prove = async || {
        app.advance_by(TimeDelta::minutes(6)).await;
        browser.open("/account/second-factor").await.says("Email me a link");
        let ask = Filled {
            action: "/account/proof?next=/account/second-factor".to_owned(),
            fields: Vec::new(),
        };
        browser.post(&ask).await.redirect();
        browser.post(&ask).await.says("has just been sent");
        let link = app.link(&ana.email).await;
        app.owner().await.get(&link).await.has_status(410);
        let page = browser.press(&browser.open(&link).await, "Confirm and continue", &[]).await;
        browser.open(&link).await.has_status(410);
        page
    };
    let page = browser.press(&prove().await, "Continue", &[]).await;
    let secret = page.text().split("secret=").nth(1).unwrap()[..32].to_owned();
    let code = Authenticator { secret, recovery_codes: Vec::new() }.code(&app);
    browser.press(&page, "Turn it on", &[("code", &code)]).await.says("is on");

    browser.press(&prove().await, "Continue", &[]).await.has_status(422).says("Enter the code");
    browser
        .press(
            &browser.open("/account/password").await,
            "Set password",
            &[("new_password", PASSWORD)],
        )
        .await
        .says("is set");
    browser.client().submit("/account/proof", &[]).await.has_status(403);

    app.owner().await.patch(&idp.api(), json!({"required_for": ["staff::general"]})).await.ok();
    prove().await;

    app.edit(&ana, json!({"email": "new@uni.example"})).await;
    idp.use_link(&app, &browser, "new@uni.example", json!({"auth_time": null}))
        .await
        .says("is verified");
}

#[tokio::test]
async fn the_providers_own_words_reach_only_an_owner_who_tries_it() {
    let app = App::start().await;
    let (idp, browser) = (Idp::add(&app, json!({})).await, app.browser_of(OWNER).await);
    let page = browser.open(&format!("/settings/sign-in/providers/{}", idp.id)).await;
    for (sent, is_shown) in
        [(browser.press(&page, "Try it", &[]).await, true), (idp.visit(&browser).await, false)]
    {
        let state = &parameters(&sent.redirect())["state"];
        let back = format!(
            "/sign-in/callback?state={state}&error=invalid_request&error_description=AADSTS50011+%3Cb%3E"
        );
        assert_eq!(browser.open(&back).await.text().contains("AADSTS50011 &#60;b&#62;"), is_shown);
    }
}

#[tokio::test]
async fn a_new_app_registration_at_entra_strands_nobody_whose_oid_is_known() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({"kind": "entra"})).await;
    idp.ana(&app, json!({})).await;
    let who = |sub, oid| json!({"sub": sub, "oid": oid, "tid": "campus"});
    idp.sign_in(&app.browser(), who("ana", "1")).await.says("Ana Silva");
    idp.sign_in(&app.browser(), who("another for the new app", "1")).await.says("Ana Silva");
    for stranger in [
        who("ana", "2"),
        who("another for the new app", "2"),
        json!({"sub": "x", "oid": "1", "tid": "other"}),
    ] {
        idp.sign_in(&app.browser(), stranger).await.says("is not linked");
    }
    let ben = app.add("Ben Baker", json!({})).await;
    idp.use_link(&app, &app.browser(), &ben.email, who("a third", "1")).await.has_status(409);
}

#[tokio::test]
async fn after_a_sign_out_the_provider_asks_who_is_there() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({})).await;
    let (_, browser) = idp.ana(&app, json!({})).await;
    let prompt = async || parameters(&idp.visit(&browser).await.redirect()).remove("prompt");
    assert_eq!(prompt().await, None);
    browser.press(&browser.open("/account").await, "Sign out", &[]).await;
    browser.sign_in("/sign-in", OWNER).await;
    assert_eq!(prompt().await.as_deref(), Some("login"));
    let recent =
        browser.get(&format!("/sign-in/with/{}?next=/oidc/authorize?max_age=86400", idp.id)).await;
    let asked = parameters(&recent.redirect());
    assert_eq!((&*asked["prompt"], &*asked["max_age"]), ("login", "86400"));
    idp.sign_in(&browser, json!({})).await;
    assert_eq!(prompt().await, None);
}

#[tokio::test]
async fn a_linked_provider_verifies_a_new_address_that_it_vouches_for() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({"match_domains": ["uni.example"]})).await;
    let ((ana, browser), party) = (idp.ana(&app, json!({})).await, Party::register(&app).await);
    app.edit(&ana, json!({"email": "new@uni.example"})).await;
    browser
        .follow(party.authorize(&browser.client(), &[]).await)
        .await
        .says("continue with Campus");
    for (email, is_vouched) in [("other@uni.example", true), ("new@uni.example", false)] {
        idp.sign_in(&browser, json!({"email": email, "email_verified": is_vouched})).await;
        assert_eq!(app.read(&ana).await["email_verified"], false);
    }
    idp.sign_in(&browser, json!({"email": "new@uni.example", "email_verified": true})).await;
    assert!(answer(&party.authorize(&browser.client(), &[]).await).contains_key("code"));
}

#[tokio::test]
async fn back_and_reloading_the_code_page_carry_on() {
    let app = App::start().await;
    let (idp, ana) = (Idp::add(&app, json!({})).await, app.join("Ana Silva", json!({})).await);
    super::linking::link(&idp, &app.browser_of(&ana.person.email).await, "ana").await;
    let (phone, browser) = (Authenticator::set_up(&app, &ana).await, app.browser());
    let sent = idp.visit(&browser).await;
    let claims = idp.claims(&sent, &json!({"aud": ["a project", "staffroom"], "azp": "staffroom"}));
    let back = idp.way_back(&sent, idp.key.sign(&claims));
    browser.open(&back).await.says("Enter your code");
    browser.press(&browser.open(&back).await, "Sign in", &[("code", &phone.code(&app))]).await;
    browser.open(&back).await.says("Ana Silva");
    app.browser().open(&back).await.says("That did not work");
}

#[tokio::test]
async fn a_leavers_attempt_is_on_the_record_though_they_were_never_linked() {
    let app = App::start().await;
    let (idp, owner) =
        (Idp::add(&app, json!({"match_domains": ["uni.example"]})).await, app.owner().await);
    let ana = app.add("Ana Silva", json!({})).await;
    owner.act(&ana, "suspend").await.ok();
    idp.sign_in(&app.browser(), json!({"email": ana.email, "email_verified": true})).await;
    let record = owner.all("/api/v1/sign-ins?method=identity_provider").await;
    assert_eq!(
        (column(&record, "staff_id"), column(&record, "outcome")),
        (vec![ana.id], vec!["not_active".to_owned()])
    );
}
