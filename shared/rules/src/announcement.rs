//! What one change to a profile tells webhooks.

use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use crate::{
    Instant,
    catalog::Catalog,
    event::{Event, EventAction},
    lifecycle::{Change, Settled},
    profile::{ApiStatus, StoredStatus, Suspension},
    value::{Email, RoleName, StaffId},
    webhook::{Subscription, Topic, Webhook},
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Announcement {
    pub id: Uuid,
    pub staff_id: StaffId,
    /// Puts one person's announcements in order.
    pub profile_version: u64,
    pub made_at: Instant,
    pub to: Vec<Subscription>,
    happenings: Vec<Happening>,
    email: Option<Email>,
    external_id: Option<String>,
    roles: Vec<RoleName>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Happening {
    topic: Topic,
    at: Instant,
    /// Just after it. One save can record a term's end and the next one's start.
    status: ApiStatus,
}

/// One event, as it is sent.
pub struct Message {
    /// The same for every try.
    pub id: String,
    pub kind: String,
    pub body: String,
    /// When their access ended, if that is what it tells.
    pub ended_at: Option<Instant>,
}

impl Announcement {
    /// Whether any webhook could want to hear of `change`, which saves looking for them.
    pub fn may_follow(change: &Change) -> bool {
        !happenings(change).is_empty()
    }

    pub fn of(change: &Change, catalog: &Catalog, id: Uuid) -> Option<Self> {
        let happenings = if catalog.webhooks.is_empty() { Vec::new() } else { happenings(change) };
        let wants = |to: &&Subscription| happenings.iter().any(|it| to.events.contains(&it.topic));
        let to = Vec::from_iter(catalog.webhooks.iter().filter(wants).cloned());
        (!to.is_empty())
            .then(|| Self::new(id, change.profile(), change.moment().now, to, happenings))
    }

    /// Tells `webhook` how a profile stands, by the nearest event that it takes.
    pub fn of_state(profile: &Settled, webhook: &Webhook, id: Uuid, now: Instant) -> Self {
        let fitting = match profile.standing {
            _ if profile.erased => Topic::Erased,
            StoredStatus::Active => Topic::AccessStarted,
            StoredStatus::Suspended(_) | StoredStatus::Waiting => Topic::AccessEnded,
            StoredStatus::Invited => Topic::Updated,
        };
        let topic = if webhook.events.contains(&fitting) { fitting } else { Topic::Updated };
        let to = vec![Subscription { webhook: webhook.id, events: vec![topic] }];
        Self::new(
            id,
            profile,
            now,
            to,
            vec![Happening { topic, at: now, status: profile.status() }],
        )
    }

    fn new(
        id: Uuid,
        profile: &Settled,
        made_at: Instant,
        to: Vec<Subscription>,
        happenings: Vec<Happening>,
    ) -> Self {
        Self {
            id,
            staff_id: profile.id,
            profile_version: profile.version,
            made_at,
            to,
            happenings,
            email: (!profile.erased).then(|| profile.details.email.clone()),
            external_id: profile.directory.provisioning.external_id.clone(),
            roles: profile.details.roles.clone(),
        }
    }

    pub fn ends_access(&self) -> bool {
        self.happenings.iter().any(|it| it.topic == Topic::AccessEnded)
    }

    /// Takes out what says who it is about. False if there was nothing.
    pub fn erase(&mut self) -> bool {
        self.email.take().is_some() | self.external_id.take().is_some()
    }

    /// In order.
    pub fn messages_for(&self, webhook: Uuid) -> Vec<Message> {
        let wanted =
            self.to.iter().find(|to| to.webhook == webhook).map_or(&[][..], |to| &to.events);
        let message = |(place, Happening { topic, at, status }): (usize, &Happening)| {
            let Self { staff_id: id, email, roles, external_id, .. } = self;
            let data = json!({"id": id, "email": email, "status": status, "roles": roles, "external_id": external_id});
            Message {
                id: format!("msg_{}_{place}", self.id.simple()),
                kind: topic.to_string(),
                body: json!({"type": topic, "timestamp": at, "data": data}).to_string(),
                ended_at: (*topic == Topic::AccessEnded).then_some(*at),
            }
        };
        self.happenings
            .iter()
            .enumerate()
            .filter(|(_, it)| wanted.contains(&it.topic))
            .map(message)
            .collect()
    }
}

impl Message {
    pub fn test(id: Uuid, now: Instant) -> Self {
        let kind = "webhook.test".to_owned();
        let body = json!({"type": kind, "timestamp": now, "data": {}}).to_string();
        Self { id: format!("msg_{}", id.simple()), kind, body, ended_at: None }
    }
}

/// What the clock did, step by step, and then the act, of which only the net turn of status counts.
fn happenings(change: &Change) -> Vec<Happening> {
    let (effect, mut happenings) = (change.effect(), Vec::<Happening>::new());
    if effect.after.is_canary {
        return happenings;
    }
    let mut standing =
        change.stored().map_or(StoredStatus::Invited, |stored| stored.standing.clone());
    let last_turn = effect.by_actor.iter().rposition(|event| turn_in(event).is_some());
    let by_actor = effect.by_actor.iter().enumerate().map(|(place, event)| {
        (event, (Some(place) == last_turn).then(|| effect.after.standing.clone()))
    });
    for (event, turn) in effect.by_clock.iter().map(|event| (event, turn_in(event))).chain(by_actor)
    {
        let topic = match (event.action, turn) {
            (_, Some(next)) => topic_of(&std::mem::replace(&mut standing, next), &standing),
            (EventAction::Created, _) => Some(Topic::Created),
            (EventAction::Erased, _) => Some(Topic::Erased),
            (EventAction::Updated | EventAction::RoleEnded, _) => Some(Topic::Updated),
            _ => None,
        };
        let status = standing.status();
        // Each carries the address and roles as they are after the whole change.
        let is_news = |topic: &Topic| {
            *topic != Topic::Updated
                || happenings
                    .last()
                    .is_none_or(|last| (last.topic, last.status) != (*topic, status))
        };
        happenings.extend(topic.filter(is_news).map(|topic| Happening {
            topic,
            at: event.at,
            status,
        }));
    }
    // An undo can make someone an invitee again, for which history has no entry of its own.
    let status = effect.after.status();
    if standing.status() != status {
        happenings.push(Happening { topic: Topic::Updated, at: change.moment().now, status });
    }
    happenings
}

fn turn_in(event: &Event) -> Option<StoredStatus> {
    match event.action {
        EventAction::Suspended => Some(StoredStatus::Suspended(Suspension::default())),
        EventAction::Inactivated => Some(StoredStatus::Waiting),
        EventAction::Activated | EventAction::Reactivated => Some(StoredStatus::Active),
        _ => None,
    }
}

/// Someone who never accepted their invitation may have access elsewhere, so their end is told too.
fn topic_of(from: &StoredStatus, to: &StoredStatus) -> Option<Topic> {
    use StoredStatus::{Active, Invited, Suspended, Waiting};
    match (from, to) {
        (Active, Active) | (Suspended(_), Suspended(_)) | (Waiting, Waiting) => None,
        (_, Active) => Some(Topic::AccessStarted),
        (_, Suspended(_)) | (Invited | Active, Waiting) => Some(Topic::AccessEnded),
        (_, Invited) | (Suspended(_), Waiting) => Some(Topic::Updated),
    }
}
