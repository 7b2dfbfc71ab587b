//! Bringing back someone who is suspended.

use staffroom_rules::{input::NewDates, lifecycle::Action, policy::StaffView};
use staffroom_web::{Form, Reply, Routes};

use crate::views::{
    action::{ActionRequest, Dialog, carry_out},
    staff_form,
    standing::{causes_in_words, next_step},
};

api_routes!(reactivate_staff);

pub fn routes() -> Routes {
    api_routes().merge(DIALOG.at("/settings/staff/{id}/reactivate"))
}

/// Reactivate a member of staff
///
/// Lifts every cause of their suspension, and their old password works again.
/// Give new dates if their last day has passed.
#[utoipa::path(post, path = "/api/v1/staff/{id}/reactivate", request_body = Option<NewDates>,
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn reactivate_staff(request: ActionRequest) -> Reply {
    carry_out(Action::Reactivate, request).await
}

static DIALOG: Dialog = Dialog {
    action: Action::Reactivate,
    start: staff_form::dates_of,
    body: |form| staff_form::dates(form).into_iter().chain(form.object(&["reason"])).collect(),
    page: |frame, (person, _), form| {
        form.reply(page!("staff/reactivate.html", frame, person: StaffView, form: Form))
    },
    notice: |person, zone| {
        format!("{} was reactivated.{}", person.full_name(), next_step(person, zone))
    },
};
