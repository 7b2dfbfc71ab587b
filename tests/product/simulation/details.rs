//! What an office says about a person in the model, and what an edit makes of it.

use super::{
    model::{Instant, Who},
    terms::Term,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Staff,
    /// Sponsors can give it.
    Visitor,
    /// Can invite guests.
    Head,
    Manager,
    Owner,
}

impl Role {
    /// Such a role is also protected.
    pub fn manages(self) -> bool {
        matches!(self, Self::Manager | Self::Owner)
    }
}

pub type Scope = Option<&'static str>;

/// An end of the window: as it is written, and the instant that it means.
pub type End = Option<(String, Instant)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Details {
    /// Nobody here is ever renamed, so another name is another person.
    pub name: u64,
    pub external_id: Option<u64>,
    pub email: String,
    pub role: Role,
    pub scope: Scope,
    /// The one that they had before `owner add`, which leaves it to them.
    pub earlier_role: Option<Role>,
    pub from: End,
    pub until: End,
    pub later: Vec<Term>,
    pub role_until: Option<(Role, End)>,
    pub sponsor: Option<Who>,
}

#[derive(Clone, Debug, Default)]
pub struct Edit {
    pub email: Option<String>,
    pub role: Option<(Role, Scope)>,
    /// Sent with `role`.
    pub role_until: End,
    pub from: Option<End>,
    pub until: Option<End>,
    pub later: Option<Vec<Term>>,
}

impl Edit {
    pub fn dates((from, until): Term) -> Self {
        Self { from: Some(from), ..Self::last_day(until) }
    }

    pub fn last_day(until: End) -> Self {
        Self { until: Some(until), ..Self::default() }
    }

    pub fn role(role: Role, scope: Scope) -> Self {
        Self { role: Some((role, scope)), ..Self::default() }
    }

    /// All of `details` that an edit can give.
    pub fn giving(details: &Details) -> Self {
        let Details { email, role, scope, later, role_until, .. } = details.clone();
        Self {
            email: Some(email),
            role: Some((role, scope)),
            role_until: role_until.and_then(|(_, end)| end),
            later: Some(later),
            ..Self::dates(details.term())
        }
    }

    pub fn has_dates(&self) -> bool {
        self.from.is_some() || self.until.is_some() || self.later.is_some()
    }

    pub fn has_only_dates(&self) -> bool {
        self.has_dates() && self.email.is_none() && self.role.is_none()
    }
}

impl Details {
    pub fn owner(email: &str) -> Self {
        Self {
            name: 0,
            external_id: None,
            email: email.to_owned(),
            role: Role::Owner,
            scope: None,
            earlier_role: None,
            from: None,
            until: None,
            later: Vec::new(),
            role_until: None,
            sponsor: None,
        }
    }

    pub fn holds(&self, role: Role) -> bool {
        self.role == role || self.earlier_role == Some(role)
    }

    pub fn without(&self, taken: Role) -> Self {
        let earlier_role = self.earlier_role.filter(|role| *role != taken);
        let (role, earlier_role) = match self.role == taken {
            true => (earlier_role.unwrap_or(Role::Staff), None),
            false => (self.role, earlier_role),
        };
        let role_until = self.role_until.clone().filter(|(role, _)| *role != taken);
        Self { role, earlier_role, role_until, ..self.clone() }
    }

    pub fn with(&self, edit: &Edit) -> Self {
        let Edit { email, role, role_until, from, until, later } = edit.clone();
        let later = later.unwrap_or_else(|| self.later.clone());
        let role_until = match role {
            Some((role, _)) => role_until.map(|end| (role, Some(end))),
            None => self.role_until.clone(),
        };
        let from = from.unwrap_or_else(|| self.from.clone());
        let until = until.unwrap_or_else(|| self.until.clone());
        let email = email.unwrap_or_else(|| self.email.clone());
        let earlier_role = self.earlier_role.filter(|_| role.is_none());
        let (role, scope) = role.unwrap_or((self.role, self.scope));
        Self { email, role, scope, earlier_role, from, until, later, role_until, ..self.clone() }
    }
}
