//! How the routes of OpenID Connect differ from the rest.

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::Response,
};
use serde_json::json;
use staffroom_rules::refusal::OAuthError;

use crate::{Problem, reply::replace_body};

/// Whether other sites may post to `path`. No handler of such a post may read a cookie.
pub(crate) fn takes_cross_site_posts(path: &str) -> bool {
    path.starts_with("/oidc/")
}

/// Whether `path` is one that an application calls, rather than sends a browser to.
pub(crate) fn answers_in_oauth(path: &str) -> bool {
    let endpoint = path.strip_prefix("/oidc/");
    matches!(endpoint, Some("token" | "userinfo" | "introspect" | "revoke" | "jwks"))
        || path == "/.well-known/openid-configuration"
}

impl Problem {
    /// The nearest error that OAuth has a name for.
    pub fn oauth_error(&self) -> &'static str {
        let error = self.code.parse().unwrap_or(match self.status {
            StatusCode::SERVICE_UNAVAILABLE => OAuthError::TemporarilyUnavailable,
            StatusCode::UNAUTHORIZED => OAuthError::InvalidToken,
            _ => OAuthError::InvalidRequest,
        });
        error.into()
    }
}

/// Turns a problem into an OAuth error, and leaves any other reply alone.
pub(crate) fn reword(response: &mut Response) {
    let Some(problem) = response.extensions_mut().remove::<Problem>() else { return };

    let challenge = match problem.code.parse() {
        Ok(OAuthError::InvalidClient) => Some("Basic realm=\"Staffroom\""),
        Ok(OAuthError::InvalidToken) => Some("Bearer error=\"invalid_token\""),
        _ => None,
    };
    if let Some(challenge) = challenge {
        response
            .headers_mut()
            .insert(header::WWW_AUTHENTICATE, HeaderValue::from_static(challenge));
    }
    let body = json!({"error": problem.oauth_error(), "error_description": problem.detail});
    replace_body(response, "application/json", body.to_string());
}
