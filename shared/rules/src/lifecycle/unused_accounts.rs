//! Suspending accounts that nobody uses, after a warning.

use chrono::NaiveDate;

use super::{Change, Mail};
use crate::{
    Instant,
    catalog::UnusedRule,
    event::EventAction,
    profile::{Profile, StoredStatus, SuspensionCause, UnusedWarning},
    value::Actor,
    window::Bound,
};

/// The reason recorded when an unused account is suspended.
pub const UNUSED: &str = "unused";

/// How far an account that could be suspended as unused has gone towards it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnusedStage {
    Since(Instant),
    WarnedUntil(Instant),
}

impl Profile {
    /// `None` for owners, and for anyone who is not active.
    pub fn unused_stage(&self) -> Option<UnusedStage> {
        if self.standing != StoredStatus::Active || self.details.is_owner() {
            return None;
        }
        Some(match &self.usage.unused_warning {
            Some(warning) => UnusedStage::WarnedUntil(warning.runs_out_at),
            None => UnusedStage::Since(self.unused_since()),
        })
    }

    /// The last day to sign in, for someone who has been sent a warning under `rule`.
    pub fn last_chance(&self, rule: UnusedRule) -> Option<NaiveDate> {
        let warning = self.usage.unused_warning.as_ref()?;
        (warning.sent && warning.revision == rule.revision).then_some(warning.last_chance)
    }

    pub(super) fn awaits_warning(&self, revision: u64) -> bool {
        self.usage
            .unused_warning
            .as_ref()
            .is_some_and(|owed| owed.revision == revision && !owed.sent)
    }

    pub fn knows_of_use_at(&self, at: Instant) -> bool {
        at <= self.unused_since()
    }

    /// Activation and reactivation restart the count.
    fn unused_since(&self) -> Instant {
        self.usage.used_at.max(self.times.activated_at).unwrap_or(self.times.created_at)
    }
}

impl Change {
    pub fn record_use(&mut self) {
        self.record_use_at(self.moment.now);
    }

    /// Warns or suspends, if `rule` says that it is time. Most sign-ins leave the profile alone, so
    /// it first learns of the last.
    pub fn enforce(&mut self, rule: UnusedRule, last_sign_in: Option<Instant>) {
        if let Some(at) = last_sign_in.filter(|at| !self.profile.knows_of_use_at(*at)) {
            self.record_use_at(at);
        }
        let now = self.moment.now;
        if matches!(self.profile.unused_stage(), Some(UnusedStage::WarnedUntil(end)) if end <= now)
        {
            match self
                .profile
                .usage
                .unused_warning
                .take()
                .filter(|given| given.revision == rule.revision)
            {
                Some(UnusedWarning { sent: true, .. }) => {
                    let reason = Some(UNUSED.to_owned());
                    self.suspend_at(now, Actor::System, SuspensionCause::Unused, reason);
                }
                Some(UnusedWarning { sent: false, .. }) => self.await_warning(rule),
                None => {}
            }
        }
        let cutoff = rule.warns_if_unused_since(self.moment);
        if matches!(self.profile.unused_stage(), Some(UnusedStage::Since(since)) if since < cutoff)
        {
            self.await_warning(rule);
            self.mails.push(Mail::UnusedWarning { revision: rule.revision });
        }
    }

    /// Starts the time to act, which runs to the day that the mail named.
    pub fn unused_warning_sent(&mut self, revision: u64, last_chance: NaiveDate) {
        if self.profile.awaits_warning(revision) {
            self.set_warning(revision, last_chance, true);
            self.record(EventAction::UnusedWarningSent);
        }
    }

    fn record_use_at(&mut self, at: Instant) {
        self.profile.usage.used_at = Some(at);
        self.profile.usage.unused_warning = None;
    }

    fn await_warning(&mut self, UnusedRule { revision, .. }: UnusedRule) {
        self.set_warning(revision, UnusedRule::last_chance(self.moment), false);
    }

    fn set_warning(&mut self, revision: u64, last_chance: NaiveDate, sent: bool) {
        let runs_out_at = Bound::Date(last_chance).end(self.moment.zone);
        self.profile.usage.unused_warning =
            Some(UnusedWarning { revision, last_chance, runs_out_at, sent });
    }
}
