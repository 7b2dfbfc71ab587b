//! The list of scopes: those that have a label, those that anyone is in, and their parents.

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Conflict, Refusal, Result,
    event::{EventAction, Subject},
    index::Index,
    input::ScopeLabel,
    request::Sent,
    search::fold,
    value::Scope,
    wording,
};

const NOT_FOUND: Refusal = Refusal::NotFound("scope");

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ListedScope)]
#[non_exhaustive]
pub struct ScopeView {
    pub path: Scope,
    /// Made from the last part of the path, until one is given.
    pub label: String,
    /// How many of those whom the caller may see are in it or below it, whatever their status.
    pub staff: usize,
    #[serde(skip)]
    pub unerased: usize,
}

impl Caller {
    /// Those within the caller's own, each followed by its children.
    pub fn listed_scopes(&self, index: &Index) -> Result<Vec<ScopeView>> {
        self.may_read_catalog()?;
        let everyone = index.everyone(self.moment);
        let may_count = self.may_view_staff().is_ok();
        let seen = self.covered(everyone.clone()).only(|_| may_count);
        let (seen, erased) = (seen.by_scope(), seen.erased(true).by_scope());
        let mut all = everyone.by_scope();
        for scope in self.catalog.scope_labels.keys().flat_map(Scope::with_ancestors) {
            all.entry(scope).or_default();
        }
        let view = |path: Scope| ScopeView {
            label: self.scope_label(&path),
            staff: *seen.get(&path).unwrap_or(&0),
            unerased: seen.get(&path).unwrap_or(&0) - erased.get(&path).unwrap_or(&0),
            path,
        };
        let own = all.into_keys().filter(|scope| self.covers_scope(scope));
        let mut listed = Vec::from_iter(own.map(view));
        listed.sort_by(|one, other| one.path.parts().cmp(other.path.parts()));
        Ok(listed)
    }

    pub fn listed_scope(&self, index: &Index, path: &str) -> Result<ScopeView> {
        let (listed, path) = (self.listed_scopes(index)?, Scope::parse(path).ok());
        listed.into_iter().find(|scope| Some(&scope.path) == path.as_ref()).ok_or(NOT_FOUND)
    }

    pub fn scope_label(&self, scope: &Scope) -> String {
        let made = || wording::label(scope.parts().next_back().unwrap_or_default());
        self.catalog.scope_labels.get(scope).cloned().unwrap_or_else(made)
    }

    /// `London › Law`
    pub fn scope_in_full(&self, scope: &Scope) -> String {
        Vec::from_iter(scope.with_ancestors().map(|scope| self.scope_label(&scope))).join(" › ")
    }

    /// Adds a scope to the list, or gives one another label.
    pub fn put_scope(
        &self,
        index: &Index,
        path: &str,
        sent: &Sent<ScopeLabel>,
    ) -> Result<(CatalogChange, Scope)> {
        self.may_define_roles()?;
        let (ScopeLabel { label }, mut faults) = sent.open();
        let scope = faults.check("path", Some(path), Scope::parse);
        let scope = faults.finish_with(scope)?;
        allow_if(self.covers_scope(&scope), "You can add or change only scopes within your own.")?;
        sent.expects(self.listed_scope(index, path).ok().as_ref())?;

        let (mut catalog, label) =
            (self.next_catalog(), label.unwrap_or_else(|| self.scope_label(&scope)));
        self.has_no_twin(index, &scope, &label)?;
        let before = catalog.scope_labels.insert(scope.clone(), label.clone());
        let [before, after] = [before, Some(label)].map(|label| json!({"label": label}));
        let subject = Subject::Scope(scope.clone());
        let event = self.catalog_event(EventAction::ScopeSaved, subject, &before, &after);
        Ok((CatalogChange { catalog, event }, scope))
    }

    /// Anyone who is given the scope meanwhile brings it back into the list, so no race can hide them.
    pub fn delete_scope(&self, index: &Index, path: &str) -> Result<CatalogChange> {
        self.may_define_roles()?;
        let ScopeView { path, label, .. } = self.listed_scope(index, path)?;
        let mut catalog = self.next_catalog();
        catalog.scope_labels.remove(&path);
        if index.everyone(self.moment).within(&path).count() > 0 {
            return Err(Conflict::ScopeInUse.into());
        }
        if catalog.scope_labels.keys().any(|other| path.includes(other)) {
            return Err(Conflict::ScopeHasChildren.into());
        }
        let (before, subject) = (json!({"label": label}), Subject::Scope(path));
        let event = self.catalog_event(EventAction::ScopeDeleted, subject, &before, &json!(null));
        Ok(CatalogChange { catalog, event })
    }

    /// Pages show labels alone, so whoever chose the twin would be hidden from their own faculty.
    fn has_no_twin(&self, index: &Index, scope: &Scope, label: &str) -> Result<()> {
        let is_twin = |other: &ScopeView| {
            other.path != *scope
                && other.path.parts().rev().skip(1).eq(scope.parts().rev().skip(1))
                && fold(&other.label) == fold(label)
        };
        match self.listed_scopes(index)?.into_iter().find(is_twin) {
            Some(twin) => {
                let name = self.scope_in_full(&twin.path);
                Err(Refusal::invalid("label", format!("{name} is in the list already.")))
            }
            None => Ok(()),
        }
    }

    pub(super) fn covers_scope(&self, scope: &Scope) -> bool {
        self.covers(std::slice::from_ref(scope))
    }
}
