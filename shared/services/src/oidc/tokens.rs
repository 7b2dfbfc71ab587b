//! Exchanging, checking and revoking an application's tokens.

use serde::Serialize;
use staffroom_rules::{
    Refusal,
    oidc::{ClientId, Family, Issued, Parameters, SCOPES, TokenKind, Visit},
    policy::{Caller, Claims},
    refusal::OAuthError::{
        InvalidClient, InvalidGrant, InvalidScope, InvalidToken, UnsupportedGrantType,
    },
};
use staffroom_store::{GrantKeys, GrantState, TokenHash, Transaction, retry::until_uncontended};

use super::{AuthenticatedClient, SigningKeys};
use crate::{Result, Services, sign_in::sid, token::Token};

const BEARER: &str = "Bearer";

#[derive(Serialize)]
pub struct Tokens {
    access_token: String,
    token_type: &'static str,
    expires_in: i64,
    refresh_token: String,
    id_token: String,
    scope: String,
}

/// A token and its holder, if it still works.
pub struct LiveToken(Option<(Issued, Caller)>);

#[derive(Serialize)]
pub struct Introspection {
    active: bool,
    #[serde(flatten)]
    token: Option<ActiveToken>,
}

#[derive(Serialize)]
struct ActiveToken {
    client_id: ClientId,
    scope: String,
    /// Left out for a refresh token, which must not be taken for an access token.
    #[serde(skip_serializing_if = "Option::is_none")]
    token_type: Option<&'static str>,
    #[serde(flatten)]
    statement: Statement,
}

/// What Staffroom says about a sign-in, to one application.
#[derive(Serialize)]
struct Statement {
    iss: String,
    aud: ClientId,
    iat: i64,
    exp: i64,
    auth_time: i64,
    amr: Vec<&'static str>,
    sid: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonce: Option<String>,
    #[serde(flatten)]
    claims: Claims,
}

impl Services {
    /// Takes a code or a refresh token, once, for new tokens.
    pub async fn exchange(
        &self,
        keys: &SigningKeys,
        client: &AuthenticatedClient,
        given: Parameters<'_>,
    ) -> Result<Tokens> {
        let name = match given.required("grant_type")? {
            "authorization_code" => "code",
            "refresh_token" => "refresh_token",
            _ => {
                let why = "grant_type must be authorization_code or refresh_token.";
                return Err(UnsupportedGrantType.because(why).into());
            }
        };
        let dead = || InvalidGrant.because(format!("The {name} is unknown, expired or revoked."));
        let offered = self.own_token(client, given.required(name)?).await?;
        let offered = offered.filter(|offered| match offered.purpose {
            TokenKind::Code { .. } => name == "code",
            TokenKind::Refresh { .. } => name == "refresh_token",
            TokenKind::Access => false,
        });
        let offered = &offered.ok_or_else(dead)?;
        until_uncontended(|_| async {
            let mut state = self.store.grant_state(&offered.grant).await?;
            let has_grace = offered.has_grace(state.family, self.clock.now());
            if has_grace {
                state.family = Family::Turn(0);
            }
            let (family, holder) = (state.family, self.holder_of_token(offered, state));
            if offered.is_spent(family) {
                self.store.write(|transaction| transaction.revoke(&offered.grant)).await?;
                tracing::warn!(client_id = %offered.grant.client_id, "a {name} was used twice");
                let why = format!("The {name} was used before, so its tokens are now revoked.");
                return Err(InvalidGrant.because(why).into());
            }
            let holder = holder.ok_or_else(dead)?;
            check_terms(offered, given)?;
            self.issue_tokens(keys, offered, &holder, has_grace).await
        })
        .await
    }

    pub async fn userinfo(&self, token: &Token) -> Result<Claims> {
        let holder = match self.look_up_token(token).await?.0 {
            Some((issued, holder)) if issued.purpose == TokenKind::Access => Some(holder),
            _ => None,
        };
        let dead = || InvalidToken.because("The access token is unknown, expired or revoked.");
        Ok(holder.ok_or_else(dead)?.claims()?)
    }

    /// In one read, which need not wait until it is known who is asking.
    pub async fn look_up_token(&self, token: &Token) -> Result<LiveToken> {
        let found = match token.grant() {
            Some(grant) => self.store.issued_in(&token.hash(), &grant).await?,
            None => match self.store.issued(&token.hash()).await? {
                Some(issued) => {
                    Some(self.store.grant_state(&issued.grant).await.map(|state| (issued, state))?)
                }
                None => None,
            },
        };
        Ok(LiveToken(found.and_then(|(issued, state)| {
            self.holder_of_token(&issued, state).map(|holder| (issued, holder))
        })))
    }

    /// Another application's token is simply not active.
    pub fn introspect(
        &self,
        client: &AuthenticatedClient,
        token: LiveToken,
    ) -> Result<Introspection> {
        if client.0.registration.public {
            return Err(InvalidClient.because("A public application cannot introspect.").into());
        }
        let token = match token.0.filter(|(issued, _)| issued.grant.client_id == client.0.client_id)
        {
            None | Some((Issued { purpose: TokenKind::Code { .. }, .. }, _)) => None,
            Some((issued, holder)) => Some(ActiveToken {
                client_id: issued.grant.client_id,
                scope: issued.grant.scope.clone(),
                token_type: (issued.purpose == TokenKind::Access).then_some(BEARER),
                statement: self.statement(&issued, &holder)?,
            }),
        };
        Ok(Introspection { active: token.is_some(), token })
    }

    /// A refresh token takes its whole family with it. An unknown token is no error.
    pub async fn revoke(&self, client: &AuthenticatedClient, token: &str) -> Result<()> {
        let Some(issued) = &self.own_token(client, token).await? else { return Ok(()) };
        self.store
            .keep_trying(|transaction| {
                if issued.purpose != TokenKind::Access {
                    return transaction.revoke(&issued.grant);
                }
                transaction.delete_token(&Token::presented(token).hash());
                Ok(())
            })
            .await
    }

    async fn own_token(&self, client: &AuthenticatedClient, token: &str) -> Result<Option<Issued>> {
        let issued = self.store.issued(&Token::presented(token).hash()).await?;
        Ok(issued.filter(|issued| issued.grant.client_id == client.0.client_id))
    }

    /// The person that a token speaks for, if it still works.
    fn holder_of_token(&self, issued: &Issued, state: GrantState) -> Option<Caller> {
        let (grant, (registered, session, profile, catalog)) = (&issued.grant, state.holder?);
        let holder = self.session_holder(&session, profile, catalog).ok()?.caller().ok()?.clone();
        let holds = session.keeps_tokens_of(grant.generation)
            && grant.outlives(&registered.limits)
            && holder.has_kept_use_of(&registered.application.registration, grant.profile_version)
            && issued.is_live(state.family, holder.moment().now);
        holds.then_some(holder)
    }

    async fn issue_tokens(
        &self,
        keys: &SigningKeys,
        offered: &Issued,
        holder: &Caller,
        has_grace: bool,
    ) -> Result<Tokens> {
        let (grant, turn) = (&offered.grant, offered.turn().unwrap_or_default());
        let (now, closes) = (holder.moment().now, holder.access_closes());
        let access = grant.issue(TokenKind::Access, now, closes);
        let refresh = grant.issue(TokenKind::Refresh { turn: turn + 1 }, now, closes);
        let found_by = GrantKeys::of(grant);
        let (access_token, refresh_token) =
            (Token::for_grant(&found_by)?, Token::for_grant(&found_by)?);
        let (mut statement, mut transaction) =
            (self.statement(&access, holder)?, Transaction::default());
        if let TokenKind::Code { nonce, .. } = &offered.purpose {
            statement.nonce.clone_from(nonce);
            // Even with no logout address, as it may be given one.
            let visit = Visit {
                client_id: grant.client_id,
                sid: statement.sid.clone(),
                generation: grant.generation,
                at: now,
                profile_version: holder.versions().0,
                application_version: grant.application_version,
            };
            transaction.record_visit(holder, grant, &visit)?;
        }
        // Signed first, so that a failure here does not use up what was offered.
        let id_token = keys.sign("JWT", &statement, now).await?;
        // Both new refresh tokens are then for one turn, so the family does not fork.
        if !has_grace {
            transaction.take_turn(grant, turn, now)?;
        }
        transaction.put_token(&access_token.hash(), &access)?;
        transaction.put_token(&refresh_token.hash(), &refresh)?;
        let note_use = async {
            if turn == 0
                && let Err(error) = self.store.note_use(grant.client_id, now).await
            {
                tracing::warn!(%error, "the use of an application was not noted");
            }
        };
        tokio::join!(self.store.commit(transaction), note_use).0?;
        Ok(Tokens {
            access_token: access_token.expose().to_owned(),
            token_type: BEARER,
            expires_in: (access.expires_at - now).num_seconds(),
            refresh_token: refresh_token.expose().to_owned(),
            id_token,
            scope: grant.scope.clone(),
        })
    }

    fn statement(&self, issued: &Issued, holder: &Caller) -> Result<Statement> {
        // The last day may have been brought forward since the token was issued, and the claims
        // hold only until a role ends.
        let ends = holder.access_closes().into_iter().chain(holder.next_role_end());
        let ends = ends.fold(issued.expires_at, Ord::min);
        Ok(Statement {
            iss: self.settings.base_url.clone(),
            aud: issued.grant.client_id,
            iat: issued.issued_at.timestamp(),
            exp: ends.timestamp(),
            auth_time: issued.grant.auth_time.timestamp(),
            amr: issued.grant.factors.amr(),
            sid: sid(&TokenHash(issued.grant.session.clone())),
            nonce: None,
            claims: holder.claims()?,
        })
    }
}

/// A code needs the address and the secret that it was asked for with. A refresh cannot widen the scope.
fn check_terms(offered: &Issued, given: Parameters) -> std::result::Result<(), Refusal> {
    let TokenKind::Code { redirect_uri, challenge, .. } = &offered.purpose else {
        let is_new = |scope: &&str| SCOPES.contains(scope) && !offered.grant.scope.contains(*scope);
        if given.words("scope")?.iter().any(is_new) {
            return Err(InvalidScope.because("scope is wider than what was granted."));
        }
        return Ok(());
    };
    if given.optional("redirect_uri")? != Some(redirect_uri) {
        return Err(InvalidGrant.because("redirect_uri is not the one that the code was sent to."));
    }
    let Some(challenge) = challenge else {
        // Someone may have taken the challenge out of the request on its way here.
        let why = "code_verifier was sent, but the code was asked for with no code_challenge.";
        return given.optional("code_verifier")?.map_or(Ok(()), |_| Err(InvalidGrant.because(why)));
    };
    // S256 is the same digest and encoding that tokens are stored under.
    let verifier = given.optional("code_verifier")?.filter(|text| (43..=128).contains(&text.len()));
    if verifier.is_none_or(|verifier| Token::presented(verifier).hash().0 != *challenge) {
        let why = "code_verifier must have 43 to 128 characters, and match the code_challenge.";
        return Err(InvalidGrant.because(why));
    }
    Ok(())
}
