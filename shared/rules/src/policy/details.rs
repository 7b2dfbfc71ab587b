//! What an edit makes of someone's details, once it is checked against the catalog and their past.

use std::collections::BTreeMap;

use serde_json::Value;

use super::Caller;
use crate::{
    Result,
    catalog::FieldId,
    input::{MOST_ROLES, ProfileEdit},
    profile::{Details, PERSONAL_EMAIL, Profile},
    request::{Faults, Sent, UNKNOWN_MEMBER},
    value::{RoleName, text},
    window::Bound,
};

impl Caller {
    /// The details of someone new, or those of `profile` after the edit, or else every fault.
    pub(crate) fn details(
        &self,
        profile: Option<&Profile>,
        sent: &Sent<ProfileEdit>,
        is_sync: bool,
    ) -> Result<Details> {
        let (held, (edit, mut faults)) = (profile.map(|it| &it.details), sent.open());
        let first_name = edit.first_name.clone().or_else(|| Some(held?.first_name.clone()));
        let first_name = faults.require("first_name", first_name, t!(enter_first_name));
        let last_name = last_name(&edit, held, &mut faults);
        let email = edit.email.clone().or_else(|| Some(held?.email.clone()));
        let email = faults.require("email", email, t!(enter_email));
        let mut personal_email =
            edit.personal_email.clone().unwrap_or_else(|| held?.personal_email.clone());
        // A sync goes on sending it.
        if personal_email.take_if(|_| profile.is_some_and(Profile::has_accepted)).is_some()
            && !is_sync
        {
            faults.reject(PERSONAL_EMAIL, "They have accepted an invitation, so this has no use.");
        }
        // A link that went there would pass for one that did not.
        personal_email.take_if(|personal| Some(&*personal) == email.as_ref());
        let (roles, roles_until) = self.roles_after(&edit, profile, is_sync, &mut faults).unzip();
        let held_scopes = held.map_or(&[][..], |held| &held.scopes);
        let scopes = unless_reordered(held_scopes, edit.scopes.as_deref().unwrap_or(held_scopes));
        if !scopes.is_empty() && roles.iter().flatten().any(RoleName::is_owner) {
            faults.reject(
                "scopes",
                "An owner cannot have scopes. Remove the scopes, or the owner role.",
            );
        }
        let (window, later_windows) = edit.terms(profile, is_sync, self.moment, &mut faults);
        let sponsor = faults
            .check("sponsor_id", edit.sponsor_id, |typed| self.sponsor_called(&typed, profile));
        let fields = self.fields_after(edit.fields, held, &mut faults);
        let details = (|| {
            Some(Details {
                first_name: first_name?,
                last_name: last_name?,
                email: email?,
                personal_email,
                language: edit.language.unwrap_or_else(|| held?.language),
                roles: roles?,
                scopes,
                window,
                later_windows,
                roles_until: roles_until?,
                sponsor: sponsor.unwrap_or_else(|| held?.sponsor),
                fields,
            })
        })();
        faults.finish_with(details)
    }

    /// The roles with their last days, less any that has ended and is only repeated.
    fn roles_after(
        &self,
        edit: &ProfileEdit,
        profile: Option<&Profile>,
        is_sync: bool,
        faults: &mut Faults,
    ) -> Option<(Vec<RoleName>, BTreeMap<RoleName, Bound>)> {
        let held = profile.map_or(&[][..], |it| &it.details.roles);
        let given =
            faults.check("roles", edit.roles.clone(), |roles| self.catalog.known(roles, held));
        let mut roles =
            faults.require("roles", given.or(profile.map(|_| held.to_vec())), t!(choose_a_role))?;
        let ended_on = |role: &RoleName| profile?.past.roles.get(role);
        roles.retain(|role| match edit.roles_until.as_ref().and_then(|ends| ends.get(role)) {
            _ if held.contains(role) => true,
            Some(day) => day.is_none() || ended_on(role) != day.as_ref(),
            None => !is_sync || ended_on(role).is_none(),
        });
        roles.extend(roles.is_empty().then(RoleName::general));
        if roles.len() > MOST_ROLES {
            faults.reject("roles", format!("Give at most {MOST_ROLES}."));
        }
        let mut ends = profile.map(|it| it.details.roles_until.clone()).unwrap_or_default();
        if let Some(given) = edit.roles_until.clone() {
            ends = given.into_iter().filter_map(|(role, day)| Some((role, day?))).collect();
            for (role, _) in ends
                .iter()
                .filter(|(role, day)| !roles.contains(role) && ended_on(role) != Some(day))
            {
                faults.reject("roles_until", format!("{role} is not one of this person's roles."));
            }
        }
        ends.retain(|role, _| roles.contains(role));
        Some((unless_reordered(held, &roles), ends))
    }

    /// To the caller, a hidden field is an unknown one.
    fn fields_after(
        &self,
        given: Option<Option<BTreeMap<String, Value>>>,
        held: Option<&Details>,
        faults: &mut Faults,
    ) -> BTreeMap<FieldId, Value> {
        let cleared = || self.editable_fields().map(|it| (it.name.clone(), Value::Null)).collect();
        let mut values = held.map(|held| held.fields.clone()).unwrap_or_default();
        for (name, value) in given.into_iter().flat_map(|given| given.unwrap_or_else(cleared)) {
            let member = format!("fields.{name}");
            let Some(field) = self.visible_fields().find(|field| field.name == name) else {
                faults.reject(&member, UNKNOWN_MEMBER);
                continue;
            };
            // A choice that has since been withdrawn may stay where it is.
            let new = Some(&value).filter(|value| values.get(&field.id) != Some(value));
            match faults.check(&member, new, |value| field.parse_value(value)) {
                Some(Some(value)) => drop(values.insert(field.id, value)),
                Some(None) => drop(values.remove(&field.id)),
                None => {}
            }
        }
        if held.is_some_and(|held| held.fields != values) {
            values.retain(|id, _| !self.catalog.has_deleted(*id));
        }
        values
    }
}

/// Empty for someone with one name.
fn last_name(edit: &ProfileEdit, held: Option<&Details>, faults: &mut Faults) -> Option<String> {
    let (one_name, held) = (edit.one_name, held.map(|held| &held.last_name));
    let kept = held.filter(|held| one_name.is_none_or(|one_name| one_name == held.is_empty()));
    let name = edit.last_name.as_ref().or(kept).cloned().unwrap_or_default();
    let unfaulted = Some(name).filter(|_| !faults.has_rejected("last_name"));
    faults.check("last_name", unfaulted, |name| match name.is_empty() {
        true if one_name.unwrap_or(held.is_some_and(String::is_empty)) => Ok(name),
        false if one_name == Some(true) => Err(t!(one_name_only).to_owned()),
        _ => text::name(&name, t!(enter_last_name)),
    })
}

/// The same items in another order are no change.
fn unless_reordered<T: PartialEq + Clone>(held: &[T], given: &[T]) -> Vec<T> {
    let is_same = held.len() == given.len() && given.iter().all(|item| held.contains(item));
    if is_same { held } else { given }.to_vec()
}
