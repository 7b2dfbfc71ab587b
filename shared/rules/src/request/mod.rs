//! Reading a request into its type, so that one reply can name every fault in it.
//!
//! JSON bodies, query strings, forms, SCIM and imported rows all arrive here, and so share one set
//! of checks and messages. The faults wait beside the members in a [`Sent`], because a caller who
//! may not ask at all is told that first.

mod declare;
mod parsers;

pub use declare::narrowed;
pub use parsers::*;
use serde_json::Value;

use crate::{FieldError, Parsed, Refusal, Result, value::text::echo};

pub type Object = serde_json::Map<String, Value>;

pub const UNKNOWN_MEMBER: &str = "There is no field with this name.";

/// More than any request has members, so only unknown ones go unnamed.
const MOST_FAULTS: usize = 100;

/// A body or a query. [`crate::request!`] declares most.
pub trait Request: Clone {
    /// In the order in which their faults are listed.
    const MEMBERS: &[&str];

    fn read(reader: &mut JsonReader) -> Self;
}

/// For a route that takes no member.
impl Request for () {
    const MEMBERS: &[&str] = &[];

    fn read(_: &mut JsonReader) {}
}

/// A request, and what was wrong with it. A faulty member is left out.
#[derive(Clone, Debug, Default)]
pub struct Sent<T> {
    pub members: T,
    pub(crate) faults: Faults,
    /// The entity tags that it accepts. With `None`, it asks for none.
    if_match: Option<Vec<String>>,
}

/// What a request can be made to depend on, so that it undoes no newer change.
pub trait Tagged {
    fn etag(&self) -> String;
}

impl<T: Request> From<Object> for Sent<T> {
    fn from(object: Object) -> Self {
        JsonReader::new(object).into_sent()
    }
}

impl<T: Clone> Sent<T> {
    /// One that the program itself has made.
    pub fn sound(members: T) -> Self {
        Self { members, faults: Faults::default(), if_match: None }
    }

    pub fn if_match(self, if_match: Option<Vec<String>>) -> Self {
        Self { if_match, ..self }
    }

    /// Refuses it if what it would change is no longer as its sender saw it.
    pub fn expects(&self, present: Option<&(impl Tagged + ?Sized)>) -> Result<()> {
        let Some(accepted) = &self.if_match else { return Ok(()) };
        let fits = |tag: String| accepted.iter().any(|one| *one == tag || one == "*");
        if present.map(Tagged::etag).is_some_and(fits) { Ok(()) } else { Err(Refusal::Stale) }
    }

    /// For a request that has more checks to pass.
    pub fn open(&self) -> (T, Faults) {
        (self.members.clone(), self.faults.clone())
    }

    /// The members that `take` needs, unless there is any fault.
    pub fn accept<U>(&self, take: impl FnOnce(T) -> Option<U>) -> Result<U> {
        let (members, faults) = self.open();
        faults.finish_with(take(members))
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Sent<U> {
        Sent { members: change(self.members), faults: self.faults, if_match: self.if_match }
    }
}

#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Faults {
    errors: Vec<FieldError>,
    unknown: Vec<String>,
    order: &'static [&'static str],
}

impl Faults {
    pub fn reject(&mut self, name: &str, message: impl Into<String>) {
        self.errors.push(FieldError::new(name, message));
    }

    pub fn has_rejected(&self, name: &str) -> bool {
        self.errors.iter().any(|error| error.field == name)
    }

    /// `None` when the member is absent or fails `check`.
    pub fn check<T, U>(
        &mut self,
        name: &str,
        given: Option<T>,
        check: impl FnOnce(T) -> Parsed<U>,
    ) -> Option<U> {
        check(given?).map_err(|message| self.reject(name, message)).ok()
    }

    /// Notes that a member which is needed is missing, unless it has a fault already.
    pub fn require<T>(&mut self, name: &str, given: Option<T>, missing: &str) -> Option<T> {
        if given.is_none() && !self.has_rejected(name) {
            self.reject(name, missing);
        }
        given
    }

    pub fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        self.errors.retain(|error| keep(&error.field));
    }

    /// Refuses the request if any member was faulty or unknown.
    pub fn finish(self) -> Result<()> {
        self.finish_with(Some(()))
    }

    /// As [`Self::finish`], for a `value` that was put together from required members.
    pub fn finish_with<T>(self, value: Option<T>) -> Result<T> {
        let Self { mut errors, unknown, order } = self;
        errors.sort_by_key(|error| {
            order.iter().position(|name| error.field.split('.').next() == Some(name))
        });
        errors.extend(unknown.iter().map(|name| FieldError::new(name, UNKNOWN_MEMBER)));
        let named = errors.iter().take(MOST_FAULTS);
        let errors =
            Vec::from_iter(named.map(|it| FieldError::new(&echo(&it.field), echo(&it.message))));
        value.filter(|_| errors.is_empty()).ok_or(Refusal::Invalid(errors))
    }
}

pub struct JsonReader {
    unread: Object,
    pub faults: Faults,
}

impl JsonReader {
    pub fn new(object: Object) -> Self {
        Self { unread: object, faults: Faults::default() }
    }

    /// `None` when the member is absent or faulty.
    pub fn optional<T>(&mut self, name: &str, parse: impl FnOnce(Value) -> Parsed<T>) -> Option<T> {
        self.faults.check(name, self.unread.remove(name), parse)
    }

    /// Reads an absent member as `null`, so that its parser says what is missing.
    pub fn required(&mut self, name: &str) {
        self.unread.entry(name).or_insert(Value::Null);
    }

    /// Reads only these members of a `T`. Its others stay unknown.
    pub fn part<T: Request>(&mut self, members: &[&str]) -> T {
        let (part, rest) = std::mem::take(&mut self.unread)
            .into_iter()
            .partition(|(name, _)| members.contains(&&**name));
        self.unread = part;
        let read = T::read(self);
        self.unread = rest;
        read
    }

    pub fn into_sent<T: Request>(mut self) -> Sent<T> {
        let members = T::read(&mut self);
        let unknown = self.unread.into_iter().map(|(name, _)| name).collect();
        let faults = Faults { unknown, order: T::MEMBERS, ..self.faults };
        Sent { members, faults, if_match: None }
    }

    /// For a query that has several parts, once each has been read.
    pub fn finish_with<T>(self, value: T) -> Result<T> {
        self.into_sent().accept(|()| Some(value))
    }
}
