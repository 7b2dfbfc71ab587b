//! Events in words, for a profile's history and for the log.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use staffroom_languages::Language;
use staffroom_rules::{
    event::{Diff, EventAction, NOT_RECORDED, ViaKind},
    lifecycle::{ACCESS_ENDED, SUSPENSION_CAUSES, UNUSED},
    policy::{Caller, EventView, Person},
    profile::{PERSONAL_EMAIL, Term},
    value::{Actor, Feature, RoleName, Scope, StaffId},
    window::Bound,
    wording,
};

use super::{
    details::{field_in_words, plain},
    join,
    roles::features_in_words,
    standing::{cause_label, stage_tag, status_in_words},
    terms,
};

/// A profile's own members, in the order that its form has them.
const MEMBERS: [(&str, &str); 12] = [
    ("first_name", "First name"),
    ("last_name", "Last name"),
    ("email", "Email address"),
    ("personal_email", "Personal address"),
    ("language", "Language"),
    ("roles", "Roles"),
    ("roles_until", "Roles that end"),
    ("access_from", "First day"),
    ("access_until", "Last day"),
    ("later_windows", "Later terms"),
    ("scopes", "Scopes"),
    ("sponsor_id", "Sponsor"),
];

const OTHER_MEMBERS: [(&str, &str); 38] = [
    ("has_last_day", "Has a last day"),
    ("reviewed_roles", "Roles reviewed"),
    ("every_months", "Months between reviews"),
    ("staff_months", "Months to keep staff"),
    ("guest_months", "Months to keep guests"),
    ("expires_on", "Last day"),
    ("privileged", "Has rights in Staffroom"),
    ("protected", "Has a role that only an owner can give"),
    ("keep_sign_ins_days", "Days to keep sign-ins"),
    ("tenant_id", "Tenant ID"),
    ("token_url", "Token address"),
    ("subject", "Acts as"),
    ("create", "Creates accounts"),
    ("directory_key_id", "The directory's API key"),
    ("protected_roles", "Roles that only an owner can give"),
    ("hold_over", "Limit of people"),
    ("expect_every_hours", "Hours between files"),
    ("invite", "Invites new people"),
    ("staff_id", "About"),
    ("actor", "By"),
    ("stage", "Status"),
    ("features", "Allows"),
    ("invitation_text", "Paragraph for invitations"),
    ("invitation_texts", "Paragraph in each language"),
    ("privacy_url", "Privacy notice"),
    ("accessibility_url", "Accessibility statement"),
    (LOGO, "Logo"),
    ("client_id", "Client ID"),
    ("match_domains", "Matches addresses in"),
    ("renewable", "Invitees may ask for a new link"),
    ("reminder", "Invitees are reminded"),
    ("q", "Search"),
    ("url", "Address"),
    ("redirect_uris", "Redirect addresses"),
    ("post_logout_redirect_uris", "Addresses after signing out"),
    ("backchannel_logout_uri", "Back-channel logout address"),
    ("require_pkce", "Requires PKCE"),
    ("keep_old_hours", "Hours that the old secret is kept"),
];

const LOGO: &str = "logo_url";

pub struct Entry {
    pub event: EventView,
    pub title: &'static str,
    pub when: String,
    pub by: String,
    /// The role, scope, setting or the like that changed.
    pub subject: Option<String>,
    pub batch: Option<&'static str>,
    pub lines: Vec<String>,
}

impl Entry {
    pub fn new(caller: &Caller, mut event: EventView) -> Self {
        if let Some((whom, diff)) =
            meaning_of_no_roles(event.action).zip(event.changes.get_mut("roles"))
        {
            let none = [&mut diff.from, &mut diff.to].into_iter().filter(|it| **it == json!([]));
            none.for_each(|roles| *roles = whom.into());
        }
        let by = match (&event.by, &event.key_name, event.actor) {
            (Some(person), ..) => person.name.clone(),
            (_, Some(feed), _) if event.via.is_some_and(|via| via.kind == ViaKind::Feed) => {
                feed.clone()
            }
            (_, Some(key), _) => format!("{key} (API key)"),
            (.., Actor::System) => "Staffroom".to_owned(),
            _ => "someone outside your scopes".to_owned(),
        };
        // The title says an export's kind, and ids mean nothing to a reader.
        let is_worth_a_line = |(name, diff): &(&String, &Diff)| {
            *name != "id"
                && !(event.action == EventAction::Exported && *name == "kind")
                && !(*name == "erased" && diff.to == false)
                && !(diff.from.is_null() && diff.to == "")
        };
        let changes = event.changes.iter().filter(is_worth_a_line);
        let changes = changes_in_words(caller, changes, &event.sponsors);
        Self {
            title: title_of(&event),
            when: wording::time_to_the_second(event.at, caller.moment().zone),
            by,
            subject: event
                .subject
                .as_deref()
                .map(|name| subject_in_words(caller, event.action, name)),
            batch: event.via.map(|via| match via.kind {
                ViaKind::Import => "Import",
                ViaKind::BulkAction => "Bulk action",
                ViaKind::Feed => "Feed",
                ViaKind::Review => "Review",
            }),
            lines: reason_in_words(&event).into_iter().chain(changes).collect(),
            event,
        }
    }
}

/// Where roles are a limit, having none is the widest choice.
fn meaning_of_no_roles(action: EventAction) -> Option<&'static str> {
    use EventAction as Did;
    match action {
        Did::ApplicationAdded | Did::ApplicationUpdated | Did::ApplicationDeleted => {
            Some("any (open to everyone)")
        }
        Did::ConnectorAdded | Did::ConnectorUpdated | Did::ConnectorDeleted => {
            Some("any (everyone but guests)")
        }
        _ => None,
    }
}

fn subject_in_words(caller: &Caller, action: EventAction, name: &str) -> String {
    use EventAction as Did;
    match action {
        Did::RoleCreated | Did::RoleUpdated | Did::RoleDeleted => {
            member_in_words(caller, "role", &name.into())
        }
        Did::ScopeSaved | Did::ScopeDeleted => member_in_words(caller, "scope", &name.into()),
        Did::FieldCreated | Did::FieldUpdated | Did::FieldDeleted => {
            caller.field(name).map_or_else(|_| wording::label(name), |field| field.label)
        }
        Did::SettingChanged => wording::label(name),
        _ => name.to_owned(),
    }
}

fn title_of(event: &EventView) -> &'static str {
    match (event.action, event.changes.get("kind").and_then(|kind| kind.to.as_str())) {
        (EventAction::Exported, None) => "Staff list exported",
        (EventAction::Exported, Some("log")) => "Log exported",
        (EventAction::Exported, Some("leavers")) => "Leavers exported",
        (EventAction::Exported, Some("sign_ins")) => "Sign-ins exported",
        (EventAction::Exported, Some("review")) => "Evidence of a review exported",
        (EventAction::Exported, Some("person")) => "All that is held about them exported",
        (EventAction::Exported, Some(_)) => "Past access exported",
        (EventAction::Suspended, _) if event.reason.as_deref() == Some(ACCESS_ENDED) => {
            "Access ended"
        }
        (EventAction::Activated, _) if event.actor == Actor::System => "Access started",
        (action, _) => title(action),
    }
}

pub fn title(action: EventAction) -> &'static str {
    match action {
        EventAction::Created => "Added",
        EventAction::Updated => "Edited",
        EventAction::InvitationResent => "New link requested",
        EventAction::InvitationSent => "Invitation sent",
        EventAction::VerificationSent => "Verification email sent",
        EventAction::Confirmed => "Invitation accepted",
        EventAction::EmailVerified => "Email address verified",
        EventAction::Activated => "Activated",
        EventAction::Inactivated => "Access paused until the first day",
        EventAction::Suspended => "Suspended",
        EventAction::Reactivated => "Reactivated",
        EventAction::SignInReset => "Sign-in reset",
        EventAction::ResetLinkSent => "Password-reset link sent",
        EventAction::PasswordReset => "Forgotten password replaced",
        EventAction::PasswordChanged => "Password changed",
        EventAction::SecondFactorSet => "Second factor set up",
        EventAction::SecondFactorRemoved => "Second factor removed",
        EventAction::RecoveryCodesReplaced => "Recovery codes replaced",
        EventAction::RecoveryCodeUsed => "Recovery code used",
        EventAction::SessionsEnded => "Signed out everywhere else",
        EventAction::SignedOut => "Signed out everywhere",
        EventAction::PasskeyAdded => "Passkey added",
        EventAction::PasskeyRenamed => "Passkey renamed",
        EventAction::PasskeyRemoved => "Passkey removed",
        EventAction::ProofLinkSent => "Link sent to confirm who they are",
        EventAction::Erased => "Erased",
        EventAction::LegalHoldSet => "Legal hold set",
        EventAction::LegalHoldLifted => "Legal hold lifted",
        EventAction::Reviewed => "Access reviewed",
        EventAction::ReviewStarted => "Review started",
        EventAction::ReviewClosed => "Review closed",
        EventAction::ReviewRepeatStopped => "Review no longer repeats",
        EventAction::MailFailed => "Email could not be sent",
        EventAction::MailBounced => "Email bounced",
        EventAction::MailComplaint => "Email reported as spam",
        EventAction::UnusedWarningSent => "Warned that the account is unused",
        EventAction::RoleCreated => "Role added",
        EventAction::RoleUpdated => "Role edited",
        EventAction::RoleDeleted => "Role deleted",
        EventAction::ScopeSaved => "Scope saved",
        EventAction::ScopeDeleted => "Scope deleted",
        EventAction::FieldCreated => "Field added",
        EventAction::FieldUpdated => "Field edited",
        EventAction::FieldDeleted => "Field deleted",
        EventAction::ApplicationAdded => "Application added",
        EventAction::ApplicationUpdated => "Application changed",
        EventAction::ApplicationSecretReplaced => "Application's secret replaced",
        EventAction::FeedAdded => "Feed added",
        EventAction::FeedUpdated => "Feed changed",
        EventAction::FeedSecretReplaced => "Feed's secret replaced",
        EventAction::FeedDeleted => "Feed deleted",
        EventAction::FeedRunReleased => "Held run released",
        EventAction::FeedRunRejected => "Held run rejected",
        EventAction::FeedAnswered => "Feed's questions answered",
        EventAction::ConnectorAdded => "Connector added",
        EventAction::ConnectorUpdated => "Connector changed",
        EventAction::ConnectorStarted => "Connector started",
        EventAction::ConnectorPaused => "Connector paused",
        EventAction::ConnectorDeleted => "Connector deleted",
        EventAction::AccountLinked => "Account elsewhere linked",
        EventAction::AccountUnlinked => "Account elsewhere unlinked",
        EventAction::AccountUnconfirmed => "Account elsewhere waits for an owner's link",
        EventAction::AccountNotFound => "No account elsewhere to link",
        EventAction::AccountCreated => "Account elsewhere created",
        EventAction::AccountDisabled => "Account elsewhere disabled",
        EventAction::AccountClosed => "Account elsewhere confirmed closed",
        EventAction::AccountGone => "Account elsewhere found to be gone",
        EventAction::AccountReopened => "Account elsewhere found enabled again",
        EventAction::AccountEnabled => "Account elsewhere enabled",
        EventAction::AccountLeftClosed => {
            "Account elsewhere left closed, as someone else disabled it"
        }
        EventAction::AccountFailing => "Account elsewhere could not be changed",
        EventAction::GuestApproved => "Approved as a guest",
        EventAction::WebhookAdded => "Webhook added",
        EventAction::WebhookDeleted => "Webhook deleted",
        EventAction::InvitationRenewed => "New invitation sent at their request",
        EventAction::InvitationReminderSent => "Reminded of the invitation",
        EventAction::ProviderLinked => "Account linked",
        EventAction::ProviderUnlinked => "Account unlinked",
        EventAction::ProviderAdded => "Identity provider added",
        EventAction::ProviderUpdated => "Identity provider changed",
        EventAction::ProviderDeleted => "Identity provider deleted",
        EventAction::ApplicationDeleted => "Application deleted",
        EventAction::SettingChanged => "Setting changed",
        EventAction::KeyCreated => "API key created",
        EventAction::KeyRevoked => "API key revoked",
        EventAction::Exported => "File exported",
        EventAction::TermEnded => "Term ended",
        EventAction::RoleEnded => "Role ended",
        EventAction::NotApplied => "Not applied from a directory or file",
        EventAction::WrongCodes => "Five wrong codes after the right password",
        EventAction::SecondFactorDisabled => "Authenticator app turned off after 100 wrong codes",
    }
}

fn reason_in_words(event: &EventView) -> Vec<String> {
    let Some(reason) = event.reason.as_deref() else { return Vec::new() };
    if event.action == EventAction::NotApplied {
        return reason.lines().map(str::to_owned).collect();
    }
    let is_about_mail = matches!(
        event.action,
        EventAction::MailFailed | EventAction::MailBounced | EventAction::MailComplaint
    );
    vec![match (event.actor, reason) {
        (_, ACCESS_ENDED) => "Their last day passed".to_owned(),
        (Actor::System, UNUSED) => "They did not sign in after the warning".to_owned(),
        _ if is_about_mail => format!("Note for IT: {reason}"),
        (_, reason) => format!("Reason: {reason}"),
    }]
}

/// `name` is a member's, or `fields.` and a field's.
pub fn member_label(caller: &Caller, name: &str) -> String {
    let field = name.strip_prefix("fields.").and_then(|name| caller.field(name).ok());
    let member = MEMBERS.iter().chain(&OTHER_MEMBERS).find(|(member, _)| *member == name);
    let known = field.map(|field| field.label).or(member.map(|(_, label)| (*label).to_owned()));
    known.unwrap_or_else(|| wording::label(name))
}

/// A line for each, in the order of the profile's form.
pub fn changes_in_words<'a>(
    caller: &Caller,
    changes: impl IntoIterator<Item = (&'a String, &'a Diff)>,
    sponsors: &[Person],
) -> Vec<String> {
    let mut changes = Vec::from_iter(changes);
    changes.sort_by_key(|(name, _)| {
        MEMBERS.iter().position(|(member, _)| member == name).unwrap_or(MEMBERS.len())
    });
    changes.into_iter().map(|(name, diff)| change_in_words(caller, name, diff, sponsors)).collect()
}

fn change_in_words(caller: &Caller, name: &str, diff: &Diff, sponsors: &[Person]) -> String {
    let Diff { from, to } = diff;
    let field = name.strip_prefix("fields.").and_then(|name| caller.field(name).ok());
    let label = member_label(caller, name);
    let in_words = |value: &Value| match &field {
        Some(field) if !value.is_null() => field_in_words(field, value),
        _ if name == "sponsor_id" && !value.is_null() => sponsor_in_words(value, sponsors),
        _ => member_in_words(caller, name, value),
    };
    if name == LOGO || (name == PERSONAL_EMAIL && to.as_str().is_none_or(|it| it == NOT_RECORDED)) {
        format!("{label}: {}", if to.is_null() { "removed" } else { "a new one" })
    } else if from.is_null() {
        format!("{label}: {}", in_words(to))
    } else {
        format!("{label}: {} → {}", in_words(from), in_words(to))
    }
}

fn sponsor_in_words(value: &Value, sponsors: &[Person]) -> String {
    let text = plain(value);
    let Some(id) = StaffId::parse(&text) else { return text };
    let known = sponsors.iter().find(|sponsor| sponsor.id == id);
    known.map_or("someone outside your scopes", |sponsor| &sponsor.name).to_owned()
}

fn member_in_words(caller: &Caller, name: &str, value: &Value) -> String {
    let (text, zone) = (plain(value), caller.moment().zone);
    match (name, value) {
        ("suspend_after_days", Value::Null) => "never".to_owned(),
        ("staff_months" | "guest_months", Value::Null) => "for good".to_owned(),
        (_, Value::Bool(yes)) => if *yes { "yes" } else { "no" }.to_owned(),
        (
            "requires_second_factor" | "requires_passkey" | "restricted" | "can_sponsor",
            Value::Null,
        ) => "no".to_owned(),
        (_, Value::Null) => "none".to_owned(),
        (_, Value::Array(items)) if items.is_empty() => "none".to_owned(),
        ("features", _) => serde_json::from_value(value.clone())
            .map_or(text, |features: Vec<Feature>| features_in_words(&features).join(", ")),
        (_, Value::Array(items)) => {
            let separator = if name == "scopes" { "; " } else { ", " };
            join(items.iter().map(|item| member_in_words(caller, name, item)), separator)
        }
        (SUSPENSION_CAUSES, _) => serde_json::from_value(value.clone())
            .map_or(text, |cause| cause_label(cause).to_owned()),
        ("later_windows", _) => serde_json::from_value(value.clone())
            .map_or(text, |term: Term| terms::long(&term.window(), zone)),
        ("language", _) => Language::of_code(&text).map_or(text, |it| it.name().to_owned()),
        ("invitation_texts", Value::Object(texts)) if texts.is_empty() => "none".to_owned(),
        ("invitation_texts", Value::Object(texts)) => {
            join(texts.iter().map(|(code, text)| format!("“{}” ({code})", plain(text))), ", ")
        }
        ("roles_until", _) => {
            serde_json::from_value(value.clone()).map_or(text, |ends: BTreeMap<_, _>| {
                join(ends.iter().map(|(role, day)| terms::role_until(caller, role, day)), ", ")
            })
        }
        (
            "roles" | "protected_roles" | "role" | "required_for" | "visible_by" | "editable_by"
            | "approved_by" | "reviewed_roles",
            _,
        ) => RoleName::parse(&text).map_or(text, |role| caller.role_label(&role)),
        ("scopes" | "scope", _) => {
            Scope::parse(&text).map_or(text, |scope| caller.scope_in_full(&scope))
        }
        ("status", _) => text.parse().map_or(text, |status| status_in_words(status).to_owned()),
        ("stage", _) => text.parse().map_or(text, |stage| stage_tag(stage).text),
        ("action", _) => text.parse().map_or(text, |action| title(action).to_owned()),
        (
            "access_from" | "access_until" | "on" | "from" | "access_on" | "ending_before" | "due"
            | "expires_on",
            _,
        ) => Bound::parse(&text).map_or(text, |end| wording::bound(&end, zone)),
        ("until", _) => text.parse().map_or(text, |end| {
            wording::ending(end, zone).trim_start_matches("at ").trim_start_matches("on ").into()
        }),
        ("events", _) => wording::label(text.trim_start_matches("staff.")),
        ("directory_key_id", _) => caller.api_key(&text).map_or("a key".to_owned(), |key| key.name),
        ("actor", _) if text == "system" => "Staffroom".to_owned(),
        ("decision" | "unanswered", _) => text.replace('_', " "),
        ("sponsor", _) if text == "any" => "anyone, so all guests".to_owned(),
        ("sponsor", _) if StaffId::parse(&text).is_some() => "one person".to_owned(),
        ("batch", _) => "one".to_owned(),
        ("staff_id" | "actor", _) => "one person".to_owned(),
        _ if text.is_empty() => "none".to_owned(),
        _ => text,
    }
}
