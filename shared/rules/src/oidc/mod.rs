//! OpenID Connect: the applications that people sign in to, what they ask, and what they are given.

mod application;
mod grant;
mod parameters;
mod request;
mod visit;

pub use application::{Application, ClientId, Registration};
pub use grant::{Family, Grant, Issued, TOKEN_LIFETIME, TokenKind};
pub use parameters::Parameters;
pub use request::{AuthorizationRequest, Prompt, ResponseMode, SCOPES, SignedIn};
pub use visit::{Ended, Logout, Visit};
