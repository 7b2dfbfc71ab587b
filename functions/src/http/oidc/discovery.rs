//! What an application needs to configure itself.

use axum::{Extension, extract::State};
use serde_json::json;
use staffroom_rules::{oidc::SCOPES, policy::Claims};
use staffroom_services::{Services, oidc::SigningKeys};
use staffroom_web::{Reply, ok};

use super::{authorize, cors, sign_out, tokens};

pub const PATH: &str = "/.well-known/openid-configuration";
pub const KEYS: &str = "/oidc/jwks";

pub async fn document(State(services): State<Services>) -> Reply {
    let issuer = &services.settings.base_url;
    let at = |path| format!("{issuer}{path}");
    let secrets = ["client_secret_basic", "client_secret_post"];
    let or_none = [&secrets[..], &["none"]].concat();
    let claims =
        [&Claims::NAMES[..], &["iss", "aud", "iat", "exp", "auth_time", "amr", "sid", "nonce"]];
    let document = json!({
        "issuer": issuer,
        "authorization_endpoint": at(authorize::PATH),
        "token_endpoint": at(tokens::TOKEN),
        "userinfo_endpoint": at(tokens::USERINFO),
        "introspection_endpoint": at(tokens::INTROSPECT),
        "revocation_endpoint": at(tokens::REVOKE),
        "end_session_endpoint": at(sign_out::PATH),
        "jwks_uri": at(KEYS),
        "scopes_supported": SCOPES,
        "claims_supported": claims.concat(),
        "response_types_supported": ["code"],
        "response_modes_supported": ["query", "form_post"],
        "grant_types_supported": ["authorization_code", "refresh_token"],
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": ["RS256"],
        "code_challenge_methods_supported": ["S256"],
        "token_endpoint_auth_methods_supported": or_none,
        "introspection_endpoint_auth_methods_supported": secrets,
        "revocation_endpoint_auth_methods_supported": or_none,
        "authorization_response_iss_parameter_supported": true,
        "backchannel_logout_supported": true,
        "backchannel_logout_session_supported": true,
        "request_uri_parameter_supported": false,
    });
    ok(document).map(cors::for_anyone)
}

pub async fn keys(State(services): State<Services>, keys: Extension<SigningKeys>) -> Reply {
    ok(keys.published(services.clock.now()).await?).map(cors::for_anyone)
}
