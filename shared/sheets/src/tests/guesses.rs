//! Columns under other systems' headings.

use super::{hearing, read_with, refusal, sheet};
use crate::Options;

const OWN: &str = "ana.silva@uni.example";

#[test]
fn the_persons_own_work_address_is_found_whatever_it_is_called() {
    let (boss, home) = ("ben.okoro@uni.example", "ana77@gmail.com");
    for (header, row, doubts) in [
        ("User name [userPrincipalName] Required", OWN.to_owned(), 0),
        ("Postilaatikko", OWN.to_owned(), 0),
        (",Team", format!("{OWN},Law"), 0),
        ("email,login", format!(",{OWN}"), 0),
        ("Manager Email,Recovery Email,Email - Primary Work", format!("{boss},{home},{OWN}"), 0),
        ("Email,Work email", format!("{home},{OWN}"), 1),
        ("email,Work email", format!("{OWN},ana@hospital.example"), 1),
        ("Email,Work email", format!("ana@provider.example,{OWN}"), 1),
        ("UPN,mail", format!("as123@tenant.example,{OWN}"), 0),
        ("Reports to,Contact", format!("{boss},{OWN}"), 0),
        ("Email (Dean),Contact", format!("{boss},{OWN}"), 0),
    ] {
        let sheet = sheet(format!("First name,Last name,{header}\nAna,Silva,{row}"));
        assert_eq!((sheet.values("email"), sheet.doubts().len()), (vec![OWN], doubts), "{header}");
    }
}

#[test]
fn a_group_name_says_whose_columns_are_below_it() {
    let sheet = sheet(format!(
        "Staff,,,Line manager,,\nForename,Surname,Email,Forename,Surname,Email\nAna,Silva,{OWN},Ben,Okoro,b@uni.example"
    ));
    assert_eq!(sheet.show("first_name email"), [format!("Ana|{OWN}")]);
    assert!(sheet.doubts.is_empty() && !sheet.is_first_release);
}

#[test]
fn an_address_that_may_not_be_their_own_is_a_doubt() {
    for (header, address, doubt) in [
        ("Personal email", OWN, "address"),
        ("Contact", "x17@uni.example", "address"),
        ("Supervisor email", "ben@uni.example", "no_address"),
    ] {
        assert_eq!(
            sheet(format!("First name,Last name,{header}\nAna,Silva,{address}")).doubts(),
            [doubt]
        );
    }
}

#[test]
fn equal_headings_are_a_doubt_for_those_who_hear_them() {
    let file = format!("Mail,Courriel\n{OWN},b@uni.example");
    assert_eq!(refusal(&file).code(), "duplicate_column");
    assert_eq!(read_with(&file, &hearing()).unwrap().doubts(), ["two_columns"]);
}

#[test]
fn a_field_is_guessed_only_where_no_released_program_would_be_surprised() {
    let file = format!("Email,Employee #,Title\n{OWN},0017,Dr");
    assert_eq!(sheet(&file).keys(), ["email"]);
    assert_eq!(read_with(&file, &hearing()).unwrap().keys(), ["email", "employee_number"]);
}

#[test]
fn the_uploader_has_the_last_word() {
    let file = format!("Email,Other,Hired,Secret password\n{OWN},b@uni.example,2031-09-15,hunter2");
    let with = |uses: &[(usize, Option<&str>)]| {
        let columns = uses.iter().map(|(index, key)| (*index, key.map(str::to_owned))).collect();
        read_with(&file, &Options { columns, ..hearing() })
    };
    let sheet = with(&[(1, Some("email")), (2, None)]).unwrap();
    assert_eq!((sheet.keys(), sheet.values("email")), (vec!["email"], vec!["b@uni.example"]));
    assert_eq!(
        Vec::from_iter(sheet.matched.iter().map(|column| column.samples.len())),
        [1, 1, 1, 0]
    );
    for wrong in [&[(9, None)][..], &[(1, Some("wage"))], &[(0, Some("email")), (1, Some("email"))]]
    {
        assert_eq!(with(wrong).unwrap_err().code(), "invalid");
    }
}

#[test]
fn letters_that_the_address_bears_out_need_no_question_about_the_encoding() {
    let file = |address: &str| [b"First name,Email\nL\xE9onie,", address.as_bytes()].concat();
    assert!(sheet(file("leonie@uni.example")).doubts.is_empty());
    assert_eq!(sheet(file("lt17@uni.example")).doubts(), ["encoding"]);
}
