//! How a session was proved, and the record of sign-ins, failed attempts and uses of applications.

use std::net::IpAddr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Instant, provider::ThroughProvider};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = SignInRecord)]
pub struct SignIn {
    #[schema(value_type = String, format = DateTime)]
    pub at: Instant,
    pub method: Method,
    pub outcome: Outcome,
    /// Its name at the time, if they went to one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub application: Option<String>,
    /// The network address that it came from.
    #[serde(default)]
    #[schema(value_type = Option<String>)]
    pub address: Option<IpAddr>,
    /// As it described itself, like `Firefox on Windows`.
    #[serde(default)]
    pub browser: Option<String>,
}

crate::named! {
    #[schema(as = SignInMethod)]
    pub enum Method {
        Password,
        Passkey,
        IdentityProvider,
        /// An invitation or a password reset.
        Link,
        /// In a session that they had already, as when they open an application.
        Session,
    }

    #[schema(as = SignInOutcome)]
    pub enum Outcome {
        Success,
        WrongPassword,
        WrongCode,
        /// It named one of their passkeys, and failed a check.
        WrongPasskey,
        /// They proved who they are, and had no access at the time.
        NotActive,
        /// Their roles do not allow this way of signing in, or this application.
        NotAllowed,
    }

    #[schema(as = SecondFactor)]
    pub enum FactorKind {
        None,
        App,
        Passkey,
        /// That of an identity provider which is trusted for it, and with which they have signed in.
        Provider,
    }
}

/// The way in which a sign-in began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FirstFactor {
    #[default]
    Password,
    Passkey,
    #[serde(untagged)]
    Provider(ThroughProvider),
}

impl FirstFactor {
    pub fn method(self) -> Method {
        match self {
            Self::Password => Method::Password,
            Self::Passkey => Method::Passkey,
            Self::Provider(_) => Method::IdentityProvider,
        }
    }

    pub fn provider(self) -> Option<ThroughProvider> {
        if let Self::Provider(began) = self { Some(began) } else { None }
    }
}

/// All that has been shown in a session.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Factors {
    #[serde(rename = "provider")]
    pub first: FirstFactor,
    #[serde(rename = "had_second_factor")]
    pub had_code: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub had_recovery_code: bool,
    /// When a passkey was last used or made in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub passkey_at: Option<Instant>,
}

impl Factors {
    pub fn of(first: FirstFactor) -> Self {
        Self { first, ..Self::default() }
    }

    /// In the words of RFC 8176. It has none for a provider, so `fed` is Entra's.
    pub fn amr(&self) -> Vec<&'static str> {
        let (provider, had_passkey) = (self.first.provider(), self.passkey_at.is_some());
        let had_two =
            self.had_code || had_passkey || provider.is_some_and(|it| it.had_second_factor);
        let all = [
            ("pwd", self.first == FirstFactor::Password),
            ("fed", provider.is_some()),
            ("otp", self.had_code),
            ("pop", had_passkey),
            ("mfa", had_two),
        ];
        all.into_iter().filter_map(|(name, is_true)| is_true.then_some(name)).collect()
    }
}
