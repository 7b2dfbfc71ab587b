//! Reading a file under the uploader's answers and saved layouts. Nothing here knows the staff.

use staffroom_rules::{
    batch::{Column, Guesses, RoleNames, Trust, TypedRow},
    catalog::{FIXED_COLUMNS, FieldKind},
    policy::{Caller, FieldView},
    profile::PERSONAL_EMAIL,
    value::text::quoted,
    wording,
};
use staffroom_sheets::{self as sheets, FileError, Kind, Matched, Sheet};
use staffroom_store::{Layout, Reading};

use super::{
    answers::{Answers, LayoutChoice},
    layouts,
};
use crate::exports::{later_columns, untaken};

/// A sheet can have thousands of columns, and the batch must fit in an item.
pub(super) const MOST_IGNORED_NAMED: usize = 100;

/// A file that has been read, and not yet compared with the staff.
pub(super) struct ReadFile {
    pub reading: Reading,
    pub matched: Vec<Matched>,
    pub guesses: Guesses,
    pub rows: Vec<TypedRow>,
    /// Set if the answers are to be saved.
    pub layout: Option<Layout>,
}

/// `saved` are the layouts that may be used.
pub(super) fn read(
    caller: &Caller,
    bytes: &[u8],
    mut answers: Answers,
    saved: &[Layout],
) -> Result<ReadFile, FileError> {
    let (fields, roles) = (caller.fields(), RoleNames::of(caller));
    let wanted = wanted_columns(&fields);
    let (table, doubts, notice) = layouts::open(bytes, &wanted, &mut answers, saved, caller)?;
    let mut sheet = table.read(&answers.options, caller.moment())?;
    sheet.doubts.extend(doubts);
    sheet.warnings.extend(notice);
    let layout = answers
        .save_as
        .as_deref()
        .map(|name| layouts::of(name, &table, &sheet, &answers))
        .transpose()?;
    let guesses = guesses(&sheet, &answers, &roles)?;

    let Sheet { mut ignored, mut warnings, .. } = sheet;
    warnings.extend(warning_of(&sheet.unknown));
    ignored.truncate(MOST_IGNORED_NAMED);
    let reading = Reading {
        columns: columns_of(sheet.columns, &wanted),
        ignored,
        warnings,
        guessed_encoding: sheet.guessed_encoding,
        has_matching: true,
        layout: match answers.layout {
            LayoutChoice::InForce(name) => Some(name),
            _ => None,
        },
        sheet: table.sheet().map(shorten),
        sheets: table.sheets().iter().map(|name| shorten(name)).collect(),
        doubts: sheet.doubts,
        doubts_bind: !sheet.is_first_release,
        saved_as: answers.save_as,
        options: answers.options,
        defaults: answers.defaults,
        ..Reading::default()
    };
    let rows = sheet.rows.into_iter().map(typed).collect();
    Ok(ReadFile { reading, matched: sheet.matched, guesses, rows, layout })
}

pub(super) fn columns_of(found: Vec<sheets::Found>, wanted: &[sheets::Column]) -> Vec<Column> {
    let column = |sheets::Found { key, heading, .. }| {
        let is_field = wanted.iter().any(|it| it.is_field && it.key == key);
        Column {
            member: if is_field { Column::member_of_field(&key) } else { key },
            heading: shorten(&heading),
        }
    };
    found.into_iter().map(column).collect()
}

pub(super) fn typed(row: sheets::SheetRow) -> TypedRow {
    let cells = row.cells.into_iter().map(|cell| (cell.text, cell.problem)).collect();
    TypedRow { line: row.line, cells, problem: row.problem, spill: row.spill }
}

pub(super) fn shorten(name: &str) -> String {
    name.chars().take(100).collect()
}

fn guesses(sheet: &Sheet, answers: &Answers, roles: &RoleNames) -> Result<Guesses, FileError> {
    let roles_column =
        sheet.columns.iter().find(|found| found.key == "roles").and_then(|found| found.index);
    let matched_roles = roles_column.and_then(|index| answers.options.values.get(&index));
    let meanings = matched_roles.into_iter().flat_map(|meanings| meanings.values());
    let is_saved = matches!(answers.layout, LayoutChoice::InForce(_));
    if let Some(why) = meanings.clone().find_map(|meaning| roles.check_meaning(meaning).err()) {
        return Err(FileError::BadAnswer("values", why));
    }
    let trust = if is_saved {
        let asked = meanings.flat_map(|meaning| roles.protected_in(meaning));
        Trust::Saved(asked.collect())
    } else if sheet.is_first_release && !sheet.is_errors_file {
        Trust::Ours
    } else {
        Trust::Foreign
    };
    let names = sheet.columns.iter().filter(|found| found.is_guessed_name);
    let foreign =
        sheet.columns.iter().filter(|it| it.key.starts_with("access_") && !it.has_own_heading);
    Ok(Guesses {
        foreign_dates: foreign.map(|found| found.key.clone()).collect(),
        is_first_release: sheet.is_first_release,
        defaults: answers.defaults.clone(),
        names: names.map(|found| found.key.clone()).collect(),
        trust,
        roles_column,
        has_matched_roles: matched_roles.is_some(),
    })
}

/// What a column can be used for.
pub(super) fn wanted_columns(fields: &[FieldView]) -> Vec<sheets::Column> {
    let later =
        untaken([PERSONAL_EMAIL], fields).into_iter().chain(later_columns(fields)).map(|key| {
            sheets::Column {
                key: key.to_owned(),
                headings: Vec::new(),
                kind: Kind::List,
                is_field: false,
            }
        });
    sheets::profile_columns().into_iter().chain(later).chain(fields.iter().map(column_of)).collect()
}

fn column_of(field: &FieldView) -> sheets::Column {
    // A label such as "Status" must not claim the column of that name in an export.
    let is_fixed = FIXED_COLUMNS.contains(&field.label.to_lowercase().replace(' ', "_").as_str());
    sheets::Column {
        key: field.name.clone(),
        headings: (!is_fixed).then(|| field.label.clone()).into_iter().collect(),
        kind: match field.kind {
            _ if !field.editable => Kind::ReadOnly,
            FieldKind::Date => Kind::Date,
            FieldKind::Number => Kind::Number,
            FieldKind::Text | FieldKind::Choice => Kind::Text,
        },
        is_field: true,
    }
}

fn warning_of(ignored: &[String]) -> Option<String> {
    let named: Vec<_> =
        ignored.iter().take(MOST_IGNORED_NAMED).map(|heading| quoted(heading)).collect();
    let count = wording::count(ignored.len(), "column is", "columns are");
    (!named.is_empty())
        .then(|| format!("{count} unknown or read-only, and so ignored: {}.", named.join(", ")))
}
