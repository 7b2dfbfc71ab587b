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
use staffroom_store::TokenHash;
pub use tokens::{Introspection, Tokens};

use crate::token::Token;

/// Names a session to applications, without giving them the key that it is stored under.
pub(crate) fn sid(session: &TokenHash) -> String {
    Token::presented(&session.0).hash().0
}
