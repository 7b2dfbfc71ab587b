//! A sponsor's own people: inviting, renewing and ending them.

mod api;
mod invitation;
mod list_page;
mod selected;

pub(super) use api::Api;
use selected::GuestAction;
use staffroom_web::Routes;

const PATH: &str = "/sponsored";

pub fn routes() -> Routes {
    Routes::default()
        .get("/api/v1/sponsored", api::list)
        .post("/api/v1/sponsored", api::invite)
        .patch("/api/v1/sponsored/{id}", api::correct_address)
        .post("/api/v1/sponsored/{id}/renew", api::renew)
        .post("/api/v1/sponsored/{id}/end", api::end)
        .get(PATH, list_page::show)
        .form("/sponsored/new", invitation::show, invitation::submit)
        .form("/sponsored/{id}/address", invitation::show_address, invitation::submit_address)
        .merge(selected::at("/sponsored/renew", GuestAction::Renew))
        .merge(selected::at("/sponsored/end", GuestAction::End))
}
