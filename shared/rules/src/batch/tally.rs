//! The sums of a preview.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use strum::IntoEnumIterator;
use utoipa::ToSchema;

use super::{BatchRow, RowAction, RowEffect};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Counts {
    pub create: usize,
    pub update: usize,
    pub unchanged: usize,
    pub error: usize,
}

impl Counts {
    pub fn add(&mut self, action: RowAction) {
        match action {
            RowAction::Create => self.create += 1,
            RowAction::Update => self.update += 1,
            RowAction::Unchanged => self.unchanged += 1,
            RowAction::Error => self.error += 1,
        }
    }

    pub fn of(&self, action: RowAction) -> usize {
        match action {
            RowAction::Create => self.create,
            RowAction::Update => self.update,
            RowAction::Unchanged => self.unchanged,
            RowAction::Error => self.error,
        }
    }

    /// The rows that change something.
    pub fn work(&self) -> usize {
        self.create + self.update
    }

    pub fn rows(&self) -> usize {
        self.work() + self.unchanged + self.error
    }

    /// These counts once the `failed` creates and updates have become errors.
    pub fn less(self, failed: Self) -> Self {
        Self {
            create: self.create - failed.create,
            update: self.update - failed.update,
            error: self.error + failed.work(),
            ..self
        }
    }
}

/// What applying would do, as of the preview.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Consequences {
    /// How many mails go out at once.
    pub mails: usize,
    /// How many people meet each effect.
    pub people: BTreeMap<RowEffect, usize>,
}

impl Default for Consequences {
    fn default() -> Self {
        Self { mails: 0, people: RowEffect::iter().map(|effect| (effect, 0)).collect() }
    }
}

impl Consequences {
    pub fn of(&self, effect: RowEffect) -> usize {
        self.people.get(&effect).copied().unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub counts: Counts,
    pub consequences: Consequences,
    /// Whether any row makes an owner, or changes who can sign in as one.
    #[serde(default)]
    pub grants_ownership: bool,
    /// The rows that mark someone as gone who has no profile.
    #[serde(default)]
    pub leavers_passed_over: usize,
    /// The rows that change nobody, and are applied for what they leave on record.
    #[serde(default)]
    pub notes: usize,
    /// In a run: those who have access, now or to come, and would have less.
    #[serde(default)]
    pub losing_access: usize,
    /// In a run: those who would be let in after a long time out.
    #[serde(default)]
    pub returning: usize,
    /// The new people who are invited at once.
    #[serde(default)]
    invitations: usize,
    /// What the updates that only suspend a leaver become if leavers are spared.
    #[serde(default)]
    spared: Counts,
    #[serde(default)]
    spared_notes: usize,
}

impl Tally {
    /// These sums if leavers are not suspended.
    pub fn sparing_leavers(mut self) -> Self {
        let spared = std::mem::take(&mut self.spared);
        self.counts.update -= spared.rows();
        self.counts.unchanged += spared.unchanged;
        self.counts.error += spared.error;
        self.notes += std::mem::take(&mut self.spared_notes);
        self.consequences.people.insert(RowEffect::Leaver, 0);
        self
    }

    /// These sums if nobody new is invited.
    pub fn uninviting(mut self) -> Self {
        let invitations = std::mem::take(&mut self.invitations);
        self.consequences.mails -= invitations;
        self.consequences.people.entry(RowEffect::Mailed).and_modify(|count| *count -= invitations);
        self
    }

    pub fn add(&mut self, row: &BatchRow) {
        self.losing_access += usize::from(row.takes_access);
        self.returning += usize::from(row.is_return);
        self.invitations += usize::from(row.action == RowAction::Create && row.mails > 0);
        if row.only_suspends {
            self.spared.add(row.clone().sparing_leavers().action);
            self.spared_notes += usize::from(row.note.is_some());
        }
        self.leavers_passed_over +=
            usize::from(row.leaver && row.action == RowAction::Unchanged && row.staff_id.is_none());
        self.notes += usize::from(row.only_leaves_note());
        self.counts.add(row.action);
        self.grants_ownership |= row.grants_ownership;
        self.consequences.mails += row.mails;
        for effect in &row.effects {
            *self.consequences.people.entry(*effect).or_default() += 1;
        }
    }
}
