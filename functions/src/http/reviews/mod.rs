//! Access reviews, by API and on pages.

mod answering;
mod api;
mod pages;
mod starting;

use staffroom_rules::{
    policy::{Caller, ReviewView, RowView},
    review::{Status, Verdict},
    window::Window,
};
use staffroom_web::Routes;

use crate::views::{roles, standing::Tag, terms};

const PATH: &str = "/reviews";

api_routes! {
    api::{start, list, read, rows, decide, close, stop_repeating},
}

pub fn routes() -> Routes {
    api_routes()
        .get(PATH, pages::list)
        .form("/reviews/new", starting::show, starting::submit)
        .get("/reviews/{id}", pages::show)
        .form("/reviews/{id}/rows", answering::show, answering::submit)
        .form("/reviews/{id}/close", pages::confirm_closing, pages::close)
        .post("/reviews/{id}/stop-repeating", pages::stop_repeating)
}

fn status_tag(review: &ReviewView) -> Tag {
    match review.status {
        Status::Open => Tag::new("good", t!(review_is_open)),
        Status::Waiting => Tag::new("warn", t!(review_is_waiting)),
        Status::Ending => Tag::new("wait", t!(review_is_ending)),
        Status::Closed => Tag::new("", t!(review_is_closed)),
    }
}

fn dates_of(caller: &Caller, row: &RowView) -> String {
    let window = Window { from: row.access_from.clone(), until: row.access_until.clone() };
    terms::long(&window, caller.moment().zone)
}

/// `None` while nobody has answered.
fn decision_in_words(caller: &Caller, row: &RowView) -> Option<String> {
    Some(match row.decision? {
        Verdict::Keep => "Kept".to_owned(),
        Verdict::RemoveRoles => format!("Removed: {}", roles::labels(caller, &row.removed_roles)),
        Verdict::End if row.was_unanswered => "Ended, as nobody answered".to_owned(),
        Verdict::End => "Ended".to_owned(),
    })
}
