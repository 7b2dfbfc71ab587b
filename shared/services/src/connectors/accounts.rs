//! Reading the accounts of a connector or of a person, and an owner's links.

use futures_util::future::join_all;
use serde::Serialize;
use staffroom_aws::Internet;
use staffroom_rules::{
    Refusal,
    account::{AccountState, Remote, Seen},
    connector::Connector,
    filter::StaffFilter,
    index::{Found, Index},
    input::AccountLink,
    lifecycle::Change,
    policy::{AccountView, Caller, Person},
    profile::Profile,
    request::Sent,
    value::StaffId,
};
use staffroom_store::{Lane, Priority, Ticket, Transaction, is_sighting_key};
use utoipa::ToSchema;

use super::line::{Line, unless_gone};
use crate::{
    Result, Services,
    paging::{Page, Paging},
};

const SAMPLE: usize = 10;

/// Which of a connector's people to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Showing {
    All,
    State(AccountState),
    ToEnable,
    ToCreate,
}

/// An enabled account that matches no profile.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Stray {
    pub remote_id: String,
    pub login: String,
    pub name: String,
}

impl Showing {
    /// In order of name.
    pub fn find<'a>(
        self,
        caller: &Caller,
        index: &'a Index,
        connector: &Connector,
    ) -> Result<Found<'a>> {
        let everyone = caller.find(index, &StaffFilter::default())?;
        Ok(match self {
            Self::All => everyone.only(|one| one.account_at(connector).is_some()),
            Self::State(state) => everyone.only(|one| one.account_at(connector) == Some(state)),
            Self::ToEnable => everyone.only(|one| one.is_to_enable_at(connector)),
            Self::ToCreate => everyone.owed_an_account_by(connector),
        })
    }
}

impl Services {
    /// Each with their account, if they have one.
    pub async fn people_of_connector(
        &self,
        caller: &Caller,
        connector: &Connector,
        ids: Vec<StaffId>,
        paging: Paging,
    ) -> Result<Page<(Person, Option<AccountView>)>> {
        let Page { items, next_cursor } = paging.slice(ids).await?;
        let profiles = self.store.profiles_to_show(&items).await?;
        let view = |it: &Profile| Some((caller.person(it)?, caller.account_of(it, connector)));
        Ok(Page { items: profiles.iter().filter_map(view).collect(), next_cursor })
    }

    pub async fn accounts_at(
        &self,
        caller: &Caller,
        id: &str,
        showing: Showing,
        paging: Paging,
    ) -> Result<Page<AccountView>> {
        let connector = caller.connector(id)?;
        let ids = showing.find(caller, &*self.index().await?, connector)?.ids();
        let Page { items, next_cursor } =
            self.people_of_connector(caller, connector, ids, paging).await?;
        Ok(Page {
            items: items.into_iter().filter_map(|(_, account)| account).collect(),
            next_cursor,
        })
    }

    pub async fn accounts_of(&self, caller: &Caller, id: &str) -> Result<Vec<AccountView>> {
        caller.may_view_staff()?;
        Ok(caller.view(self.existing(id).await?)?.accounts)
    }

    /// As of the last comparison whose listing was whole, and any under way.
    pub async fn strays(&self, caller: &Caller, id: &str, paging: Paging) -> Result<Page<Stray>> {
        let connector = caller.connector(id)?;
        let listed = self.store.survey(connector.id).await?.and_then(|survey| survey.listed);
        let read = |after, size| async move {
            Ok(self.store.sightings(connector, after, size).await?.filter_map(|it| {
                let is_current = listed.is_none_or(|(number, _)| it.survey >= number);
                let (remote_id, login, name) = (it.remote.id, it.remote.login, it.remote.name);
                (it.is_stray && is_current).then_some(Stray { remote_id, login, name })
            }))
        };
        paging.fill(|key| is_sighting_key(connector, key), read).await
    }

    /// Whether its system answers, and has none of the first few accounts that are linked.
    pub(super) async fn reaches_other_accounts(
        &self,
        caller: &Caller,
        connector: &Connector,
    ) -> Result<bool> {
        let index = self.index().await?;
        let linked = caller.find(&index, &StaffFilter::default())?;
        let mut ids = linked.only(|one| one.is_linked_at(connector)).ids();
        ids.truncate(SAMPLE);
        let profiles = self.store.profiles_to_show(&ids).await?;
        let known = profiles.iter().filter_map(|it| it.account_at(connector)?.linked());
        let known = Vec::from_iter(known.filter(|remote| !remote.login.is_empty()));
        if known.is_empty() {
            return Ok(false);
        }
        let line = Line::new(self, &Internet, connector)?;
        let reads = join_all(known.iter().map(|remote| line.system.read(&line, &remote.id)));
        let (listed, reads) = tokio::join!(line.system.list(&line, None), reads);
        let is_another = |(remote, read): (&&Remote, _)| {
            unless_gone::<Seen>(read)
                .is_ok_and(|it| it.is_none_or(|it| it.remote.login != remote.login))
        };
        Ok(listed.is_ok() && known.iter().zip(reads).all(is_another))
    }

    /// The account is read first, since a system may also answer to an address in place of an id.
    pub async fn link_account(
        &self,
        caller: &Caller,
        (id, connector_id): (&str, &str),
        sent: &Sent<AccountLink>,
    ) -> Result<AccountView> {
        let connector = caller.connector(connector_id)?;
        let (typed, _) = (sent.accept(|it| it.remote_id)?, self.existing(id).await?);
        let line = Line::new(self, &Internet, connector)?;
        let refusal = |why: String| Refusal::invalid("remote_id", why);
        let seen = unless_gone(line.system.read(&line, &typed).await).map_err(|miss| {
            refusal(format!("{} could not be asked about it: {}.", connector.name, miss.detail))
        })?;
        let seen = seen
            .ok_or_else(|| refusal(format!("{} has no account with this id.", connector.name)))?;
        let link = |caller: &Caller, stored, now: &Connector| match now.place == connector.place {
            true => caller.link_account(stored, now, seen.remote.clone()),
            false => Err(Connector::NOT_FOUND),
        };
        Ok(self.change_link(caller, (id, connector_id), link).await?.ok_or(StaffId::NOT_FOUND)?)
    }

    pub async fn confirm_account(
        &self,
        caller: &Caller,
        ids: (&str, &str),
        remote_id: &str,
    ) -> Result<()> {
        self.change_link(caller, ids, |by, stored, at| by.confirm_account(stored, at, remote_id))
            .await
            .map(drop)
    }

    /// The account stays as it is, and no other is linked by address.
    pub async fn unlink_account(&self, caller: &Caller, ids: (&str, &str)) -> Result<()> {
        self.change_link(caller, ids, Caller::unlink_account).await.map(drop)
    }

    async fn change_link(
        &self,
        caller: &Caller,
        (id, connector_id): (&str, &str),
        change: impl Fn(&Caller, Profile, &Connector) -> std::result::Result<Change, Refusal>,
    ) -> Result<Option<AccountView>> {
        let change = &change;
        self.as_caller(caller, |caller| async move {
            let connector = caller.connector(connector_id)?;
            let change = change(&caller, self.existing(id).await?, connector)?;
            let (mut writes, profile) = (Transaction::default(), change.profile());
            writes.apply_as(&caller, &change, Lane::Urgent)?;
            let linked = profile.account_at(connector).and_then(|account| account.linked());
            if let Some(remote) = linked.filter(|_| !change.is_empty()) {
                writes.forget_stray(connector, remote);
                if change.errand_for(connector).is_none() {
                    let now = change.moment().now;
                    writes.issue(&Ticket::for_account(
                        connector.id,
                        profile.id,
                        profile.version,
                        Priority::ByHand,
                        now,
                    ))?;
                }
            }
            self.store.commit(writes).await?;
            Ok(caller.account_of(profile, connector))
        })
        .await
    }
}
