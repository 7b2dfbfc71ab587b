//! The files that an import hands back: a template, and the rows that failed.

use staffroom_aws::Files;
use staffroom_rules::{
    batch::{RowAction, RowError},
    policy::Caller,
};
use staffroom_store::BatchKind;

use super::rows::ROUND;
use crate::{Result, Services, exports::Csv};

/// The headings that the caller can fill in. It has no example row, which could be imported by mistake.
pub fn import_template(caller: &Caller) -> Result<Vec<u8>> {
    caller.may_manage_staff()?;
    let fixed = staffroom_sheets::profile_columns()
        .into_iter()
        .map(|column| column.key)
        .filter(|key| key != "id");
    let fields = caller.fields().into_iter().filter(|field| field.editable).map(|field| field.name);
    let mut csv = Csv::default();
    csv.row(fixed.chain(fields))?;
    csv.finish()
}

impl Services {
    /// A link to an import's bad rows as a CSV, each with its faults, to mend and upload again.
    /// It goes through S3 as it can be larger than a function may return.
    pub async fn import_errors_url(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
    ) -> Result<String> {
        let (batch, progress) = &self.own_batch(caller, BatchKind::Import, id).await?;
        let columns =
            (0..).zip(&batch.reading.columns).filter(|(_, column)| column.is_visible_to(caller));
        let (places, headings): (Vec<usize>, Vec<_>) =
            columns.map(|(place, column)| (place, column.key())).unzip();
        let mut csv = Csv::default();
        csv.row(headings.into_iter().chain(["Original line", "What to correct"]))?;
        // A round at a time, as the rows take many times the room of the lines made from them.
        let mut after = None;
        loop {
            let chunk = self.row_chunk(files, caller, (batch, progress), after, ROUND).await?;
            for (_, row) in chunk.rows.iter().filter(|(_, row)| row.action == RowAction::Error) {
                let faults: Vec<_> = row.errors.iter().map(sentence).collect();
                let cells = places.iter().filter_map(|place| row.cells.get(*place));
                csv.row(cells.chain(&row.spill).chain([&row.line.to_string(), &faults.join(" ")]))?;
            }
            after = chunk.more_after;
            if after.is_none() {
                break;
            }
        }
        let key = format!("imports/{}/errors.csv", batch.id);
        files.put(&key, "text/csv; charset=utf-8", csv.finish()?).await?;
        Ok(files.download_url(&key, "rows-to-correct.csv").await?)
    }
}

fn sentence(error: &RowError) -> String {
    match error.field.trim_start_matches("fields.") {
        "" => error.message.clone(),
        heading => format!("{heading}: {}", error.message),
    }
}
