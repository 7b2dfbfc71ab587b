//! Giving an application a code for someone who is signed in.

use staffroom_rules::oidc::{
    Application, AuthorizationRequest, Grant, OAuthError::InvalidRequest, Parameters, Purpose,
};
use staffroom_store::Transaction;
use uuid::Uuid;

use crate::{Result, Services, sign_in::Account, token::Token};

impl Services {
    /// The application that is asking, and its registered address. Until both are known, nothing
    /// may be sent there, not even an error.
    pub async fn asking_application<'a>(
        &self,
        given: Parameters<'a>,
    ) -> Result<(Application, &'a str)> {
        let refusal = |fault| {
            InvalidRequest.because(format!(
                "The application that sent you here {fault}. Tell whoever looks after it."
            ))
        };
        let client_id = given.optional("client_id")?.unwrap_or_default();
        let application = self.registered(client_id).await?;
        let application =
            application.ok_or_else(|| refusal("is not registered with Staffroom"))?.application;
        let registered = &application.registration.redirect_uris;
        let address = given
            .optional("redirect_uri")?
            .filter(|asked| registered.iter().any(|address| address == asked))
            .ok_or_else(|| refusal("did not give one of its registered redirect addresses"))?;
        Ok((application, address))
    }

    pub async fn issue_code(
        &self,
        Account { caller, session, token, .. }: Account,
        application: &Application,
        redirect_uri: &str,
        request: &AuthorizationRequest,
    ) -> Result<Token> {
        caller.meets_second_factor_rule()?;
        if !caller.uses_applications() {
            self.amend(caller.id(), |change, _| {
                change.record_use_of_applications();
                Ok(())
            })
            .await?;
        }
        let grant = Grant {
            id: Uuid::now_v7(),
            client_id: application.client_id,
            staff_id: caller.id(),
            generation: session.generation,
            session: token.hash().0,
            auth_time: session.created_at,
            session_ends_at: session.expires_at,
            scope: request.scope.clone(),
        };
        let purpose = Purpose::Code {
            redirect_uri: redirect_uri.to_owned(),
            challenge: request.challenge.clone(),
            nonce: request.nonce.clone(),
        };
        let issued = grant.issue(purpose, caller.moment().now, caller.access_closes());
        let (code, mut transaction) = (Token::random()?, Transaction::default());
        transaction.put_token(&code.hash(), &issued)?;
        self.store.commit(transaction).await?;
        Ok(code)
    }
}
