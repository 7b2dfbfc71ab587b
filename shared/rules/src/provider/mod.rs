//! The institution's identity providers. One proves who someone is, and never gives them access.

mod id_token;
mod registration;

pub use id_token::{Assertion, Expected};
pub use registration::{Kind, Registration};
pub(crate) use registration::{credential, domain, issuer};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Instant, Refusal, value::Sealed};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Provider {
    pub id: Uuid,
    pub registration: Registration,
    pub secret: Sealed,
    /// How many it has had.
    pub issuers: u32,
    pub created_at: Instant,
}

/// As much of a provider as anyone may know.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct ProviderName {
    pub id: Uuid,
    pub name: String,
}

/// An account at a provider, with which someone signs in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProviderLink {
    pub issuer: String,
    pub subject: String,
    /// What the provider called the account then. It is only ever shown.
    pub label: Option<String>,
    /// Entra's `tid` and `oid`. Its subjects differ for each app registration, and these do not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub object: Option<String>,
}

impl ProviderLink {
    pub fn is_same_as(&self, other: &Self) -> bool {
        let objects = self.object.as_ref().zip(other.object.as_ref());
        self.issuer == other.issuer
            && objects.map_or(self.subject == other.subject, |(one, other)| one == other)
    }
}

/// How a session began at a provider.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ThroughProvider {
    pub id: Uuid,
    pub issuers: u32,
    /// Whether its second factor stood in for ours.
    pub had_second_factor: bool,
    /// When they last proved themselves to it, if it said.
    pub authenticated_at: Option<Instant>,
}

impl Provider {
    pub const NOT_FOUND: Refusal = Refusal::NotFound("identity provider");

    pub fn name(&self) -> ProviderName {
        ProviderName { id: self.id, name: self.registration.name.clone() }
    }

    /// `fault` follows the provider's name.
    pub fn failed(&self, fault: &str) -> Refusal {
        let detail = format!("{} {fault}.", self.registration.name);
        Refusal::ProviderFailed(t!(provider_failed, detail))
    }
}
