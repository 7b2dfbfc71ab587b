//! Where someone stands: as it is stored, as the API says it, and as the pages do.

use serde::{Deserialize, Serialize};

use super::Suspension;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "is", rename_all = "snake_case")]
pub enum StoredStatus {
    /// Inactive until the window opens.
    Waiting,
    /// Inactive until they confirm or someone activates them.
    Invited,
    Active,
    Suspended(Suspension),
}

crate::named! {
    #[schema(as = Status)]
    pub enum ApiStatus {
        #[serde(rename = "user::active")]
        #[strum(to_string = "user::active", serialize = "active")]
        Active,
        #[serde(rename = "user::inactive")]
        #[strum(to_string = "user::inactive", serialize = "inactive")]
        Inactive,
        #[serde(rename = "user::suspended")]
        #[strum(to_string = "user::suspended", serialize = "suspended")]
        Suspended,
    }

    pub enum InvitationState {
        Scheduled,
        Sending,
        Sent,
        Accepted,
        Expired,
        Failed,
        Bounced,
        None,
    }

    /// Where someone stands, as an office says it. [`ApiStatus`] tells fewer of these apart.
    #[schema(as = Stage)]
    pub enum PageStatus {
        /// Waiting for their first day.
        Starting,
        /// They could have access now, and have yet to accept their invitation.
        Invited,
        Active,
        BetweenTerms,
        /// Their last day has passed or HR says that they have left, and nobody has suspended them by hand.
        Ended,
        Suspended,
    }
}

impl PageStatus {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Starting => t!(stage_starting),
            Self::Invited => t!(stage_invited),
            Self::Active => t!(stage_active),
            Self::BetweenTerms => t!(stage_between_terms),
            Self::Ended => t!(stage_ended),
            Self::Suspended => t!(stage_suspended),
        }
    }
}

impl StoredStatus {
    pub(crate) fn status(&self) -> ApiStatus {
        match self {
            Self::Waiting | Self::Invited => ApiStatus::Inactive,
            Self::Active => ApiStatus::Active,
            Self::Suspended(_) => ApiStatus::Suspended,
        }
    }
}
