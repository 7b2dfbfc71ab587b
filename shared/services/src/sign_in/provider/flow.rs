//! Sending a browser to a provider, and checking what it brings back.

use base64::{Engine, prelude::BASE64_STANDARD as BASE64};
use chrono::TimeDelta;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_aws::Post;
use staffroom_rules::{
    Instant, Refusal,
    oidc::Parameters,
    provider::{Assertion, Expected, Kind, Provider},
    request::Object,
    value::text,
};

use super::{Discovery, Intent, Onward, Prompt, discovery::Metadata, intent::IntentKind};
use crate::{
    Result, Services,
    clock::Clock,
    common::{calls::form_encoded, sealer::context_of_provider},
    settings::Settings,
    token::Token,
};

const TIME_AT_PROVIDER: TimeDelta = TimeDelta::minutes(30);
/// Not every provider decodes a Basic header, so what need not be encoded is not.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub fn redirect_uri(settings: &Settings) -> String {
    format!("{}/sign-in/callback", settings.base_url)
}

/// A visit to a provider that a browser has come back from.
#[derive(Serialize, Deserialize)]
pub struct Return {
    pub onward: Onward,
    #[serde(rename = "errand")]
    pub(super) intent: Intent,
    pub provider: String,
    pub(super) issuer: String,
    nonce: String,
    verifier: String,
    /// A provider's times are real, whatever our clock says.
    began_at: Instant,
}

impl Return {
    pub fn is_sign_in(&self) -> bool {
        matches!(self.intent.purpose, IntentKind::SignIn)
    }

    /// The provider's own words go in the log, and to an owner who is trying it.
    fn failed(&self, provider: &Provider, why: Refusal, description: Option<&str>) -> Refusal {
        let description =
            description.map(|it| text::shortened(&it.replace(char::is_control, " "), 600));
        let Some(description) = description else { return why };
        tracing::warn!(provider = %provider.id, description, "a provider described its error");
        match self.intent.purpose {
            IntentKind::Trial { .. } => {
                Refusal::ProviderFailed(format!("{why} In its own words: “{description}”."))
            }
            _ => why,
        }
    }
}

/// So `state` alone, which the provider and the address bar see, finds nothing.
fn key_of(state: &str, browser: &Token) -> Token {
    Token::presented(&format!("{state} {}", browser.expose()))
}

impl Services {
    /// Where to send the browser whose cookie holds `browser`.
    pub async fn send_to_provider(
        &self,
        discovery: &Discovery,
        id: &str,
        intent: Intent,
        onward: Onward,
        browser: &Token,
    ) -> Result<String> {
        let catalog = self.store.catalog().await?;
        let provider = catalog.provider(id)?;
        let registration = &provider.registration;
        let is_trial = matches!(intent.purpose, IntentKind::Trial { .. });
        if is_trial {
            discovery.forget(provider);
        }
        let endpoint = &discovery.of(self, provider).await?.metadata.authorization_endpoint;
        let (state, nonce, verifier) = (Token::random()?, Token::random()?, Token::random()?);
        let mut asked = vec![
            ("response_type", "code".to_owned()),
            ("client_id", registration.client_id.clone()),
            ("redirect_uri", redirect_uri(&self.settings)),
            ("scope", "openid email profile".to_owned()),
            ("state", state.expose().to_owned()),
            ("nonce", nonce.expose().to_owned()),
            ("code_challenge", verifier.hash().0),
            ("code_challenge_method", "S256".to_owned()),
        ];
        // Not every provider knows `select_account`, and Google knows nothing else.
        let ask = (
            "prompt",
            if registration.is_googles_own() { "select_account" } else { "login" }.to_owned(),
        );
        match if is_trial { Prompt::Within(0) } else { intent.prompt } {
            Prompt::IfNeeded => {}
            Prompt::WhichAccount => asked.push(ask),
            // With `max_age=0`, Entra's token expires as it is made.
            Prompt::Within(0) if registration.kind == Kind::Entra => asked.push(ask),
            Prompt::Within(0) => asked.extend([ask, ("max_age", "0".to_owned())]),
            Prompt::WhichAccountWithin(seconds) => {
                asked.extend([ask, ("max_age", seconds.to_string())])
            }
            Prompt::Within(seconds) => asked.push(("max_age", seconds.to_string())),
        }
        if registration.kind != Kind::Other {
            let claims =
                r#"{"id_token":{"auth_time":{"essential":true},"amr":{"essential":true}}}"#;
            asked.push(("claims", claims.to_owned()));
        }
        let visit = Return {
            onward,
            intent,
            provider: id.to_owned(),
            issuer: registration.issuer.clone(),
            nonce: nonce.expose().to_owned(),
            verifier: verifier.expose().to_owned(),
            began_at: Clock::system().now(),
        };
        self.keep_pending(&key_of(state.expose(), browser), &visit, TIME_AT_PROVIDER).await?;
        Ok(format!(
            "{endpoint}{}{}",
            if endpoint.contains('?') { '&' } else { '?' },
            form_encoded(asked)
        ))
    }

    /// `None` unless this browser began that visit, not long ago, and has not come back before.
    pub async fn back_from_provider(&self, state: &str, browser: &Token) -> Result<Option<Return>> {
        self.take_pending(&key_of(state, browser)).await
    }

    /// For when the browser comes back with the same `state` again, by Back or a reload.
    pub async fn remember_arrival(&self, state: &str, browser: &Token, next: &str) -> Result<()> {
        self.keep_pending(&key_of(&format!("{state} arrived"), browser), &next, TIME_AT_PROVIDER)
            .await
    }

    /// Where that sign-in led.
    pub async fn earlier_arrival(&self, state: &str, browser: &Token) -> Result<Option<String>> {
        self.pending(&key_of(&format!("{state} arrived"), browser)).await
    }

    pub(super) async fn assertion(
        &self,
        discovery: &Discovery,
        provider: &Provider,
        visit: &Return,
        given: Parameters<'_>,
    ) -> Result<Assertion> {
        let metadata = discovery.of(self, provider).await?.metadata;
        // RFC 9207: with several providers, one could pass off another's code as its own.
        let is_theirs = match given.optional("iss")? {
            Some(issuer) => provider.is_called(issuer),
            None => !metadata.authorization_response_iss_parameter_supported,
        };
        let description = given.optional("error_description")?;
        let code = match (given.optional("error")?, given.optional("code")?) {
            (Some("access_denied"), _) => {
                let why = t!(provider_cancelled, provider = provider.registration.name);
                return Err(visit
                    .failed(provider, Refusal::ProviderFailed(why), description)
                    .into());
            }
            (Some(error), _) => {
                Err(format!("did not sign you in, and said {}", text::quoted(error)))
            }
            _ if !is_theirs => Err("is not who answered".to_owned()),
            (None, code) => code.ok_or("sent no code".to_owned()),
        };
        let code =
            code.map_err(|fault| visit.failed(provider, provider.failed(&fault), description))?;
        let tokens = self.redeem(provider, &metadata, code, visit).await?;
        let word = |name| tokens.get(name).and_then(Value::as_str);
        let token = word("id_token").ok_or_else(|| provider.failed("sent no ID token"))?;
        let claims = discovery.claims_of(self, provider, token).await?;
        let expected = Expected {
            nonce: &visit.nonce,
            began_at: visit.began_at,
            now: Clock::system().now(),
            max_age: match visit.intent.prompt {
                Prompt::Within(seconds) | Prompt::WhichAccountWithin(seconds) => Some(seconds),
                Prompt::IfNeeded | Prompt::WhichAccount => None,
            },
        };
        let mut assertion = provider.check(&claims, &expected)?;

        // Shibboleth, like the specification, gives the address only here.
        let lacks_address =
            !claims.contains_key("email") && !provider.registration.match_domains.is_empty();
        if let (true, Some(endpoint), Some(bearer)) =
            (lacks_address, &metadata.userinfo_endpoint, word("access_token"))
            && let Ok(more) = self.ask_provider(provider, "claims", endpoint, Some(bearer)).await
        {
            if more.get("sub") != claims.get("sub") {
                return Err(provider.failed("described someone other than who signed in").into());
            }
            assertion.matching_address =
                provider.matching_address(&Object::from_iter(claims.into_iter().chain(more)));
        }
        Ok(assertion)
    }

    async fn redeem(
        &self,
        provider: &Provider,
        metadata: &Metadata,
        code: &str,
        visit: &Return,
    ) -> Result<Object> {
        let secret = self.sealer.open(&context_of_provider(provider.id), &provider.secret).await?;
        let (id, secret) = (
            provider.registration.client_id.clone(),
            String::from_utf8_lossy(&secret).into_owned(),
        );
        let mut headers = vec![("content-type", "application/x-www-form-urlencoded".to_owned())];
        let mut body = vec![
            ("grant_type", "authorization_code".to_owned()),
            ("code", code.to_owned()),
            ("redirect_uri", redirect_uri(&self.settings)),
            ("code_verifier", visit.verifier.clone()),
        ];
        let methods = metadata.token_endpoint_auth_methods_supported.as_ref();
        if methods
            .is_none_or(|methods| methods.iter().any(|method| method == "client_secret_basic"))
        {
            let pair =
                [id, secret].map(|part| utf8_percent_encode(&part, RESERVED).to_string()).join(":");
            headers.push(("authorization", format!("Basic {}", BASE64.encode(pair))));
        } else {
            body.extend([("client_id", id), ("client_secret", secret)]);
        }
        let post =
            Post { address: metadata.token_endpoint.clone(), headers, body: form_encoded(body) };
        let answer = self.fetch_json(post).await;
        let description =
            answer.as_ref().ok().and_then(|(_, reply)| reply.get("error_description"));
        let description = description.and_then(Value::as_str).map(str::to_owned);
        let fault = match answer {
            Ok((200, tokens)) => return Ok(tokens),
            Ok((status, reply)) => match reply.get("error").and_then(Value::as_str) {
                Some("invalid_client") => {
                    "does not accept Staffroom's client ID or secret, which may have expired"
                        .to_owned()
                }
                Some(error) => {
                    format!("refused to finish the sign-in, and said {}", text::quoted(error))
                }
                None => format!("did not finish the sign-in: it answered with the status {status}"),
            },
            Err(why) => format!("did not finish the sign-in: {why}"),
        };
        Err(visit.failed(provider, provider.failed(&fault), description.as_deref()).into())
    }
}
