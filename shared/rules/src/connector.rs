//! Connectors: the other systems in which a person's account closes when their access ends.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    Instant, Parsed, Refusal,
    address::{self, Loopback},
    value::{RoleName, Sealed, StaffId, text},
};

const LONGEST_CREDENTIAL: usize = 4000;

/// What an owner is told and asked about one kind of system.
pub struct Kind {
    pub name: &'static str,
    pub label: &'static str,
    /// How to prepare the system, with the least permissions that will do.
    pub steps: &'static [&'static str],
    pub settings: &'static [Setting],
    pub secret: Setting,
    pub can_create: bool,
}

pub struct Setting {
    /// A member of [`crate::input::ConnectorChanges`].
    pub member: &'static str,
    pub label: &'static str,
    pub hint: &'static str,
    /// One that has none must be given.
    pub usual: Option<&'static str>,
    /// Whether another value may mean other accounts under the same ids.
    pub is_place: bool,
    pub check: fn(&str, Loopback) -> Parsed<String>,
}

impl Setting {
    /// An id or a secret, which may go in a header.
    pub const fn credential(member: &'static str, label: &'static str, hint: &'static str) -> Self {
        Self { member, label, hint, usual: None, is_place: false, check: credential }
    }

    pub const fn url(label: &'static str, hint: &'static str, usual: Option<&'static str>) -> Self {
        Self { member: "url", label, hint, usual, is_place: true, check: base_url }
    }
}

fn credential(typed: &str, _: Loopback) -> Parsed<String> {
    match typed.len() <= LONGEST_CREDENTIAL && typed.chars().all(|c| c.is_ascii_graphic()) {
        true => Ok(typed.to_owned()),
        false => Err("This is too long, or has a space or an unusual character.".to_owned()),
    }
}

fn base_url(typed: &str, loopback: Loopback) -> Parsed<String> {
    if typed.contains('?') {
        return Err(format!("{} cannot have a part after ?.", text::quoted(typed)));
    }
    Ok(address::for_calls(typed, loopback)?.trim_end_matches('/').to_owned())
}

crate::named! {
    #[schema(as = ConnectorMode)]
    pub enum Mode {
        /// It reads the other system, and shows what it would do.
        Preview,
        Running,
        /// It makes no calls.
        Paused,
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Connector {
    pub id: Uuid,
    pub name: String,
    pub reach: Reach,
    /// A digest of the settings that say which system it is. A link holds only in its own place.
    pub place: u32,
    pub secret: Sealed,
    pub(crate) mode: Mode,
    /// The table in which it was last started.
    pub(crate) table: String,
    pub created_at: Instant,
}

/// Where it points and whom it covers. Any change to this returns it to its preview.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reach {
    pub kind: String,
    pub settings: BTreeMap<String, String>,
    pub roles: Vec<RoleName>,
    pub directory_key_id: Option<StaffId>,
    pub create: bool,
}

impl Connector {
    pub const NOT_FOUND: Refusal = Refusal::NotFound("connector");

    /// A restored table has forgotten some suspensions, and must not act before an owner has looked.
    pub fn mode_in(&self, table: &str) -> Mode {
        if self.is_restored_in(table) { Mode::Preview } else { self.mode }
    }

    pub fn is_restored_in(&self, table: &str) -> bool {
        self.mode != Mode::Preview && self.table != table
    }

    pub fn return_to_preview(&mut self) {
        self.mode = Mode::Preview;
    }

    pub fn setting(&self, member: &str) -> &str {
        self.reach.settings.get(member).map_or("", String::as_str)
    }

    /// Whether it looks for an account for someone with these roles.
    pub fn covers(&self, roles: &[RoleName], is_guest: bool) -> bool {
        if self.reach.roles.is_empty() { !is_guest } else { self.admits(roles) }
    }

    pub(crate) fn admits(&self, roles: &[RoleName]) -> bool {
        self.reach.roles.is_empty() || self.reach.roles.iter().any(|role| roles.contains(role))
    }
}
