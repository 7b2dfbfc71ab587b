use crate::{Result, refusal::OAuthError::InvalidRequest};

/// A query or form as OAuth reads one: unknown names are ignored, and a blank value is no value.
#[derive(Clone, Copy)]
pub struct Parameters<'a>(pub &'a [(String, String)]);

impl<'a> Parameters<'a> {
    pub fn optional(self, name: &'static str) -> Result<Option<&'a str>> {
        let mut given = self.0.iter().filter(|(held, value)| held == name && !value.is_empty());
        match (given.next(), given.next()) {
            (_, Some(_)) => Err(InvalidRequest.because(format!("Give {name} only once."))),
            (first, None) => Ok(first.map(|(_, value)| value.as_str())),
        }
    }

    pub fn required(self, name: &'static str) -> Result<&'a str> {
        self.optional(name)?.ok_or_else(|| InvalidRequest.because(format!("{name} is missing.")))
    }

    /// A list with spaces between its members.
    pub fn words(self, name: &'static str) -> Result<Vec<&'a str>> {
        Ok(self.optional(name)?.unwrap_or_default().split_ascii_whitespace().collect())
    }
}
