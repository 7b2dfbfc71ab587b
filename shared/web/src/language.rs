//! Which pages are translated, and into what. The switch comes first, then the reader's profile,
//! then what the switch was last set to, their browser, and the institution's default.

use axum::{
    http::{HeaderMap, Uri, header},
    response::Response,
};
use staffroom_languages::Language;
use staffroom_services::Services;

use crate::{PasswordAgain, cookies, input};

/// In any page's query.
pub const SWITCH: &str = "language";

/// The office's pages are not, nor is the question for a password that only they ask.
pub(crate) fn is_translated(path: &str) -> bool {
    match path.split(['/', '?']).nth(1) {
        Some("settings" | "assets") => false,
        Some("reviews") => path == "/reviews" || path.ends_with("/rows"),
        _ => ![PasswordAgain::PATH, "/passkeys/confirm"].contains(&path),
    }
}

pub(crate) async fn answer_in_readers(
    services: &Services,
    (uri, headers): (&Uri, &HeaderMap),
    answer: impl Future<Output = Response>,
) -> Response {
    let query = input::decode(uri.query().unwrap_or_default().as_bytes()).unwrap_or_default();
    if let Some(language) = Language::of_code(query.value(SWITCH)) {
        let mut response = language.speak(answer).await;
        cookies::LANGUAGE.set(&services.settings, &mut response, language.code());
        return response;
    }
    let earlier = cookies::LANGUAGE.read(&services.settings, headers);
    let browser = headers.get(header::ACCEPT_LANGUAGE).and_then(|it| it.to_str().ok());
    let language = match earlier.as_deref().into_iter().chain(browser).find_map(Language::best_in) {
        Some(language) => language,
        None => Box::pin(services.branding()).await.language,
    };
    language.speak_at_first(answer).await
}
