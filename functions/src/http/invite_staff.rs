//! Sending someone a new link, alone or in place of all that they sign in with, and signing them out.

use staffroom_rules::{lifecycle::Action, policy::StaffView, request::Object};
use staffroom_web::{Form, Reply, Routes};

use crate::views::{
    action::{ActionRequest, Dialog, carry_out},
    standing::next_step,
};

api_routes!(invite_staff, reset_sign_in, sign_out_staff);

pub fn routes() -> Routes {
    api_routes()
        .merge(DIALOG.at("/settings/staff/{id}/invitation"))
        .merge(RESET.at("/settings/staff/{id}/reset-sign-in"))
        .merge(SIGN_OUT.at("/settings/staff/{id}/sign-out"))
}

/// Resend the invitation
///
/// Earlier links die. Someone with a password and an unverified address gets a verification link.
#[utoipa::path(post, path = "/api/v1/staff/{id}/invitation",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn invite_staff(request: ActionRequest) -> Reply {
    carry_out(Action::Resend, request).await
}

static DIALOG: Dialog = Dialog {
    action: Action::Resend,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, (person, _), form| {
        form.reply(page!("staff/invitation.html", frame, person: StaffView, form: Form))
    },
    notice: |person, _| {
        format!(
            "A new link is on its way to {}. Earlier links no longer work.",
            person.address_for_link()
        )
    },
};

/// Reset someone's sign-in
///
/// Discards their password, passkeys, second factor, sessions and links, and invites them again. Nobody can
/// reset their own.
#[utoipa::path(post, path = "/api/v1/staff/{id}/reset-sign-in",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn reset_sign_in(request: ActionRequest) -> Reply {
    carry_out(Action::ResetSignIn, request).await
}

static RESET: Dialog = Dialog {
    action: Action::ResetSignIn,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, (person, _), form| {
        form.reply(page!("staff/reset_sign_in.html", frame, person: StaffView, form: Form))
    },
    notice: |person, zone| {
        format!("The sign-in of {} is reset.{}", person.full_name(), next_step(person, zone))
    },
};

/// Sign someone out everywhere
///
/// Ends their sessions and their applications' tokens. They can sign in again at once.
#[utoipa::path(post, path = "/api/v1/staff/{id}/sign-out",
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn sign_out_staff(request: ActionRequest) -> Reply {
    carry_out(Action::SignOut, request).await
}

static SIGN_OUT: Dialog = Dialog {
    action: Action::SignOut,
    start: |_| Form::default(),
    body: |_| Object::new(),
    page: |frame, (person, _), form| {
        form.reply(page!("staff/sign_out.html", frame, person: StaffView, form: Form))
    },
    notice: |person, _| format!("{} is signed out everywhere.", person.full_name()),
};
