//! Giving an application a code for someone who is signed in.

use staffroom_rules::{
    Refusal,
    oidc::{Application, AuthorizationRequest, Grant, Parameters, Prompt, TokenKind},
    refusal::OAuthError::{AccessDenied, InteractionRequired, InvalidRequest, LoginRequired},
    sign_ins::Outcome,
    value::Email,
};
use staffroom_store::{StoredApplication, Transaction};
use uuid::Uuid;

use super::{SigningKeys, sign_out::Hint};
use crate::{
    Error, Result, Services,
    sign_in::{Device, LiveSession},
    token::Token,
};

/// The application that is asking, and its registered address.
pub struct Asking<'a> {
    pub application: Application,
    pub redirect_uri: &'a str,
    version: u64,
}

pub enum Authorization {
    Code(Token),
    /// The person must be shown one of our pages.
    Hindered(Hindrance),
}

pub enum Hindrance {
    /// With the value for [`AuthorizationRequest::DEMAND`], if not just any sign-in will do.
    SignIn(Option<String>),
    /// Their roles require something that they have yet to set up.
    Owes(Refusal),
    Unverified,
    NotAdmitted(Email),
}

impl Hindrance {
    /// For an application that has asked that no page be shown.
    fn as_error(&self) -> Refusal {
        let (error, why) = match self {
            Self::SignIn(_) => (LoginRequired, "must sign in"),
            Self::Owes(_) => {
                (InteractionRequired, "must set up a second factor, a passkey or a provider")
            }
            Self::Unverified => (InteractionRequired, "must verify their address"),
            Self::NotAdmitted(_) => (AccessDenied, "has no role that may use this application"),
        };
        error.because(format!("The person {why}."))
    }
}

impl Services {
    /// Until this has succeeded, nothing may be sent to the application, not even an error.
    pub async fn asking_application<'a>(&self, given: Parameters<'a>) -> Result<Asking<'a>> {
        let client_id = given.optional("client_id")?.unwrap_or_default();
        let found = self.registered(client_id).await?;
        let StoredApplication { application, version, .. } =
            found.ok_or_else(|| InvalidRequest.because(t!(application_unknown)))?;
        let redirect_uri = given
            .optional("redirect_uri")?
            .filter(|asked| application.registration.redirects_to(asked))
            .ok_or_else(|| InvalidRequest.because(t!(application_bad_address)))?;
        Ok(Asking { application, redirect_uri, version })
    }

    /// An error is for the application, at `redirect_uri`.
    pub async fn authorize(
        &self,
        keys: &SigningKeys,
        (session, device): (&Token, &Device),
        asking @ Asking { application, .. }: &Asking<'_>,
        given: Parameters<'_>,
    ) -> Result<Authorization> {
        let (request, now) =
            (AuthorizationRequest::read(given, &application.registration)?, self.clock.now());
        let mut expected = None;
        if let Some(token) = given.optional("id_token_hint")? {
            let hint = keys.signed::<Hint>(token, now).await?;
            let false_hint = || InvalidRequest.because("id_token_hint is not an ID token of ours.");
            expected = Some(hint.ok_or_else(false_hint)?.sub);
        }
        let account = match self.page_session(session).await {
            Err(Error::Refused(Refusal::NotSignedIn)) => None,
            account => Some(account?),
        };
        let signed_in = account.as_ref().map(LiveSession::signed_in);
        let is_recent = signed_in.as_ref().is_some_and(|signed_in| request.accepts(signed_in, now));
        let is_expected =
            |account: &LiveSession| expected.is_none_or(|id| id == account.holder.id());
        let hindrance = match account.filter(|_| is_recent) {
            Some(account) if is_expected(&account) => match hindrance_of(&account, application)? {
                None => {
                    return self
                        .issue_code(account, asking, &request, device)
                        .await
                        .map(Authorization::Code);
                }
                Some(hindrance @ Hindrance::NotAdmitted(_)) => {
                    let name = &application.registration.name;
                    self.note_application(account.holder.id(), name, Outcome::NotAllowed, device)
                        .await?;
                    hindrance
                }
                Some(hindrance) => hindrance,
            },
            Some(_) if request.is_back_from_signing_in() => {
                return Err(LoginRequired
                    .because("Someone other than the person in id_token_hint signed in.")
                    .into());
            }
            _ => {
                let is_demanding = request.needs_new_sign_in() || expected.is_some();
                Hindrance::SignIn(
                    is_demanding.then(|| AuthorizationRequest::demand(signed_in.as_ref(), now)),
                )
            }
        };
        if request.prompt == Prompt::Never {
            Err(hindrance.as_error().into())
        } else {
            Ok(Authorization::Hindered(hindrance))
        }
    }

    async fn issue_code(
        &self,
        LiveSession { holder, session, token, .. }: LiveSession,
        asking: &Asking<'_>,
        request: &AuthorizationRequest,
        device: &Device,
    ) -> Result<Token> {
        let caller = holder.caller()?;
        if !caller.uses_applications() {
            self.amend(caller.id(), |change| change.record_use_of_applications()).await?;
        }
        let grant = Grant {
            id: Uuid::now_v7(),
            client_id: asking.application.client_id,
            staff_id: caller.id(),
            generation: session.generation,
            session: token.session_key().0,
            auth_time: session.signed_in_at(),
            profile_version: caller.versions().0,
            application_version: asking.version,
            roles: caller.claims()?.roles,
            factors: session.factors,
            session_ends_at: session.expires_at,
            scope: request.scope.clone(),
        };
        let purpose = TokenKind::Code {
            redirect_uri: asking.redirect_uri.to_owned(),
            challenge: request.challenge.clone(),
            nonce: request.nonce.clone(),
        };
        let issued = grant.issue(purpose, caller.moment().now, caller.access_closes());
        let (code, mut transaction) = (Token::random()?, Transaction::default());
        transaction.put_token(&code.hash(), &issued)?;
        let noted = self.note_application(
            caller.id(),
            &asking.application.registration.name,
            Outcome::Success,
            device,
        );
        tokio::try_join!(self.store.commit(transaction), noted)?;
        Ok(code)
    }
}

fn hindrance_of(live: &LiveSession, application: &Application) -> Result<Option<Hindrance>> {
    let caller = match live.holder.caller() {
        Ok(caller) => caller,
        Err(owed) => return Ok(Some(Hindrance::Owes(owed))),
    };
    Ok(if !caller.may_use(&application.registration) {
        Some(Hindrance::NotAdmitted(caller.own_view()?.email))
    } else if !caller.has_verified_address() {
        Some(Hindrance::Unverified)
    } else {
        None
    })
}
