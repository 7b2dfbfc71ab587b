//! What an office sees, and what keeps its slips from doing harm.

mod confirming;
mod institution;
mod names;
mod scopes;
mod truth;
mod words;
