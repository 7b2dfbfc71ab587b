//! A form that is sent twice is carried out once, and both get its reply.
//!
//! Every form has a random id. The same id with the same entries is the same submission, so going
//! back and changing something makes a new one.

use axum::{
    body::{self, Body, Bytes},
    extract::Request,
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header, request::Parts},
    response::Response,
};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use staffroom_rules::{Conflict, Instant, value::StaffId};
use staffroom_services::{Error, Services, forms::Sent, token::Token};

use crate::{Reply, cookies, markup::escaped};

pub const FIELD: &str = "form_id";
/// A reply can hold a secret that is shown once, so it is not repeated for long.
const REPEATED_FOR: TimeDelta = TimeDelta::minutes(2);
const SHORTEST_ID: usize = 32;

/// Stands where a form's id is to end with the title of its page. Escaped text cannot hold this.
const UNTITLED: &str = r#"" data-untitled>"#;

/// The id names whoever was shown the form, so that it can be kept for them alone, and says what
/// it is `about`, so that they can tell which it is.
pub(crate) fn hidden_field(reader: Option<StaffId>, about: &str) -> String {
    let random = Token::random().map(|token| token.expose().to_owned()).unwrap_or_default();
    let about = escaped(about);
    let rest = match reader {
        None => format!(r#"{random}">"#),
        Some(reader) if about.is_empty() => format!("{reader}.{random}.{UNTITLED}"),
        Some(reader) => format!(r#"{reader}.{random}.{about}">"#),
    };
    format!(r#"<input type="hidden" name="{FIELD}" value="{rest}"#)
}

/// A template cannot repeat its title, so this does.
pub(crate) fn name_forms(page: String) -> String {
    let title = page.split_once("</title>").and_then(|(head, _)| head.split_once("<title>"));
    let Some((title, _)) = title.and_then(|(_, title)| title.rsplit_once(" · ")) else {
        return page;
    };
    let title = title.trim_start_matches(t!(error_mark)).trim_start().replace('"', "&#34;");
    page.replace(UNTITLED, &format!(r#"{title}">"#))
}

pub(crate) fn reader_of(id: &str) -> Option<StaffId> {
    StaffId::parse(id.split_once('.')?.0)
}

/// Its random part, and what it is about.
pub(crate) fn parts_of(id: &str) -> [&str; 2] {
    let mut parts = id.splitn(3, '.').skip(1);
    [(); 2].map(|()| parts.next().unwrap_or_default())
}

/// Marks a reply after which the same form is expected again.
#[derive(Clone, Copy)]
pub(crate) struct NotCarriedOut;

#[derive(Clone, Copy)]
struct FormStep(TimeDelta);

/// For a reply that is only a step on the way, such as a preview. Later, the form is carried out afresh.
pub fn step(reply: Reply) -> Reply {
    lasting_step(reply, REPEATED_FOR)
}

/// As [`step`], repeated for as long as it `lasts`.
pub fn lasting_step(reply: Reply, lasts: TimeDelta) -> Reply {
    let mut response = reply?;
    response.extensions_mut().insert(FormStep(lasts));
    Ok(response)
}

#[derive(Serialize, Deserialize)]
struct FirstReply {
    status: u16,
    headers: Vec<(String, String)>,
    body: String,
    /// The session that it was for, and the one that it gave.
    sessions: [Option<String>; 2],
    /// The cookies of a sign-in that was under way. Only that browser is given its session again.
    #[serde(default)]
    signing_in: [Option<String>; 2],
    repeated_until: Instant,
    /// Whether someone who is signed in has had done what they asked.
    is_done: bool,
}

pub(crate) async fn answer<F: Future<Output = Response>>(
    services: &Services,
    (head, sent): (Parts, Bytes),
    handle: impl FnOnce(Request) -> F,
) -> Reply {
    let (entries, address) = (entries_with_id(&head.headers, &sent), head.uri.to_string());
    let session = cookies::SESSION.read(&services.settings, &head.headers);
    let signing_in =
        [cookies::CHALLENGE, cookies::FLOW].map(|it| it.read(&services.settings, &head.headers));
    let request = Request::from_parts(head, Body::from(sent));
    let Some((id, entries)) = entries else { return Ok(handle(request).await) };

    let is_signed_in = reader_of(&id).is_some();
    let is_repeated = |first: &FirstReply| {
        let [before, after] = &first.sessions;
        (*after == session || (*before == session && first.signing_in == signing_in))
            && services.clock.now() < first.repeated_until
    };
    let stands = |first: &FirstReply| first.is_done || is_repeated(first);
    let claim = match services.claim_form(&[&address, &entries], stands).await? {
        Sent::First(claim) => claim,
        Sent::Again(first) if !is_repeated(&first) => return Err(Conflict::AlreadyDone.into()),
        Sent::Again(first) => {
            let [before, after] = &first.sessions;
            let needs_session = before != after || (is_signed_in && !first.body.is_empty());
            // Neither a session's cookie nor its page is given again once it has ended.
            return match after.as_deref().filter(|_| needs_session).map(Token::presented) {
                Some(token) if services.page_session(&token).await.is_err() => {
                    match first.is_done {
                        true => Err(Conflict::AlreadyDone.into()),
                        false => Ok(handle(request).await),
                    }
                }
                _ => first.repeat(),
            };
        }
    };
    let (head, body) = handle(request).await.into_parts();
    let body = body::to_bytes(body, usize::MAX).await.unwrap_or_default();
    let is_final = !head.status.is_server_error()
        && head.status != StatusCode::TOO_MANY_REQUESTS
        && head.extensions.get::<NotCarriedOut>().is_none();
    let (step, given) = (
        head.extensions.get::<FormStep>(),
        cookies::SESSION.given_in(&services.settings, &head.headers),
    );
    let headers = head
        .headers
        .iter()
        .filter_map(|(name, value)| Some((name.to_string(), value.to_str().ok()?.to_owned())));
    let first = is_final.then(|| FirstReply {
        status: head.status.as_u16(),
        headers: headers.collect(),
        body: String::from_utf8_lossy(&body).into_owned(),
        sessions: [session.clone(), given.unwrap_or(session)],
        signing_in,
        repeated_until: services.clock.now() + step.map_or(REPEATED_FOR, |FormStep(lasts)| *lasts),
        is_done: is_signed_in
            && step.is_none()
            && [StatusCode::OK, StatusCode::SEE_OTHER].contains(&head.status),
    });
    if let Err(error) = services.finish_form(claim, first).await {
        tracing::warn!(%error, "the reply to a form was not kept");
    }
    Ok(Response::from_parts(head, body.into()))
}

/// The form's id, and all that was sent. An upload has another boundary each time, which is left out.
fn entries_with_id(headers: &HeaderMap, sent: &Bytes) -> Option<(String, String)> {
    let kind = headers.get(header::CONTENT_TYPE)?.to_str().ok()?;
    let text = String::from_utf8_lossy(sent);
    let (id, entries) = match kind.split_once("boundary=") {
        Some((_, boundary)) => {
            let part = text.split_once(&format!("name=\"{FIELD}\"\r\n\r\n"))?.1;
            (part.lines().next()?.to_owned(), text.replace(boundary, ""))
        }
        None => {
            (form_urlencoded::parse(sent).find(|(name, _)| name == FIELD)?.1.into(), text.into())
        }
    };
    (id.len() >= SHORTEST_ID).then_some((id, entries))
}

impl FirstReply {
    fn repeat(self) -> Reply {
        let unreadable = || Error::Unavailable("the kept reply to a form is unreadable".to_owned());
        let mut response = Response::new(self.body.into());
        *response.status_mut() = StatusCode::from_u16(self.status).map_err(|_| unreadable())?;
        for (name, value) in self.headers {
            let header = HeaderName::try_from(name).ok().zip(HeaderValue::try_from(value).ok());
            let (name, value) = header.ok_or_else(unreadable)?;
            response.headers_mut().append(name, value);
        }
        Ok(response)
    }
}
