//! What the HTTP functions share: who is calling, what they sent, and how a reply is made.

#[macro_use]
extern crate staffroom_languages;

#[macro_use]
mod markup;

mod app;
pub mod assets;
mod caller;
pub mod cookies;
mod failure;
mod form;
mod frame;
mod guard;
mod input;
mod language;
mod navigation;
pub mod once;
mod page;
mod password_again;
mod protocol;
mod reply;
mod routes;
mod scim;
mod session_caller;
pub mod unsent;
mod upload;

pub use app::app;
pub use caller::{ApiCaller, Bearer, PageCaller};
pub use failure::{Failure, Problem};
pub use form::{Choice, Control, Form};
pub use frame::Frame;
pub use guard::{is_cross_site, let_forms_leave};
pub use input::{Body, IfMatch, JsonBody, Posted, Query, Segment, Segments, parse_json, read_body};
pub use language::SWITCH;
pub use markup::Markup;
pub use navigation::{Navigation, SETTINGS, Section};
pub use page::detour_for;
pub use password_again::PasswordAgain;
pub use reply::{Reply, html, json, no_content, ok, see_other, tagged, with_tag};
pub use routes::Routes;
pub use scim::SCIM_JSON;
pub use session_caller::{
    LINK_PAGE, PASSKEY_PAGE, PASSWORD_PAGE, SECOND_FACTOR_PAGE, SessionCaller, SetupCaller,
    SourceAddress, Visitor,
};
pub use upload::{ChosenFile, posted_with_file};
