//! What a row says its person is called. No name has a control character.

use crate::profile::{Details, Profile};

const SEPARATOR: char = '\u{1}';

pub(super) fn of(profile: &Profile) -> String {
    let Details { first_name, last_name, email, .. } = &profile.details;
    let user_name = profile.directory.provisioning.user_name.as_deref().unwrap_or_default();
    format!("{first_name}{SEPARATOR}{last_name}{SEPARATOR}{email}{SEPARATOR}{user_name}")
}

/// The first name, the last, the address, and the user name or else nothing.
pub(super) fn read(text: &str) -> [&str; 4] {
    let mut parts = text.split(SEPARATOR);
    [(); 4].map(|()| parts.next().unwrap_or_default())
}
