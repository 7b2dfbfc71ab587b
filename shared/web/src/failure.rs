//! Errors as replies: RFC 9457 problems for programs, pages for people.

use askama::Template;
use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde::Serialize;
use staffroom_rules::{Conflict, FieldError, Refusal, refusal::OAuthError};
use staffroom_services::Error;
use utoipa::ToSchema;

use crate::{Frame, reply::replace_body};

/// What a handler fails with.
#[derive(Debug)]
pub struct Failure(pub Error);

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        Problem::from(self.0).into_response()
    }
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Problem {
    pub title: &'static str,
    #[serde(serialize_with = "as_number")]
    #[schema(value_type = u16)]
    pub status: StatusCode,
    /// Stable, for programs to match on.
    pub code: &'static str,
    /// A sentence for people.
    pub detail: String,
    /// With status 422: every member that is wrong or unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub errors: Option<Vec<FieldError>>,
    /// In seconds.
    #[serde(skip)]
    pub retry_after: Option<i64>,
}

fn as_number<S: serde::Serializer>(status: &StatusCode, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u16(status.as_u16())
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let Error::Refused(refusal) = error else {
            tracing::error!(%error, "a request could not be served");
            let detail = t!(unavailable);
            let problem = Self::new(StatusCode::SERVICE_UNAVAILABLE, "unavailable", detail);
            return Self { retry_after: Some(5), ..problem };
        };
        let problem = Self::new(status_of(&refusal), refusal.code(), refusal.to_string());
        match refusal {
            Refusal::Invalid(errors) => Self { errors: Some(errors), ..problem },
            Refusal::TooManyAttempts { seconds } => Self { retry_after: Some(seconds), ..problem },
            Refusal::UnusableFile { message, .. } => {
                Self { errors: Some(vec![FieldError::new("file", message)]), ..problem }
            }
            _ => problem,
        }
    }
}

fn status_of(refusal: &Refusal) -> StatusCode {
    match refusal {
        Refusal::Malformed(_) | Refusal::Scim { .. } => StatusCode::BAD_REQUEST,
        Refusal::NotSignedIn
        | Refusal::InvalidCredentials
        | Refusal::CodeRequired
        | Refusal::PasskeyNeeded
        | Refusal::InvalidPasskey(_)
        | Refusal::InvalidCode
        | Refusal::AppDisabled => StatusCode::UNAUTHORIZED,
        Refusal::AccountNotActive(_)
        | Refusal::ProviderRequired(_)
        | Refusal::ProviderFailed(_)
        | Refusal::NotLinked(_)
        | Refusal::OwnerNeedsPassword
        | Refusal::SecondFactorRequired
        | Refusal::PasskeyRequired
        | Refusal::LinkRequired
        | Refusal::PasswordNeeded
        | Refusal::Forbidden(_) => StatusCode::FORBIDDEN,
        Refusal::NotFound(_) => StatusCode::NOT_FOUND,
        Refusal::NotImplemented(_) => StatusCode::NOT_IMPLEMENTED,
        Refusal::Conflict(_) => StatusCode::CONFLICT,
        Refusal::OAuth { error: OAuthError::InvalidClient | OAuthError::InvalidToken, .. } => {
            StatusCode::UNAUTHORIZED
        }
        Refusal::OAuth { .. } => StatusCode::BAD_REQUEST,
        Refusal::DeadLink => StatusCode::GONE,
        Refusal::TooManyAttempts { .. } => StatusCode::TOO_MANY_REQUESTS,
        Refusal::Stale => StatusCode::PRECONDITION_FAILED,
        Refusal::TooLarge(_) | Refusal::UnusableFile { code: "too_large", .. } => {
            StatusCode::PAYLOAD_TOO_LARGE
        }
        Refusal::Invalid(_) | Refusal::UnusableFile { .. } => StatusCode::UNPROCESSABLE_ENTITY,
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut response = (self.status, Json(&self)).into_response();
        let headers = response.headers_mut();
        headers.insert(header::CONTENT_TYPE, HeaderValue::from_static("application/problem+json"));
        if self.status == StatusCode::UNAUTHORIZED {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        headers.extend(self.retry_after.map(|seconds| (header::RETRY_AFTER, seconds.into())));
        // Lets `app` answer with a page instead, where a page was asked for.
        response.extensions_mut().insert(self);
        response
    }
}

#[derive(Template)]
#[template(path = "problem.html")]
struct ProblemPage<'a> {
    frame: Frame,
    heading: &'static str,
    problem: Problem,
    /// The first part of its path, which says what kind of link it was.
    link: &'a str,
}

impl Problem {
    pub fn new(status: StatusCode, code: &'static str, detail: impl Into<String>) -> Self {
        Self {
            title: status.canonical_reason().unwrap_or_default(),
            status,
            code,
            detail: detail.into(),
            errors: None,
            retry_after: None,
        }
    }

    /// Gives `response` a page for its body.
    pub(crate) fn into_page(self, frame: Frame, path: &str, mut response: Response) -> Response {
        let heading = match self.status {
            _ if self.code == <&str>::from(Conflict::AlreadyDone) => t!(problem_sent_before),
            StatusCode::FORBIDDEN => t!(problem_forbidden),
            StatusCode::NOT_FOUND => t!(problem_not_found),
            StatusCode::GONE => t!(problem_dead_link),
            StatusCode::SERVICE_UNAVAILABLE => t!(problem_ours),
            _ => t!(problem_other),
        };
        let link = path.split('/').nth(1).unwrap_or_default();
        if let Ok(page) = (ProblemPage { frame, heading, problem: self, link }).render() {
            replace_body(&mut response, "text/html; charset=utf-8", page);
        }
        response
    }
}
