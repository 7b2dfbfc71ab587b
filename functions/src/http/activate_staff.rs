//! Activating someone who has not confirmed yet.

use askama::Template;
use staffroom_rules::{lifecycle::Action, policy::StaffView, request::Object};
use staffroom_web::{Form, Frame, Reply, Routes};
use utoipa::OpenApi;

use crate::views::action::{ActionRequest, Dialog};

#[derive(OpenApi)]
#[openapi(paths(activate_staff))]
pub(super) struct Api;

pub fn routes() -> Routes {
    DIALOG.at("/settings/staff/{id}/activate").post("/api/v1/staff/{id}/activate", activate_staff)
}

/// Activate a member of staff
///
/// An unverified address gets a verification link. A live invitation stays good.
#[utoipa::path(post, path = "/api/v1/staff/{id}/activate",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn activate_staff(request: ActionRequest) -> Reply {
    request.carry_out(Action::Activate).await
}

#[derive(Template)]
#[template(path = "staff/activate.html")]
struct Page<'a> {
    frame: Frame,
    person: &'a StaffView,
}

static DIALOG: Dialog = Dialog {
    action: Action::Activate,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, person, form| form.reply(Page { frame, person }),
    notice: |person, _| format!("{} is activated.", person.full_name()),
};
