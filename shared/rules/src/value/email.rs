use email_address::{EmailAddress, Options};

use super::{StaffId, checked_string, text};
use crate::Parsed;

checked_string! {
    /// An address in its one canonical form: trimmed, lower case, the domain in ASCII.
    Email
}

const LONGEST: usize = 254;

impl Email {
    /// Unique, and in a domain that is reserved never to exist.
    pub(crate) fn of_erased(id: StaffId) -> Self {
        Self(format!("{id}@erased.invalid"))
    }

    pub fn domain(&self) -> &str {
        self.0.rsplit('@').next().unwrap_or_default()
    }

    /// As [`Self::parse`], but also as a mail program copies it: `Ana Silva <ana@uni.example>`.
    pub fn typed(typed: &str) -> Parsed<Self> {
        let whole = text::trim(typed).trim_end_matches([';', ',']);
        let Some((name, address)) = whole.strip_suffix('>').and_then(|rest| rest.rsplit_once('<'))
        else {
            return Self::parse(typed);
        };
        let name = text::trim(name).trim_matches(['"', '\'']);
        let address = Self::parse(address.strip_prefix("mailto:").unwrap_or(address))?;
        if name.contains(['@', '<', '>']) && Self::parse(name).as_ref() != Ok(&address) {
            return Err(t!(email_only_one).to_owned());
        }
        Ok(address)
    }

    pub fn parse(typed: &str) -> Parsed<Self> {
        let typed = text::trim(typed);
        if typed.is_empty() {
            return Err(t!(enter_email).to_owned());
        }
        let (local, domain) = typed.rsplit_once('@').ok_or_else(|| t!(email_no_at))?;
        // Before lowering the case, which would turn the Kelvin sign into a plain k.
        if !local.is_ascii() {
            return Err(t!(email_not_ascii).to_owned());
        }
        let domain = idna::domain_to_ascii_strict(domain)
            .ok()
            .filter(|domain| domain.contains('.'))
            .ok_or_else(|| t!(email_bad_domain))?;
        let address = format!("{}@{domain}", local.to_ascii_lowercase());
        if address.len() > LONGEST {
            return Err(t!(email_too_long, most = LONGEST));
        }
        let bare = Options::default().without_display_text().without_domain_literal();
        if local.contains('"') || EmailAddress::parse_with_options(&address, bare).is_err() {
            return Err(t!(email_bad_mailbox).to_owned());
        }
        Ok(Self(address))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn one_canonical_form() {
        for (typed, canonical) in [
            ("\u{A0}Ana.Silva@UNI.example\t\u{200B}", "ana.silva@uni.example"),
            ("ana+hr@uni.example", "ana+hr@uni.example"),
            ("o'brien@uni.example", "o'brien@uni.example"),
            ("jo@Universität.example", "jo@xn--universitt-y5a.example"),
            ("jo@faß.example", "jo@xn--fa-hia.example"),
        ] {
            assert_eq!(Email::parse(typed).unwrap().as_str(), canonical);
        }
    }

    #[test]
    fn a_name_around_one_address_is_left_out() {
        for typed in [
            "Ana Silva <Ana@uni.example>",
            "\"Silva, Ana (Législation)\" <ana@uni.example>; ",
            "'ana@uni.example' <ana@uni.example>",
            "ana@uni.example<mailto:ana@uni.example>",
            "< ana@uni.example >",
        ] {
            assert_eq!(Email::typed(typed).unwrap().as_str(), "ana@uni.example", "{typed:?}");
        }
        for typed in [
            "Bo <bo@uni.example>; Ana <ana@uni.example>",
            "bo@uni.example <ana@uni.example>",
            "Ana <ana@uni.example> Silva",
            "Ana <>",
        ] {
            assert!(Email::typed(typed).is_err(), "{typed:?}");
        }
    }

    #[test]
    fn a_non_ascii_local_part_is_refused_with_the_reason() {
        for typed in ["zoë@uni.example", "\u{212A}im@uni.example"] {
            assert!(Email::parse(typed).unwrap_err().contains("ASCII"));
        }
    }

    #[test]
    fn what_is_not_one_bare_address_is_refused() {
        let long = format!("{}@uni.example", "a".repeat(65));
        for typed in [
            "",
            "ana",
            "@uni.example",
            "ana@",
            "ana@uni",
            "ana@uni.example.",
            "a b@uni.example",
            "a..b@uni.example",
            "a@b@uni.example",
            "Ana <ana@uni.example>",
            "\"a\"@uni.example",
            "a@uni.example, b@uni.example",
            "a\r\nBcc:b@uni.example",
            "a@[127.0.0.1]",
            &long,
        ] {
            assert!(Email::parse(typed).is_err(), "{typed:?}");
        }
    }

    proptest! {
        #![proptest_config(crate::fixtures::seeded())]
        #[test]
        fn parsing_twice_changes_nothing(typed in "[ A-Za-z.+]{1,6}@\\PC{1,6}\\.[a-zA-Zß]{2,4}") {
            if let Ok(email) = Email::parse(&typed) {
                prop_assert_eq!(Email::parse(email.as_str()), Ok(email));
            }
        }
    }
}
