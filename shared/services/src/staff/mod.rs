//! Profiles: changing, listing and erasing them, and their history.

mod boundaries;
pub(crate) mod directory;
pub(crate) mod erasure;
mod history;
mod overview;
mod owners;
mod profiles;
mod shortlist;
mod zone_change;

pub use boundaries::BoundaryHint;
pub use history::Record;
pub use overview::{Figure, Overview, Tally};
pub use owners::NewOwner;
