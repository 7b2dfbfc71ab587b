//! What a feed remembers of one person.

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Details, Profile};
use crate::{
    Instant,
    request::Object,
    value::{RoleName, StaffId},
    window::{Bound, Window},
};

/// What HR says is kept under the members of a profile, a field under `fields.` and its id, and these.
pub(crate) const GONE: &str = "gone";
pub(crate) const PROTECTED_ROLES: &str = "protected_roles";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FeedRecord {
    pub(crate) feed: StaffId,
    /// HR's own, whatever is done to the field.
    pub(crate) number: String,
    /// What HR has said that took effect.
    pub(crate) said: Object,
    /// What it has said since that the feed may not do. The owners have been told.
    #[serde(default, skip_serializing_if = "Object::is_empty")]
    pub(crate) refused: Object,
    /// Present while their last day is HR's, and nobody else has changed their terms.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) last_day: Option<FeedsLastDay>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) former: Vec<FormerNumber>,
    /// The roles that the office gave before HR named them too.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) roles_by_hand: Vec<RoleName>,
    /// They are gone only in that HR has stopped listing them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_missing: bool,
    /// The sponsor whom they had when it met them, until it can take them on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) old_sponsor: Option<StaffId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FeedsLastDay {
    /// The terms that it cut short, or else those that it gave.
    pub(crate) replaced: Vec<Window>,
    /// Whether their own end was HR's too, and so goes when HR gives none.
    pub(crate) was_said: bool,
}

/// A number by which another feed, or this one, used to know them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FormerNumber {
    pub(crate) feed: StaffId,
    pub(crate) number: String,
    /// Whether that feed had them as present when it lost them, and with which hire date.
    pub(crate) was_present: bool,
    pub(crate) hired: Value,
}

pub(crate) fn value_in<'a>(object: &'a Object, member: &str) -> &'a Value {
    object.get(member).unwrap_or(&Value::Null)
}

pub(crate) fn day_in(value: &Value) -> Option<Bound> {
    Bound::parse(value.as_str()?).ok()
}

/// The end of the last term, from `access_until` and `later_windows`.
pub(crate) fn final_day_in(until: &Value, later: &Value) -> Option<Bound> {
    day_in(later.as_array().and_then(|terms| terms.last()).map_or(until, |it| &it["access_until"]))
}

impl FeedRecord {
    pub(crate) fn blank(feed: StaffId, number: String) -> Self {
        let (said, refused, last_day, former, roles_by_hand, is_missing, old_sponsor) =
            Default::default();
        Self {
            feed,
            number,
            said,
            refused,
            last_day,
            former,
            roles_by_hand,
            is_missing,
            old_sponsor,
        }
    }

    /// HR's latest word, whether or not it took effect.
    pub(crate) fn heard(&self, member: &str) -> &Value {
        self.refused.get(member).unwrap_or_else(|| value_in(&self.said, member))
    }

    /// From when HR says that they have left.
    pub(crate) fn left_at(&self, zone: Tz) -> Option<Instant> {
        if *self.heard(GONE) == true {
            return Some(Instant::UNIX_EPOCH);
        }
        final_day_in(self.heard("access_until"), self.heard("later_windows")).map(|it| it.end(zone))
    }

    /// Whether the feed has shut them out, even if the office has let them in since.
    pub(crate) fn has_let_go(&self) -> bool {
        *value_in(&self.said, GONE) == true
    }
}

impl Profile {
    pub(crate) fn record_of(&self, feed: StaffId) -> Option<&FeedRecord> {
        self.feed.as_deref().filter(|record| record.feed == feed)
    }

    /// Their details with whatever time a feed's last day has taken away.
    pub(crate) fn before_feeds_last_day(&self, zone: Tz) -> Details {
        let mut details = self.details.clone();
        let held = &self.details.window;
        let own = self.feed.iter().filter_map(|record| record.last_day.as_ref());
        let replaced = own.flat_map(|own| &own.replaced);
        let mut terms = Vec::from_iter(replaced.filter(|it| Some(it.end(zone)) > held.opens(zone)));
        if terms.is_empty() {
            return details;
        }
        // Ending someone between terms leaves them in a finished one, which must stay finished.
        if terms[0].opens(zone) < Some(held.end(zone)) {
            details.window.until.clone_from(&terms.remove(0).until);
        }
        details.later_windows = terms.into_iter().cloned().collect();
        details
    }
}
