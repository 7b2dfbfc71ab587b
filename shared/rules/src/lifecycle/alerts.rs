//! What every owner is told by mail.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Change, Settled};
use crate::{
    Instant,
    account::Trouble,
    value::{Actor, StaffId},
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OwnerAlert {
    pub about: Alert,
    pub by: Actor,
    pub at: Instant,
}

/// People are named by id, so that erasure need not look here.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Alert {
    OwnerMade(StaffId),
    /// An owner has another address or longer access, is back, or has had their sign-in reset.
    OwnerChanged(StaffId),
    /// A directory or a file asked to end an owner's access, which it may not do.
    OwnerNotSuspended(StaffId),
    KeyCreated(String),
    ApplicationAdded(String),
    /// It has a new secret, or a new address to send people, codes or logouts to.
    ApplicationChanged(String),
    /// With its host.
    WebhookAdded(String),
    /// For an hour. The alert's time is when it began.
    WebhookFailing(String),
    /// Its receiver answered 410.
    WebhookStopped(String),
    ProviderAdded(String),
    ProviderChanged(String),
    ProviderDeleted(String),
    /// With the feed's name.
    Feed(String, FeedAlert),
    /// With the connector's name.
    Connector(String, ConnectorAlert),
    /// Sponsors' requests that no approver can answer, or has.
    Unanswered(Vec<StaffId>),
    /// With its name and its last day.
    KeyExpiring(String, NaiveDate),
    /// With its name.
    ReviewNotRepeated(String),
    /// With the id of the list of those who are due for erasure.
    Retention(Uuid),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ConnectorAlert {
    Added,
    /// It has other settings, or its table was restored.
    ReturnedToPreview,
    Paused,
    Deleted,
    /// With nobody named, it is the nightly comparison that fails.
    Failing {
        trouble: Trouble,
        remedy: String,
        people: Refusals,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FeedAlert {
    Added,
    NewSecret,
    Deleted,
    /// With sentences that say why.
    Held(String),
    Failed,
    /// The alert's time is that of its last file.
    Silent,
    /// Rows wait for an answer.
    Asks,
    Refused(Refusals),
}

/// Those about whom a feed or a connector was refused something for the first time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Refusals {
    pub first_few: Vec<StaffId>,
    pub count: usize,
}

impl Refusals {
    const MOST_NAMED: usize = 20;

    pub fn add(&mut self, id: StaffId) {
        self.count += 1;
        self.first_few.extend((self.count <= Self::MOST_NAMED).then_some(id));
    }
}

impl Alert {
    /// Those whom it names.
    pub fn people(&self) -> Vec<StaffId> {
        match self {
            Self::OwnerMade(id) | Self::OwnerChanged(id) | Self::OwnerNotSuspended(id) => vec![*id],
            Self::Feed(_, FeedAlert::Refused(refusals))
            | Self::Connector(_, ConnectorAlert::Failing { people: refusals, .. }) => {
                refusals.first_few.clone()
            }
            _ => Vec::new(),
        }
    }
}

impl OwnerAlert {
    pub fn by_system(about: Alert, at: Instant) -> Self {
        Self { about, by: Actor::System, at }
    }

    /// An owner is told of a change to themselves as anyone else would be.
    pub fn is_for(&self, profile: &Settled) -> bool {
        profile.details.is_owner()
            && profile.may_hold_links()
            && profile.has_accepted()
            && ![Alert::OwnerMade, Alert::OwnerChanged]
                .map(|of| of(profile.id))
                .contains(&self.about)
    }
}

impl Change {
    pub fn alert(&self) -> Option<OwnerAlert> {
        let (id, effect) = (self.profile.id, self.effect());
        let told_on = |profile: &Settled| profile.directory.provisioning.owners_told_on;
        let about = if effect.was(|before| told_on(effect.after) > told_on(before)) {
            Alert::OwnerNotSuspended(id)
        } else if effect.makes_owner() {
            Alert::OwnerMade(id)
        } else {
            effect.grants_ownership().then_some(Alert::OwnerChanged(id))?
        };
        // Whoever runs `staffroom owner add` holds the data, and needs nobody's leave.
        let (by, at) = (self.actor, self.moment.now);
        (by != Actor::System).then_some(OwnerAlert { about, by, at })
    }
}
