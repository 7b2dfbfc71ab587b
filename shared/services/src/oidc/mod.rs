//! The OpenID Connect provider.

mod applications;
mod authorization;
mod jose;
mod keys;
mod logout;
mod sign_out;
mod tokens;

pub use applications::{AuthenticatedClient, NewApplication};
pub use keys::SigningKeys;
pub(crate) use logout::Logouts;
pub use sign_out::SignOutRequest;
pub use tokens::{Introspection, Tokens};
