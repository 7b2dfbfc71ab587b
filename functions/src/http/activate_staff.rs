//! Activating someone who has not confirmed yet.

use staffroom_rules::{lifecycle::Action, policy::StaffView, request::Object};
use staffroom_web::{Form, Reply, Routes};

use crate::views::action::{ActionRequest, Dialog, carry_out};

api_routes!(activate_staff);

pub fn routes() -> Routes {
    api_routes().merge(DIALOG.at("/settings/staff/{id}/activate"))
}

/// Activate a member of staff
///
/// An unverified address gets a verification link. A live invitation stays good.
#[utoipa::path(post, path = "/api/v1/staff/{id}/activate",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn activate_staff(request: ActionRequest) -> Reply {
    carry_out(Action::Activate, request).await
}

static DIALOG: Dialog = Dialog {
    action: Action::Activate,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, (person, _), form| {
        form.reply(page!("staff/activate.html", frame, person: StaffView, form: Form))
    },
    notice: |person, _| format!("{} is activated.", person.full_name()),
};
