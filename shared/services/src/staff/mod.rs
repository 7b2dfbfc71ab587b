//! Profiles: changing, listing and erasing them, and their history.

mod boundaries;
mod directory;
mod erasure;
mod history;
mod overview;
mod owners;
mod profiles;
mod shortlist;
mod zone_change;

pub use boundaries::BoundaryHint;
pub(crate) use directory::staff_stretch;
pub(crate) use erasure::finish_erasure;
pub use history::Record;
pub use overview::{Figure, Overview, Tally};
pub use owners::NewOwner;
