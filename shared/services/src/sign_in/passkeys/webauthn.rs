//! The checks of WebAuthn Level 3, 7.1 and 7.2. No attestation is asked for, so any authenticator
//! will do that verifies its user.

use std::{fmt::Display, time::Duration};

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde_json::{Value, json};
use staffroom_rules::{
    Instant, Refusal,
    profile::{Passkey, Profile},
    value::StaffId,
};
use staffroom_store::Context;
use uuid::Uuid;
use webauthn_rs_core::{
    WebauthnCore,
    proto::{
        AttestationFormat, AuthenticationState, COSEAlgorithm, Credential, ParsedAttestation,
        PublicKeyCredential, RegisterPublicKeyCredential, RegisteredExtensions, RegistrationState,
        UserVerificationPolicy::Required,
    },
};

use crate::{Error, Result, settings::Settings};

pub(super) const TIMEOUT: Duration = Duration::from_secs(5 * 60);
const LONGEST_ID: usize = 1023;

/// The cause goes only in the log. Nobody could act on it.
fn refused(cause: impl Display) -> Error {
    tracing::warn!(%cause, "a passkey was refused");
    Refusal::InvalidPasskey(t!(passkey_refused)).into()
}

/// What the crate leaves unchecked. None of our pages is ever in a frame.
fn check_client(kind: &str, client_data: &[u8]) -> Result<()> {
    let data: Value = serde_json::from_slice(client_data).map_err(refused)?;
    match (kind, data["crossOrigin"] == true || !data["topOrigin"].is_null()) {
        ("public-key", false) => Ok(()),
        (_, false) => Err(refused("it is no public key")),
        (_, true) => Err(refused("it was used in a frame")),
    }
}

pub(super) struct RelyingParty(WebauthnCore);

/// What an authenticator says, not yet checked.
pub(super) struct Assertion(PublicKeyCredential);

impl Assertion {
    pub fn read(sent: &str) -> Result<Self> {
        serde_json::from_str(sent).map(Self).map_err(|_| refused("it is unreadable"))
    }

    pub fn holder(&self) -> Option<StaffId> {
        Uuid::from_slice(self.0.get_user_unique_id()?).ok().map(StaffId)
    }

    pub fn credential_id(&self) -> String {
        BASE64.encode(&self.0.raw_id)
    }
}

impl RelyingParty {
    pub fn of(settings: &Settings) -> Result<Self> {
        let domain = settings.passkey_domain()?;
        let origin = settings.base_url.parse().trying("read the base address")?;
        // The plainer `webauthn-rs` cannot require a passkey that works with no address typed.
        let core = WebauthnCore::new_unsafe_experts_only(
            &settings.institution,
            &domain,
            vec![origin],
            TIMEOUT,
            None,
            None,
        );
        Ok(Self(core))
    }

    /// The options for `navigator.credentials.create`, and what its answer is checked against.
    pub fn ask_to_make(&self, holder: &Profile) -> Result<(Value, RegistrationState)> {
        let held = holder.credentials.passkeys.iter();
        let held = held.filter_map(|it| BASE64.decode(&it.credential_id).ok()).collect();
        let (email, name) = (holder.details.email.as_str(), holder.details.full_name());
        let wanted = self.0.new_challenge_register_builder(holder.id.0.as_bytes(), email, &name);
        let wanted = wanted.trying("describe a passkey")?.user_verification_policy(Required);
        let wanted = wanted.require_resident_key(true).exclude_credentials(Some(held));
        let wanted = wanted.credential_algorithms(vec![COSEAlgorithm::ES256, COSEAlgorithm::RS256]);
        let (options, state) =
            self.0.generate_challenge_register(wanted).trying("ask for a passkey")?;
        Ok((json!(options.public_key), state))
    }

    pub fn made(
        &self,
        sent: &str,
        state: &RegistrationState,
        name: String,
        now: Instant,
    ) -> Result<Passkey> {
        let sent: RegisterPublicKeyCredential =
            serde_json::from_str(sent).map_err(|_| refused("it is unreadable"))?;
        check_client(&sent.type_, &sent.response.client_data_json)?;
        let made = self.0.register_credential(&sent, state, None).map_err(refused)?;
        if !(1..=LONGEST_ID).contains(&made.cred_id.len()) {
            return Err(refused("its id is too long"));
        }
        Ok(Passkey {
            id: Uuid::now_v7(),
            name,
            created_at: now,
            credential_id: BASE64.encode(&made.cred_id),
            public_key: json!(made.cred),
            counter: made.counter,
            is_backup_eligible: made.backup_eligible,
        })
    }

    /// The same for `navigator.credentials.get`. It names no passkey, so anyone may ask.
    pub fn ask_to_use(&self) -> Result<(Value, AuthenticationState)> {
        let wanted = self.0.new_challenge_authenticate_builder(Vec::new(), Some(Required));
        let asked = wanted.and_then(|wanted| self.0.generate_challenge_authenticate(wanted));
        let (options, state) = asked.trying("ask for a passkey")?;
        Ok((json!(options.public_key), state))
    }

    /// Gives the authenticator's counter.
    pub fn used(
        &self,
        Assertion(sent): &Assertion,
        state: &AuthenticationState,
        passkey: &Passkey,
    ) -> Result<u32> {
        check_client(&sent.type_, &sent.response.client_data_json)?;
        let credential = Credential {
            cred_id: BASE64.decode(&passkey.credential_id).trying("read a passkey")?,
            cred: serde_json::from_value(passkey.public_key.clone()).trying("read a passkey")?,
            counter: passkey.counter,
            transports: None,
            user_verified: true,
            backup_eligible: passkey.is_backup_eligible,
            backup_state: false,
            registration_policy: Required,
            extensions: RegisteredExtensions::none(),
            attestation: ParsedAttestation::default(),
            attestation_format: AttestationFormat::None,
        };
        let used = self.0.authenticate_single_credential(sent, state, &credential);
        Ok(used.map_err(refused)?.counter())
    }
}
