//! The staff list, as one caller may see it.

use serde::Serialize;
use staffroom_rules::{
    index::{Found, Slice, Sort},
    policy::{Caller, StaffView},
};
use utoipa::ToSchema;

use crate::{
    Result, Services,
    paging::{Paging, cursor_at},
};

#[derive(Debug, Default, Serialize, ToSchema)]
pub struct StaffPage {
    pub items: Vec<StaffView>,
    /// Pass as `cursor` for the next page. Null on the last.
    pub next_cursor: Option<String>,
    /// How many match, on all the pages together.
    pub total: usize,
    /// How many are on the pages before.
    #[serde(skip)]
    pub skipped: usize,
    /// `None` if the page before is the first.
    #[serde(skip)]
    pub previous_cursor: Option<String>,
}

impl Services {}

impl Services {
    /// The index only chooses the people. Each is read from the table, and shown as the policy allows.
    pub async fn list_staff(
        &self,
        caller: &Caller,
        found: Found<'_>,
        sort: Sort,
        paging: Paging,
    ) -> Result<StaffPage> {
        let (total, after) = (found.count(), paging.after(|key| sort.cursor(key))?);
        let Slice { ids, skipped, next, previous } = found.slice(sort, after, paging.limit);
        drop(found);
        let profiles = self.store.profiles_to_show(&ids).await?;
        Ok(StaffPage {
            items: profiles.into_iter().filter_map(|profile| caller.view(profile).ok()).collect(),
            next_cursor: next.map(cursor_at),
            total,
            skipped,
            previous_cursor: previous.map(cursor_at),
        })
    }
}
