//! What is compared at each save: the model's account, and the stored profile.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::{
    details::Details,
    model::{Account, Cause},
    requests::written,
    terms::Term,
};
use crate::harness::instant;

/// `ids` has the product's id for each person.
pub fn summary(account: &Account, ids: &[String]) -> Value {
    let Details { name, email, later, role_until, sponsor, .. } = &account.details;
    let window = |(from, until): &Term| json!({"from": written(from), "until": written(until)});
    let role_ends = role_until.iter().map(|(role, end)| (role.name(), written(end)));
    json!({
        "state": format!("{:?}", account.state).to_lowercase(),
        "name": (!account.is_erased).then(|| format!("H{name}")),
        "email": (!account.is_erased).then_some(email),
        "is_verified": account.is_verified,
        "roles": account.details.roles(),
        "window": window(&account.details.term()),
        "later_terms": (!later.is_empty()).then(|| Vec::from_iter(later.iter().map(window))),
        "role_ends": role_until.is_some().then(|| BTreeMap::from_iter(role_ends)),
        "sponsor": sponsor.map(|who| &ids[who]),
        "has_reason": account.has_reason && account.causes.contains(&Cause::ByHand),
        "has_password": account.has_password,
        "has_phone": account.phone.is_some(),
        "has_passkey": account.phone.is_some(),
        "scopes": account.details.scope.as_slice(),
        "causes": BTreeSet::from_iter(account.causes.iter().map(ToString::to_string)),
        "can_be_undone": account.can_be_undone(),
        "is_deleted": account.is_deleted,
        "has_legal_hold": account.has_legal_hold,
    })
}

pub fn summary_of(stored: &Value) -> Value {
    let time = |at: &Value| at.as_str().map(instant);
    let can_be_undone = time(&stored["reversal"]["until"]) > time(&stored["saved_at"]);
    json!({
        "state": stored["standing"]["is"],
        "name": (stored["erased"] != true).then_some(&stored["details"]["first_name"]),
        "email": (stored["erased"] != true).then_some(&stored["details"]["email"]),
        "is_verified": stored["email_verified"],
        "roles": stored["details"]["roles"],
        "window": stored["details"]["window"],
        "later_terms": stored["details"]["later_windows"],
        "role_ends": stored["details"]["roles_until"],
        "sponsor": stored["details"]["sponsor"],
        "has_reason": stored["standing"]["causes"]["by_hand"].is_string(),
        "has_password": !stored["password"].is_null(),
        "has_phone": !stored["second_factor"].is_null(),
        "has_passkey": !stored["passkeys"].is_null(),
        "scopes": stored["details"]["scopes"],
        "causes": BTreeSet::from_iter(stored["standing"]["causes"].as_object().into_iter().flat_map(|causes| causes.keys())),
        "can_be_undone": can_be_undone,
        "is_deleted": stored["provisioning"]["deleted"] == true,
        "has_legal_hold": stored["legal_hold"] == true,
    })
}
