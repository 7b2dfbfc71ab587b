//! The rules of `docs/terms.md` for what an edit makes of someone's dates and roles.

use super::{
    details::{Details, Edit, End, Role},
    model::{Account, Verdict},
    terms::{Term, closing, opening},
};

impl Account {
    /// Their details after a person's `edit`, before the clock has had its say.
    pub fn edited(&self, edit: &Edit) -> Result<Details, Verdict> {
        let (old, mut new) = (&self.details, self.details.with(edit));
        let is_over = |end: &(Role, End)| self.ended_roles.contains(end) && !old.holds(end.0);
        if new.role_until.as_ref().is_some_and(is_over) {
            (new.role, new.role_until) = (Role::Staff, None);
        }
        if !edit.has_dates() {
            return Ok(new);
        }
        let has_both_ends = edit.from.is_some() && edit.until.is_some();
        if edit.later.is_none() && has_both_ends && self.finished.contains(&new.term()) {
            (new.from, new.until) = old.term();
            return Ok(new);
        }
        let closes = closing(&new.until);
        if edit.later.is_none() && closes < closing(&old.until) {
            new.later.clear();
        } else if edit.later.is_none()
            && new.until.is_some()
            && closes > closing(&old.until)
            && closes <= old.closes()
        {
            // Terms that touch are one run, which a last day in any of them cuts.
            let day = std::mem::replace(&mut new.until, old.until.clone());
            if closes < old.closes() {
                new.cut_later_terms(&day);
            }
        }
        // Between terms, a last day before the next one ends them, and gives none of the gap.
        if new.from == old.from
            && closes <= opening(&new.from)
            && let Some(last) = self.finished.iter().rfind(|(from, _)| opening(from) < closes)
        {
            new.from = last.0.clone();
            if closes > self.now {
                new.until = last.1.clone();
            }
        }
        if closing(&new.until) <= opening(&new.from) {
            return Err("422");
        }
        self.drop_finished_terms(&mut new);
        match new.later.first() {
            Some((next, _)) if closing(&new.until) > opening(next) => Err("422"),
            _ => Ok(new),
        }
    }

    /// As [`Self::edited`], for a directory or a file, which go on sending what has ended.
    pub fn synced(&self, edit: &Edit) -> Result<Details, Verdict> {
        let mut edit = edit.clone();
        let has_ended_between = self.finished.contains(&self.details.term());
        if (self.is_early() || has_ended_between)
            && edit.later.as_ref().is_none_or(Vec::is_empty)
            && let Some((_, until)) = self.finished.last()
        {
            edit.from.take_if(|from| opening(from) < closing(until));
        }
        let fits = |sent: &Option<End>, end: &End| sent.as_ref().is_none_or(|sent| sent == end);
        let is_repeated = |(from, until): &Term| fits(&edit.from, from) && fits(&edit.until, until);
        if edit.later.is_none()
            && (self.finished.iter().any(is_repeated)
                || has_ended_between && fits(&edit.from, &self.details.from))
        {
            (edit.from, edit.until) = (None, None);
        }
        self.edited(&edit)
    }

    fn drop_finished_terms(&self, new: &mut Details) {
        let held = self.details.term();
        while !new.later.is_empty() && new.term() != held && self.finished.contains(&new.term()) {
            new.take_next_term();
        }
        if new.term() == held && !self.finished.is_empty() {
            new.later.retain(|term| term.0 != held.0 && !self.finished.contains(term));
        }
    }
}
