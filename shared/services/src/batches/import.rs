//! Previewing a file that has been read.

use std::collections::{BTreeSet, HashMap};

use staffroom_aws::Files;
use staffroom_rules::{
    batch::{Decisions, Importer, Known, TypedRow},
    policy::Caller,
    value::{StaffId, text::quoted},
    wording,
};
use staffroom_sheets::Matched;
use staffroom_store::{Batch, BatchStatus, Context, Work};
use uuid::Uuid;

use super::{
    BatchView,
    reading::ReadFile,
    rows::{self, ROUND},
};
use crate::{Error, Result, Services};

/// The samples are personal, so they are kept with the rows and expire with them.
fn matching_key(id: Uuid) -> String {
    format!("imports/{id}/columns.json")
}

impl Services {
    pub(super) async fn preview_file(
        &self,
        files: &Files,
        caller: &Caller,
        file: ReadFile,
    ) -> Result<BatchView> {
        let ReadFile { reading, mut matched, guesses, rows: typed, .. } = file;
        let has_guessed_names = !guesses.names.is_empty();
        let mut importer = Importer::new(caller, reading.columns.clone(), guesses, &typed);
        let mut batch = Batch::new(caller, reading);
        let (mut rest, mut scopes, mut index) = (typed.into_iter(), BTreeSet::new(), None);
        while rest.len() > 0 {
            let typed: Vec<_> = rest.by_ref().take(ROUND).collect();
            let addresses = typed.iter().filter_map(|row| importer.address_in(row)).collect();
            let holders = self.store.ids_by_email(addresses).await?;
            // A number matters only where the address names nobody.
            let is_unknown = |row: &&TypedRow| {
                importer.address_in(row).is_none_or(|it| !holders.contains_key(&it))
            };
            let numbers = Vec::from_iter(
                typed.iter().filter(is_unknown).filter_map(|row| importer.number_in(row)),
            );
            if index.is_none() && !numbers.is_empty() {
                index = Some(self.index().await?);
            }
            let with = |number: &str| {
                Some((number.to_owned(), index.as_ref()?.with_number(caller.catalog(), number)))
            };
            let numbered = HashMap::from_iter(numbers.into_iter().filter_map(with));
            let ids = typed.iter().filter_map(|row| importer.id_in(row));
            let ids = ids.chain(holders.values().chain(numbered.values().flatten()).copied());
            let profiles = self.store.profiles(Vec::from_iter(ids)).await?;
            let known = Known { profiles, holders, numbered };
            let sponsors = typed.iter().filter_map(|row| importer.sponsor_in(row)).collect();
            importer.continue_as(self.with_sponsors(caller, sponsors).await?);
            let rows: Vec<_> = typed
                .into_iter()
                .map(|row| importer.preview(row, &known, StaffId(Uuid::now_v7())))
                .collect();
            let named = rows
                .iter()
                .filter(|row| row.is_work())
                .filter_map(|row| row.values().get("scopes")?.as_array());
            scopes.extend(named.flatten().filter_map(|scope| Some(scope.as_str()?.to_owned())));
            rows::append(&mut batch, files, &rows).await?;
        }
        let reading = &mut batch.reading;
        reading.columns = importer.columns().to_vec();
        reading.doubts.extend(importer.doubts());
        reading.doubts_bind |= has_guessed_names && batch.tally.counts.create > 0;
        reading.warnings.extend(Box::pin(self.warning_of_new(caller, scopes)).await?);
        reading.lacks_roles = importer.lacks_roles();

        let roles = matched.iter_mut().filter(|column| column.used_as.as_deref() == Some("roles"));
        for value in
            roles.flat_map(|column| &mut column.values).filter(|value| value.meaning.is_none())
        {
            value.meaning = importer.role_meant_by(&value.text).map(|role| role.to_string());
        }
        let bytes = serde_json::to_vec(&matched).trying("encode columns")?;
        let key = matching_key(batch.id);
        let columns = async { Ok(files.put(&key, "application/json", bytes).await?) };
        let preview = Box::pin(self.keep_preview(batch, Work::Import(Decisions::default())));
        let ((), view) = tokio::try_join!(columns, preview)?;
        Ok(BatchView { columns: Some(matched), ..view })
    }

    /// Once there is a list, a scope that is not in it may be a slip.
    async fn warning_of_new(
        &self,
        caller: &Caller,
        mut scopes: BTreeSet<String>,
    ) -> Result<Option<String>> {
        if scopes.is_empty() {
            return Ok(None);
        }
        let listed = caller.listed_scopes(&*self.index().await?)?;
        scopes.retain(|scope| listed.iter().all(|known| known.path.as_str() != scope));
        let new = wording::some_of(scopes.iter().map(|scope| quoted(scope)));
        Ok(new.filter(|_| !listed.is_empty()).map(|new| {
            format!("The list of scopes does not have {new}. Check the spelling, as a mistyped scope hides people from their own office.")
        }))
    }

    /// `batch` with the file's own columns, if it is an import.
    pub async fn with_columns(
        &self,
        files: &Files,
        caller: &Caller,
        batch: BatchView,
    ) -> Result<BatchView> {
        if !batch.reading.has_matching {
            return Ok(batch);
        }
        let bytes = match files.get(&matching_key(batch.id)).await {
            // A program that is following its progress can do without them.
            Err(_) if batch.status != BatchStatus::Previewed => return Ok(batch),
            bytes => bytes?,
        };
        // The parser's own message could quote a name.
        let mut columns: Vec<Matched> = serde_json::from_slice(&bytes).map_err(|_| {
            Error::Unavailable("an import's stored columns are unreadable".to_owned())
        })?;
        // As in the rows, nothing is shown that stands under a field now hidden.
        let hidden = batch.reading.columns.iter().filter(|column| !column.is_visible_to(caller));
        for hidden in hidden {
            let matching =
                columns.iter_mut().filter(|column| column.used_as.as_deref() == Some(hidden.key()));
            matching.for_each(|column| (column.used_as, column.samples) = Default::default());
        }
        Ok(BatchView { columns: Some(columns), ..batch })
    }
}
