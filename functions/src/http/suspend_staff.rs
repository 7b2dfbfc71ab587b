//! Shutting someone out, and erasing someone who is.

use askama::Template;
use staffroom_rules::{
    input::Suspension, lifecycle::Action, policy::StaffView, profile::PageStatus, request::Object,
};
use staffroom_web::{Form, Frame, Reply, Routes};
use utoipa::OpenApi;

use crate::views::action::{ActionRequest, Dialog};

#[derive(OpenApi)]
#[openapi(paths(suspend_staff, erase_staff))]
pub(super) struct Api;

pub fn routes() -> Routes {
    DIALOG
        .at("/settings/staff/{id}/suspend")
        .post("/api/v1/staff/{id}/suspend", suspend_staff)
        .merge(ERASE.at("/settings/staff/{id}/erase"))
        .post("/api/v1/staff/{id}/erase", erase_staff)
}

/// Suspend a member of staff
///
/// Every session and link is dead when this returns, and stays dead after reactivation.
#[utoipa::path(post, path = "/api/v1/staff/{id}/suspend", request_body = Option<Suspension>,
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn suspend_staff(request: ActionRequest) -> Reply {
    request.carry_out(Action::Suspend).await
}

#[derive(Template)]
#[template(path = "staff/suspend.html")]
struct Page<'a> {
    frame: Frame,
    person: &'a StaffView,
    form: &'a Form,
}

static DIALOG: Dialog = Dialog {
    action: Action::Suspend,
    start: |_| Form::default(),
    body: |form| {
        let mut body = form.object(&["reason"]);
        body.insert("hold".to_owned(), true.into());
        body
    },
    page: |frame, person, form| form.reply(Page { frame, person, form }),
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
    request.carry_out(Action::Erase).await
}

#[derive(Template)]
#[template(path = "staff/erase.html")]
struct ErasePage<'a> {
    frame: Frame,
    person: &'a StaffView,
}

static ERASE: Dialog = Dialog {
    action: Action::Erase,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, person, form| form.reply(ErasePage { frame, person }),
    notice: |_, _| "The profile is erased.".to_owned(),
};
