use axum::http::StatusCode;
use staffroom_rules::{
    input::{GuestAddress, GuestCommand, GuestEnding, NewGuest, NewSponsor, Renewal},
    policy::{GuestView, RequestView},
};
use staffroom_services::{
    guests::Admitted,
    paging::{Page, Paging},
};
use staffroom_web::{ApiCaller, Body, Query, Reply, Segment, json, no_content, ok};

use super::{GuestFilter, listing};

/// List the people whom you sponsor
///
/// Soonest end first. Those who are suspended and cannot be renewed come last.
#[utoipa::path(get, path = "/api/v1/sponsored", operation_id = "list_guests", params(GuestFilter, Paging),
    responses((status = 200, description = "A page of guests", body = Page<GuestView>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    let (search, paging) = listing(&query)?;
    ok(paging.slice(services.guests(&caller, &search).await?).await?)
}

/// Invite a guest
///
/// One of your roles must have `can_sponsor`. The guest takes your scopes. The name and address of a
/// former guest start a new term on their profile. Those of your own, with a first day after their last, book one.
#[utoipa::path(post, path = "/api/v1/sponsored", operation_id = "invite_guest", request_body = NewGuest,
    responses((status = 201, description = "The guest", body = GuestView),
        (status = 202, description = "It waits for approval", body = RequestView)))]
pub async fn invite(ApiCaller { services, caller }: ApiCaller, body: Body<NewGuest>) -> Reply {
    admitted(StatusCode::CREATED, services.invite_guest(&caller, &body).await?)
}

/// Correct a guest's address
///
/// Only of someone whom you invited, who has never accepted, and all of whose roles have `sponsor_days`.
#[utoipa::path(patch, path = "/api/v1/sponsored/{id}", operation_id = "correct_guest_address",
    request_body = GuestAddress, responses((status = 200, description = "The guest", body = GuestView),
        (status = 202, description = "It waits for approval", body = RequestView)))]
pub async fn correct_address(ctx: ApiCaller, id: Segment, Body(body): Body<GuestAddress>) -> Reply {
    admitted(StatusCode::OK, ctx.services.correct_address(&ctx.caller, &id, body).await?)
}

/// Renew a guest
///
/// This also mends a last day that passed up to 30 days ago. It lifts no other suspension.
#[utoipa::path(post, path = "/api/v1/sponsored/{id}/renew", operation_id = "renew_guest",
    request_body = Renewal, responses((status = 200, description = "The guest", body = GuestView)))]
pub async fn renew(ctx: ApiCaller, id: Segment, Body(body): Body<Renewal>) -> Reply {
    act(ctx, id, GuestCommand::Renew(body)).await
}

/// Send a guest's invitation again
///
/// Any earlier link stops working.
#[utoipa::path(post, path = "/api/v1/sponsored/{id}/invitation", operation_id = "resend_guest_invitation",
    responses((status = 200, description = "The guest", body = GuestView)))]
pub async fn resend(ctx: ApiCaller, id: Segment) -> Reply {
    act(ctx, id, GuestCommand::Resend).await
}

/// End a guest's access
///
/// It suspends them as by hand, which only the office can undo.
#[utoipa::path(post, path = "/api/v1/sponsored/{id}/end", operation_id = "end_guest",
    request_body = Option<GuestEnding>, responses((status = 200, description = "The guest", body = GuestView)))]
pub async fn end(ctx: ApiCaller, id: Segment, Body(body): Body<GuestEnding>) -> Reply {
    act(ctx, id, GuestCommand::End(body)).await
}

/// Hand a guest over
///
/// They keep their dates, and their new sponsor is mailed.
#[utoipa::path(post, path = "/api/v1/sponsored/{id}/hand-over", operation_id = "hand_over_guest",
    request_body = NewSponsor, responses((status = 204, description = "They are another's guest")))]
pub async fn hand_over(ctx: ApiCaller, id: Segment, Body(body): Body<NewSponsor>) -> Reply {
    act(ctx, id, GuestCommand::HandOver(body)).await.and(no_content())
}

fn admitted(status: StatusCode, admitted: Admitted) -> Reply {
    match admitted {
        Admitted::Now(_, guest) => json(status, guest),
        Admitted::Asked(request) => json(StatusCode::ACCEPTED, request),
    }
}

async fn act(ctx: ApiCaller, id: Segment, command: GuestCommand) -> Reply {
    ok(ctx.services.act_on_guest(&ctx.caller, &id, &command).await?)
}
