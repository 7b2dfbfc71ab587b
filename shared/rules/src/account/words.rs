//! Troubles and doubts, as pages, mails and history say them.

use super::{Doubt, Trouble};

impl Trouble {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Credentials => "The system does not accept the connector's credentials.",
            Self::Forbidden => "The connector is not allowed to do this.",
            Self::Synced => "The account is mastered in another directory.",
            Self::Reopens => "Something keeps enabling the account again.",
            Self::Refused => "The system refused the request.",
            Self::Unreachable => "The system cannot be reached, or is too busy.",
            Self::Unlinked => "An account has their address, but may be someone else's.",
        }
    }
}

impl Doubt {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Taken => "It is linked to another profile.",
            Self::Several => "More than one account has their address.",
            Self::Alias => "Their address is only an alias of it.",
            Self::Name => "It has another name.",
            Self::Address => {
                "They have not verified their address, and it came from no owner, feed or API key."
            }
            Self::Ended => "Their access had ended, so the address may be someone else's by now.",
        }
    }
}
