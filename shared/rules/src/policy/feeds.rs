//! Feeds: who may make one and see its runs, and calling as one.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Caller, CatalogChange, Principal, allow_if};
use crate::{
    Instant, Moment, Refusal, Result,
    catalog::{Catalog, Feed},
    event::{Diffs, Event, EventAction, Subject, diff_objects},
    input::FeedChanges,
    request::{Sent, update},
    value::{Feature, StaffId},
};

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = FeedSettings)]
#[non_exhaustive]
pub struct FeedView {
    /// The `actor` of whatever the feed does.
    pub id: StaffId,
    pub name: String,
    pub lists_everyone: bool,
    pub hold_over: u16,
    pub expect_every_hours: u16,
    pub invite: bool,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
}

impl FeedView {
    pub fn of(feed: &Feed) -> Self {
        let Feed {
            id,
            name,
            lists_everyone,
            hold_over,
            expect_every_hours,
            invite,
            created_at,
            ..
        } = feed.clone();
        Self { id, name, lists_everyone, hold_over, expect_every_hours, invite, created_at }
    }
}

/// What the log records of it.
fn settings_of(feed: &Feed) -> Value {
    json!({
        "name": feed.name,
        "lists_everyone": feed.lists_everyone,
        "hold_over": feed.hold_over,
        "expect_every_hours": feed.expect_every_hours,
        "invite": feed.invite,
    })
}

impl Caller {
    /// The feed that `is_it` picks. Its secret must never give this to a route that is not the feed's own.
    pub fn of_feed(
        catalog: Arc<Catalog>,
        is_it: impl Fn(&Feed) -> bool,
        moment: Moment,
    ) -> Result<Self> {
        let feed = catalog.feeds.iter().find(|feed| is_it(feed)).ok_or(Refusal::NotSignedIn)?;
        Ok(Self {
            features: Arc::new([Feature::built_in(Feature::USERS_CHANGE)].into()),
            principal: Principal::Feed(feed.clone().into()),
            stored_version: 0,
            catalog,
            moment,
            in_browser_since: None,
            sponsors: Arc::default(),
            guests_end: Arc::default(),
        })
    }

    /// The feed that this caller is, if it is one.
    pub fn as_feed(&self) -> Result<&Feed> {
        match &self.principal {
            Principal::Feed(feed) => Ok(feed),
            _ => Err(Refusal::Forbidden("Only a feed's own secret can send it a file.")),
        }
    }

    pub fn may_manage_feeds(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can change a feed, or decide about its runs.")
    }

    /// A run's rows are about everyone.
    pub fn may_see_feeds(&self) -> Result<()> {
        self.may_manage_staff()?;
        allow_if(self.scopes().is_empty(), "Only someone who manages everyone can see feeds.")
    }

    /// A feed finds only itself.
    pub fn feed(&self, id: &str) -> Result<&Feed> {
        self.may_see_feeds()?;
        let id = StaffId::parse(id).filter(|id| self.as_feed().ok().is_none_or(|it| it.id == *id));
        id.and_then(|id| self.catalog.feed(id)).ok_or(Feed::NOT_FOUND)
    }

    pub fn add_feed(
        &self,
        id: StaffId,
        secret_hash: String,
        sent: &Sent<FeedChanges>,
    ) -> Result<(CatalogChange, Feed)> {
        self.may_manage_feeds()?;
        let (FeedChanges { name, import_id, .. }, mut faults) = sent.open();
        faults.require("import_id", import_id, "Give the id of a preview of its file.");
        let name = faults.require("name", name, "Enter a name.");
        let mut feed = Feed {
            id,
            name: faults.finish_with(name)?,
            secret_hash,
            created_at: self.moment.now,
            lists_everyone: false,
            hold_over: Feed::USUAL_HOLD_OVER,
            expect_every_hours: Feed::USUAL_HOURS,
            invite: true,
        };
        change_settings(&mut feed, sent)?;
        self.save_feed(
            EventAction::FeedAdded,
            diff_objects(&Value::Null, &settings_of(&feed)),
            feed,
        )
    }

    pub fn change_feed(&self, id: &str, sent: &Sent<FeedChanges>) -> Result<(CatalogChange, Feed)> {
        self.may_manage_feeds()?;
        let mut feed = self.feed(id)?.clone();
        sent.expects(Some(&FeedView::of(&feed)))?;
        let before = settings_of(&feed);
        change_settings(&mut feed, sent)?;
        let mut after = settings_of(&feed);
        after["layout"] = json!(sent.members.import_id.as_ref().map(|_| "a new one"));
        self.save_feed(EventAction::FeedUpdated, diff_objects(&before, &after), feed)
    }

    pub fn replace_feed_secret(
        &self,
        id: &str,
        secret_hash: String,
    ) -> Result<(CatalogChange, Feed)> {
        self.may_manage_feeds()?;
        let feed = Feed { secret_hash, ..self.feed(id)?.clone() };
        self.save_feed(EventAction::FeedSecretReplaced, Diffs::new(), feed)
    }

    pub fn delete_feed(&self, id: &str) -> Result<(CatalogChange, Feed)> {
        self.may_manage_feeds()?;
        let (feed, mut catalog) = (self.feed(id)?.clone(), self.next_catalog());
        catalog.feeds.retain(|other| other.id != feed.id);
        let event = Some(self.feed_event(EventAction::FeedDeleted, &feed));
        Ok((CatalogChange { catalog, event }, feed))
    }

    pub fn feed_event(&self, action: EventAction, feed: &Feed) -> Event {
        Event::new(self.moment.now, action, self.actor(), Subject::Feed(feed.name.clone()))
    }

    fn save_feed(
        &self,
        action: EventAction,
        changes: Diffs,
        feed: Feed,
    ) -> Result<(CatalogChange, Feed)> {
        self.may_grant_lasting_access()?;
        let mut catalog = self.next_catalog();
        match catalog.feeds.iter_mut().find(|held| held.id == feed.id) {
            Some(held) => held.clone_from(&feed),
            None => catalog.feeds.push(feed.clone()),
        }
        let is_news = action != EventAction::FeedUpdated || !changes.is_empty();
        let event = is_news.then(|| Event { changes, ..self.feed_event(action, &feed) });
        Ok((CatalogChange { catalog, event }, feed))
    }
}

fn change_settings(feed: &mut Feed, sent: &Sent<FeedChanges>) -> Result<()> {
    let given = sent.accept(Some)?;
    update(&mut feed.name, given.name);
    update(&mut feed.lists_everyone, given.lists_everyone);
    update(&mut feed.hold_over, given.hold_over);
    update(&mut feed.expect_every_hours, given.expect_every_hours);
    update(&mut feed.invite, given.invite);
    Ok(())
}
