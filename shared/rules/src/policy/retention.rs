//! Reading and changing how long leavers are kept, and whom that would erase.

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Moment, Result,
    catalog::{Catalog, RetentionRule},
    event::{EventAction, Subject},
    index::{Entry, Index},
    input::RetentionChanges,
    request::Sent,
    retention::{Notice, is_unclosed},
    value::StaffId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[schema(as = Retention)]
#[non_exhaustive]
pub struct RetentionView {
    /// Someone who is no guest is erased this many months after they left. Null is never.
    #[schema(required = true)]
    pub staff_months: Option<u16>,
    /// The same for a guest.
    #[schema(required = true)]
    pub guest_months: Option<u16>,
}

/// Those whose time is up by the end of a notice given now, in order of name.
#[derive(Default)]
pub struct Outlook {
    pub due: Vec<StaffId>,
    /// How many of those are guests.
    pub guests: usize,
    pub on_legal_hold: Vec<StaffId>,
    pub with_open_account: Vec<StaffId>,
    pub still_listed: Vec<StaffId>,
}

impl Outlook {
    /// For the system's own work.
    pub fn of(rule: RetentionRule, index: &Index, catalog: &Catalog, moment: Moment) -> Self {
        let (mut outlook, day) = (Self::default(), Notice::last_day(moment));
        let is_up = |one: Entry| rule.is_up(one.left_at(), one.sponsor().is_some(), day, moment);
        for one in index.everyone_by_name(moment).only(is_up).entries() {
            if one.has_legal_hold() {
                outlook.on_legal_hold.push(one.id());
            } else if one.is_still_listed(catalog) {
                outlook.still_listed.push(one.id());
            } else if catalog.connectors.iter().any(|it| is_unclosed(one.account_at(it))) {
                outlook.with_open_account.push(one.id());
            } else {
                outlook.guests += usize::from(one.sponsor().is_some());
                outlook.due.push(one.id());
            }
        }
        outlook
    }
}

impl Caller {
    pub fn retention(&self) -> Result<RetentionView> {
        allow_if(self.is_owner(), "Only an owner can see or change this setting.")?;
        let rule = self.catalog.retention;
        Ok(RetentionView {
            staff_months: rule.and_then(|rule| rule.staff_months),
            guest_months: rule.and_then(|rule| rule.guest_months),
        })
    }

    pub fn set_retention(
        &self,
        sent: &Sent<RetentionChanges>,
    ) -> Result<(CatalogChange, RetentionView)> {
        let before = self.retention()?;
        sent.expects(Some(&before))?;
        let asked = sent.accept(Some)?;
        let (staff_months, guest_months) = (
            asked.staff_months.unwrap_or(before.staff_months),
            asked.guest_months.unwrap_or(before.guest_months),
        );
        let (after, mut catalog) =
            (RetentionView { staff_months, guest_months }, self.next_catalog());
        if after != before {
            let rule = RetentionRule { staff_months, guest_months, revision: catalog.version };
            catalog.retention = staff_months.or(guest_months).map(|_| rule);
        }
        let subject = Subject::Setting("retention".to_owned());
        let event =
            self.catalog_event(EventAction::SettingChanged, subject, &json!(before), &json!(after));
        Ok((CatalogChange { catalog, event }, after))
    }

    /// Whom the setting would erase, once changed as `sent` asks.
    pub fn retention_outlook(
        &self,
        index: &Index,
        sent: &Sent<RetentionChanges>,
    ) -> Result<Outlook> {
        let (CatalogChange { catalog, .. }, _) = self.set_retention(sent)?;
        let outlook = catalog.retention.map(|rule| Outlook::of(rule, index, &catalog, self.moment));
        Ok(outlook.unwrap_or_default())
    }
}
