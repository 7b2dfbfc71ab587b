//! An export's file while it is being written, over as many steps as that takes.

use serde::{Deserialize, Serialize};
use staffroom_aws::{Files, Upload};
use staffroom_rules::{
    Refusal,
    policy::Caller,
    profile::Profile,
    report::{Format, Report},
    value::StaffId,
};
use staffroom_store::{Context, Export};

use super::{
    Csv, file_key,
    xlsx::{self, Sums},
};
use crate::{Result, Services, common::step::Deadline};

const CSV: &str = "text/csv; charset=utf-8";
const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/// What one step leaves for the next, in S3, followed by the rows that do not yet fill a part.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Place {
    /// Found at the start, so that a change meanwhile neither skips nor repeats anyone.
    pub people_left: Vec<StaffId>,
    pub added_columns: Vec<String>,
    pub log_before: Option<String>,
    rows: usize,
    upload: Option<Upload>,
    /// Present if it is a workbook.
    workbook: Option<Sums>,
}

pub(super) struct Draft<'a> {
    pub services: &'a Services,
    pub caller: &'a Caller,
    /// The bytes that do not yet fill a part, and then this step's rows in either form.
    csv: Csv,
    xml: String,
    pub place: Place,
    files: &'a Files,
    key: String,
    deadline: Deadline,
}

/// Two take turns, so that a step which is run again finds what it started from.
fn place_key(file: &str, steps: u32) -> String {
    format!("{file}.draft-{}", steps % 2)
}

impl<'a> Draft<'a> {
    pub async fn open(
        services: &'a Services,
        caller: &'a Caller,
        files: &'a Files,
        export: &Export,
        steps: u32,
    ) -> Result<Self> {
        let (mut place, key, deadline) = (Place::default(), file_key(export), Deadline::start());
        let csv = Csv::after(match export.format {
            Format::Csv => Csv::START.to_vec(),
            Format::Xlsx => xlsx::start(place.workbook.insert(Sums::default()))?,
        });
        let mut draft =
            Self { services, caller, csv, xml: String::new(), place, files, key, deadline };
        if steps > 0 {
            let file = files.get(&place_key(&draft.key, steps)).await?;
            let (place, rows) = postcard::take_from_bytes(&file).trying("read a draft")?;
            (draft.place, draft.csv) = (place, Csv::after(rows.to_vec()));
            return Ok(draft);
        }
        match &export.report {
            Report::Staff(filter) => Box::pin(draft.start_staff(filter, export.sort)).await?,
            Report::Log { .. } => draft.start_log()?,
            Report::SignIns { .. } => draft.start_sign_ins()?,
            Report::Access { .. } => Box::pin(draft.start_access()).await?,
            Report::Leavers { leavers } => Box::pin(draft.start_leavers(*leavers)).await?,
            Report::Review { review } => Box::pin(draft.start_review(*review)).await?,
            Report::Person { .. } => {}
        }
        Ok(draft)
    }

    /// Without the headings.
    pub fn rows(&self) -> usize {
        self.place.rows - 1
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        self.place.rows += 1;
        match self.place.workbook {
            None => self.csv.row(cells),
            Some(_) if self.place.rows <= xlsx::MOST_ROWS => {
                xlsx::add_row(&mut self.xml, self.place.rows, cells)
            }
            Some(_) => Err(Refusal::TooLarge("a workbook holds").into()),
        }
    }

    /// All that has yet to be stored, and its type.
    fn take_bytes(&mut self) -> Result<(Vec<u8>, &'static str)> {
        let mut bytes = std::mem::take(&mut self.csv).finish()?;
        let Some(sums) = &mut self.place.workbook else { return Ok((bytes, CSV)) };
        bytes.extend(xlsx::piece(sums, &self.xml)?);
        Ok((bytes, XLSX))
    }

    /// Says whether those were the last.
    pub async fn add_rows(&mut self, report: &Report) -> Result<bool> {
        loop {
            match report {
                Report::Staff(_) => Box::pin(self.add_staff()).await?,
                Report::Log { log } => Box::pin(self.add_log(log)).await?,
                Report::SignIns { sign_ins } => Box::pin(self.add_sign_ins(sign_ins)).await?,
                Report::Access { on } => Box::pin(self.add_access(*on)).await?,
                Report::Leavers { leavers } => Box::pin(self.add_leavers(*leavers)).await?,
                Report::Review { review } => Box::pin(self.add_review(*review)).await?,
                Report::Person { person } => Box::pin(self.add_personal_data(*person)).await?,
            }
            let is_whole = self.place.people_left.is_empty() && self.place.log_before.is_none();
            if is_whole || self.deadline.has_passed() {
                return Ok(is_whole);
            }
        }
    }

    pub async fn next_people(&mut self, most: usize) -> Result<Vec<Profile>> {
        let left = &mut self.place.people_left;
        let ids = Vec::from_iter(left.drain(..most.min(left.len())));
        self.services.store.profiles_to_show(&ids).await
    }

    pub async fn put_by(mut self, steps: u32) -> Result<()> {
        let (mut rows, content_type) = self.take_bytes()?;
        let Self { mut place, files, key, .. } = self;
        if rows.len() >= Upload::SMALLEST_PART {
            let upload = match &mut place.upload {
                Some(upload) => upload,
                none => none.insert(files.start_upload(&key, content_type).await?),
            };
            files.add_part(upload, std::mem::take(&mut rows)).await?;
        }
        let file = [postcard::to_stdvec(&place).trying("encode a draft")?, rows].concat();
        Ok(files.put(&place_key(&key, steps), "application/octet-stream", file).await?)
    }

    pub async fn finish(mut self) -> Result<()> {
        let (mut rows, content_type) = self.take_bytes()?;
        let Self { place, files, key, .. } = self;
        rows.extend(place.workbook.map(xlsx::end).transpose()?.unwrap_or_default());
        let Some(mut upload) = place.upload else {
            return Ok(files.put(&key, content_type, rows).await?);
        };
        if !rows.is_empty() {
            files.add_part(&mut upload, rows).await?;
        }
        Ok(files.finish_upload(upload).await?)
    }
}
