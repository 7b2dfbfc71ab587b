//! The rules of `docs/provisioning.md` for one person: the directory's part of the model.

use super::{
    details::{Details, Edit, Role},
    model::{Account, Cause, DIRECTORY, State, Verdict, Who},
    terms::closing,
};

const BY: Option<Who> = Some(DIRECTORY);

/// One PATCH, which may ask for several things.
#[derive(Clone, Debug, Default)]
pub struct Sync {
    pub active: Option<bool>,
    pub edit: Edit,
    /// The name and id of a newcomer whom the directory takes this profile for.
    pub successor: Option<u64>,
    /// It also has an operation that cannot be carried out.
    pub has_fault: bool,
}

impl Account {
    pub fn after_sync(mut self, sync: &Sync) -> Result<Self, Verdict> {
        let (ends, first) = (sync.active == Some(false), self.history.len());
        let is_another = self.would_be_someone_else(sync);
        let (edit, successor) = match self.as_sent(&sync.edit, sync.successor) {
            _ if self.is_deleted => return Err("404"),
            _ if ends && self.is_owner_in_post() => return Err("403"),
            _ if !ends && sync.has_fault => return Err("400"),
            _ if !ends && is_another => return Err("email_taken"),
            _ if is_another => (Edit::default(), None),
            Err(_) if ends => self.what_fits(sync),
            new => new.map(|_| (sync.edit.clone(), sync.successor))?,
        };
        let new = self.as_sent(&edit, successor)?;
        if ends {
            self.suspend(Cause::Provisioning, BY);
        }
        self.note_sent(&edit, |was| was.synced(&edit));
        self.replace_for_directory(new);
        if sync.active == Some(true) {
            self.lift_for_directory(first)?;
        }
        Ok(self)
    }

    pub fn after_deletion(mut self) -> Result<Self, Verdict> {
        match self.causes.contains(&Cause::Provisioning) {
            _ if self.is_deleted => return Err("404"),
            _ if self.is_owner_in_post() => return Err("403"),
            true => self.history.push(("updated", BY)),
            false => self.suspend(Cause::Provisioning, BY),
        }
        Ok(Self { is_deleted: true, ..self })
    }

    /// After a POST that [describes](Self::is_described_by) them.
    pub fn after_return(mut self, sent: &Details) -> Result<Self, Verdict> {
        if self.details.role.manages() {
            return Err("403");
        }
        let (first, external_id) =
            (self.history.len(), sent.external_id.or(self.details.external_id));
        let has_moved = sent.email != self.known_as().email;
        let role = has_moved.then_some((Role::Staff, self.details.scope));
        let edit = Edit { email: Some(sent.email.clone()), role, ..Edit::dates(sent.term()) };
        let new = self.synced(&edit).map_err(|_| "400")?;
        self.replace_for_directory(Details { name: sent.name, external_id, ..new });
        // Each POST has a new user name.
        self.note_update_since(first, BY);
        self.is_deleted = false;
        self.readmit();
        self.lift_for_directory(first)?;
        Ok(self)
    }

    pub fn is_described_by(&self, sent: &Details) -> bool {
        let (same_name, same_address) = self.agreement_with(sent);
        self.state == State::Suspended
            && !self.is_erased
            && match self.details.external_id.zip(sent.external_id) {
                Some((held, sent)) if held != sent => false,
                Some(_) if self.known_as().external_id.is_some() => same_name || same_address,
                _ => same_name && same_address,
            }
    }

    pub fn is_owner_in_post(&self) -> bool {
        self.details.role == Role::Owner && self.state != State::Suspended
    }

    /// Whether a newcomer could be taken for them.
    pub fn is_away(&self) -> bool {
        self.state == State::Suspended || self.state == State::Waiting && self.has_accepted
    }

    fn as_sent(&self, edit: &Edit, successor: Option<u64>) -> Result<Details, Verdict> {
        let new = self.synced(edit).map_err(|_| "400")?.passed_to(successor);
        match self.details.role {
            role if !role.manages() || new == self.details => Ok(new),
            Role::Manager if self.is_only_shortened_by(&new) => Ok(new),
            _ => Err("403"),
        }
    }

    /// A deactivation keeps each part that it can: the dates together or singly, and then the rest.
    fn what_fits(&self, Sync { edit, successor, .. }: &Sync) -> (Edit, Option<u64>) {
        let mut kept = Edit::default();
        for (from, until) in [(true, true), (true, false), (false, true)] {
            let tried = Edit {
                from: edit.from.clone().filter(|_| from).or(kept.from.clone()),
                until: edit.until.clone().filter(|_| until).or(kept.until.clone()),
                ..Edit::default()
            };
            if self.as_sent(&tried, None).is_ok() {
                kept = tried;
            }
        }
        let whole = Edit { email: edit.email.clone(), ..kept.clone() };
        if self.as_sent(&whole, *successor).is_ok() { (whole, *successor) } else { (kept, None) }
    }

    fn replace_for_directory(&mut self, mut new: Details) {
        let ends = |of: &Details| Vec::from_iter(of.terms().map(|(_, until)| closing(until)));
        let is_redated = ends(&self.details) != ends(&new);
        new.sponsor.take_if(|_| is_redated && !self.details.role.manages());
        let (old, was_waiting) = (self.details.clone(), self.state == State::Waiting);
        let has_moved = self.known_as().email != new.email;
        let who = |one: &Details| (one.name, one.email.clone(), one.external_id);
        self.replace(new, BY);
        if !self.may_hold_links() && who(&old) != who(&self.details) {
            self.left_as.get_or_insert(old);
        }
        // The clock will let them in, and asks nobody.
        if was_waiting && has_moved && self.state != State::Suspended && self.has_password {
            self.reset_sign_in(BY);
        }
    }

    pub fn known_as(&self) -> &Details {
        self.left_as.as_ref().unwrap_or(&self.details)
    }

    fn agreement_with(&self, new: &Details) -> (bool, bool) {
        (self.known_as().name == new.name, self.known_as().email == new.email)
    }

    fn would_be_someone_else(&self, Sync { active, edit, successor, .. }: &Sync) -> bool {
        let (old, is_out, active) = (&self.details, self.is_away(), *active);
        let new = &old.with(edit).passed_to(*successor);
        let (same_name, same_address) = self.agreement_with(new);
        let replaces_id = old.external_id.is_some() && old.external_id != new.external_id;
        let is_same = same_name || (self.known_as().external_id.is_some() && same_address);
        let matters = active == Some(true) || (old.name, &old.email) != (new.name, &new.email);
        self.has_accepted
            && (replaces_id && (is_out || active == Some(false)) || is_out && matters && !is_same)
    }

    fn lift_for_directory(&mut self, first: usize) -> Result<(), Verdict> {
        let has_extended =
            self.is_directorys_to_extend && self.has_directorys_day && !self.has_ended();
        let mut left = self.causes.clone();
        left.retain(|cause| {
            *cause == Cause::ByHand || *cause == Cause::AccessEnded && !has_extended
        });
        match (self.details.role.manages(), left.is_empty()) {
            _ if left == self.causes => {}
            (false, true) => {
                self.readmit();
                self.reactivate(BY);
            }
            (false, false) => {
                self.readmit();
                self.causes = left;
                self.note_update_since(first, BY);
            }
            (true, true) => return Err("403"),
            (true, false) => {}
        }
        Ok(())
    }

    fn readmit(&mut self) {
        if self.known_as().email != self.details.email && self.has_password {
            self.reset_sign_in(BY);
        }
    }
}

impl Details {
    fn passed_to(self, successor: Option<u64>) -> Self {
        let external_id = successor.or(self.external_id);
        Self { name: successor.unwrap_or(self.name), external_id, ..self }
    }
}
