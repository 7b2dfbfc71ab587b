//! One's own password, second factor and sessions, for programs.

use staffroom_rules::input::OwnChanges;
use staffroom_services::{
    paging::{Page, Paging},
    sign_in::{
        AppSetup, RecoveryCodes, SessionView,
        requests::{FirstCode, PasswordChange, Proof},
    },
};
use staffroom_web::{Body, Query, Reply, Segment, SessionCaller, SetupCaller, no_content, ok};

use crate::views::pager::paged;

/// Change one's password
///
/// Ends every other session. A wrong `current_password` is a 422, and counts as a failed sign-in.
#[utoipa::path(post, path = "/api/v1/me/password", request_body = PasswordChange,
    responses((status = 204, description = "The password is changed")))]
pub async fn change_password(ctx: SessionCaller, body: Body<PasswordChange>) -> Reply {
    ctx.services.change_password(&ctx.account, &body, &ctx.device).await?;
    no_content()
}

/// Choose one's language
#[utoipa::path(patch, path = "/api/v1/me", request_body = OwnChanges,
    responses((status = 204, description = "It is saved")))]
pub async fn change_me(ctx: SessionCaller, body: Body<OwnChanges>) -> Reply {
    ctx.services.change_own_details(&ctx.account, &body).await?;
    no_content()
}

/// Start to set up or replace one's second factor
///
/// Nothing changes until this session confirms it, within 15 minutes.
#[utoipa::path(post, path = "/api/v1/me/second-factor", request_body = Proof,
    responses((status = 200, description = "What to give the authenticator app", body = AppSetup)))]
pub async fn start_second_factor(ctx: SetupCaller, body: Body<Proof>) -> Reply {
    ok(ctx.services.start_setup(&ctx.account, &body, &ctx.device).await?)
}

/// Turn on the second factor that is being set up
///
/// Ends every other session.
#[utoipa::path(post, path = "/api/v1/me/second-factor/confirm", request_body = FirstCode,
    responses((status = 200, description = "It is on", body = RecoveryCodes)))]
pub async fn confirm_second_factor(ctx: SetupCaller, body: Body<FirstCode>) -> Reply {
    ok(ctx.services.finish_setup(&ctx.account, &body).await?)
}

/// Remove one's second factor
///
/// Refused with `second_factor_needed` while a role requires it.
#[utoipa::path(post, path = "/api/v1/me/second-factor/remove", request_body = Proof,
    responses((status = 204, description = "It is removed")))]
pub async fn remove_second_factor(ctx: SessionCaller, body: Body<Proof>) -> Reply {
    ctx.services.remove_second_factor(&ctx.account, &body, &ctx.device).await?;
    no_content()
}

/// Replace one's recovery codes
#[utoipa::path(post, path = "/api/v1/me/recovery-codes", request_body = Proof,
    responses((status = 200, description = "The earlier ones no longer work", body = RecoveryCodes)))]
pub async fn replace_recovery_codes(ctx: SessionCaller, body: Body<Proof>) -> Reply {
    ok(ctx.services.replace_recovery_codes(&ctx.account, &body, &ctx.device).await?)
}

/// Unlink one's account at an identity provider
///
/// Ends every other session. Refused with `last_way_in` if one could then not sign in.
#[utoipa::path(post, path = "/api/v1/me/identity-providers/{id}/remove", request_body = Proof,
    responses((status = 204, description = "It is unlinked")))]
pub async fn unlink_provider(ctx: SessionCaller, id: Segment, body: Body<Proof>) -> Reply {
    ctx.services.unlink_provider(&ctx.account, &id, &body, &ctx.device).await?;
    no_content()
}

/// List one's sessions
#[utoipa::path(get, path = "/api/v1/sessions", params(Paging),
    responses((status = 200, description = "This one, then the newest first", body = Page<SessionView>)))]
pub async fn list_sessions(ctx: SessionCaller, Query(query): Query) -> Reply {
    paged(&query, ctx.services.own_sessions(&ctx.account).await?).await
}

/// End one of one's sessions
#[utoipa::path(delete, path = "/api/v1/sessions/{id}", responses((status = 204, description = "It has ended")))]
pub async fn end_session(ctx: SessionCaller, id: Segment) -> Reply {
    ctx.services.end_session(&ctx.account, &id).await?;
    no_content()
}

/// End all one's sessions but this
#[utoipa::path(delete, path = "/api/v1/sessions/others", responses((status = 204, description = "They have ended")))]
pub async fn end_other_sessions(ctx: SessionCaller) -> Reply {
    ctx.services.end_other_sessions(&ctx.account).await?;
    no_content()
}
