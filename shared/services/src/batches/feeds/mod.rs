//! Feeds: making them, and their runs.
//!
//! A request reads the file into statements. A job then plans the run as a batch, and holds or
//! applies it. A feed's runs wait in a queue, and only its head has a job, so they never overlap.

mod answers;
mod deciding;
mod file;
mod layout;
mod planning;
mod receiving;
mod view;

pub use answers::FeedAnswers;
use futures_util::future::{OptionFuture, try_join_all};
pub(crate) use planning::carry_on_run;
use staffroom_aws::Files;
use staffroom_rules::{
    catalog::Feed,
    input::FeedChanges,
    lifecycle::{Alert, FeedAlert, OwnerAlert},
    policy::{Caller, FeedView},
    request::Sent,
    value::StaffId,
};
use staffroom_store::{BatchKind, FeedState, Transaction, retry::unless_overtaken};
use uuid::Uuid;
pub use view::{FeedOverview, RunView};

use super::BatchView;
use crate::{
    Result, Services,
    paging::{Page, Paging},
    token::Token,
};

fn alert_of(feed: &Feed, about: FeedAlert) -> Alert {
    Alert::Feed(feed.name.clone(), about)
}

impl Services {
    /// As [`Self::api_caller`], for the routes that also take a feed's secret.
    pub async fn feed_or_api_caller(&self, token: &Token) -> Result<Caller> {
        if !token.is_of_feed() {
            return self.api_caller(token).await;
        }
        let (hash, catalog) = (token.hash().0, self.store.catalog_for_api_key().await?);
        Ok(Caller::of_feed(catalog, |feed| feed.secret_hash == hash, self.moment())?)
    }

    /// It applies nothing.
    pub async fn add_feed(
        &self,
        files: &Files,
        caller: &Caller,
        sent: &Sent<FeedChanges>,
    ) -> Result<(FeedView, Token)> {
        let (id, secret) = (StaffId(Uuid::now_v7()), Token::for_feed()?);
        let hash = &secret.hash().0;
        let add = |caller: Caller| async move {
            let (change, feed) = caller.add_feed(id, hash.clone(), sent)?;
            let mut state = FeedState::default();
            state.last_file_at = feed.created_at;
            let import = sent.members.import_id.as_deref().unwrap_or_default();
            Box::pin(self.keep_layout(files, &caller, import, &mut state)).await?;
            let mut transaction = Transaction::default();
            transaction.save_catalog(&caller, &change)?;
            transaction.save_api_key_name(id, &feed.name)?;
            transaction.save_feed_state(id, state)?;
            transaction.alert_owners(caller.alert(alert_of(&feed, FeedAlert::Added)))?;
            self.store.commit(transaction).await.map(|()| FeedView::of(&feed))
        };
        Ok((self.as_caller(caller, add).await?, secret))
    }

    pub async fn change_feed(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
        sent: &Sent<FeedChanges>,
    ) -> Result<FeedView> {
        self.as_caller(caller, |caller| async move {
            let (change, feed) = caller.change_feed(id, sent)?;
            let mut transaction = Transaction::default();
            if let Some(import) = &sent.members.import_id {
                let mut state = self.state_of(&feed).await?;
                Box::pin(self.keep_layout(files, &caller, import, &mut state)).await?;
                transaction.save_feed_state(feed.id, state)?;
            }
            if change.event.is_some() {
                transaction.save_catalog(&caller, &change)?;
                transaction.save_api_key_name(feed.id, &feed.name)?;
                self.store.commit(transaction).await?;
            }
            Ok(FeedView::of(&feed))
        })
        .await
    }

    /// The old one stops working at once.
    pub async fn replace_feed_secret(
        &self,
        caller: &Caller,
        id: &str,
    ) -> Result<(FeedView, Token)> {
        let secret = Token::for_feed()?;
        let hash = &secret.hash().0;
        let replace = |caller: Caller| async move {
            let (change, feed) = caller.replace_feed_secret(id, hash.clone())?;
            let mut transaction = Transaction::default();
            transaction.save_catalog(&caller, &change)?;
            transaction.alert_owners(caller.alert(alert_of(&feed, FeedAlert::NewSecret)))?;
            self.store.commit(transaction).await.map(|()| FeedView::of(&feed))
        };
        Ok((self.as_caller(caller, replace).await?, secret))
    }

    /// Everyone stays as they are, and a run that is under way stops.
    pub async fn delete_feed(&self, caller: &Caller, id: &str) -> Result<()> {
        self.as_caller(caller, |caller| async move {
            let (change, feed) = caller.delete_feed(id)?;
            let mut transaction = Transaction::default();
            transaction.save_catalog(&caller, &change)?;
            transaction.delete_feed_state(feed.id);
            transaction.alert_owners(caller.alert(alert_of(&feed, FeedAlert::Deleted)))?;
            self.store.commit(transaction).await
        })
        .await
    }

    /// Oldest first.
    pub async fn feeds(&self, caller: &Caller) -> Result<Vec<FeedOverview>> {
        caller.may_see_feeds()?;
        try_join_all(Vec::from_iter(caller.catalog().feeds.iter().map(|it| self.overview_of(it))))
            .await
    }

    pub async fn feed(&self, caller: &Caller, id: &str) -> Result<FeedOverview> {
        self.overview_of(caller.feed(id)?).await
    }

    /// Newest first.
    pub async fn runs(&self, caller: &Caller, id: &str, paging: Paging) -> Result<Page<RunView>> {
        let feed = caller.feed(id)?.id;
        let read = |before, size| async move {
            let batches = self.listed_batches(feed, BatchKind::Run, before, size).await?;
            Ok(batches.filter_map(|batch| RunView::of(&batch)))
        };
        paging.fill(|key| Uuid::try_parse(key).is_ok(), read).await
    }

    pub async fn run(&self, caller: &Caller, feed: &str, id: &str) -> Result<(BatchView, RunView)> {
        let feed = caller.feed(feed)?.id;
        let batch = self.batch(caller, BatchKind::Run, id).await?;
        let run = RunView::of(&batch).filter(|run| run.feed_id == feed);
        Ok((batch, run.ok_or(BatchKind::Run.not_found())?))
    }

    /// Tells the owners of each feed that has fallen silent, once.
    pub async fn sweep_feeds(&self) -> Result<()> {
        for feed in &self.store.catalog().await?.feeds {
            let Some(mut state) = self.store.feed_state(feed.id).await? else { continue };
            if state.has_told_of_silence || !feed.is_silent(state.last_file_at, self.clock.now()) {
                continue;
            }
            state.has_told_of_silence = true;
            let alert =
                OwnerAlert::by_system(alert_of(feed, FeedAlert::Silent), state.last_file_at);
            let tell = |writes: &mut Transaction| {
                writes.save_feed_state(feed.id, state)?;
                writes.alert_owners(alert)
            };
            unless_overtaken(self.store.write(tell).await)?;
        }
        Ok(())
    }

    async fn overview_of(&self, feed: &Feed) -> Result<FeedOverview> {
        let state = self.state_of(feed).await?;
        let latest = OptionFuture::from(state.latest.map(|id| self.store.batch(id))).await;
        let latest = latest
            .transpose()?
            .flatten()
            .filter(|(it, progress)| self.clock.now() < it.expires_at(progress));
        Ok(FeedOverview {
            settings: FeedView::of(feed),
            is_silent: feed.is_silent(state.last_file_at, self.clock.now()),
            holds_next_run: state.holds_next,
            columns: state.spellings.into_values().collect(),
            latest_run: latest
                .and_then(|(batch, progress)| RunView::of(&BatchView::new(batch, &progress))),
        })
    }

    async fn state_of(&self, feed: &Feed) -> Result<FeedState> {
        Ok(self.store.feed_state(feed.id).await?.ok_or(Feed::NOT_FOUND)?)
    }
}
