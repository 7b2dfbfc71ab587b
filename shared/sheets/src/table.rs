//! A file that has been opened, and whose columns have yet to be given their uses.

use staffroom_rules::Moment;

use crate::{
    Column, FileError, Mode, Options, Sheet,
    file_type::FileType,
    header::Header,
    headings::Headings,
    matching::{self, Matching},
    notes::Notes,
    record::Content,
    rows, text, workbook,
};

pub struct Table<'c> {
    headings: Headings<'c>,
    content: Content,
    notes: Notes,
}

impl<'c> Table<'c> {
    /// The format is told by the content. Of `options`, only the mode, the encoding and the sheet matter yet.
    pub fn open(bytes: &[u8], columns: &'c [Column], options: &Options) -> Result<Self, FileError> {
        if bytes.len() > options.mode.most_bytes() {
            return Err(FileError::TooLarge(options.mode.most_bytes()));
        }
        let (headings, mut notes) = (Headings::new(columns), Notes::default());
        let content = match FileType::of(bytes)? {
            FileType::Text => text::read(bytes, &headings, options.encoding.as_deref())?,
            book => workbook::read(bytes, book, &headings, options.sheet.as_deref(), &mut notes)?,
        };
        Ok(Self { headings, content, notes })
    }

    pub fn has_guessed_encoding(&self) -> bool {
        self.content.guessed_encoding.is_some()
    }

    /// False if the sheet is read only because it was asked for.
    pub fn is_usual_sheet(&self) -> bool {
        !self.content.is_unusual_sheet
    }

    /// Each heading with its column's index.
    pub fn headings(&self) -> Result<Vec<(usize, &str)>, FileError> {
        Ok(self.header()?.texts.into_iter().collect())
    }

    /// The one that is read, in a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.content.sheet.as_deref()
    }

    /// Those that may list staff.
    pub fn sheets(&self) -> &[String] {
        &self.content.sheets
    }

    pub fn read(&self, options: &Options, moment: Moment) -> Result<Sheet, FileError> {
        let (header, mut notes) = (self.header()?, self.notes.clone());
        if header.below.len() > options.mode.most_rows() {
            return Err(FileError::TooManyRows(options.mode.most_rows()));
        }
        let records = header.rows(&self.headings, &mut notes)?;
        let matching = Matching::of(&header, &records, &self.headings, options, &mut notes)?;
        let people = rows::read(&header, &records, &matching, options, moment, &mut notes)?;

        let mut cells = people.rows.iter().flat_map(|row| &row.cells);
        let guess =
            self.content.guessed_encoding.filter(|_| cells.any(|cell| !cell.text.is_ascii()));
        if let Some((_, name)) = guess {
            let sentence = format!(
                "The file does not say how its text is encoded, and was read as {name}. \
                 If any names look wrong, choose another encoding."
            );
            if people.has_unconfirmed_letters() {
                notes.warn_and_doubt("encoding", sentence);
            } else {
                notes.warn(sentence);
            }
        }
        Ok(Sheet {
            ignored: matching.ignored(),
            unknown: matching.unknown(),
            matched: matching::shown(&matching, options),
            columns: people.columns,
            rows: people.rows,
            is_errors_file: matching.is_errors_file,
            alarming: matching::alarming(&matching),
            is_first_release: options.mode == Mode::FirstRelease && !notes.needed_guessing,
            date_order: notes.date_order,
            guessed_encoding: guess.map(|(label, _)| label.to_owned()),
            warnings: notes.warnings,
            doubts: notes.doubts,
        })
    }

    fn header(&self) -> Result<Header<'_>, FileError> {
        match Header::find(&self.content.records, &self.headings) {
            Some(header) if header.is_named || !self.content.is_markup => Ok(header),
            _ if self.content.records.is_empty() => Err(FileError::NoRows),
            // Many systems' "Export to Excel" is HTML under the name .xls.
            _ if self.content.is_markup => Err(FileError::UnsupportedFormat("a web page or XML")),
            _ => Err(FileError::NoHeader),
        }
    }
}
