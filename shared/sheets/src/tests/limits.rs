use super::{
    ods_book::{ods, ods_of, text_cell},
    read_with, refusal, sheet,
    workbook::{Workbook, sheet_data},
    xls_book::{self, PLAIN, label, record, string, words, xls, xls_of},
};
use crate::{FileError, MAX_BYTES, MAX_ROWS, Options};

const ONE_PERSON: &str = "email\na@uni.example";

#[test]
fn the_last_allowed_byte() {
    let full = ONE_PERSON.to_owned() + &" ".repeat(MAX_BYTES - ONE_PERSON.len());
    assert_eq!(sheet(&full).lines(), [2]);
    assert_eq!(refusal(full + " "), FileError::TooLarge(MAX_BYTES));
}

#[test]
fn the_last_allowed_row() {
    let rows = |count| format!("Title\nemail\n\n{}", "a@uni.example\n".repeat(count));
    assert_eq!(sheet(rows(MAX_ROWS)).rows.len(), MAX_ROWS);
    assert_eq!(refusal(rows(MAX_ROWS + 1)), FileError::TooManyRows(MAX_ROWS));
    assert_eq!(
        refusal(Workbook::of(&rows(MAX_ROWS + 200)).bytes()),
        FileError::TooManyRows(MAX_ROWS)
    );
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
fn one_long_meaning_given_to_many_values() {
    let values = [(1, [("a".to_owned(), "x".repeat(30_000))].into())].into();
    let file = format!("email,scopes\na@uni.example,{}", "a;".repeat(2_000));
    let read = read_with(file, &Options { values, ..Options::default() });
    assert_eq!(read.unwrap_err(), FileError::TooMuchContent);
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

#[test]
fn an_ods_file_cannot_repeat_its_way_past_the_limits() {
    let row = |rows: u32, columns: u32, text: &str| {
        let cell = text_cell(&format!(r#"table:number-columns-repeated="{columns}""#), text);
        ods_of(&format!(
            r#"<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>"#
        ))
    };
    assert_eq!(refusal(row(u32::MAX, 1, "a@uni.example")), FileError::TooManyRows(MAX_ROWS));
    for file in [
        row(1, u32::MAX, "x"),
        row(20_000, 16_000, "x"),
        row(20_000, 1, &"x".repeat(30_000)),
        ods_of(&" ".repeat(17 * MAX_BYTES)),
        ods_of(&"<g>".repeat(1_000)),
        ods(&"<table:table/>".repeat(251), ""),
    ] {
        assert_eq!(refusal(file), FileError::TooMuchContent);
    }
}

#[test]
fn nor_can_an_xls_file() {
    let rows =
        |count: u16, cell: &dyn Fn(u16) -> Vec<u8>| Vec::from_iter((1..=count).flat_map(cell));
    let addresses = rows(20_200, &|row| label(row, 0, PLAIN, "a@uni.example"));
    assert_eq!(refusal(xls_of(&addresses, &[])), FileError::TooManyRows(MAX_ROWS));

    let long = record(0xFC, &[words(&[1, 0, 1, 0]), string(&"x".repeat(4_000))].concat());
    let repeats = rows(10_000, &|row| record(0xFD, &words(&[row, 0, PLAIN, 0, 0])));
    assert_eq!(refusal(xls_of(&repeats, &long)), FileError::TooMuchContent);
    let sheets = vec![("S", false, Vec::new()); 251];
    assert_eq!(refusal(xls(&xls_book::stream(&sheets, 0, &[]))), FileError::TooMuchContent);

    let boast = record(0xFC, &words(&[0xFFFF; 4]));
    assert_eq!(sheet(xls_of(&label(65_535, 0, PLAIN, "a@uni.example"), &boast)).lines(), [65_536]);
}
