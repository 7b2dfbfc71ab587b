//! What xlsx, xls and ods must all do alike, and what is peculiar to the last two.

use super::{
    ods_book::{ods, ods_of, text_cell},
    read_with, refusal, sheet,
    workbook::{Workbook, sheet_data},
    xls_book::{
        self, DATE, PLAIN, PREFIXED, STRUCK, label, number, record, string, words, xls, xls_of,
    },
};
use crate::{Marked, Options};

/// A name, whether it is hidden, and rows. A row that starts with `^` is hidden. Of its cells, `~x`
/// is struck through, `#45` is a number shown as E00045, and `=48106` is a date.
pub type Tab<'a> = (&'a str, bool, &'a str);

fn cells_of(rows: &str) -> impl Iterator<Item = (bool, Vec<(char, &str)>)> {
    rows.lines().map(|row| {
        let cells = row.trim_start_matches('^').split('|');
        let marked = cells.map(|cell| {
            cell.strip_prefix(['~', '#', '='])
                .map_or((' ', cell), |rest| (cell.chars().next().unwrap(), rest))
        });
        (row.starts_with('^'), marked.collect())
    })
}

pub fn as_xlsx(tabs: &[Tab], open: usize) -> Vec<u8> {
    let mut book = Workbook::default().open_at(open);
    for (name, is_hidden, rows) in tabs {
        let row = |(is_hidden, cells): (bool, Vec<(char, &str)>)| {
            let cell = |(mark, text): &(char, &str)| match mark {
                '~' => format!(r#"<c s="4" t="inlineStr"><is><t>{text}</t></is></c>"#),
                '#' => format!(r#"<c s="3"><v>{text}</v></c>"#),
                '=' => format!(r#"<c s="1"><v>{text}</v></c>"#),
                _ => (*text).to_owned(),
            };
            let xml = sheet_data(&Vec::from_iter(cells.iter().map(cell)).join("|"));
            xml.replace("<sheetData><row>", &format!(r#"<row hidden="{is_hidden}">"#))
                .replace("</sheetData>", "")
        };
        let state = if *is_hidden { "hidden" } else { "visible" };
        let xml = format!("<sheetData>{}</sheetData>", cells_of(rows).map(row).collect::<String>());
        book = book.sheet(&format!(r#"name="{name}" state="{state}""#), &xml);
    }
    book.bytes()
}

pub fn as_xls_stream(tabs: &[Tab], open: usize) -> Vec<u8> {
    let records = |rows| {
        let mut records = Vec::new();
        for (row, (is_hidden, cells)) in (0..).zip(cells_of(rows)) {
            records
                .extend(record(0x208, &words(&[row, 0, 0, 0, 0, 0, u16::from(is_hidden) << 5, 0])));
            records.extend((0..).zip(cells).flat_map(|(column, (mark, text))| match mark {
                '~' => label(row, column, STRUCK, text),
                '#' => number(row, column, PREFIXED, text.parse().unwrap()),
                '=' => number(row, column, DATE, text.parse().unwrap()),
                _ => label(row, column, PLAIN, text),
            }));
        }
        records
    };
    let sheets = Vec::from_iter(
        tabs.iter().map(|(name, is_hidden, rows)| (*name, *is_hidden, records(rows))),
    );
    xls_book::stream(&sheets, open as u16, &[])
}

pub fn as_ods_tables(tabs: &[Tab]) -> String {
    let cell = |(mark, text): &(char, &str)| {
        match mark {
        '~' => text_cell(r#"table:style-name="struck""#, text),
        '#' => format!(r#"<table:table-cell office:value-type="float" office:value="{text}"><text:p>E{text:0>5}</text:p></table:table-cell>"#),
        '=' => r#"<table:table-cell office:value-type="date" office:date-value="2031-09-15"><text:p>09/15/31</text:p></table:table-cell>"#.to_owned(),
        _ => text_cell("", text),
    }
    };
    let row = |(is_hidden, cells): (bool, Vec<(char, &str)>)| {
        let visibility = if is_hidden { "filter" } else { "visible" };
        format!(
            r#"<table:table-row table:visibility="{visibility}">{}</table:table-row>"#,
            cells.iter().map(cell).collect::<String>()
        )
    };
    let table = |(name, is_hidden, rows): &Tab| {
        let (style, rows) = (
            if *is_hidden { "unseen" } else { "seen" },
            cells_of(rows).map(row).collect::<String>(),
        );
        format!(
            r#"<table:table table:name="{name}" table:style-name="{style}">{rows}</table:table>"#
        )
    };
    tabs.iter().map(table).collect()
}

fn in_each_format(tabs: &[Tab], open: usize) -> [Vec<u8>; 3] {
    [as_xlsx(tabs, open), xls(&as_xls_stream(tabs, open)), ods(&as_ods_tables(tabs), tabs[open].0)]
}

#[test]
fn numbers_and_dates_read_as_their_cells_show_them() {
    let rows = "Email|Surname|Staff number|End\na@uni.example|Żak|#45|=48106";
    for (file, is_new) in
        in_each_format(&[("Staff", false, rows)], 0).iter().zip([false, true, true])
    {
        let sheet = sheet(file);
        assert_eq!(sheet.show("last_name employee_number access_until"), ["Żak|E00045|2031-09-15"]);
        assert_eq!(
            (sheet.doubts().len(), sheet.warnings.len(), !sheet.is_first_release),
            (0, 0, is_new)
        );
    }
}

#[test]
fn the_open_sheet_is_read_unless_another_is_chosen() {
    let tabs = [
        ("Notes", false, "Fill in one row for each person"),
        ("Leavers", false, "Email|Surname\na@uni.example|Gone"),
        ("Law", false, "Email|Surname\nb@uni.example|Here"),
        ("Old", true, "Email|Surname\nc@uni.example|Unseen"),
    ];
    for file in in_each_format(&tabs, 2) {
        let usual = sheet(&file);
        assert_eq!(
            (usual.values("last_name"), usual.doubts()),
            (vec!["Here"], vec!["hidden_sheet"])
        );
        let named = |name: &str| {
            read_with(&file, &Options { sheet: Some(name.to_owned()), ..Options::default() })
        };
        let chosen = named("old").unwrap();
        assert_eq!((chosen.values("last_name"), chosen.doubts().len()), (vec!["Unseen"], 0));
        assert!(named("Arts").unwrap_err().to_string().contains("“Leavers”, “Law”"));
    }
    for file in in_each_format(&tabs[..3], 0) {
        assert_eq!(sheet(file).doubts(), ["other_sheet", "sheet_of_leavers"]);
    }
}

#[test]
fn hidden_and_struck_rows_are_doubts_until_answered() {
    let rows = "Email|Surname|End\na@uni.example|Ash\n^b@uni.example|Birch\nc@uni.example|~Cedar";
    let other = ("Other", false, "^Notes\n^More notes");
    for file in in_each_format(&[other, ("Staff", false, rows)], 1) {
        let unasked = sheet(&file);
        assert_eq!(unasked.show("last_name status"), ["Ash|", "Birch|", "Cedar|leaver"]);
        assert_eq!(unasked.doubts(), ["hidden_rows", "struck_rows"]);
        unasked.assert_warns("hidden or filtered-out rows (line 3)");
        let answers = Options {
            hidden_rows: Some(Marked::Skip),
            struck_rows: Some(Marked::Read),
            ..Options::default()
        };
        let answered = read_with(&file, &answers).unwrap();
        assert_eq!(
            (answered.lines(), answered.doubts().len(), answered.keys().len()),
            (vec![2, 4], 0, 3)
        );
    }
    for file in in_each_format(&[("Staff", false, "Email|End\na@uni.example|~2031-09-15")], 0) {
        assert_eq!(sheet(file).doubts(), ["struck_cells"]);
    }
}

#[test]
fn xls_strings_run_on_across_records_and_numbers_are_packed() {
    // The second string starts narrow, and goes on wide.
    let shared = [
        record(
            0xFC,
            &[words(&[2, 0, 2, 0]), string("a@uni.example"), words(&[4]), b"\0Wa".into()].concat(),
        ),
        record(0x3C, &[vec![1], words(&[0x142, 0x119])].concat()),
    ];
    let records = [
        label(0, 1, PLAIN, "Surname"),
        label(0, 2, PLAIN, "Staff number"),
        label(0, 3, PLAIN, "Job title"),
        label(0, 4, PLAIN, "End"),
        record(0xFD, &words(&[1, 0, PLAIN, 0, 0])),
        record(0xFD, &words(&[1, 1, PLAIN, 1, 0])),
        record(0xBD, &words(&[1, 2, PLAIN, (1042 << 2) | 2, 0, PLAIN, (125 << 2) | 3, 0, 3])),
        number(1, 4, DATE, 48106.0),
        record(0x06, &words(&[2, 0, PLAIN, 0, 0, 0, 0xFFFF])),
        record(0x207, &string("b@uni.example")),
        record(0xE5, &words(&[1, 1, 2, 4, 4])),
    ];
    assert_eq!(
        sheet(xls_of(&records.concat(), &shared.concat()))
            .show("email last_name employee_number job_title access_until"),
        ["a@uni.example|Wałę|1042|1.25|2031-09-15", "b@uni.example||||2031-09-15"]
    );
}

#[test]
fn an_xls_file_that_is_locked_or_cut_short_says_so() {
    assert!(refusal(xls_of(&[], &record(0x2F, &[0; 6]))).to_string().contains("password"));
    let whole = as_xls_stream(&[("Staff", false, "Email\na@uni.example\nb@uni.example")], 0);
    assert!(refusal(xls(&whole[..whole.len() - 20])).to_string().contains("damaged"));
}

#[test]
fn ods_text_is_read_without_its_comments_and_blank_repeats_cost_nothing() {
    let address = text_cell("", "o&apos;<text:span>neil</text:span>@uni.example").replace(
        "<text:p>",
        "<office:annotation><text:p>Ask HR</text:p></office:annotation><text:p>",
    );
    let rest = r#"<table:table-cell table:number-columns-repeated="99999999999"/>"#;
    let blanks = |count| {
        format!(r#"<table:table-row table:number-rows-repeated="{count}">{rest}</table:table-row>"#)
    };
    let sheet = sheet(ods_of(&format!(
        "{}<table:table-row>{address}{rest}</table:table-row>{}",
        blanks(7_u32),
        blanks(u32::MAX)
    )));
    assert_eq!((sheet.lines(), sheet.values("email")), (vec![9], vec!["o'neil@uni.example"]));
}

#[test]
fn ods_text_can_be_struck_through_by_a_span() {
    let cell = text_cell("", r#"<text:span text:style-name="line">a@uni.example</text:span>"#);
    assert_eq!(
        sheet(ods_of(&format!("<table:table-row>{cell}</table:table-row>"))).doubts(),
        ["struck_rows"]
    );
}
