//! Whom a caller may find in the staff index, and by what.

use super::Caller;
use crate::{
    Instant, Result,
    catalog::FieldKind,
    filter::StaffFilter,
    index::{Entry, Found, Index},
    search::Search,
    value::StaffId,
};

impl Caller {
    /// In order of name.
    pub fn find<'a>(&self, index: &'a Index, filter: &StaffFilter) -> Result<Found<'a>> {
        self.may_find_staff()?;
        filter.is_answerable(self.moment)?;
        let searched = self
            .visible_fields()
            .filter(|field| filter.in_fields == Some(true) && field.kind != FieldKind::Date);
        let fields = Vec::from_iter(searched.map(|field| field.id));
        Ok(self.covered(index.everyone_by_name(self.moment)).matching(
            filter,
            &self.catalog,
            &fields,
        ))
    }

    /// Those who have a guest that is not suspended, and the one who is `chosen`.
    pub fn find_sponsors<'a>(
        &self,
        index: &'a Index,
        chosen: Option<StaffId>,
    ) -> Result<Found<'a>> {
        let everyone = self.find(index, &StaffFilter::default())?;
        let sponsors = everyone.guests_end();
        Ok(everyone.only(|one| Some(one.id()) == chosen || sponsors.contains_key(&one.id())))
    }

    /// The log names people even to a reader who may not see the staff list. A whole name comes
    /// before those that it is only the start of.
    pub fn find_in_log<'a>(&self, index: &'a Index, name: &Search) -> Result<Found<'a>> {
        self.may_read_log()?;
        let found = self.covered(index.everyone_by_name(self.moment)).searched(name, &[]);
        let whole = found.clone().only(|one| name.is_all_of(one.first_name(), one.last_name()));
        Ok(if whole.count() > 0 { whole } else { found })
    }

    /// In order of id, so that a new user never moves the others to another page.
    pub fn find_users<'a>(&self, index: &'a Index) -> Result<Found<'a>> {
        self.may_manage_staff()?;
        Ok(self.covered(index.everyone(self.moment)).only(Entry::is_user))
    }

    /// The same people in order of name, as a group lists its members.
    pub fn find_members<'a>(&self, index: &'a Index) -> Result<Found<'a>> {
        self.may_manage_staff()?;
        Ok(self.find(index, &StaffFilter::default())?.only(Entry::is_user))
    }

    /// As [`super::UserView::modified_at`].
    pub fn modified_at(&self, user: Entry) -> Instant {
        user.modified_at(|id| self.visible_fields().any(|field| field.id == id))
    }

    pub(super) fn covered<'a>(&self, everyone: Found<'a>) -> Found<'a> {
        match self.scopes() {
            [] => everyone,
            _ => everyone.with_scopes(Some(self.id()), |scopes| self.covers(scopes)),
        }
    }
}
