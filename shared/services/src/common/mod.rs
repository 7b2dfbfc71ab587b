//! What every subject needs. The methods that [`crate::Services`] has here may be called from anywhere.

pub(crate) mod branding;
mod callers;
pub(crate) mod calls;
mod changes;
pub mod clock;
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

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What these guard is only remembered, so it is still of use after a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
