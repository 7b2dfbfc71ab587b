//! What an application asks for when it sends someone to sign in.

use super::{Parameters, Registration};
use crate::{
    Instant, Result,
    refusal::OAuthError::{
        InvalidRequest, InvalidScope, RequestNotSupported, RequestUriNotSupported,
        UnsupportedResponseType,
    },
};

/// Any others are ignored, as OpenID Connect asks.
pub const SCOPES: [&str; 3] = ["openid", "profile", "email"];
const LONGEST_NONCE: usize = 1024;
/// A SHA-256 digest in base64url.
/// In seconds, a code included.
const TIME_TO_SIGN_IN: u64 = 600;
const CHALLENGE_LENGTH: usize = 43;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prompt {
    Never,
    IfNeeded,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResponseMode {
    Query,
    FormPost,
}

impl ResponseMode {
    /// Errors go back by it too, so it cannot fail.
    pub fn of(given: Parameters) -> Self {
        if matches!(given.optional("response_mode"), Ok(Some("form_post"))) {
            Self::FormPost
        } else {
            Self::Query
        }
    }
}

/// The latest time that someone proved who they are in a session.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignedIn {
    pub at: Instant,
    /// Tells it from another in the same second.
    pub id: String,
}

#[derive(Clone, Debug)]
pub struct AuthorizationRequest {
    pub scope: String,
    pub challenge: Option<String>,
    pub nonce: Option<String>,
    pub prompt: Prompt,
    max_age_seconds: Option<u64>,
    /// When a new sign-in was demanded, and the id of the one that would not do.
    demanded: Option<(i64, String)>,
}

impl AuthorizationRequest {
    /// Our own parameter, which takes the place of `prompt` and `max_age` while someone signs in.
    pub const DEMAND: &str = "signed_in_after";

    pub fn read(given: Parameters, registration: &Registration) -> Result<Self> {
        for (name, error) in
            [("request", RequestNotSupported), ("request_uri", RequestUriNotSupported)]
        {
            if given.optional(name)?.is_some() {
                return Err(error.because("Send each parameter in the query."));
            }
        }
        if given.required("response_type")? != "code" {
            return Err(UnsupportedResponseType.because("response_type must be code."));
        }
        if given
            .optional("response_mode")?
            .is_some_and(|mode| !["query", "form_post"].contains(&mode))
        {
            return Err(InvalidRequest.because("response_mode must be query or form_post."));
        }
        given.optional("state")?;
        let nonce = given.optional("nonce")?;
        if nonce.is_some_and(|nonce| nonce.len() > LONGEST_NONCE) {
            return Err(InvalidRequest.because(format!("nonce is over {LONGEST_NONCE} bytes.")));
        }
        let max_age = given.optional("max_age")?.map(str::parse).transpose();
        let demand = |text: &str| {
            let parts =
                text.split_once('.').and_then(|(at, id)| Some((at.parse().ok()?, id.to_owned())));
            parts.ok_or_else(|| InvalidRequest.because(format!("{} is not ours.", Self::DEMAND)))
        };
        Ok(Self {
            demanded: given.optional(Self::DEMAND)?.map(demand).transpose()?,
            scope: scope(given)?,
            challenge: challenge(given, registration.require_pkce)?,
            nonce: nonce.map(str::to_owned),
            prompt: prompt(given)?,
            max_age_seconds: max_age
                .map_err(|_| InvalidRequest.because("max_age must be a number of seconds."))?,
        })
    }

    pub fn accepts(&self, signed_in: &SignedIn, now: Instant) -> bool {
        let age = u64::try_from((now - signed_in.at).num_seconds()).unwrap_or(0);
        let is_since =
            |(at, id): &(i64, String)| signed_in.at.timestamp() >= *at && signed_in.id != *id;
        self.prompt != Prompt::Always
            && self.max_age_seconds.is_none_or(|most| age < most)
            && self.demanded.as_ref().is_none_or(is_since)
    }

    /// Whether they have been sent to sign in for this request already.
    pub fn is_back_from_signing_in(&self) -> bool {
        self.demanded.is_some()
    }

    /// The value of [`Self::DEMAND`] that only a sign-in after `present` meets.
    pub fn demand(present: Option<&SignedIn>, now: Instant) -> String {
        format!("{}.{}", now.timestamp(), present.map_or("", |present| &present.id))
    }

    /// A long `max_age` can stay as it is, and an identity provider need not ask again to meet it.
    pub fn needs_new_sign_in(&self) -> bool {
        let is_short = self.max_age_seconds.is_some_and(|most| most < TIME_TO_SIGN_IN);
        self.prompt == Prompt::Always || is_short || self.demanded.is_some()
    }
}

fn scope(given: Parameters) -> Result<String> {
    let asked = given.words("scope")?;
    if !asked.contains(&"openid") {
        return Err(InvalidScope.because("scope must include openid."));
    }
    Ok(SCOPES.into_iter().filter(|scope| asked.contains(scope)).collect::<Vec<_>>().join(" "))
}

fn challenge(given: Parameters, is_required: bool) -> Result<Option<String>> {
    let is_digest = |text: &&str| {
        text.len() == CHALLENGE_LENGTH
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    };
    let fault = match (given.optional("code_challenge")?, given.optional("code_challenge_method")?)
    {
        (Some(challenge), Some("S256")) if is_digest(&challenge) => {
            return Ok(Some(challenge.to_owned()));
        }
        (None, None) if !is_required => return Ok(None),
        (None, None) => "PKCE is required",
        _ => "PKCE is not right",
    };
    Err(InvalidRequest.because(format!(
        "{fault}: send a code_challenge of 43 characters, with code_challenge_method S256."
    )))
}

fn prompt(given: Parameters) -> Result<Prompt> {
    match given.words("prompt")?.as_slice() {
        ["none"] => Ok(Prompt::Never),
        words if words.contains(&"none") => {
            Err(InvalidRequest.because("prompt cannot hold none with another value."))
        }
        words if words.contains(&"login") || words.contains(&"select_account") => {
            Ok(Prompt::Always)
        }
        _ => Ok(Prompt::IfNeeded),
    }
}
