//! Carrying out an office's commands. Each change goes to the gate.

use super::{Caller, allow_if};
use crate::{
    Result,
    input::{self, Command, NewDates, ProfileEdit},
    lifecycle::{Action, Change, Channel},
    profile::Profile,
    request::{Request, Sent},
    value::{RoleName, StaffId},
};

impl Caller {
    pub fn create(&self, id: StaffId, edit: &Sent<ProfileEdit>) -> Result<Change> {
        let mut change = self.create_through(Channel::Office, id, edit)?;
        if self.is_check() {
            change.mark_as_canary();
        }
        Ok(change)
    }

    pub(crate) fn create_through(
        &self,
        channel: Channel,
        id: StaffId,
        edit: &Sent<ProfileEdit>,
    ) -> Result<Change> {
        self.may_manage_staff()?;
        let details = self.details(None, edit, false)?;
        let mut change = Change::create_through(channel, id, details, self.actor(), self.moment);
        self.hold_and_explain(&mut change, &edit.members)?;
        self.judged(change)
    }

    pub fn act_on(&self, stored: Profile, command: &Command) -> Result<Change> {
        self.may_ever(command.action())?;
        self.may_see(&stored)?;
        let mut change = Change::begin(stored, self.actor(), self.moment);
        let mut allowed = self.may(command.action(), change.profile());
        let is_date = |name: &String| NewDates::MEMBERS.contains(&&**name);
        if matches!(command, Command::EndBy(_))
            || matches!(command, Command::Edit(edit) if edit.names().iter().all(is_date))
        {
            allowed =
                allowed.or_else(|why| self.may(Action::Suspend, change.profile()).or(Err(why)));
        }
        // Only its result shows what an edit needs. Of any other fault, a lack of rights is told first.
        match self.carry_out(&mut change, command) {
            Ok(()) if command.action() == Action::Edit && !change.effect().by_actor.is_empty() => {}
            outcome => allowed.and(outcome)?,
        }
        self.judged(change)
    }

    /// Starts a manager's change to someone whom they can see.
    pub(crate) fn begin(&self, stored: Profile) -> Result<Change> {
        self.may_manage_staff()?;
        self.may_see(&stored)?;
        Ok(Change::begin(stored, self.actor(), self.moment))
    }

    pub(crate) fn judged(&self, change: Change) -> Result<Change> {
        self.judge(&change).map(|()| change)
    }

    fn carry_out(&self, change: &mut Change, command: &Command) -> Result<()> {
        let (profile, is_sync) = (change.profile(), self.is_person().is_err());
        profile.admits(Action::Edit)?;
        command.expects(&self.reduce(profile.clone()))?;
        match command {
            Command::Edit(edit) => {
                let is_decided = is_sync && self.decides_undo(profile, &edit.members, None);
                change.edit(self.details(Some(profile), edit, is_sync)?);
                self.hold_and_explain(change, &edit.members)?;
                change.forget_undo_if(is_decided);
            }
            Command::EndBy(sent) => {
                let day = sent.accept(|it| it.access_until)?;
                let edit = ProfileEdit::ending(&profile.details, day, self.moment.zone)?;
                change.edit(self.details(Some(profile), &Sent::sound(edit), is_sync)?);
            }
            Command::Reactivate(dates) => {
                change.reactivate(self.details(Some(profile), dates, is_sync)?)?;
                change.because(dates.members.reason.clone());
            }
            Command::Suspend(sent) => {
                let input::Suspension { reason, hold } = sent.accept(Some)?;
                change.suspend(reason, hold.unwrap_or_default())?;
            }
            Command::Plain(action, sent) => match sent.accept(|()| Some(action))? {
                Action::Resend => change.resend()?,
                Action::Activate => change.activate()?,
                Action::SignOut => change.sign_out(),
                Action::ResetSignIn => change.reset_sign_in(),
                Action::Erase => change.erase()?,
                Action::Edit | Action::Suspend | Action::Reactivate => {}
            },
        }
        Ok(())
    }

    /// Asking for a hold is refused even if it would change nothing, which would tell how things stand.
    fn hold_and_explain(&self, change: &mut Change, edit: &ProfileEdit) -> Result<()> {
        let mut reason = edit.reason.clone();
        if let Some(holds) = edit.legal_hold {
            self.may_set_legal_hold()?;
            change.set_legal_hold(holds, &mut reason);
        }
        change.because(reason);
        Ok(())
    }

    pub fn may_set_legal_hold(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can see or set a legal hold.")
    }

    /// Whether a profile is privileged or holds a restricted role, before or after `change`.
    pub fn touches_privilege(&self, change: &Change) -> bool {
        change
            .stored()
            .into_iter()
            .chain([&**change.profile()])
            .any(|profile| self.catalog.is_protected(&profile.details.roles))
    }

    pub fn may_erase(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can erase a profile.")
    }

    pub fn may_give(&self, role: &RoleName) -> bool {
        self.is_owner() || !self.catalog.is_protected(std::slice::from_ref(role))
    }

    /// Someone outside the caller's scopes does not exist for them.
    pub fn may_see(&self, profile: &Profile) -> Result<()> {
        if profile.id == self.id() {
            return Ok(());
        }
        self.may_find_staff()?;
        if self.covers(&profile.details.scopes) { Ok(()) } else { Err(StaffId::NOT_FOUND) }
    }
}
