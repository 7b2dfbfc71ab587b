//! Who may change how people sign in: the identity providers, and the rules for second factors and invitations.

use serde_json::json;
use uuid::Uuid;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Result,
    address::Loopback,
    catalog::{InvitationRule, SignInRule},
    event::{Event, EventAction, Subject},
    input::{IdentityProviderRequest, InvitationChanges, SignInChanges},
    provider::{self, Kind, Provider, Registration},
    request::{Sent, update},
    value::{RoleName, Sealed},
};

/// A provider as an owner has asked for it, checked. A new secret has yet to be sealed.
pub struct ProviderEdit {
    pub id: Uuid,
    pub new_secret: Option<String>,
    registration: Registration,
    before: Option<Provider>,
}

impl Caller {
    pub fn may_manage_sign_in(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can see or change how people sign in.")
    }

    pub fn providers(&self) -> Result<&[Provider]> {
        self.may_manage_sign_in()?;
        Ok(&self.catalog.providers)
    }

    pub fn provider(&self, id: &str) -> Result<&Provider> {
        self.may_manage_sign_in()?;
        self.catalog.provider(id)
    }

    /// Adds one if no provider has `id`.
    pub fn edit_provider(
        &self,
        id: Uuid,
        sent: &Sent<IdentityProviderRequest>,
        loopback: Loopback,
    ) -> Result<ProviderEdit> {
        let (before, others): (Vec<_>, Vec<_>) =
            self.providers()?.iter().partition(|one| one.id == id);
        let before = before.first().map(|before| (*before).clone());
        sent.expects(before.as_ref())?;
        let old = before.as_ref().map(|before| before.registration.clone()).unwrap_or_default();
        let ((edit, mut faults), mut registration) = (sent.open(), old.clone());
        let issuer =
            faults.check("issuer", edit.issuer, |typed| provider::issuer(&typed, loopback));
        for (member, held, given, missing) in [
            ("name", &mut registration.name, edit.name, "Enter a name for it."),
            ("issuer", &mut registration.issuer, issuer, "Enter the issuer."),
            ("client_id", &mut registration.client_id, edit.client_id, "Enter the client ID."),
        ] {
            update(held, given);
            faults.require(member, held.chars().next(), missing);
        }
        update(&mut registration.kind, Kind::of(&registration.issuer).or(edit.kind));
        update(&mut registration.match_domains, edit.match_domains);
        update(&mut registration.trust_second_factor, edit.trust_second_factor);
        let required_for = faults.check("required_for", edit.required_for, |roles| {
            match roles.iter().any(RoleName::is_owner) {
                true => Err("An owner can always use their password.".to_owned()),
                false => self.catalog.known(roles, &[]),
            }
        });
        update(&mut registration.required_for, required_for);
        // Else the stored secret could be sent to whoever is named as the issuer.
        if registration.issuer != old.issuer || before.is_none() {
            faults.require(
                "client_secret",
                edit.client_secret.as_ref(),
                "Enter the client secret.",
            );
        }
        for other in others.iter().map(|other| &other.registration) {
            if other.issuer == registration.issuer {
                faults.reject("issuer", format!("{} has this issuer already.", other.name));
            }
            if other.name.to_lowercase() == registration.name.to_lowercase() {
                faults.reject("name", "Another provider has this name.");
            }
        }
        faults.finish()?;
        self.may_grant_lasting_access()?;
        Ok(ProviderEdit { id, new_secret: edit.client_secret, registration, before })
    }

    /// `sealed` is the edit's new secret. The event is `None` if nothing differs.
    pub fn save_provider(
        &self,
        edit: ProviderEdit,
        sealed: Option<Sealed>,
    ) -> Result<(CatalogChange, Provider)> {
        let ProviderEdit { id, registration, before, .. } = edit;
        let (old, mut new) =
            (json!(before.as_ref().map(|it| &it.registration)), json!(registration));
        if before.is_some() && sealed.is_some() {
            new["client_secret"] = json!("replaced");
        }
        let action = if before.is_some() {
            EventAction::ProviderUpdated
        } else {
            EventAction::ProviderAdded
        };
        let event =
            self.catalog_event(action, Subject::Provider(registration.name.clone()), &old, &new);
        let created_at = before.as_ref().map_or(self.moment.now, |before| before.created_at);
        let issuers = before.as_ref().map_or(1, |before| {
            before.issuers + u32::from(before.registration.issuer != registration.issuer)
        });
        let secret = sealed.or(before.map(|before| before.secret)).ok_or(Provider::NOT_FOUND)?;
        let (provider, mut catalog) =
            (Provider { id, registration, secret, issuers, created_at }, self.next_catalog());
        match catalog.providers.iter_mut().find(|held| held.id == id) {
            Some(held) => *held = provider.clone(),
            None => catalog.providers.push(provider.clone()),
        }
        Ok((CatalogChange { catalog, event }, provider))
    }

    /// People's links stay, and work again if a provider with that issuer is added.
    pub fn delete_provider(&self, id: &str) -> Result<CatalogChange> {
        let (provider, mut catalog) = (self.provider(id)?, self.next_catalog());
        self.may_grant_lasting_access()?;
        catalog.providers.retain(|other| other.id != provider.id);
        let subject = Subject::Provider(provider.registration.name.clone());
        let event =
            Event::new(self.moment.now, EventAction::ProviderDeleted, self.actor(), subject);
        Ok(CatalogChange { catalog, event: Some(event) })
    }

    pub fn sign_in_rule(&self) -> Result<SignInRule> {
        self.may_manage_sign_in()?;
        Ok(self.catalog.sign_in)
    }

    pub fn set_sign_in_rule(
        &self,
        sent: &Sent<SignInChanges>,
    ) -> Result<(CatalogChange, SignInRule)> {
        let (before, edit) = (self.sign_in_rule()?, sent.accept(Some)?);
        sent.expects(Some(&before))?;
        let (mut after, mut catalog) = (before, self.next_catalog());
        update(&mut after.second_factor_for_everyone, edit.second_factor_for_everyone);
        update(&mut after.keep_sign_ins_days, edit.keep_sign_ins_days);
        catalog.sign_in = after;
        let subject = Subject::Setting("sign_in".to_owned());
        let event =
            self.catalog_event(EventAction::SettingChanged, subject, &json!(before), &json!(after));
        Ok((CatalogChange { catalog, event }, after))
    }

    pub fn invitation_rule(&self) -> Result<InvitationRule> {
        self.may_manage_sign_in()?;
        Ok(self.catalog.invitations)
    }

    pub fn set_invitation_rule(
        &self,
        sent: &Sent<InvitationChanges>,
    ) -> Result<(CatalogChange, InvitationRule)> {
        let (before, edit) = (self.invitation_rule()?, sent.accept(Some)?);
        sent.expects(Some(&before))?;
        let after = InvitationRule {
            renewable: edit.renewable.unwrap_or(before.renewable),
            reminder: edit.reminder.unwrap_or(before.reminder),
        };
        let mut catalog = self.next_catalog();
        catalog.invitations = after;
        let subject = Subject::Setting("invitations".to_owned());
        let event =
            self.catalog_event(EventAction::SettingChanged, subject, &json!(before), &json!(after));
        Ok((CatalogChange { catalog, event }, after))
    }
}
