//! Accounts in other systems, in words.

use staffroom_rules::{account::AccountState, policy::AccountView};

use super::standing::Tag;

pub fn state_tag(state: AccountState) -> Tag {
    match state {
        AccountState::Open => Tag::new("good", "Open"),
        AccountState::Closing => Tag::new("wait", "Closing"),
        AccountState::Closed => Tag::new("", "Closed"),
        AccountState::Failing => Tag::new("bad", "Failing"),
        AccountState::Unconfirmed => Tag::new("warn", "Waits for an owner"),
    }
}

pub fn account_tag(account: &AccountView) -> Tag {
    match account.state {
        AccountState::Closed if !account.is_held => Tag::new("", "Closed by someone else"),
        state => state_tag(state),
    }
}
