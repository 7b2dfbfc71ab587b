//! The calls of one connector, for as long as one round or one request lasts.

use std::{sync::Mutex, time::Duration};

use chrono::{TimeDelta, Utc};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;
use staffroom_aws::{Post, Response, Transport};
use staffroom_rules::{account::Trouble, connector::Connector, value::text};
use staffroom_store::lock;
use tokio::sync::OnceCell;

use super::systems::{System, system_of};
use crate::{
    Error, Result, Services,
    common::{
        calls::{form_encoded, wait_in},
        sealer::context_of_connector,
    },
};

/// A turn makes up to six calls in a row, and `deliver` has 55 seconds.
const TIME_TO_ANSWER: Duration = Duration::from_secs(8);
const LARGEST_REPLY: usize = 4 << 20;
const LONGEST_DETAIL: usize = 200;
/// For a system that is throttling, and does not say for how long.
const USUAL_REST: TimeDelta = TimeDelta::seconds(30);
const UNRESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'@');

pub(super) type Called<T> = std::result::Result<T, Miss>;

/// Why a call did not do what it was for.
#[derive(Clone, Debug)]
pub(super) struct Miss {
    pub trouble: Trouble,
    pub detail: String,
    pub status: Option<u16>,
}

impl Miss {
    pub fn because(trouble: Trouble, detail: impl ToString) -> Self {
        Self { trouble, detail: text::shortened(&detail.to_string(), LONGEST_DETAIL), status: None }
    }

    /// Whether a write may have been made all the same.
    pub fn is_uncertain(&self) -> bool {
        matches!(self.status, None | Some(408 | 500 | 502 | 504))
    }
}

pub(super) fn unless_gone<T>(outcome: Called<T>) -> Called<Option<T>> {
    match outcome {
        Err(Miss { status: Some(404), .. }) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// For a path or a query.
pub(super) fn escaped(text: &str) -> String {
    utf8_percent_encode(text, UNRESERVED).to_string()
}

/// What the calls so far ask of whoever makes the next.
#[derive(Clone, Copy, Default)]
pub(crate) struct Toll {
    /// How long they should have taken, at the system's rate.
    pub time: Duration,
    pub rest: Option<TimeDelta>,
}

pub(crate) struct Line<'a> {
    pub connector: &'a Connector,
    pub(super) system: &'static dyn System,
    services: &'a Services,
    transport: &'a dyn Transport,
    token: OnceCell<Called<String>>,
    toll: Mutex<Toll>,
}

impl<'a> Line<'a> {
    pub fn new(
        services: &'a Services,
        transport: &'a dyn Transport,
        connector: &'a Connector,
    ) -> Result<Self> {
        let unknown = || Error::Unavailable("a connector is from a newer Staffroom".to_owned());
        let (system, token, toll) =
            (system_of(connector).ok_or_else(unknown)?, OnceCell::new(), Mutex::default());
        Ok(Self { connector, system, services, transport, token, toll })
    }

    pub fn toll(&self) -> Toll {
        *lock(&self.toll)
    }

    pub(super) async fn token(&self) -> Called<String> {
        let sign_in = || async {
            let (context, sealed) =
                (context_of_connector(self.connector.id), &self.connector.secret);
            let secret = self.services.sealer.open(&context, sealed).await.map_err(|error| {
                tracing::warn!(%error, "a connector's secret could not be opened");
                Miss::because(
                    Trouble::Unreachable,
                    "Staffroom could not open its own copy of the secret",
                )
            })?;
            self.system.sign_in(self, &String::from_utf8_lossy(&secret)).await
        };
        self.token.get_or_init(sign_in).await.clone()
    }

    /// An OAuth 2.0 token request.
    pub(super) async fn ask_for_token(
        &self,
        address: String,
        form: &[(&str, &str)],
    ) -> Called<String> {
        let headers = vec![("content-type", "application/x-www-form-urlencoded".to_owned())];
        let post = Post { address, headers, body: form_encoded(form.iter().copied()) };
        let reply = self.exchange("POST", post).await.map_err(|miss| match miss.trouble {
            Trouble::Unreachable => Miss { status: None, ..miss },
            _ => Miss::because(Trouble::Credentials, miss.detail),
        })?;
        let token = reply["access_token"].as_str().map(str::to_owned);
        token.ok_or_else(|| Miss::because(Trouble::Credentials, "it gave no token"))
    }

    pub(super) async fn get(&self, path: &str) -> Called<Value> {
        let reply = self.send("GET", path, None).await?;
        Some(reply).filter(Value::is_object).ok_or_else(|| {
            Miss::because(Trouble::Refused, "its answer is not JSON, or is too large")
        })
    }

    /// Null if the reply is not JSON.
    pub(super) async fn send(
        &self,
        method: &str,
        path: &str,
        body: Option<Value>,
    ) -> Called<Value> {
        let mut headers = vec![
            ("authorization", format!("Bearer {}", self.token().await?)),
            ("accept", format!("{}, application/json", self.system.media_type())),
        ];
        headers
            .extend(body.as_ref().map(|_| ("content-type", self.system.media_type().to_owned())));
        let address = format!("{}{path}", self.connector.setting("url"));
        let body = body.map(|body| body.to_string()).unwrap_or_default();
        lock(&self.toll).time += self.system.cost(method != "GET");
        self.exchange(method, Post { address, headers, body }).await
    }

    async fn exchange(&self, method: &str, post: Post) -> Called<Value> {
        if self.toll().rest.is_some() {
            let miss = Miss::because(Trouble::Unreachable, "it asked to be left for a while");
            return Err(Miss { status: Some(429), ..miss });
        }
        let reply =
            self.services.call(self.transport, method, post, (TIME_TO_ANSWER, LARGEST_REPLY));
        let Response { status, retry_after, body } =
            reply.await.map_err(|fault| Miss::because(Trouble::Unreachable, fault.why))?;
        let body: Value = serde_json::from_slice(&body).unwrap_or_default();
        let is_throttled = status == 429 || self.system.is_throttling(&body);
        let trouble = match status {
            200..300 => return Ok(body),
            _ if is_throttled => Trouble::Unreachable,
            401 => Trouble::Credentials,
            403 => Trouble::Forbidden,
            408 | 500.. => Trouble::Unreachable,
            _ => Trouble::Refused,
        };
        let asked = retry_after.and_then(|header| wait_in(&header, Utc::now()));
        let mut toll = lock(&self.toll);
        toll.rest = toll.rest.max(asked.or(is_throttled.then_some(USUAL_REST)));
        let words = ["/error/message", "/error_description", "/detail", "/error"];
        let words = words.into_iter().find_map(|pointer| body.pointer(pointer)?.as_str());
        let words = words.map(|words| format!(", “{}”", words.replace(char::is_control, " ")));
        let mut detail = format!("it answered {status}{}", words.unwrap_or_default());
        if let Some(Ok(token)) = self.token.get() {
            detail = detail.replace(token, "…");
        }
        Err(Miss { status: Some(status), ..Miss::because(trouble, detail) })
    }
}
