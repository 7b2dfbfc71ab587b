//! History: what happened, when, by whom and why.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use strum::Display;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    Instant,
    catalog::FieldId,
    profile::{Details, PERSONAL_EMAIL, Term},
    value::{Actor, RoleName, Scope, StaffId},
};

pub const NOT_RECORDED: &str = "not recorded";
/// The member under which history names a connector.
pub(crate) const CONNECTOR: &str = "connector";

crate::named! {
    pub enum EventAction {
        Created,
        Updated,
        InvitationResent,
        InvitationSent,
        VerificationSent,
        Confirmed,
        EmailVerified,
        Activated,
        Inactivated,
        Suspended,
        Reactivated,
        SignInReset,
        ResetLinkSent,
        PasswordReset,
        PasswordChanged,
        SecondFactorSet,
        SecondFactorRemoved,
        RecoveryCodesReplaced,
        RecoveryCodeUsed,
        SessionsEnded,
        Erased,
        MailFailed,
        MailBounced,
        MailComplaint,
        UnusedWarningSent,
        RoleCreated,
        RoleUpdated,
        RoleDeleted,
        FieldCreated,
        FieldUpdated,
        FieldDeleted,
        ApplicationAdded,
        ApplicationDeleted,
        SettingChanged,
        KeyCreated,
        KeyRevoked,
        Exported,
        NotApplied,
        WrongCodes,
        SecondFactorDisabled,
        TermEnded,
        RoleEnded,
        ApplicationUpdated,
        ApplicationSecretReplaced,
        WebhookAdded,
        WebhookDeleted,
        InvitationRenewed,
        InvitationReminderSent,
        ProviderLinked,
        ProviderUnlinked,
        ProviderAdded,
        ProviderUpdated,
        ProviderDeleted,
        ScopeSaved,
        ScopeDeleted,
        FeedAdded,
        FeedUpdated,
        FeedSecretReplaced,
        FeedDeleted,
        FeedRunReleased,
        FeedRunRejected,
        FeedAnswered,
        ConnectorAdded,
        ConnectorUpdated,
        ConnectorStarted,
        ConnectorPaused,
        ConnectorDeleted,
        AccountLinked,
        AccountUnlinked,
        AccountUnconfirmed,
        AccountNotFound,
        AccountCreated,
        AccountDisabled,
        AccountClosed,
        AccountGone,
        AccountReopened,
        AccountEnabled,
        AccountLeftClosed,
        AccountFailing,
        GuestApproved,
        PasskeyAdded,
        PasskeyRenamed,
        PasskeyRemoved,
        SignedOut,
        ProofLinkSent,
        Reviewed,
        ReviewStarted,
        ReviewClosed,
        ReviewRepeatStopped,
        LegalHoldSet,
        LegalHoldLifted,
    }
}

/// As stored. [`crate::policy::EventView`] is what a caller may see of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    pub at: Instant,
    pub action: EventAction,
    pub actor: Actor,
    pub subject: Subject,
    pub reason: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub via: Option<Via>,
    /// If it is about an account in another system.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub connector: Option<Uuid>,
    pub changes: Diffs,
    /// By id, so that who may see each is decided when the history is read.
    pub field_changes: BTreeMap<FieldId, Diff>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    Staff(StaffId),
    Application(String),
    /// By its host, as the rest of an address can be a secret.
    Webhook(String),
    Provider(String),
    Feed(String),
    Connector(String),
    Review(String),
    Role(String),
    Scope(Scope),
    Field {
        id: FieldId,
        name: String,
    },
    Setting(String),
    #[serde(rename = "key")]
    ApiKey(String),
    /// Something done with the staff list as a whole, such as an export.
    #[serde(rename = "directory")]
    StaffList,
}

/// The batch that a change was a row of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Via {
    pub kind: ViaKind,
    pub id: Uuid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ViaKind {
    Import,
    BulkAction,
    /// The id is that of a run.
    Feed,
    Review,
}

pub type Diffs = BTreeMap<String, Diff>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Diff {
    pub from: Value,
    pub to: Value,
}

impl Event {
    pub fn new(at: Instant, action: EventAction, actor: Actor, subject: Subject) -> Self {
        Self {
            at,
            action,
            actor,
            subject,
            reason: None,
            via: None,
            connector: None,
            changes: Diffs::new(),
            field_changes: BTreeMap::new(),
        }
    }

    pub fn makes_owner(&self) -> bool {
        let owner = json!(RoleName::owner());
        let has_it = |roles: &Value| roles.as_array().is_some_and(|it| it.contains(&owner));
        self.changes.get("roles").is_some_and(|diff| has_it(&diff.to) && !has_it(&diff.from))
    }

    pub fn staff_id(&self) -> Option<StaffId> {
        match self.subject {
            Subject::Staff(id) => Some(id),
            _ => None,
        }
    }

    /// The person whose scopes decide who may read this event, if anyone's do.
    pub fn concerns(&self) -> Option<StaffId> {
        match self.subject {
            Subject::StaffList => self.actor.staff_id(),
            _ => self.staff_id(),
        }
    }

    /// Records how `after` differs from `before`.
    pub(crate) fn describe(&mut self, before: Option<&Details>, after: &Details) {
        self.changes = diff_objects(&before.map_or(Value::Null, members), &members(after));
        // It must be gone once they accept, and history is for good.
        if let Some(Diff { from, to }) = self.changes.get_mut(PERSONAL_EMAIL) {
            for value in [from, to].into_iter().filter(|value| !value.is_null()) {
                *value = NOT_RECORDED.into();
            }
        }
        self.field_changes =
            diff(&before.map(|d| d.fields.clone()).unwrap_or_default(), &after.fields);
    }
}

pub(crate) fn members(details: &Details) -> Value {
    // Each is named, so that a new one cannot be left out of history.
    let Details {
        first_name,
        last_name,
        email,
        personal_email,
        language,
        roles,
        scopes,
        window,
        later_windows,
        roles_until,
        sponsor,
        fields: _,
    } = details;
    json!({
        "first_name": first_name,
        "last_name": last_name,
        "email": email,
        "personal_email": personal_email,
        "language": language,
        "roles": roles,
        "scopes": scopes,
        "access_from": window.from,
        "access_until": window.until,
        "later_windows": Term::all_of(later_windows),
        "roles_until": Some(roles_until).filter(|ends| !ends.is_empty()),
        "sponsor_id": sponsor,
    })
}

/// Adds what happened next. A member that changed twice goes from its first value to its last.
pub(crate) fn extend_diffs(diffs: &mut Diffs, later: Diffs) {
    for (name, Diff { from, to }) in later {
        let from = diffs.remove(&name).map_or(from, |earlier| earlier.from);
        diffs.insert(name, Diff { from, to });
    }
}

/// The sponsors whom `diffs` name.
pub fn sponsors_in(diffs: &Diffs) -> impl Iterator<Item = StaffId> {
    let ends = diffs.get("sponsor_id").into_iter().flat_map(|diff| [&diff.from, &diff.to]);
    ends.filter_map(|id| StaffId::parse(id.as_str()?))
}

/// The members in which two JSON objects differ. `null` stands for an object with none.
pub fn diff_objects(before: &Value, after: &Value) -> Diffs {
    let entries = |value: &Value| value.as_object().cloned().into_iter().flatten().collect();
    diff(&entries(before), &entries(after))
}

fn diff<K: Ord + Clone>(
    before: &BTreeMap<K, Value>,
    after: &BTreeMap<K, Value>,
) -> BTreeMap<K, Diff> {
    let is_nothing = |value: &Value| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
    let keys: BTreeSet<&K> = before.keys().chain(after.keys()).collect();
    keys.into_iter()
        .filter_map(|key| {
            let [from, to] = [before, after].map(|side| side.get(key).cloned().unwrap_or_default());
            let differs = from != to && !(is_nothing(&from) && is_nothing(&to));
            differs.then(|| (key.clone(), Diff { from, to }))
        })
        .collect()
}
