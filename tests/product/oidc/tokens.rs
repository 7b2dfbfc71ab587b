//! Codes, access tokens and refresh tokens: what they say, and everything that kills them.

use std::sync::{Arc, Mutex};

use chrono::TimeDelta;
use serde_json::json;

use super::{
    party::{CALLBACK, GOODBYE, Party, VERIFIER, error, text},
    start,
};
use crate::harness::{App, BASE_URL, instant};

/// Gathers all that is sent to AWS from now on.
pub fn record_writes(app: &App) -> Arc<Mutex<String>> {
    let written = Arc::<Mutex<String>>::default();
    let log = written.clone();
    app.aws.seam.intercept(move |call, next| {
        log.lock().unwrap().push_str(&String::from_utf8_lossy(call.request.body()));
        next.run(call)
    });
    written
}

#[tokio::test]
async fn the_claims_are_the_same_everywhere_and_follow_the_profile() {
    let (app, party, ana) = start().await;
    let features = json!({"features": ["library.lend"]});
    app.owner().await.put("/api/v1/roles/staff::library", features).await.ok();
    app.edit(&ana.person, json!({"roles": ["staff::library"], "scopes": ["london/law"]})).await;

    let reply = party.exchange(&party.code(&ana).await).await;

    assert_eq!(reply.header("cache-control"), "no-store");
    let tokens = reply.ok();
    assert_eq!((&tokens["token_type"], &tokens["expires_in"]), (&json!("Bearer"), &json!(300)));
    let expected = json!({
        "sub": ana.person.id, "name": "Ana Silva", "given_name": "Ana", "family_name": "Silva",
        "email": "ana.silva@uni.example", "email_verified": true,
        "preferred_username": "ana.silva@uni.example", "groups": ["staff::library"],
        "roles": ["staff::library"], "features": ["library.lend"], "scopes": ["london/law"],
    });
    assert_eq!(party.userinfo(&tokens).await.ok(), expected);
    let id = party.claims(text(&tokens, "id_token")).await;
    let introspected = party.introspect(text(&tokens, "access_token")).await;
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!((&id[name], &introspected[name]), (value, value), "{name}");
    }
    assert_eq!([text(&id, "iss"), text(&id, "nonce")], [BASE_URL, "only once"]);
    assert_eq!(id["exp"], app.now().timestamp() + 300);
    let discovery = app.anonymous().get("/.well-known/openid-configuration").await.ok();
    let announced = discovery["claims_supported"].as_array().unwrap();
    assert!(id.as_object().unwrap().keys().all(|name| announced.contains(&json!(name))));

    app.edit(&ana.person, json!({"roles": ["staff::general"]})).await;
    assert_eq!(party.userinfo(&tokens).await.ok()["features"], json!([]));
    let renewed = party.claims(text(&party.refresh(&tokens).await.ok(), "id_token")).await;
    assert_eq!((&renewed["features"], &renewed["sid"]), (&json!([]), &id["sid"]));
    assert_eq!(renewed.get("nonce"), None);
}

#[tokio::test]
async fn a_code_needs_its_own_client_address_and_verifier_within_a_minute() {
    let (app, party, ana) = start().await;
    let (other, code) = (Party::register(&app).await, party.code(&ana).await);
    for request in [
        other.exchange(&code),
        party.exchange_with(&code, GOODBYE, VERIFIER),
        party.exchange_with(&code, CALLBACK, &VERIFIER.to_lowercase()),
        party.exchange_with(&code, CALLBACK, ""),
        party.refresh(&json!({"refresh_token": code})),
    ] {
        assert_eq!(error(&request.await, 400), "invalid_grant");
    }
    let late = party.code(&ana).await;
    app.advance_by(TimeDelta::seconds(59)).await;
    party.exchange(&code).await.ok();
    app.advance_by(TimeDelta::seconds(1)).await;
    assert_eq!(error(&party.exchange(&late).await, 400), "invalid_grant");
}

#[tokio::test]
async fn a_code_used_again_kills_its_tokens_however_late() {
    let (app, party, ana) = start().await;
    let code = party.code(&ana).await;
    let (tokens, unrelated) = (party.exchange(&code).await.ok(), party.sign_in(&ana).await);
    app.advance_by(TimeDelta::minutes(2)).await;
    assert_eq!(error(&party.exchange(&code).await, 400), "invalid_grant");
    party.finds_dead(&tokens).await;
    party.userinfo(&unrelated).await.ok();
}

#[tokio::test]
async fn a_refresh_token_used_again_kills_the_family() {
    let (_app, party, ana) = start().await;
    let first = party.sign_in(&ana).await;
    let second = party.refresh(&first).await.ok();
    let third = party.refresh(&second).await.ok();
    assert_eq!(party.introspect(text(&first, "refresh_token")).await["active"], false);
    assert_eq!(party.introspect(text(&third, "refresh_token")).await["active"], true);
    assert_eq!(error(&party.refresh(&first).await, 400), "invalid_grant");
    party.finds_dead(&third).await;
}

#[tokio::test]
async fn of_two_exchanges_at_once_one_wins_and_then_loses_its_tokens() {
    let (app, party, ana) = start().await;
    let code = party.code(&ana).await;
    app.line_up_writes(2);
    let mut replies = <[_; 2]>::from(tokio::join!(party.exchange(&code), party.exchange(&code)));
    replies.sort_by_key(|reply| reply.status);
    assert_eq!(error(&replies[1], 400), "invalid_grant");
    party.finds_dead(&replies[0].ok()).await;
}

#[tokio::test]
async fn suspension_kills_codes_and_tokens_for_good() {
    let (app, party, ana) = start().await;
    let (code, tokens) = (party.code(&ana).await, party.sign_in(&ana).await);
    for action in ["suspend", "reactivate"] {
        app.owner().await.act(&ana.person, action).await.ok();
        party.finds_dead(&tokens).await;
        assert_eq!(error(&party.exchange(&code).await, 400), "invalid_grant");
        assert!(party.authorize(&ana, &[]).await.redirect().starts_with("/sign-in?"));
    }
}

#[tokio::test]
async fn no_token_outlives_the_window_though_nothing_runs() {
    let (app, party, ana) = start().await;
    let (earlier, closes) = (party.sign_in(&ana).await, "2031-03-03T09:00:40Z");
    app.edit(&ana.person, json!({"access_until": closes})).await;
    let (code, tokens) = (party.code(&ana).await, party.sign_in(&ana).await);
    let end = instant(closes).timestamp();
    assert_eq!(tokens["expires_in"], 40);
    assert_eq!(party.claims(text(&tokens, "id_token")).await["exp"], end);

    app.set_clock("2031-03-03T09:00:39.999Z");
    for token in [text(&earlier, "access_token"), text(&tokens, "refresh_token")] {
        assert_eq!(party.introspect(token).await["exp"], end);
    }
    app.set_clock(closes);
    party.finds_dead(&earlier).await;
    party.finds_dead(&tokens).await;
    assert_eq!(error(&party.exchange(&code).await, 400), "invalid_grant");
}

#[tokio::test]
async fn an_access_token_lasts_five_minutes_and_refreshing_ends_with_the_session() {
    let (app, party, ana) = start().await;
    let tokens = party.sign_in(&ana).await;
    app.set_clock("2031-03-03T09:05:00Z");
    party.userinfo(&tokens).await.has_status(401);
    app.set_clock("2031-03-03T20:59:00Z");
    let last = party.refresh(&tokens).await.ok();
    assert_eq!(last["expires_in"], 60);
    app.set_clock("2031-03-03T21:00:00Z");
    party.finds_dead(&last).await;
}

#[tokio::test]
async fn an_application_revokes_and_inspects_only_its_own_tokens() {
    let (app, party, ana) = start().await;
    let (other, tokens) = (Party::register(&app).await, party.sign_in(&ana).await);
    other.call("revoke", &[("token", text(&tokens, "refresh_token"))]).await.has_status(200);
    assert_eq!(other.introspect(text(&tokens, "access_token")).await, json!({"active": false}));
    assert_eq!(error(&other.refresh(&tokens).await, 400), "invalid_grant");

    party.call("revoke", &[("token", text(&tokens, "access_token"))]).await.has_status(200);
    party.userinfo(&tokens).await.has_status(401);
    let renewed = party.refresh(&tokens).await.ok();
    party.call("revoke", &[("token", text(&renewed, "refresh_token"))]).await.has_status(200);
    party.finds_dead(&renewed).await;
}

#[tokio::test]
async fn tokens_are_never_stored_and_open_only_their_own_door() {
    let (app, party, _) = start().await;
    let (owner, written) = (app.owner().await, record_writes(&app));
    let code = party.code(&owner).await;
    let tokens = party.exchange(&code).await.ok();
    let [access, refresh, id] =
        ["access_token", "refresh_token", "id_token"].map(|name| text(&tokens, name));
    for token in [&code, access, refresh, id, &party.secret] {
        let holder = app.anonymous().with_token(token);
        holder.get("/api/v1/me").await.refused(401, "not_signed_in");
        assert!(holder.get("/account").await.redirect().starts_with("/sign-in"));
        assert!(!written.lock().unwrap().contains(token));
    }
    for token in [&code, refresh, id, owner.token.as_ref().unwrap()] {
        let reply = party.userinfo(&json!({"access_token": token})).await;
        assert_eq!(
            reply.has_status(401).header("www-authenticate"),
            "Bearer error=\"invalid_token\""
        );
    }
}

#[tokio::test]
async fn every_fault_is_an_oauth_error() {
    let (app, party, ana) = start().await;
    let (anonymous, mut wrong) = (app.anonymous(), party.clone());
    wrong.secret.push('x');
    for endpoint in ["token", "introspect", "revoke"] {
        let path = format!("/oidc/{endpoint}");
        let reply = wrong.call(endpoint, &[]).await;
        assert_eq!(error(&reply, 401), "invalid_client");
        assert!(reply.header("www-authenticate").starts_with("Basic"));
        let no_secret = anonymous.submit(&path, &[("client_id", &party.id)]).await;
        assert_eq!(error(&no_secret, 401), "invalid_client");
        for fields in [&[][..], &[("client_secret", &*party.secret)]] {
            assert_eq!(error(&party.call(endpoint, fields).await, 400), "invalid_request");
        }
        assert_eq!(error(&anonymous.get(&path).await, 405), "invalid_request");
    }
    let password = party.call("token", &[("grant_type", "password")]).await;
    assert_eq!(error(&password, 400), "unsupported_grant_type");
    assert_eq!(error(&anonymous.get("/oidc/userinfo").await, 401), "invalid_token");

    let code = party.code(&ana).await;
    app.aws.seam.set_failing(staffroom::aws::Service::Secretsmanager, 1.0);
    assert_eq!(error(&party.exchange(&code).await, 503), "temporarily_unavailable");
    app.aws.seam.set_failing(staffroom::aws::Service::Secretsmanager, 0.0);
    party.exchange(&code).await.ok();
}
