//! The rules of `docs/importing.md` for one line of a file: the import's part of the model.

use super::{
    details::{Details, Edit, End},
    model::{Account, Deed, State, Verdict, Who},
    terms::{closing, opening},
};

#[derive(Clone, Debug, PartialEq)]
pub enum Match {
    Id(Who),
    Address(String),
}

#[derive(Clone, Debug)]
pub struct Line {
    pub about: Match,
    /// Only a line with a name can add someone.
    pub name: Option<u64>,
    pub edit: Edit,
    pub is_leaver: bool,
    pub choices: Choices,
}

/// What is chosen on applying a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    pub suspend_leavers: bool,
    pub reactivate_ended: bool,
}

impl Line {
    pub fn is_about(&self, one: &Account) -> bool {
        match &self.about {
            Match::Id(who) => *who == one.who,
            Match::Address(email) => *email == one.details.email,
        }
    }

    pub fn suspends(&self) -> bool {
        self.is_leaver && self.choices.suspend_leavers
    }

    /// Whom it adds if it matches nobody.
    pub fn newcomer(&self) -> Option<Details> {
        let Match::Address(email) = &self.about else { return None };
        let name = self.name.filter(|_| !self.is_leaver)?;
        Some(Details { name, ..Details::owner(email).with(&self.edit) })
    }
}

impl Account {
    /// What this manager's `line` makes of someone.
    pub fn imports(&self, line: &Line, before: &Self) -> Result<Self, Verdict> {
        let edited = self.edits_by(line, before);
        if !line.suspends() || before.is_held_for_good() {
            return edited;
        }
        // Ending access wins over whatever else in the line is refused.
        self.suspends_leaver(before, edited.unwrap_or_else(|_| before.clone()))
    }

    /// What else a leaver's line can do, if things were otherwise at its preview.
    pub fn imports_in_part(&self, line: &Line, before: &Self) -> [Result<Self, Verdict>; 3] {
        let edited = self.edits_by(line, before);
        let whole = edited.clone().and_then(|edited| self.suspends_leaver(before, edited));
        [whole, edited, self.suspends_leaver(before, before.clone())]
    }

    fn suspends_leaver(&self, before: &Self, mut leaver: Self) -> Result<Self, Verdict> {
        self.does(&Deed::Hold, before.clone())?;
        leaver.hold(true, Some(self.who));
        Ok(leaver)
    }

    fn edits_by(&self, line: &Line, before: &Self) -> Result<Self, Verdict> {
        let asked = |one: &Self| match &line.edit.until {
            Some(day) if line.is_leaver => one.cut_at(day),
            _ => one.synced(&line.edit),
        };
        if !self.details.role.manages() || !self.sees(before) {
            return Err("404");
        }
        let mut new = asked(before)?;
        new.name = line.name.unwrap_or(new.name);
        let is_by_address = matches!(line.about, Match::Address(_));
        if is_by_address && before.is_away() && new.name != before.known_as().name {
            return Err("email_taken");
        }
        let mut after = before.clone();
        if new == before.details {
            // A leaver's line asks for the last day that it leaves them, even if that was an extension.
            after.note_sent(&line.edit, |one| match &line.edit.until {
                Some(day) if line.is_leaver && closing(day) >= closing(&before.details.until) => {
                    one.synced(&Edit::last_day(before.details.until.clone()))
                }
                _ => asked(one),
            });
            return Ok(after);
        }
        if before.is_erased || !self.may_edit(before, &new) {
            return Err("403");
        }
        after.replace(new, Some(self.who));
        if line.choices.reactivate_ended
            && !line.is_leaver
            && before.state == State::Suspended
            && before.details.term() != after.details.term()
            && after.has_only_ended()
            && !after.has_ended()
            && self.may_do(&Deed::Reactivate(Edit::default()), &after)
        {
            after.reactivate(Some(self.who));
        }
        Ok(after)
    }

    /// A leaver's last day takes away all that follows it, and gives nothing.
    fn cut_at(&self, day: &End) -> Result<Details, Verdict> {
        if closing(day) < closing(&self.details.until) {
            // At the join of two terms it is no repeat of the first.
            let later = (opening(&self.details.from) == closing(day)).then(Vec::new);
            return self.synced(&Edit { later, ..Edit::last_day(day.clone()) });
        }
        let mut details = self.details.clone();
        details.cut_later_terms(day);
        Ok(details)
    }
}
