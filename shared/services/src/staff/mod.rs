//! Profiles: changing, listing and erasing them, and their history.

mod boundaries;
mod erasure;
mod history;
mod holdings;
mod leavers;
mod list;
mod log;
mod overview;
mod owners;
mod profiles;
mod sign_ins;
mod zone_change;

pub use boundaries::BoundaryHint;
pub use history::Record;
pub(crate) use holdings::Holding;
pub use list::StaffPage;
pub use log::{Fold, LogLine};
pub use overview::{Figure, Overview};
pub use owners::NewOwner;
pub use profiles::Outcome;
