//! Finding people by their accounts in other systems.

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Entry, Found};
use crate::{account::AccountState, connector::Connector, profile::Profile};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct AccountMark {
    connector: Uuid,
    place: u32,
    state: Option<AccountState>,
    is_to_enable: bool,
    is_linked: bool,
}

impl AccountMark {
    pub fn all_of(profile: &Profile) -> Vec<Self> {
        let marks = profile.accounts.iter().map(|account| Self {
            connector: account.connector,
            place: account.place,
            state: account.state(),
            is_to_enable: account.is_to_enable(),
            is_linked: account.linked().is_some(),
        });
        marks.collect()
    }
}

impl Entry<'_> {
    pub fn account_at(self, connector: &Connector) -> Option<AccountState> {
        self.mark_at(connector)?.state
    }

    pub fn is_to_enable_at(self, connector: &Connector) -> bool {
        self.mark_at(connector).is_some_and(|mark| mark.is_to_enable)
    }

    pub fn is_linked_at(self, connector: &Connector) -> bool {
        self.mark_at(connector).is_some_and(|mark| mark.is_linked)
    }

    fn mark_at(self, connector: &Connector) -> Option<AccountMark> {
        let mut marks = self.index.accounts.get(self.at).iter().copied();
        marks.find(|mark| (mark.connector, mark.place) == (connector.id, connector.place))
    }
}

impl Found<'_> {
    /// Those for whom `connector` would make an account.
    pub fn owed_an_account_by(self, connector: &Connector) -> Self {
        self.only(|one| {
            connector.reach.create
                && one.state().has_access()
                && connector.covers(one.roles(), one.row().sponsor.is_some())
                && one.mark_at(connector).is_none()
        })
    }
}
