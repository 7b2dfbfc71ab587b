//! What is asked of a caller's own sign-in.

use chrono::TimeDelta;

use super::{Caller, StaffView};
use crate::{
    Instant, Moment, Refusal, Result,
    catalog::Catalog,
    lifecycle::{Alert, OwnerAlert},
    profile::SecondFactor,
    sign_ins::{Factors, FirstFactor},
    value::StaffId,
};

const PASSWORD_IS_FRESH_FOR: TimeDelta = TimeDelta::minutes(15);

/// Whoever holds a live session. Until they have all that their roles need, they may only set it up
/// or sign out, so only [`Self::caller`] gives their rights.
#[derive(Clone, Debug)]
pub struct SessionHolder {
    caller: Caller,
    owes: Option<Refusal>,
}

impl SessionHolder {
    /// A session ends if it lacks something that its holder could show, or if the provider that it
    /// began at is deleted or has another issuer.
    pub fn new(caller: Caller, mut shown: Factors) -> Result<Self> {
        let (catalog, own) = (&caller.catalog, caller.profile()?);
        let (credentials, roles) = (&own.credentials, &own.details.roles);
        // Format 1 did not note the code, which nobody with an app can skip.
        shown.had_code |=
            shown.first == FirstFactor::Password && credentials.second_factor.is_some();
        let (began, allowed) = (shown.first.provider(), catalog.methods_to_sign_in(own));
        let is_gone = began.is_some_and(|began| {
            !catalog.providers.iter().any(|it| (it.id, it.issuers) == (began.id, began.issuers))
        });
        let is_allowed = began
            .map_or(allowed.password, |it| allowed.providers.iter().any(|one| one.id == it.id));
        if is_gone
            || catalog.needs_second_step(own, &shown)
            || (!is_allowed && !catalog.methods_in(own).providers.is_empty())
        {
            return Err(Refusal::NotSignedIn);
        }
        // An owner can always do without the provider, so needs a factor of ours.
        let has_factor = credentials.has_second_factor()
            || (catalog.trusts_factor_in(&shown) && !caller.is_owner());
        let owed = [
            (!is_allowed, Refusal::LinkRequired),
            (
                catalog.requires_passkey(roles) && !credentials.has_passkey(),
                Refusal::PasskeyRequired,
            ),
            (caller.needs_second_factor() && !has_factor, Refusal::SecondFactorRequired),
        ];
        let owes = owed.into_iter().find_map(|(is_owed, refusal)| is_owed.then_some(refusal));
        Ok(Self { caller, owes })
    }

    pub fn caller(&self) -> Result<&Caller> {
        self.owes.clone().map_or(Ok(&self.caller), Err)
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
            Ok(own) if own.details.is_owner() && !self.has_password() && !self.has_passkey() => {
                Err(Refusal::OwnerNeedsPassword)
            }
            _ => Ok(()),
        }
    }

    pub fn has_password(&self) -> bool {
        self.profile().is_ok_and(|own| own.credentials.password.is_some())
    }

    pub fn has_passkey(&self) -> bool {
        self.profile().is_ok_and(|own| own.credentials.has_passkey())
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

    /// `None` without an app.
    pub fn recovery_codes_left(&self) -> Option<usize> {
        self.profile()
            .ok()?
            .credentials
            .second_factor
            .as_ref()
            .map(|factor| factor.recovery_codes.len())
    }
}
