//! Identity providers, and the rest of Settings > Sign-in. They have a function of their own, as it
//! calls other servers and verifies their tokens.

mod api;
mod form;
mod journey;
mod pages;

use staffroom_web::Routes;

api_routes! {
    api::{list, add, read, edit, delete, read_invitations, put_invitations, read_settings, put_settings},
}

pub fn routes() -> Routes {
    api_routes().merge(pages::routes()).merge(form::routes()).merge(journey::routes())
}
