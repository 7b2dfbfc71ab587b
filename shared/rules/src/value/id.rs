use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Parsed, Refusal};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema,
)]
pub struct StaffId(pub Uuid);

impl StaffId {
    pub const NOT_FOUND: Refusal = Refusal::NotFound("member of staff");

    pub fn typed(typed: &str) -> Parsed<Self> {
        Self::parse(typed)
            .ok_or_else(|| format!("{} is not a profile's id.", super::text::quoted(typed)))
    }

    pub fn parse(text: &str) -> Option<Self> {
        Uuid::try_parse(text).ok().map(Self)
    }
}

impl fmt::Display for StaffId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Who made a change: `system`, or the id of a profile or an API key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Actor {
    System,
    #[serde(untagged)]
    Staff(StaffId),
}

impl Actor {
    pub fn parse(text: &str) -> Option<Self> {
        if text == "system" { Some(Self::System) } else { StaffId::parse(text).map(Self::Staff) }
    }

    pub fn staff_id(self) -> Option<StaffId> {
        match self {
            Self::System => None,
            Self::Staff(id) => Some(id),
        }
    }
}
