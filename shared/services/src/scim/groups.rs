//! Groups: the roles, with their holders as members.

use serde_json::{Value, json};
use staffroom_rules::{
    Conflict,
    index::Found,
    policy::{Caller, GroupEdit, Provisioned, RoleView},
    profile::Profile,
    value::{RoleName, StaffId},
};
use staffroom_scim::{Filter, Member, Query, Selection};
use staffroom_store::{Lane, Transaction};

use super::Matches;
use crate::{
    Result, Services,
    paging::{fits, fitting},
};

/// Beyond this, a reply gives its members' ids alone, so that a page holds more groups.
const MOST_MEMBERS_NAMED: usize = 10_000;

impl Services {
    pub async fn group(&self, caller: &Caller, id: &str, selection: &Selection) -> Result<Value> {
        let mut shown = self.show_groups(caller, &[caller.group(id)?], selection).await?;
        Ok(shown.pop().unwrap_or_default())
    }

    pub async fn find_groups(&self, caller: &Caller, query: &Query) -> Result<Matches> {
        let mut groups = caller.groups()?;
        if let Some(filter) = &query.filter {
            groups = self.matching_groups(caller, groups, filter).await?;
        }
        let total = groups.len();
        let page: Vec<_> = groups.into_iter().skip(query.skip).take(query.count).collect();
        Ok(Matches { total, page: self.show_groups(caller, &page, &query.selection).await? })
    }

    /// Gives the new role's name, and the caller as they are with it in the catalog.
    pub async fn create_group(
        &self,
        caller: &Caller,
        edit: &GroupEdit,
    ) -> Result<(RoleName, Caller)> {
        let label = edit.label.as_deref().unwrap_or_default();
        let name = caller.name_for_group(label)?;
        // A further try may find the role that this request's first transaction made.
        let is_ours = |caller: &Caller| match caller.group(name.as_str()) {
            Ok(group) if group.label != label => Err(Conflict::GroupNameTaken.into()),
            _ => Ok(()),
        };
        let caller = self.save_group(caller, &name, edit, is_ours).await?;
        Ok((name, caller))
    }

    /// Gives the caller as they are after the change.
    pub async fn edit_group(&self, caller: &Caller, id: &str, edit: &GroupEdit) -> Result<Caller> {
        let still_exists = |caller: &Caller| Ok(caller.group(id).map(drop)?);
        self.save_group(caller, &caller.group(id)?.name, edit, still_exists).await
    }

    /// Every member is checked before anything is written, so a refused request does no more than
    /// take people out. Only a change too large for one transaction takes several, and repeating it then does the rest.
    async fn save_group(
        &self,
        caller: &Caller,
        name: &RoleName,
        edit: &GroupEdit,
        check: impl Fn(&Caller) -> Result<()>,
    ) -> Result<Caller> {
        let check = &check;
        self.as_caller(caller, |caller| async move {
            check(&caller)?;
            let mut transaction = Transaction::default();
            let (defined, refusal) = match caller.define_group(name, edit) {
                Ok(defined) => (defined, None),
                Err(refusal) => (None, Some(refusal)),
            };
            let redefined =
                defined.as_ref().map_or_else(|| caller.clone(), |change| caller.after(change));
            let named: Vec<_> = edit.members.keys().filter_map(|id| StaffId::parse(id)).collect();
            let mut people = self.store.profiles(named).await?;
            if edit.removes_others {
                let (index, mut holders) =
                    tokio::try_join!(self.index(), self.store.lately_holding(name))?;
                holders.extend(index.everyone(caller.moment()).holding(name).ids());
                people.extend(self.store.profiles(holders).await?);
            }
            let Provisioned { saved, refusal } =
                redefined.change_members(name, edit, people, refusal)?;
            let caller = match defined.filter(|_| refusal.is_none()) {
                Some(change) => {
                    transaction.save_catalog(&caller, &change)?;
                    redefined
                }
                None => caller,
            };
            for change in saved {
                let mut next = Transaction::default();
                next.apply_as(&caller, &change, Lane::Bulk)?;
                if let Err(next) = transaction.join(next) {
                    self.store.commit(std::mem::replace(&mut transaction, next)).await?;
                }
            }
            self.store.commit(transaction).await?;
            Ok(refusal.map_or(Ok(caller), Err)?)
        })
        .await
    }

    async fn matching_groups(
        &self,
        caller: &Caller,
        mut groups: Vec<RoleView>,
        filter: &Filter,
    ) -> Result<Vec<RoleView>> {
        let named = filter.members_named();
        if named.as_ref().is_none_or(|ids| !ids.is_empty()) {
            filter.may_be_tried_on_everyone()?;
        }
        let matches = |group: &RoleView, members: Vec<Member>| {
            let mut document = self.documents(caller).group(group, &members);
            document["displayName"] = json!([group.label, group.name]);
            filter.matches(&document)
        };
        if let Some(ids) = named {
            let ids: Vec<_> = ids.iter().filter_map(|id| StaffId::parse(id)).collect();
            let people = self.store.profiles(ids).await?;
            groups.retain(|it| matches(it, members_among(caller, it, people.values().cloned())));
        } else {
            let index = self.index().await?;
            let users = caller.find_members(&index)?;
            groups.retain(|group| matches(group, members_of(&users, group, true)));
        }
        Ok(groups)
    }

    /// As many of `groups` as one reply has room for. The rest are never built.
    async fn show_groups(
        &self,
        caller: &Caller,
        groups: &[RoleView],
        selection: &Selection,
    ) -> Result<Vec<Value>> {
        let show = |group, members: Vec<Member>| {
            selection.apply(self.documents(caller).group(group, &members))
        };
        if !selection.includes("members") {
            return Ok(fitting(groups.iter().map(|group| show(group, Vec::new()))).collect());
        }
        let index = self.index().await?;
        let users = caller.find_members(&index)?;
        let count = |group: &RoleView| users.clone().holding(&group.name).count();
        let has_names = groups.iter().map(count).sum::<usize>() <= MOST_MEMBERS_NAMED;
        // A group cannot be split between pages, so long names must give way.
        let shown = groups.iter().map(|group| {
            let named = has_names.then(|| show(group, members_of(&users, group, true)));
            named.filter(fits).unwrap_or_else(|| show(group, members_of(&users, group, false)))
        });
        Ok(fitting(shown).collect())
    }
}

fn members_of(users: &Found, group: &RoleView, has_names: bool) -> Vec<Member> {
    let holders = users.clone().holding(&group.name);
    let members = holders.entries();
    members
        .map(|user| Member { id: user.id(), name: has_names.then(|| user.full_name()) })
        .collect()
}

fn members_among(
    caller: &Caller,
    group: &RoleView,
    people: impl IntoIterator<Item = Profile>,
) -> Vec<Member> {
    let holders = people.into_iter().filter(|profile| profile.holds(&group.name, caller.moment()));
    let users = holders.filter_map(|profile| caller.user(profile).ok());
    users.map(|user| Member { id: user.staff.id, name: Some(user.staff.full_name()) }).collect()
}
