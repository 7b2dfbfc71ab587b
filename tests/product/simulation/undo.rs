//! The rules of "Undoing" in `docs/importing.md`: what a person remembers of a bulk action.

use std::sync::Arc;

use super::{
    details::{Details, Edit},
    model::{Account, Cause, Instant, State, Verdict, Who},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Reversal {
    /// A place in the ledger's batches.
    batch: usize,
    until: Instant,
    was: Account,
    /// The length of their history just after the bulk action.
    since: usize,
    earlier: Option<Arc<Self>>,
}

impl Account {
    /// The last step of a change that a bulk action makes to someone who `was` so.
    pub fn undoable(self, was: Self, batch: usize, until: Instant) -> Self {
        let earlier = was.reversal().filter(|it| self.now < it.until).cloned().map(Arc::new);
        let (was, since) = (Self { reversal: None, ..was }, self.history.len());
        Self { reversal: Some(Arc::new(Reversal { batch, until, was, since, earlier })), ..self }
    }

    /// How they were before `batch`, unless they have been changed since.
    fn before_batch(&self, batch: usize) -> Option<&Self> {
        self.reversal().filter(|reversal| reversal.batch == batch).map(|reversal| &reversal.was)
    }

    /// Suspended by hand, and no undo would lift that.
    pub fn is_held_for_good(&self) -> bool {
        let is_held = |one: &Self| one.causes.contains(&Cause::ByHand);
        let lifts = |reversal: &Reversal| self.now < reversal.until && !is_held(&reversal.was);
        is_held(self) && !self.reversals().any(lifts)
    }

    /// A sync that asks for what the bulk action did has made that its own. `asked` is what it
    /// would have made of them before that.
    pub fn note_sent(&mut self, edit: &Edit, asked: impl Fn(&Self) -> Result<Details, Verdict>) {
        let confirms = |Reversal { was, .. }: &Reversal| {
            let asked = asked(&Self { now: self.now, ..was.clone() });
            let (was, is) = (&was.details, &self.details);
            let asked = asked.unwrap_or_else(|_| was.with(edit));
            was.from != asked.from && was.from != is.from
                || was.until != asked.until && was.until != is.until
                || was.later != asked.later && was.later != is.later
                || edit.role.is_some() && was.roles() != is.roles()
        };
        if self.reversals().any(|it| self.now < it.until && confirms(it)) {
            self.reversal = None;
        }
    }

    pub fn can_be_undone(&self) -> bool {
        self.reversal().is_some_and(|reversal| self.now < reversal.until)
    }

    /// Their details, with all that a bulk action can change as it `was`.
    fn details_as(&self, was: &Self) -> Details {
        let Details { name, external_id, email, scope, .. } = self.details.clone();
        Details { name, external_id, email, scope, ..was.details.clone() }
    }

    pub fn after_undo(self, batch: usize, by: Option<Who>) -> Result<Self, Verdict> {
        let earlier = self.reversal().and_then(|it| it.earlier.as_deref().cloned());
        let after = self.put_back(batch, by)?;
        let reversal = earlier.map(|it| Arc::new(Reversal { since: after.history.len(), ..it }));
        Ok(Self { reversal, ..after })
    }

    fn put_back(mut self, batch: usize, by: Option<Who>) -> Result<Self, Verdict> {
        let was = self.before_batch(batch).ok_or("changed_since")?.clone();
        let first = self.history.len();
        self.rewrite(self.details_as(&was), by);
        (self.finished, self.ended_roles) = (was.finished, was.ended_roles);
        (self.cut_short, self.has_directorys_day) = (was.cut_short, was.has_directorys_day);
        self.reversal = None;
        if was.state == State::Suspended {
            if self.state != State::Suspended {
                self.enter(State::Suspended, "suspended", by);
            } else if self.causes != was.causes {
                self.note_update_since(first, by);
            }
            (self.causes, self.has_reason) = (was.causes, was.has_reason);
            (self.is_deleted, self.left_as) = (was.is_deleted, was.left_as);
            self.is_directorys_to_extend = was.is_directorys_to_extend;
            self.settle(by);
            return Ok(self);
        }
        self.settle(by);
        let (held, has_ended) = (self.causes.len(), self.has_ended());
        self.causes.retain(|cause| match cause {
            Cause::ByHand => false,
            Cause::AccessEnded => has_ended,
            Cause::Provisioning => true,
        });
        match self.causes.len() {
            left if left == held => {}
            0 => self.reactivate(by),
            _ => self.note_update_since(first, by),
        }
        if (was.state, self.state) == (State::Invited, State::Active) && !self.has_password {
            self.state = State::Invited;
        }
        Ok(self)
    }

    fn reversals(&self) -> impl Iterator<Item = &Reversal> {
        std::iter::successors(self.reversal(), |it| it.earlier.as_deref())
    }

    fn reversal(&self) -> Option<&Reversal> {
        let is_change = |(action, by): &(&str, Option<Who>)| {
            ["updated", "reactivated", "role_ended", "term_ended"].contains(action)
                || *action != "reviewed" && by.is_some_and(|by| by != self.who)
        };
        self.reversal.as_deref().filter(|it| !self.history[it.since..].iter().any(is_change))
    }
}
