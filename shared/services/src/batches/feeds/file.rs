//! Reading a feed's file under its layout, with no guessing.

use std::{
    borrow::Cow,
    collections::{BTreeMap, HashMap},
    io::Read,
};

use flate2::read::MultiGzDecoder;
use staffroom_rules::{
    batch::{QuestionKind, RoleNames, Statement, TypedRow, Unmatched},
    catalog::EMPLOYEE_NUMBER,
    policy::Caller,
    value::text::quoted,
    wording,
};
use staffroom_sheets::{Column, FULL_NAME, FileError, Kind, Mode, Options, STATUS, Sheet, Table};
use staffroom_store::{FeedState, Reading};

use crate::batches::{
    layouts::keys_of,
    reading::{MOST_IGNORED_NAMED, columns_of, shorten, typed, wanted_columns},
};

const EMPTY: &str = "The file lists nobody.";
const FLIPPED: &str =
    "Its dates seem to have the day and the month the other way round, and would be misread.";
const NO_HEADINGS: &str = "The file lists nobody, or lacks the column of email addresses.";

/// What a file says, and why its run must be held, if so.
#[derive(Default)]
pub(super) struct FeedFile {
    pub reading: Reading,
    pub statements: Vec<Statement>,
    pub holds: Vec<String>,
}

/// A file's rows, and each column's index by the name that a layout knows it by.
pub(super) struct LaidOut {
    pub sheet: Sheet,
    pub keys: BTreeMap<String, usize>,
    pub wanted: Vec<Column>,
}

/// `caller` is the feed.
pub(super) fn read(
    caller: &Caller,
    bytes: &[u8],
    state: &FeedState,
) -> Result<FeedFile, FileError> {
    let held = |why: &str| Ok(FeedFile { holds: vec![why.to_owned()], ..FeedFile::default() });
    let mut laid_out = match lay_out(caller, &unpacked(bytes)?, state) {
        Err(FileError::NoRows) => return held(EMPTY),
        Err(FileError::NoHeader) => return held(NO_HEADINGS),
        outcome => outcome?,
    };
    let rows = laid_out.take_rows(state);
    let (LaidOut { sheet, keys, wanted }, layout) = (laid_out, &state.layout);
    let lacking = state.spellings.iter().filter(|(key, _)| !keys.contains_key(*key));
    let tells_of_leaving = |key: &String| {
        let used_as = layout.columns.get(key).and_then(Option::as_deref);
        matches!(used_as, Some(STATUS | "access_until"))
    };
    let hides_leavers = lacking.clone().any(|(key, _)| tells_of_leaving(key));
    let holds = wording::some_of(lacking.map(|(_, heading)| quoted(heading)))
        .map(|headings| format!("The file lacks the column {headings}."));
    // With no numbers, everyone would seem to be missing.
    if sheet.columns.iter().all(|column| column.key != EMPLOYEE_NUMBER) {
        return held(&holds.unwrap_or_else(|| EMPTY.to_owned()));
    }

    let key_of: HashMap<_, _> = keys.iter().map(|(key, index)| (*index, key)).collect();
    let (mut ignored, mut unusable) = (Vec::new(), Vec::new());
    for column in sheet.matched.iter().filter(|column| column.used_as.is_none()) {
        match key_of.get(&column.index).map(|key| layout.columns.get(*key)) {
            Some(None) => ignored.push(shorten(&column.heading)),
            Some(Some(Some(_))) => unusable.push(quoted(&column.heading)),
            _ => {}
        }
    }
    ignored.truncate(MOST_IGNORED_NAMED);
    let new = wording::some_of(ignored.iter().map(|heading| quoted(heading))).map(|new| {
        format!("The column {new} is new, and was ignored. To use it, give the feed a new layout.")
    });
    let unusable = wording::some_of(unusable).map(|headings| {
        format!("The column {headings} was ignored, as its field is gone or is not for a People administrator to edit.")
    });
    let columns = columns_of(sheet.columns, &wanted);
    let mut statements = Statement::all_in(caller, &columns, rows, layout.defaults.one_name);
    statements.iter_mut().filter(|_| hides_leavers).for_each(Statement::doubt_presence);
    let is_flipped = sheet.doubts.iter().any(|doubt| doubt.code == "date_order");
    let holds = holds.into_iter().chain(is_flipped.then(|| FLIPPED.to_owned())).collect();
    let reading = Reading {
        columns,
        ignored,
        warnings: new.into_iter().chain(unusable).chain(sheet.warnings).collect(),
        defaults: layout.defaults.clone(),
        ..Reading::default()
    };
    Ok(FeedFile { reading, statements, holds })
}

fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>, FileError> {
    if !bytes.starts_with(b"\x1F\x8B") {
        return Ok(bytes.into());
    }
    // A byte more than is read, so that the reader refuses it in its own words.
    let (mut file, most) = (Vec::new(), Mode::Feed.most_bytes() as u64 + 1);
    MultiGzDecoder::new(bytes).take(most).read_to_end(&mut file).or(Err(FileError::Unreadable))?;
    Ok(file.into())
}

pub(super) fn lay_out(
    caller: &Caller,
    bytes: &[u8],
    state: &FeedState,
) -> Result<LaidOut, FileError> {
    let (layout, wanted) = (&state.layout, wanted_by(caller, state));
    let mut options =
        Options { mode: Mode::Feed, sheet: layout.sheet.clone(), ..Options::default() };
    let mut table = Table::open(bytes, &wanted, &options)?;
    if table.has_guessed_encoding() && layout.encoding.is_some() {
        options.encoding.clone_from(&layout.encoding);
        table = Table::open(bytes, &wanted, &options)?;
    }
    let (keys, roles) = (keys_of(&table)?, RoleNames::of(caller));
    let is_usable = |key: &String| {
        [FULL_NAME, STATUS].contains(&key.as_str())
            || wanted.iter().any(|it| it.key == *key && it.kind != Kind::ReadOnly)
    };
    for (key, index) in &keys {
        let used_as = layout.columns.get(key).cloned().flatten().filter(is_usable);
        if let Some(mut meanings) = layout.values.get(key).cloned().filter(|_| used_as.is_some()) {
            // A value whose role has been deleted is asked about again.
            meanings.retain(|_, it| used_as.as_deref() != Some("roles") || roles.check(it).is_ok());
            options.values.insert(*index, meanings);
        }
        options.columns.insert(*index, used_as);
    }
    (options.dates, options.midnights) = (layout.dates, layout.midnights);
    let sheet = table.read(&options, caller.moment())?;
    drop(table);
    Ok(LaidOut { sheet, keys, wanted })
}

/// The number is the feed's own, whatever has become of the field.
fn wanted_by(caller: &Caller, state: &FeedState) -> Vec<Column> {
    let mut wanted = wanted_columns(&caller.fields());
    wanted.retain(|column| column.key != EMPLOYEE_NUMBER);
    let key = EMPLOYEE_NUMBER.to_owned();
    wanted.push(Column { key, headings: Vec::new(), kind: Kind::Text, is_field: true });
    // By these the row of headings is found, even above rows that have no address.
    for email in wanted.iter_mut().filter(|column| column.key == "email") {
        let is_its = |key: &String| state.layout.columns.get(key) == Some(&Some(email.key.clone()));
        let spelt = state.spellings.iter().filter(|(key, _)| is_its(key));
        email.headings.extend(Vec::from_iter(spelt.map(|(_, heading)| heading.clone())));
    }
    wanted
}

impl LaidOut {
    pub fn take_rows(&mut self, state: &FeedState) -> Vec<(TypedRow, Vec<Unmatched>)> {
        let about = |(key, index): (&String, &usize)| {
            let kind: QuestionKind = state.layout.columns.get(key)?.as_deref()?.parse().ok()?;
            Some((*index, (kind, key.clone())))
        };
        let asked: HashMap<_, _> = self.keys.iter().filter_map(about).collect();
        let unmatched = |(index, value): (usize, String)| {
            let (about, heading) = asked.get(&index)?.clone();
            Some(Unmatched { about, heading, value })
        };
        let rows = std::mem::take(&mut self.sheet.rows).into_iter().map(|mut row| {
            let values =
                std::mem::take(&mut row.unmatched).into_iter().filter_map(unmatched).collect();
            (typed(row), values)
        });
        rows.collect()
    }
}
