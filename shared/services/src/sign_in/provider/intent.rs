//! Why a browser is sent to a provider.

use serde::{Deserialize, Serialize};
use staffroom_rules::{Refusal, lifecycle::LinkKind, provider::Kind};

use crate::{
    Result, Services,
    sign_in::{Account, LiveSession, links::methods_to_use},
    token::Token,
};

/// Only whoever has made the checks that it needs can make one.
#[derive(Serialize, Deserialize)]
pub struct Intent {
    pub(super) purpose: IntentKind,
    pub(super) prompt: Prompt,
}

/// What the provider is to do about someone who is signed in there already.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Prompt {
    IfNeeded,
    /// That may be someone else's account, on a shared computer.
    WhichAccount,
    /// They must have proved themselves to it within this many seconds. With 0, it must ask again.
    Within(u32),
    /// Both.
    WhichAccountWithin(u32),
}

/// Our own pages, for when the browser is back.
#[derive(Serialize, Deserialize)]
pub struct Onward {
    pub next: String,
    /// For trying again.
    pub back: String,
}

impl Onward {
    pub fn either_way(page: &str) -> Self {
        Self { next: page.to_owned(), back: page.to_owned() }
    }
}

/// Each `session` is the key of the one that must still be this browser's afterwards.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum IntentKind {
    SignIn,
    EmailedLink { kind: LinkKind, token: String },
    Link { session: String, generation: u64 },
    Proof { session: String },
    Trial { session: String },
}

impl Intent {
    pub fn to_sign_in(prompt: Prompt) -> Self {
        Self { purpose: IntentKind::SignIn, prompt }
    }

    pub fn to_prove(account: &LiveSession) -> Self {
        Self {
            purpose: IntentKind::Proof { session: account.token.session_key().0 },
            prompt: Prompt::Within(0),
        }
    }

    pub fn to_try(account: &Account) -> Result<Self> {
        account.caller.meets_password_rule()?;
        account.caller.may_manage_sign_in()?;
        Ok(Self {
            purpose: IntentKind::Trial { session: account.token.session_key().0 },
            prompt: Prompt::WhichAccount,
        })
    }

    pub(in crate::sign_in) fn to_link(account: &LiveSession) -> Self {
        let (session, generation) = (account.token.session_key().0, account.session.generation);
        Self { purpose: IntentKind::Link { session, generation }, prompt: Prompt::WhichAccount }
    }
}

impl Services {
    /// To accept an invitation or verify an address at the provider `id`.
    pub async fn intent_of_link(&self, kind: LinkKind, token: &Token, id: &str) -> Result<Intent> {
        let (change, catalog) = self.open_link(kind, token).await?;
        if matches!(kind, LinkKind::Reset | LinkKind::Proof) {
            return Err(Refusal::DeadLink.into());
        }
        let provider = catalog.provider(id)?;
        methods_to_use(kind, change.profile(), &catalog).by_provider(provider.id)?;
        let purpose = IntentKind::EmailedLink { kind, token: token.expose().to_owned() };
        // Google cannot ask again, so the link and the account must do.
        let prompt =
            if change.profile().has_credentials() && provider.registration.kind != Kind::Google {
                Prompt::Within(0)
            } else {
                Prompt::WhichAccount
            };
        Ok(Intent { purpose, prompt })
    }
}
