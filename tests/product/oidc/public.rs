//! Applications with no secret, and two tabs that refresh at once.

use axum::http::Method;
use chrono::TimeDelta;
use serde_json::{Value, json};

use super::party::{Party, VERIFIER, error, parameters, text};
use crate::harness::App;

const SITE: &str = "https://spa.uni.example";
const ALLOWED: &str = "access-control-allow-origin";

async fn public(app: &App, address: &str) -> Party {
    let body = json!({"name": "Rooms", "redirect_uris": [address], "public": true});
    let mut added = app.owner().await.post("/api/v1/apps", body).await.ok();
    assert_eq!((&added["client_secret"], &added["require_pkce"]), (&Value::Null, &json!(true)));
    added["client_secret"] = json!("");
    Party::of(app, &added)
}

#[tokio::test]
async fn it_needs_pkce_and_no_secret_and_only_its_own_origin_reads_its_tokens() {
    let app = App::start().await;
    let (address, owner) = (format!("{SITE}/back"), app.owner().await);
    let (party, _) = (public(&app, &address).await, public(&app, "https://other.example/").await);
    let asked = async |more: &[_]| {
        parameters(
            &party
                .authorize(&owner, &[&[("redirect_uri", &*address)], more].concat())
                .await
                .redirect(),
        )
    };
    assert_eq!(
        asked(&[("code_challenge", ""), ("code_challenge_method", "")]).await["error"],
        "invalid_request"
    );
    let call = |endpoint: &str, fields: &[(&str, &str)], origin| {
        let fields = [fields, &[("client_id", &*party.id)]].concat();
        app.anonymous().submit(&format!("/oidc/{endpoint}"), &fields).header("origin", origin)
    };
    let code = &asked(&[]).await["code"];
    let grant = [
        ("grant_type", "authorization_code"),
        ("code", code),
        ("redirect_uri", &address),
        ("code_verifier", VERIFIER),
    ];
    let refused = call("token", &grant[..3], SITE).await;
    assert_eq!((&*error(&refused, 400), refused.header(ALLOWED)), ("invalid_grant", SITE));
    let tokens = call("token", &grant, SITE).await.ok();

    for (origin, allowed) in [(SITE, SITE), ("https://other.example", ""), ("null", "")] {
        assert_eq!(party.userinfo(&tokens).header("origin", origin).await.header(ALLOWED), allowed);
        assert_eq!(call("revoke", &[("token", "none")], origin).await.header(ALLOWED), allowed);
    }
    for (origin, allowed) in [(SITE, SITE), ("https://spa.uni.example:8443", "")] {
        let preflight =
            app.anonymous().request(Method::OPTIONS, "/oidc/userinfo").header("origin", origin);
        assert_eq!(preflight.await.has_status(204).header(ALLOWED), allowed);
    }
    let introspection = call("introspect", &[("token", text(&tokens, "access_token"))], SITE).await;
    assert_eq!(error(&introspection, 401), "invalid_client");
}

#[tokio::test]
async fn being_public_is_fixed_and_gains_no_other_application_anything() {
    let app = App::start().await;
    let (open, closed, owner) =
        (public(&app, SITE).await, Party::register(&app).await, app.owner().await);
    for (party, edit) in [
        (&open, json!({"public": false})),
        (&open, json!({"require_pkce": false})),
        (&closed, json!({"public": true})),
    ] {
        owner.patch(&party.api(), edit).await.has_status(422);
    }
    owner.post(&format!("{}/secret", open.api()), json!({})).await.refused(409, "no_secret");
    let reply =
        app.anonymous().submit("/oidc/revoke", &[("client_id", &closed.id), ("token", "a")]).await;
    assert_eq!(error(&reply, 401), "invalid_client");
}

#[tokio::test]
async fn its_loopback_address_takes_any_port_and_nothing_else() {
    let app = App::start().await;
    let (party, owner) = (public(&app, "http://127.0.0.1/back").await, app.owner().await);
    let closed =
        Party::register_with(&app, json!({"redirect_uris": ["http://127.0.0.1/back"]})).await;
    for (party, address, status) in [
        (&party, "http://127.0.0.1:51004/back", 303),
        (&party, "http://127.0.0.1:51004/other", 400),
        (&party, "http://127.0.0.1:51004/back#x", 400),
        (&party, "http://localhost:51004/back", 400),
        (&party, "http://127.0.0.1:1@other.example/back", 400),
        (&closed, "http://127.0.0.1:51004/back", 400),
    ] {
        party.authorize(&owner, &[("redirect_uri", address)]).await.has_status(status);
    }
}

#[tokio::test]
async fn the_token_just_spent_works_for_thirty_seconds_and_later_reuse_revokes() {
    let app = App::start().await;
    let (party, owner) = (Party::register(&app).await, app.owner().await);
    for is_late in [true, false] {
        let first = party.sign_in(&owner).await;
        app.line_up_writes(2);
        let (one, other) = tokio::join!(party.refresh(&first), party.refresh(&first));
        app.advance_by(TimeDelta::seconds(30)).await;
        for tokens in [one.ok(), other.ok(), party.refresh(&first).await.ok()] {
            party.userinfo(&tokens).await.ok();
        }
        let mut latest = other.ok();
        match is_late {
            true => app.advance_by(TimeDelta::seconds(1)).await,
            false => latest = party.refresh(&latest).await.ok(),
        }
        assert_eq!(error(&party.refresh(&first).await, 400), "invalid_grant");
        party.finds_dead(&latest).await;
    }
}
