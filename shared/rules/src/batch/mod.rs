//! Imports, bulk actions and feeds' runs: many changes, previewed together and then applied one by one.
//!
//! A preview makes each row's [`Change`](crate::lifecycle::Change) as the form would, notes what it
//! does, and throws it away. Applying makes it again, from the profile as it then stands.

mod bulk;
mod cells;
mod defaults;
mod doubt;
mod feed;
mod import;
mod role_names;
mod row;
mod row_effect;
mod tally;
#[cfg(test)]
mod tests;

pub use bulk::{BulkAction, BulkBody, BulkCommand, NewBulkAction};
pub use cells::{Column, LEAVER, LIST_SEPARATORS, TypedRow, has_lost_letters, one_line};
pub use defaults::{Defaults, DefaultsEdit};
pub use doubt::Doubt;
pub use feed::{Asked, Planned, Planner, Question, QuestionKind, Statement, Unmatched};
pub use import::{Decisions, Guesses, Importer, Known, Trust};
pub use role_names::RoleNames;
pub use row::{BatchRow, Pick, RowAction, RowError, RowView};
pub use row_effect::RowEffect;
pub use tally::{Consequences, Counts, Tally};
