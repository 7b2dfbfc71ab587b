//! What is asked of a caller's own sign-in.

use chrono::TimeDelta;

use super::{Caller, StaffView};
use crate::{
    Instant, Moment, Refusal, Result,
    catalog::Catalog,
    lifecycle::{Alert, OwnerAlert},
    profile::SecondFactor,
    provider::ThroughProvider,
    value::StaffId,
};

const PASSWORD_IS_FRESH_FOR: TimeDelta = TimeDelta::minutes(15);

/// Whoever holds a live session. Until they have any second factor that their roles need, they may
/// only set it up or sign out, so only [`Self::caller`] gives their rights.
#[derive(Clone, Debug)]
pub struct SessionHolder {
    caller: Caller,
    /// Whether a trusted provider's second factor stands in for ours in this session.
    has_providers_factor: bool,
}

impl SessionHolder {
    /// A session that `began` at a provider ends if that is deleted, or has another issuer. An owner
    /// can always use a password, so needs our second factor all the same.
    pub fn new(caller: Caller, began: Option<ThroughProvider>) -> Result<Self> {
        let Some(began) = began else { return Ok(Self { caller, has_providers_factor: false }) };
        let mut providers = caller.catalog.providers.iter();
        let provider = providers.find(|it| (it.id, it.issuers) == (began.id, began.issuers));
        let is_trusted = provider.ok_or(Refusal::NotSignedIn)?.registration.trust_second_factor;
        let has_providers_factor = is_trusted && began.had_second_factor && !caller.is_owner();
        Ok(Self { caller, has_providers_factor })
    }

    pub fn caller(&self) -> Result<&Caller> {
        let has_factor = self.has_providers_factor || self.caller.recovery_codes_left().is_some();
        match has_factor || !self.caller.needs_second_factor() {
            true => Ok(&self.caller),
            false => Err(Refusal::SecondFactorRequired),
        }
    }

    pub fn in_browser(self, password_given: Instant) -> Self {
        Self { caller: self.caller.with_password_given(Some(password_given)), ..self }
    }

    pub fn id(&self) -> StaffId {
        self.caller.id()
    }

    pub fn moment(&self) -> Moment {
        self.caller.moment
    }

    pub fn catalog(&self) -> &Catalog {
        &self.caller.catalog
    }

    pub fn own_view(&self) -> Result<StaffView> {
        self.caller.own_view()
    }
}

impl Caller {
    /// This caller in a browser, where they last gave their password at that time. `None` is a program.
    pub fn with_password_given(self, in_browser_since: Option<Instant>) -> Self {
        Self { in_browser_since, ..self }
    }

    /// Someone who was made an owner while they had only a provider must first set a password.
    pub fn meets_password_rule(&self) -> Result<()> {
        match self.profile() {
            Ok(own) if own.details.is_owner() && own.credentials.password.is_none() => {
                Err(Refusal::OwnerNeedsPassword)
            }
            _ => Ok(()),
        }
    }

    pub fn password_given(&self) -> Option<Instant> {
        self.in_browser_since
    }

    /// A browser that was left open must not be enough to make an owner, a key or the like.
    pub fn may_grant_lasting_access(&self) -> Result<()> {
        match self.in_browser_since {
            Some(at) if self.moment.now - at > PASSWORD_IS_FRESH_FOR => {
                Err(Refusal::PasswordNeeded)
            }
            _ => Ok(()),
        }
    }

    pub fn alert(&self, about: Alert) -> OwnerAlert {
        OwnerAlert { about, by: self.actor(), at: self.moment.now }
    }

    pub fn has_disabled_app(&self) -> bool {
        self.profile().is_ok_and(|own| {
            own.credentials.second_factor.as_ref().is_some_and(SecondFactor::is_disabled)
        })
    }

    pub fn needs_second_factor(&self) -> bool {
        self.catalog.requires_second_factor(self.held_roles())
    }

    /// `None` without a second factor.
    pub fn recovery_codes_left(&self) -> Option<usize> {
        self.profile()
            .ok()?
            .credentials
            .second_factor
            .as_ref()
            .map(|factor| factor.recovery_codes.len())
    }
}
