//! A sponsor's own people: inviting, renewing and ending them.

mod api;
mod invitation;
mod list_page;
mod selected;

use selected::GuestAction;
use staffroom_rules::{
    Refusal,
    filter::search,
    request::{Request, unless_blank},
    search::Search,
};
use staffroom_services::paging::Paging;
use staffroom_web::{Form, Routes};
use utoipa::IntoParams;

const PATH: &str = "/sponsored";
/// They are saved one by one, within one request.
const MOST_AT_ONCE: usize = 100;

staffroom_rules::request! {
    #[derive(IntoParams)]
    #[into_params(parameter_in = Query)]
    pub struct GuestFilter {
        /// Each word must start a word of the name, or the email address.
        #[schema(value_type = Option<String>)]
        #[param(value_type = Option<String>)]
        q: Search = unless_blank(search),
    }
}

fn listing(query: &Form) -> Result<(Search, Paging), Refusal> {
    let mut reader = query.reader();
    let (GuestFilter { q }, paging) = (GuestFilter::read(&mut reader), Paging::read(&mut reader));
    reader.finish_with((q.unwrap_or_default(), paging))
}

api_routes! {
    api::{list, invite, correct_address, renew, resend, end},
}

pub fn routes() -> Routes {
    api_routes()
        .get(PATH, list_page::show)
        .form("/sponsored/new", invitation::show, invitation::submit)
        .form("/sponsored/{id}/address", invitation::show_address, invitation::submit_address)
        .form("/sponsored/{id}/invitation", invitation::show_resend, invitation::resend)
        .merge(selected::at("/sponsored/renew", GuestAction::Renew))
        .merge(selected::at("/sponsored/end", GuestAction::End))
}
