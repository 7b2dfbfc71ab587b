//! Who is here, but not in a file that lists everyone.

use std::collections::HashSet;

use serde_json::Value;
use staffroom_aws::Files;
use staffroom_rules::{
    filter::StaffFilter,
    index::{Entry, Sort},
    policy::Caller,
    profile::ApiStatus,
    value::Email,
};
use staffroom_store::BatchKind;

use super::{
    Selection,
    rows::{self, ROUND},
};
use crate::{Result, Services, paging::Paging, staff::StaffPage};

impl Services {
    /// Those whom the caller may see, who are not suspended, and whom no row names.
    pub async fn missing_from(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
        paging: Paging,
    ) -> Result<StaffPage> {
        let (is_missing, index) =
            (self.test_of_missing(files, caller, id).await?, self.index().await?);
        let found = caller.find(&index, &StaffFilter::default())?.only(is_missing);
        self.list_staff(caller, found, Sort::default(), paging).await
    }

    pub async fn everyone_missing_from(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
    ) -> Result<Selection> {
        let (is_missing, index) =
            (self.test_of_missing(files, caller, id).await?, self.index().await?);
        Ok(Selection::Ticked(caller.find(&index, &StaffFilter::default())?.only(is_missing).ids()))
    }

    /// A row with errors names someone too, and so does one that has since added them.
    async fn test_of_missing(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
    ) -> Result<impl Fn(Entry) -> bool + use<>> {
        let (batch, _) = self.own_batch(caller, BatchKind::Import, id).await?;
        let (mut ids, mut addresses) = (HashSet::from([caller.id()]), HashSet::new());
        for start in (0..batch.tally.counts.rows()).step_by(ROUND) {
            for row in rows::load(&batch, files, rows::places(&batch, start, ROUND)).await? {
                let address = row.values().get("email").and_then(Value::as_str);
                // A faulty cell may still hold the address, as in "ana@uni.example (old)".
                let parts =
                    address.into_iter().flat_map(|cell| cell.split([' ', '<', '>', ',', ';', ':']));
                addresses
                    .extend(parts.filter_map(|part| Some(Email::parse(part).ok()?.to_string())));
                ids.extend(row.staff_id());
            }
        }
        Ok(move |person: Entry| {
            person.status() != ApiStatus::Suspended
                && !ids.contains(&person.id())
                && !addresses.contains(person.email())
        })
    }
}
