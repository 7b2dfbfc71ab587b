//! What a member of a request can be.

use std::{fmt::Display, str::FromStr};

use serde_json::Value;
use staffroom_languages::Language;
use strum::IntoEnumIterator;

use crate::{
    Parsed,
    value::text::{self, trim},
};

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

/// As [`text`], where a blank is nothing, as it is in a form.
pub fn unless_blank<T>(
    parse: impl FnOnce(&str) -> Parsed<T>,
) -> impl FnOnce(Value) -> Parsed<Option<T>> {
    text(|typed| Some(trim(typed)).filter(|typed| !typed.is_empty()).map(parse).transpose())
}

/// One line. If it is empty, the fault is `missing`.
pub fn name(missing: &'static str) -> impl FnOnce(Value) -> Parsed<String> {
    text(move |typed| text::name(typed, missing))
}

/// Text that is checked later, against what is stored or set up.
pub fn as_typed(typed: &str) -> Parsed<String> {
    Ok(typed.to_owned())
}

/// As JSON has it, or as a query does.
pub fn yes_or_no(value: Value) -> Parsed<Option<bool>> {
    match value {
        Value::Bool(yes) => Ok(Some(yes)),
        typed => {
            unless_blank(|typed| typed.parse().or(Err("Give true or false.".to_owned())))(typed)
        }
    }
}

pub fn one_of<T: FromStr + IntoEnumIterator + Display>(typed: &str) -> Parsed<T> {
    typed.parse().map_err(|_| {
        let names: Vec<_> = T::iter().map(|name| name.to_string()).collect();
        t!(choose_one_of, choices = names.join(", "))
    })
}

pub fn language(typed: &str) -> Parsed<Language> {
    let choices = || Vec::from_iter(Language::all().map(Language::code)).join(", ");
    Language::of_code(typed).ok_or_else(|| t!(choose_one_of, choices = choices()))
}

/// What was left out is kept.
pub fn update<T>(held: &mut T, given: Option<T>) {
    given.into_iter().for_each(|given| *held = given);
}

pub fn number(unit: &str, least: u16, most: u16) -> impl FnOnce(Value) -> Parsed<u16> {
    move |value| {
        let number = value.as_u64().and_then(|number| u16::try_from(number).ok());
        let fitting = number.filter(|number| (least..=most).contains(number));
        fitting.ok_or_else(|| format!("Give a whole number of {unit} from {least} to {most}."))
    }
}

/// As [`number`], which a form sends as text.
pub fn count(unit: &str, least: u16, most: u16) -> impl FnOnce(Value) -> Parsed<u16> {
    move |value| {
        let typed = value.as_str().and_then(|typed| typed.trim().parse::<u16>().ok());
        number(unit, least, most)(typed.map_or(value, Value::from))
    }
}
