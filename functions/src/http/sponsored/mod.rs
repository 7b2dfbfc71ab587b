//! A sponsor's own people: inviting, renewing and ending them, and approving them.

mod api;
mod approvals;
mod invitation;
mod list_page;
mod pasted;
mod requests;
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

/// Those who were ticked.
fn ticked(form: &Form) -> Result<Vec<&str>, Refusal> {
    match form.ticked("id").unwrap_or_default() {
        ids if ids.is_empty() => Err(Refusal::invalid("", t!(tick_someone))),
        ids if ids.len() > MOST_AT_ONCE => {
            Err(Refusal::invalid("", t!(tick_fewer, most = MOST_AT_ONCE)))
        }
        ids => Ok(ids),
    }
}

api_routes! {
    api::{list, invite, correct_address, renew, resend, end, hand_over},
    approvals::{list, approve, refuse},
    requests::{list, withdraw},
}

pub fn routes() -> Routes {
    api_routes()
        .get(PATH, list_page::show)
        .form("/sponsored/new", invitation::show, invitation::submit)
        .form("/sponsored/list", pasted::show, pasted::submit)
        .form(requests::PATH, requests::show, requests::submit)
        .form(approvals::PATH, approvals::show, approvals::submit)
        .form("/sponsored/{id}/address", invitation::show_address, invitation::submit_address)
        .form("/sponsored/{id}/invitation", invitation::show_resend, invitation::resend)
        .merge(selected::at("/sponsored/renew", GuestAction::Renew))
        .merge(selected::at("/sponsored/end", GuestAction::End))
        .merge(selected::at("/sponsored/hand-over", GuestAction::HandOver))
}
