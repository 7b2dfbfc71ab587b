//! Signing in at an identity provider, by OpenID Connect's code flow.

mod arrival;
mod discovery;
mod flow;
mod intent;

pub use arrival::{Arrival, Trial};
pub use discovery::Discovery;
pub use flow::{Return, redirect_uri};
pub use intent::{Intent, Onward, Prompt};
