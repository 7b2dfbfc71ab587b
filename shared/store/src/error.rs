//! How an operation ends that does not succeed. The use cases end in the same three ways.

use std::error::Error as StdError;

use staffroom_rules::{Conflict, Refusal};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// Something that was read changed before the write. Reading again may succeed.
    #[error("another change got there first")]
    Contended,
    /// A fault of ours or of AWS. The text is for the log, not for the caller.
    #[error("{0}")]
    Unavailable(String),
}

impl From<Conflict> for Error {
    fn from(conflict: Conflict) -> Self {
        Self::Refused(conflict.into())
    }
}

impl From<staffroom_aws::Error> for Error {
    fn from(error: staffroom_aws::Error) -> Self {
        Self::Unavailable(error.to_string())
    }
}

impl Error {
    pub fn while_trying(to: &str, error: &(dyn StdError + 'static)) -> Self {
        staffroom_aws::Error::while_trying(to, error).into()
    }
}

pub trait Context<T> {
    fn trying(self, to: &str) -> Result<T>;
}

impl<T, E: StdError + 'static> Context<T> for std::result::Result<T, E> {
    fn trying(self, to: &str) -> Result<T> {
        self.map_err(|error| Error::while_trying(to, &error))
    }
}
