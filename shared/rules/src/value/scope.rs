use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::{StaffId, checked_string, text};
use crate::Parsed;

checked_string! {
    /// A part of the institution, as a path such as `london/law`. A parent includes its children.
    Scope
}

impl Scope {
    pub const MOST_PER_PROFILE: usize = 20;
    const LONGEST: usize = 100;

    pub fn parse(typed: &str) -> Parsed<Self> {
        let path: String = text::trim(typed).to_lowercase().nfc().collect();
        let is_part = |part: &str| {
            part.starts_with(char::is_alphanumeric)
                && part
                    .chars()
                    .all(|c| c.is_alphanumeric() || is_combining_mark(c) || "-_.".contains(c))
        };
        if path == "none" {
            Err("“none” cannot be a scope: in an import it clears the scopes.".to_owned())
        } else if path.chars().count() <= Self::LONGEST && path.split('/').all(is_part) {
            Ok(Self(path))
        } else {
            Err(format!(
                "{} is not a scope. Write a path like london/law: up to {} letters, digits, - or _, with no spaces.",
                text::quoted(typed),
                Self::LONGEST
            ))
        }
    }

    /// Holds only the canary of the check that has this key.
    pub fn of_check(key: StaffId) -> Self {
        Self(format!("staffroom-check-{key}"))
    }

    /// Whether someone with the scopes `inner` lies wholly inside `outer`. No scopes is everything.
    pub fn cover(outer: &[Self], inner: &[Self]) -> bool {
        let within = |scope: &Self| outer.iter().any(|own| own.includes(scope));
        outer.is_empty() || (!inner.is_empty() && inner.iter().all(within))
    }

    pub fn includes(&self, other: &Self) -> bool {
        other.0.strip_prefix(&self.0).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// Every scope that includes this one, from the widest to itself.
    pub fn with_ancestors(&self) -> impl Iterator<Item = Self> {
        let ends = self.0.match_indices('/').map(|(end, _)| end).chain([self.0.len()]);
        ends.map(|end| Self(self.0[..end].to_owned()))
    }

    pub fn parts(&self) -> std::str::Split<'_, char> {
        self.0.split('/')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parent_includes_its_children_but_not_its_namesakes() {
        let scope = |path| Scope::parse(path).unwrap();
        assert!(scope("london").includes(&scope("London/Law")));
        assert!(scope("london").includes(&scope("london")));
        assert!(!scope("london").includes(&scope("londonderry")));
        assert!(!scope("london/law").includes(&scope("london")));
        assert_eq!(
            Vec::from_iter(scope("a/b/c").with_ancestors()),
            ["a", "a/b", "a/b/c"].map(scope)
        );
    }

    #[test]
    fn paths_that_could_mislead_are_refused() {
        for bad in ["", "/", "london/", "/law", "a//b", "london/../paris", "a b", "a;b", "none"] {
            assert!(Scope::parse(bad).is_err(), "{bad:?}");
        }
    }
}
