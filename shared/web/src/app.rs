//! What happens around every handler.

use std::{sync::Arc, time::Instant};

use axum::{
    Router,
    body::Bytes,
    extract::{MatchedPath, Request, State},
    http::{Method, StatusCode},
    middleware::{self, Next},
    response::{IntoResponse, Response},
};
use staffroom_rules::Refusal;
use staffroom_services::Services;

use crate::{Failure, Problem, Routes, cookies, guard, language, page::Page, protocol, scim};

type Known = Arc<[(Method, &'static str)]>;

pub fn app(routes: Routes, services: Services) -> Router {
    let known = Known::from(routes.list());
    routes
        .router
        .fallback(async || Failure::from(Refusal::NotFound("page")))
        .method_not_allowed_fallback(async || {
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed", t!(wrong_method))
        })
        .layer(middleware::from_fn_with_state((services.clone(), known), around))
        .with_state(services)
}

async fn around(
    State((services, known)): State<(Services, Known)>,
    mut request: Request,
    next: Next,
) -> Response {
    let (started, settings) = (Instant::now(), &services.settings);
    let (method, uri) = (request.method().clone(), request.uri().clone());
    let route = request.extensions().get::<MatchedPath>().cloned();
    // The route's pattern, never its path, which may hold a token.
    let route = route.as_ref().map_or("unknown", MatchedPath::as_str);
    let has_notice = cookies::NOTICE.read(settings, request.headers()).is_some();
    let path = uri.path();
    let is_page = !path.starts_with("/scim/")
        && !path.starts_with("/api/")
        && !protocol::answers_in_oauth(path);
    let page = Page::of(&services, &mut request);

    let answer = Box::pin(async {
        let mut response = if method.is_safe() || protocol::takes_cross_site_posts(path) {
            next.run(request).await
        } else if guard::is_cross_site(request.headers(), &settings.base_url) {
            Failure::from(Refusal::Forbidden(t!(cross_site))).into_response()
        } else if is_page && known.iter().any(|known| known.0 == method && known.1 == route) {
            // A submission is claimed by a write, which a function that has no forms may not make.
            Box::pin(page.submit(request, next)).await.into_response()
        } else {
            next.run(request).await
        };

        if is_page {
            response = page.present(response, Bytes::new()).await;
            if has_notice && response.status().is_success() && !path.starts_with("/assets/") {
                cookies::NOTICE.clear(settings, &mut response);
            }
        } else if path.starts_with("/scim/") {
            scim::reword(&mut response);
        } else if protocol::answers_in_oauth(path) {
            protocol::reword(&mut response);
        }
        response
    });
    let mut response = match is_page && language::is_translated(path) {
        true => language::answer_in_readers(&services, (&uri, &page.headers), answer).await,
        false => answer.await,
    };
    guard::add_headers(response.headers_mut(), settings.is_https());
    tracing::info!(%method, route, status = response.status().as_u16(), ms = started.elapsed().as_millis() as u64);
    response
}
