//! The staff list, as one caller may see it.

use serde::Serialize;
use staffroom_rules::{
    index::{Found, Slice, Sort},
    policy::{Caller, StaffView},
};
use utoipa::ToSchema;

use crate::{
    Result, Services,
    paging::{Paging, USUAL_LIMIT, cursor_at, fitting},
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

impl Services {
    /// The index only chooses the people. Each one's profile is shown as the policy allows.
    pub async fn list_staff(
        &self,
        caller: &Caller,
        found: Found<'_>,
        sort: Sort,
        paging: Paging,
    ) -> Result<StaffPage> {
        let slice =
            |limit| Result::Ok(found.slice(sort, paging.after(|key| sort.cursor(key))?, limit));
        let Slice { people, skipped, mut next, previous } = slice(paging.limit)?;
        let profiles = self.store.listed_profiles(&people).await?.into_iter();
        let mut items = Vec::from_iter(profiles.filter_map(|profile| caller.view(profile).ok()));
        // Measuring costs as much as replying, and only their fields can overfill the usual page.
        let shown = match items.len() {
            ..=USUAL_LIMIT => fitting(items.iter().map(|person| &person.fields)).count(),
            _ => fitting(&items).count(),
        };
        if let Some(left_out) = items.get(shown) {
            next = slice(people.iter().take_while(|one| one.id != left_out.id).count())?.next;
            items.truncate(shown);
        }
        Ok(StaffPage {
            items,
            next_cursor: next.map(cursor_at),
            total: found.count(),
            skipped,
            previous_cursor: previous.map(cursor_at),
        })
    }
}
