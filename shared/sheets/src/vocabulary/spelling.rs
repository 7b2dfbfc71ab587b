//! How an address spells a name.

use staffroom_rules::search;

pub const MAX_NAME_BYTES: usize = 400;

pub fn is_in_names(c: char) -> bool {
    c.is_alphabetic() || "-'’".contains(c)
}

pub fn letters(text: &str) -> String {
    let mut letters = search::fold(text);
    letters.retain(char::is_alphanumeric);
    letters
}

pub fn local_part(address: &str) -> &str {
    address.split_once('@').map_or("", |(local, _)| local)
}

/// The ways in which an address may spell `word`.
fn spellings(word: &str) -> impl Iterator<Item = String> {
    let german = word.to_lowercase().replace('ä', "ae").replace('ö', "oe").replace('ü', "ue");
    [letters(word), letters(&german)].into_iter().filter(|spelling| !spelling.is_empty())
}

pub fn is_in_address(word: &str, address: &str) -> bool {
    word.len() + address.len() <= MAX_NAME_BYTES && {
        let local = letters(local_part(address));
        spellings(word).any(|spelling| local.contains(&spelling))
    }
}

pub fn starts_address(word: &str, address: &str) -> bool {
    word.len() + address.len() <= MAX_NAME_BYTES && starts(word, local_part(address))
}

pub fn starts(word: &str, text: &str) -> bool {
    let text = letters(text);
    spellings(word).any(|spelling| text.starts_with(&spelling))
}
