//! What a caller can ask for, as types. The policy checks each against what is stored.

mod dates;
mod profile;
mod settings;

pub use profile::*;
pub use settings::*;
