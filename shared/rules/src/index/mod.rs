//! The staff index: a compact row for everyone, which chooses, counts and orders the people in a list.
//!
//! A caller gets at it through [`crate::policy::Caller::find`], which leaves out whom they may not see.

mod accounts;
mod columns;
mod conditions;
mod entry;
mod feeds;
mod filtering;
mod names;
mod order;
mod state;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use accounts::AccountMark;
use columns::{Lists, Texts};
pub use entry::Entry;
use feeds::FeedNumber;
pub use feeds::FeedNumbers;
pub use filtering::Found;
use indexmap::IndexSet;
pub use order::{Cursor, Listed, Slice, Sort, SortBy, sort_key};
use serde::{Deserialize, Serialize};
use state::{State, Time, end, start, time};
use words::Words;

use crate::{
    Moment,
    catalog::FieldId,
    profile::Profile,
    value::{RoleName, Scope, StaffId},
};

/// Rows are only ever added. One that has been replaced is in neither order.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Index {
    rows: Vec<PersonRow>,
    states: Lists<State>,
    stays: Lists<[Time; 2]>,
    /// Only those that are later than the row's own.
    fields_modified: Lists<(FieldId, Time)>,
    feed_numbers: Lists<FeedNumber>,
    accounts: Lists<AccountMark>,
    names: Texts,
    words: Words,
    /// Few differ, so a filter judges each once.
    role_sets: IndexSet<Vec<RoleName>>,
    scope_sets: IndexSet<Vec<Scope>>,
    issuer_sets: IndexSet<Vec<(String, bool)>>,
    by_id: Vec<u32>,
    by_name: Vec<u32>,
    /// Canaries, whom a read that lags could otherwise bring back.
    removed: BTreeSet<StaffId>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct PersonRow {
    id: StaffId,
    version: u64,
    created: Time,
    modified: Time,
    scopes: u32,
    sponsor: Option<StaffId>,
    left: Option<Time>,
    has_legal_hold: bool,
    is_in_directory: bool,
    is_erased: bool,
    has_mail_problem: bool,
    is_user: bool,
    shows_active: bool,
    has_app: bool,
    has_passkey: bool,
    /// Those whose second factor counts if they are trusted.
    issuers: u32,
}

impl Index {
    /// Rises with any change to what a row holds, or to how it is worked out. A snapshot of another
    /// layout is made again.
    pub const LAYOUT: u32 = 10;

    /// Whether this version of a profile, or a later one, has been taken in.
    pub fn has(&self, id: StaffId, version: u64) -> bool {
        self.row_of(id).is_some_and(|row| self.rows[row].version >= version)
            || self.removed.contains(&id)
    }

    pub fn is_erased(&self, id: StaffId) -> bool {
        self.row_of(id).is_some_and(|row| self.rows[row].is_erased)
    }

    pub(crate) fn entry(&self, id: StaffId, moment: Moment) -> Option<Entry<'_>> {
        self.row_of(id).map(|at| Entry { index: self, at, now: time(moment.now) })
    }

    /// Takes in the profiles that are news, in any order and however often.
    pub fn update<'a>(&mut self, profiles: impl IntoIterator<Item = &'a Profile>, moment: Moment) {
        let mut news =
            Vec::from_iter(profiles.into_iter().filter(|one| !self.has(one.id, one.version)));
        news.sort_by_key(|profile| profile.version);
        let latest = BTreeMap::from_iter(news.into_iter().map(|profile| (profile.id, profile)));
        self.drop_rows(latest.keys().copied());
        let added = Vec::from_iter(latest.values().map(|profile| self.push(profile, moment)));
        if !added.is_empty() {
            let details = latest.values().map(|profile| &profile.details);
            self.words = self.words.with(added.iter().copied().zip(details));
            self.by_id = merged(&self.by_id, &added, |row| self.rows[row].id);
            self.by_name = merged(&self.by_name, &added, |row| self.sort_key(row));
        }
    }

    pub fn remove(&mut self, id: StaffId) {
        self.drop_rows([id]);
        self.removed.insert(id);
    }

    /// A copy with nothing left of the rows that were replaced, which may be about someone erased.
    pub fn packed(&self) -> Self {
        let Self { role_sets, scope_sets, removed, .. } = self;
        let (role_sets, scope_sets, removed) =
            (role_sets.clone(), scope_sets.clone(), removed.clone());
        let mut packed = Self { role_sets, scope_sets, removed, ..Self::default() };
        packed.issuer_sets.clone_from(&self.issuer_sets);
        let mut numbers = vec![None; self.rows.len()];
        for row in self.by_name.iter().map(|row| *row as usize) {
            numbers[row] = Some(packed.rows.len() as u32);
            packed.by_name.push(packed.rows.len() as u32);
            packed.rows.push(self.rows[row]);
            packed.states.push(self.states.get(row));
            packed.stays.push(self.stays.get(row));
            packed.fields_modified.push(self.fields_modified.get(row));
            packed.feed_numbers.push(self.feed_numbers.get(row));
            packed.accounts.push(self.accounts.get(row));
            packed.names.push(self.names.get(row));
        }
        packed.words = self.words.renumbered(&numbers);
        packed.by_id = merged(&[], &packed.by_name, |row| packed.rows[row].id);
        packed
    }

    fn row_of(&self, id: StaffId) -> Option<usize> {
        let place = self.by_id.binary_search_by_key(&id, |row| self.rows[*row as usize].id).ok()?;
        Some(self.by_id[place] as usize)
    }

    fn drop_rows(&mut self, ids: impl IntoIterator<Item = StaffId>) {
        let dropped = BTreeSet::from_iter(ids.into_iter().filter_map(|id| self.row_of(id)));
        if !dropped.is_empty() {
            self.by_id.retain(|row| !dropped.contains(&(*row as usize)));
            self.by_name.retain(|row| !dropped.contains(&(*row as usize)));
        }
    }

    fn push(&mut self, profile: &Profile, Moment { now, zone }: Moment) -> u32 {
        let (details, provisioning) = (&profile.details, &profile.directory.provisioning);
        let modified = time(profile.times.modified_at.unwrap_or(profile.times.saved_at));
        let issuers = Vec::from_iter(profile.credentials.issuers_with_factor());
        self.rows.push(PersonRow {
            id: profile.id,
            version: profile.version,
            created: time(profile.times.created_at),
            modified,
            scopes: number_in(&mut self.scope_sets, &details.scopes),
            sponsor: details.sponsor,
            left: profile.left_at(zone).map(time),
            has_legal_hold: profile.legal_hold,
            is_in_directory: profile.is_in_directory(),
            is_erased: profile.erased,
            has_mail_problem: profile.mailbox.mail_problem.is_some(),
            is_user: !provisioning.deleted,
            shows_active: !provisioning.active_removed,
            has_app: profile.credentials.second_factor.is_some(),
            has_passkey: profile.credentials.has_passkey(),
            issuers: number_in(&mut self.issuer_sets, &issuers),
        });
        // From when it was saved, so that a request with an earlier clock finds its state too.
        let saved = Moment { now: now.min(profile.times.saved_at), zone };
        self.states
            .push(&State::all_of(profile, saved, |roles| number_in(&mut self.role_sets, roles)));
        let stays =
            profile.stays(zone).into_iter().map(|stay| [start(stay.starts), end(stay.ends)]);
        self.stays.push(&Vec::from_iter(stays));
        let fields = profile.fields_modified_at.iter().map(|(id, at)| (*id, time(*at)));
        self.fields_modified.push(&Vec::from_iter(fields.filter(|(_, at)| *at > modified)));
        self.feed_numbers.push(&FeedNumber::all_of(profile, zone));
        self.accounts.push(&AccountMark::all_of(profile));
        self.names.push(&names::of(profile));
        (self.rows.len() - 1) as u32
    }
}

fn number_in<T: Clone + Eq + std::hash::Hash>(sets: &mut IndexSet<Vec<T>>, set: &[T]) -> u32 {
    sets.get_index_of(set).unwrap_or_else(|| sets.insert_full(set.to_vec()).0) as u32
}

/// `order`, with each of `added` in its place.
fn merged<K: Ord>(mut order: &[u32], added: &[u32], key: impl Fn(usize) -> K) -> Vec<u32> {
    let mut added = Vec::from_iter(added.iter().map(|row| (key(*row as usize), *row)));
    added.sort_unstable();
    let mut merged = Vec::with_capacity(order.len() + added.len());
    for (own, row) in added {
        let (before, after) =
            order.split_at(order.partition_point(|other| key(*other as usize) < own));
        merged.extend(before.iter().chain([&row]));
        order = after;
    }
    merged.extend(order);
    merged
}

#[cfg(test)]
mod tests;
