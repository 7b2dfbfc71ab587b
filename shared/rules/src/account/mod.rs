//! A person's account in another system, as one connector knows it.

mod tending;
mod words;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{Instant, connector::Connector, value::Email};

crate::named! {
    #[derive(PartialOrd, Ord)]
    pub enum AccountState {
        /// It could not be closed, opened or made, and is tried again.
        Failing,
        /// It waits for an owner's link.
        Unconfirmed,
        /// It is to be closed, or has not yet been read back.
        Closing,
        Closed,
        Open,
    }

    #[derive(PartialOrd, Ord)]
    #[schema(as = AccountTrouble)]
    pub enum Trouble {
        Credentials,
        Forbidden,
        Synced,
        Reopens,
        Refused,
        Unreachable,
        /// Only in the owners' mail: a leaver's account is `unconfirmed`.
        Unlinked,
    }

    /// Why an account that was found by address was not linked.
    #[schema(as = LinkDoubt)]
    pub enum Doubt {
        Taken,
        Several,
        Alias,
        Name,
        Address,
        Ended,
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Remote {
    pub id: String,
    /// What it signs in with there.
    pub login: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
}

/// An account as the other system has just described it.
#[derive(Clone, Debug, Default)]
pub struct Seen {
    pub remote: Remote,
    /// Its own, in lower case.
    pub addresses: Vec<String>,
    pub aliases: Vec<String>,
    /// Each way in which it gives its holder's whole name.
    pub names: Vec<String>,
    /// The profile's id, if a connector made it.
    pub external_id: Option<String>,
    pub is_enabled: bool,
    /// Whether it is mastered in another directory, which may enable it again.
    pub is_synced: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Link {
    Sought,
    Proposed(Remote, Doubt),
    Made(Remote),
    /// An owner has unlinked it, and only an owner links another.
    Refused,
}

/// What a person's present state asks of their account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Open,
    Closed,
    /// They have no access, for a reason that closes nothing.
    AsItIs,
}

/// What goes into their history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum News {
    Linked,
    Unlinked,
    Proposed,
    NotFound,
    Created,
    Disabled,
    Closed,
    Gone,
    Reopened,
    Enabled,
    LeftClosed,
    Failing(Trouble),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Account {
    pub connector: Uuid,
    pub(crate) place: u32,
    pub(crate) link: Link,
    /// Of its present state.
    pub(crate) since: Instant,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_to_close: bool,
    /// It has been read as disabled, by whoever's doing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_closed: bool,
    /// This connector has disabled it, or may have. It is saved before the call, which could be the last.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_held: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    closing: Option<Closing>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reopening: Option<Reopening>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fault: Option<Fault>,
    /// When their access ended, while the search that this caused has yet to succeed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ending_at: Option<Instant>,
    /// The address by which it was linked, until they have verified it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unverified: Option<Email>,
    #[serde(skip)]
    pub(crate) news: Vec<News>,
}

/// From when it was disabled, or found so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Closing {
    at: Instant,
    read_backs: usize,
}

/// Until a closing has lasted an hour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Reopening {
    times: u8,
    trouble: Option<Trouble>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Fault {
    trouble: Trouble,
    /// In the other system's words.
    detail: String,
    since: Instant,
    is_lasting: bool,
}

impl Seen {
    pub fn answers_to(&self, address: &str) -> bool {
        self.addresses.iter().chain(&self.aliases).any(|it| it == address)
    }
}

impl Account {
    pub fn new(connector: &Connector, now: Instant) -> Self {
        Self::blank(connector.id, connector.place, now)
    }

    fn blank(connector: Uuid, place: u32, since: Instant) -> Self {
        Self {
            connector,
            place,
            link: Link::Sought,
            since,
            is_to_close: false,
            is_closed: false,
            is_held: false,
            closing: None,
            reopening: None,
            fault: None,
            ending_at: None,
            unverified: None,
            news: Vec::new(),
        }
    }

    pub fn is_of(&self, connector: &Connector) -> bool {
        (self.connector, self.place) == (connector.id, connector.place)
    }

    /// Whether an account may yet be linked by address.
    pub fn is_sought(&self) -> bool {
        matches!(self.link, Link::Sought | Link::Proposed(..))
    }

    /// Whether it should have been disabled by now, as far as is known.
    pub fn is_overdue(&self) -> bool {
        self.is_to_close && self.closing.is_none()
    }

    /// Whether it would have been closed, but for an owner's link.
    pub fn awaits_owner(&self) -> bool {
        self.is_to_close && matches!(self.link, Link::Proposed(..))
    }

    pub fn has_news(&self) -> bool {
        !self.news.is_empty()
    }

    pub fn linked(&self) -> Option<&Remote> {
        if let Link::Made(remote) = &self.link { Some(remote) } else { None }
    }

    /// The one that is linked or proposed.
    pub fn remote(&self) -> Option<&Remote> {
        if let Link::Proposed(remote, _) = &self.link { Some(remote) } else { self.linked() }
    }

    /// What another profile must not have too.
    pub fn claim(&self) -> Option<(Uuid, u32, &str)> {
        Some((self.connector, self.place, &self.linked()?.id))
    }

    /// `None` while there is nothing to show.
    pub fn state(&self) -> Option<AccountState> {
        Some(match self.link {
            _ if self.trouble().is_some() => AccountState::Failing,
            Link::Sought | Link::Refused => return None,
            Link::Proposed(..) => AccountState::Unconfirmed,
            Link::Made(_) if self.is_closed || self.is_to_enable() => AccountState::Closed,
            Link::Made(_) if self.is_to_close => AccountState::Closing,
            Link::Made(_) => AccountState::Open,
        })
    }

    pub fn trouble(&self) -> Option<Trouble> {
        let lasting = self.fault.as_ref().filter(|fault| fault.is_lasting);
        lasting.map(|fault| fault.trouble).or(self.reopening.and_then(|it| it.trouble))
    }

    pub(crate) fn detail(&self) -> Option<&str> {
        self.fault.as_ref().map(|fault| fault.detail.as_str())
    }

    pub fn is_held(&self) -> bool {
        self.is_held
    }

    /// Only what this connector disabled is its to enable.
    pub fn is_to_enable(&self) -> bool {
        self.is_held && !self.is_to_close
    }

    /// Whether it is not as it was last read.
    pub fn differs_from(&self, seen: &Seen) -> bool {
        seen.is_enabled == self.is_closed
    }

    pub fn has_news_of_failing(&self) -> Option<Trouble> {
        self.trouble().filter(|trouble| self.news.contains(&News::Failing(*trouble)))
    }

    /// No more than a closing that is still to be confirmed needs.
    pub(crate) fn erased(mut self) -> Option<Self> {
        let id = self.linked().filter(|_| !(self.is_to_close && self.is_closed))?.id.clone();
        self.link = Link::Made(Remote { id, ..Remote::default() });
        self.fault.iter_mut().for_each(|fault| fault.detail.clear());
        self.unverified = None;
        Some(self)
    }

    /// Itself, unless it holds nothing that needs keeping.
    pub fn kept(self, is_erased: bool) -> Option<Self> {
        match is_erased {
            true => self.erased().filter(|it| it.is_to_close),
            false => Some(self).filter(|it| it.link != Link::Sought || it.fault.is_some()),
        }
    }
}
