//! The one way to change a profile.
//!
//! A [`Change`] starts by settling the stored profile against the clock, applies one action, and
//! ends with the new profile, its history and the mail it owes. The store saves those together.

mod access;
mod accounts;
mod actions;
mod alerts;
mod applications;
mod credentials;
mod effect;
mod erasure;
mod feeds;
mod invitations;
mod links;
mod mail;
mod methods;
mod passkeys;
mod providers;
mod provisioning;
mod reminders;
mod reviews;
mod settled;
mod settling;
mod sponsorship;
mod suspension;
#[cfg(test)]
mod tests;
mod undo;
mod unused_accounts;

pub use access::Access;
pub use accounts::Errand;
pub use actions::Action;
pub use alerts::{Alert, ConnectorAlert, FeedAlert, OwnerAlert, Refusals};
pub use credentials::{Code, SecurityNotice};
pub use effect::Effect;
pub use invitations::NoLink;
pub use links::{Link, LinkKind};
pub use mail::{Mail, ReviewMail};
pub use methods::{Methods, SecondStep};
pub use reminders::{DigestEntry, Topic};
pub use settled::Settled;
use settling::Trigger;
pub use sponsorship::Approval;
pub use suspension::SUSPENSION_CAUSES;
pub use unused_accounts::{UNUSED, UnusedStage};

use crate::{
    Instant, Moment,
    event::{Diffs, Event, EventAction, Subject, Via},
    profile::{Details, Past, Profile, StoredStatus},
    value::{Actor, StaffId},
    window::Phase,
};

/// The reason recorded when the window's end suspends someone.
pub const ACCESS_ENDED: &str = "access_ended";

/// In what capacity someone asks for a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// A page, the API, an import or a bulk action.
    Office,
    Sponsor,
    /// SCIM.
    Directory,
    Feed,
    Review,
}

#[derive(Clone, Debug)]
pub struct Change {
    stored: Option<Profile>,
    /// The stored profile as the clock left it, and how many of the events that took.
    before: Option<Settled>,
    clock_events: usize,
    profile: Settled,
    events: Vec<Event>,
    mails: Vec<Mail>,
    actor: Actor,
    channel: Channel,
    spared_session: Option<String>,
    approvals: Vec<Approval>,
    moment: Moment,
}

impl Change {
    /// Starts from a stored profile. A boundary that passed unnoticed takes effect first.
    pub fn begin(mut stored: Profile, actor: Actor, moment: Moment) -> Self {
        stored.times.modified_at.get_or_insert(stored.times.saved_at);
        let mut change = Self::new(Some(stored.clone()), stored, actor, moment);
        change.settle(Trigger::TimePassing);
        Self { before: Some(change.profile.clone()), clock_events: change.events.len(), ..change }
    }

    pub(crate) fn through(self, channel: Channel) -> Self {
        Self { channel, ..self }
    }

    pub fn create(id: StaffId, details: Details, actor: Actor, moment: Moment) -> Self {
        Self::create_through(Channel::Office, id, details, actor, moment)
    }

    pub(crate) fn create_through(
        channel: Channel,
        id: StaffId,
        mut details: Details,
        actor: Actor,
        moment: Moment,
    ) -> Self {
        let mut past = Past::default();
        while let Some(finished) = details.leave_term(moment) {
            past.add_term(finished);
        }
        let waits = details.window.phase(moment) == Phase::NotYet;
        let standing = if waits { StoredStatus::Waiting } else { StoredStatus::Invited };
        let mut profile = Profile { past, ..Profile::new(id, details.clone(), standing) };
        profile.times.created_at = moment.now;
        profile.directory.last_day_by_directory = channel == Channel::Directory;
        profile.sponsorship.invited_by = details.sponsor.filter(|_| channel == Channel::Sponsor);
        let mut change = Self::new(None, profile, actor, moment).through(channel);
        change.record(EventAction::Created).describe(None, &details);
        change.plan_reminders(None);
        change.settle(Trigger::ThisSave);
        change.send_needed_link();
        change
    }

    fn new(stored: Option<Profile>, mut profile: Profile, actor: Actor, moment: Moment) -> Self {
        let moment = profile.caught_up(moment);
        profile.version += 1;
        profile.times.saved_at = moment.now;
        Self {
            stored,
            before: None,
            clock_events: 0,
            profile: Settled(profile),
            events: Vec::new(),
            mails: Vec::new(),
            actor,
            channel: Channel::Office,
            spared_session: None,
            approvals: Vec::new(),
            moment,
        }
    }

    /// `None` for a new profile.
    pub fn stored(&self) -> Option<&Profile> {
        self.stored.as_ref()
    }

    pub fn profile(&self) -> &Settled {
        &self.profile
    }

    pub fn events(&self) -> &[Event] {
        &self.events
    }

    pub fn mails(&self) -> &[Mail] {
        &self.mails
    }

    pub fn actor(&self) -> Actor {
        self.actor
    }

    pub fn moment(&self) -> Moment {
        self.moment
    }

    /// Whether there is nothing to save.
    pub fn is_empty(&self) -> bool {
        let is_unchanged = |stored: &Profile| {
            let mut profile = self.profile.0.clone();
            (profile.version, profile.times.saved_at) = (stored.version, stored.times.saved_at);
            profile == *stored
        };
        self.events.is_empty() && self.mails.is_empty() && self.stored().is_some_and(is_unchanged)
    }

    /// What the clock had done before this change is not the batch's doing.
    pub fn in_batch(mut self, batch: Via) -> Self {
        self.events[self.clock_events..].iter_mut().for_each(|event| event.via = Some(batch));
        self
    }

    /// Says why, on the first thing that the actor did.
    pub(crate) fn because(&mut self, reason: Option<String>) {
        if let Some(event) = self.events.get_mut(self.clock_events) {
            event.reason = event.reason.take().or(reason);
        }
    }

    pub(crate) fn mark_as_canary(&mut self) {
        self.profile.is_canary = true;
    }

    fn activate_at(&mut self, at: Instant, actor: Actor) {
        self.profile.standing = StoredStatus::Active;
        self.profile.times.activated_at = Some(at);
        self.forget_identity();
        self.record_at(at, actor, EventAction::Activated);
    }

    fn shut_out(&mut self, standing: StoredStatus) {
        self.profile.standing = standing;
        self.profile.sessions.generation += 1;
        self.profile.usage.unused_warning = None;
        self.kill_links();
        self.mails.retain(|mail| *mail != Mail::AccessStarted);
    }

    fn record(&mut self, action: EventAction) -> &mut Event {
        self.record_at(self.moment.now, self.actor, action)
    }

    /// As part of this change's creation or edit, if it has one.
    fn record_edit(&mut self, changes: Diffs) {
        self.profile.undo = None;
        self.profile.times.modified_at = Some(self.moment.now);
        let is_edit = |action| matches!(action, EventAction::Created | EventAction::Updated);
        match self.events.iter_mut().find(|event| is_edit(event.action)) {
            Some(event) => event.changes.extend(changes),
            None => self.record(EventAction::Updated).changes = changes,
        }
    }

    fn record_at(&mut self, at: Instant, actor: Actor, action: EventAction) -> &mut Event {
        // An edit may be to hidden fields alone, so it says for itself what it has modified.
        if action != EventAction::Updated {
            self.profile.times.modified_at = Some(self.moment.now);
        }
        let event = Event::new(at, action, actor, Subject::Staff(self.profile.id));
        self.forget_undo_after(&event);
        self.events.push_mut(event)
    }
}
