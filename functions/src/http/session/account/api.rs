//! One's own password, second factor and sessions, for programs.

use axum::http::StatusCode;
use staffroom_services::{
    paging::Page,
    sign_in::{AppSetup, RecoveryCodes, SessionView},
};
use staffroom_web::{Holder, JsonBody, Origin, Query, Reply, Routes, Segment, json, no_content};
use utoipa::OpenApi;

use crate::{
    http::openapi::{
        account::{FirstCode, PasswordChange, Proof},
        requests::Paged,
    },
    views::pager::paging_alone,
};

#[derive(OpenApi)]
#[openapi(paths(
    change_password,
    start_second_factor,
    confirm_second_factor,
    remove_second_factor,
    replace_recovery_codes,
    list_sessions,
    end_session,
    end_other_sessions
))]
pub(crate) struct Api;

pub fn routes() -> Routes {
    Routes::default()
        .post("/api/v1/me/password", change_password)
        .post("/api/v1/me/second-factor", start_second_factor)
        .post("/api/v1/me/second-factor/confirm", confirm_second_factor)
        .post("/api/v1/me/second-factor/remove", remove_second_factor)
        .post("/api/v1/me/recovery-codes", replace_recovery_codes)
        .get("/api/v1/sessions", list_sessions)
        .delete("/api/v1/sessions/others", end_other_sessions)
        .delete("/api/v1/sessions/{id}", end_session)
}

/// Change one's password
///
/// Ends every other session. A wrong `current_password` is a 422, and counts as a failed sign-in.
#[utoipa::path(post, path = "/api/v1/me/password", request_body = PasswordChange,
    responses((status = 204, description = "The password is changed")))]
async fn change_password(
    holder: Holder,
    Origin(device): Origin,
    JsonBody(body): JsonBody,
) -> Reply {
    holder.services.change_password(&holder.account, body, &device).await?;
    no_content()
}

/// Start to set up or replace one's second factor
///
/// Nothing changes until this session confirms it, within 15 minutes.
#[utoipa::path(post, path = "/api/v1/me/second-factor", request_body = Proof,
    responses((status = 200, description = "What to give the authenticator app", body = AppSetup)))]
async fn start_second_factor(
    holder: Holder,
    Origin(device): Origin,
    JsonBody(body): JsonBody,
) -> Reply {
    json(StatusCode::OK, holder.services.start_setup(&holder.account, body, &device).await?)
}

/// Turn on the second factor that is being set up
///
/// Ends every other session.
#[utoipa::path(post, path = "/api/v1/me/second-factor/confirm", request_body = FirstCode,
    responses((status = 200, description = "It is on", body = RecoveryCodes)))]
async fn confirm_second_factor(holder: Holder, JsonBody(body): JsonBody) -> Reply {
    json(StatusCode::OK, holder.services.finish_setup(&holder.account, body).await?)
}

/// Remove one's second factor
///
/// Refused with `second_factor_needed` while a role requires it.
#[utoipa::path(post, path = "/api/v1/me/second-factor/remove", request_body = Proof,
    responses((status = 204, description = "It is removed")))]
async fn remove_second_factor(
    holder: Holder,
    Origin(device): Origin,
    JsonBody(body): JsonBody,
) -> Reply {
    holder.services.remove_second_factor(&holder.account, body, &device).await?;
    no_content()
}

/// Replace one's recovery codes
#[utoipa::path(post, path = "/api/v1/me/recovery-codes", request_body = Proof,
    responses((status = 200, description = "The earlier ones no longer work", body = RecoveryCodes)))]
async fn replace_recovery_codes(
    holder: Holder,
    Origin(device): Origin,
    JsonBody(body): JsonBody,
) -> Reply {
    json(
        StatusCode::OK,
        holder.services.replace_recovery_codes(&holder.account, body, &device).await?,
    )
}

/// List one's sessions
#[utoipa::path(get, path = "/api/v1/sessions", params(Paged),
    responses((status = 200, description = "This one, then the newest first", body = Page<SessionView>)))]
async fn list_sessions(holder: Holder, Query(query): Query) -> Reply {
    let sessions = holder.services.own_sessions(&holder.account).await?;
    json(StatusCode::OK, paging_alone(&query)?.slice(sessions).await?)
}

/// End one of one's sessions
#[utoipa::path(delete, path = "/api/v1/sessions/{id}", responses((status = 204, description = "It has ended")))]
async fn end_session(holder: Holder, Segment(id): Segment) -> Reply {
    holder.services.end_session(&holder.account, &id).await?;
    no_content()
}

/// End all one's sessions but this
#[utoipa::path(delete, path = "/api/v1/sessions/others", responses((status = 204, description = "They have ended")))]
async fn end_other_sessions(holder: Holder) -> Reply {
    holder.services.end_other_sessions(&holder.account).await?;
    no_content()
}
