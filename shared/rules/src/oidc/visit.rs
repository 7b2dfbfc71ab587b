//! Which applications must be told when someone's sessions end.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::{ClientId, Registration};
use crate::{Instant, lifecycle::Effect, value::RoleName};

/// An application's own session may last longer than Staffroom's.
const REMEMBERED_FOR: TimeDelta = TimeDelta::days(90);
/// Older visits share one logout that names no session, so a daily user is not owed ninety.
const NAMED_FOR: TimeDelta = TimeDelta::days(2);

/// A session that an application was given an ID token in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Visit {
    pub client_id: ClientId,
    pub sid: String,
    pub generation: u64,
    pub at: Instant,
    #[serde(default)]
    pub profile_version: u64,
    #[serde(default)]
    pub application_version: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ended {
    /// Every session from before this generation.
    AllBefore(u64),
    /// The same, except for the one that asked.
    Elsewhere {
        generation: u64,
        sid: String,
    },
    Session {
        sid: String,
    },
    /// The use of any application that does not admit these roles, if it began before this version.
    Unless {
        roles: Vec<RoleName>,
        profile_version: u64,
    },
}

/// One call to one application.
#[derive(Debug, PartialEq, Eq)]
pub struct Logout {
    pub client_id: ClientId,
    /// `None` for all of the person's sessions.
    pub sid: Option<String>,
    pub visits: Vec<Visit>,
}

impl Visit {
    pub fn forgotten_at(&self) -> Instant {
        self.at + REMEMBERED_FOR
    }
}

impl Ended {
    /// Nothing if the person has never used an application.
    pub fn by(effect: &Effect) -> Vec<Self> {
        let (generation, profile_version) =
            (effect.after.sessions.generation, effect.after.version);
        let ends = effect.was(|before| before.sessions.uses_applications) && effect.ends_sessions();
        let sessions = ends.then(|| match effect.spared_session {
            Some(sid) => Self::Elsewhere { generation, sid: sid.to_owned() },
            None => Self::AllBefore(generation),
        });
        let left = effect.roles_left().filter(|_| !matches!(sessions, Some(Self::AllBefore(_))));
        let roles = left.map(|left| Self::Unless { roles: left.to_vec(), profile_version });
        sessions.into_iter().chain(roles).collect()
    }

    pub fn logouts(&self, visits: Vec<Visit>, ended_at: Instant) -> Vec<Logout> {
        let (ended, kept): (Vec<_>, Vec<_>) =
            visits.into_iter().partition(|visit| self.includes(visit));
        let mut calls = BTreeMap::<_, Vec<_>>::new();
        for visit in ended {
            // A logout that names no session would also end those that go on.
            let has_others = kept.iter().any(|other| other.client_id == visit.client_id);
            let sid = (has_others || ended_at - visit.at < NAMED_FOR).then(|| visit.sid.clone());
            calls.entry((visit.client_id, sid)).or_default().push(visit);
        }
        let calls = calls.into_iter();
        calls.map(|((client_id, sid), visits)| Logout { client_id, sid, visits }).collect()
    }

    pub fn spares(&self, application: &Registration) -> bool {
        matches!(self, Self::Unless { roles, .. } if application.admits(roles))
    }

    fn includes(&self, visit: &Visit) -> bool {
        match self {
            Self::AllBefore(generation) => visit.generation < *generation,
            Self::Elsewhere { generation, sid } => {
                visit.generation < *generation && visit.sid != *sid
            }
            Self::Session { sid } => visit.sid == *sid,
            Self::Unless { profile_version, .. } => visit.profile_version < *profile_version,
        }
    }
}
