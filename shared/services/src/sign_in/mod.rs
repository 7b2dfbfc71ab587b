//! Proving who one is: passwords, second factors, links and sessions, and one's own account.

mod account;
mod attempt;
mod browsers;
mod codes;
mod guesses;
pub(crate) mod links;
mod passwords;
mod resets;
pub(crate) mod sessions;

pub use account::{Account, SessionView};
pub use attempt::{BrowserSession, SignIn};
pub use codes::{AppSetup, RecoveryCodes};
pub use guesses::{BROWSER_KNOWN_FOR, Device};
pub use links::{LinkHolder, LinkUrl};
pub use sessions::SESSION_LIFETIME;
