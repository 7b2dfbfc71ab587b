//! Errors as SCIM has them (RFC 7644, section 3.12).

use axum::{http::StatusCode, response::Response};
use serde_json::json;

use crate::{Problem, reply::replace_body};

pub const SCIM_JSON: &str = "application/scim+json";

/// Rewrites the problem in `response`, if it holds one.
pub(crate) fn reword(response: &mut Response) {
    let Some(Problem { status, code, detail, .. }) = response.extensions_mut().remove() else {
        return;
    };
    let (status, scim_type) = match (status, code) {
        (_, "malformed") => (status, Some("invalidSyntax")),
        (_, "email_taken" | "user_name_taken" | "group_name_taken" | "different_person") => {
            (status, Some("uniqueness"))
        }
        (StatusCode::UNPROCESSABLE_ENTITY, _) => (StatusCode::BAD_REQUEST, Some("invalidValue")),
        (StatusCode::BAD_REQUEST, _) => (status, Some(code)),
        _ => (status, None),
    };
    let mut error = json!({
        "schemas": ["urn:ietf:params:scim:api:messages:2.0:Error"],
        "status": status.as_str(),
        "detail": detail,
    });
    if let Some(scim_type) = scim_type {
        error["scimType"] = scim_type.into();
    }
    *response.status_mut() = status;
    replace_body(response, SCIM_JSON, error.to_string());
}
