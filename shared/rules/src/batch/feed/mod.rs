//! A feed's run. Each row is a [`Statement`] about one person: `identity` finds whom, and `hearing`
//! applies what is new in it.

mod dates;
mod hearing;
mod identity;
mod rows;
mod statement;

pub use rows::{Planned, Planner};
use serde::{Deserialize, Serialize};
pub use statement::{Statement, Unmatched};
use utoipa::ToSchema;

/// What a row in doubt waits to be told.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Question {
    /// The name under which to answer it. Rows that have the same value share it.
    pub id: String,
    pub about: QuestionKind,
}

crate::named! {
    pub enum QuestionKind {
        /// Answer `same` or `different`.
        Person,
        /// Answer `active` or `leaver`.
        Status,
        /// Answer with roles, or `none`.
        Roles,
        /// Answer with scopes, or `none`.
        Scopes,
    }
}

/// What a question's id says.
pub enum Asked<'a> {
    /// Whether a row and a profile, both known by a digest, are one person.
    Person,
    /// What a value means under a heading, as a layout knows both.
    Value { heading: &'a str, value: &'a str },
}

impl<'a> Asked<'a> {
    pub fn parse(id: &'a str) -> Option<Self> {
        match id.split_once(':')? {
            ("person", digest) if digest.len() == 32 => Some(Self::Person),
            ("value", rest) => {
                rest.split_once(':').map(|(heading, value)| Self::Value { heading, value })
            }
            _ => None,
        }
    }
}
