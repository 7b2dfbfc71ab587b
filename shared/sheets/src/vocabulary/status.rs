//! Reads whether someone still works here, whichever way round the column asks it.

use staffroom_rules::{batch::LEAVER, profile::ApiStatus};

use super::Sense;
use crate::headings::{fold, lists};

pub const ACTIVE: &str = "active";

/// Spelt as [`fold`] leaves them. Leave of absence is in neither list: it is the office's decision.
const PRESENT: &str = "active enabled current employed activated allowed live working hired \
    provisioned staged recovery passwordexpired lockedout onboarding pending invited registered \
    activeassignment aktiv aktiviert actif activo activa alta actief indienst attivo ativo aktywny \
    accepted futurestart prehire starter joiner mover hire newhire rehire member admin owner aktif работает 在籍 在职";
const GONE: &str = "leaver terminated termination resignation retirement inactive disabled suspended deactivated deprovisioned deleted \
    tobedeleted archived blocked left former resigned retired dismissed deceased separated withdrawn \
    exited offboarded ended expired termed gone notactive exemployee formeremployee \
    terminateassignment inaktiv deaktiviert gesperrt ausgetreten ausgeschieden gekundigt inactif \
    desactive sorti sortie parti suspendu inactivo inactiva baja cesado suspendido inactief uitdienst \
    geblokkeerd cessato inattivo disattivato sospeso inativo desligado demitido nieaktywny \
    voluntarilyterminated involuntarilyterminated pasif уволен уволена 退職 离职";
const YES: &str = "yes y true ja j oui si sim wahr vrai verdadero waar vero tak kylla evet да";
const NO: &str = "no n false nein non nee nej nei nao falsch faux falso onwaar nie ei hayır нет";

const MAX_STATUS_BYTES: usize = 60;

/// [`ACTIVE`], [`LEAVER`], or one of our own statuses as it is.
pub fn status_of(text: &str, sense: Option<Sense>) -> Option<&str> {
    if text.len() > MAX_STATUS_BYTES {
        return None;
    }
    if text.starts_with("user::") && text.parse::<ApiStatus>().is_ok() {
        return Some(text);
    }
    // "Terminated - Voluntary" and "Active (probation)".
    let word = fold(text.split(['(', ':']).next()?.split(" - ").next()?);
    let is_yes_or_no = matches!(sense, Some(Sense::Present | Sense::Gone));
    let answer = match (word.as_str(), text) {
        (word, _) if lists(YES, word) => Some(true),
        (word, _) if lists(NO, word) => Some(false),
        // Under "Status", systems use numbers and letters for anything.
        ("1" | "t" | "x", _) | (_, "✓" | "✔") if is_yes_or_no => Some(true),
        ("0" | "f", _) if is_yes_or_no => Some(false),
        _ => None,
    };
    let is_present = match (sense, answer) {
        (Some(Sense::AccountControl), _) => text.parse::<u32>().ok()? & 2 == 0,
        (Some(Sense::Present | Sense::Status), Some(answer)) => answer,
        (Some(Sense::Gone), Some(answer)) => !answer,
        // "Block sign in: Enabled" could mean either.
        (Some(Sense::Gone), _) if word == "enabled" => return None,
        _ if lists(PRESENT, &word) => true,
        _ if lists(GONE, &word) => false,
        _ => return None,
    };
    Some(if is_present { ACTIVE } else { LEAVER })
}

pub fn is_yes_or_no(text: &str) -> bool {
    let word = if text.len() < 10 { fold(text) } else { String::new() };
    lists(YES, &word) || lists(NO, &word) || ["0", "1"].contains(&text)
}

/// Whether a cell of any column is a word for gone, or reads like "Left in November" or
/// "OU=Disabled Users".
pub fn tells_of_leaving(text: &str) -> bool {
    const TELLING: &str = "leaver leavers terminated inactive disabled suspended deactivated \
        deprovisioned left leaving resigned dismissed deceased ausgeschieden ausgetreten nologin";
    // These are also names and places.
    const COMMON: &str = "baja parti gone former sorti";
    let mut firsts = text.split('=').filter_map(|part| part.split([' ', ',', ':', '.']).next());
    let word = if text.len() <= MAX_STATUS_BYTES { fold(text) } else { String::new() };
    (lists(GONE, &word) && !lists(COMMON, &word))
        || firsts.any(|first| TELLING.split(' ').any(|word| first.eq_ignore_ascii_case(word)))
}
