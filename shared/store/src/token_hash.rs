//! All that the table is ever given of a token.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use sha2::{Digest, Sha256};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenHash(pub String);

impl TokenHash {
    pub fn of(parts: &[&str]) -> Self {
        Self(BASE64.encode(Sha256::digest(parts.join("\0"))))
    }
}
