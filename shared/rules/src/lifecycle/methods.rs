//! Who may use a password, a passkey or which provider, and what must follow it.

use uuid::Uuid;

use super::Settled;
use crate::{
    Conflict, Refusal, Result,
    catalog::Catalog,
    profile::Profile,
    provider::{Provider, ProviderName},
    sign_ins::{FactorKind, Factors, FirstFactor},
};

/// The ways in which someone may take one step, such as accepting their invitation.
#[derive(Clone, Debug, Default)]
pub struct Methods {
    pub password: bool,
    pub passkey: bool,
    pub providers: Vec<ProviderName>,
}

/// What would finish a sign-in. Either will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SecondStep {
    pub code: bool,
    pub passkey: bool,
}

impl Methods {
    fn new<'a>(
        [password, passkey]: [bool; 2],
        providers: impl Iterator<Item = &'a Provider>,
    ) -> Self {
        Self { password, passkey, providers: providers.map(Provider::name).collect() }
    }

    /// `Microsoft or Google`
    pub fn names(&self) -> String {
        let names = self.providers.iter().map(|provider| provider.name.clone());
        names.reduce(|one, other| t!(either, one, other)).unwrap_or_default()
    }

    pub fn by_password(&self) -> Result<()> {
        self.password.then_some(()).ok_or_else(|| self.refusal())
    }

    pub fn by_passkey(&self) -> Result<()> {
        self.passkey.then_some(()).ok_or_else(|| self.refusal())
    }

    pub fn by_provider(&self, id: Uuid) -> Result<()> {
        self.providers.iter().any(|one| one.id == id).then_some(()).ok_or_else(|| self.refusal())
    }

    pub fn refusal(&self) -> Refusal {
        Refusal::ProviderRequired(match (self.providers.is_empty(), self.password) {
            (false, _) => t!(use_provider_instead, providers = self.names()),
            (true, true) => t!(use_password_instead).to_owned(),
            (true, false) if self.passkey => return Refusal::PasskeyNeeded,
            (true, false) => t!(no_way_in).to_owned(),
        })
    }
}

impl Catalog {
    pub fn provider(&self, id: &str) -> Result<&Provider> {
        let id = Uuid::try_parse(id).ok();
        self.providers.iter().find(|provider| Some(provider.id) == id).ok_or(Provider::NOT_FOUND)
    }

    /// Whatever credentials they have. Someone whose role requires a provider may use no other.
    pub fn methods_to_sign_in(&self, profile: &Settled) -> Methods {
        let is_required = |provider: &&Provider| {
            let roles = &provider.registration.required_for;
            !profile.details.is_owner()
                && roles.iter().any(|role| profile.details.roles.contains(role))
        };
        match self.providers.iter().any(|provider| is_required(&provider)) {
            true => Methods::new([false; 2], self.providers.iter().filter(is_required)),
            false => Methods::new([true; 2], self.providers.iter()),
        }
    }

    /// For someone who has just given the right one.
    pub fn may_sign_in_by_password(&self, profile: &Settled) -> Result<()> {
        let (allowed, linked) = (self.methods_to_sign_in(profile), self.methods_in(profile));
        if !allowed.password && linked.providers.is_empty() {
            return Err(Refusal::ProviderRequired(t!(passwords_off, providers = allowed.names())));
        }
        allowed.by_password()?;
        self.may_rely_on_password(profile)
    }

    /// The second factors that they can give.
    pub fn second_step(&self, profile: &Profile) -> SecondStep {
        let (has_app, passkey) =
            (profile.credentials.second_factor.is_some(), profile.credentials.has_passkey());
        let code = has_app && !(passkey && self.requires_passkey(&profile.details.roles));
        SecondStep { code, passkey }
    }

    /// Whether they have a factor that a session which has `shown` only these must show too.
    pub fn needs_second_step(&self, profile: &Profile, shown: &Factors) -> bool {
        let credentials = &profile.credentials;
        if credentials.has_passkey() && self.requires_passkey(&profile.details.roles) {
            return shown.passkey_at.is_none();
        }
        credentials.has_second_factor()
            && !(shown.had_code || shown.passkey_at.is_some() || self.trusts_factor_in(shown))
    }

    pub(crate) fn trusts_factor_in(&self, shown: &Factors) -> bool {
        let began = shown.first.provider().filter(|began| began.had_second_factor);
        let mut trusted = self.providers.iter().filter(|it| it.registration.trust_second_factor);
        began.is_some_and(|began| trusted.any(|provider| provider.id == began.id))
    }

    pub(crate) fn second_factors_of(&self, profile: &Profile) -> Vec<FactorKind> {
        let credentials = &profile.credentials;
        let all = [
            (FactorKind::App, credentials.second_factor.is_some()),
            (FactorKind::Passkey, credentials.has_passkey()),
            (FactorKind::Provider, credentials.issuers_with_factor().any(|it| self.trusts(&it))),
        ];
        all.into_iter().filter_map(|(kind, is_held)| is_held.then_some(kind)).collect()
    }

    /// Whether they could do without one of their passkeys.
    pub fn may_lose_passkey(&self, profile: &Settled) -> Result<(), Conflict> {
        let (credentials, roles) = (&profile.credentials, &profile.details.roles);
        let others = self.methods_in(profile);
        if credentials.passkeys.len() > 1 {
            Ok(())
        } else if self.requires_passkey(roles) {
            Err(Conflict::LastPasskey)
        } else if self.requires_second_factor(roles) && credentials.second_factor.is_none() {
            Err(Conflict::SecondFactorNeeded)
        } else if !others.password && (others.providers.is_empty() || profile.details.is_owner()) {
            Err(Conflict::LastWayIn)
        } else {
            Ok(())
        }
    }

    /// In a session that began with `first`. A provider's password can be stolen as ours can.
    pub fn may_set_up_second_factor(&self, profile: &Settled, first: FirstFactor) -> Result<()> {
        let Some(began) = first.provider() else { return self.may_rely_on_password(profile) };
        let is_weaker = self.second_factors_of(profile).contains(&FactorKind::Provider)
            && !began.had_second_factor;
        match self.standing_in_for_factor(profile).filter(|_| is_weaker) {
            Some(provider) => Err(Refusal::ProviderRequired(t!(
                sign_in_had_no_factor,
                providers = provider.registration.name
            ))),
            None => Ok(()),
        }
    }

    /// Someone whose provider meets their role's rule is never made to set up our second factor, so
    /// whoever stole their password could.
    fn standing_in_for_factor<'a>(&'a self, profile: &'a Profile) -> Option<&'a Provider> {
        let mut trusted = self.linked_to(profile).filter(|it| it.registration.trust_second_factor);
        let lacks_factor = !profile.credentials.has_second_factor()
            && self.requires_second_factor(&profile.details.roles);
        trusted.next().filter(|_| lacks_factor && !profile.details.is_owner())
    }

    fn may_rely_on_password(&self, profile: &Settled) -> Result<()> {
        match self.standing_in_for_factor(profile) {
            Some(provider) => Err(Refusal::ProviderRequired(t!(
                factor_is_at_provider,
                providers = provider.registration.name
            ))),
            None => Ok(()),
        }
    }

    /// For an invitee. An owner must not depend on a provider, so that no outage locks everyone out.
    pub fn methods_to_accept(&self, profile: &Settled) -> Methods {
        let mut methods = self.methods_to_sign_in(profile);
        methods.providers.retain(|_| !profile.details.is_owner());
        methods
    }

    /// The credentials that they have, and may sign in with.
    pub fn methods_in(&self, profile: &Settled) -> Methods {
        let allowed = self.methods_to_sign_in(profile);
        let usable =
            self.linked_to(profile).filter(|linked| allowed.by_provider(linked.id).is_ok());
        let (password, passkey) =
            (profile.credentials.password.is_some(), profile.credentials.has_passkey());
        Methods::new([password && allowed.password, passkey && allowed.passkey], usable)
    }

    /// A password or a provider that is turned off still serves to make the link that replaces it.
    pub fn methods_to_prove(&self, profile: &Settled) -> Methods {
        let passkey = profile.credentials.has_passkey();
        let methods = Methods { passkey, ..self.methods_in(profile) };
        match (
            methods.password || !methods.providers.is_empty(),
            profile.credentials.password.is_some(),
        ) {
            (true, _) => methods,
            (false, true) => Methods { password: true, ..methods },
            (false, false) => Methods::new([false, passkey], self.linked_to(profile)),
        }
    }

    pub fn linked_to<'a>(&'a self, profile: &'a Profile) -> impl Iterator<Item = &'a Provider> {
        self.providers.iter().filter(|provider| profile.link_at(provider).is_some())
    }

    /// Whether a vouched address is enough to link them. One that they have yet to verify may have
    /// been mistyped, and be a stranger's.
    pub fn may_match(&self, profile: &Settled) -> bool {
        !self.is_protected(&profile.details.roles)
            && self.linked_to(profile).next().is_none()
            && !profile.credentials.never_matched
            && if profile.has_credentials() {
                profile.mailbox.email_verified
            } else {
                !profile.has_accepted()
            }
    }
}
