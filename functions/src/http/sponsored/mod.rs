//! A sponsor's own people: inviting, renewing and ending them.

mod api;
mod invitation;
mod list_page;
mod selected;

use selected::GuestAction;
use staffroom_web::Routes;

const PATH: &str = "/sponsored";
/// On a page, and so ticked. They are saved one by one, within one request.
const MOST_AT_ONCE: usize = 100;

api_routes! {
    api::{list, invite, correct_address, renew, end},
}

pub fn routes() -> Routes {
    api_routes()
        .get(PATH, list_page::show)
        .form("/sponsored/new", invitation::show, invitation::submit)
        .form("/sponsored/{id}/address", invitation::show_address, invitation::submit_address)
        .merge(selected::at("/sponsored/renew", GuestAction::Renew))
        .merge(selected::at("/sponsored/end", GuestAction::End))
}
