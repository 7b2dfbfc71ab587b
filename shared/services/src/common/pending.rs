//! Keeping something for a browser while it is away. Only its token finds and opens that.

use chrono::TimeDelta;
use serde::{Serialize, de::DeserializeOwned};
use staffroom_store::{PendingState, TokenHash, Transaction, retry::until_uncontended};

use super::sealer::Keys;
use crate::{Result, Services, token::Token};

/// Not the token's plain hash, which is its key.
fn id_of(token: &Token) -> TokenHash {
    TokenHash::of(&["stash", token.expose()])
}

impl Services {
    pub async fn keep_pending(
        &self,
        token: &Token,
        contents: &impl Serialize,
        time: TimeDelta,
    ) -> Result<()> {
        let contents = Keys::of(token.expose())?.seal_json(contents)?;
        self.store
            .keep_pending(
                &id_of(token),
                &PendingState { contents, expires_at: self.clock.now() + time },
            )
            .await
    }

    pub async fn pending<T: DeserializeOwned>(&self, token: &Token) -> Result<Option<T>> {
        let pending = self.store.pending(&id_of(token)).await?;
        let live = pending.filter(|pending| self.clock.now() < pending.expires_at);
        live.map(|pending| Keys::of(token.expose())?.open_json(&pending.contents)).transpose()
    }

    /// Of two requests, only one gets it.
    pub(crate) async fn take_pending<T: DeserializeOwned>(
        &self,
        token: &Token,
    ) -> Result<Option<T>> {
        until_uncontended(|_| async {
            let Some(contents) = self.pending(token).await? else { return Ok(None) };
            let mut transaction = Transaction::default();
            transaction.use_pending(&id_of(token));
            self.store.commit(transaction).await.map(|()| Some(contents))
        })
        .await
    }
}
