//! The institution's rules for signing in, for invitations, for unused accounts and for retention.

use std::ops::RangeInclusive;

use chrono::{Days, NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Instant, Moment, window::Bound};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = SignInSettings)]
pub struct SignInRule {
    /// As if every role required one.
    pub second_factor_for_everyone: bool,
    pub keep_sign_ins_days: u16,
}

impl Default for SignInRule {
    fn default() -> Self {
        Self { second_factor_for_everyone: false, keep_sign_ins_days: 90 }
    }
}

impl SignInRule {
    pub fn kept_for(self) -> TimeDelta {
        TimeDelta::days(self.keep_sign_ins_days.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(as = InvitationSettings)]
pub struct InvitationRule {
    /// Whether an invitee may ask for a new link, for 30 days after the office's.
    pub renewable: bool,
    /// Whether an invitee is reminded once before their link expires.
    pub reminder: bool,
}

impl Default for InvitationRule {
    fn default() -> Self {
        Self { renewable: true, reminder: true }
    }
}

impl InvitationRule {
    /// How long before a link with this `lifetime` expires its reminder is sent.
    pub fn notice(lifetime: TimeDelta) -> TimeDelta {
        (lifetime / 2).min(TimeDelta::days(1))
    }
}

/// The institution's setting, while it is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnusedRule {
    pub days: u16,
    /// Differs after every change to the setting, which voids the warnings given before it.
    pub revision: u64,
}

impl UnusedRule {
    pub const DAYS: RangeInclusive<u16> = 14..=1095;
    /// The whole days that a warning leaves, after the day on which it is sent.
    pub const WARNING_DAYS: u16 = 7;

    /// Accounts last used before this instant are due a warning.
    pub fn warns_if_unused_since(self, moment: Moment) -> Instant {
        let quiet_days = self.days.saturating_sub(Self::WARNING_DAYS);
        Bound::Date(moment.today() - Days::new(quiet_days.into())).end(moment.zone)
    }

    /// The last day to sign in for someone who is warned at `moment`.
    pub fn last_chance(moment: Moment) -> NaiveDate {
        moment.today() + Days::new(Self::WARNING_DAYS.into())
    }
}

/// How long leavers are kept, while either time is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RetentionRule {
    pub staff_months: Option<u16>,
    pub guest_months: Option<u16>,
    /// Differs after every change to the setting, which voids the lists made before it.
    pub revision: u64,
}
