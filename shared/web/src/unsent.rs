//! A form whose sender must first sign in again. It is kept, and offered to them afterwards.
//!
//! Its token is in a cookie and never in an address, so nobody can have someone else send a form.

use askama::Template;
use axum::{
    body::Bytes,
    extract::Request,
    http::{HeaderMap, Uri, header},
    response::Response,
};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{value::StaffId, wording};
use staffroom_services::{Services, token::Token};

use crate::{
    Form, Frame, PageCaller, PasswordAgain, Query, Reply, cookies, html, input, language, once,
    see_other, upload,
};

pub const PATH: &str = "/account/unsent";
/// In the sign-in page's query, this says that a form was not saved.
pub const LOST: &str = "unsaved";
pub(crate) const KEPT_FOR: TimeDelta = TimeDelta::hours(1);

/// Each tab can have one. More would only make the cookie long.
const MOST_KEPT: usize = 10;
/// Only text is kept, and an item holds no more than this.
const LARGEST: (usize, &str) = (400 * 1024, "400 KB");

#[derive(Serialize, Deserialize)]
struct Unsent {
    action: String,
    pairs: Vec<(String, String)>,
    #[serde(default)]
    had_file: bool,
}

/// The cookie: each form's token, after the random part of its id.
struct Kept(Vec<String>);

impl Kept {
    fn read(services: &Services, headers: &HeaderMap) -> Self {
        let cookie = cookies::UNSENT.read(&services.settings, headers).unwrap_or_default();
        Self(cookie.split_whitespace().take(MOST_KEPT).map(str::to_owned).collect())
    }

    fn without(mut self, form: &str) -> Self {
        self.0.retain(|entry| entry.split_once('.').is_some_and(|(own, _)| own != form));
        self
    }

    fn tokens(&self) -> impl Iterator<Item = Token> {
        self.0.iter().filter_map(|entry| entry.rsplit('.').next()).map(Token::presented)
    }

    fn write(&self, services: &Services, response: &mut Response) {
        match self.0.is_empty() {
            true => cookies::UNSENT.clear(&services.settings, response),
            false => cookies::UNSENT.set(&services.settings, response, &self.0.join(" ")),
        }
    }
}

/// Sends the browser to `detour`. Someone's own passwords and codes are not kept, nor is a file.
pub(crate) async fn keep(
    services: &Services,
    uri: &Uri,
    headers: &HeaderMap,
    sent: Bytes,
    detour: &str,
) -> Response {
    let mut request = Request::new(sent.into());
    request.headers_mut().clone_from(headers);
    let (sent, file) = upload::read_form(request, LARGEST).await.unwrap_or_default();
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
    let (action, pairs) = (carried.unwrap_or(action), pairs.cloned().collect());
    let unsent = Unsent { action, pairs, had_file: file.is_some() };
    let is_worth_keeping = once::reader_of(sent.value(once::FIELD)).is_some()
        && !(unsent.had_file && unsent.pairs.len() == 1)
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
            referrer(services, headers).iter().for_each(|page| query.add("next", page));
            query.add(LOST, 1);
        }
    }
    let mut response = see_other(&query.link(detour));
    if let Some(token) = token {
        let Kept(mut entries) = Kept::read(services, headers).without(unsent.key());
        entries.insert(0, format!("{}.{}", unsent.key(), token.expose()));
        Kept(entries).write(services, &mut response);
    }
    response.extensions_mut().insert(once::NotCarriedOut);
    response
}

/// A kept form is offered no more once it has been sent.
pub(crate) fn forget_if_sent(
    services: &Services,
    headers: &HeaderMap,
    sent: &[u8],
    response: &mut Response,
) {
    if referrer(services, headers).as_deref() == Some(PATH) {
        let sent = input::decode(sent).unwrap_or_default();
        let [form, _] = once::parts_of(sent.value(once::FIELD));
        Kept::read(services, headers).without(form).write(services, response);
    }
}

/// The page of ours that a form was on.
fn referrer(services: &Services, headers: &HeaderMap) -> Option<String> {
    let page =
        headers.get(header::REFERER)?.to_str().ok()?.strip_prefix(&services.settings.base_url)?;
    page.starts_with('/').then(|| page.to_owned())
}

#[derive(Template)]
#[template(path = "unsent.html")]
struct UnsentPage {
    frame: Frame,
    forms: Vec<Unsent>,
}

impl Unsent {
    fn id(&self) -> &str {
        self.pairs.iter().find(|(name, _)| name == once::FIELD).map_or("", |(_, id)| id)
    }

    fn key(&self) -> &str {
        once::parts_of(self.id())[0]
    }

    /// The title of its page, which says whom or what it is about.
    fn title(&self) -> String {
        let [_, title] = once::parts_of(self.id());
        if title.is_empty() { self.purpose() } else { title.to_owned() }
    }

    /// `Staff › Suspend`, from the words of its address.
    fn purpose(&self) -> String {
        let is_word = |part: &&str| {
            !["", "settings"].contains(part)
                && part.chars().all(|c| c.is_ascii_lowercase() || c == '-')
        };
        let path = self.action.split('?').next().unwrap_or_default();
        Vec::from_iter(path.split('/').filter(is_word).map(wording::label)).join(" › ")
    }

    fn is_translated(&self) -> bool {
        language::is_translated(&self.action)
    }

    /// The office's forms are too many to list, and go by the names of their answers.
    fn in_words<'a>(&self, (name, value): &'a (String, String)) -> Option<(String, &'a str)> {
        let label = match (name.as_str(), value.as_str()) {
            _ if !self.is_translated() => &wording::label(name.trim_start_matches("fields.")),
            ("verdict", "approve") => return Some((t!(answer).to_owned(), t!(approve))),
            ("verdict", "refuse") => return Some((t!(answer).to_owned(), t!(refuse))),
            ("first_name", _) => t!(first_name),
            ("last_name", _) => t!(last_name),
            ("email", _) => t!(email_address),
            ("people", _) => t!(list_people),
            ("access_from", _) => t!(first_day),
            ("access_until", _) => t!(last_day),
            ("sponsor_id", _) => t!(sponsor),
            ("reason", _) => t!(reason),
            _ => return None,
        };
        Some((label.to_owned(), value))
    }

    /// Enough to tell which form it is.
    fn summary(&self) -> impl Iterator<Item = (String, &str)> {
        let is_telling = |(name, value): &&(String, String)| {
            let is_for_programs = value.contains("::")
                || StaffId::parse(value).is_some()
                || ["etag", "confirmed", once::FIELD].contains(&&**name)
                || name.split('_').any(|word| ["was", "offered"].contains(&word));
            let is_secret = ["secret", "token", "account"].iter().any(|end| name.ends_with(end));
            !value.is_empty() && !is_for_programs && !is_secret
        };
        self.pairs.iter().filter(is_telling).filter_map(|pair| self.in_words(pair)).take(6)
    }
}

pub async fn offer(
    PageCaller { services, caller, frame }: PageCaller,
    headers: HeaderMap,
    Query(query): Query,
) -> Reply {
    let kept = Kept::read(&services, &headers);
    if let Some(form) = query.get("discard") {
        let rest = kept.without(form);
        let mut response = see_other(if rest.0.is_empty() { "/" } else { PATH });
        rest.write(&services, &mut response);
        return Ok(response);
    }
    let mut forms = Vec::new();
    for token in kept.tokens() {
        forms.extend(services.pending::<Unsent>(&token).await?);
    }
    let has_any = !forms.is_empty();
    forms.retain(|unsent| once::reader_of(unsent.id()) == Some(caller.id()));
    if has_any && forms.is_empty() {
        return Ok(see_other("/"));
    }
    html(UnsentPage { frame, forms })
}
