//! How someone gets in: their credentials, sessions, mailbox and links.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    Instant, Refusal,
    narrowing::Narrowings,
    provider::ProviderLink,
    value::{Email, PasswordHash, Sealed},
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Credentials {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub password: Option<PasswordHash>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub provider_links: Vec<ProviderLink>,
    /// They have unlinked an account or had their sign-in reset, which matching must not undo.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub never_matched: bool,
    /// They have signed in with a trusted provider's second factor, so a sign-in without it may be a thief's.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub has_used_providers_factor: bool,
    /// The same, since format 3. Format 2 believed Entra and Google even when they sent no `amr`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub had_mfa_checked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second_factor: Option<SecondFactor>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub passkeys: Vec<Passkey>,
}

impl Credentials {
    /// An app or a passkey. A provider's does not count.
    pub fn has_second_factor(&self) -> bool {
        self.second_factor.is_some() || self.has_passkey()
    }

    pub fn has_passkey(&self) -> bool {
        !self.passkeys.is_empty()
    }

    /// The providers with whose second factor they may have signed in, and whether that was checked.
    pub(crate) fn issuers_with_factor(&self) -> impl Iterator<Item = (String, bool)> {
        let links = self.provider_links.iter().filter(|_| self.has_used_providers_factor);
        links.map(|link| (link.issuer.clone(), self.had_mfa_checked))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Passkey {
    pub id: Uuid,
    pub name: String,
    pub created_at: Instant,
    /// The authenticator's own, in base64url.
    pub credential_id: String,
    /// A COSE key, as JSON.
    pub public_key: Value,
    pub counter: u32,
    pub is_backup_eligible: bool,
}

impl Passkey {
    pub const NOT_FOUND: Refusal = Refusal::NotFound("passkey");
}

/// An authenticator app, and the codes that stand in for it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SecondFactor {
    pub secret: Sealed,
    /// The half minute of the last code accepted. No code of that or an earlier one is accepted again.
    pub last_step: u64,
    /// The hashes of those not yet used.
    pub recovery_codes: Vec<String>,
    /// In a row, over any length of time.
    #[serde(default)]
    pub wrong_codes: u32,
}

impl SecondFactor {
    /// NIST SP 800-63B-4, 3.2.2.
    pub(crate) const WRONG_CODES_TO_DISABLE: u32 = 100;

    /// The app's codes are refused until another is set up. Recovery codes still work.
    pub fn is_disabled(&self) -> bool {
        self.wrong_codes >= Self::WRONG_CODES_TO_DISABLE
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sessions {
    /// A session carries the generation that it was made in. Raising this ends them all.
    #[serde(rename = "session_generation")]
    pub generation: u64,
    /// Whether they have ever signed in to one, so that the end of their sessions owes logouts.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub uses_applications: bool,
    #[serde(
        skip_serializing_if = "Narrowings::is_empty",
        serialize_with = "Narrowings::as_losses"
    )]
    pub role_losses: Narrowings,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Mailbox {
    pub email_verified: bool,
    /// The address that they last verified, until they verify another. It is told of what follows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub former_email: Option<Email>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mail_problem: Option<MailProblem>,
    /// When the latest answers to a request for a link went, by the request that caused each.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub reset_mails: BTreeMap<String, Instant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verification_asked_at: Option<Instant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof_asked_at: Option<Instant>,
    /// They were added with no invitation, and get none until someone asks for one.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_uninvited: bool,
}

/// Why mail is not reaching the profile's present address.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct MailProblem {
    pub kind: MailProblemKind,
    #[schema(value_type = String, format = DateTime)]
    pub at: Instant,
    /// The mail service's name for the fault.
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum MailProblemKind {
    Refused,
    Bounced,
    Complaint,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Links {
    /// As [`Sessions::generation`].
    #[serde(rename = "link_generation")]
    pub generation: u64,
    /// `None` until the current invitation has been sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub invitation_expires_at: Option<Instant>,
    /// When the office's invitation was sent, however often the invitee has renewed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub invited_at: Option<Instant>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub owes_invitation_reminder: bool,
}
