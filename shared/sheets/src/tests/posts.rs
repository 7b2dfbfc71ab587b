//! One row for each post. Today is 3 March 2031.

use super::{columns, field, read, sheet};
use crate::{Column, Kind, Options, Sheet};

fn posts(rows: &str) -> Sheet {
    let rows = rows.split('|').map(|row| format!("a@uni.example,Silva,{row}\n"));
    sheet(format!("Email,Surname,Start,End,Role,Status\n{}", rows.collect::<String>()))
}

#[test]
fn posts_that_touch_or_overlap_are_one_term() {
    for (rows, term) in [
        ("2029-09-01,2030-08-31|2030-09-01,", "2029-09-01|none"),
        (
            "2031-01-01,2031-12-31|2029-09-01,2031-06-30|2030-01-01,2030-02-01",
            "2029-09-01|2031-12-31",
        ),
        ("2020-01-01,2020-12-31|2030-09-01,2031-08-31", "2030-09-01|2031-08-31"),
        ("2020-01-01,2020-12-31|2025-01-01,2025-12-31", "2025-01-01|2025-12-31"),
        ("2029-09-01,,,Terminated|2030-09-01,2031-08-31,,Active", "2030-09-01|2031-08-31"),
    ] {
        let sheet = posts(rows);
        assert_eq!(
            (sheet.show("access_from access_until"), sheet.lines()),
            (vec![term.to_owned()], vec![2]),
            "{rows}"
        );
        assert!(
            sheet.doubts.is_empty()
                && !sheet.is_first_release
                && sheet.values("status") != ["leaver"],
            "{rows}"
        );
    }
}

#[test]
fn a_gap_starts_a_later_window() {
    let sheet = posts("2032-01-01,|2031-01-01,2031-03-31|2031-06-01,2031-06-30");
    assert_eq!(
        sheet.show("access_until later_windows"),
        ["2031-03-31|2031-06-01/2031-06-30; 2032-01-01/"]
    );
}

#[test]
fn a_post_that_is_withdrawn_takes_its_term_with_it() {
    let spring = "2031-01-01,2031-03-31,,Active";
    for dates in ["2031-09-01,2031-12-19", "2031-09-01,", "2031-09-01,2031-02-01", "2031-02-01,"] {
        let left = format!("{dates},,Terminated");
        for (rows, terms) in [
            (format!("{spring}|{left}"), "2031-03-31|none"),
            (format!("{left}|{spring}"), "2031-03-31|none"),
            (format!("2031-01-01,2031-01-31,,Active|{left}"), "2031-01-31|none"),
            (format!("{spring}|{left}|2032-01-01,,,Active"), "2031-03-31|2032-01-01/"),
            // With no first day, these cannot be merged.
            (format!("{left}|,2031-03-31,,Active"), "2031-03-31|none"),
        ] {
            let shown = posts(&rows).show("status access_until later_windows");
            assert_eq!(shown, [format!("active|{terms}")], "{rows}");
        }
    }
}

#[test]
fn a_left_post_that_is_over_or_has_no_dates_says_nothing_of_later_terms() {
    for dates in ["2029-01-01,2029-12-31", ","] {
        let sheet = posts(&format!("{dates},,Terminated|2031-01-01,2031-03-31,,Active"));
        assert!(!sheet.keys().contains(&"later_windows"), "{dates}");
    }
}

#[test]
fn later_terms_that_the_file_gives_are_kept_and_other_peoples_stay_blank() {
    let mut columns = columns();
    columns.push(Column { kind: Kind::List, is_field: false, ..field("later_windows", "Later") });
    let file = "Email,Start,End,Status,later_windows\n\
        a@uni.example,2031-01-01,2031-03-31,Active,2032-01-01/\n\
        a@uni.example,2031-09-01,2031-12-19,Terminated,\n\
        b@uni.example,2031-01-01,2031-03-31,Active,\n\
        b@uni.example,2031-09-01,2031-12-19,Terminated,\n\
        c@uni.example,2031-01-01,2031-03-31,Active,";
    let sheet = read(file.as_bytes(), &columns, &Options::default()).unwrap();
    assert_eq!(sheet.values("later_windows"), ["2032-01-01/", "none", ""]);
}

#[test]
fn only_the_posts_held_now_give_roles() {
    let sheet = posts(
        "2020-01-01,2030-12-31,finance|2031-01-01,,lecturer|2031-02-01,,academic|2032-01-01,,admissions",
    );
    assert_eq!(
        (sheet.values("roles"), sheet.doubts()),
        (vec!["academic; lecturer"], vec!["posts"])
    );
}

#[test]
fn a_repeat_or_another_name_is_no_post() {
    assert_eq!(posts("2031-01-01,|2031-01-01,").lines(), [2, 3]);
    assert_eq!(posts(",2031-06-30|,2031-12-31").lines(), [2, 3]);
    let two = sheet(
        "Email,Surname,Start\na@uni.example,Silva,2020-01-01\na@uni.example,Okoro,2031-01-01",
    );
    assert_eq!(two.lines(), [2, 3]);
}

#[test]
fn someone_listed_as_both_gone_and_present_is_present_with_a_doubt() {
    let sheet = posts(",,,Terminated|,,,Active");
    assert_eq!((sheet.values("status"), sheet.doubts()), (vec!["active"], vec!["posts"]));
}

#[test]
fn rows_that_cannot_be_merged_do_not_end_someone_whom_one_of_them_keeps_on() {
    assert_eq!(posts(",,,Terminated|,,finance,Active|,,general,Active").lines(), [3, 4]);
    assert_eq!(posts("2020-01-01,2020-12-31|2031-01-01,tbc").faulty_lines(), [2, 3]);
}

#[test]
fn a_role_that_would_outlast_its_post_is_a_doubt() {
    assert_eq!(posts("2030-01-01,,lecturer|2031-01-01,2031-06-30,finance").doubts(), ["posts"]);
}
