//! Who may see a person's accounts in other systems, and link one.

use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{Caller, allow_if};
use crate::{
    Conflict, Instant, Refusal, Result,
    account::{Account, AccountState, Doubt, Link, News, Remote, Trouble},
    connector::Connector,
    lifecycle::Change,
    profile::Profile,
    value::StaffId,
};

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Account)]
#[non_exhaustive]
pub struct AccountView {
    pub connector_id: Uuid,
    pub connector_name: String,
    pub staff_id: StaffId,
    /// Null if none was found or made. Only an owner sees that of one that is `unconfirmed`.
    pub remote_id: Option<String>,
    /// What it signs in with there, and null as `remote_id` is.
    pub login: Option<String>,
    pub state: AccountState,
    #[schema(value_type = String, format = DateTime)]
    pub since: Instant,
    /// Why it is `failing`.
    pub trouble: Option<Trouble>,
    /// For owners: the other system's own words about the latest fault.
    pub detail: Option<String>,
    /// For owners: why it is `unconfirmed`.
    pub doubt: Option<Doubt>,
    /// Whether it is this connector that has disabled it, and so will enable it.
    pub is_held: bool,
    #[serde(skip)]
    pub remote_name: String,
}

impl Caller {
    /// In the order in which the connectors were added.
    pub fn accounts_of(&self, profile: &Profile) -> Vec<AccountView> {
        let connectors = self.catalog.connectors.iter();
        connectors.filter_map(|connector| self.account_of(profile, connector)).collect()
    }

    pub fn account_of(&self, profile: &Profile, connector: &Connector) -> Option<AccountView> {
        self.may_view_staff().and(self.may_see(profile)).ok()?;
        let (account, is_owner) = (profile.account_at(connector)?, self.is_owner());
        // Anyone who can type an address could otherwise look up whose it is.
        let remote = if is_owner { account.remote() } else { account.linked() };
        Some(AccountView {
            connector_id: connector.id,
            connector_name: connector.name.clone(),
            staff_id: profile.id,
            remote_id: remote.map(|it| it.id.clone()),
            login: remote.map(|it| it.login.clone()).filter(|login| !login.is_empty()),
            state: account.state()?,
            since: account.since,
            trouble: account.trouble(),
            detail: account.detail().filter(|it| is_owner && !it.is_empty()).map(str::to_owned),
            doubt: match account.link {
                Link::Proposed(_, doubt) if is_owner => Some(doubt),
                _ => None,
            },
            is_held: account.is_held(),
            remote_name: remote.map(|it| it.name.clone()).unwrap_or_default(),
        })
    }

    pub fn link_account(
        &self,
        stored: Profile,
        connector: &Connector,
        remote: Remote,
    ) -> Result<Change> {
        if stored.erased {
            return Err(Conflict::Erased.into());
        }
        allow_if(
            !stored.is_canary,
            "No other system is told of this profile, which is only a check.",
        )?;
        self.change_account(stored, connector, |account| {
            if account.linked().is_none_or(|held| held.id != remote.id) {
                account.link_to(remote, News::Linked);
            }
            Ok(())
        })
    }

    /// Links the account that waits for this, if it is still the one with `remote_id`.
    pub fn confirm_account(
        &self,
        stored: Profile,
        connector: &Connector,
        remote_id: &str,
    ) -> Result<Change> {
        let proposed = stored.account_at(connector).and_then(Account::remote);
        let remote =
            proposed.filter(|it| it.id == remote_id).ok_or(Conflict::ChangedSince)?.clone();
        self.link_account(stored, connector, remote)
    }

    pub fn unlink_account(&self, stored: Profile, connector: &Connector) -> Result<Change> {
        self.change_account(stored, connector, |account| {
            account.state().ok_or(Refusal::NotFound("account"))?;
            account.unlink();
            Ok(())
        })
    }

    fn change_account(
        &self,
        stored: Profile,
        connector: &Connector,
        change_it: impl FnOnce(&mut Account) -> Result<()>,
    ) -> Result<Change> {
        self.may_manage_connectors()?;
        let mut change = self.begin(stored)?;
        let profile = change.profile();
        let held = profile.account_at(connector).cloned();
        let mut account = held.unwrap_or_else(|| Account::new(connector, self.moment.now));
        account.aim(profile.want_of(connector, self.moment));
        change_it(&mut account)?;
        change.keep_account(connector, account);
        self.judged(change)
    }
}
