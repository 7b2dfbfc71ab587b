//! A member of staff as stored. Only [`crate::lifecycle::Change`] alters one, and only
//! [`crate::policy::StaffView`] shows one.

mod directory;
pub(crate) mod feed;
mod records;
mod sign_in;
mod status;
mod suspension;
mod terms;

use std::collections::BTreeMap;

pub use directory::{Directory, Identity, Provisioning};
pub use feed::FeedRecord;
pub use records::{Overwritten, Reminders, Sponsorship, Times, UndoRecord, UnusedWarning, Usage};
use serde::{Deserialize, Serialize};
use serde_json::Value;
pub use sign_in::{
    Credentials, Links, MailProblem, MailProblemKind, Mailbox, Passkey, SecondFactor, Sessions,
};
use staffroom_languages::Language;
pub use status::{ApiStatus, InvitationState, PageStatus, StoredStatus};
pub use suspension::{MARKED_AS_GONE, Suspension, SuspensionCause};
pub use terms::{MOST_LATER_WINDOWS, Past, Term};

use crate::{
    Instant,
    account::Account,
    catalog::FieldId,
    value::{Email, RoleName, Scope, StaffId},
    window::{Bound, Window},
    wording,
};

/// It is stored flat, and without what is empty, as each kilobyte is billed in every index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    pub id: StaffId,
    /// Rises with every save, so that two writers cannot both win.
    pub version: u64,
    pub details: Details,
    pub standing: StoredStatus,
    #[serde(default, skip_serializing_if = "Past::is_empty")]
    pub past: Past,
    /// Its names, address and fields are gone, and it can never change again.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub erased: bool,
    /// It cannot be erased. Only owners know of this.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub legal_hold: bool,
    /// Made by `staffroom check`, which removes it again. No other system is to be told of it.
    #[serde(default, rename = "throwaway", skip_serializing_if = "std::ops::Not::not")]
    pub is_canary: bool,
    #[serde(flatten)]
    pub credentials: Credentials,
    #[serde(flatten)]
    pub sessions: Sessions,
    #[serde(flatten)]
    pub mailbox: Mailbox,
    #[serde(flatten)]
    pub links: Links,
    #[serde(flatten)]
    pub usage: Usage,
    #[serde(flatten)]
    pub sponsorship: Sponsorship,
    #[serde(flatten)]
    pub directory: Directory,
    #[serde(flatten)]
    pub times: Times,
    pub reminders: Reminders,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub feed: Option<Box<FeedRecord>>,
    /// In other systems, in order of connector.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub accounts: Vec<Account>,
    #[serde(default, rename = "reversal", skip_serializing_if = "Option::is_none")]
    pub undo: Option<Box<UndoRecord>>,
    /// Kept apart, so that the change of a hidden field does not show.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub fields_modified_at: BTreeMap<FieldId, Instant>,
}

pub const PERSONAL_EMAIL: &str = "personal_email";
pub const LANGUAGE: &str = "language";

/// The part of a profile that an office types in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Details {
    pub first_name: String,
    /// Empty for someone with one name.
    pub last_name: String,
    pub email: Email,
    /// Where their invitation goes, until they first accept one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub personal_email: Option<Email>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub language: Option<Language>,
    pub roles: Vec<RoleName>,
    pub scopes: Vec<Scope>,
    /// The present term, or the next.
    pub window: Window,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later_windows: Vec<Window>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub roles_until: BTreeMap<RoleName, Bound>,
    /// Anyone who has one is a guest.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sponsor: Option<StaffId>,
    pub fields: BTreeMap<FieldId, Value>,
}

impl Details {
    /// Someone with no limits of scope or time.
    pub fn new(first_name: String, last_name: String, email: Email, roles: Vec<RoleName>) -> Self {
        Self {
            first_name,
            last_name,
            email,
            personal_email: None,
            language: None,
            roles,
            scopes: Vec::new(),
            window: Window::default(),
            later_windows: Vec::new(),
            roles_until: BTreeMap::new(),
            sponsor: None,
            fields: BTreeMap::new(),
        }
    }

    pub fn full_name(&self) -> String {
        wording::full_name(&self.first_name, &self.last_name)
    }

    pub fn address_for_invitation(&self) -> &Email {
        self.personal_email.as_ref().unwrap_or(&self.email)
    }

    pub fn is_owner(&self) -> bool {
        self.roles.iter().any(RoleName::is_owner)
    }
}

impl Profile {
    /// One to which nothing has happened.
    pub(crate) fn new(id: StaffId, details: Details, standing: StoredStatus) -> Self {
        let (credentials, sessions, mailbox, links) = Default::default();
        let (usage, sponsorship, directory, times) = Default::default();
        Self {
            id,
            version: 0,
            details,
            standing,
            past: Past::default(),
            erased: false,
            legal_hold: false,
            is_canary: false,
            credentials,
            sessions,
            mailbox,
            links,
            usage,
            sponsorship,
            directory,
            times,
            reminders: Reminders::default(),
            feed: None,
            accounts: Vec::new(),
            undo: None,
            fields_modified_at: BTreeMap::new(),
        }
    }

    /// Only someone who has none is invited.
    pub fn has_credentials(&self) -> bool {
        let Credentials { password, provider_links, passkeys, .. } = &self.credentials;
        password.is_some() || !provider_links.is_empty() || !passkeys.is_empty()
    }

    /// Whether they have ever accepted an invitation, even if their sign-in has since been reset.
    pub fn has_accepted(&self) -> bool {
        self.has_credentials() || self.usage.used_at.is_some()
    }

    /// Format 1 noted some sign-ins in `used_at` alone, and all that took a code. Accepting an
    /// invitation is noted there too, and is no sign-in.
    pub(crate) fn last_signed_in_at(&self) -> Option<Instant> {
        let is_telling =
            self.usage.signed_in_at.is_none() || self.credentials.second_factor.is_some();
        let used_at =
            self.usage.used_at.filter(|at| is_telling && Some(*at) != self.times.activated_at);
        self.usage.signed_in_at.max(used_at).filter(|_| !self.erased)
    }
}
