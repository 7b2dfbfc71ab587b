use super::{
    refusal, sheet,
    workbook::{Workbook, sheet_data},
};
use crate::{FileError, MAX_BYTES, MAX_ROWS};

const ONE_PERSON: &str = "email\na@uni.example";

#[test]
fn the_last_allowed_byte() {
    let full = ONE_PERSON.to_owned() + &" ".repeat(MAX_BYTES - ONE_PERSON.len());
    assert_eq!(sheet(&full).lines(), [2]);
    assert_eq!(refusal(full + " "), FileError::TooLarge);
}

#[test]
fn the_last_allowed_row() {
    let rows = |count| format!("Title\nemail\n\n{}", "a@uni.example\n".repeat(count));
    assert_eq!(sheet(rows(MAX_ROWS)).rows.len(), MAX_ROWS);
    assert_eq!(refusal(rows(MAX_ROWS + 1)), FileError::TooManyRows);
    assert_eq!(refusal(Workbook::of(&rows(MAX_ROWS + 200)).bytes()), FileError::TooManyRows);
}

#[test]
fn a_workbook_that_unpacks_to_far_more() {
    let file = Workbook::of(ONE_PERSON).part("xl/filler.xml", " ".repeat(17 * MAX_BYTES)).bytes();
    assert_eq!(refusal(file), FileError::TooMuchContent);
}

#[test]
fn one_long_text_repeated_in_many_cells() {
    let file = Workbook::of(&format!("email\n{}", "<c t=\"s\"><v>0</v></c>\n".repeat(2_000)))
        .part("xl/sharedStrings.xml", format!("<sst><si><t>{}</t></si></sst>", "x".repeat(30_000)));
    assert_eq!(refusal(file.bytes()), FileError::TooMuchContent);
}

#[test]
fn more_columns_than_a_spreadsheet_has() {
    let file = format!("{ONE_PERSON}{}", ",x".repeat(16_384));
    assert_eq!(refusal(file), FileError::TooMuchContent);
}

#[test]
fn a_flood_of_styles() {
    let file = Workbook::of(ONE_PERSON).part("xl/more.xml", "<xf/>".repeat(200_001));
    assert_eq!(refusal(file.bytes()), FileError::TooMuchContent);
}

#[test]
fn declared_sizes_and_a_far_away_cell_cost_nothing() {
    let rows = sheet_data(&format!("{ONE_PERSON}\n<c r=\"XFD1048576\"><v>1</v></c>"));
    let file = Workbook::default()
        .sheet(r#"name="Staff""#, &format!(r#"<dimension ref="A1:XFD1048576"/>{rows}"#))
        .part("xl/sharedStrings.xml", r#"<sst uniqueCount="99999999999999"></sst>"#);
    let sheet = sheet(file.bytes());
    assert_eq!(sheet.lines(), [2]);
    sheet.assert_warns("line 1048576");
}
