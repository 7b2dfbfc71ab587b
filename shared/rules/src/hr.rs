//! Comparing what HR says of someone with their profile, a member at a time.

use serde_json::{Value, json};

use crate::{
    catalog::FieldId,
    event::members,
    profile::{
        Details, FeedRecord, Identity, Profile,
        feed::{GONE, PROTECTED_ROLES, value_in},
    },
    request::Object,
    value::{Email, text::without_zeros},
};

pub(crate) const FIRST_NAME: &str = "first_name";
pub(crate) const LAST_NAME: &str = "last_name";
pub(crate) const EMAIL: &str = "email";
pub(crate) const ROLES: &str = "roles";
pub(crate) const ROLE_ENDS: &str = "roles_until";
pub(crate) const SCOPES: &str = "scopes";
pub(crate) const FROM: &str = "access_from";
pub(crate) const UNTIL: &str = "access_until";
pub(crate) const LATER: &str = "later_windows";
pub(crate) const SPONSOR: &str = "sponsor_id";

/// By id, so that a new field with a deleted one's name starts afresh.
pub(crate) fn member_of(field: FieldId) -> String {
    format!("fields.{}", field.0)
}

pub(crate) fn field_of(member: &str) -> Option<FieldId> {
    member.strip_prefix("fields.")?.parse().ok().map(FieldId)
}

/// Whether `given` is `held`, or is what a spreadsheet leaves of it.
pub(crate) fn is_as_good_as(given: &Value, held: &Value) -> bool {
    let has_lost_zeros = |(given, held): (&str, &str)| {
        given.len() < held.len() && without_zeros(given) == without_zeros(held)
    };
    given == held || given.as_str().zip(held.as_str()).is_some_and(has_lost_zeros)
}

/// `known`, with whichever of the names and the address `said` has.
pub(crate) fn identity_in(said: &Object, mut known: Identity) -> Identity {
    let text = |member| value_in(said, member).as_str();
    for (member, name) in [(FIRST_NAME, &mut known.first_name), (LAST_NAME, &mut known.last_name)] {
        text(member).into_iter().for_each(|text| text.clone_into(name));
    }
    let email = text(EMAIL).and_then(|text| Email::parse(text).ok());
    Identity { email: email.unwrap_or(known.email), ..known }
}

/// What `member` must become now that HR says `value`, where it used to say `was`. `None` if the
/// profile has that already. What HR never said is not HR's to take away.
pub(crate) fn wanted(member: &str, was: &Value, value: &Value, details: &Details) -> Option<Value> {
    let held = match field_of(member) {
        Some(id) => json!(details.fields.get(&id)),
        None if member == UNTIL => json!(details.final_term().until),
        None => members(details)[member].take(),
    };
    let wanted = match member {
        ROLES | SCOPES => {
            let [held, was, now] =
                [&held, was, value].map(|list| list.as_array().map_or(&[][..], |it| it));
            let kept = held.iter().filter(|item| now.contains(item) || !was.contains(item));
            let added = now.iter().filter(|item| !was.contains(item) && !held.contains(item));
            let merged = Vec::from_iter(kept.chain(added).cloned());
            // No scopes at all would be no limit.
            json!(if merged.is_empty() { now.to_vec() } else { merged })
        }
        ROLE_ENDS => {
            let mut ends = held.as_object().cloned().unwrap_or_default();
            ends.retain(|role, _| was.get(role).is_none());
            ends.extend(value.as_object().cloned().unwrap_or_default());
            json!(Some(ends).filter(|ends| !ends.is_empty()))
        }
        _ if value.is_null() && was.is_null() => return None,
        _ => value.clone(),
    };
    (!is_as_good_as(&wanted, &held)).then_some(wanted)
}

impl FeedRecord {
    /// Who HR last said that they are.
    pub(crate) fn identity(&self, profile: &Profile) -> Identity {
        identity_in(&self.refused, identity_in(&self.said, profile.present_identity()))
    }

    /// HR's latest word on each member in which `profile` differs from it.
    pub(crate) fn differences(&self, profile: &Profile) -> Object {
        let (details, mut heard) = (&profile.details, self.said.clone());
        heard.extend(self.refused.clone());
        let has_name = self.identity(profile).has_name_of(&profile.present_identity());
        heard.retain(|member, value| match member.as_str() {
            GONE | SPONSOR => false,
            PROTECTED_ROLES => wanted(ROLES, &Value::Null, value, details).is_some(),
            FIRST_NAME | LAST_NAME if has_name => false,
            // Once a term has passed, the hire date is history.
            FROM if !profile.past.terms.is_empty() => false,
            FROM if details.later_windows.iter().any(|term| json!(term.from) == *value) => false,
            UNTIL if !self.heard(LATER).is_null() => *value != json!(details.window.until),
            UNTIL => *value != json!(details.final_term().until),
            _ => {
                let refused = self.refused.contains_key(member);
                let was = if refused { value_in(&self.said, member) } else { &Value::Null };
                wanted(member, was, value, details).is_some()
            }
        });
        heard
    }
}
