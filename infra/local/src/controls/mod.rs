//! The routes that only `staffroom serve` has: `/_local/...`, and S3's presigned downloads.

mod actions;
pub(crate) mod directory;
mod inbox;
pub(crate) mod provider;

use axum::{
    Router,
    body::Body,
    extract::{Request, State},
    http::{HeaderValue, StatusCode, header},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    routing::{get, post},
};
use staffroom_rules::Refusal;
use staffroom_services::Error;
use staffroom_web::{Failure, Reply, is_cross_site};

use crate::{Deployment, aws::BUCKET};

const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; \
    img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

pub(crate) fn router(deployment: Deployment) -> Router {
    Router::new()
        .route("/_local/mail", get(inbox::page))
        .route("/_local/mail/{id}", get(inbox::html_part))
        .route("/_local/mail.json", get(inbox::as_json))
        .route("/_local/schedules.json", get(actions::schedules))
        .route("/_local/settle", post(actions::settle))
        .route("/_local/clock", post(actions::clock))
        .route("/_local/faults", post(actions::faults))
        .route("/_local/bounce", post(actions::bounce))
        .route("/_local/webhook", post(StatusCode::NO_CONTENT))
        .nest(provider::PATH, provider::router())
        .nest(directory::PATH, directory::router())
        .route_layer(middleware::from_fn_with_state(deployment.clone(), guard))
        .route(&format!("/{BUCKET}/{{*key}}"), get(download))
        .with_state(deployment)
}

/// The controls need no session and the inbox holds live links, so no other site may reach them,
/// not even through a name of its own that resolves to this machine.
async fn guard(State(deployment): State<Deployment>, request: Request, next: Next) -> Reply {
    let base_url = &deployment.services.settings.base_url;
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok());
    if !host.is_some_and(|host| is_ours(host, base_url)) {
        return Err(Refusal::Forbidden("Use 127.0.0.1 or localhost for the local controls.").into());
    }
    if is_cross_site(request.headers(), base_url) {
        return Err(Refusal::Forbidden("Another site cannot use the local controls.").into());
    }
    let mut response = next.run(request).await;
    for (name, value) in [
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ] {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    Ok(response)
}

fn is_ours(host: &str, base_url: &str) -> bool {
    let (name, port) = host.split_once(':').unwrap_or((host, "80"));
    (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
        && base_url.rsplit(':').next() == Some(port)
}

async fn download(State(deployment): State<Deployment>, request: Request) -> Response {
    match deployment.aws.bucket.serve(request.map(|_| s3s::Body::empty())).await {
        Ok(response) => response.map(Body::new),
        Err(_) => StatusCode::BAD_REQUEST.into_response(),
    }
}

fn unavailable(error: impl Into<anyhow::Error>) -> Failure {
    Error::Unavailable(format!("{:#}", error.into())).into()
}
