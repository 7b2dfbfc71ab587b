//! What stands behind a code, an access token or a refresh token.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::ClientId;
use crate::{
    Instant,
    narrowing::Narrowings,
    sign_ins::Factors,
    value::{RoleName, StaffId},
};

const CODE_LIFETIME: TimeDelta = TimeDelta::minutes(1);
/// For which the refresh token just spent works again, as two tabs may both have sent it.
const GRACE: TimeDelta = TimeDelta::seconds(30);
/// Of ID tokens and access tokens.
pub const TOKEN_LIFETIME: TimeDelta = TimeDelta::minutes(5);

/// One sign-in to one application. It holds only while the session that it was made in does.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Grant {
    pub id: Uuid,
    pub client_id: ClientId,
    pub staff_id: StaffId,
    pub generation: u64,
    /// The hash of the session's token.
    pub session: String,
    pub auth_time: Instant,
    pub session_ends_at: Instant,
    pub scope: String,
    /// The versions that it was made from.
    #[serde(default)]
    pub profile_version: u64,
    #[serde(default)]
    pub application_version: u64,
    #[serde(flatten)]
    pub factors: Factors,
    /// As they were then.
    #[serde(default)]
    pub roles: Vec<RoleName>,
}

/// What is stored under a token's hash.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Issued {
    pub grant: Grant,
    pub purpose: TokenKind,
    pub issued_at: Instant,
    pub expires_at: Instant,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TokenKind {
    Code { redirect_uri: String, challenge: Option<String>, nonce: Option<String> },
    Access,
    Refresh { turn: u64 },
}

/// The state that all the tokens of a grant share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Family {
    /// How many exchanges there have been. The code is good for turn 0, and each refresh token for one more.
    Turn(u64),
    /// The same, when the latest exchange was of a refresh token.
    Refreshed(u64, Instant),
    Revoked,
}

impl Grant {
    /// Whether its roles were admitted under every limit that its application has had since.
    pub fn outlives(&self, limits: &Narrowings) -> bool {
        let admits = |limit: &[RoleName]| limit.iter().any(|role| self.roles.contains(role));
        // A grant of format 1 has no roles.
        self.roles.is_empty() || limits.since(self.application_version).all(admits)
    }

    /// No token outlives the session, or a window that `closes`.
    pub fn issue(&self, purpose: TokenKind, now: Instant, closes: Option<Instant>) -> Issued {
        let own_end = match purpose {
            TokenKind::Code { .. } => now + CODE_LIFETIME,
            TokenKind::Access => now + TOKEN_LIFETIME,
            TokenKind::Refresh { .. } => self.session_ends_at,
        };
        let expires_at = closes.unwrap_or(own_end).min(own_end).min(self.session_ends_at);
        Issued { grant: self.clone(), purpose, issued_at: now, expires_at }
    }
}

impl Issued {
    /// The one turn on which this can be exchanged.
    pub fn turn(&self) -> Option<u64> {
        match self.purpose {
            TokenKind::Code { .. } => Some(0),
            TokenKind::Access => None,
            TokenKind::Refresh { turn } => Some(turn),
        }
    }

    /// Whether this was exchanged before, so that two parties may have it.
    pub fn is_spent(&self, family: Family) -> bool {
        let (Family::Turn(next) | Family::Refreshed(next, _)) = family else { return false };
        self.turn().is_some_and(|own| own < next)
    }

    pub fn has_grace(&self, family: Family, now: Instant) -> bool {
        let Family::Refreshed(next, at) = family else { return false };
        self.turn().is_some_and(|own| own + 1 == next) && now - at <= GRACE
    }

    pub fn is_live(&self, family: Family, now: Instant) -> bool {
        now < self.expires_at && family != Family::Revoked && !self.is_spent(family)
    }
}
