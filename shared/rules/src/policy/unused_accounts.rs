//! Reading and changing the setting that suspends unused accounts.

use std::ops::RangeInclusive;

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Refusal,
    event::{EventAction, Subject},
    json_reader::{JsonReader, Object, Parsed},
    lifecycle::UnusedRule,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[schema(as = UnusedAccounts)]
#[non_exhaustive]
pub struct UnusedAccountsView {
    /// An account is suspended after this many days with no sign-in. Null turns that off.
    #[schema(minimum = 14, maximum = 1095, required = true)]
    pub suspend_after_days: Option<u16>,
}

impl UnusedAccountsView {
    pub const MEMBER: &str = "suspend_after_days";
    pub const DAYS: RangeInclusive<u16> = 14..=1095;
}

impl Caller {
    pub fn unused_accounts(&self) -> Result<UnusedAccountsView, Refusal> {
        allow_if(self.is_owner(), "Only an owner can see or change this setting.")?;
        Ok(UnusedAccountsView {
            suspend_after_days: self.catalog.unused_rule.map(|rule| rule.days),
        })
    }

    pub fn set_unused_accounts(
        &self,
        body: Object,
    ) -> Result<(CatalogChange, UnusedAccountsView), Refusal> {
        let before = self.unused_accounts()?;
        let is_given = body.contains_key(UnusedAccountsView::MEMBER);
        let mut reader = JsonReader::new(body);
        if !is_given {
            reader.reject(UnusedAccountsView::MEMBER, "Give a number of days, or null for never.");
        }
        let days = reader.optional(UnusedAccountsView::MEMBER, parse_days);
        let after = UnusedAccountsView { suspend_after_days: reader.finish_with(days)? };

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

/// A form sends the number as text.
fn parse_days(value: Value) -> Parsed<Option<u16>> {
    let days = match value {
        Value::Null => return Ok(None),
        Value::String(typed) => typed.trim().parse().ok(),
        other => other.as_u64().and_then(|days| u16::try_from(days).ok()),
    };
    let (least, most) = UnusedAccountsView::DAYS.into_inner();
    days.filter(|days| UnusedAccountsView::DAYS.contains(days))
        .map(Some)
        .ok_or_else(|| format!("Give a whole number of days from {least} to {most}."))
}
