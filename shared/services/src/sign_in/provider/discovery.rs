//! A provider's endpoints and keys, which a warm function remembers.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use chrono::TimeDelta;
use serde::Deserialize;
use staffroom_aws::Post;
use staffroom_rules::{Instant, Refusal, address, provider::Provider, request::Object};

use crate::{
    Result, Services,
    common::{
        jose::{PublicKeys, Unverified},
        lock,
    },
};

/// A key that the provider has withdrawn is believed for no longer.
const REMEMBERED_FOR: TimeDelta = TimeDelta::hours(1);
const BETWEEN_FETCHES: TimeDelta = TimeDelta::minutes(1);

/// By issuer.
#[derive(Clone, Default)]
pub struct Discovery(Arc<Mutex<HashMap<String, Known>>>);

#[derive(Clone)]
pub(super) struct Known {
    since: Instant,
    pub metadata: Arc<Metadata>,
    keys: Option<Arc<PublicKeys>>,
    fetched_again_at: Option<Instant>,
}

#[derive(Deserialize)]
pub(super) struct Metadata {
    issuer: String,
    pub authorization_endpoint: String,
    pub token_endpoint: String,
    pub userinfo_endpoint: Option<String>,
    jwks_uri: String,
    pub token_endpoint_auth_methods_supported: Option<Vec<String>>,
    #[serde(default)]
    pub authorization_response_iss_parameter_supported: bool,
}

impl Discovery {
    pub(super) fn forget(&self, provider: &Provider) {
        lock(&self.0).remove(&provider.registration.issuer);
    }

    /// The claims of an ID token that one of the provider's keys signed.
    pub(super) async fn claims_of(
        &self,
        services: &Services,
        provider: &Provider,
        token: &str,
    ) -> Result<Object> {
        let known = self.of(services, provider).await?;
        let mut claims =
            known.keys.as_ref().map_or(Err(Unverified::UnknownKey), |keys| keys.claims_of(token));
        if claims == Err(Unverified::UnknownKey)
            && (known.keys.is_none() || self.may_fetch_again(provider, services.clock.now()))
        {
            let keys = Arc::new(PublicKeys::read(
                &services.ask_provider(provider, "keys", &known.metadata.jwks_uri, None).await?,
            ));
            claims = keys.claims_of(token);
            lock(&self.0).entry(provider.registration.issuer.clone()).or_insert(known).keys =
                Some(keys);
        }
        let fault = |why| match why {
            Unverified::Algorithm => "sent an ID token that is not signed with RS256 or ES256",
            Unverified::UnknownKey => {
                "sent an ID token signed with a key that it has not published"
            }
            Unverified::Signature => "sent an ID token with a wrong signature",
        };
        Ok(claims.map_err(|why| provider.failed(fault(why)))?)
    }

    fn may_fetch_again(&self, provider: &Provider, now: Instant) -> bool {
        let mut all = lock(&self.0);
        let is_due = |known: &&mut Known| {
            known.fetched_again_at.is_none_or(|at| now - at >= BETWEEN_FETCHES)
        };
        all.get_mut(&provider.registration.issuer)
            .filter(is_due)
            .map(|known| known.fetched_again_at = Some(now))
            .is_some()
    }

    pub(super) async fn of(&self, services: &Services, provider: &Provider) -> Result<Known> {
        let (issuer, now) = (&provider.registration.issuer, services.clock.now());
        if let Some(known) =
            lock(&self.0).get(issuer).filter(|known| now - known.since < REMEMBERED_FOR)
        {
            return Ok(known.clone());
        }
        let address = format!("{}/.well-known/openid-configuration", issuer.trim_end_matches('/'));
        let document = services.ask_provider(provider, "configuration", &address, None).await?;
        let metadata: Metadata = serde_json::from_value(document.into()).map_err(|_| {
            provider.failed("has a configuration that lacks its issuer, endpoints or keys")
        })?;
        if metadata.issuer != *issuer {
            let own = &metadata.issuer[..metadata.issuer.floor_char_boundary(200)];
            return Err(provider
                .failed(&format!(
                    "calls itself “{own}”, which is not exactly the issuer that is set here"
                ))
                .into());
        }
        address::for_browsers(&metadata.authorization_endpoint).map_err(|_| {
            provider.failed("has a sign-in page that is not a plain https:// address")
        })?;
        let known =
            Known { since: now, metadata: metadata.into(), keys: None, fetched_again_at: None };
        lock(&self.0).insert(issuer.clone(), known.clone());
        Ok(known)
    }
}

impl Services {
    pub(super) async fn ask_provider(
        &self,
        provider: &Provider,
        what: &str,
        address: &str,
        bearer: Option<&str>,
    ) -> Result<Object> {
        let headers =
            Vec::from_iter(bearer.map(|token| ("authorization", format!("Bearer {token}"))));
        let failed = |why: String| -> Refusal {
            provider.failed(&format!("did not give its {what}: {why}"))
        };
        let post = Post { address: address.to_owned(), headers, body: String::new() };
        match self.fetch_json(post).await {
            Ok((200, document)) => Ok(document),
            Ok((status, _)) => Err(failed(format!("it answered with the status {status}")).into()),
            Err(why) => Err(failed(why).into()),
        }
    }
}
