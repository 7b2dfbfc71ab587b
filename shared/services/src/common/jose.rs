//! Our own RS256 keys, and other people's public ones.
//!
//! `jsonwebtoken` does the JOSE, and AWS-LC, which every function has for TLS, does the RSA. The two
//! are joined here, because the crate's own joint cannot read the PKCS #8 that AWS-LC writes.

use aws_lc_rs::{
    encoding::AsDer,
    rand::SystemRandom,
    rsa::{KeyPair, KeySize},
    signature::{
        ECDSA_P256_SHA256_FIXED, KeyPair as _, RSA_PKCS1_2048_8192_SHA256, RSA_PKCS1_SHA256,
        RsaPublicKeyComponents, UnparsedPublicKey,
    },
};
use base64::{
    Engine,
    prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD as BASE64},
};
use jsonwebtoken::{
    Algorithm, DecodingKey, DecodingKeyKind, EncodingKey, Header, Validation,
    crypto::{CryptoProvider, JwtSigner, JwtVerifier, KeyUtils},
};
use secrecy::{ExposeSecret, SecretString};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use signature::{Signer, Verifier};
use staffroom_rules::request::Object;
use staffroom_store::Context;

use crate::{Error, Result};

/// In DER, every 2048-bit public key with the exponent 65537 is its modulus between these two.
const BEFORE_MODULUS: &[u8] = &[0x30, 0x82, 0x01, 0x0A, 0x02, 0x82, 0x01, 0x01, 0x00];
const AFTER_MODULUS: &[u8] = &[0x02, 0x03, 0x01, 0x00, 0x01];

static PROVIDER: CryptoProvider = CryptoProvider {
    signer_factory: |_, key| Ok(Box::new(Private(key.clone()))),
    verifier_factory: |algorithm, key| Ok(Box::new(Public(*algorithm, key.clone()))),
    key_utils: KeyUtils::new_unimplemented(),
};

pub struct SigningKey {
    id: String,
    modulus: String,
    private: EncodingKey,
    public: DecodingKey,
}

impl SigningKey {
    /// A new private key, as [`Self::read`] takes it.
    pub fn generate() -> Result<SecretString> {
        let pair = KeyPair::generate(KeySize::Rsa2048).trying("make a signing key")?;
        Ok(BASE64.encode(pair.as_der().trying("encode a signing key")?.as_ref()).into())
    }

    pub fn read(stored: &SecretString) -> Result<Self> {
        // It fails only when it is installed already.
        let _ = PROVIDER.install_default();
        let unreadable = || Error::Unavailable("a signing key is not one of ours".to_owned());
        let private = BASE64.decode(stored.expose_secret()).map_err(|_| unreadable())?;
        let pair = KeyPair::from_pkcs8(&private).map_err(|_| unreadable())?;
        let public = pair.public_key().as_ref();
        let modulus =
            public.strip_prefix(BEFORE_MODULUS).and_then(|rest| rest.strip_suffix(AFTER_MODULUS));
        Ok(Self {
            id: BASE64.encode(Sha256::digest(public)),
            modulus: BASE64.encode(modulus.ok_or_else(unreadable)?),
            private: EncodingKey::from_rsa_der(&private),
            public: DecodingKey::from_rsa_der(public),
        })
    }

    pub fn jwk(&self) -> Value {
        json!({"kty": "RSA", "use": "sig", "alg": "RS256", "kid": self.id, "n": self.modulus, "e": "AQAB"})
    }

    pub fn sign(&self, kind: &str, claims: &impl Serialize) -> Result<String> {
        let mut header = Header::new(Algorithm::RS256);
        (header.typ, header.kid) = (Some(kind.to_owned()), Some(self.id.clone()));
        jsonwebtoken::encode(&header, claims, &self.private).trying("sign a token")
    }

    /// The claims of a token that this key signed, whether or not it has expired.
    pub fn signed<T: DeserializeOwned>(&self, token: &str) -> Option<T> {
        let mut checks = Validation::new(Algorithm::RS256);
        (checks.validate_exp, checks.validate_aud) = (false, false);
        Some(jsonwebtoken::decode(token, &self.public, &checks).ok()?.claims)
    }
}

/// An RSA key that another system has issued, as PKCS #8 in PEM.
pub(crate) struct IssuedKey(EncodingKey);

impl IssuedKey {
    pub fn read(pem: &str) -> Option<Self> {
        let lines = pem.lines().map(str::trim).filter(|line| !line.starts_with("-----"));
        let der = BASE64_STANDARD.decode(String::from_iter(lines)).ok()?;
        KeyPair::from_pkcs8(&der).ok().map(|_| Self(EncodingKey::from_rsa_der(&der)))
    }

    pub fn sign(&self, id: Option<String>, claims: &impl Serialize) -> Result<String> {
        // It fails only when it is installed already.
        let _ = PROVIDER.install_default();
        let mut header = Header::new(Algorithm::RS256);
        header.kid = id;
        jsonwebtoken::encode(&header, claims, &self.0).trying("sign a token")
    }
}

/// The signing keys of someone else's JWK Set. Each is used with one algorithm, whatever a token says.
#[derive(Default)]
pub(crate) struct PublicKeys(Vec<(Option<String>, Algorithm, DecodingKey)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unverified {
    Algorithm,
    UnknownKey,
    Signature,
}

impl PublicKeys {
    /// Leaves out any key that is of another sort.
    pub fn read(set: &Object) -> Self {
        let one = |jwk: &Value| {
            let word = |name| jwk[name].as_str();
            let (algorithm, name, key) = match (word("kty")?, word("crv")) {
                ("RSA", _) => (
                    Algorithm::RS256,
                    "RS256",
                    DecodingKey::from_rsa_components(word("n")?, word("e")?),
                ),
                ("EC", Some("P-256")) => (
                    Algorithm::ES256,
                    "ES256",
                    DecodingKey::from_ec_components(word("x")?, word("y")?),
                ),
                _ => return None,
            };
            let signs =
                word("use").is_none_or(|it| it == "sig") && word("alg").is_none_or(|it| it == name);
            signs.then_some((word("kid").map(str::to_owned), algorithm, key.ok()?))
        };
        Self(
            set.get("keys")
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(one)
                .collect(),
        )
    }

    /// Checks the signature and nothing else.
    pub fn claims_of(&self, token: &str) -> std::result::Result<Object, Unverified> {
        // It fails only when it is installed already.
        let _ = PROVIDER.install_default();
        let header = jsonwebtoken::decode_header(token).ok();
        let header = header.filter(|it| matches!(it.alg, Algorithm::RS256 | Algorithm::ES256));
        let Header { alg, kid, .. } = header.ok_or(Unverified::Algorithm)?;
        let mut checks = Validation::new(alg);
        (checks.validate_exp, checks.validate_aud) = (false, false);
        checks.required_spec_claims.clear();
        let named = Vec::from_iter(
            self.0.iter().filter(|(id, own, _)| *own == alg && (kid.is_none() || *id == kid)),
        );
        let verified =
            named.iter().find_map(|(.., key)| jsonwebtoken::decode(token, key, &checks).ok());
        let is_new = named.is_empty() || kid.is_none();
        verified.map(|token| token.claims).ok_or(if is_new {
            Unverified::UnknownKey
        } else {
            Unverified::Signature
        })
    }
}

struct Private(EncodingKey);

impl Signer<Vec<u8>> for Private {
    fn try_sign(&self, message: &[u8]) -> signature::Result<Vec<u8>> {
        let pair = KeyPair::from_pkcs8(self.0.as_bytes()).map_err(signature::Error::from_source)?;
        let mut signature = vec![0; pair.public_modulus_len()];
        pair.sign(&RSA_PKCS1_SHA256, &SystemRandom::new(), message, &mut signature)
            .map_err(signature::Error::from_source)?;
        Ok(signature)
    }
}

impl JwtSigner for Private {
    fn algorithm(&self) -> Algorithm {
        Algorithm::RS256
    }
}

struct Public(Algorithm, DecodingKey);

impl Verifier<Vec<u8>> for Public {
    fn verify(&self, message: &[u8], signature: &Vec<u8>) -> signature::Result<()> {
        let rsa = &RSA_PKCS1_2048_8192_SHA256;
        let verified = match (self.0, self.1.kind()) {
            (Algorithm::RS256, DecodingKeyKind::RsaModulusExponent { n, e }) => {
                // Some providers write the modulus with a leading zero.
                let n = n.strip_prefix(&[0]).unwrap_or(n);
                RsaPublicKeyComponents { n, e }.verify(rsa, message, signature)
            }
            (Algorithm::RS256, DecodingKeyKind::SecretOrDer(der)) => {
                UnparsedPublicKey::new(rsa, der).verify(message, signature)
            }
            (Algorithm::ES256, DecodingKeyKind::SecretOrDer(point)) => {
                UnparsedPublicKey::new(&ECDSA_P256_SHA256_FIXED, point).verify(message, signature)
            }
            _ => return Err(signature::Error::new()),
        };
        verified.map_err(signature::Error::from_source)
    }
}

impl JwtVerifier for Public {
    fn algorithm(&self) -> Algorithm {
        self.0
    }
}
