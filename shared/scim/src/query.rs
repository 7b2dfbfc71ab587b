//! Which resources a client asks for, and which of their attributes.

use serde_json::Value;
use staffroom_rules::{Refusal, Result, request::Object};

use crate::{
    Filter,
    attribute::{Steps, entries, member, steps},
    fault,
};

#[derive(Clone, Debug)]
pub struct Query {
    pub filter: Option<Filter>,
    /// One less than `startIndex`.
    pub skip: usize,
    pub count: usize,
    pub selection: Selection,
}

impl Query {
    pub const USUAL_COUNT: usize = 200;
    pub const LARGEST_COUNT: usize = 1000;

    /// From a query string's parameters or the body of a search.
    pub fn read(parameters: Object) -> Result<Self> {
        let has_filter = parameters.iter().filter(|(name, _)| name.eq_ignore_ascii_case("filter"));
        let filter = match has_filter.map(|(_, filter)| filter).collect::<Vec<_>>()[..] {
            [] | [Value::Null] => None,
            [Value::String(typed)] => Some(Filter::parse(typed)?),
            _ => return Err(fault("invalidFilter", "Give one filter, as text.")),
        };
        let selection = Selection::read(&parameters);
        let parameters = Value::from(parameters);
        let number = |name| match member(&parameters, name) {
            Value::Null => Ok(None),
            given => {
                let number = given.as_i64().or_else(|| given.as_str()?.trim().parse().ok());
                let number =
                    number.ok_or_else(|| Refusal::invalid(name, "Give a whole number."))?;
                Ok::<_, Refusal>(Some(usize::try_from(number).unwrap_or(0)))
            }
        };
        Ok(Self {
            filter,
            skip: number("startIndex")?.unwrap_or(1).saturating_sub(1),
            count: number("count")?.unwrap_or(Self::USUAL_COUNT).min(Self::LARGEST_COUNT),
            selection,
        })
    }
}

/// The parameters `attributes` and `excludedAttributes`.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    only: Vec<Steps>,
    except: Vec<Steps>,
}

impl Selection {
    pub fn read(parameters: &Object) -> Self {
        let parameters = Value::from(parameters.clone());
        let [only, except] = ["attributes", "excludedAttributes"].map(|name| {
            let lists = entries(member(&parameters, name)).iter().filter_map(Value::as_str);
            lists
                .flat_map(|list| list.split(','))
                .map(steps)
                .filter(|path| !path.is_empty())
                .collect()
        });
        Self { only, except }
    }

    pub fn names_attributes(&self) -> bool {
        !self.only.is_empty()
    }

    pub fn includes(&self, name: &str) -> bool {
        let is_asked_for = self.only.is_empty() || self.only.iter().any(|path| path[0] == name);
        is_asked_for && !self.except.iter().any(|path| path == &[name])
    }

    pub fn apply(&self, mut document: Value) -> Value {
        let always = ["id", "schemas"].map(|name| (name, document[name].clone()));
        for (paths, keep) in [(&self.only, true), (&self.except, false)] {
            if !paths.is_empty() {
                prune(&mut document, &paths.iter().map(Vec::as_slice).collect::<Vec<_>>(), keep);
            }
        }
        for (name, value) in always {
            document[name] = value;
        }
        document
    }
}

/// Keeps only what `paths` lead to, or everything else.
fn prune(value: &mut Value, paths: &[&[String]], keep: bool) {
    match value {
        Value::Array(entries) => entries.iter_mut().for_each(|entry| prune(entry, paths, keep)),
        Value::Object(members) => members.retain(|name, value| {
            let through = paths.iter().filter(|path| path[0].eq_ignore_ascii_case(name));
            let rests: Vec<_> = through.map(|path| &path[1..]).collect();
            if rests.is_empty() || rests.iter().any(|rest| rest.is_empty()) {
                return keep != rests.is_empty();
            }
            prune(value, &rests, keep);
            value.as_object().is_none_or(|members| !members.is_empty())
        }),
        _ => {}
    }
}
