//! Putting back what a batch changed.
//!
//! A profile remembers how it stood before each of the last few batches, and forgets that as soon as
//! anyone changes it in another way. So an undo can never take away what somebody has decided since.

use std::collections::BTreeSet;

use serde_json::json;
use staffroom_languages::Language;

use super::{Change, SUSPENSION_CAUSES, Trigger};
use crate::{
    Instant,
    event::{Diff, Event, EventAction, Via, ViaKind},
    profile::{
        Details, LANGUAGE, Overwritten, Profile, StoredStatus, Suspension, SuspensionCause,
        UndoRecord, feed::GONE,
    },
    value::RoleName,
    window::{Bound, Phase},
};

const NOT_ADDED: &str = "The run that added them was undone";
/// In bytes, for all but the latest record. That is about 20 bulk actions.
const ROOM_FOR_EARLIER: usize = 10_000;

impl UndoRecord {
    /// This and the earlier ones, as far as they are live and fit into `room`.
    fn trimmed(mut self: Box<Self>, now: Instant, room: usize) -> Option<Box<Self>> {
        let earlier = self.earlier.take();
        let room = room.checked_sub(json!(self).to_string().len()).filter(|_| now < self.until)?;
        self.earlier = earlier.and_then(|earlier| earlier.trimmed(now, room));
        Some(self)
    }

    /// `present`, with all that the batch changed as it was.
    pub(crate) fn details(&self, present: &Details) -> Details {
        let Self { roles, roles_until, window, later_windows, sponsor, .. } = self.clone();
        let details =
            Details { roles, roles_until, window, later_windows, sponsor, ..present.clone() };
        let Some(earlier) = self.overwritten.clone() else { return details };
        let Overwritten { first_name, last_name, email, personal_email, language, scopes, .. } =
            earlier;
        let mut details =
            Details { first_name, last_name, email, personal_email, language, scopes, ..details };
        let fields = earlier.fields.into_iter();
        details.fields.extend(fields.filter(|(id, _)| !self.changed_fields.contains(id)));
        details.fields.retain(|_, value| !value.is_null());
        details
    }
}

impl Overwritten {
    fn of(before: &Profile, after: &Profile) -> Self {
        let Details { first_name, last_name, email, personal_email, language, scopes, .. } =
            before.details.clone();
        let (had, has) = (&before.details.fields, &after.details.fields);
        let changed = had.keys().chain(has.keys()).filter(|id| had.get(id) != has.get(id));
        let fields = changed.map(|id| (*id, json!(had.get(id)))).collect();
        let feed = before.feed.clone();
        Self { first_name, last_name, email, personal_email, language, scopes, fields, feed }
    }
}

impl Profile {
    /// The latest first.
    pub(crate) fn undo_records(&self) -> impl Iterator<Item = &UndoRecord> {
        std::iter::successors(self.undo.as_deref(), |record| record.earlier.as_deref())
    }

    /// The roles that undoing the latest batch would give back.
    pub fn undoable_losses(&self) -> impl Iterator<Item = (&RoleName, Instant)> {
        let had =
            self.undo.iter().flat_map(|undo| undo.roles.iter().map(|role| (role, undo.until)));
        had.filter(|(role, _)| !self.details.roles.contains(role))
    }

    /// Whether they are suspended by hand, and undoing a batch would lift that.
    pub(crate) fn has_undoable_hold(&self, now: Instant) -> bool {
        let lifts = |record: &UndoRecord| {
            now < record.until
                && !matches!(&record.standing, StoredStatus::Suspended(former) if former.causes().contains(&SuspensionCause::ByHand))
        };
        self.is_suspended_for(SuspensionCause::ByHand) && self.undo_records().any(lifts)
    }

    /// Whether nothing but reactivating them lets them in again.
    pub(crate) fn is_held_for_good(&self, now: Instant) -> bool {
        self.is_suspended_for(SuspensionCause::ByHand) && !self.has_undoable_hold(now)
    }
}

impl Event {
    /// Mail, signing in and a day starting or ending change nothing that an undo would put back.
    pub fn stops_undo(&self) -> bool {
        use EventAction::{NotApplied, Reactivated, RoleEnded, TermEnded, Updated};
        match self.action {
            Updated if self.is_own_choice_of_language() => false,
            Reactivated | RoleEnded | TermEnded | Updated => true,
            NotApplied | EventAction::Reviewed | EventAction::Exported => false,
            _ if self.is_about_legal_hold() => false,
            _ => self.actor.staff_id().is_some_and(|id| Some(id) != self.staff_id()),
        }
    }

    fn is_own_choice_of_language(&self) -> bool {
        self.actor.staff_id() == self.staff_id() && self.changes.keys().eq([LANGUAGE])
    }
}

impl Change {
    /// The last step of a change that a batch makes.
    pub fn undoable(mut self, batch: Via, until: Instant) -> Self {
        let is_unchanged = |before: &Profile| {
            self.events.len() == self.clock_events && before.feed == self.profile.feed
        };
        if self.before.as_deref().is_some_and(is_unchanged) {
            return self;
        }
        let before = self.before.as_ref().unwrap_or(&self.profile).0.clone();
        let overwritten = Some(Overwritten::of(&before, &self.profile))
            .filter(|it| *it != Overwritten::of(&self.profile, &self.profile));
        let Details { roles, roles_until, window, later_windows, sponsor, .. } = before.details;
        self.profile.undo = Some(Box::new(UndoRecord {
            batch: batch.id,
            is_of_file: batch.kind != ViaKind::BulkAction,
            was_added: self.before.is_none(),
            overwritten,
            until,
            standing: before.standing,
            roles,
            roles_until,
            window,
            later_windows,
            sponsor,
            past: before.past,
            cut_short: before.sponsorship.cut_short,
            last_day_by_directory: before.directory.last_day_by_directory,
            deleted_by_directory: before.directory.provisioning.deleted,
            changed_fields: BTreeSet::new(),
            earlier: before.undo.and_then(|it| it.trimmed(self.moment.now, ROOM_FOR_EARLIER)),
        }));
        self
    }

    /// Their own choice. It must not let them keep what a batch gave by mistake, so an undo still
    /// works, and leaves it.
    pub fn choose_language(&mut self, language: Option<Language>) {
        let mut undo = self.profile.undo.take();
        self.replace_details(Details { language, ..self.profile.details.clone() });
        let mut next = undo.as_deref_mut();
        while let Some(record) = next {
            record.overwritten.iter_mut().for_each(|it| it.language = language);
            next = record.earlier.as_deref_mut();
        }
        self.profile.undo = undo;
    }

    /// An edit says for itself what it has changed.
    pub(super) fn forget_undo_after(&mut self, event: &Event) {
        let is_change = event.stops_undo() && event.action != EventAction::Updated;
        self.profile.undo.take_if(|record| is_change || self.moment.now >= record.until);
    }

    pub(crate) fn forget_undo_if(&mut self, is_decided: bool) {
        self.profile.undo.take_if(|_| is_decided);
    }

    pub(crate) fn undo(&mut self, mut record: UndoRecord) {
        let mut earlier = record.earlier.take();
        earlier.iter_mut().for_each(|it| it.changed_fields.extend(&record.changed_fields));
        self.profile.undo = None;
        if record.was_added {
            return self.end_at_once();
        }
        let details = record.details(&self.profile.details);
        let was_verified = self.profile.mailbox.former_email.as_ref() == Some(&details.email);
        let is_redirected = self.replace_with_addresses(details);
        if was_verified {
            self.prove_address();
        }
        record.overwritten.clone().into_iter().for_each(|it| self.profile.feed = it.feed);
        self.restore_standing(record);
        if is_redirected {
            self.send_needed_link();
        }
        self.profile.undo = earlier;
    }

    /// A feed's own cause lets the corrected file bring them back.
    fn end_at_once(&mut self) {
        if let Some(record) = &mut self.profile.feed {
            record.said.insert(GONE.to_owned(), true.into());
            let feed = record.feed;
            return self.shut_out_for(feed, NOT_ADDED);
        }
        let (mut details, zone) = (self.profile.details.clone(), self.moment.zone);
        if details.window.phase(self.moment) != Phase::Over {
            let end = Bound::at(self.moment.now);
            details.window.from.take_if(|day| day.start(zone) >= end.end(zone));
            details.window.until = Some(end);
            details.later_windows.clear();
        }
        self.edit(details);
    }

    fn restore_standing(&mut self, record: UndoRecord) {
        self.profile.past = record.past;
        self.profile.sponsorship.cut_short = record.cut_short;
        self.profile.directory.last_day_by_directory = record.last_day_by_directory;
        if let StoredStatus::Suspended(former) = record.standing {
            self.profile.directory.provisioning.deleted = record.deleted_by_directory;
            self.restore_suspension(former);
            return self.settle(Trigger::ThisSave);
        }

        self.settle(Trigger::ThisSave);
        let is_over = self.profile.details.window.phase(self.moment) == Phase::Over;
        let ended = (!is_over).then_some(SuspensionCause::AccessEnded);
        self.suspension_mut().into_iter().for_each(|suspension| suspension.feeds.clear());
        let given = [SuspensionCause::ByHand, SuspensionCause::Feed];
        self.lift(&Vec::from_iter(ended.into_iter().chain(given)));
        if record.standing == StoredStatus::Invited {
            self.stay_invited();
        }
    }

    /// Reactivating makes someone active without their accepting, which taking a change back must not.
    pub(super) fn stay_invited(&mut self) {
        if self.profile.standing == StoredStatus::Active && !self.profile.has_credentials() {
            self.profile.standing = StoredStatus::Invited;
            self.profile.times.activated_at = None;
        }
    }

    fn restore_suspension(&mut self, former: Suspension) {
        let reason = former.reason().map(str::to_owned);
        match self.profile.suspension().cloned() {
            Some(present) if present.causes() != former.causes() => {
                let diff = Diff { from: json!(present.causes()), to: json!(former.causes()) };
                self.record_edit([(SUSPENSION_CAUSES.to_owned(), diff)].into());
            }
            Some(present) if present.reason() == former.reason() => {}
            Some(_) => self.record(EventAction::Suspended).reason = reason,
            None => {
                self.shut_out(StoredStatus::Suspended(former.clone()));
                self.profile.times.suspended_at = Some(self.moment.now);
                self.record(EventAction::Suspended).reason = reason;
            }
        }
        self.profile.standing = StoredStatus::Suspended(former);
    }
}
