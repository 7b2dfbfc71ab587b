//! Reads a JSON object member by member, so that one reply can name every fault in it.
//!
//! JSON bodies, query strings, forms and imported rows all arrive here, and so share one set of
//! checks and messages.

use serde_json::Value;

use crate::{FieldError, Refusal};

pub type Object = serde_json::Map<String, Value>;

/// A value, or a sentence saying what is wrong with it.
pub type Parsed<T> = Result<T, String>;

pub const UNKNOWN_MEMBER: &str = "There is no field with this name.";

pub struct JsonReader {
    unread: Object,
    errors: Vec<FieldError>,
}

impl JsonReader {
    pub fn new(object: Object) -> Self {
        Self { unread: object, errors: Vec::new() }
    }

    /// `None` when the member is absent or faulty.
    pub fn optional<T>(&mut self, name: &str, parse: impl FnOnce(Value) -> Parsed<T>) -> Option<T> {
        let value = self.unread.remove(name)?;
        parse(value).map_err(|message| self.reject(name, message)).ok()
    }

    /// Reads an absent member as `null`, so that `parse` says what is missing.
    pub fn required<T>(&mut self, name: &str, parse: impl FnOnce(Value) -> Parsed<T>) -> Option<T> {
        self.unread.entry(name).or_insert(Value::Null);
        self.optional(name, parse)
    }

    pub fn reject(&mut self, name: &str, message: impl Into<String>) {
        self.errors.push(FieldError::new(name, message));
    }

    pub fn has_rejected(&self, name: &str) -> bool {
        self.errors.iter().any(|error| error.field == name)
    }

    /// Refuses the object if any member was faulty or was never asked for.
    pub fn finish(self) -> Result<(), Refusal> {
        self.finish_with(Some(()))
    }

    /// As [`Self::finish`], for a `value` that was put together from required members.
    pub fn finish_with<T>(mut self, value: Option<T>) -> Result<T, Refusal> {
        let unknown = self.unread.keys().map(|name| FieldError::new(name, UNKNOWN_MEMBER));
        self.errors.extend(unknown);
        value.filter(|_| self.errors.is_empty()).ok_or(Refusal::Invalid(self.errors))
    }
}

/// Parses a string. `null` reads as an empty one.
pub fn text<T>(parse: impl FnOnce(&str) -> Parsed<T>) -> impl FnOnce(Value) -> Parsed<T> {
    |value| match value {
        Value::String(text) => parse(&text),
        Value::Null => parse(""),
        _ => Err("This must be text.".to_owned()),
    }
}

/// Parses a string that must be there, keeping it exactly as it is.
pub fn filled(missing: &'static str) -> impl FnOnce(Value) -> Parsed<String> {
    text(move |text| if text.is_empty() { Err(missing.to_owned()) } else { Ok(text.to_owned()) })
}

pub fn flag(value: Value) -> Parsed<bool> {
    match value {
        Value::Bool(flag) => Ok(flag),
        Value::Null => Ok(false),
        _ => Err("This must be true or false.".to_owned()),
    }
}

pub fn nullable<T>(
    parse: impl FnOnce(Value) -> Parsed<T>,
) -> impl FnOnce(Value) -> Parsed<Option<T>> {
    |value| if value.is_null() { Ok(None) } else { parse(value).map(Some) }
}

/// Parses a list of at most `most` different strings, dropping repeats. `null` is an empty list.
pub fn list<T: PartialEq>(
    most: usize,
    parse: impl Fn(&str) -> Parsed<T>,
) -> impl FnOnce(Value) -> Parsed<Vec<T>> {
    move |value| {
        let not_a_list = || "This must be a list of texts.".to_owned();
        let values = match value {
            Value::Array(values) => values,
            Value::Null => Vec::new(),
            _ => return Err(not_a_list()),
        };
        let mut items = Vec::new();
        for value in &values {
            let item = parse(value.as_str().ok_or_else(not_a_list)?)?;
            if !items.contains(&item) {
                items.push(item);
            }
            if items.len() > most {
                return Err(format!("Give at most {most}."));
            }
        }
        Ok(items)
    }
}
