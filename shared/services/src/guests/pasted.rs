//! Reading a list of guests that was pasted from a spreadsheet, a mail or a document.

use serde_json::json;
use staffroom_rules::{request::Object, value::text::trim};
use staffroom_sheets::split_name;

#[derive(Debug, PartialEq, Eq)]
pub struct PastedGuest {
    pub as_pasted: String,
    pub first_name: String,
    pub last_name: String,
    pub email: String,
}

impl PastedGuest {
    pub fn members(&self) -> Object {
        let Self { first_name, last_name, email, .. } = self;
        let members = [("first_name", first_name), ("last_name", last_name), ("email", email)];
        let mut members = Object::from_iter(members.map(|(name, it)| (name.to_owned(), json!(it))));
        members.insert("one_name".to_owned(), last_name.is_empty().into());
        members
    }
}

/// Each has a line, or ends at `>` as in a mail's list of recipients.
pub fn read_pasted(list: &str) -> Vec<PastedGuest> {
    let entries = list.split(['\n', '\r']).flat_map(|line| line.split_inclusive('>'));
    let entries = entries.map(|entry| trim(trim(entry).trim_matches([',', ';'])));
    let mut entries = entries.filter(|entry| !entry.is_empty()).peekable();
    entries.next_if(|heading| !heading.contains('@') && heading.to_lowercase().contains("mail"));
    entries.map(read_one).collect()
}

fn read_one(entry: &str) -> PastedGuest {
    let is_between = |c: char| c.is_whitespace() || ",;<>()\"".contains(c);
    let addresses = Vec::from_iter(entry.split(is_between).filter(|word| word.contains('@')));
    // Two addresses are left together, to be refused.
    let email = addresses.join(" ").replace("mailto:", "");
    // A comma parts columns only if the address has one to itself. Otherwise it is "Silva, Ana".
    let has_columns = entry.split(',').any(|cell| addresses.contains(&trim(cell)));
    let is_separator = |c: char| "\t;".contains(c) || (c == ',' && has_columns);
    let mut cells = Vec::new();
    for cell in entry.split(is_separator) {
        let rest = addresses.iter().fold(cell.to_owned(), |rest, it| rest.replace(it, ""));
        let rest = rest.replace(['<', '>', '"'], "").replace("()", "");
        let is_mark = |c: char| c.is_whitespace() || "-–•*:,".contains(c);
        let rest = rest.trim_start_matches(|c: char| is_mark(c) || "0123456789.)".contains(c));
        cells.extend(Some(rest.trim_end_matches(is_mark).to_owned()).filter(|it| !it.is_empty()));
        if cell.contains('@') && !cells.is_empty() {
            break;
        }
    }
    let mailbox = email.split('@').next().unwrap_or_default().to_lowercase();
    let is_in_address = |word: &str| word.len() > 2 && mailbox.contains(&word.to_lowercase());
    // The second column is often where they work.
    let is_whole = |name: &str, next: &str| {
        name.split(' ').skip(1).any(is_in_address) && !next.split(' ').any(is_in_address)
    };
    let (first_name, last_name) = match &cells[..] {
        [first, last, ..] if !is_whole(first, last) => (first.clone(), last.clone()),
        cells => split_name(cells.first().map_or("", String::as_str), &email),
    };
    PastedGuest { as_pasted: entry.to_owned(), first_name, last_name, email }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(list: &str) -> Vec<String> {
        let read = read_pasted(list).into_iter();
        read.map(|it| format!("{}|{}|{}", it.first_name, it.last_name, it.email)).collect()
    }

    #[test]
    fn a_person_is_read_however_they_were_copied() {
        for entry in [
            "Ana de Silva <ana@far.example>",
            "\"de Silva, Ana\" <mailto:ana@far.example>;",
            "Ana\tde Silva\tana@far.example\r\n",
            "ana@far.example;Ana;de Silva",
            "Ana,de Silva,ana@far.example,,",
            "Dr Ana de Silva, ana@far.example",
            "\n Ana de Silva (ana@far.example)",
            "First name\tLast name\tE-mail\nAna\tde Silva\tana@far.example\tPhysics",
            "de Silva, Ana ana@far.example",
            "12. Ana de Silva: ana@far.example",
            "- Ana de Silva - ana@far.example",
        ] {
            assert_eq!(read(entry), ["Ana|de Silva|ana@far.example"], "{entry}");
        }
        assert_eq!(
            read("Ana Silva\tUniversity of Porto\tasilva@x.example"),
            ["Ana|Silva|asilva@x.example"]
        );
        assert_eq!(
            read("Ana Maria\tSilva\tasilva@x.example"),
            ["Ana Maria|Silva|asilva@x.example"]
        );
    }

    #[test]
    fn nothing_that_was_pasted_is_passed_over() {
        let list = "Al Bo <a@x.example>; Ng, Cy <c@x.example>\nName Email\nd@x.example\nEd Fo e@x.example f@x.example";
        let expected = [
            "Al|Bo|a@x.example",
            "Cy|Ng|c@x.example",
            "Name|Email|",
            "||d@x.example",
            "Ed|Fo|e@x.example f@x.example",
        ];
        assert_eq!(read(list), expected);
    }
}
