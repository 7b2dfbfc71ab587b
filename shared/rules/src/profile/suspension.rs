//! Why someone is suspended.

use std::collections::{BTreeMap, BTreeSet};

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Directory, Identity, Profile, StoredStatus};
use crate::{Instant, value::StaffId};

/// How the reason starts when an import suspends a leaver, which is all that format 2 kept of that.
pub const MARKED_AS_GONE: &str = "Marked as gone in";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum SuspensionCause {
    ByHand,
    AccessEnded,
    Unused,
    /// A directory deactivated or deleted them.
    Provisioning,
    /// A feed marked them as gone, or no longer lists them.
    Feed,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored")]
pub struct Suspension {
    /// Each with its reason, which is free text that could say anything.
    pub(crate) causes: BTreeMap<SuspensionCause, Option<String>>,
    /// A directory set the last day that passed, or has itself suspended them.
    pub(crate) directory_may_extend: bool,
    /// The hand was their sponsor's, which ends a visit and is no discipline.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) by_sponsor: bool,
    /// The hand was a reviewer's.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) by_review: bool,
    /// Whether a file or a review has said that they have left. With none, the reason tells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) has_left: Option<bool>,
    /// Who they were before a directory changed that during this suspension.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) left_as: Option<Box<Identity>>,
    /// The cause `Feed` holds until each of these has lifted it.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) feeds: BTreeSet<StaffId>,
    /// The API keys that gave the cause `Provisioning`.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) directories: BTreeSet<StaffId>,
    /// A feed has given them a last day since another's ended their access.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) ended_before_feed: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Stored {
    causes: BTreeMap<SuspensionCause, Option<String>>,
    directory_may_extend: bool,
    by_sponsor: bool,
    by_review: bool,
    has_left: Option<bool>,
    left_as: Option<Box<Identity>>,
    feeds: BTreeSet<StaffId>,
    directories: BTreeSet<StaffId>,
    ended_before_feed: bool,
    /// Format 1 has one cause and its reason.
    cause: Option<SuspensionCause>,
    reason: Option<String>,
}

impl From<Stored> for Suspension {
    fn from(stored: Stored) -> Self {
        let mut causes = stored.causes;
        causes.extend(stored.cause.map(|cause| (cause, stored.reason)));
        Self {
            causes,
            directory_may_extend: stored.directory_may_extend,
            by_sponsor: stored.by_sponsor,
            by_review: stored.by_review,
            has_left: stored.has_left,
            left_as: stored.left_as,
            feeds: stored.feeds,
            directories: stored.directories,
            ended_before_feed: stored.ended_before_feed,
        }
    }
}

impl Suspension {
    pub fn causes(&self) -> Vec<SuspensionCause> {
        self.causes.keys().copied().collect()
    }

    /// That of the first cause that has one, so the office's own words come before any other.
    pub fn reason(&self) -> Option<&str> {
        self.causes.values().find_map(Option::as_deref)
    }

    pub fn reason_for(&self, cause: SuspensionCause) -> Option<&str> {
        self.causes.get(&cause)?.as_deref()
    }

    pub(crate) fn add(
        &mut self,
        cause: SuspensionCause,
        reason: Option<String>,
        last_day_by_directory: bool,
    ) {
        self.causes.insert(cause, reason);
        self.by_sponsor &= cause != SuspensionCause::ByHand;
        if cause == SuspensionCause::ByHand {
            // Anyone can type those words.
            (self.by_review, self.has_left) = (false, self.reads_as_leaver().then_some(false));
        }
        if matches!(cause, SuspensionCause::AccessEnded | SuspensionCause::Provisioning) {
            self.directory_may_extend = last_day_by_directory || self.has_directory_cause();
        }
    }

    /// Whether it says that they have left, and not only that they are kept out.
    fn is_departure(&self) -> bool {
        self.by_sponsor
            || self.has_directory_cause()
            || self.causes.contains_key(&SuspensionCause::Feed)
            || self.has_left.unwrap_or(self.reads_as_leaver())
    }

    fn reads_as_leaver(&self) -> bool {
        self.reason_for(SuspensionCause::ByHand).is_some_and(|it| it.starts_with(MARKED_AS_GONE))
    }

    pub(crate) fn has_directory_cause(&self) -> bool {
        self.causes.contains_key(&SuspensionCause::Provisioning)
    }
}

impl Profile {
    pub fn suspension(&self) -> Option<&Suspension> {
        match &self.standing {
            StoredStatus::Suspended(suspension) => Some(suspension),
            _ => None,
        }
    }

    /// When they left, or will if nobody changes anything. It is never before their final term starts.
    pub(crate) fn left_at(&self, zone: Tz) -> Option<Instant> {
        let (term, suspension) = (self.details.final_term(), self.suspension());
        let out_since = suspension.and(self.times.suspended_at);
        let by_word = suspension
            .filter(|it| it.is_departure())
            .and(self.times.further_cause_at.max(out_since));
        // A term that was booked before they left may yet be taken up.
        let has_several = !self.details.later_windows.is_empty() || !self.past.terms.is_empty();
        let by_word = by_word.filter(|at| !has_several || term.opens(zone) <= Some(*at));
        let left = term.closes(zone).into_iter().chain(by_word).min().filter(|_| !self.erased)?;
        Some(left).max(out_since).max(term.opens(zone))
    }

    /// Whether a directory knows them, and has neither ended their access nor given their last day.
    pub(crate) fn is_in_directory(&self) -> bool {
        let Directory { provisioning, last_day_by_directory, .. } = &self.directory;
        (provisioning.external_id.is_some() || provisioning.user_name.is_some())
            && !(provisioning.deleted || *last_day_by_directory)
            && !self.is_suspended_for(SuspensionCause::Provisioning)
    }

    pub fn is_suspended_for(&self, cause: SuspensionCause) -> bool {
        self.suspension().is_some_and(|suspension| suspension.causes.contains_key(&cause))
    }

    /// Whether a last day that has passed is all that keeps them out.
    pub fn has_only_ended(&self) -> bool {
        self.suspension().is_some_and(|held| held.causes() == [SuspensionCause::AccessEnded])
    }
}
