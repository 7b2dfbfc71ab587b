//! Whom a row is about, and the doubts that its name and employee number raise about that.

use super::{Importer, Known, NAMES};
use crate::{
    batch::{Column, Doubt, RowError, TypedRow, has_lost_letters},
    lifecycle::Settled,
    profile::{Identity, Profile},
    value::{Email, StaffId, text::without_zeros},
    wording,
};

const NO_SUCH_ID: &str =
    "Nobody has this id. Leave it blank to match by email address, or to add someone.";

const JUST_MOVED: &str = "Its holder was given another address just now. Upload the file again.";

/// The lines that raise each doubt.
#[derive(Default)]
pub(super) struct Suspects {
    pub twins: Vec<u32>,
    pub strangers: Vec<u32>,
}

impl Suspects {
    pub fn doubts(&self) -> impl Iterator<Item = Doubt> {
        let doubt = |code, lines: &[u32], what, advice| {
            let lines = wording::lines(lines.iter().copied())?;
            Some(Doubt::new(code, None, format!("{what} ({lines}). {advice}")))
        };
        let twins = doubt(
            "known_number",
            &self.twins,
            "Some rows have the employee number of someone who is here under another address",
            "Each would add a second profile. If it is the same person, first change the address on their profile.",
        );
        let strangers = doubt(
            "other_name",
            &self.strangers,
            "Some rows have the address of someone with no name in common",
            "Each would rename that person, who keeps their password. If it is someone else, first free the address.",
        );
        twins.into_iter().chain(strangers)
    }
}

impl Importer<'_> {
    pub fn number_in<'t>(&self, typed: &'t TypedRow) -> Option<&'t str> {
        self.cell(typed, &Column::of_number())
    }

    /// The settled profile that a row is about, or `None` for someone new.
    pub(super) fn find(
        &self,
        typed: &TypedRow,
        address: Option<&Email>,
        known: &Known,
    ) -> Result<Option<Settled>, RowError> {
        let settled = |profile: &Profile| profile.at(self.caller.moment());
        let profile = if self.cell(typed, "id").is_some() {
            let profile = self.id_in(typed).and_then(|id| self.visible(id, known));
            profile.ok_or_else(|| self.error("id", "not_found", NO_SUCH_ID))
        } else if let Some(holder) = address.and_then(|address| known.holders.get(address)) {
            match self.visible(*holder, known) {
                // Else the row would give them back the address that they have just lost.
                Some(profile) if Some(&profile.details.email) != address => {
                    Err(self.error("email", "changed_since", JUST_MOVED))
                }
                profile => profile.ok_or_else(|| self.taken()),
            }
        } else {
            // A leaver's address is often changed or removed as they go.
            let is_them = |it: &&Profile| self.shares_a_name(typed, it) == Some(true);
            let mut numbered = self.numbered(typed, known).filter(is_them);
            let only = numbered.next().filter(|_| numbered.next().is_none());
            return Ok(only.filter(|it| self.marks_as_gone(typed, Some(it))).map(settled));
        };
        profile.map(settled).map(Some)
    }

    pub(super) fn numbered<'k>(
        &self,
        typed: &TypedRow,
        known: &'k Known,
    ) -> impl Iterator<Item = &'k Profile> {
        let number = self.number_in(typed).unwrap_or_default();
        let ids = known.numbered.get(number).into_iter().flatten();
        ids.filter_map(|id| self.visible(*id, known)).filter(move |profile| {
            let held = self.caller.catalog().number_of(&profile.details.fields);
            held.is_some_and(|held| without_zeros(&held) == without_zeros(number))
        })
    }

    /// `None` if the row does not give both names. One that differs is likely to be a marriage or a nickname.
    pub(super) fn shares_a_name(&self, typed: &TypedRow, profile: &Profile) -> Option<bool> {
        let given =
            NAMES.map(|member| self.cell(typed, member).filter(|name| !has_lost_letters(name)));
        let [Some(first_name), Some(last_name)] = given.map(|name| name.map(str::to_owned)) else {
            return None;
        };
        let held = profile.present_identity();
        Some(Identity { first_name, last_name, ..held.clone() }.shares_a_name_with(&held))
    }

    fn visible<'k>(&self, id: StaffId, known: &'k Known) -> Option<&'k Profile> {
        known.profiles.get(&id).filter(|profile| self.caller.may_see(profile).is_ok())
    }
}
