//! Why a whole file is refused.

use staffroom_rules::wording::number;

/// A refusal of the whole file. It displays as sentences that name the cause and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileError {
    #[error("The file is larger than {} MB. Split it into smaller files.", .0 / (1024 * 1024))]
    TooLarge(usize),
    #[error(
        "The file holds far more than a staff list needs. \
         Copy only the staff rows and columns into a new workbook and upload that."
    )]
    TooMuchContent,
    #[error("The file has more than {} rows. Split it into smaller files.", number(*.0))]
    TooManyRows(usize),
    #[error("The file has no rows of staff. Put one person on each row, below a row of headings.")]
    NoRows,
    #[error(
        "The file has no row of headings above a column of email addresses, and no heading “id”. \
         Add a row of headings above the staff, and separate the columns with commas, semicolons \
         or tabs."
    )]
    NoHeader,
    #[error(
        "Line {line} starts a second table with different headings. \
         Put each table in a file of its own."
    )]
    SecondHeader { line: u32 },
    #[error("The columns “{first}” and “{second}” both mean {key}. Remove or rename one of them.")]
    DuplicateColumn { key: String, first: String, second: String },
    #[error(
        "The date “{text}” on line {line} could be day first or month first, and no other date \
         in the file settles it. Choose the order, or write dates like 2031-09-15."
    )]
    AmbiguousDates { line: u32, text: String },
    #[error(
        "The date “{day_first}” on line {day_first_line} is day first, but “{month_first}” on \
         line {month_first_line} is month first. Write all dates in one order, or choose the \
         order to see which rows do not fit it."
    )]
    MixedDates {
        day_first: String,
        day_first_line: u32,
        month_first: String,
        month_first_line: u32,
    },
    #[error("The file has no sheet {wanted}. Its sheets are: {known}.")]
    UnknownSheet { wanted: String, known: String },
    /// The member of [`crate::Options`] that does not fit the file, and why.
    #[error("{1}")]
    BadAnswer(&'static str, String),
    #[error("“{0}” is not a known encoding. Choose another, or save the file as CSV UTF-8.")]
    UnknownEncoding(String),
    #[error(
        "The file is not valid {0} text. Choose another encoding, or save the file as CSV UTF-8."
    )]
    WrongEncoding(&'static str),
    #[error(
        "The file is mostly UTF-8, but line {line} is in another encoding or is damaged. \
         Retype that line and save the file as CSV UTF-8."
    )]
    MixedEncodings { line: u32 },
    #[error(
        "The file is {0}, which cannot be imported. Open the staff list in a spreadsheet program \
         and save it as an Excel workbook (.xlsx) or as CSV UTF-8."
    )]
    UnsupportedFormat(&'static str),
    #[error(
        "The file is damaged or is not a spreadsheet. Open it in a spreadsheet program and save \
         it again as an Excel workbook (.xlsx) or as CSV UTF-8."
    )]
    Unreadable,
    #[error(
        "Line {line} holds a zero byte, so the file is damaged or is not text. Open it in a \
         spreadsheet program and save it again as an Excel workbook (.xlsx) or as CSV UTF-8."
    )]
    ZeroByte { line: u32 },
}

impl FileError {
    /// A stable name for programs.
    pub fn code(&self) -> &'static str {
        match self {
            Self::TooLarge(_) | Self::TooMuchContent => "too_large",
            Self::TooManyRows(_) => "too_many_rows",
            Self::NoRows => "no_rows",
            Self::NoHeader => "no_header",
            Self::SecondHeader { .. } => "second_header",
            Self::DuplicateColumn { .. } => "duplicate_column",
            Self::AmbiguousDates { .. } => "ambiguous_dates",
            Self::MixedDates { .. } => "mixed_dates",
            Self::UnknownSheet { .. } => "unknown_sheet",
            Self::BadAnswer(..) => "invalid",
            Self::UnknownEncoding(_) => "unknown_encoding",
            Self::WrongEncoding(_) | Self::MixedEncodings { .. } => "wrong_encoding",
            Self::UnsupportedFormat(_) | Self::Unreadable | Self::ZeroByte { .. } => {
                "unreadable_file"
            }
        }
    }
}
