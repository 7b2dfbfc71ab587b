//! Letting a single-page application read replies from its own origin. No cookie is ever shared.

use axum::{
    extract::State,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use staffroom_services::Services;
use staffroom_web::Reply;

/// For what anyone may know.
pub fn for_anyone(mut response: Response) -> Response {
    response
        .headers_mut()
        .insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, HeaderValue::from_static("*"));
    response
}

/// Errors too. With no `client_id`, the origin of any public application will do.
pub async fn shared(
    services: &Services,
    asked: &HeaderMap,
    client_id: Option<&str>,
    reply: Reply,
) -> Reply {
    let mut response = reply.into_response();
    response.headers_mut().insert(header::VARY, HeaderValue::from_static("Origin"));
    if let Some(origin) = asked.get(header::ORIGIN)
        && services.shares_with(origin.to_str().unwrap_or_default(), client_id).await?
    {
        response.headers_mut().insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin.clone());
    }
    Ok(response)
}

pub async fn preflight(State(services): State<Services>, asked: HeaderMap) -> Reply {
    let allowed = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, POST"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "authorization, content-type"),
        (header::ACCESS_CONTROL_MAX_AGE, "600"),
    ];
    shared(&services, &asked, None, Ok((StatusCode::NO_CONTENT, allowed).into_response())).await
}
