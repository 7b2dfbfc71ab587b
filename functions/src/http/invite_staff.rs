//! Sending someone a new link, alone or in place of all that they sign in with.

use askama::Template;
use staffroom_rules::{lifecycle::Action, policy::StaffView, request::Object};
use staffroom_web::{Form, Frame, Reply, Routes};
use utoipa::OpenApi;

use crate::views::{
    action::{ActionRequest, Dialog},
    standing::next_step,
};

#[derive(OpenApi)]
#[openapi(paths(invite_staff, reset_sign_in))]
pub(super) struct Api;

pub fn routes() -> Routes {
    DIALOG
        .at("/settings/staff/{id}/invitation")
        .post("/api/v1/staff/{id}/invitation", invite_staff)
        .merge(RESET.at("/settings/staff/{id}/reset-sign-in"))
        .post("/api/v1/staff/{id}/reset-sign-in", reset_sign_in)
}

/// Resend the invitation
///
/// Earlier links die. Someone with a password and an unverified address gets a verification link.
#[utoipa::path(post, path = "/api/v1/staff/{id}/invitation",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn invite_staff(request: ActionRequest) -> Reply {
    request.carry_out(Action::Resend).await
}

#[derive(Template)]
#[template(path = "staff/invitation.html")]
struct Page<'a> {
    frame: Frame,
    person: &'a StaffView,
}

static DIALOG: Dialog = Dialog {
    action: Action::Resend,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, person, form| form.reply(Page { frame, person }),
    notice: |person, _| {
        format!("A new link is on its way to {}. Earlier links no longer work.", person.email)
    },
};

/// Reset someone's sign-in
///
/// Discards their password, second factor, sessions and links, and invites them again. Nobody can
/// reset their own.
#[utoipa::path(post, path = "/api/v1/staff/{id}/reset-sign-in",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn reset_sign_in(request: ActionRequest) -> Reply {
    request.carry_out(Action::ResetSignIn).await
}

#[derive(Template)]
#[template(path = "staff/reset_sign_in.html")]
struct ResetSignInPage<'a> {
    frame: Frame,
    person: &'a StaffView,
}

static RESET: Dialog = Dialog {
    action: Action::ResetSignIn,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, person, form| form.reply(ResetSignInPage { frame, person }),
    notice: |person, zone| {
        format!("The sign-in of {} is reset.{}", person.full_name(), next_step(person, zone))
    },
};
