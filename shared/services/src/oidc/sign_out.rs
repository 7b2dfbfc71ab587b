//! Ending one session, and an application's request to do so.

use serde::Deserialize;
use staffroom_rules::oidc::{OAuthError::InvalidRequest, Parameters};

use super::SigningKeys;
use crate::{Result, Services, sign_in::sid, token::Token};

pub struct SignOutRequest {
    pub client_id: Option<String>,
    /// One of that application's registered addresses.
    pub return_to: Option<String>,
    sid: Option<String>,
}

#[derive(Deserialize)]
struct Hint {
    aud: String,
    sid: String,
}

impl SignOutRequest {
    /// Whether it came with an ID token from this session. If not, any site could have made it.
    pub fn is_for(&self, session: &Token) -> bool {
        self.sid == Some(sid(&session.hash()))
    }
}

impl Services {
    pub async fn sign_out_request(
        &self,
        keys: &SigningKeys,
        given: Parameters<'_>,
    ) -> Result<SignOutRequest> {
        // A hint that no published key signed proves nothing, so it counts as none.
        let hint = match given.optional("id_token_hint")? {
            Some(token) => keys.signed::<Hint>(token, self.clock.now()).await?,
            None => None,
        };
        let client_id = match (given.optional("client_id")?, &hint) {
            (Some(named), Some(hint)) if named != hint.aud => {
                let why = "client_id is not the application that id_token_hint was given to.";
                return Err(InvalidRequest.because(why).into());
            }
            (_, Some(hint)) => Some(hint.aud.clone()),
            (named, None) => named.map(str::to_owned),
        };
        let mut return_to = None;
        if let (Some(id), Some(asked)) = (&client_id, given.optional("post_logout_redirect_uri")?)
            && let Some(found) = self.registered(id).await?
        {
            let mut registered =
                found.application.registration.post_logout_redirect_uris.into_iter();
            return_to = registered.find(|address| address == asked);
        }
        Ok(SignOutRequest { client_id, return_to, sid: hint.map(|hint| hint.sid) })
    }
}
