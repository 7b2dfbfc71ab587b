//! Argon2id, off the async threads and a few at a time, as each hash takes 19 MiB.

use std::{num::NonZero, sync::LazyLock, thread::available_parallelism};

use argon2::{Argon2, PasswordHasher, PasswordVerifier, password_hash::phc};
use staffroom_languages::Language;
use staffroom_rules::{
    Refusal,
    profile::Details,
    value::{Password, PasswordHash},
};
use staffroom_store::Context;
use tokio::sync::Semaphore;

use crate::{Error, Result};

static HASHING: LazyLock<Semaphore> =
    LazyLock::new(|| Semaphore::new(available_parallelism().map_or(1, NonZero::get).min(4)));

async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let permit = HASHING.acquire().await.trying("wait to hash a password")?;
    // The permit goes with the work, which carries on even if the request is dropped.
    let language = Language::current();
    let work = move || (language.speak_now(work), permit).0;
    tokio::task::spawn_blocking(work).await.trying("hash a password")?
}

/// The crate's defaults are OWASP's minimum, which a test holds them to.
fn hash(password: &Password) -> Result<PasswordHash> {
    let hashed = Argon2::default().hash_password(password.expose().as_bytes());
    hashed
        .map(|hash| PasswordHash(hash.to_string()))
        .map_err(|error| Error::Unavailable(format!("could not hash a password: {error}")))
}

/// Hashes a password that `person` has chosen, if it is strong enough.
pub(crate) async fn accept_new(
    field: &'static str,
    password: Password,
    person: &Details,
) -> Result<PasswordHash> {
    let personal = [person.first_name.clone(), person.last_name.clone(), person.email.to_string()];
    off_thread(move || {
        let personal = personal.each_ref().map(String::as_str);
        password.check_strength(&personal).map_err(|reason| Refusal::invalid(field, reason))?;
        hash(&password)
    })
    .await
}

/// With no stored hash it does the same work, so that the time taken does not say who has an account.
pub(crate) async fn matches(password: Password, stored: Option<PasswordHash>) -> Result<bool> {
    off_thread(move || {
        let Some(stored) = stored else { return hash(&password).map(|_| false) };
        let stored = phc::PasswordHash::new(&stored.0).map_err(|error| {
            Error::Unavailable(format!("a stored password hash is unreadable: {error}"))
        })?;
        Ok(Argon2::default().verify_password(password.expose().as_bytes(), &stored).is_ok())
    })
    .await
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn hashes_meet_owasps_minimum_and_match_however_accents_are_composed() {
        let password = |typed| Password::parse(typed).unwrap();
        let stored = hash(&password("café ferry kettle")).unwrap();
        assert!(stored.0.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"));
        assert!(matches(password("cafe\u{301} ferry kettle"), Some(stored.clone())).await.unwrap());
        assert!(!matches(password("cafe ferry kettle"), Some(stored)).await.unwrap());
        assert!(!matches(password("café ferry kettle"), None).await.unwrap());
    }
}
