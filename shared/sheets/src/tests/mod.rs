//! Each kind of file, read through the public interface.

mod csv_layout;
mod dates;
mod encodings;
mod formats;
mod guesses;
mod headers;
mod leavers;
mod limits;
mod names;
mod ods_book;
mod posts;
mod properties;
mod samples;
mod workbook;
mod xls_book;
mod xlsx;

use staffroom_rules::Moment;

use crate::{Column, FileError, Kind, Options, Sheet, Table, profile_columns};

/// The profile's columns and two of an institution's own.
fn columns() -> Vec<Column> {
    let mut columns = profile_columns();
    columns.push(field("job_title", "Job title"));
    columns.push(field("employee_number", "Staff number"));
    columns
}

fn field(key: &str, label: &str) -> Column {
    Column {
        key: key.to_owned(),
        headings: vec![label.to_owned()],
        kind: Kind::Text,
        is_field: true,
    }
}

fn read(file: &[u8], columns: &[Column], options: &Options) -> Result<Sheet, FileError> {
    let now = "2031-03-03T09:00:00Z".parse().unwrap();
    Table::open(file, columns, options)?
        .read(options, Moment { now, zone: chrono_tz::Europe::London })
}

/// As the page reads it.
fn hearing() -> Options {
    Options { mode: crate::Mode::Guided, ..Options::default() }
}

fn read_with(file: impl AsRef<[u8]>, options: &Options) -> Result<Sheet, FileError> {
    read(file.as_ref(), &columns(), options)
}

#[track_caller]
fn sheet(file: impl AsRef<[u8]>) -> Sheet {
    read_with(file, &Options::default()).unwrap()
}

#[track_caller]
fn refusal(file: impl AsRef<[u8]>) -> FileError {
    read_with(file, &Options::default()).unwrap_err()
}

impl Sheet {
    fn keys(&self) -> Vec<&str> {
        self.columns.iter().map(|found| found.key.as_str()).collect()
    }

    fn lines(&self) -> Vec<u32> {
        self.rows.iter().map(|row| row.line).collect()
    }

    #[track_caller]
    fn values(&self, key: &str) -> Vec<&str> {
        let index = self.keys().iter().position(|found| *found == key);
        let index = index.unwrap_or_else(|| panic!("no {key} in {:?}", self.matched));
        self.rows.iter().map(|row| row.cells[index].text.as_str()).collect()
    }

    fn doubts(&self) -> Vec<&str> {
        self.doubts.iter().map(|doubt| doubt.code.as_str()).collect()
    }

    /// Each row's values under these keys, with `|` between them.
    fn show(&self, keys: &str) -> Vec<String> {
        let columns = Vec::from_iter(keys.split(' ').map(|key| self.values(key)));
        let row = |at: usize| Vec::from_iter(columns.iter().map(|values| values[at])).join("|");
        (0..self.rows.len()).map(row).collect()
    }

    fn faulty_lines(&self) -> Vec<u32> {
        self.rows
            .iter()
            .filter(|row| {
                row.problem.is_some() || row.cells.iter().any(|cell| cell.problem.is_some())
            })
            .map(|row| row.line)
            .collect()
    }

    #[track_caller]
    fn assert_warns(&self, words: &str) {
        assert!(self.warnings.iter().any(|warning| warning.contains(words)), "{:?}", self.warnings);
    }
}
