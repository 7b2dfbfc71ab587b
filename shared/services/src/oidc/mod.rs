//! The OpenID Connect provider.

mod applications;
mod authorization;
mod logout;
mod sign_out;
mod signing_keys;
mod tokens;

pub use applications::{ApplicationView, AuthenticatedClient, Launcher, NewApplication};
pub use authorization::{Asking, Authorization, Hindrance};
pub(crate) use logout::Logouts;
pub use sign_out::SignOutRequest;
pub use signing_keys::SigningKeys;
pub use tokens::{Introspection, Tokens};
