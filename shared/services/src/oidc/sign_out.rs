//! An application's request to sign someone out.

use serde::Deserialize;
use staffroom_rules::{oidc::Parameters, refusal::OAuthError::InvalidRequest, value::StaffId};

use super::SigningKeys;
use crate::{Result, Services, sign_in::sid, token::Token};

#[derive(Default)]
pub struct SignOutRequest {
    pub client_id: Option<String>,
    /// One of that application's registered addresses.
    pub return_to: Option<String>,
    pub has_false_hint: bool,
    hint: Option<Hint>,
}

/// An ID token that an application hands back, expired or not.
#[derive(Deserialize)]
pub(super) struct Hint {
    aud: String,
    sid: String,
    pub sub: StaffId,
    /// A logout token has none.
    #[serde(rename = "auth_time")]
    _auth_time: i64,
}

impl SignOutRequest {
    /// Whether it came with an ID token from this session. If not, any site could have made it.
    pub fn is_for(&self, session: &Token) -> bool {
        self.hint.as_ref().is_some_and(|hint| hint.sid == sid(&session.session_key()))
    }
}

impl Services {
    pub async fn sign_out_request(
        &self,
        keys: &SigningKeys,
        given: Parameters<'_>,
    ) -> Result<SignOutRequest> {
        let mut hint = None;
        if let Some(token) = given.optional("id_token_hint")? {
            hint = keys.signed::<Hint>(token, self.clock.now()).await?;
            // Whoever sent a false hint may be anyone, so nobody is sent back to them.
            if hint.is_none() {
                return Ok(SignOutRequest { has_false_hint: true, ..SignOutRequest::default() });
            }
        }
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
        Ok(SignOutRequest { client_id, return_to, has_false_hint: false, hint })
    }

    /// Ends the browser's session, and the hint's: its cookie may have expired while its applications go on.
    pub async fn carry_out(&self, request: &SignOutRequest, session: &Token) -> Result<()> {
        if !request.is_for(session) {
            self.sign_out(session).await?;
        }
        match &request.hint {
            Some(hint) => self.end_session_named(hint.sub, &hint.sid).await,
            None => Ok(()),
        }
    }
}
