//! Bringing one person's account into line with how they stand now.

use std::sync::atomic::{AtomicBool, Ordering};

use futures_util::future::join_all;
use staffroom_rules::{
    Instant,
    account::{Account, Doubt, News, Seen, Trouble},
    connector::{Connector, Mode},
    event::{Event, ViaKind},
    lifecycle::{Change, Settled},
    value::StaffId,
};
use staffroom_store::{Lane, Priority, Ticket, Transaction, Untold};

use super::line::{Called, Line, Miss, unless_gone};
use crate::{Error, Result, Services};

/// More would make no difference, as two are a doubt already.
const MOST_HINTS: usize = 3;

/// Why a turn stopped short.
enum Stop {
    Theirs(Miss),
    Ours(Error),
}

impl From<Miss> for Stop {
    fn from(miss: Miss) -> Self {
        Self::Theirs(miss)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Ours(error)
    }
}

type Done<T = ()> = std::result::Result<T, Stop>;

struct Turn<'a> {
    services: &'a Services,
    line: &'a Line<'a>,
    connector: &'a Connector,
    may_write: bool,
    profile: Settled,
    account: Account,
}

impl Services {
    /// `tickets` are one person's. Gives the ticket for their next turn, if they need one.
    pub(super) async fn tend_account(
        &self,
        line: &Line<'_>,
        tickets: &[Ticket],
    ) -> Result<Option<Ticket>> {
        let (connector, Some(&Ticket { staff_id, .. })) = (line.connector, tickets.first()) else {
            return Ok(None);
        };
        let stored = self.store.profile(staff_id).await?;
        let version = stored.as_ref().map_or(0, |profile| profile.version);
        if tickets.iter().any(|ticket| ticket.profile_version() > version) {
            return Err(Error::Contended);
        }
        let (moment, mode) = (self.moment(), connector.mode_in(&self.settings.table));
        let Some(profile) = stored.map(|it| it.settled(moment)) else { return Ok(None) };
        let held = profile.account_at(connector).cloned();
        let mut account = held.unwrap_or_else(|| Account::new(connector, moment.now));
        account.aim(profile.want_of(connector, moment));
        tickets.iter().filter_map(Ticket::ending_at).for_each(|at| account.note_ending(at));

        let may_write = mode == Mode::Running;
        let mut turn = Turn { services: self, line, connector, may_write, profile, account };
        let is_needed = !turn.profile.erased || turn.account.clone().kept(true).is_some();
        if mode != Mode::Paused && is_needed {
            match Box::pin(turn.work()).await {
                Ok(()) => {}
                Err(Stop::Theirs(Miss { trouble, detail, .. })) => {
                    tracing::warn!(connector = %connector.id, %staff_id, %trouble, "a connector's call failed");
                    turn.account.fail(trouble, detail, self.clock.now());
                }
                Err(Stop::Ours(error)) => return Err(error),
            }
        }
        turn.save().await?;
        let next = turn.next_look().filter(|_| mode != Mode::Paused);
        Ok(next.map(|(at, priority)| Ticket::for_later(connector.id, staff_id, priority, at)))
    }

    /// Whether they have verified their address, or it came from an owner, a feed or an API key.
    async fn can_vouch_for(&self, profile: &Settled) -> Result<bool> {
        if profile.mailbox.email_verified {
            return Ok(true);
        }
        let history = self.store.whole_history(profile).await?;
        let given = history.iter().rfind(|event| event.new_address().is_some());
        // An undo puts back an address that someone else gave.
        let given =
            given.filter(|event| event.via.is_none_or(|via| via.kind != ViaKind::BulkAction));
        let Some(given) = given else { return Ok(false) };
        let Some(id) = given.actor.staff_id() else { return Ok(true) };
        let Some(giver) = self.store.profile(id).await? else {
            return Ok(!self.store.api_key_names([id].into()).await?.is_empty());
        };
        let was_promoted = |event: &Event| event.at > given.at && event.makes_owner();
        Ok(giver.at(self.moment()).details.is_owner()
            && !self.store.whole_history(&giver).await?.iter().any(was_promoted))
    }

    /// For a connector that has been deleted.
    pub(super) async fn forget_account(&self, connector: uuid::Uuid, id: StaffId) -> Result<()> {
        self.amend(id, |change| change.forget_account(connector)).await.map(drop)
    }
}

impl Turn<'_> {
    fn now(&self) -> Instant {
        self.services.clock.now()
    }

    async fn work(&mut self) -> Done {
        let (address, mailbox) = (&self.profile.details.email, &self.profile.mailbox);
        if self.account.is_by_a_slip(address, mailbox.email_verified)
            && let Some((theirs, None)) = self.search().await?
        {
            self.account.link_to(theirs.remote, News::Linked);
            self.note_address();
        }
        if let Some(id) = self.account.linked().map(|remote| remote.id.clone()) {
            self.follow(&id, None).await?;
        }
        // One that is no longer there may have been made again.
        if self.account.is_sought()
            && let Some(found) = self.seek().await?
        {
            self.follow(&found.remote.id.clone(), Some(found)).await?;
        }
        Ok(())
    }

    fn note_address(&mut self) {
        if !self.profile.mailbox.email_verified {
            self.account.note_unverified(&self.profile.details.email);
        }
    }

    /// Gives the account, if it has been linked.
    async fn seek(&mut self) -> Done<Option<Seen>> {
        // Only a listing finds some accounts, so until there is one a new account could be a second.
        let may_create = self.may_write
            && self.profile.is_owed_an_account(self.connector)
            && self
                .services
                .store
                .survey(self.connector.id)
                .await?
                .is_some_and(|it| it.has_listed());
        let best = self.search().await?;
        if best.is_none() && may_create {
            let made = self.line.system.create(self.line, &self.profile).await?;
            self.account.link_to(made.remote.clone(), News::Created);
            return Ok(Some(made));
        }
        self.account.found(best.as_ref().map(|(seen, doubt)| (seen, *doubt)));
        let linked = best.map(|(seen, _)| seen).filter(|_| self.account.linked().is_some());
        linked.iter().for_each(|_| self.note_address());
        Ok(linked)
    }

    /// The likeliest of the accounts at their address, and any doubt of it.
    async fn search(&self) -> Done<Option<(Seen, Option<Doubt>)>> {
        let (Self { services, line, connector, .. }, address) =
            (self, self.profile.details.email.as_str());
        if !self.profile.is_covered_by(connector) {
            return Ok(None);
        }
        // A listing finds what a search that heeds case does not.
        let hints = services.store.sightings_at(connector, address, MOST_HINTS).await?;
        let hinted = join_all(hints.iter().map(|hint| line.system.read(line, &hint.remote.id)));
        let (found, hinted) = tokio::join!(line.system.find(line, address), hinted);
        let hinted = hinted.into_iter().filter_map(|read| unless_gone(read).transpose());
        let mut found = [found?, hinted.collect::<Called<_>>()?].concat();
        found.retain(|seen| seen.answers_to(address));
        found.sort_by(|one, other| one.remote.id.cmp(&other.remote.id));
        found.dedup_by(|one, other| one.remote.id == other.remote.id);

        let Some((best, mut doubt)) = self.profile.likeliest(&found, &self.account, self.now())
        else {
            return Ok(None);
        };
        let holders = services.store.account_holders(connector, vec![best.remote.id.clone()]);
        if !holders.await?.is_empty() {
            doubt = Some(Doubt::Taken);
        }
        if doubt.is_none()
            && !self.profile.has_made(best)
            && !services.can_vouch_for(&self.profile).await?
        {
            doubt = Some(Doubt::Address);
        }
        Ok(Some((best.clone(), doubt)))
    }

    /// `seen` is the linked account, if it has just been read.
    async fn follow(&mut self, id: &str, seen: Option<Seen>) -> Done {
        let (line, system) = (self.line, self.line.system);
        if self.account.is_to_enable() {
            if !self.may_write {
                return Ok(());
            }
            // Else a crash could leave on record as closed what is open.
            self.save().await?;
            if unless_gone(system.set_enabled(line, id, true).await)?.is_some() {
                self.account.enabled();
                return Ok(());
            }
        } else if self.account.awaits_read_back(self.now()) {
            return Ok(());
        }
        let seen = match seen {
            None => unless_gone(system.read(line, id).await)?,
            seen => seen,
        };
        if seen.is_none() {
            // A wrong address answers 404 to everything.
            system.list(line, None).await?;
        }
        if !self.account.read(seen.as_ref(), self.now()) {
            return Ok(());
        }
        if !self.may_write {
            self.account.recover();
            return Ok(());
        }
        let was_held = self.account.is_held();
        self.account.set_held(true);
        self.save().await?;
        if let Err(miss) = system.set_enabled(line, id, false).await {
            self.account.set_held(was_held || miss.is_uncertain());
            return Err(miss.into());
        }
        system.end_sessions(line, id).await?;
        self.account.disabled(self.now());
        Ok(())
    }

    /// Fails if an owner has changed the link since it was read, or has erased them.
    async fn save(&mut self) -> Result<()> {
        let (Self { services, connector, account, .. }, id) = (&*self, self.profile.id);
        let read = self.profile.any_account_at(connector.id);
        if read == account.clone().kept(self.profile.erased).as_ref() && !account.has_news() {
            return Ok(());
        }
        let is_left_open =
            self.may_write && account.awaits_owner() && !read.is_some_and(Account::awaits_owner);
        let trouble = account.has_news_of_failing().or(is_left_open.then_some(Trouble::Unlinked));
        let is_stale = AtomicBool::new(false);
        let keep = |change: &mut Change, writes: &mut Transaction| {
            if change.profile().any_account_at(connector.id) != read {
                is_stale.store(true, Ordering::Relaxed);
                return Ok(());
            }
            change.keep_account(connector, account.clone());
            if let Some(remote) =
                account.remote().filter(|it| read.and_then(Account::remote) != Some(it))
            {
                writes.forget_stray(connector, remote);
            }
            let untold = trouble.map(|trouble| Untold { trouble, staff_id: Some(id) });
            untold.map_or(Ok(()), |untold| {
                writes.note_untold(connector.id, untold, change.moment().now)
            })
        };
        let saved = services.amend_in(Lane::Bulk, id, keep).await?;
        self.profile = saved.filter(|_| !is_stale.into_inner()).ok_or(Error::Contended)?;
        let kept = self.profile.account_at(self.connector).cloned();
        self.account = kept.unwrap_or_else(|| Account::new(self.connector, self.now()));
        Ok(())
    }

    fn next_look(&self) -> Option<(Instant, Priority)> {
        let (account, moment) = (self.profile.account_at(self.connector)?, self.services.moment());
        let priority = if account.is_overdue() { Priority::EndsAccess } else { Priority::Bulk };
        let own = account.next_look(moment.now).map(|at| (at, priority));
        let unnoticed = self.profile.closes_unnoticed_at(self.connector, moment);
        own.into_iter().chain(unnoticed.map(|at| (at, Priority::EndsAccess))).min()
    }
}
