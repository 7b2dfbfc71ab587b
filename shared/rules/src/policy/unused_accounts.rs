//! Reading and changing the setting that suspends unused accounts.

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Result,
    catalog::UnusedRule,
    event::{EventAction, Subject},
    input::UnusedAccountsChange,
    request::Sent,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[schema(as = UnusedAccounts)]
#[non_exhaustive]
pub struct UnusedAccountsView {
    /// An account is suspended after this many days with no sign-in. Null turns that off.
    #[schema(minimum = 14, maximum = 1095, required = true)]
    pub suspend_after_days: Option<u16>,
}

impl Caller {
    pub fn unused_accounts(&self) -> Result<UnusedAccountsView> {
        allow_if(self.is_owner(), "Only an owner can see or change this setting.")?;
        Ok(UnusedAccountsView {
            suspend_after_days: self.catalog.unused_rule.map(|rule| rule.days),
        })
    }

    pub fn set_unused_accounts(
        &self,
        sent: &Sent<UnusedAccountsChange>,
    ) -> Result<(CatalogChange, UnusedAccountsView)> {
        let before = self.unused_accounts()?;
        sent.expects(Some(&before))?;
        let ((edit, mut faults), missing) =
            (sent.open(), "Give a number of days, or null for never.");
        let days = faults.require("suspend_after_days", edit.suspend_after_days, missing);
        let after = UnusedAccountsView { suspend_after_days: faults.finish_with(days)? };

        let mut catalog = self.next_catalog();
        if after != before {
            let revision = catalog.version;
            catalog.unused_rule =
                after.suspend_after_days.map(|days| UnusedRule { days, revision });
        }
        let subject = Subject::Setting("unused_accounts".to_owned());
        let event =
            self.catalog_event(EventAction::SettingChanged, subject, &json!(before), &json!(after));
        Ok((CatalogChange { catalog, event }, after))
    }
}
