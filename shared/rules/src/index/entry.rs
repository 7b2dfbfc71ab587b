//! One row of the index, as it stands at an instant.

use super::{Index, PersonRow, State, Time, names};
use crate::{
    Instant,
    catalog::FieldId,
    profile::ApiStatus,
    value::{RoleName, Scope, StaffId},
    wording,
};

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(super) index: &'a Index,
    pub(super) at: usize,
    pub(super) now: Time,
}

fn instant(time: Time) -> Instant {
    Instant::from_timestamp_micros(time).unwrap_or_default()
}

impl<'a> Entry<'a> {
    pub fn id(self) -> StaffId {
        self.row().id
    }

    pub fn first_name(self) -> &'a str {
        self.names()[0]
    }

    pub fn last_name(self) -> &'a str {
        self.names()[1]
    }

    pub fn full_name(self) -> String {
        wording::full_name(self.first_name(), self.last_name())
    }

    pub fn email(self) -> &'a str {
        self.names()[2]
    }

    pub fn user_name(self) -> &'a str {
        Some(self.names()[3]).filter(|name| !name.is_empty()).unwrap_or_else(|| self.email())
    }

    pub fn status(self) -> ApiStatus {
        self.state().status
    }

    /// As [`crate::policy::UserView::active`].
    pub fn active(self) -> Option<bool> {
        self.row().shows_active.then(|| self.status() != ApiStatus::Suspended)
    }

    pub fn roles(self) -> &'a [RoleName] {
        &self.index.role_sets[self.state().roles as usize]
    }

    pub fn created_at(self) -> Instant {
        instant(self.row().created)
    }

    pub(crate) fn scopes(self) -> &'a [Scope] {
        &self.index.scope_sets[self.row().scopes as usize]
    }

    pub(crate) fn is_erased(self) -> bool {
        self.row().is_erased
    }

    pub(crate) fn has_legal_hold(self) -> bool {
        self.row().has_legal_hold
    }

    /// As [`crate::profile::Profile::left_at`].
    pub(crate) fn left_at(self) -> Option<Instant> {
        self.row().left.map(instant)
    }

    pub(crate) fn sponsor(self) -> Option<StaffId> {
        self.row().sponsor
    }

    /// When their final term does.
    pub(super) fn ends(self) -> Time {
        self.states().iter().map(|state| state.closes).max().unwrap_or(Time::MAX)
    }

    /// Whether a directory has not deleted them.
    pub(crate) fn is_user(self) -> bool {
        self.row().is_user
    }

    pub(crate) fn modified_at(self, is_visible: impl Fn(FieldId) -> bool) -> Instant {
        let fields =
            self.index.fields_modified.get(self.at).iter().filter(|(id, _)| is_visible(*id));
        instant(fields.fold(self.row().modified, |latest, (_, at)| latest.max(*at)))
    }

    pub(super) fn row(self) -> &'a PersonRow {
        &self.index.rows[self.at]
    }

    /// The present one first.
    #[inline]
    pub(super) fn states(self) -> &'a [State] {
        let all = self.index.states.get(self.at);
        let past = all.iter().skip(1).take_while(|next| next.from <= self.now).count();
        &all[past..]
    }

    pub(super) fn state(self) -> &'a State {
        &self.states()[0]
    }

    fn names(self) -> [&'a str; 4] {
        names::read(self.index.names.get(self.at))
    }
}
