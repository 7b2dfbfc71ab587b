use super::{columns, field, read, refusal, sheet};
use crate::{FileError, Options};

#[test]
fn headings_in_other_spellings_and_languages() {
    for header in [
        "FIRST NAME;last-name;E-Mail *;Role(s);Start date (dd/mm/yyyy);accessUntil",
        "Vorname;Nachname;E-Mail-Adresse;Rolle;Gültig ab;Gültig bis",
        "PRENOM;Nom;Courriel;Rôles;Date de début;Date de fin",
        "Nombre;Apellidos;Correo electrónico;Rol;Fecha de inicio;Fecha de fin",
    ] {
        assert_eq!(
            sheet(format!("{header}\nAna;Silva;a@uni.example;;;")).keys(),
            ["first_name", "last_name", "email", "roles", "access_from", "access_until"]
        );
    }
}

#[test]
fn headings_that_mean_something_else_are_ignored() {
    let sheet = sheet(
        "ID,Employee ID,ID #,Name,Email (manager),Email\n1,2,3,Ana,m@uni.example,a@uni.example",
    );
    assert_eq!(sheet.keys(), ["email"]);
    assert_eq!(sheet.ignored, ["ID", "Employee ID", "ID #", "Name", "Email (manager)"]);
}

#[test]
fn another_systems_id_is_set_aside() {
    let (ours, theirs) =
        ("01890a5d-ac96-774b-bcce-b302099a8057", "5f0c1a52-33aa-4c1e-9d51-0e6f7a8b9c0d");
    for (file, is_read) in [
        (format!("ID,EMAIL\n{ours},a@uni.example"), true),
        (format!("id,email,team\n{ours},a@uni.example,x\n17,b@uni.example,x"), true),
        // One wrong id in a file of our own is a mistake, to be told of.
        (format!("id,email\n{theirs},a@uni.example\n,b@uni.example"), true),
        (format!("id,email,realm\n{theirs},a@uni.example,x"), false),
        (format!("ID,email\n{theirs},a@uni.example"), false),
        ("id,email\n17,a@uni.example\n18,b@uni.example".to_owned(), false),
    ] {
        assert_eq!(sheet(&file).keys().contains(&"id"), is_read, "{file}");
    }
}

#[test]
fn a_second_row_of_headings_is_passed_over() {
    for labels in ["Given name,Family name,Email address", "Vorname,Nachname,Postfach"] {
        let sheet = sheet(format!("FIRSTNAME,LASTNAME,EMAIL\n{labels}\nAna,Silva,a@uni.example"));
        assert_eq!((sheet.lines(), !sheet.is_first_release), (vec![3], true));
    }
}

#[test]
fn titles_and_group_names_are_passed_over() {
    let sheet =
        sheet("Email:,see the intranet\nID,,Role\nSurname,Email,Role\nSilva,a@uni.example,x");
    assert_eq!((sheet.keys(), sheet.lines()), (vec!["last_name", "email", "roles"], vec![4]));
}

#[test]
fn a_header_of_two_rows() {
    let sheet = sheet("Name,,Email,Role\nFirst name,Last name,,\nAna,Silva,a@uni.example,x");
    assert_eq!(sheet.keys(), ["first_name", "last_name", "email", "roles"]);
    assert_eq!(sheet.lines(), [3]);
}

#[test]
fn a_repeated_header_is_skipped_and_a_different_one_refused() {
    let table = "email,surname\na@uni.example,Silva\n";
    assert_eq!(sheet(table.repeat(2)).lines(), [2, 4]);
    let other = "email,forename,surname\nb@uni.example,Tom,Baker";
    assert_eq!(refusal(format!("{table}{other}")), FileError::SecondHeader { line: 3 });
}

#[test]
fn a_key_beats_an_alias_and_equals_are_refused() {
    let sheet = sheet("Work email,Email\nw@uni.example,a@uni.example");
    assert_eq!(sheet.values("email"), ["a@uni.example"]);
    sheet.assert_warns("“Work email” was ignored");
    for header in ["email,E-Mail", "Mail,Courriel"] {
        assert_eq!(refusal(format!("{header}\na@uni.example,")).code(), "duplicate_column");
    }
}

#[test]
fn an_institutions_field_keeps_its_own_name_and_label() {
    let mut columns = columns();
    columns.extend([
        field("start_date", "Joined"),
        field("firstname", "Alias"),
        field("contract", "End date"),
    ]);
    let file = b"email,first_name,firstname,access_from,start_date,End date\na@uni.example,,,,,";
    let sheet = read(file, &columns, &Options::default()).unwrap();
    assert_eq!(
        sheet.keys(),
        ["email", "first_name", "firstname", "access_from", "start_date", "contract"]
    );
    assert_eq!(sheet.warnings.len(), 1);
    sheet.assert_warns("If it means access_until");
}

#[test]
fn a_file_without_a_header_is_refused() {
    assert_eq!(refusal("Ana,Silva,a@uni.example").code(), "no_header");
}
