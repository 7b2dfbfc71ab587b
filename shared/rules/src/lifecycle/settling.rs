//! What the clock does to a profile: terms start and end, and roles end.
//!
//! The steps are taken in order of time, and give the same sessions and links however seldom
//! anyone looks. So a gap between two terms ends the earlier sessions even if nothing noticed it.

use chrono::TimeDelta;
use chrono_tz::Tz;

use super::{ACCESS_ENDED, Change, Mail};
use crate::{
    Instant, Moment,
    event::{Event, EventAction, Subject, extend_diffs},
    profile::{Details, Profile, StoredStatus, SuspensionCause},
    value::{Actor, RoleName},
    window::Phase,
};

/// What moved a profile across a boundary, which decides the time recorded and who is named.
#[derive(Clone, Copy)]
pub(super) enum Trigger {
    TimePassing,
    ThisSave,
}

enum ClockStep {
    EndRole(RoleName),
    NextTerm,
    Open,
    Wait,
    Close,
    AddCauses,
}

impl Profile {
    pub fn is_settled(&self, moment: Moment) -> bool {
        self.next_step(self.caught_up(moment)).is_none()
    }

    pub fn holds(&self, role: &RoleName, moment: Moment) -> bool {
        self.at(moment).details.roles.contains(role)
    }

    /// When the clock will next change this profile.
    pub fn next_boundary(&self, zone: Tz) -> Option<Instant> {
        let Details { window, later_windows, .. } = &self.details;
        let of_window = match self.standing {
            StoredStatus::Suspended(_) if later_windows.is_empty() => None,
            StoredStatus::Waiting => window.opens(zone),
            _ => window.closes(zone),
        };
        self.details.role_ends(zone).chain(of_window).min()
    }

    /// A request that read its clock just before another one saved must not undo that save's
    /// boundary. A clock that is far behind was put back on purpose, and is believed.
    pub(super) fn caught_up(&self, moment: Moment) -> Moment {
        let just_behind = moment.now < self.times.saved_at
            && self.times.saved_at - moment.now < TimeDelta::minutes(1);
        if just_behind { Moment { now: self.times.saved_at, ..moment } } else { moment }
    }

    /// The earliest step that is due, with the instant at which it fell due.
    fn next_step(&self, moment: Moment) -> Option<(Instant, ClockStep)> {
        let (Moment { now, zone }, window) = (moment, &self.details.window);
        let of_window = match (&self.standing, window.phase(moment)) {
            _ if self.details.has_term_to_leave(moment) => {
                Some((window.closes(zone), ClockStep::NextTerm))
            }
            (StoredStatus::Suspended(_), _) => {
                self.unrecorded_cause(moment).map(|_| (None, ClockStep::AddCauses))
            }
            (_, Phase::Over) => Some((window.closes(zone), ClockStep::Close)),
            (StoredStatus::Waiting, Phase::Open) => Some((window.opens(zone), ClockStep::Open)),
            (StoredStatus::Invited | StoredStatus::Active, Phase::NotYet) => {
                Some((None, ClockStep::Wait))
            }
            _ => None,
        };
        let ended = self.details.roles_until.iter().map(|(role, day)| (day.end(zone), role));
        let of_roles = ended.filter(|(at, _)| *at <= now);
        of_roles
            .map(|(at, role)| (at, ClockStep::EndRole(role.clone())))
            .chain(of_window.map(|(at, step)| (at.unwrap_or(now), step)))
            .min_by_key(|(at, _)| *at)
    }
}

impl Change {
    pub(super) fn settle(&mut self, trigger: Trigger) {
        while let Some((due_at, step)) = self.profile.next_step(self.moment) {
            let (at, actor) = match trigger {
                Trigger::TimePassing => (due_at, Actor::System),
                Trigger::ThisSave => (self.moment.now, self.actor),
            };
            match step {
                ClockStep::EndRole(role) => self.end_role(role, at, actor),
                ClockStep::NextTerm => self.start_next_term(at, actor),
                ClockStep::Open => {
                    self.activate_at(at, actor);
                    if !self.send_needed_link() && !self.profile.mailbox.is_uninvited {
                        self.mails.push(Mail::AccessStarted);
                        self.mention_last_day();
                    }
                }
                ClockStep::Wait => self.wait(at, actor),
                ClockStep::Close => {
                    let reason = Some(ACCESS_ENDED.to_owned());
                    self.suspend_at(at, actor, SuspensionCause::AccessEnded, reason);
                }
                ClockStep::AddCauses => self.settle_suspension(),
            }
        }
    }

    fn wait(&mut self, at: Instant, actor: Actor) {
        let was_in = self.profile.may_hold_links();
        self.shut_out(StoredStatus::Waiting);
        if was_in {
            self.record_at(at, actor, EventAction::Inactivated);
        }
    }

    fn end_role(&mut self, role: RoleName, at: Instant, actor: Actor) {
        let before = self.profile.details.clone();
        let Profile { details, past, .. } = &mut *self.profile;
        details.roles.retain(|held| *held != role);
        past.roles.extend(details.roles_until.remove_entry(&role));
        if details.roles.is_empty() {
            details.roles.push(RoleName::general());
        }
        self.note_lost_roles(&before.roles);
        self.record_step(at, actor, EventAction::RoleEnded, &before);
    }

    fn start_next_term(&mut self, at: Instant, actor: Actor) {
        let before = self.profile.details.clone();
        let Some(finished) = self.profile.details.leave_term(self.moment) else { return };
        let has_gap = !finished.touches(&self.profile.details.window, self.moment.zone);
        self.profile.past.add_term(finished);
        self.record_step(at, actor, EventAction::TermEnded, &before);
        if has_gap {
            self.plan_reminders_for_next_term();
            // Someone stored as waiting may have signed in during a term that nothing recorded.
            if self.profile.suspension().is_none() {
                self.wait(at, actor);
            }
        }
    }

    /// Steps of one kind at one instant are one event, so that any number fit in a transaction.
    fn record_step(&mut self, at: Instant, actor: Actor, action: EventAction, before: &Details) {
        let mut step = Event::new(at, action, actor, Subject::Staff(self.profile.id));
        step.describe(Some(before), &self.profile.details);
        let is_alike =
            |event: &&mut Event| (event.at, event.actor, event.action) == (at, actor, action);
        match self.events.iter_mut().find(is_alike) {
            Some(event) => extend_diffs(&mut event.changes, step.changes),
            None => self.record_at(at, actor, action).changes = step.changes,
        }
    }
}
