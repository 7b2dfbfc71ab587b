use std::{cmp::Reverse, fmt};

use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use zxcvbn::Score;

use crate::{Parsed, search::fold};

/// A password as typed, in NFC so that it matches however a keyboard composes accents.
#[derive(Clone, Debug)]
pub struct Password(SecretString);

impl Password {
    pub const SHORTEST: usize = 15;
    pub const LONGEST: usize = 256;

    pub fn parse(typed: &str) -> Parsed<Self> {
        if typed.is_empty() {
            return Err(t!(enter_password).to_owned());
        }
        Ok(Self(typed.nfc().collect::<String>().into()))
    }

    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }

    /// Whether this will do as a new password for someone known by the `personal` texts.
    pub fn check_strength(&self, personal: &[&str]) -> Parsed<()> {
        let length = self.expose().chars().count();
        if length < Self::SHORTEST {
            Err(t!(password_too_short, least = Self::SHORTEST, length))
        } else if length > Self::LONGEST {
            Err(t!(too_long, most = Self::LONGEST, length))
        } else if self.is_made_of(personal) {
            Err(t!(password_personal).to_owned())
        } else if zxcvbn::zxcvbn(self.expose(), personal).score() < Score::Three {
            Err(t!(password_common).to_owned())
        } else {
            Ok(())
        }
    }

    fn is_made_of(&self, personal: &[&str]) -> bool {
        const SHORTEST_WORD: usize = 3;
        const LEAST_OF_ITS_OWN: usize = 8;
        let personal = fold(&personal.join(" "));
        let mut words: Vec<_> = personal.split(|c: char| !c.is_alphanumeric()).collect();
        words.retain(|word| word.chars().count() >= SHORTEST_WORD);
        words.sort_by_key(|word| Reverse(word.len()));
        let whole = fold(self.expose());
        let rest = words.iter().fold(whole.clone(), |rest, word| rest.replace(word, ""));
        rest != whole && rest.chars().filter(|c| c.is_alphanumeric()).count() < LEAST_OF_ITS_OWN
    }
}

/// An Argon2id hash in PHC form, which carries its own salt and parameters.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PasswordHash(pub String);

impl fmt::Debug for PasswordHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("PasswordHash(..)")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn check(typed: &str) -> Parsed<()> {
        Password::parse(typed)?.check_strength(&["Zoë", "Gonçalves", "zoe.goncalves@uni.example"])
    }

    #[test]
    fn length_is_counted_after_composing() {
        assert!(check("plum ferry ke\u{301}g").unwrap_err().contains("This has 14"));
        assert_eq!(check("plum ferry ke\u{301}gs"), Ok(()));
        let long = "plum ferry kettle orbit ".repeat(11);
        assert_eq!(check(&long[..256]), Ok(()));
        assert!(check(&long[..257]).unwrap_err().contains("at most 256"));
    }

    #[test]
    fn guessable_passwords_are_refused_with_the_reason() {
        for typed in ["passwordpassword", "123456789012345", "aaaaaaaaaaaaaaaa", "qwertyuiopasdfgh"]
        {
            assert!(check(typed).unwrap_err().contains("easy to guess"), "{typed}");
        }
        for typed in ["zoe.goncalves@uni.example", "Zoë Gonçalves 2031!", "GoncalvesZoeGoncalves"]
        {
            assert!(check(typed).unwrap_err().contains("your name"), "{typed}");
        }
    }

    #[test]
    fn secrets_stay_out_of_debug_output() {
        let shown = format!("{:?} {:?}", Password::parse("marker"), PasswordHash("marker".into()));
        assert!(!shown.contains("marker"));
    }

    proptest! {
        #![proptest_config(crate::fixtures::seeded())]
        #[test]
        fn any_script_is_judged_without_a_panic(typed in "[İßẞǅ0-9a@./\\PC]{15,40}") {
            prop_assert!(check(&typed).err().is_none_or(|reason| reason.ends_with('.')));
        }
    }
}
