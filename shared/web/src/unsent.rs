//! A form whose sender must first sign in again. It is kept, and offered to them afterwards.
//!
//! Its token is in a cookie and never in an address, so nobody can have someone else send a form.

use askama::Template;
use axum::{
    http::{HeaderMap, Uri, header},
    response::Response,
};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::wording;
use staffroom_services::{Services, token::Token};

use crate::{
    Form, Frame, PageCaller, PasswordAgain, Query, Reply, cookies, html, input, once, see_other,
};

pub const PATH: &str = "/account/unsent";
/// In the sign-in page's query, this says that a form was not saved.
pub const LOST: &str = "unsaved";
pub(crate) const KEPT_FOR: TimeDelta = TimeDelta::hours(1);

#[derive(Serialize, Deserialize)]
struct Unsent {
    action: String,
    pairs: Vec<(String, String)>,
}

/// Sends the browser to `detour`. Someone's own passwords and codes are not kept, nor is a file.
pub(crate) async fn keep(
    services: &Services,
    uri: &Uri,
    came_from: Option<String>,
    sent: Form,
    detour: &str,
) -> Response {
    let action = uri.path_and_query().map(ToString::to_string).unwrap_or_default();
    // That page carries another form.
    let carried = action
        .strip_prefix(PasswordAgain::PATH)
        .or(action.strip_prefix("/passkeys/confirm"))
        .and_then(|query| {
            let next =
                input::decode(query.strip_prefix('?')?.as_bytes()).ok()?.get("next")?.to_owned();
            next.starts_with("/settings/").then_some(next)
        });
    let pairs = sent.pairs().iter().filter(|(name, _)| !PasswordAgain::is_proof(name));
    let unsent = Unsent { action: carried.unwrap_or(action), pairs: pairs.cloned().collect() };
    let is_worth_keeping = once::reader_of(sent.value(once::FIELD)).is_some()
        && !["/account/", "/passkeys/"].iter().any(|own| unsent.action.starts_with(own));
    let keep_pending = async {
        let token = Token::random()?;
        services.keep_pending(&token, &unsent, KEPT_FOR).await.map(|()| token)
    };
    let token = match is_worth_keeping {
        true => keep_pending
            .await
            .inspect_err(|error| tracing::warn!(%error, "a form was not kept"))
            .ok(),
        false => None,
    };
    let mut query = Form::default();
    match &token {
        Some(_) => query.add("next", PATH),
        None => {
            came_from.iter().for_each(|page| query.add("next", page));
            query.add(LOST, 1);
        }
    }
    let mut response = see_other(&query.link(detour));
    token
        .iter()
        .for_each(|token| cookies::UNSENT.set(&services.settings, &mut response, token.expose()));
    response.extensions_mut().insert(once::NotCarriedOut);
    response
}

/// The page of ours that a form was on.
pub(crate) fn referrer(services: &Services, headers: &HeaderMap) -> Option<String> {
    let page =
        headers.get(header::REFERER)?.to_str().ok()?.strip_prefix(&services.settings.base_url)?;
    page.starts_with('/').then(|| page.to_owned())
}

#[derive(Template)]
#[template(path = "unsent.html")]
struct UnsentPage {
    frame: Frame,
    unsent: Option<Unsent>,
}

impl Unsent {
    /// `Staff › Suspend`, from the words of its address.
    fn purpose(&self) -> String {
        let is_word = |part: &&str| {
            !["", "settings"].contains(part)
                && part.chars().all(|c| c.is_ascii_lowercase() || c == '-')
        };
        let path = self.action.split('?').next().unwrap_or_default();
        Vec::from_iter(path.split('/').filter(is_word).map(wording::label)).join(" › ")
    }

    /// Enough to tell which form it is.
    fn summary(&self) -> impl Iterator<Item = (String, &str)> {
        let is_telling = |(name, value): &&(String, String)| {
            let is_for_programs =
                value.contains("::") || ["etag", "id", once::FIELD].contains(&&**name);
            !value.is_empty() && !is_for_programs && !name.ends_with("secret")
        };
        self.pairs
            .iter()
            .filter(is_telling)
            .take(6)
            .map(|(name, value)| (wording::label(name.trim_start_matches("fields.")), &**value))
    }
}

pub async fn offer(
    PageCaller { services, caller, frame }: PageCaller,
    headers: HeaderMap,
    Query(query): Query,
) -> Reply {
    if query.get("discard").is_some() {
        let mut response = see_other("/");
        cookies::UNSENT.clear(&services.settings, &mut response);
        return Ok(response);
    }
    let token = cookies::UNSENT.read(&services.settings, &headers).unwrap_or_default();
    let kept: Option<Unsent> = services.pending(&Token::presented(&token)).await?;
    let reader =
        |unsent: &Unsent| once::reader_of(Form::from_iter(unsent.pairs.clone()).value(once::FIELD));
    if kept.as_ref().is_some_and(|unsent| reader(unsent) != Some(caller.id())) {
        return Ok(see_other("/"));
    }
    html(UnsentPage { frame, unsent: kept })
}
