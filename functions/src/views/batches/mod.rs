//! What `import_staff` and `bulk_staff` share: both preview rows, apply them, and show the result.

pub(crate) mod api;
mod consequences;
mod lines;
mod report;

pub(crate) use report::{Report, path_of};
