//! Calling other people's servers.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use staffroom_aws::{AddressRule, Internet, Post, Response, Transport};
use staffroom_rules::{
    Parsed,
    address::{self, Loopback},
    request::Object,
};
use tokio::time;

use crate::Services;

const TIME_TO_ANSWER: Duration = Duration::from_secs(15);
/// A leaver's logout should not wait longer than any retry does, whatever a server asks.
const LONGEST_RETRY_AFTER: TimeDelta = TimeDelta::hours(1);
const LONGEST_FAULT: usize = 300;
const REFUSED: &str = "Staffroom does not call such an address";
/// A sign-in can take five calls, and its function has 29 seconds.
const FETCH_TIME: Duration = Duration::from_secs(5);
const LARGEST_FETCH: usize = 512 * 1024;

/// Why a post did not arrive.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fault {
    pub why: String,
    pub status: Option<u16>,
    pub retry_after: Option<TimeDelta>,
    pub timed_out: bool,
}

/// What came of a message from the outbox.
#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Arrived,
    /// There was nobody to call.
    Dropped,
    Failed(Fault),
    GivenUp(Fault),
}

impl Outcome {
    pub fn fault(&self) -> Option<&Fault> {
        match self {
            Self::Arrived | Self::Dropped => None,
            Self::Failed(fault) | Self::GivenUp(fault) => Some(fault),
        }
    }
}

impl Fault {
    fn because(why: impl ToString) -> Self {
        let mut why = why.to_string();
        why.truncate(why.floor_char_boundary(LONGEST_FAULT));
        Self { why, ..Self::default() }
    }

    /// Owners read this. The library's own words go to the log.
    fn of_connection(error: impl ToString) -> Self {
        let error = error.to_string();
        tracing::warn!(error, "a server could not be reached");
        let known = [
            (
                "Staffroom does not call",
                "its name leads to an address that Staffroom does not call",
            ),
            ("dns error", "its name could not be found"),
            ("certificate", "its certificate is not trusted"),
            ("tcp connect", "nothing answers at its address"),
        ];
        let why = known.into_iter().find(|(mark, _)| error.contains(mark));
        Self::because(why.map_or("the connection to it failed", |(_, why)| why))
    }
}

pub(crate) fn form_encoded<'a>(
    pairs: impl IntoIterator<Item = (&'a str, impl AsRef<str>)>,
) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}

/// The header holds seconds, or a date by the receiver's clock.
pub(crate) fn wait_in(retry_after: &str, now: DateTime<Utc>) -> Option<TimeDelta> {
    // Graph has been known to give a fraction.
    let (whole, fraction) = retry_after.trim().split_once('.').unwrap_or((retry_after.trim(), ""));
    let wait = match whole.parse::<u32>() {
        Ok(seconds) => TimeDelta::seconds(i64::from(seconds) + i64::from(!fraction.is_empty())),
        Err(_) => DateTime::parse_from_rfc2822(retry_after.trim()).ok()?.to_utc() - now,
    };
    (wait > TimeDelta::zero()).then_some(wait.min(LONGEST_RETRY_AFTER))
}

/// The address is checked again, as the rule may be stricter than when it was registered.
fn rule_for(services: &Services, address: &str) -> Option<AddressRule> {
    let loopback = services.settings.loopback();
    address::for_calls(address, loopback).ok()?;
    Some(match loopback {
        Loopback::Allowed => |address| Loopback::Allowed.allows(address),
        Loopback::Refused => |address| Loopback::Refused.allows(address),
    })
}

impl Services {
    /// Any reply that comes within `time`, with up to about `most` bytes of its body.
    pub(crate) async fn call(
        &self,
        by: &dyn Transport,
        method: &str,
        post: Post,
        (time, most): (Duration, usize),
    ) -> Result<Response, Fault> {
        let rule = rule_for(self, &post.address).ok_or_else(|| Fault::because(REFUSED))?;
        let sending = by.prepare(method, post, rule, most).map_err(Fault::of_connection)?;
        let Ok(reply) = time::timeout(time, sending).await else {
            let why = format!("it did not answer within {} seconds", time.as_secs());
            return Err(Fault { timed_out: true, ..Fault::because(why) });
        };
        reply.map_err(Fault::of_connection)
    }

    pub(crate) async fn post(&self, by: &dyn Transport, post: Post) -> Result<(), Fault> {
        match self.call(by, "POST", post, (TIME_TO_ANSWER, 0)).await? {
            Response { status: 200..300, .. } => Ok(()),
            Response { status, retry_after, .. } => {
                let retry_after = retry_after.and_then(|header| wait_in(&header, Utc::now()));
                let asked =
                    if retry_after.is_some() { ", and asked to be left for a while" } else { "" };
                let why = format!("it answered with the status {status}{asked}");
                Err(Fault { status: Some(status), retry_after, ..Fault::because(why) })
            }
        }
    }

    /// A call that someone is waiting for. Gives the status and the JSON object, or what went wrong.
    pub(crate) async fn fetch_json(&self, mut post: Post) -> Parsed<(u16, Object)> {
        rule_for(self, &post.address).ok_or(REFUSED)?;
        post.headers.push(("accept", "application/json".to_owned()));
        let method = if post.body.is_empty() { "GET" } else { "POST" };
        let fetched =
            Box::pin(self.call(&Internet, method, post, (FETCH_TIME, LARGEST_FETCH))).await;
        let Response { status, body, .. } = fetched.map_err(|fault| fault.why)?;
        match serde_json::from_slice(&body) {
            Ok(object) => Ok((status, object)),
            Err(_) if status == 200 => Err("its answer is not JSON, or is too large".to_owned()),
            Err(_) => Ok((status, Object::new())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date_and_at_most_an_hour() {
        let now = "2031-03-03T09:00:00Z".parse().unwrap();
        for (header, seconds) in [
            ("120", Some(120)),
            ("2.128", Some(3)),
            ("Mon, 03 Mar 2031 09:10:00 GMT", Some(600)),
            ("4000000000", Some(3600)),
            ("Mon, 03 Mar 2031 08:00:00 GMT", None),
            ("0", None),
            ("-5", None),
            ("soon", None),
        ] {
            assert_eq!(wait_in(header, now).map(|wait| wait.num_seconds()), seconds, "{header}");
        }
    }
}
