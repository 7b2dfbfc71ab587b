//! Proving who one is: passwords, providers, second factors, links and sessions, and one's own account.

mod account;
mod attempt;
mod browsers;
mod codes;
mod links;
mod passwords;
mod provider;
pub mod requests;
mod resets;
mod sessions;
mod sources;
mod throttle;

pub use account::{Account, LiveSession, OwnProvider, SessionView, TIME_TO_SET_UP};
pub use attempt::{BrowserSession, SignIn};
pub(crate) use codes::context_of_app_secret;
pub use codes::{AppSetup, RecoveryCodes};
pub use links::LinkHolder;
pub use provider::{Arrival, Discovery, Intent, Onward, Prompt, Return, Trial, redirect_uri};
pub use sessions::SESSION_LIFETIME;
pub(crate) use sessions::sid;
pub use throttle::{BROWSER_KNOWN_FOR, Device};
