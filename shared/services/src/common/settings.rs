//! What one deployment is configured with.

use std::str::FromStr;

use chrono::TimeDelta;
use chrono_tz::Tz;
use percent_encoding::percent_decode_str;
use staffroom_aws::{SettingError, Source};
use staffroom_rules::{
    Parsed, Refusal,
    address::{Loopback, domain_of},
    value::text,
};

#[derive(Clone, Debug)]
pub struct Settings {
    pub table: String,
    /// Scheme and host, with no slash at the end. Links are built from this, never from a request.
    pub base_url: String,
    pub institution: String,
    pub zone: Tz,
    /// The zone before the last deployment, for data that has not recorded its own.
    pub former_zone: Option<Tz>,
    pub invitation_lifetime: TimeDelta,
    /// In Secrets Manager.
    pub secret_id: Option<String>,
    /// It holds the snapshot of the staff index, for the functions that use that.
    pub bucket: Option<String>,
}

impl Settings {
    pub const USUAL_INVITATION_LIFETIME: TimeDelta = TimeDelta::hours(48);

    pub fn read(source: Source) -> Result<Self, SettingError> {
        Ok(Self {
            table: source.text("STAFFROOM_TABLE")?,
            base_url: source.parsed("STAFFROOM_BASE_URL", parse_base_url)?,
            institution: source.parsed("STAFFROOM_INSTITUTION", parse_encoded_institution)?,
            zone: source.parsed("STAFFROOM_TIME_ZONE", parse_zone)?,
            former_zone: source
                .optional("STAFFROOM_FORMER_TIME_ZONE")
                .and_then(|name| parse_zone(&name).ok()),
            invitation_lifetime: source.parsed("STAFFROOM_INVITATION_HOURS", parse_hours)?,
            secret_id: source.optional("STAFFROOM_SECRET"),
            bucket: source.optional("STAFFROOM_BUCKET"),
        })
    }

    /// A deployment on AWS is always served over HTTPS.
    pub fn loopback(&self) -> Loopback {
        if self.is_https() { Loopback::Refused } else { Loopback::Allowed }
    }

    pub fn passkey_domain(&self) -> Result<String, Refusal> {
        domain_of(&self.base_url).ok_or(Refusal::Forbidden(
            "Passkeys do not work at an IP address. Start staffroom serve with --host localhost.",
        ))
    }

    pub fn is_https(&self) -> bool {
        self.base_url.starts_with("https://")
    }
}

pub fn parse_zone(name: &str) -> Parsed<Tz> {
    Tz::from_str(name).map_err(|_| {
        format!(
            "{} is not a time zone. Give an IANA name, such as Europe/London.",
            text::quoted(name)
        )
    })
}

pub fn parse_institution(name: &str) -> Parsed<String> {
    text::name(name, "Enter the institution's name.")
}

/// CloudFormation can turn what is not ASCII into question marks, so `deploy` percent-encodes it.
fn parse_encoded_institution(name: &str) -> Parsed<String> {
    let name = percent_decode_str(name).decode_utf8();
    parse_institution(&name.map_err(|_| "Write a percent sign as %25.")?)
}

/// Mails a second.
pub fn parse_rate(rate: &str) -> Parsed<f64> {
    let rate = rate.parse().ok().filter(|rate| (0.1..=100_000.0).contains(rate));
    rate.ok_or_else(|| "Give a number of mails a second from 0.1 to 100000.".to_owned())
}

fn parse_hours(hours: &str) -> Parsed<TimeDelta> {
    let hours = hours.parse().ok().filter(|hours| (1..=720).contains(hours));
    hours
        .map(TimeDelta::hours)
        .ok_or_else(|| "Give a whole number of hours from 1 to 720.".to_owned())
}

fn parse_base_url(url: &str) -> Parsed<String> {
    let url = url.trim_end_matches('/').to_ascii_lowercase();
    let is_host = |host: &str| {
        !host.is_empty() && host.chars().all(|c| c.is_ascii_alphanumeric() || ".-:".contains(c))
    };
    match url.split_once("://") {
        Some(("https" | "http", host)) if is_host(host) => Ok(url),
        _ => {
            Err("Give a scheme and host with no path, such as https://staff.uni.example."
                .to_owned())
        }
    }
}
