//! A request as a row of operations. A whole document is one `replace` with no path.

use scim_v2::filter::PatchPath;
use serde_json::Value;
use staffroom_rules::{Refusal, Result, request::Object, value::text};

use crate::{
    Filter,
    attribute::{Steps, member, steps},
    dialect, fault,
};

#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) operations: Vec<Operation>,
    /// A POST or PUT, which must have the required attributes.
    pub(crate) is_whole: bool,
    /// Why other operations could not be read. They must not hold up one that ends access.
    pub(crate) faults: Vec<Refusal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verb {
    Add,
    Replace,
    Remove,
}

#[derive(Clone, Debug)]
pub(crate) struct Operation {
    pub verb: Verb,
    /// With the sub-attribute that follows a filter: `emails[type eq "work"].value` has two steps.
    pub path: Steps,
    pub filter: Option<Filter>,
    pub value: Value,
}

impl Request {
    pub fn whole(body: Object) -> Self {
        let root =
            Operation { verb: Verb::Replace, path: Steps::new(), filter: None, value: body.into() };
        Self::of(root.split(), true)
    }

    pub fn patch(body: Object) -> Result<Self> {
        let body = Value::from(body);
        let given = member(&body, "Operations").as_array();
        let given = given
            .ok_or_else(|| fault("invalidSyntax", "A PATCH needs a list named Operations."))?;
        let read = given.iter().map(Operation::read);
        Ok(Self::of(read.flat_map(Operation::split_if_read).collect(), false))
    }

    fn of(read: Vec<Result<Operation>>, is_whole: bool) -> Self {
        let mut request = Self { operations: Vec::new(), is_whole, faults: Vec::new() };
        for operation in read {
            match operation {
                Ok(operation) => request.operations.push(operation),
                Err(fault) => request.faults.push(fault),
            }
        }
        request
    }

    /// The error for a required attribute that was left out or removed.
    pub(crate) fn needs(&self, attribute: &str) -> Refusal {
        if self.is_whole {
            fault("invalidValue", format!("{attribute} is required."))
        } else {
            fault("mutability", format!("{attribute} is required, so it cannot be removed."))
        }
    }
}

impl Operation {
    fn read(given: &Value) -> Result<Self> {
        let verb = match member(given, "op").as_str().map(str::to_ascii_lowercase).as_deref() {
            Some("add") => Verb::Add,
            Some("replace") => Verb::Replace,
            Some("remove") => Verb::Remove,
            _ => return Err(fault("invalidSyntax", "Each op must be add, replace or remove.")),
        };
        let (path, filter) = match member(given, "path") {
            Value::String(path) if !path.trim().is_empty() => read_path(path)?,
            Value::String(_) | Value::Null => (Steps::new(), None),
            _ => return Err(fault("invalidPath", "A path must be text.")),
        };
        let has_value = given
            .as_object()
            .into_iter()
            .flatten()
            .any(|(key, _)| key.eq_ignore_ascii_case("value"));
        match verb {
            Verb::Remove if path.is_empty() => Err(fault("noTarget", "A remove needs a path.")),
            // Else a client's slip would clear the attribute, such as someone's last day.
            Verb::Add | Verb::Replace if !has_value => {
                Err(fault("invalidValue", "An add or replace needs a value."))
            }
            _ => Ok(Self { verb, path, filter, value: member(given, "value").clone() }),
        }
    }

    /// An operation with no path, as one for each member of its value, whose names may be paths.
    fn split(self) -> Vec<Result<Self>> {
        if !self.path.is_empty() {
            return vec![Ok(self)];
        }
        let Value::Object(members) = self.value else {
            return vec![Err(fault("invalidValue", "With no path, the value must be an object."))];
        };
        let of_member = |(name, value): (String, Value)| {
            let (path, filter) =
                if name.contains('[') { read_path(&name)? } else { (steps(&name), None) };
            Ok(Self { verb: self.verb, path, filter, value })
        };
        members.into_iter().map(of_member).flat_map(Self::split_if_read).collect()
    }

    fn split_if_read(read: Result<Self>) -> Vec<Result<Self>> {
        read.map_or_else(|fault| vec![Err(fault)], Self::split)
    }

    /// The value to store: null for a removal.
    pub fn new_value(&self) -> &Value {
        if self.verb == Verb::Remove { &Value::Null } else { &self.value }
    }
}

fn read_path(typed: &str) -> Result<(Steps, Option<Filter>)> {
    let unreadable = |_| fault("invalidPath", format!("{} is not a path.", text::quoted(typed)));
    Ok(match dialect::standard(typed).parse().map_err(unreadable)? {
        PatchPath::Attr(path) => (steps(&path.to_string()), None),
        PatchPath::Value(path) => {
            let mut steps = steps(&path.attr.to_string());
            steps.extend(path.sub_attr.map(|name| name.to_lowercase()));
            (steps, Some(Filter::of_entry(&path.filter)?))
        }
    })
}
