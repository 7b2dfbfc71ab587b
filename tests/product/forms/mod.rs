//! Forms that are sent twice or too late, and the way back to where someone was going.

mod once;
mod stale;
mod unsent;
mod way_back;
