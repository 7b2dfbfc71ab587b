//! Passkeys: making one, and using one to sign in or to prove who one is.

mod ceremony;
mod own;
mod using;
mod webauthn;

pub use ceremony::{Answer, Ceremony, Purpose};
pub use own::PasskeyView;
