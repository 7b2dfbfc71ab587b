//! Places the columns that have one of the released headings.

use std::cmp::Reverse;

use super::{Matching, Origin, SourceColumn};
use crate::{
    FileError, Kind, Mode, Options,
    columns::{EMAIL, FIRST_NAME, ID, LAST_NAME, UNTIL},
    headings::{Fit, Meaning},
    notes::Notes,
};

/// Where two headings mean one column, the closer fit gets it. Addresses are chosen elsewhere.
pub fn place(
    matching: &mut Matching,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), FileError> {
    let Matching { sources, headings, .. } = matching;
    let claim = |(place, source): (usize, &SourceColumn)| {
        let meaning = *headings.meanings(source.heading).first()?;
        let key = meaning.column.key.as_str();
        let is_anothers = source.is_about_others && [FIRST_NAME, LAST_NAME].contains(&key);
        (key != EMAIL && !is_anothers).then_some((place, meaning))
    };
    let mut claims: Vec<_> = sources.iter().enumerate().filter_map(claim).collect();
    claims.sort_by_key(|(_, meaning)| Reverse(meaning.fit));

    let mut placed: Vec<(usize, Meaning)> = Vec::new();
    for (place, meaning) in claims {
        let key = &meaning.column.key;
        match placed.iter().find(|(_, held)| held.column.key == *key) {
            None => placed.push((place, meaning)),
            Some((holder, held)) if held.fit != Fit::Alias && meaning.fit == Fit::Alias => {
                notes.warn(lost_to(&sources[place], &sources[*holder], key));
            }
            Some(_) if key == UNTIL => {
                notes.needed_guessing = true;
                placed.push((place, meaning));
            }
            Some((holder, _)) => tie(&sources[*holder], &sources[place], key, options, notes)?,
        }
    }
    for (place, Meaning { column, .. }) in placed {
        let source = &mut sources[place];
        source.key = (column.kind != Kind::ReadOnly).then_some(&column.key);
        source.origin = Origin::Known;
    }
    warn_of_other_meanings(matching, notes);
    Ok(())
}

pub fn lost_to(loser: &SourceColumn, holder: &SourceColumn, key: &str) -> String {
    format!("The column {} was ignored, because {} also means {key}.", loser.name(), holder.name())
}

/// Two headings fit equally well, and `first` is taken.
pub fn tie(
    first: &SourceColumn,
    second: &SourceColumn,
    key: &str,
    options: &Options,
    notes: &mut Notes,
) -> Result<(), FileError> {
    if options.mode == Mode::FirstRelease {
        let (first, second) = (first.heading.to_owned(), second.heading.to_owned());
        return Err(FileError::DuplicateColumn { key: key.to_owned(), first, second });
    }
    if !first.texts().eq(second.texts()) {
        let message = format!("{} Check that it is the right one.", lost_to(second, first, key));
        notes.doubt("two_columns", Some(first.position), message);
    }
    Ok(())
}

/// Staffroom's ids are UUIDs of version 7. A column with none of them holds another system's,
/// unless it is spelt `id` and nothing else in the file is foreign: then a mistake is likelier.
pub fn set_aside_foreign_ids(matching: &mut Matching, is_foreign: bool, notes: &mut Notes) {
    let Some(addresses) = matching.with_use(EMAIL).map(|source| source.cells.len()) else { return };
    let is_ours = |text: &str| {
        text.split('-').map(str::len).eq([8, 4, 4, 4, 12]) && text.as_bytes()[14] == b'7'
    };
    let is_foreign = !matching.is_export && (is_foreign || !matching.unknown().is_empty());
    let Some(ids) = matching.sources.iter_mut().find(|source| source.is(ID)) else { return };
    let is_on_every_row = ids.cells.len() >= addresses.max(2);
    let is_spelt_ours = ids.heading == ID;
    let may_be_foreign =
        !is_spelt_ours || (!ids.cells.is_empty() && (is_foreign || is_on_every_row));
    if may_be_foreign && !ids.texts().any(is_ours) {
        ids.let_go();
        notes.needed_guessing |= is_spelt_ours;
    }
}

/// An institution's field called "Start date" takes that heading from `access_from`.
fn warn_of_other_meanings(matching: &Matching, notes: &mut Notes) {
    for source in matching.used() {
        let meanings = matching.headings.meanings(source.heading);
        let mut keys = meanings.iter().map(|meaning| &meaning.column.key);
        if let Some(other) = keys.find(|key| *key != EMAIL && matching.with_use(key).is_none()) {
            notes.warn(format!(
                "The column {} was read as {}. If it means {other}, change its heading to that.",
                source.name(),
                source.key.unwrap_or_default()
            ));
        }
    }
}
