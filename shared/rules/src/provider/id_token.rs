//! Checking the claims of an ID token whose signature is good (OpenID Connect Core, 3.1.3.7).

use chrono::TimeDelta;
use serde_json::Value;

use super::{Kind, Provider, ProviderLink, ThroughProvider};
use crate::{
    Instant, Result,
    request::Object,
    value::{Email, text},
};

/// How far the provider's clock may differ from ours.
const SKEW: TimeDelta = TimeDelta::minutes(1);
/// Values of `amr` that show no second factor. With `rsa`, Entra means a device that it knows.
const ONE_FACTOR: [&str; 4] = ["pwd", "rsa", "wia", "kba"];
const LONGEST_SUBJECT: usize = 255;

/// What the sign-in that we began leads us to expect. The times are real, whatever the clock says.
pub struct Expected<'a> {
    pub nonce: &'a str,
    pub began_at: Instant,
    pub now: Instant,
    /// In seconds. With 0, the provider was told to ask them again.
    pub max_age: Option<u32>,
}

/// What a provider has said of someone.
#[derive(Clone, Debug)]
pub struct Assertion {
    pub link: ProviderLink,
    /// The address by which they may be matched, or why there is none.
    pub matching_address: Result<Email, &'static str>,
    /// How long ago they proved themselves to it.
    pub age: Option<TimeDelta>,
    /// Its `amr`, which is empty if it sent none.
    pub methods: Vec<String>,
    /// Whether that leaves room for a second factor.
    pub may_have_had_second_factor: bool,
}

impl Provider {
    pub fn check(&self, claims: &Object, expected: &Expected) -> Result<Assertion> {
        let (issuer, client_id) = (&*self.registration.issuer, &*self.registration.client_id);
        let word = |name| claims.get(name).and_then(Value::as_str);
        let time = |name| Instant::from_timestamp(claims.get(name)?.as_f64()? as i64, 0);
        let is_for_us = match claims.get("aud") {
            Some(Value::Array(all)) if claims.contains_key("azp") => {
                all.iter().any(|one| one == client_id)
            }
            Some(Value::Array(all)) => !all.is_empty() && all.iter().all(|one| one == client_id),
            _ => word("aud") == Some(client_id),
        };
        let id = |name| word(name).filter(|id| (1..=LONGEST_SUBJECT).contains(&id.len()));
        let subject = id("sub");
        let (earliest, latest) = (expected.began_at - SKEW, expected.now + SKEW);
        let checks = [
            (word("iss").is_some_and(|iss| self.is_called(iss)), "from another issuer"),
            (
                is_for_us && claims.get("azp").is_none_or(|azp| azp == client_id),
                "that is meant for another client",
            ),
            (word("nonce") == Some(expected.nonce), "from another sign-in"),
            (time("exp").is_some_and(|end| expected.now - SKEW < end), "that has expired"),
            (
                time("iat").is_some_and(|at| at <= latest)
                    && time("nbf").is_none_or(|at| at <= latest),
                "that is not valid yet",
            ),
            (subject.is_some(), "that names nobody"),
        ];
        if let Some((_, fault)) = checks.iter().find(|(holds, _)| !holds) {
            return Err(self.failed(&format!("sent an ID token {fault}")));
        }
        let age = match time("auth_time").filter(|at| *at <= latest) {
            Some(at) if at >= earliest => Some(TimeDelta::zero()),
            Some(at)
                if expected
                    .max_age
                    .is_some_and(|most| (expected.now - at).num_seconds() >= most.into()) =>
            {
                return Err(crate::Refusal::ProviderFailed(t!(
                    provider_did_not_ask,
                    provider = self.registration.name
                )));
            }
            None if expected.max_age.is_some() => {
                return Err(self.failed("did not say when you signed in, which this step needs. Ask your HR or IT office to have it send the claim auth_time"));
            }
            at => at.map(|at| expected.now - at),
        };
        let label = ["email", "preferred_username"]
            .into_iter()
            .find_map(|name| text::name(word(name)?, "").ok());
        let amr = claims.get("amr").into_iter();
        let amr =
            amr.flat_map(|amr| amr.as_array().map_or(std::slice::from_ref(amr), Vec::as_slice));
        let methods = Vec::from_iter(amr.filter_map(|one| Some(text::echo(one.as_str()?))));
        let kind = self.registration.kind;
        let object = id("tid").zip(id("oid")).filter(|_| kind == Kind::Entra);
        Ok(Assertion {
            link: ProviderLink {
                issuer: issuer.to_owned(),
                subject: subject.unwrap_or_default().to_owned(),
                label,
                object: object.map(|(tenant, object)| format!("{tenant}/{object}")),
            },
            matching_address: self.matching_address(claims),
            age,
            // These two say `mfa` whenever there were two factors, but only if they are set up to.
            may_have_had_second_factor: match kind {
                Kind::Entra | Kind::Google => methods.iter().any(|one| one == "mfa"),
                Kind::Other => {
                    methods.is_empty() || methods.iter().any(|one| !ONE_FACTOR.contains(&&**one))
                }
            },
            methods,
        })
    }

    /// Google writes its issuer with or without the scheme.
    pub fn is_called(&self, issuer: &str) -> bool {
        let own = &self.registration.issuer;
        let bare = own.split_once("://").map(|(_, bare)| bare);
        own == issuer || (self.registration.kind == Kind::Google && bare == Some(issuer))
    }

    pub fn matching_address(&self, claims: &Object) -> Result<Email, &'static str> {
        let (kind, domains) = (self.registration.kind, &self.registration.match_domains);
        let word = |name| claims.get(name).and_then(Value::as_str);
        let is_ours = |domain: &str| domains.iter().any(|ours| ours.eq_ignore_ascii_case(domain));
        let is_true = |name| {
            claims.get(name).is_some_and(|it| it == true || it == 1 || it == "1" || it == "true")
        };
        // Anyone can give an Entra user any address, whatever else its token says.
        let is_entra = kind == Kind::Entra || claims.contains_key("xms_edov");
        let address = word("email").and_then(|address| Email::parse(address).ok());
        match address {
            _ if domains.is_empty() => Err("no domains are set for matching"),
            None => Err("it sent no address"),
            Some(address) if !is_ours(address.domain()) => {
                Err("the address is not in those domains")
            }
            _ if is_entra && !is_true("xms_edov") => Err("the claim xms_edov is not true"),
            _ if !is_entra && !is_true("email_verified") => {
                Err("the claim email_verified is not true")
            }
            // A private Google account can have a verified address in any domain.
            _ if !word("hd").map_or(kind != Kind::Google, is_ours) => {
                Err("the claim hd is not one of those domains")
            }
            Some(address) => Ok(address),
        }
    }

    pub fn session_from(&self, assertion: &Assertion, now: Instant) -> ThroughProvider {
        ThroughProvider {
            id: self.id,
            issuers: self.issuers,
            had_second_factor: self.registration.trust_second_factor
                && assertion.may_have_had_second_factor,
            authenticated_at: assertion.age.map(|age| now - age),
        }
    }
}
