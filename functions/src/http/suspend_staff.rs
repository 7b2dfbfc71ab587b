//! Shutting someone out, and erasing someone who is.

use staffroom_rules::{
    input::Suspension, lifecycle::Action, policy::StaffView, profile::PageStatus, request::Object,
};
use staffroom_services::guests::Guests;
use staffroom_web::{Form, Reply, Routes};

use crate::views::action::{ActionRequest, Dialog, carry_out};

api_routes!(suspend_staff, erase_staff);

pub fn routes() -> Routes {
    api_routes()
        .merge(DIALOG.at("/settings/staff/{id}/suspend"))
        .merge(ERASE.at("/settings/staff/{id}/erase"))
}

/// Suspend a member of staff
///
/// Every session and link is dead when this returns, and stays dead after reactivation.
#[utoipa::path(post, path = "/api/v1/staff/{id}/suspend", request_body = Option<Suspension>,
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn suspend_staff(request: ActionRequest) -> Reply {
    carry_out(Action::Suspend, request).await
}

static DIALOG: Dialog = Dialog {
    action: Action::Suspend,
    start: |_| Form::default(),
    body: |form| {
        let mut body = form.object(&["reason"]);
        body.insert("hold".to_owned(), true.into());
        body
    },
    page: |frame, (person, guests), form| {
        form.reply(
            page!("staff/suspend.html", frame, person: StaffView, guests: Guests, form: Form),
        )
    },
    notice: |person, _| {
        format!("{} is suspended, and is signed out everywhere.", person.full_name())
    },
};

/// Erase a suspended member of staff
///
/// Owners only. Removes their names, address, fields and reasons from profile and history for good.
#[utoipa::path(post, path = "/api/v1/staff/{id}/erase",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn erase_staff(request: ActionRequest) -> Reply {
    carry_out(Action::Erase, request).await
}

static ERASE: Dialog = Dialog {
    action: Action::Erase,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, (person, _), form| {
        form.reply(page!("staff/erase.html", frame, person: StaffView, form: Form))
    },
    notice: |_, _| "The profile is erased.".to_owned(),
};
