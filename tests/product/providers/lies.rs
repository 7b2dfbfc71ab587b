//! Each check of the protocol, against a provider or a browser that breaks it.

use aws_lc_rs::hmac;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use chrono::{TimeDelta, Utc};
use serde_json::{Value, json};
use staffroom_services::SigningKey;

use super::idp::{CLIENT, Idp, Key, SECRET, unsigned};
use crate::{
    harness::{App, Reply},
    oidc::party::parameters,
};

async fn with_ana(members: Value) -> (App, Idp) {
    let app = App::start().await;
    let idp = Idp::add(&app, members).await;
    idp.ana(&app, json!({})).await;
    (app, idp)
}

/// The last page, and whether a new browser is signed in by the token that `make` gives.
async fn attempt(app: &App, idp: &Idp, make: impl Fn(Value) -> String) -> (Reply, bool) {
    let browser = app.browser();
    let sent = idp.visit(&browser).await;
    let page = browser.open(&idp.way_back(&sent, make(idp.claims(&sent, &json!({}))))).await;
    (page, browser.account().await.is_some())
}

#[tokio::test]
async fn each_wrong_claim_is_refused_and_named() {
    let ((app, idp), now) = (with_ana(json!({})).await, Utc::now().timestamp());
    for (changes, fault) in [
        (json!({"iss": format!("{}/", idp.issuer)}), "another issuer"),
        (json!({"iss": idp.issuer.trim_start_matches("http://")}), "another issuer"),
        (json!({"iss": null}), "another issuer"),
        (json!({"aud": "another"}), "another client"),
        (json!({"aud": [CLIENT, "another"]}), "another client"),
        (json!({"aud": []}), "another client"),
        (json!({"azp": "another"}), "another client"),
        (json!({"nonce": "another"}), "another sign-in"),
        (json!({"nonce": null}), "another sign-in"),
        (json!({"exp": now - 61}), "expired"),
        (json!({"exp": null}), "expired"),
        (json!({"iat": now + 3600}), "not valid yet"),
        (json!({"nbf": now + 3600}), "not valid yet"),
        (json!({"sub": ""}), "names nobody"),
        (json!({"sub": "Ana"}), "not linked"),
    ] {
        let browser = app.browser();
        idp.sign_in(&browser, changes.clone()).await.has_status(403).says(fault);
        assert!(browser.account().await.is_none(), "{changes}");
    }
    idp.sign_in(&app.browser(), json!({"aud": [CLIENT], "azp": CLIENT})).await.says("Ana Silva");
}

#[tokio::test]
async fn only_google_may_leave_the_scheme_off_its_issuer() {
    let (app, idp) = with_ana(json!({"kind": "google"})).await;
    idp.sign_in(&app.browser(), json!({"iss": idp.issuer.trim_start_matches("http://")}))
        .await
        .says("Ana Silva");
}

#[tokio::test]
async fn only_a_published_key_and_an_allowed_algorithm_will_do() {
    let (app, idp) = with_ana(json!({})).await;
    idp.state().keys.push(json!({"kty": "oct", "kid": "shared", "k": BASE64.encode(SECRET)}));
    let by_hmac = |claims: Value| {
        let signed = unsigned(&json!({"alg": "HS256", "kid": "shared"}), &claims);
        let tag =
            hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, SECRET.as_bytes()), signed.as_bytes());
        format!("{signed}.{}", BASE64.encode(tag))
    };
    let forgeries: [(&dyn Fn(Value) -> String, &str); 5] = [
        (&|claims| unsigned(&json!({"alg": "none"}), &claims) + ".", "not signed with"),
        (&by_hmac, "not signed with"),
        (&|_| "nonsense".to_owned(), "not signed with"),
        (&|claims| Key::new("first").sign(&claims), "wrong signature"),
        (&|claims| Key::new("other").sign(&claims), "not published"),
    ];
    for (forge, fault) in forgeries {
        let (page, is_in) = attempt(&app, &idp, forge).await;
        page.says(fault);
        assert!(!is_in, "{fault}");
    }
}

#[tokio::test]
async fn an_rsa_key_needs_no_alg_and_serves_no_other_use() {
    let (app, idp) = with_ana(json!({})).await;
    let key = SigningKey::read(&SigningKey::generate().unwrap()).unwrap();
    for (usage, is_good) in [("enc", false), ("sig", true)] {
        let mut jwk = key.jwk();
        jwk.as_object_mut().unwrap().remove("alg");
        jwk["use"] = json!(usage);
        idp.state().keys = vec![jwk];
        app.advance_by(TimeDelta::minutes(1)).await;
        assert_eq!(
            attempt(&app, &idp, |claims| key.sign("JWT", &claims).unwrap()).await.1,
            is_good
        );
    }
}

#[tokio::test]
async fn keys_are_fetched_again_for_an_unknown_kid_once_a_minute_and_forgotten_in_an_hour() {
    let (app, idp) = with_ana(json!({})).await;
    let (second, third) = (Key::new("second"), Key::new("third"));
    let works = async |key: &Key| attempt(&app, &idp, |claims| key.sign(&claims)).await.1;
    assert!(works(&idp.key).await);
    assert_eq!(idp.state().key_fetches, 1);

    idp.state().keys.push(second.jwk());
    assert!(works(&second).await);
    idp.state().keys.push(third.jwk());
    assert!(!works(&third).await && !works(&third).await);
    assert_eq!(idp.state().key_fetches, 2);
    app.advance_by(TimeDelta::minutes(1)).await;
    assert!(works(&third).await);

    idp.state().keys = vec![third.jwk()];
    app.advance_by(TimeDelta::hours(1)).await;
    assert!(!works(&idp.key).await);
}

#[tokio::test]
async fn state_works_once_in_time_and_only_in_the_browser_that_began() {
    let (app, idp) = with_ana(json!({})).await;
    let (own, other) = (app.browser(), app.browser());
    let begin = async || {
        let sent = idp.visit(&own).await;
        idp.way_back(&sent, idp.key.sign(&idp.claims(&sent, &json!({}))))
    };
    let (first_tab, second_tab) = (begin().await, begin().await);
    app.browser().open(&first_tab).await.says("another browser");
    idp.visit(&other).await;
    other.open(&first_tab).await.says("another browser");
    assert!(other.account().await.is_none());

    own.open(&first_tab).await.says("Ana Silva");
    own.press(&own.open("/account").await, "Sign out", &[]).await;
    own.open(&first_tab).await.says("Sign in");
    assert!(own.account().await.is_none());
    app.advance_by(TimeDelta::minutes(30)).await;
    own.open(&second_tab).await.says("has run out");
}

#[tokio::test]
async fn a_stolen_code_fails_pkce_in_another_browser() {
    let (app, idp) = with_ana(json!({})).await;
    let (sent, thief) = (idp.visit(&app.browser()).await, app.browser());
    let code =
        &parameters(&idp.way_back(&sent, idp.key.sign(&idp.claims(&sent, &json!({})))))["code"];
    let state = &parameters(&idp.visit(&thief).await.redirect())["state"];
    thief.open(&format!("/sign-in/callback?code={code}&state={state}")).await.says("invalid_grant");
}

#[tokio::test]
async fn an_answer_from_another_issuer_or_an_error_is_not_redeemed() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({})).await;
    idp.state().configuration["authorization_response_iss_parameter_supported"] = json!(true);
    for (more, fault) in [
        ("", "is not who answered"),
        ("&iss=https://other.example", "is not who answered"),
        ("&error=access_denied", "was cancelled"),
        ("&error=%3Cb%3E", "&#60;b&#62;"),
    ] {
        let browser = app.browser();
        let back = idp.way_back(&idp.visit(&browser).await, String::new());
        browser.open(&format!("{back}{more}")).await.says(fault).says("Continue with Campus");
    }
    assert_eq!(idp.state().key_fetches, 0);
}

#[tokio::test]
async fn a_configuration_that_cannot_be_believed_sends_nobody_anywhere() {
    let app = App::start().await;
    let idp = Idp::add(&app, json!({})).await;
    let good = idp.state().configuration.clone();
    for (member, value, fault) in [
        ("issuer", json!("https://login.example/{tenantid}/v2.0"), "calls itself"),
        ("authorization_endpoint", json!("javascript:alert(1)"), "not a plain https://"),
        ("jwks_uri", json!(null), "lacks"),
    ] {
        idp.state().configuration = good.clone();
        idp.state().configuration[member] = value;
        idp.visit(&app.browser()).await.has_status(403).says(fault);
    }
    idp.state().configuration = good;
    idp.state().configuration["token_endpoint"] = json!(format!("{}/token#part", idp.issuer));
    idp.sign_in(&app.browser(), json!({})).await.says("does not call such an address");
}
