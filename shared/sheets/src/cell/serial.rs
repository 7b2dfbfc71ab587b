//! A spreadsheet stores a date as a count of days.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};

const SECONDS_A_DAY: f64 = 86_400.0;

/// Where a workbook starts counting.
#[derive(Clone, Copy, Default)]
pub enum Epoch {
    #[default]
    Year1900,
    /// Older workbooks from a Mac.
    Year1904,
}

impl Epoch {
    /// The date and time that `serial` stands for. A count this small is never a real date here:
    /// it is a time of day, a bare year, or the zero that a formula gives for a blank.
    pub fn date_time(self, serial: f64) -> Option<NaiveDateTime> {
        if !(3_000.0..2_958_466.0).contains(&serial) {
            return None;
        }
        let day_zero = match self {
            // Not the 31st, because the count includes 29 February 1900, which never was.
            Self::Year1900 => NaiveDate::from_ymd_opt(1899, 12, 30),
            Self::Year1904 => NaiveDate::from_ymd_opt(1904, 1, 1),
        };
        let elapsed = TimeDelta::try_seconds((serial * SECONDS_A_DAY).round() as i64)?;
        day_zero?.and_time(NaiveTime::MIN).checked_add_signed(elapsed)
    }
}
