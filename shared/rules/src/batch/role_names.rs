//! Finds the role that a cell means by its full name, its last part or its label.

use super::cells::items;
use crate::{
    Parsed,
    policy::Caller,
    search::fold,
    value::{RoleName, text},
    wording,
};

pub struct RoleNames(Vec<Spellings>);

struct Spellings {
    name: RoleName,
    label: String,
    is_protected: bool,
    /// The last part and the label, as [`loosely`] leaves them.
    loose: [String; 2],
}

impl RoleNames {
    pub fn of(caller: &Caller) -> Self {
        let roles = caller.catalog().roles.iter().map(|(name, role)| Spellings {
            name: name.clone(),
            label: role.label.clone(),
            is_protected: role.is_protected(),
            loose: [name.last_part(), &role.label].map(loosely),
        });
        Self(roles.collect())
    }

    pub(super) fn all_in(&self, cell: &str) -> Parsed<Vec<RoleName>> {
        self.items(cell).into_iter().map(|item| self.one(item)).collect()
    }

    pub(super) fn items<'c>(&self, cell: &'c str) -> Vec<&'c str> {
        // A label may itself hold a comma.
        if self.0.iter().any(|role| role.label == cell) {
            vec![cell]
        } else {
            items(cell).collect()
        }
    }

    /// As [`Self::one`], but nothing for a full name that no role has.
    pub(super) fn existing(&self, typed: &str) -> Option<RoleName> {
        self.one(typed).ok().filter(|name| self.0.iter().any(|role| role.name == *name))
    }

    /// Refuses text that names anything but existing roles.
    pub fn check(&self, text: &str) -> Parsed<()> {
        match self.all_in(text)?.iter().find(|name| self.existing(name.as_str()).is_none()) {
            Some(name) => Err(format!("There is no role {name}.")),
            None => Ok(()),
        }
    }

    /// Refuses text that means a privileged or restricted role without naming it in full.
    pub fn check_meaning(&self, text: &str) -> Parsed<()> {
        self.check(text)?;
        let loose = self.items(text).into_iter().filter(|item| !item.contains("::"));
        match loose.filter_map(|item| self.existing(item)).find(|role| self.is_protected(role)) {
            Some(role) => Err(format!("Write {role} in full.")),
            None => Ok(()),
        }
    }

    pub(super) fn label(&self, name: &RoleName) -> &str {
        self.0.iter().find(|role| role.name == *name).map_or("", |role| &role.label)
    }

    pub fn is_protected(&self, name: &RoleName) -> bool {
        self.0.iter().any(|role| role.name == *name && role.is_protected)
    }

    /// The privileged or restricted roles that `text` names in full.
    pub fn protected_in(&self, text: &str) -> Vec<RoleName> {
        let named =
            items(text).filter(|item| item.contains("::")).filter_map(|item| self.existing(item));
        named.filter(|role| self.is_protected(role)).collect()
    }

    /// The closest kind of match decides, and must name one role.
    pub(super) fn one(&self, typed: &str) -> Parsed<RoleName> {
        let (lower, loose) = (typed.to_lowercase(), loosely(typed));
        if lower.contains("::") {
            return RoleName::parse(&lower);
        }
        let distance = |role: &Spellings| {
            let [part, label] =
                role.loose.each_ref().map(|known| !loose.is_empty() && *known == loose);
            [role.name.last_part() == lower, part, label].iter().position(|fits| *fits)
        };
        let Some(least) = self.0.iter().filter_map(distance).min() else {
            return Err(format!("There is no role {}.", text::quoted(typed)));
        };
        let closest = self.0.iter().filter(|role| distance(role) == Some(least));
        match closest.map(|role| role.name.as_str()).collect::<Vec<_>>()[..] {
            [only] => RoleName::parse(only),
            ref several => Err(format!(
                "{} could be any of {}. Write the role in full.",
                text::quoted(typed),
                wording::some_of(several).unwrap_or_default()
            )),
        }
    }
}

fn loosely(text: &str) -> String {
    fold(text).chars().filter(|c| c.is_alphanumeric()).collect()
}
