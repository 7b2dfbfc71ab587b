use std::error::Error as StdError;

pub type Result<T> = std::result::Result<T, Error>;

/// What could not be done, and why. The text is for the log, not for the caller.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    /// Keeps the whole chain of causes, as the SDK's own message is only "service error".
    pub fn while_trying(to: &str, error: &(dyn StdError + 'static)) -> Self {
        let causes = std::iter::successors(Some(error), |&error| error.source());
        let causes: Vec<_> = causes.map(ToString::to_string).collect();
        Self(format!("could not {to}: {}", causes.join(": ")))
    }
}

pub(crate) trait Context<T> {
    fn trying(self, to: &str) -> Result<T>;
}

impl<T, E: StdError + 'static> Context<T> for std::result::Result<T, E> {
    fn trying(self, to: &str) -> Result<T> {
        self.map_err(|error| Error::while_trying(to, &error))
    }
}
