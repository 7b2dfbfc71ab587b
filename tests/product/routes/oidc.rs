use serde_json::json;

use super::{
    Attempt,
    OpenTo::{Anyone, Owners, Staff},
    Row, Scene,
};
use crate::{
    harness::OWNER,
    oidc::party::{CALLBACK, Party, VERIFIER},
};

/// An application, and tokens that it holds for the owner.
async fn with_tokens(scene: &Scene<'_>) -> (Party, serde_json::Value) {
    let party = Party::register(scene.app).await;
    let tokens = party.sign_in(&scene.app.owner().await).await;
    (party, tokens)
}

fn as_client(party: &Party, fields: &[(&str, &str)]) -> Attempt {
    let secret = [("client_id", &*party.id), ("client_secret", &*party.secret)];
    Attempt::default().form(&[&secret, fields].concat())
}

pub fn rows() -> Vec<Row> {
    let existing = async |scene: &Scene<'_>| Attempt::at(Party::register(scene.app).await.id);
    let about_a_token = async |scene: &Scene<'_>| {
        let (party, tokens) = with_tokens(scene).await;
        as_client(&party, &[("token", tokens["refresh_token"].as_str().unwrap())])
    };
    let with_access_token = async |scene: &Scene<'_>| {
        let token = with_tokens(scene).await.1["access_token"].as_str().unwrap().to_owned();
        Attempt { client: Some(scene.app.anonymous().with_token(&token)), ..Attempt::default() }
    };
    vec![
        Row::plain("GET /api/v1/apps", Owners),
        Row::new("POST /api/v1/apps", Owners, 201, async |_| {
            Attempt::default().json(json!({
                "name": "Library", "redirect_uris": [CALLBACK], "post_logout_redirect_uris": [],
                "backchannel_logout_uri": null,
            }))
        }),
        Row::new("DELETE /api/v1/apps/{client_id}", Owners, 204, existing),
        Row::new("GET /api/v1/apps/{client_id}", Owners, 200, existing),
        Row::new("PATCH /api/v1/apps/{client_id}", Owners, 200, async move |scene| {
            existing(scene).await.json(json!({
                "name": "Catalogue", "url": CALLBACK, "roles": ["staff::general"], "require_pkce": true,
            }))
        }),
        Row::new("POST /api/v1/apps/{client_id}/secret", Owners, 200, async move |scene| {
            existing(scene).await.json(json!({"keep_old_hours": 1}))
        }),
        Row::plain("GET /api/v1/me/apps", Staff),
        Row::plain("GET /apps", Staff),
        // With nothing to verify, both go on. `oidc::admission` has the page.
        Row::new("GET /account/verify-address", Staff, 303, async |_| Attempt::default()),
        Row::new("POST /account/verify-address", Staff, 303, async |_| Attempt::default()),
        Row::new("GET /settings/apps/{client_id}", Owners, 200, existing),
        Row::new("GET /settings/apps/{client_id}/edit", Owners, 200, existing),
        Row::new("POST /settings/apps/{client_id}/edit", Owners, 303, async move |scene| {
            existing(scene).await.form(&[("name", "Catalogue"), ("redirect_uris", CALLBACK)])
        }),
        Row::new("GET /settings/apps/{client_id}/secret", Owners, 200, existing),
        Row::new("POST /settings/apps/{client_id}/secret", Owners, 200, async move |scene| {
            existing(scene).await.form(&[("keep_old_hours", "1")])
        }),
        Row::plain("GET /settings/apps", Owners),
        Row::plain("GET /settings/apps/new", Owners),
        Row::new("POST /settings/apps/new", Owners, 200, async |_| {
            Attempt::default().form(&[("name", "Library"), ("redirect_uris", CALLBACK)])
        }),
        Row::new("GET /settings/apps/{client_id}/delete", Owners, 200, existing),
        Row::new("POST /settings/apps/{client_id}/delete", Owners, 303, existing),
        Row::plain("GET /.well-known/openid-configuration", Anyone),
        Row::plain("GET /oidc/jwks", Anyone),
        // Someone signed out is sent to sign in, which `oidc::authorizing` tests.
        Row::new("GET /oidc/authorize", Anyone, 303, async |scene| Attempt {
            query: Party::register(scene.app).await.query(&[]),
            ..Attempt::default()
        }),
        Row::new("POST /oidc/authorize", Anyone, 303, async |_| {
            Attempt::default().form(&[("client_id", "any")])
        }),
        // These are open to any caller, given an application's secret or token.
        Row::new("POST /oidc/token", Anyone, 200, async |scene| {
            let party = Party::register(scene.app).await;
            let code = party.code(&scene.app.owner().await).await;
            let grant = [("grant_type", "authorization_code"), ("code", &code)];
            let terms = [("redirect_uri", CALLBACK), ("code_verifier", VERIFIER)];
            as_client(&party, &[grant, terms].concat())
        }),
        Row::new("POST /oidc/introspect", Anyone, 200, about_a_token),
        Row::new("POST /oidc/revoke", Anyone, 200, about_a_token),
        Row::new("OPTIONS /oidc/token", Anyone, 204, async |_| Attempt::default()),
        Row::new("OPTIONS /oidc/revoke", Anyone, 204, async |_| Attempt::default()),
        Row::new("OPTIONS /oidc/userinfo", Anyone, 204, async |_| Attempt::default()),
        Row::new("GET /oidc/userinfo", Anyone, 200, with_access_token),
        Row::new("POST /oidc/userinfo", Anyone, 200, with_access_token),
        Row::new("GET /oidc/sign-out", Anyone, 200, in_a_spare_session),
        Row::new("POST /oidc/sign-out", Anyone, 303, async |_| {
            Attempt::default().form(&[("state", "any")])
        }),
        Row::new("POST /sign-out/application", Anyone, 303, in_a_spare_session),
    ]
}

async fn in_a_spare_session(scene: &Scene<'_>) -> Attempt {
    Attempt { client: Some(scene.app.sign_in(OWNER).await), ..Attempt::default() }
}
