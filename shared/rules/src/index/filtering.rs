//! Narrowing everyone down, one condition at a time.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::{Entry, Index, Time, conditions::Conditions, time};
use crate::{
    Instant, Moment,
    catalog::{Catalog, FieldId},
    filter::{Sponsor, StaffFilter},
    forecast::Show,
    profile::ApiStatus,
    search::Search,
    sign_ins::FactorKind,
    value::{RoleName, Scope, StaffId},
};

/// How long before a sponsor leaves their guests count as needing another.
const SPONSORS_NOTICE: Time = 30 * 24 * 3600 * 1_000_000;

/// Some of the people in an index, in order.
#[derive(Clone)]
pub struct Found<'a> {
    pub(super) index: &'a Index,
    pub(super) rows: Vec<u32>,
    moment: Moment,
    now: Time,
}

impl Index {
    /// In order of id, whoever is asking. This is for the system's own work.
    pub fn everyone(&self, moment: Moment) -> Found<'_> {
        Found { index: self, rows: self.by_id.clone(), moment, now: time(moment.now) }
    }

    pub(crate) fn everyone_by_name(&self, moment: Moment) -> Found<'_> {
        Found { index: self, rows: self.by_name.clone(), moment, now: time(moment.now) }
    }
}

impl<'a> Found<'a> {
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'a>> {
        self.rows.iter().map(|row| self.entry(*row))
    }

    pub fn ids(&self) -> Vec<StaffId> {
        self.entries().map(Entry::id).collect()
    }

    pub fn only(mut self, mut keeps: impl FnMut(Entry<'a>) -> bool) -> Self {
        let Self { index, now, .. } = self;
        // Unlike `retain`, this has no branch to mispredict.
        let (rows, mut kept) = (self.rows.as_mut_slice(), 0);
        for place in 0..rows.len() {
            let row = rows[place];
            rows[kept] = row;
            kept += usize::from(keeps(Entry { index, at: row as usize, now }));
        }
        self.rows.truncate(kept);
        self
    }

    pub fn holding(self, role: &RoleName) -> Self {
        self.with_roles(|roles| roles.contains(role))
    }

    pub fn with_roles(self, fit: impl Fn(&[RoleName]) -> bool) -> Self {
        let fits = Vec::from_iter(self.index.role_sets.iter().map(|roles| fit(roles)));
        self.only(|entry| fits[entry.state().roles as usize])
    }

    pub fn within(self, scope: &Scope) -> Self {
        self.with_scopes(None, |scopes| scopes.iter().any(|held| scope.includes(held)))
    }

    /// `anyway` is kept whatever their scopes are.
    pub(crate) fn with_scopes(
        self,
        anyway: Option<StaffId>,
        fit: impl Fn(&[Scope]) -> bool,
    ) -> Self {
        let fits = Vec::from_iter(self.index.scope_sets.iter().map(|scopes| fit(scopes)));
        self.only(|entry| fits[entry.row().scopes as usize] || Some(entry.id()) == anyway)
    }

    pub fn erased(self, wanted: bool) -> Self {
        self.only(|entry| entry.row().is_erased == wanted)
    }

    pub fn guests_of(self, sponsor: StaffId) -> Self {
        self.only(|entry| entry.row().sponsor == Some(sponsor))
    }

    /// For each sponsor of anyone here who is not suspended, when the last of them ends.
    pub(crate) fn guests_end(&self) -> BTreeMap<StaffId, Instant> {
        let mut ends = BTreeMap::new();
        for guest in self.entries() {
            let Some(sponsor) = guest.sponsor() else { continue };
            if guest.status() != ApiStatus::Suspended {
                let end = Instant::from_timestamp_micros(guest.ends()).unwrap_or(Instant::MAX_UTC);
                ends.entry(sponsor).and_modify(|it| *it = end.max(*it)).or_insert(end);
            }
        }
        ends
    }

    /// Those whom a timeline of `period` has a bar for.
    pub fn staying(self, period: &Range<Instant>, show: Show) -> Self {
        let (from, until) = (time(period.start), time(period.end));
        let is_shown = |&[starts, ends]: &[Time; 2]| {
            starts.max(from) < ends.min(until)
                && (show == Show::Everyone || from <= starts || ends <= until)
        };
        self.only(|entry| entry.index.stays.get(entry.at).iter().any(is_shown))
    }

    /// Those whose present term ended during `period`.
    pub fn ended_within(self, period: &Range<Instant>) -> Self {
        let ends = time(period.start) + 1..=time(period.end).min(self.now);
        self.only(|entry| ends.contains(&entry.state().closes))
    }

    /// How many hold each role.
    pub fn holders(&self) -> BTreeMap<RoleName, usize> {
        let mut of_sets = vec![0; self.index.role_sets.len()];
        let states = self.entries().map(Entry::state);
        states.for_each(|state| of_sets[state.roles as usize] += 1);
        let mut counts = BTreeMap::new();
        for (roles, count) in self.index.role_sets.iter().zip(of_sets) {
            roles.iter().for_each(|role| *counts.entry(role.clone()).or_default() += count);
        }
        counts
    }

    /// How many are within each scope that has anyone in it.
    pub(crate) fn by_scope(&self) -> BTreeMap<Scope, usize> {
        let mut of_sets = vec![0; self.index.scope_sets.len()];
        self.entries().for_each(|entry| of_sets[entry.row().scopes as usize] += 1);
        let mut counts = BTreeMap::new();
        for (scopes, count) in self.index.scope_sets.iter().zip(of_sets).filter(|(_, n)| *n > 0) {
            for scope in BTreeSet::from_iter(scopes.iter().flat_map(Scope::with_ancestors)) {
                *counts.entry(scope).or_default() += count;
            }
        }
        counts
    }

    /// A search looks in the names, the address and `fields`.
    pub(crate) fn matching(
        mut self,
        filter: &StaffFilter,
        catalog: &Catalog,
        fields: &[FieldId],
    ) -> Self {
        self = self.searched(filter.q.as_ref().unwrap_or(&Search::default()), fields);
        if let Some(wanted) = filter.erased {
            self = self.erased(wanted);
        }
        if let Some(wanted) = filter.mail_problem {
            let has =
                |one: Entry| one.row().has_mail_problem && one.status() != ApiStatus::Suspended;
            self = self.only(|one| has(one) == wanted);
        }
        if let Some(sponsor) = filter.sponsor {
            self = match sponsor {
                Sponsor::Is(id) => self.guests_of(id),
                Sponsor::Any => self.only(|one| one.sponsor().is_some()),
                Sponsor::Needed => self.needing_a_sponsor(),
            };
        }
        if let Some(wanted) = filter.protected {
            self = self.with_roles(|roles| catalog.is_protected(roles) == wanted);
        }
        if let Some(wanted) = filter.has_last_day {
            self = self.only(|one| (one.ends() != Time::MAX) == wanted);
        }
        if let Some(wanted) = filter.left_with_access {
            self = self.only(|entry| entry.outstays(catalog) == wanted);
        }
        if let Some(state) = filter.account {
            let connectors = &catalog.connectors;
            self = self.only(|one| connectors.iter().any(|it| one.account_at(it) == Some(state)));
        }
        if let Some(kind) = filter.second_factor {
            self = self.with_second_factor(kind, catalog);
        }
        if let Some(scope) = &filter.scope {
            self = self.within(scope);
        }
        match Conditions::of(filter, self.index, catalog, self.moment) {
            Some(conditions) => self.only(|entry| conditions.are_met_by(entry.states())),
            None => self,
        }
    }

    pub fn searched(self, search: &Search, fields: &[FieldId]) -> Self {
        if search.is_empty() {
            return self;
        }
        let Index { rows, words, .. } = self.index;
        let matches = search.matches(rows.len(), |sought, marks| {
            words.mark(None, sought, marks);
            fields.iter().for_each(|field| words.mark(Some(*field), sought, marks));
        });
        self.only(|entry| matches[entry.at])
    }

    pub(super) fn entry(&self, row: u32) -> Entry<'a> {
        Entry { index: self.index, at: row as usize, now: self.now }
    }

    fn with_second_factor(self, kind: FactorKind, catalog: &Catalog) -> Self {
        let sets = self.index.issuer_sets.iter();
        let trusted = Vec::from_iter(sets.map(|set| set.iter().any(|it| catalog.trusts(it))));
        self.only(|entry| {
            let (row, has_providers) = (entry.row(), trusted[entry.row().issuers as usize]);
            match kind {
                FactorKind::None => !(row.has_app || row.has_passkey || has_providers),
                FactorKind::App => row.has_app,
                FactorKind::Passkey => row.has_passkey,
                FactorKind::Provider => has_providers,
            }
        })
    }

    fn needing_a_sponsor(self) -> Self {
        let (Self { index, now, .. }, mut judged) = (&self, BTreeMap::new());
        let (index, now) = (*index, *now);
        // Any guest of a sponsor who is unfit, and else those who stay until a leaving sponsor goes, or longer.
        let stranded = |id| match index.row_of(id).map(|at| Entry { index, at, now }) {
            Some(one) if one.sponsor().is_none() && one.state().has_access() => {
                let leaves = one.state().leaves;
                (leaves <= now + SPONSORS_NOTICE).then_some(leaves)
            }
            _ => Some(Time::MIN),
        };
        self.only(|guest| {
            guest.sponsor().is_some_and(|id| {
                let from = *judged.entry(id).or_insert_with(|| stranded(id));
                guest.status() != ApiStatus::Suspended
                    && from.is_some_and(|from| from <= guest.ends())
            })
        })
    }
}
