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
        members.into_iter().map(|(name, value)| (name.to_owned(), json!(value))).collect()
    }
}

/// Each has a line, or ends at `>` as in a mail's list of recipients.
pub fn read_pasted(list: &str) -> Vec<PastedGuest> {
    let entries = list.split(['\n', '\r']).flat_map(|line| line.split_inclusive('>'));
    let entries = entries.map(|entry| trim(trim(entry).trim_matches([',', ';'])));
    entries.filter(|entry| !entry.is_empty()).map(read_one).collect()
}

fn read_one(entry: &str) -> PastedGuest {
    let is_between = |c: char| c.is_whitespace() || ",;<>()\"".contains(c);
    let addresses = Vec::from_iter(entry.split(is_between).filter(|word| word.contains('@')));
    // Two addresses are left together, to be refused.
    let email = addresses.join(" ").replace("mailto:", "");
    let rest = addresses.iter().fold(entry.to_owned(), |rest, address| rest.replace(address, ""));
    let rest = rest.replace(['<', '>', '"'], "").replace("()", "");
    // A mail program writes "Silva, Ana". Anywhere else a comma parts the columns.
    let is_separator = |c: char| "\t;".contains(c) || (c == ',' && !entry.ends_with('>'));
    let cells = Vec::from_iter(rest.split(is_separator).map(trim).filter(|cell| !cell.is_empty()));
    let (first_name, last_name) = match cells[..] {
        [first, last] => (first.to_owned(), last.to_owned()),
        _ => split_name(&cells.join(" "), &email),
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
        ] {
            assert_eq!(read(entry), ["Ana|de Silva|ana@far.example"], "{entry}");
        }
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
