//! Puts the defaults into a row, and keeps another system's roles from becoming ours by accident.

use std::collections::BTreeSet;

use crate::{
    batch::{Column, Defaults, Doubt, RoleNames, TypedRow},
    profile::Details,
    request::Object,
    value::{RoleName, text::quoted},
    wording,
};

const ROLES: &str = "roles";

/// What was guessed or answered about a file, beyond its cells.
#[derive(Clone, Debug, Default)]
pub struct Guesses {
    pub defaults: Defaults,
    /// The members among the names that may have been split wrongly.
    pub names: Vec<String>,
    /// The dates that are under a heading that is not ours, such as Termination date.
    pub foreign_dates: Vec<String>,
    /// Whether the first release would have read the file, and ignored those.
    pub is_first_release: bool,
    pub trust: Trust,
    /// The index of the file's column of roles.
    pub roles_column: Option<usize>,
    /// Whether any of that column's values were matched to roles.
    pub has_matched_roles: bool,
}

/// How readily a cell gives a privileged or restricted role.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Trust {
    /// By any of its names, as released programs expect, unless other roles in the file are unknown.
    #[default]
    Ours,
    /// Only by its full name, and not by "Owner".
    Foreign,
    /// Under a saved layout: only these, which the uploader has named since, and only in full.
    Saved(Vec<RoleName>),
}

#[derive(Default)]
pub(super) struct Filler {
    pub guesses: Guesses,
    defaults: Vec<(&'static str, String)>,
    has_known_roles: bool,
    unknown: BTreeSet<String>,
    withheld: BTreeSet<(String, RoleName)>,
    granted_loosely: BTreeSet<(String, RoleName)>,
    /// How many new people were met, and how many of them had a role.
    new_people: (usize, usize),
}

impl Filler {
    pub fn new(
        columns: &mut Vec<Column>,
        mut guesses: Guesses,
        rows: &[TypedRow],
        names: &RoleNames,
    ) -> Self {
        let place = columns.iter().position(|column| column.member == ROLES);
        let cells = rows.iter().filter_map(|row| Some(row.cells.get(place?)?.0.as_str()));
        let values = BTreeSet::from_iter(cells).into_iter().flat_map(|cell| names.items(cell));
        let (known, unknown): (Vec<_>, Vec<_>) =
            values.partition(|value| names.existing(value).is_some());
        // A full name that no role has is a slip of ours, not a sign of another system.
        if guesses.trust == Trust::Ours && unknown.iter().any(|value| !value.contains("::")) {
            guesses.trust = Trust::Foreign;
        }
        let defaults = guesses.defaults.cells();
        for (member, _) in &defaults {
            if columns.iter().all(|column| column.member != *member) {
                columns
                    .push(Column { member: (*member).to_owned(), heading: (*member).to_owned() });
            }
        }
        Self { has_known_roles: !known.is_empty(), guesses, defaults, ..Self::default() }
    }

    pub fn is_guessed(&self, member: &str) -> bool {
        self.guesses.names.iter().any(|name| name == member)
    }

    pub fn is_foreign(&self, member: &str) -> bool {
        self.guesses.foreign_dates.iter().any(|name| name == member)
    }

    pub fn is_unexpected(&self, member: &str) -> bool {
        self.guesses.is_first_release && self.is_foreign(member)
    }

    pub fn lacks_roles(&self) -> bool {
        matches!(self.new_people, (1.., 0))
    }

    pub fn granted(&self, value: &str, names: &RoleNames) -> Option<RoleName> {
        names.existing(value).filter(|role| match &self.guesses.trust {
            _ if !names.is_protected(role) => true,
            Trust::Ours => true,
            Trust::Foreign => value.contains("::"),
            Trust::Saved(asked) => value.contains("::") && asked.contains(role),
        })
    }

    /// `held` is the roles of the person whom the row is about, if they exist.
    pub fn fill(
        &mut self,
        typed: &mut TypedRow,
        columns: &[Column],
        held: Option<&[RoleName]>,
        is_leaver: bool,
        names: &RoleNames,
    ) {
        let mut has_role = false;
        for (column, (text, problem)) in columns.iter().zip(&mut typed.cells) {
            if column.member == ROLES && problem.is_none() {
                match self.sift(text, held, is_leaver && held.is_none(), names) {
                    Ok(kept) => *text = kept,
                    Err(why) => *problem = Some(why),
                }
            }
            let default = self.defaults.iter().find(|(member, _)| *member == column.member);
            if let Some((_, default)) = default.filter(|_| held.is_none() && text.is_empty()) {
                text.clone_from(default);
            }
            has_role |= column.member == ROLES
                && names.items(text).iter().any(|it| self.granted(it, names).is_some());
        }
        if held.is_none() && !is_leaver {
            self.new_people = (self.new_people.0 + 1, self.new_people.1 + usize::from(has_role));
        }
    }

    /// Systems put a single name under either heading. As ever, a blank changes nobody's name.
    pub fn allow_one_name(&self, body: &mut Object, held: Option<&Details>) {
        if !self.guesses.defaults.one_name || held.is_some_and(|held| !held.last_name.is_empty()) {
            return;
        }
        if !body.contains_key("first_name") {
            let name = body.remove("last_name");
            body.extend(name.map(|name| ("first_name".to_owned(), name)));
        }
        if !body.contains_key("last_name") {
            body.insert("one_name".to_owned(), true.into());
        }
    }

    /// The cell without what names no role of ours, if there is a default to take its place.
    fn sift(
        &mut self,
        cell: &str,
        held: Option<&[RoleName]>,
        is_passed_over: bool,
        names: &RoleNames,
    ) -> Result<String, String> {
        let has_default = !self.guesses.defaults.roles.is_empty();
        let (values, mut kept) = (names.items(cell), Vec::new());
        for value in values.iter().copied() {
            let Some(role) = names.existing(value) else {
                if has_default && !is_passed_over {
                    self.unknown.insert(quoted(value));
                }
                kept.extend((!has_default).then_some(value));
                continue;
            };
            if is_passed_over
                || !names.is_protected(&role)
                || held.is_some_and(|held| held.contains(&role))
            {
                kept.push(value);
            } else if self.granted(value, names).is_some() {
                let is_one_word = value.chars().all(char::is_alphanumeric);
                self.granted_loosely.extend(is_one_word.then(|| (quoted(value), role)));
                kept.push(value);
            } else {
                self.withheld.insert((quoted(value), role.clone()));
                if !has_default {
                    return Err(format!(
                        "{} is not taken for the role {} unasked, as that role is privileged or restricted. \
                         Match the value to a role.",
                        quoted(value),
                        names.label(&role)
                    ));
                }
            }
        }
        Ok(match held {
            _ if kept.len() == values.len() => cell.to_owned(),
            // What is left of the list would take roles away.
            Some(_) => String::new(),
            None => kept.join("; "),
        })
    }

    pub fn doubts(&self, names: &RoleNames) -> Vec<Doubt> {
        let doubt = |code, message| Doubt::new(code, self.guesses.roles_column, message);
        let pairs = |pairs: &BTreeSet<(String, RoleName)>| {
            wording::some_of(
                pairs
                    .iter()
                    .map(|(value, role)| format!("{value} for the role {}", names.label(role))),
            )
        };
        let withheld = pairs(&self.withheld).map(|pairs| {
            doubt("privileged_role", format!(
                "A privileged or restricted role is not given unasked, so the import did not take \
                 {pairs}. If that is meant, match the value to the role."
            ))
        });
        let granted = pairs(&self.granted_loosely).map(|pairs| {
            doubt("privileged_role", format!(
                "The import took {pairs}, which is privileged or restricted. If the file comes from \
                 another system, match the value to another role."
            ))
        });
        // Where none of the values is ours, the default is what the uploader asked for.
        let is_surprising = self.has_known_roles || self.guesses.has_matched_roles;
        let unknown = wording::some_of(self.unknown.iter().cloned()).filter(|_| is_surprising).map(|values| {
            doubt("unknown_role", format!(
                "There is no role {values}. New people with no other role get the default, and \
                 others keep theirs, until you match each value."
            ))
        });
        [withheld, granted, unknown].into_iter().flatten().collect()
    }
}
