use std::collections::BTreeMap;

use super::{hearing, read_with, sheet};
use crate::Options;

fn file(heading: &str, values: &str) -> String {
    let rows =
        values.split('|').enumerate().map(|(n, value)| format!("p{n}@uni.example;{value}\n"));
    format!("Email;{heading}\n{}", rows.collect::<String>())
}

#[test]
fn a_status_is_read_either_way_round() {
    for (heading, values) in [
        ("accountEnabled", "TRUE|false"),
        ("Is active?", "1|0"),
        ("Block sign in (Yes/No) [accountEnabled] Required", "No|Yes"),
        ("suspended", "0|1"),
        ("Terminated", "N|x"),
        ("Gesperrt", "FALSCH|WAHR"),
        ("Employment Status", "Active (probation)|Terminated - Voluntary"),
        ("Status [READ ONLY]", "PROVISIONED|DEPROVISIONED"),
        ("Statut", "Actif|Sorti"),
        ("userAccountControl", "66048|514"),
        ("Status;Disabled", "Active;|Active;yes"),
    ] {
        let sheet = sheet(file(heading, values));
        assert_eq!(
            (sheet.values("status"), sheet.doubts().len()),
            (vec!["active", "leaver"], 0),
            "{heading}"
        );
    }
}

#[test]
fn an_unknown_status_is_a_doubt_until_it_is_matched() {
    for (heading, values, unknown) in [
        ("Status", "Active|On Leave", "on leave"),
        ("Status", "Active|0", "0"),
        ("Active", "Yes|", ""),
    ] {
        let file = file(heading, values);
        assert_eq!(sheet(&file).doubts(), ["unknown_status"], "{values}");
        let meaning = |meaning: &str| {
            let values =
                BTreeMap::from([(1, BTreeMap::from([(unknown.to_owned(), meaning.to_owned())]))]);
            read_with(&file, &Options { values, ..hearing() })
        };
        let matched = meaning("leaver").unwrap();
        assert_eq!(
            (matched.values("status"), matched.doubts().len()),
            (vec!["active", "leaver"], 0)
        );
        assert_eq!(meaning("asleep").unwrap_err().code(), "invalid");
    }
}

#[test]
fn an_ignored_column_that_may_end_access_is_a_doubt_of_its_own() {
    for (heading, values, doubts) in [
        ("Lifecycle", "Active|Terminated", &["guessed_status"][..]),
        ("Notes", "|Left in November", &["ignored_status"]),
        ("Payroll status code", "3|0", &["ignored_status"]),
        ("On the books", "Y|N", &["ignored_status"]),
        ("DistinguishedName", "CN=A,OU=Staff|CN=B,OU=Disabled Users", &["ignored_status"]),
        ("Reason for leaving", "|Redundancy", &["ignored_status"]),
        ("Locked", "false|false", &[]),
        ("Start;End;Radiated", "2030-01-17;;|2030-01-17;;2031-01-17", &["ignored_end_date"]),
        ("Leave date;Return date", "2031-09-15;2031-10-15", &["ignored_end_date"; 2]),
        ("Funding ends", "|Sept 2031", &["ignored_end_date"]),
        ("Lõpp", "|2031-09-15", &["ignored_end_date"]),
        ("access_until;Termination date", ";2031-09-15", &["ignored_end_date"]),
        ("suspended_at", "2031-01-15T09:00:00Z", &["ignored_end_date"]),
        ("Course start", "2031-09-15", &["ignored_start_date"]),
        ("userType", "Member|Guest", &["not_staff"]),
        (
            "Marital status;MFA status;Date of birth;Last login",
            "Single;Disabled;1980-01-17;2031-01-17",
            &[],
        ),
        ("Probation end date;State;Funding ends", "2031-09-15;Ohio;", &[]),
    ] {
        assert_eq!(sheet(file(heading, values)).doubts(), doubts, "{heading}");
    }
    let set_aside = Options { columns: BTreeMap::from([(1, None)]), ..hearing() };
    assert!(read_with(file("Lifecycle", "Terminated"), &set_aside).unwrap().doubts.is_empty());
}

#[test]
fn a_status_that_the_dates_contradict_is_a_doubt() {
    let header = "Status;Start;End";
    assert_eq!(sheet(file(header, "Inactive;2031-09-15;")).doubts(), ["leaver_with_dates"]);
    assert_eq!(sheet(file(header, "Active;;2030-09-15")).doubts(), ["active_but_ended"]);
    assert!(sheet(file(header, "Inactive;2020-09-15;|Inactive;;2030-09-15")).doubts.is_empty());
}

#[test]
fn a_title_above_leavers_is_a_doubt() {
    assert_eq!(
        sheet("Email,Surname\na@uni.example,Ash\nLEAVERS\nb@uni.example,Birch").doubts(),
        ["leaver_section"]
    );
}

#[test]
fn a_status_is_known_by_its_values_or_its_headings_stem() {
    let file = |heading: &str, [one, other]: [&str; 2]| {
        sheet(format!("email,{heading}\na@uni.example,{one}\nb@uni.example,{other}"))
    };
    let movement = file("Movement", ["Starter", "Termination"]);
    assert_eq!(
        (movement.values("status"), movement.doubts()),
        (vec!["active", "leaver"], vec!["guessed_status"])
    );
    assert_eq!(file("Emp Stat", ["A", "T"]).doubts(), ["guessed_status", "unknown_status"]);
    for (heading, values) in
        [("Grade", ["A", "T"]), ("Station", ["A", "T"]), ("Level", ["Starter", "Senior"])]
    {
        let sheet = file(heading, values);
        assert!(sheet.doubts.is_empty() && sheet.keys() == ["email"], "{heading}");
    }
}

#[test]
fn leave_of_absence_is_no_last_day() {
    for (heading, value) in [("On Leave", ""), ("Leave", ""), ("On leave since", "2031-01-15")] {
        assert_eq!(
            sheet(format!("email,{heading}\na@uni.example,{value}")).keys(),
            ["email"],
            "{heading}"
        );
    }
    assert_eq!(sheet("email,Leave date\na@uni.example,").keys(), ["email", "access_until"]);
}
