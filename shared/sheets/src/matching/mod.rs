//! Gives each column its use: by the released headings, then by guessing, then as the uploader says.

mod addresses;
mod guesses;
mod known;
mod meanings;
mod shown;
mod source;
mod suspects;

pub use meanings::Meanings;
pub use shown::shown;
pub use source::{Origin, SourceColumn};
use staffroom_rules::{profile::PERSONAL_EMAIL, value::text::quoted};
pub use suspects::alarming;

use crate::{
    FileError, Kind, Mode, Options,
    columns::{EMAIL, FULL_NAME, SHARED, STATUS},
    header::Header,
    headings::Headings,
    notes::Notes,
    record::Record,
};

/// What an export and a file of errors have beside the columns that are read.
const EXPORT_ONLY: [&str; 6] =
    ["activated_at", "suspended_at", "created_at", "last_signed_in_at", "second_factor", "stage"];
const ERRORS_ONLY: [&str; 2] = ["Original line", "What to correct"];

pub struct Matching<'a> {
    /// In file order.
    pub sources: Vec<SourceColumn<'a>>,
    pub row_count: usize,
    pub is_export: bool,
    pub is_errors_file: bool,
    headings: &'a Headings<'a>,
}

impl<'a> Matching<'a> {
    pub fn of(
        header: &Header<'a>,
        records: &[&'a Record],
        headings: &'a Headings<'a>,
        options: &'a Options,
        notes: &mut Notes,
    ) -> Result<Self, FileError> {
        let has_all =
            |own: &[&str]| own.iter().all(|own| header.texts.values().any(|it| it == own));
        let mut matching = Self {
            sources: source::survey(header, records),
            row_count: records.len(),
            // The first release did not write the last two.
            is_export: has_all(&EXPORT_ONLY[..3]),
            is_errors_file: has_all(&ERRORS_ONLY),
            headings,
        };
        // Even in what is left of an export, the day of a suspension is no last day.
        let own =
            matching.sources.iter_mut().filter(|source| EXPORT_ONLY.contains(&source.heading));
        own.for_each(|source| source.sense = None);
        // Whoever made the file of errors had chosen it.
        let is_chosen =
            |it: &&mut SourceColumn| it.heading == PERSONAL_EMAIL && has_all(&ERRORS_ONLY);
        let chosen = matching.sources.iter_mut().filter(is_chosen);
        chosen.for_each(|source| source.take_as(PERSONAL_EMAIL, Origin::Known));
        // The guess does not depend on the answers, so that one answer changes one column.
        let mut guessing = Notes::default();
        known::place(&mut matching, options, &mut guessing)?;
        addresses::choose(&mut matching, options, &mut guessing)?;
        let is_foreign =
            options.mode != Mode::FirstRelease || notes.needed_guessing || guessing.needed_guessing;
        guesses::make(&mut matching, is_foreign, &mut guessing);
        let guessed = Vec::from_iter(matching.sources.iter().map(|source| source.key));
        matching.obey(options)?;

        let is_answered = |position: usize| {
            let mut both = matching.sources.iter().zip(&guessed);
            options.columns.contains_key(&position)
                || both.any(|(now, was)| now.position == position && now.key != *was)
        };
        notes.needed_guessing |= guessing.needed_guessing;
        guessing.warnings.into_iter().for_each(|warning| notes.warn(warning));
        guessing.doubts.retain(|it| it.code != "no_address" || matching.with_use(EMAIL).is_none());
        notes
            .doubts
            .extend(guessing.doubts.into_iter().filter(|it| !it.column.is_some_and(is_answered)));
        suspects::doubt(&matching, options, notes);
        Ok(matching)
    }

    pub fn used(&self) -> impl Iterator<Item = &SourceColumn<'a>> {
        self.sources.iter().filter(|source| source.key.is_some())
    }

    pub fn with_use(&self, key: &str) -> Option<&SourceColumn<'a>> {
        self.sources.iter().find(|source| source.is(key))
    }

    pub fn kind_of(&self, source: &SourceColumn) -> Kind {
        let column = source.key.and_then(|key| self.headings.with_key(key));
        column.map_or(Kind::Text, |column| column.kind)
    }

    pub fn is_field(&self, source: &SourceColumn) -> bool {
        source.key.and_then(|key| self.headings.with_key(key)).is_some_and(|column| column.is_field)
    }

    /// Our own status counts among them, as it changes nobody who exists.
    pub fn ignored(&self) -> Vec<String> {
        let is_ours = |it: &SourceColumn| {
            it.heading == STATUS && it.texts().all(|text| text.starts_with("user::"))
        };
        self.headings_of(|source| source.key.is_none() || (source.is(STATUS) && is_ours(source)))
    }

    pub fn unknown(&self) -> Vec<String> {
        self.headings_of(|source| match source.origin {
            _ if source.key.is_some() || self.is_own(source) => false,
            Origin::Known => !self.is_export,
            origin => origin != Origin::Chosen,
        })
    }

    fn is_own(&self, source: &SourceColumn) -> bool {
        (self.is_export && EXPORT_ONLY.contains(&source.heading))
            || (self.is_errors_file && ERRORS_ONLY.contains(&source.heading))
    }

    fn headings_of(&self, test: impl Fn(&SourceColumn) -> bool) -> Vec<String> {
        let sources = self.sources.iter().filter(|it| !it.heading.is_empty() && test(it));
        sources.map(|source| shown::shortened(source.heading)).collect()
    }

    fn obey(&mut self, options: &'a Options) -> Result<(), FileError> {
        let refuse = |member, message| Err(FileError::BadAnswer(member, message));
        for (position, key) in &options.columns {
            let key = key.as_deref();
            let is_usable = |key: &&str| {
                [FULL_NAME, STATUS].contains(key)
                    || self.headings.with_key(key).is_some_and(|it| it.kind != Kind::ReadOnly)
            };
            if let Some(key) = key.filter(|key| !is_usable(key)) {
                return refuse("columns", format!("A column cannot be used as {}.", quoted(key)));
            }
            let Some(source) = self.sources.iter_mut().find(|it| it.position == *position) else {
                return refuse("columns", format!("The file has no column with index {position}."));
            };
            if source.origin != Origin::Known || source.key != key {
                (source.key, source.origin) = (key, Origin::Chosen);
            }
        }
        for key in options.columns.values().flatten().filter(|key| !SHARED.contains(&key.as_str()))
        {
            let mut chosen = Vec::new();
            for source in self.sources.iter_mut().filter(|source| source.is(key)) {
                if options.columns.contains_key(&source.position) {
                    chosen.push(source.name());
                } else {
                    (source.key, source.origin) = (None, Origin::Chosen);
                }
            }
            if let [first, second, ..] = &chosen[..] {
                let message = format!("The columns {first} and {second} cannot both be {key}.");
                return refuse("columns", message);
            }
        }
        match options.values.keys().find(|at| self.sources.iter().all(|it| it.position != **at)) {
            Some(at) => refuse("values", format!("The file has no column with index {at}.")),
            None => Ok(()),
        }
    }
}
