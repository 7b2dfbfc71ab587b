//! The shapes of requests, for the document alone. The rules read a request member by member, so
//! that one reply can name every fault in it.

use std::collections::HashMap;

use serde_json::Value;
use staffroom_rules::{
    catalog::FieldKind,
    event::EventAction,
    filter::Soon,
    profile::{InvitationState, Status},
};
use utoipa::{IntoParams, ToSchema};

#[derive(ToSchema)]
pub struct NewProfile {
    pub first_name: String,
    pub last_name: String,
    pub email: String,
    #[schema(min_items = 1)]
    pub roles: Vec<String>,
    /// A date in the institution's time zone, or an RFC 3339 instant.
    pub access_from: Option<String>,
    /// A date, whose whole day is included, or an RFC 3339 instant.
    pub access_until: Option<String>,
    pub scopes: Option<Vec<String>>,
    pub fields: Option<HashMap<String, Value>>,
}

/// What is left out is kept, and `null` clears.
#[derive(ToSchema)]
pub struct ProfileChanges {
    #[schema(nullable = false)]
    pub first_name: Option<String>,
    #[schema(nullable = false)]
    pub last_name: Option<String>,
    #[schema(nullable = false)]
    pub email: Option<String>,
    #[schema(nullable = false, min_items = 1)]
    pub roles: Option<Vec<String>>,
    pub access_from: Option<String>,
    pub access_until: Option<String>,
    pub scopes: Option<Vec<String>>,
    /// Merged into the profile's own.
    pub fields: Option<HashMap<String, Value>>,
}

#[derive(ToSchema)]
pub struct Suspension {
    pub reason: Option<String>,
}

/// What is left out is kept, and `null` clears.
#[derive(ToSchema)]
pub struct NewDates {
    pub access_from: Option<String>,
    pub access_until: Option<String>,
}

#[derive(ToSchema)]
pub struct NewApiKey {
    pub name: String,
    /// Never `admin::owner`.
    #[schema(min_items = 1)]
    pub roles: Vec<String>,
}

#[derive(ToSchema)]
pub struct Credentials {
    pub email: String,
    pub password: String,
    /// From an authenticator app, or a recovery code.
    pub code: Option<String>,
}

#[derive(ToSchema)]
pub struct Password {
    pub password: String,
}

/// What is left out is kept.
#[derive(ToSchema)]
pub struct RoleChanges {
    #[schema(nullable = false)]
    pub label: Option<String>,
    pub features: Option<Vec<String>>,
    /// Sent alone, this is the one thing that an owner can change about `admin::owner`.
    pub requires_second_factor: Option<bool>,
}

#[derive(ToSchema)]
pub struct FieldDefinition {
    pub label: String,
    pub r#type: FieldKind,
    /// `anyone`, `staff`, `admin` or exact roles. An empty list means owners only.
    pub visible_by: Vec<String>,
    pub editable_by: Vec<String>,
    pub choices: Option<Vec<String>>,
}

#[derive(IntoParams, ToSchema)]
#[into_params(parameter_in = Query)]
pub struct StaffFilters {
    /// Each word must start a word of the name, or the email address. Case and accents are ignored.
    pub q: Option<String>,
    pub status: Option<Status>,
    pub role: Option<String>,
    /// Includes the scopes below it.
    pub scope: Option<String>,
    pub invitation: Option<InvitationState>,
    /// A date or an instant. Keeps only people who are still waiting to start.
    pub starting_before: Option<String>,
    /// A date or an instant by which access has closed.
    pub ending_before: Option<String>,
    /// A date from today on. Keeps people who will have access on it.
    pub access_on: Option<String>,
    /// Keeps people whose access starts, or ends, today or in the next 14 days.
    #[param(inline)]
    pub soon: Option<Soon>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct LogFilters {
    pub staff_id: Option<String>,
    /// A profile's id, or `system`.
    pub actor: Option<String>,
    #[param(inline)]
    pub action: Option<EventAction>,
    /// A date or an instant.
    pub from: Option<String>,
    /// A date, whose whole day is included, or an instant.
    pub until: Option<String>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paged {
    #[param(minimum = 1, maximum = 200, default = 50)]
    pub limit: Option<u32>,
    /// The `next_cursor` of the page before.
    pub cursor: Option<String>,
}
