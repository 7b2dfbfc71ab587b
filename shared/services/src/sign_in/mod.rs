//! Proving who one is: passwords, passkeys, providers, second factors, links and sessions, and one's own account.

mod account;
mod attempt;
mod codes;
mod links;
mod passkeys;
mod passwords;
mod provider;
pub mod requests;
mod resets;
mod sessions;
mod sources;
mod throttle;

pub use account::{Account, Asked, LiveSession, OwnProvider, SessionView, TIME_TO_SET_UP};
pub use attempt::{BrowserSession, SignIn, TIME_FOR_A_CODE};
pub(crate) use codes::context_of_app_secret;
pub use codes::{AppSetup, RecoveryCodes};
pub use links::LinkHolder;
pub use passkeys::{Answer, Ceremony, PasskeyView, Purpose};
pub use provider::{Arrival, Discovery, Intent, Onward, Prompt, Return, Trial, redirect_uri};
pub use sessions::SESSION_LIFETIME;
pub(crate) use sessions::sid;
pub use throttle::BROWSER_KNOWN_FOR;

pub use crate::common::device::Device;
