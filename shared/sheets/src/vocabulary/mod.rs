//! What the words of other systems and other languages mean.

pub mod hints;
mod senses;
pub mod spelling;
mod status;

pub use senses::{Sense, sense_of, senses_of};
pub use spelling::{is_in_address, is_in_names, starts_address};
pub use status::{ACTIVE, is_yes_or_no, status_of, tells_of_leaving};
