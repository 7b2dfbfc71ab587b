//! A form or query: what was typed, and what is wrong with it.

mod control;
mod stale;

use askama::Template;
use axum::http::{StatusCode, header};
pub use control::{Choice, Control};
use serde_json::Value;
use staffroom_rules::{
    Conflict, FieldError, Refusal,
    request::{JsonReader, Object, Request, Sent},
};
use staffroom_services::Error;

use crate::{Failure, Problem, Reply, html};

#[derive(Clone, Default)]
pub struct Form {
    pairs: Vec<(String, String)>,
    errors: Vec<FieldError>,
    status: StatusCode,
    retry_after: Option<i64>,
    /// How it would be shown now, if it was refused as stale.
    saved: Option<Box<Self>>,
}

impl<N: Into<String>, V: Into<String>> FromIterator<(N, V)> for Form {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(pairs: I) -> Self {
        Self {
            pairs: pairs.into_iter().map(|(name, value)| (name.into(), value.into())).collect(),
            ..Self::default()
        }
    }
}

impl Form {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.pairs.iter().find(|(held, _)| held == name).map(|(_, value)| value.as_str())
    }

    pub fn value(&self, name: &str) -> &str {
        self.get(name).unwrap_or_default()
    }

    /// What is ticked. Boxes are sent with a blank beside them, to tell "none" from "not asked".
    pub fn ticked(&self, name: &str) -> Option<Vec<&str>> {
        self.get(name)?;
        let named = self.pairs.iter().filter(|(held, value)| held == name && !value.is_empty());
        Some(named.map(|(_, value)| value.as_str()).collect())
    }

    /// Whether a lone box is ticked, if it was asked about.
    pub fn is_ticked(&self, name: &str) -> Option<bool> {
        self.ticked(name).map(|ticks| !ticks.is_empty())
    }

    pub fn pairs(&self) -> &[(String, String)] {
        &self.pairs
    }

    pub fn add(&mut self, name: &str, value: impl ToString) {
        self.pairs.push((name.to_owned(), value.to_string()));
    }

    pub fn set(&mut self, name: &str, value: impl ToString) {
        self.remove(name);
        self.add(name, value);
    }

    pub fn remove(&mut self, name: &str) {
        self.pairs.retain(|(held, _)| held != name);
    }

    /// Those of `names` that were filled in.
    pub fn only(&self, names: &[&str]) -> Self {
        self.pairs
            .iter()
            .filter(|(name, value)| names.contains(&name.as_str()) && !value.is_empty())
            .cloned()
            .collect()
    }

    /// Those of `names` that were sent, blank or not.
    pub fn object(&self, names: &[&str]) -> Object {
        names.iter().filter_map(|name| Some(((*name).to_owned(), self.get(name)?.into()))).collect()
    }

    /// What is ticked under each of `names` that was asked about.
    pub fn lists(&self, names: &[&str]) -> Object {
        names.iter().filter_map(|&name| Some((name.into(), self.ticked(name)?.into()))).collect()
    }

    /// Whether each of the lone boxes in `names` is ticked, if it was asked about.
    pub fn flags(&self, names: &[&str]) -> Object {
        names.iter().filter_map(|&name| Some((name.into(), self.is_ticked(name)?.into()))).collect()
    }

    /// Those of a request's members that were sent.
    pub fn sent<T: Request>(&self) -> Sent<T> {
        self.send(self.object(T::MEMBERS))
    }

    /// Everything that was sent, so that an unknown or repeated name is refused.
    pub fn reader(&self) -> JsonReader {
        let mut object = Object::new();
        let repeated: Vec<_> = self
            .pairs
            .iter()
            .filter(|(name, value)| object.insert(name.clone(), Value::from(&**value)).is_some())
            .collect();
        let mut reader = JsonReader::new(object);
        for (name, _) in repeated {
            reader.faults.reject(name, "Give this only once.");
        }
        reader
    }

    /// `path` with this form as its query.
    pub fn link(&self, path: &str) -> String {
        let query =
            form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.pairs).finish();
        if query.is_empty() { path.to_owned() } else { format!("{path}?{query}") }
    }

    pub fn errors(&self) -> &[FieldError] {
        &self.errors
    }

    pub fn error_in(&self, name: &str) -> Option<String> {
        let own = self.errors.iter().filter(|error| error.field == name);
        let messages: Vec<_> = own.map(|error| error.message.as_str()).collect();
        (!messages.is_empty()).then(|| messages.join(" "))
    }

    /// Takes on whatever trying again could mend, so that the form comes back with what was typed.
    pub fn refused(&mut self, error: impl Into<Error>) -> Result<(), Failure> {
        let error = error.into();
        let field = match &error {
            Error::Refused(
                Refusal::NotSignedIn
                | Refusal::SecondFactorRequired
                | Refusal::PasskeyRequired
                | Refusal::LinkRequired
                | Refusal::PasswordNeeded
                | Refusal::OwnerNeedsPassword
                | Refusal::NotFound(_)
                | Refusal::DeadLink,
            ) => {
                return Err(error.into());
            }
            Error::Refused(Refusal::Conflict(conflict)) if conflict.is_about_email() => "email",
            Error::Refused(Refusal::Conflict(Conflict::GroupNameTaken)) => "label",
            Error::Refused(Refusal::Conflict(Conflict::AccessEnded)) => "access_until",
            Error::Refused(Refusal::InvalidCode | Refusal::AppDisabled) => "code",
            _ => "",
        };
        let is_stale = matches!(error, Error::Refused(Refusal::Stale));
        let Problem { status, detail, errors, retry_after, .. } = error.into();
        let detail = if is_stale { t!(form_stale).to_owned() } else { detail };
        (self.status, self.retry_after) = (status, retry_after);
        self.errors.extend(errors.unwrap_or_else(|| vec![FieldError::new(field, detail)]));
        Ok(())
    }

    /// A form with nothing typed in it, which says why something was refused.
    pub fn refusing(error: impl Into<Error>) -> Result<Self, Failure> {
        let mut form = Self::default();
        form.refused(error).map(|()| form)
    }

    /// `page`, with the status of whatever this form was refused for.
    pub fn reply(&self, page: impl Template) -> Reply {
        let mut response = html(page)?;
        *response.status_mut() = self.status;
        let wait = self.retry_after.map(|seconds| (header::RETRY_AFTER, seconds.into()));
        response.headers_mut().extend(wait);
        Ok(response)
    }
}
