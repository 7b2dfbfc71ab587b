//! Who may see and do what.
//!
//! Replies, pages and files are made only from the views here, which no other crate can build,
//! and pages ask the same functions that guard the actions which buttons to show.

mod account;
mod accounts;
mod admissions;
mod api_keys;
mod applications;
mod approvals;
mod checks;
mod connectors;
mod details;
mod feeds;
mod fields;
mod finding;
mod gate;
mod groups;
mod guests;
mod history;
mod identity;
mod institution;
mod personal_data;
mod retention;
mod reviews;
mod roles;
mod scopes;
mod sign_in;
mod sponsors;
mod staff;
mod tags;
mod undo;
mod unused_accounts;
mod user_edit;
mod users;
mod view;
mod webhooks;

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

pub use account::SessionHolder;
pub use accounts::AccountView;
pub use api_keys::ApiKeyView;
pub use applications::Claims;
pub use approvals::{ApprovalRequest, RequestState, RequestView};
pub use connectors::ConnectorEdit;
pub use feeds::FeedView;
pub use fields::FieldView;
pub use gate::{Admission, admit};
pub use groups::GroupEdit;
pub use guests::{GuestRole, GuestView};
pub use history::{AccessView, EventView, LeaverView, Person, SignInView};
pub use institution::{InstitutionView, LogoEdit};
pub use retention::{Outlook, RetentionView};
pub use reviews::{Decider, Progress, ReviewView, Roster, Row, RowView};
pub use roles::RoleView;
pub use scopes::ScopeView;
use serde_json::json;
use sha2::{Digest, Sha256};
pub use sign_in::ProviderEdit;
pub use unused_accounts::UnusedAccountsView;
pub use user_edit::UserEdit;
pub use users::{Provisioned, UserView};
pub use view::{Invitation, Listing, StaffView, SuspensionView};

use crate::{
    Instant, Moment, Refusal, Result,
    catalog::{ApiKey, Catalog, FEED_ROLES, Feed, Field},
    event::Event,
    lifecycle::{Action, Settled},
    profile::{Profile, StoredStatus},
    value::{Actor, Feature, RoleName, Scope, StaffId},
};

/// Someone who is active now, an API key or a feed, with what they may do as of this request.
#[derive(Clone, Debug)]
pub struct Caller {
    principal: Principal,
    stored_version: u64,
    catalog: Arc<Catalog>,
    features: Arc<BTreeSet<Feature>>,
    moment: Moment,
    /// When they last gave their password, if they are in a browser, which may have been left open.
    in_browser_since: Option<Instant>,
    /// The profiles that this request names as sponsors.
    sponsors: Arc<[Profile]>,
    /// When the last guest of each sponsor ends, if this request has looked.
    guests_end: Arc<BTreeMap<StaffId, Instant>>,
}

#[derive(Clone, Debug)]
enum Principal {
    Person(Arc<Settled>),
    ApiKey(Arc<ApiKey>),
    Feed(Arc<Feed>),
}

/// A change to the catalog, to be saved with its history.
#[derive(Debug)]
pub struct CatalogChange {
    pub catalog: Catalog,
    pub event: Option<Event>,
}

impl Caller {
    /// The holder of a session made in `session_generation`, if it still holds at `moment`.
    pub fn new(
        stored: Profile,
        session_generation: u64,
        catalog: Arc<Catalog>,
        moment: Moment,
    ) -> Result<Self> {
        let stored_version = stored.version;
        let profile = stored.settled(moment);
        if profile.standing != StoredStatus::Active
            || profile.sessions.generation != session_generation
        {
            return Err(Refusal::NotSignedIn);
        }
        let features = catalog.features_of(&profile.details.roles);
        Ok(Self {
            principal: Principal::Person(profile.into()),
            stored_version,
            catalog,
            features,
            moment,
            in_browser_since: None,
            sponsors: Arc::default(),
            guests_end: Arc::default(),
        })
    }

    /// What someone could do if they signed in now.
    pub fn of(stored: Profile, catalog: Arc<Catalog>, moment: Moment) -> Option<Self> {
        // A gap between terms ends sessions, and may not have been recorded yet.
        let generation = stored.at(moment).sessions.generation;
        Self::new(stored, generation, catalog, moment).ok()
    }

    pub fn id(&self) -> StaffId {
        match &self.principal {
            Principal::Person(profile) => profile.id,
            Principal::ApiKey(key) => key.id,
            Principal::Feed(feed) => feed.id,
        }
    }

    pub fn actor(&self) -> Actor {
        Actor::Staff(self.id())
    }

    pub fn name(&self) -> String {
        match &self.principal {
            Principal::Person(profile) => profile.details.full_name(),
            Principal::ApiKey(key) => key.name.clone(),
            Principal::Feed(feed) => feed.name.clone(),
        }
    }

    pub fn moment(&self) -> Moment {
        self.moment
    }

    pub fn scopes(&self) -> &[Scope] {
        match &self.principal {
            Principal::Person(profile) => &profile.details.scopes,
            Principal::Feed(_) => &[],
            Principal::ApiKey(key) => {
                key.check.as_ref().map_or(&[], |check| std::slice::from_ref(&check.scope))
            }
        }
    }

    pub fn features(&self) -> &BTreeSet<Feature> {
        &self.features
    }

    pub fn is_owner(&self) -> bool {
        self.profile().is_ok_and(|profile| profile.details.is_owner())
    }

    pub fn session_generation(&self) -> u64 {
        self.profile().map_or(0, |profile| profile.sessions.generation)
    }

    /// Guards what only a person has: a profile, sessions and credentials.
    pub fn is_person(&self) -> Result<()> {
        self.profile().map(drop)
    }

    /// The versions of the caller's profile and of the catalog that these permissions came from.
    pub fn versions(&self) -> (u64, u64) {
        (self.stored_version, self.catalog.version)
    }

    pub fn may_manage_staff(&self) -> Result<()> {
        self.require(Feature::USERS_CHANGE, t!(may_not_manage))
    }

    pub fn may_view_staff(&self) -> Result<()> {
        let otherwise = "None of your roles lets you see staff.";
        self.may_manage_staff().or_else(|_| self.require(Feature::USERS_VIEW, otherwise))
    }

    /// The list and a profile, without history or files. The help desk may too.
    pub fn may_find_staff(&self) -> Result<()> {
        self.may_view_staff().or_else(|why| self.may_support().or(Err(why)))
    }

    /// Whether the caller may do this to anyone at all.
    pub fn may_ever(&self, action: Action) -> Result<()> {
        self.may_manage_staff().or_else(|why| match action.is_support() {
            true => self.may_support().or(Err(why)),
            false => Err(why),
        })
    }

    pub fn may_support(&self) -> Result<()> {
        self.require(Feature::USERS_SUPPORT, "None of your roles lets you help staff to sign in.")
    }

    /// The reasons that people type, which the log shows too.
    fn may_read_reasons(&self) -> bool {
        self.may_manage_staff().or_else(|_| self.may_read_log()).is_ok()
    }

    pub fn may_define_roles(&self) -> Result<()> {
        self.require(
            Feature::ROLES_CHANGE,
            "None of your roles lets you define roles, scopes and fields.",
        )
    }

    pub fn may_read_log(&self) -> Result<()> {
        self.require(Feature::AUDIT_VIEW, "None of your roles lets you read the log.")
    }

    /// Whoever sees profiles needs the roles and fields to make sense of them.
    pub fn may_read_catalog(&self) -> Result<()> {
        self.may_view_staff().or_else(|_| self.may_define_roles())
    }

    /// Changes whenever the caller's roles, scopes or visible fields do.
    pub fn fingerprint(&self) -> String {
        let fields: Vec<_> = self.visible_fields().map(|field| field.id).collect();
        digest(&json!([self.held_roles(), self.scopes(), fields]))
    }

    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// A change with no history is only a step of another, such as of deleting a role.
    pub fn has_room_for(&self, change: &CatalogChange) -> Result<()> {
        change.event.as_ref().map_or(Ok(()), |_| self.catalog.may_become(&change.catalog))
    }

    pub(crate) fn visible_fields(&self) -> impl Iterator<Item = &Field> {
        self.catalog.fields.iter().filter(|field| field.is_visible_to(self.held_roles()))
    }

    pub(crate) fn editable_fields(&self) -> impl Iterator<Item = &Field> {
        self.catalog.fields.iter().filter(|field| field.is_editable_by(self.held_roles()))
    }

    fn profile(&self) -> Result<&Settled> {
        match &self.principal {
            Principal::Person(profile) => Ok(profile),
            Principal::ApiKey(_) | Principal::Feed(_) => {
                Err(Refusal::Forbidden("An API key has no account of its own."))
            }
        }
    }

    fn is_check(&self) -> bool {
        matches!(&self.principal, Principal::ApiKey(key) if key.check.is_some())
    }

    fn held_roles(&self) -> &[RoleName] {
        match &self.principal {
            Principal::Person(profile) => &profile.details.roles,
            Principal::ApiKey(key) => &key.roles,
            Principal::Feed(_) => &*FEED_ROLES,
        }
    }

    fn require(&self, feature: &str, otherwise: &'static str) -> Result<()> {
        allow_if(self.features.contains(feature), otherwise)
    }

    fn covers(&self, scopes: &[Scope]) -> bool {
        Scope::cover(self.scopes(), scopes)
    }

    fn next_catalog(&self) -> Catalog {
        self.catalog.next()
    }
}

fn allow_if(allowed: bool, otherwise: &'static str) -> Result<()> {
    if allowed { Ok(()) } else { Err(Refusal::Forbidden(otherwise)) }
}

pub(crate) fn digest(value: &serde_json::Value) -> String {
    Sha256::digest(value.to_string())[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}
