//! Filters: what one matches, and where its matches can be looked up.

use chrono::DateTime;
use scim_v2::filter::{self as parsed, AttrExp, CompValue, CompareOp, ValFilter};
use serde_json::Value;
use staffroom_rules::{
    Result,
    value::{Email, text},
};

use crate::{
    attribute::{Steps, as_strs, boolean, entries, member, significant, steps},
    dialect, fault,
};

/// Each may be tried on 50,000 people within one request.
const MOST_COMPARISONS: usize = 50;

#[derive(Clone, Debug)]
pub enum Filter {
    Present(Steps),
    Compare(Steps, CompareOp, Value),
    /// One entry of a list matches. The steps inside are from that entry.
    Within(Steps, Box<Filter>),
    Not(Box<Filter>),
    All(Vec<Filter>),
    Any(Vec<Filter>),
}

/// A way to find users without reading them all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookup {
    Id(String),
    UserName(String),
    Email(String),
    ExternalId(String),
}

impl Filter {
    pub fn parse(typed: &str) -> Result<Self> {
        let filter = dialect::standard(typed).parse().map_err(|_| {
            let example = r#"userName eq "ana.silva@uni.example""#;
            fault(
                "invalidFilter",
                format!("{} is not a filter like {example}.", text::quoted(typed)),
            )
        })?;
        Self::of(&filter)
    }

    fn of(filter: &parsed::Filter) -> Result<Self> {
        let each =
            |filters: &[parsed::Filter]| filters.iter().map(Self::of).collect::<Result<_, _>>();
        Ok(match filter {
            parsed::Filter::Attr(test) => Self::of_test(test)?,
            parsed::Filter::ValuePath(path) => {
                Self::Within(steps(&path.attr.to_string()), Self::of_entry(&path.filter)?.into())
            }
            parsed::Filter::Not(filter) => Self::Not(Self::of(filter)?.into()),
            parsed::Filter::And(filters) => Self::All(each(filters)?),
            parsed::Filter::Or(filters) => Self::Any(each(filters)?),
        })
    }

    pub(crate) fn of_entry(filter: &ValFilter) -> Result<Self> {
        let each =
            |filters: &[ValFilter]| filters.iter().map(Self::of_entry).collect::<Result<_, _>>();
        Ok(match filter {
            ValFilter::Attr(test) => Self::of_test(test)?,
            ValFilter::Not(filter) => Self::Not(Self::of_entry(filter)?.into()),
            ValFilter::And(filters) => Self::All(each(filters)?),
            ValFilter::Or(filters) => Self::Any(each(filters)?),
        })
    }

    fn of_test(test: &AttrExp) -> Result<Self> {
        let (path, operator, value) = match test {
            AttrExp::Present(path) => return Ok(Self::Present(steps(&path.to_string()))),
            AttrExp::Comparison(path, operator, value) => {
                (steps(&path.to_string()), operator, value)
            }
        };
        let (is_equality, not) =
            (matches!(operator, CompareOp::Eq | CompareOp::Ne), |f: Self| Self::Not(f.into()));
        let operator_without_not = if is_equality { CompareOp::Eq } else { operator.clone() };
        let compare = |value| Self::Compare(path.clone(), operator_without_not, value);
        let filter = match value {
            CompValue::Str(text) => compare(text.as_str().into()),
            CompValue::Number(number) => compare(number.to_string().into()),
            _ if !is_equality => {
                return Err(fault(
                    "invalidFilter",
                    "Only eq and ne compare with true, false or null.",
                ));
            }
            CompValue::Null => not(Self::Present(path.clone())),
            CompValue::True | CompValue::False => compare((*value == CompValue::True).into()),
        };
        Ok(if *operator == CompareOp::Ne { not(filter) } else { filter })
    }

    /// Refuses a filter that would take too long, for when it cannot be answered by look-ups.
    pub fn may_be_tried_on_everyone(&self) -> Result<()> {
        match self.comparisons() {
            ..=MOST_COMPARISONS => Ok(()),
            count => Err(fault(
                "invalidFilter",
                format!(
                    "This filter has {count} comparisons, and can have at most \
                     {MOST_COMPARISONS}. Split it into several requests."
                ),
            )),
        }
    }

    fn comparisons(&self) -> usize {
        match self {
            Self::Present(_) | Self::Compare(..) => 1,
            Self::Within(_, filter) | Self::Not(filter) => filter.comparisons(),
            Self::All(filters) | Self::Any(filters) => filters.iter().map(Self::comparisons).sum(),
        }
    }

    /// An attribute that is not stored, or is hidden, has no value.
    pub fn matches(&self, document: &Value) -> bool {
        match self {
            Self::Present(path) => !values(document, path).is_empty(),
            Self::Compare(path, operator, wanted) => values(document, path)
                .into_iter()
                .any(|held| compare(path, significant(held), operator, wanted)),
            Self::Within(path, filter) => {
                values(document, path).into_iter().any(|entry| filter.matches(entry))
            }
            Self::Not(filter) => !filter.matches(document),
            Self::All(filters) => filters.iter().all(|filter| filter.matches(document)),
            Self::Any(filters) => filters.iter().any(|filter| filter.matches(document)),
        }
    }

    /// Look-ups that between them find every user who matches, if there are any such.
    pub fn lookups(&self) -> Option<Vec<Lookup>> {
        self.lookups_within(&[])
    }

    fn lookups_within(&self, outer: &[String]) -> Option<Vec<Lookup>> {
        match self {
            Self::Compare(path, CompareOp::Eq, Value::String(wanted)) => {
                let lookup = match as_strs(&[outer, path].concat())[..] {
                    ["id"] => Lookup::Id,
                    ["username"] => Lookup::UserName,
                    ["emails"] | ["emails", "value"] => Lookup::Email,
                    ["externalid"] => Lookup::ExternalId,
                    _ => return None,
                };
                // What could not have been stored needs no looking for.
                Some(text::name(wanted, "").ok().map(lookup).into_iter().collect())
            }
            Self::Within(path, filter) => filter.lookups_within(path),
            Self::All(filters) => filters
                .iter()
                .filter_map(|filter| filter.lookups_within(outer))
                .min_by_key(|lookups| lookups.iter().max().cloned()),
            Self::Any(filters) => {
                let each = filters.iter().map(|filter| filter.lookups_within(outer));
                Some(each.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    /// The only members that this filter on groups asks about, unless it could ask about any.
    pub fn members_named(&self) -> Option<Vec<String>> {
        let is_members = |path: &Steps| path.first().is_some_and(|name| name == "members");
        match self {
            Self::Within(path, filter) if is_members(path) => filter.values_named(),
            Self::Compare(path, CompareOp::Eq, Value::String(id))
                if matches!(as_strs(path)[..], ["members"] | ["members", "value"]) =>
            {
                Some(vec![id.clone()])
            }
            Self::Present(path) | Self::Compare(path, ..) | Self::Within(path, _) => {
                (!is_members(path)).then(Vec::new)
            }
            Self::Not(filter) => filter.members_named(),
            Self::All(filters) | Self::Any(filters) => {
                Some(filters.iter().map(Self::members_named).collect::<Option<Vec<_>>>()?.concat())
            }
        }
    }

    /// Whether it asks about these attributes alone.
    pub(crate) fn asks_only_about(&self, names: &[&str]) -> bool {
        match self {
            Self::Present(path) | Self::Compare(path, ..) | Self::Within(path, _) => {
                matches!(&path[..], [name] if names.contains(&name.as_str()))
            }
            Self::Not(filter) => filter.asks_only_about(names),
            Self::All(filters) | Self::Any(filters) => {
                filters.iter().all(|filter| filter.asks_only_about(names))
            }
        }
    }

    /// With each text that is compared for equality replaced by what `meant` makes of it.
    pub(crate) fn meaning(&self, meant: &impl Fn(&str) -> Vec<String>) -> Self {
        let each = |filters: &[Self]| filters.iter().map(|filter| filter.meaning(meant)).collect();
        match self {
            Self::Compare(path, CompareOp::Eq, Value::String(typed)) => {
                let is = |text: String| Self::Compare(path.clone(), CompareOp::Eq, text.into());
                Self::Any(meant(typed).into_iter().map(is).collect())
            }
            Self::Not(filter) => Self::Not(filter.meaning(meant).into()),
            Self::All(filters) => Self::All(each(filters)),
            Self::Any(filters) => Self::Any(each(filters)),
            _ => self.clone(),
        }
    }

    /// The values in `value eq "a" or value eq "b"`, if that is all that this filter says.
    pub(crate) fn values_named(&self) -> Option<Vec<String>> {
        match self {
            Self::Compare(path, CompareOp::Eq, Value::String(value)) if path == &["value"] => {
                Some(vec![value.clone()])
            }
            Self::Any(filters) => {
                Some(filters.iter().map(Self::values_named).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }
}

fn values<'a>(document: &'a Value, path: &[String]) -> Vec<&'a Value> {
    path.iter().fold(vec![document], |found, name| {
        found.into_iter().flat_map(|value| entries(member(value, name))).collect()
    })
}

pub(crate) fn compare(path: &[String], held: &Value, operator: &CompareOp, wanted: &Value) -> bool {
    let (Value::String(held), Value::String(wanted)) = (held, wanted) else {
        return *operator == CompareOp::Eq && held.is_boolean() && boolean(held) == boolean(wanted);
    };
    let is_exact = matches!(as_strs(path)[..], ["id" | "externalid"]);
    let [held, wanted] = [held, wanted].map(|text| match operator {
        CompareOp::Eq if is_exact => as_stored(text),
        CompareOp::Eq => Email::parse(text)
            .map_or_else(|_| as_stored(text).to_lowercase(), |email| email.to_string()),
        _ if is_exact => text.clone(),
        _ => text.to_lowercase(),
    });
    let order = || match [&held, &wanted].map(|text| DateTime::parse_from_rfc3339(text)) {
        [Ok(held), Ok(wanted)] => held.cmp(&wanted),
        _ => held.cmp(&wanted),
    };
    match operator {
        CompareOp::Co => held.contains(&wanted),
        CompareOp::Sw => held.starts_with(&wanted),
        CompareOp::Ew => held.ends_with(&wanted),
        CompareOp::Eq => order().is_eq(),
        CompareOp::Ne => order().is_ne(),
        CompareOp::Gt => order().is_gt(),
        CompareOp::Ge => order().is_ge(),
        CompareOp::Lt => order().is_lt(),
        CompareOp::Le => order().is_le(),
    }
}

/// Text is trimmed and composed on its way in, and must be found again as it was sent.
fn as_stored(typed: &str) -> String {
    text::name(typed, "").unwrap_or_else(|_| typed.to_owned())
}
