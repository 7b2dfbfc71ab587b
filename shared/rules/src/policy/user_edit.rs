//! What one request from a directory asks of a user.

use crate::{Conflict, Refusal, input::ProfileEdit, request::Sent, value::RoleName};

/// So that one history entry stays short.
const MOST_NOTES: usize = 10;

/// `None` keeps an attribute, and `Some(None)` removes it.
#[derive(Clone, Debug, Default)]
pub struct UserEdit {
    pub profile: Sent<ProfileEdit>,
    /// The roles that it says they have or have not, whether or not that is news.
    pub roles_named: Vec<RoleName>,
    pub user_name: Option<String>,
    pub external_id: Option<Option<String>>,
    pub active: Option<Option<bool>>,
    /// A POST or PUT, which describes the whole person.
    pub is_whole: bool,
    /// What a request that ends access also asked for in vain, each with the cause.
    pub not_applied: Vec<String>,
}

impl UserEdit {
    pub fn deactivates(&self) -> bool {
        self.active == Some(Some(false))
    }

    pub fn note(&mut self, what: String) {
        if self.not_applied.len() < MOST_NOTES && !self.not_applied.contains(&what) {
            self.not_applied.push(what);
        }
    }

    /// The reader of history may not see the field, so neither it nor its value is named.
    pub fn note_field(&mut self) {
        self.note("fields: A field is read-only, or its value was refused.".to_owned());
    }

    /// Leaves out the attribute that someone else turned out to hold. Says whether there was one.
    pub fn give_up_on(&mut self, conflict: Conflict) -> bool {
        let name = match conflict {
            Conflict::UserNameTaken => self.user_name.take().map(|_| "user_name"),
            _ if conflict.is_about_email() => self.profile.members.email.take().map(|_| "email"),
            _ => None,
        };
        name.map(|name| self.note_refusal(name, &conflict.into())).is_some()
    }

    pub(super) fn note_refusal(&mut self, name: &str, refusal: &Refusal) {
        match refusal {
            _ if name.starts_with("fields") => self.note_field(),
            Refusal::Invalid(_) => self.note(refusal.to_string()),
            _ => self.note(format!("{name}: {refusal}")),
        }
    }

    /// Its attributes but `active`. The dates come together and then singly, since one may fit only
    /// with the other.
    pub(super) fn parts(&self) -> Vec<(String, Vec<String>)> {
        let names =
            self.profile.names().into_iter().chain(["user_name", "external_id"].map(str::to_owned));
        let mut parts = Vec::from_iter(names.map(|name| (name.clone(), vec![name])));
        let dates = ["access_from", "access_until"].map(str::to_owned);
        if dates.iter().all(|end| parts.iter().any(|(name, _)| name == end)) {
            parts.insert(0, ("dates".to_owned(), dates.into()));
        }
        parts
    }

    /// This edit with nothing but `active` and these attributes.
    pub(super) fn only(&self, kept: &[String]) -> Self {
        let keeps = |name: &str| kept.iter().any(|kept| kept == name);
        Self {
            profile: self.profile.only(keeps),
            user_name: self.user_name.clone().filter(|_| keeps("user_name")),
            external_id: self.external_id.clone().filter(|_| keeps("external_id")),
            ..self.clone()
        }
    }
}
