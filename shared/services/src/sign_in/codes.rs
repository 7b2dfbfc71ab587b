//! The codes of a second factor: RFC 6238 from an authenticator app, and recovery codes.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use staffroom_rules::{
    Instant, Parsed, Refusal,
    lifecycle::{Change, Code},
    sign_ins::{Factors, FirstFactor},
    value::{Email, Sealed, StaffId},
};
use staffroom_store::TokenHash;
use totp_rs::{Builder, Secret};
use utoipa::ToSchema;

use crate::{Result, Services, token::random_bytes};

const RECOVERY_CODES: usize = 10;
/// Of five bits each.
const RECOVERY_CODE_LETTERS: usize = 16;
/// Without i, l, o and u, which are misread.
const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";

/// Without the spaces and hyphens that codes are shown with.
#[derive(Clone, Debug)]
pub struct TypedCode(String);

impl TypedCode {
    /// `None` if it is blank.
    pub(super) fn parse(typed: &str) -> Parsed<Option<Self>> {
        Ok(Some(Self::new(typed)).filter(|code| !code.0.is_empty()))
    }

    fn new(typed: &str) -> Self {
        Self(typed.to_lowercase().replace(|c: char| c.is_whitespace() || c == '-', ""))
    }

    pub(super) fn needed(typed: &str) -> Parsed<Self> {
        Self::parse(typed)?.ok_or_else(|| t!(enter_code).to_owned())
    }

    /// What a sign-in that began with `first` has shown, if this is right.
    pub(super) fn after(&self, first: FirstFactor) -> Factors {
        Factors { had_code: true, had_recovery_code: self.is_recovery_code(), ..Factors::of(first) }
    }

    fn is_recovery_code(&self) -> bool {
        self.0.len() == RECOVERY_CODE_LETTERS
    }

    /// 80 random bits need no slow hash. The id keeps one search from covering everyone's.
    fn recovery_hash(&self, holder: StaffId) -> String {
        TokenHash::of(&["recovery", &holder.to_string(), &self.0]).0
    }
}

/// What an authenticator app shares with Staffroom.
pub(crate) struct AppSecret(pub(super) Vec<u8>);

/// What to give an authenticator app.
#[derive(Serialize, ToSchema)]
pub struct AppSetup {
    /// In base 32, to type in.
    pub secret: String,
    /// An `otpauth:` address, to show as a QR code.
    pub uri: String,
}

impl AppSecret {
    pub fn random() -> Result<Self> {
        Ok(Self(random_bytes::<20>()?.to_vec()))
    }

    /// The half minute whose code this is, if that is now, the one before or the next.
    pub fn step_of(&self, code: &TypedCode, now: Instant) -> Option<u64> {
        let app = Builder::new().with_secret(self.0.as_slice()).build().ok()?;
        app.check(&code.0, now.timestamp().try_into().ok()?)
    }

    pub fn setup(&self, institution: &str, email: &Email) -> AppSetup {
        // A colon would end the issuer, and a long name would overfill the QR code.
        let issuer = institution[..institution.floor_char_boundary(60)].replace(':', "");
        let [issuer, account] =
            [&issuer, email.as_str()].map(|text| utf8_percent_encode(text, NON_ALPHANUMERIC));
        let secret = Secret::from(self.0.as_slice()).to_base32();
        let uri = format!("otpauth://totp/{issuer}:{account}?secret={secret}&issuer={issuer}");
        AppSetup { secret, uri }
    }
}

#[derive(Clone, Serialize, ToSchema)]
pub struct RecoveryCodes {
    /// Each stands in once for the app's code. They are never shown again.
    pub recovery_codes: Vec<String>,
}

impl RecoveryCodes {
    pub(crate) fn random() -> Result<Self> {
        let one = |_| {
            let letters = random_bytes::<RECOVERY_CODE_LETTERS>()?
                .map(|byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()]));
            Ok(letters.chunks(4).map(String::from_iter).collect::<Vec<_>>().join("-"))
        };
        Ok(Self { recovery_codes: (0..RECOVERY_CODES).map(one).collect::<Result<_>>()? })
    }

    pub(crate) fn hashes(&self, holder: StaffId) -> Vec<String> {
        self.recovery_codes.iter().map(|code| TypedCode::new(code).recovery_hash(holder)).collect()
    }
}

pub(crate) fn context_of_app_secret(holder: StaffId) -> String {
    format!("second-factor#{holder}")
}

impl Services {
    pub(crate) async fn open_app_secret(
        &self,
        holder: StaffId,
        sealed: &Sealed,
    ) -> Result<AppSecret> {
        Ok(AppSecret(self.sealer.open(&context_of_app_secret(holder), sealed).await?))
    }

    /// Uses `typed` up in `change`. A recovery code works even when the key cannot be had.
    pub(crate) async fn spend_code(&self, change: &mut Change, typed: &TypedCode) -> Result<()> {
        let profile = change.profile();
        let factor = profile.credentials.second_factor.as_ref().ok_or(Refusal::InvalidCode)?;
        let code = if typed.is_recovery_code() {
            Code::Recovery { hash: typed.recovery_hash(profile.id) }
        } else if factor.is_disabled() {
            return Err(Refusal::AppDisabled.into());
        } else {
            let secret = self.open_app_secret(profile.id, &factor.secret).await?;
            let step = secret.step_of(typed, change.moment().now).ok_or(Refusal::InvalidCode)?;
            Code::FromApp { step }
        };
        Ok(change.spend(&code)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_those_of_rfc_6238_give_or_take_half_a_minute() {
        let secret = AppSecret(b"12345678901234567890".to_vec());
        let step =
            |code, at| secret.step_of(&TypedCode::new(code), Instant::from_timestamp(at, 0)?);
        assert_eq!(step("287 082", 59), Some(1));
        assert_eq!(step("005924", 1_234_567_890), Some(41_152_263));
        assert_eq!(step("005924", 1_234_567_890 + 59), Some(41_152_263));
        assert_eq!(step("005924", 1_234_567_890 + 60), None);
        assert_eq!(step("005924", 1_234_567_890 - 31), None);
        assert_eq!(step("5924", 1_234_567_890), None);
    }

    #[test]
    fn an_institutions_name_stays_text_in_the_apps_address() {
        let secret = AppSecret(b"12345678901234567890".to_vec());
        assert_eq!(
            secret.setup("A&B: Ü", &Email::parse("a+b@uni.example").unwrap()).uri,
            "otpauth://totp/A%26B%20%C3%9C:a%2Bb%40uni%2Eexample\
             ?secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ&issuer=A%26B%20%C3%9C"
        );
    }
}
