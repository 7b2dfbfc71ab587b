//! Connectors, and people's accounts at them. They have a function of their own, as it opens their
//! secrets and calls their systems.

mod api;
mod form;
mod link_page;
mod pages;

use staffroom_web::Routes;

api_routes! {
    api::{list, add, read, change, delete, start, pause, try_it, accounts, strays, accounts_of, link, unlink},
}

pub fn routes() -> Routes {
    api_routes().merge(pages::routes()).merge(form::routes()).merge(link_page::routes())
}
