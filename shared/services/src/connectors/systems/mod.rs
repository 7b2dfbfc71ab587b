//! The kinds of system that a connector can reach. Each is one file.

mod entra;
mod google;
mod scim;

use std::time::Duration;

use async_trait::async_trait;
use serde_json::Value;
use staffroom_rules::{
    account::{Remote, Seen, Trouble},
    connector::{Connector, Kind},
    profile::Profile,
    value::text,
};

use super::line::{Called, Line, Miss};

const SYSTEMS: [&dyn System; 3] = [&entra::Entra, &google::Google, &scim::Scim];

pub(super) const PAGE_SIZE: usize = 100;
const LONGEST_TEXT: usize = 200;

pub fn kinds() -> Vec<&'static Kind> {
    SYSTEMS.iter().map(|system| system.kind()).collect()
}

pub(super) fn system_of(connector: &Connector) -> Option<&'static dyn System> {
    SYSTEMS.into_iter().find(|system| system.kind().name == connector.reach.kind)
}

/// Some accounts, and the cursor of the rest.
pub(super) type Listing = (Vec<Seen>, Option<String>);

/// It has no way to delete an account, on purpose.
#[async_trait]
pub(super) trait System: Sync {
    fn kind(&self) -> &'static Kind;

    /// What an owner can do, if this system has more to say than any other.
    fn remedy(&self, trouble: Trouble) -> Option<&'static str>;

    /// How much of the system's rate one call uses up.
    fn cost(&self, is_write: bool) -> Duration;

    fn media_type(&self) -> &'static str {
        "application/json"
    }

    /// For a system that says so with a status other than 429.
    fn is_throttling(&self, _body: &Value) -> bool {
        false
    }

    /// Gives the bearer token for the other calls.
    async fn sign_in(&self, line: &Line, secret: &str) -> Called<String>;

    /// Those that may answer to `address`. Any that does not is left out afterwards.
    async fn find(&self, line: &Line, address: &str) -> Called<Vec<Seen>>;

    async fn read(&self, line: &Line, id: &str) -> Called<Seen>;

    async fn list(&self, line: &Line, cursor: Option<&str>) -> Called<Listing>;

    async fn set_enabled(&self, line: &Line, id: &str, is_enabled: bool) -> Called<()>;

    async fn end_sessions(&self, line: &Line, id: &str) -> Called<()>;

    /// Only a kind that `can_create` is asked.
    async fn create(&self, _line: &Line, _profile: &Profile) -> Called<Seen> {
        Err(Miss::because(Trouble::Refused, "it does not create accounts"))
    }

    /// Sentences about what it needs and is known to lack, beyond signing in and listing.
    async fn lacks(&self, line: &Line) -> Called<Vec<String>>;
}

pub(super) fn remedy(connector: &Connector, trouble: Trouble) -> &'static str {
    system_of(connector).and_then(|system| system.remedy(trouble)).unwrap_or(match trouble {
        Trouble::Credentials => "Its secret may have expired. Make another, and enter it in the connector's settings.",
        Trouble::Forbidden => "They may be an administrator there. Disable the account by hand, or give the connector more rights.",
        Trouble::Synced | Trouble::Reopens => "Disable the account in the system that manages it, such as Active Directory.",
        Trouble::Refused => "The connector's page has the system's own words. Mend that, or change the account by hand.",
        Trouble::Unreachable => "Check that the system is working, and that the connector has its address right.",
        Trouble::Unlinked => "If it is theirs, link it on the connector's page, and it will be closed.",
    })
}

/// The texts at these JSON pointers, where there are any.
fn texts(user: &Value, pointers: &[&str]) -> Vec<String> {
    let found = pointers.iter().filter_map(|pointer| user.pointer(pointer)?.as_str());
    found.filter(|text| !text.is_empty()).map(str::to_owned).collect()
}

/// An account with this id, whose first address is its login. A guess at `is_enabled` could pass for proof.
fn seen(
    id: &Value,
    addresses: Vec<String>,
    names: Vec<String>,
    is_enabled: Option<bool>,
) -> Called<Seen> {
    let id = id.as_str().map(str::to_owned).or(id.as_u64().map(|id| id.to_string()));
    let id = id.filter(|id| id.len() <= LONGEST_TEXT && id.contains(|c| c != '.'));
    let Some((id, is_enabled)) = id.zip(is_enabled) else {
        return Err(Miss::because(Trouble::Refused, "it gave an account with no id or no state"));
    };
    let first = |all: &[String]| {
        all.first().map(|it| text::shortened(it, LONGEST_TEXT)).unwrap_or_default()
    };
    let remote = Remote { id, login: first(&addresses), name: first(&names) };
    let addresses = addresses.iter().map(|address| address.to_lowercase()).collect();
    Ok(Seen { remote, addresses, names, is_enabled, ..Seen::default() })
}

/// Their name as it is displayed, and as its parts make it.
fn names(user: &Value, displayed: &[&str], parts: [&str; 2]) -> Vec<String> {
    let joined = Some(texts(user, &parts).join(" ")).filter(|name| !name.is_empty());
    texts(user, displayed).into_iter().chain(joined).collect()
}

fn each(users: &Value, read: fn(&Value) -> Called<Seen>) -> Called<Vec<Seen>> {
    users.as_array().into_iter().flatten().map(read).collect()
}
