//! Adding, naming and removing one's passkeys.

use serde::Serialize;
use staffroom_rules::{Instant, Refusal, profile::Passkey, request::Sent, value::text};
use utoipa::ToSchema;
use uuid::Uuid;

use super::Answer;
use crate::{
    Result, Services,
    sign_in::{
        Account, Device, LiveSession, TIME_TO_SET_UP,
        requests::{PasskeyName, Proof},
    },
    token::Token,
};

fn not_proved() -> Refusal {
    Refusal::InvalidPasskey(t!(passkey_proof_too_old))
}

#[derive(Clone, Serialize, ToSchema)]
#[schema(as = Passkey)]
pub struct PasskeyView {
    pub id: Uuid,
    pub name: String,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
}

impl From<&Passkey> for PasskeyView {
    fn from(passkey: &Passkey) -> Self {
        Self { id: passkey.id, name: passkey.name.clone(), created_at: passkey.created_at }
    }
}

impl LiveSession {
    /// Oldest first.
    pub fn passkeys(&self) -> Vec<PasskeyView> {
        self.stored.credentials.passkeys.iter().map(PasskeyView::from).collect()
    }

    pub fn passkey(&self, id: &str) -> Result<PasskeyView> {
        Ok(self.stored.passkey(id)?.into())
    }

    pub fn may_remove_passkey(&self) -> Result<()> {
        Ok(self.holder.catalog().may_lose_passkey(&self.own())?)
    }

    /// A proof is of the credentials that they had then, so it goes with the generation.
    fn key_of_proof(&self) -> Token {
        Token::presented(&format!(
            "adding a passkey {} {}",
            self.session.generation,
            self.token.expose()
        ))
    }
}

impl Services {
    /// Takes the same proof as setting up an app. This session can then add one passkey.
    pub async fn start_adding_passkey(
        &self,
        account: &LiveSession,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<()> {
        account.stored.has_room_for_passkey()?;
        account.may_set_up_second_factor()?;
        self.prove_now(account, sent, device).await?;
        self.keep_pending(&account.key_of_proof(), &(), TIME_TO_SET_UP).await
    }

    pub async fn may_add_passkey(&self, account: &LiveSession) -> Result<()> {
        Ok(self.pending(&account.key_of_proof()).await?.ok_or_else(not_proved)?)
    }

    /// `name` may be blank.
    pub async fn add_passkey(
        &self,
        account: &LiveSession,
        (answer, name): (&Answer<'_>, &str),
        device: &Device,
    ) -> Result<()> {
        let name = Some(name)
            .filter(|it| !text::trim(it).is_empty())
            .map(|it| text::name(it, t!(enter_name_for_it)));
        let name = name.transpose().map_err(|why| Refusal::invalid("name", why))?;
        self.may_add_passkey(account).await?;
        let passkey = self.made_passkey(account.holder.id(), answer, (name, device)).await?;
        self.take_pending::<()>(&account.key_of_proof()).await?.ok_or_else(not_proved)?;
        self.change_own(account, |change, _| Ok(change.add_passkey(passkey.clone(), None)?))
            .await
            .map(drop)
    }

    pub async fn rename_passkey(
        &self,
        account: &Account,
        id: &str,
        sent: &Sent<PasskeyName>,
    ) -> Result<PasskeyView> {
        sent.expects(Some(account.passkey(id)?.name.as_str()))?;
        let name = sent.accept(|it| it.name)?;
        let saved = self.change_own(account, |change, _| Ok(change.rename_passkey(id, &name)?));
        Ok(saved.await?.passkey(id)?.into())
    }

    /// Ends every other session.
    pub async fn remove_passkey(
        &self,
        account: &Account,
        id: &str,
        sent: &Sent<Proof>,
        device: &Device,
    ) -> Result<()> {
        account.passkey(id)?;
        account.may_remove_passkey()?;
        let code = self.prove_again(account, sent, device).await?;
        self.change_own_with(account, code.as_ref().zip(Some(device)), |change, _| {
            Ok(change.remove_passkey(id, account.holder.catalog())?)
        })
        .await
        .map(drop)
    }
}
