//! Bringing back someone who is suspended.

use askama::Template;
use staffroom_rules::{input::NewDates, lifecycle::Action, policy::StaffView};
use staffroom_web::{Form, Frame, Reply, Routes};
use utoipa::OpenApi;

use crate::views::{
    action::{ActionRequest, Dialog},
    staff_form,
    standing::{causes_in_words, next_step},
};

#[derive(OpenApi)]
#[openapi(paths(reactivate_staff))]
pub(super) struct Api;

pub fn routes() -> Routes {
    DIALOG
        .at("/settings/staff/{id}/reactivate")
        .post("/api/v1/staff/{id}/reactivate", reactivate_staff)
}

/// Reactivate a member of staff
///
/// Lifts every cause of their suspension, and their old password works again.
/// Give new dates if their last day has passed.
#[utoipa::path(post, path = "/api/v1/staff/{id}/reactivate", request_body = Option<NewDates>,
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn reactivate_staff(request: ActionRequest) -> Reply {
    request.carry_out(Action::Reactivate).await
}

#[derive(Template)]
#[template(path = "staff/reactivate.html")]
struct Page<'a> {
    frame: Frame,
    person: &'a StaffView,
    form: &'a Form,
}

static DIALOG: Dialog = Dialog {
    action: Action::Reactivate,
    start: staff_form::dates_of,
    body: staff_form::dates,
    page: |frame, person, form| form.reply(Page { frame, person, form }),
    notice: |person, zone| {
        format!("{} was reactivated.{}", person.full_name(), next_step(person, zone))
    },
};
