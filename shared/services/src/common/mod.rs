//! What every subject needs. The methods that [`crate::Services`] has here may be called from anywhere.

pub(crate) mod branding;
mod callers;
pub(crate) mod calls;
mod changes;
pub mod clock;
pub mod device;
pub mod index;
pub mod jose;
pub mod paging;
mod pending;
pub mod sealer;
pub mod settings;
mod sign_ins;
pub(crate) mod snapshots;
mod sponsors;
pub(crate) mod step;
pub mod token;

pub(crate) use staffroom_store::lock;
