//! The OpenID Connect provider.

mod applications;
mod authorization;
mod jose;
mod logout;
mod sign_out;
mod signing_keys;
mod tokens;

pub use applications::{AuthenticatedClient, NewApplication};
pub(crate) use logout::Logouts;
pub use sign_out::SignOutRequest;
pub use signing_keys::SigningKeys;
pub use tokens::{Introspection, Tokens};
