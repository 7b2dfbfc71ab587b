//! Giving a browser a challenge, and checking its answer, which works once and only there.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use staffroom_rules::{
    Refusal,
    lifecycle::LinkKind,
    profile::{Passkey, Profile},
    sign_ins::{Method, Outcome},
    value::StaffId,
};
use staffroom_store::Lane;
use webauthn_rs_core::proto::{AuthenticationState, RegistrationState};

use super::webauthn::{Assertion, RelyingParty, TIMEOUT};
use crate::{
    Result, Services,
    sign_in::{Device, LiveSession, links::methods_to_use},
    token::Token,
};

const TIME_TO_ANSWER: TimeDelta = TimeDelta::seconds(2 * TIMEOUT.as_secs() as i64);

pub enum Purpose<'a> {
    Use,
    Accept(LinkKind, &'a Token),
    Add(&'a LiveSession),
}

/// What a page's script needs.
#[derive(Serialize)]
pub struct Ceremony {
    /// Comes back with the answer.
    ticket: String,
    /// For `navigator.credentials`, with bytes in base64url.
    options: Value,
}

pub struct Answer<'a> {
    pub ticket: &'a str,
    /// A `PublicKeyCredential`, as JSON.
    pub credential: &'a str,
    /// From the browser's cookie.
    pub browser: Token,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Expected {
    Use(AuthenticationState),
    Make(StaffId, RegistrationState),
}

fn key_of(ticket: &str, browser: &Token) -> Token {
    Token::presented(&format!("passkey {ticket} {}", browser.expose()))
}

impl Services {
    pub async fn start_ceremony(&self, purpose: Purpose<'_>, browser: &Token) -> Result<Ceremony> {
        let party = RelyingParty::of(&self.settings)?;
        let make = |holder: &Profile| {
            holder.has_room_for_passkey()?;
            let (options, state) = party.ask_to_make(holder)?;
            Result::Ok((options, Expected::Make(holder.id, state)))
        };
        let (options, expected) = match purpose {
            Purpose::Use => {
                party.ask_to_use().map(|(options, state)| (options, Expected::Use(state)))?
            }
            Purpose::Accept(kind, token) => {
                let (change, catalog) = self.open_link(kind, token).await?;
                methods_to_use(kind, change.profile(), &catalog).by_passkey()?;
                make(change.profile())?
            }
            Purpose::Add(account) => {
                self.may_add_passkey(account).await?;
                make(&account.stored)?
            }
        };
        let ticket = Token::random()?.expose().to_owned();
        self.keep_pending(&key_of(&ticket, browser), &expected, TIME_TO_ANSWER).await?;
        Ok(Ceremony { ticket, options })
    }

    async fn expected(&self, answer: &Answer<'_>) -> Result<Expected> {
        if answer.credential.is_empty() {
            return Err(Refusal::InvalidPasskey(t!(passkey_missing)).into());
        }
        Ok(self.take_pending(&key_of(answer.ticket, &answer.browser)).await?.ok_or_else(over)?)
    }

    /// Unless it is given a `name`, it has that of the browser that made it.
    pub(super) async fn made_passkey(
        &self,
        holder: StaffId,
        answer: &Answer<'_>,
        (name, device): (Option<String>, &Device),
    ) -> Result<Passkey> {
        let name = name.or_else(|| device.browser()).unwrap_or_else(|| t!(passkey).to_owned());
        match self.expected(answer).await? {
            Expected::Make(id, state) if id == holder => RelyingParty::of(&self.settings)?.made(
                answer.credential,
                &state,
                name,
                self.clock.now(),
            ),
            _ => Err(over().into()),
        }
    }

    /// The stored profile of whoever has just shown their passkey, whether or not they have access.
    pub(super) async fn holder_of_passkey(
        &self,
        answer: &Answer<'_>,
        device: &Device,
    ) -> Result<Profile> {
        let Expected::Use(state) = self.expected(answer).await? else { return Err(over().into()) };
        let assertion = Assertion::read(answer.credential)?;
        let (stored, _) =
            self.store.profile_and_catalog(assertion.holder().ok_or_else(unknown)?).await?;
        let stored = stored.ok_or_else(unknown)?;
        let (mut held, named) = (stored.credentials.passkeys.iter(), assertion.credential_id());
        let passkey = held.find(|it| it.credential_id == named).ok_or_else(unknown)?;
        match RelyingParty::of(&self.settings)?.used(&assertion, &state, passkey) {
            Ok(0) => Ok(stored),
            Ok(counter) => {
                let counted = self.amend_in(Lane::Urgent, stored.id, |change, _| {
                    Ok(change.count_use_of_passkey(passkey.id, counter)?)
                });
                Ok(Box::pin(counted).await?.ok_or_else(unknown)?.into_profile())
            }
            Err(error) => {
                self.note_failure(Some(stored.id), Method::Passkey, Outcome::WrongPasskey, device)
                    .await;
                Err(error)
            }
        }
    }
}

fn over() -> Refusal {
    Refusal::InvalidPasskey(t!(passkey_too_slow))
}

fn unknown() -> Refusal {
    Refusal::InvalidPasskey(t!(passkey_unknown))
}

pub(super) fn someone_elses() -> Refusal {
    Refusal::InvalidPasskey(t!(passkey_of_another))
}
