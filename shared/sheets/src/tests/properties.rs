use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};

use super::{
    formats::{Tab, as_ods_tables, as_xls_stream},
    hearing,
    ods_book::ods,
    read_with, sheet,
    workbook::{Workbook, sheet_data},
    xls_book::xls,
};

const EXPORT_HEADER: &str = "id,first_name,last_name,email,status,roles,scopes,access_from,\
    access_until,activated_at,suspended_at,created_at,job_title";

fn export(rows: &[Vec<String>]) -> Vec<u8> {
    let guard = |text: &String| {
        let is_formula =
            text.trim_start_matches('\'').starts_with(|c| "=+-@\t\r\n＝＋－＠".contains(c));
        format!("{}{text}", if is_formula { "'" } else { "" })
    };
    let mut writer = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::Always)
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{FEFF}".as_bytes().to_vec());
    writer.write_record(EXPORT_HEADER.split(',')).unwrap();
    for row in rows {
        writer.write_record(row.iter().map(guard)).unwrap();
    }
    writer.into_inner().unwrap()
}

fn exported_row() -> impl Strategy<Value = Vec<String>> {
    let text = "([aé山 ,;|\t\"'=+@＝-]|email|surname|none){0,10}";
    let date = "|20[0-9]{2}-0[1-9]-[12][0-8](T0[0-9]:00:00(Z|\\+05:30))?";
    EXPORT_HEADER
        .split(',')
        .map(|key| match key {
            "id" => "[0-9a-f]{8}-0000-7000-8000-[0-9a-f]{12}",
            "email" => "['+a-c]{1,4}@uni\\.example",
            "status" => "user::(active|inactive|suspended)",
            "roles" => "staff::general(; admin::people)?",
            "access_from" | "access_until" | "created_at" => date,
            _ => text,
        })
        .map(|pattern| pattern.prop_map(|text: String| text.trim().to_owned()))
        .collect::<Vec<_>>()
}

const TABS: [Tab; 1] =
    [("Staff", false, "Email|Name|Staff number|End\n^a@uni.example|~Ana Silva|#45|=48106")];

fn assert_no_panic(file: impl AsRef<[u8]>) {
    if let Ok(sheet) = read_with(file, &hearing()) {
        assert!(sheet.rows.iter().all(|row| row.cells.len() == sheet.columns.len()));
        assert!(sheet.lines().is_sorted());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2031),
        failure_persistence: None,
        ..ProptestConfig::with_cases(200)
    })]

    #[test]
    fn an_export_reads_back_exactly(rows in vec(exported_row(), 1..4)) {
        let sheet = sheet(export(&rows));
        prop_assert_eq!(&sheet.ignored, &["status", "activated_at", "suspended_at", "created_at"]);
        prop_assert!(sheet.faulty_lines().is_empty() && sheet.unknown.is_empty() && sheet.is_first_release);
        for (index, key) in EXPORT_HEADER.split(',').enumerate() {
            if sheet.keys().contains(&key) {
                let exported: Vec<_> = rows.iter().map(|row| row[index].as_str()).collect();
                prop_assert_eq!(sheet.values(key), exported);
            }
        }
    }

    #[test]
    fn no_text_panics(body in "([0-9]{1,5}|[,;\"\r\n /.:T'=-]|[é年\u{A0}９]|Sep|am|email){0,40}") {
        assert_no_panic(format!("start,email,end\n{body}"));
    }

    #[test]
    fn no_bytes_panic(
        start in select(vec![&b"email,end\n"[..], b"\xFF\xFE", b"PK\x03\x04", b"\xD0\xCF\x11\xE0", b"sep="]),
        rest in vec(any::<u8>(), 0..60),
    ) {
        assert_no_panic([start, &rest].concat());
    }

    #[test]
    fn no_other_systems_text_panics(
        body in "([0-9]{1,5}|[,\n /.:(_-]|,|,|[éßA-Z]|Ana|van|Dr|Jr|a@b|a.na@b|Yes|2031-0[1-9]-01){0,60}",
    ) {
        assert_no_panic(format!("Worker,UPN,Hire date,accountExpires,Enabled\nAna Silva,a@b\n{body}"));
    }

    #[test]
    fn no_damaged_xls_panics(damage in vec((any::<Index>(), any::<u8>()), 1..4), is_inside: bool) {
        let stream = as_xls_stream(&TABS, 0);
        let mut bytes = if is_inside { stream } else { xls(&stream) };
        for (at, byte) in damage {
            *at.get_mut(&mut bytes) = byte;
        }
        assert_no_panic(if is_inside { xls(&bytes) } else { bytes });
    }

    #[test]
    fn no_damaged_ods_panics(at in any::<Index>(), damage in "[<>\"/&A-Z0-9-]{1,3}") {
        let mut xml = as_ods_tables(&TABS).replace("visibility=\"visible", "number-rows-repeated=\"1");
        xml.insert_str(at.index(xml.len()), &damage);
        assert_no_panic(ods(&xml, "Staff"));
    }

    #[test]
    fn no_damaged_worksheet_panics(at in any::<Index>(), damage in "[<>\"/&A-Z0-9]{1,3}") {
        let mut xml = sheet_data("email|end\na@uni.example|<c r=\"B2\" s=\"1\"><v>48106</v></c>");
        xml += r#"<mergeCells><mergeCell ref="B1:B2"/></mergeCells>"#;
        xml.insert_str(at.index(xml.len()), &damage);
        assert_no_panic(Workbook::default().sheet(r#"name="Staff""#, &xml).bytes());
    }
}
