use axum::http::StatusCode;
use staffroom_rules::{
    policy::{ReviewView, RowView},
    review::{NewReview, ReviewClosing, RowDecision},
};
use staffroom_services::paging::{Page, Paging};
use staffroom_web::{ApiCaller, Body, Query, Reply, Segment, Segments, json, ok};

use crate::views::pager::{paged, paging_alone};

/// Start an access review
///
/// For a person who manages staff. Only an owner's may cover protected people.
#[utoipa::path(post, path = "/api/v1/reviews", operation_id = "start_review", request_body = NewReview,
    responses((status = 201, description = "The review", body = ReviewView)))]
pub async fn start(ctx: ApiCaller, body: Body<NewReview>) -> Reply {
    json(StatusCode::CREATED, ctx.services.start_review(&ctx.caller, &body).await?)
}

/// List reviews
///
/// All of them for a reader of the log. Otherwise those that the caller started, or is asked to answer.
#[utoipa::path(get, path = "/api/v1/reviews", operation_id = "list_reviews", params(Paging),
    responses((status = 200, description = "A page of reviews, newest first", body = Page<ReviewView>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.reviews(&caller).await?).await
}

/// Read a review, with its progress
#[utoipa::path(get, path = "/api/v1/reviews/{id}", operation_id = "read_review",
    responses((status = 200, description = "The review", body = ReviewView)))]
pub async fn read(ctx: ApiCaller, id: Segment) -> Reply {
    ok(ctx.caller.view_review(&ctx.services.roster(&id).await?)?)
}

/// List a review's rows
///
/// Those within their scopes for its starter or a reader of the log, and their own for a reviewer.
#[utoipa::path(get, path = "/api/v1/reviews/{id}/rows", operation_id = "list_review_rows", params(Paging),
    responses((status = 200, description = "A page of rows, in order of name", body = Page<RowView>)))]
pub async fn rows(
    ApiCaller { services, caller }: ApiCaller,
    id: Segment,
    Query(query): Query,
) -> Reply {
    let roster = services.roster(&id).await?;
    let rows = caller.rows_in(&roster)?;
    ok(services.review_rows(&caller, &roster, rows, paging_alone(&query)?).await?)
}

/// Decide a row
///
/// It takes effect at once, with the rights that the review's starter has now, and cannot be changed.
#[utoipa::path(post, path = "/api/v1/reviews/{id}/rows/{staff_id}", operation_id = "decide_review_row",
    request_body = RowDecision,
    responses((status = 200, description = "The row", body = RowView)))]
pub async fn decide(
    ctx: ApiCaller,
    Segments(id, person): Segments,
    body: Body<RowDecision>,
) -> Reply {
    ok(ctx.services.decide_one(&ctx.caller, (&id, &person), &body).await?)
}

/// Close a review
///
/// For its starter or an owner. With `end`, its unanswered rows are ended in the background, except
/// for owners and anyone else whom the caller cannot suspend.
#[utoipa::path(post, path = "/api/v1/reviews/{id}/close", operation_id = "close_review", request_body = ReviewClosing,
    responses((status = 200, description = "The review", body = ReviewView)))]
pub async fn close(ctx: ApiCaller, id: Segment, body: Body<ReviewClosing>) -> Reply {
    ok(ctx.services.close_review(&ctx.caller, &id, &body).await?)
}

/// Stop a review from being repeated
#[utoipa::path(post, path = "/api/v1/reviews/{id}/stop-repeating", operation_id = "stop_repeating_review",
    responses((status = 200, description = "The review", body = ReviewView)))]
pub async fn stop_repeating(ctx: ApiCaller, id: Segment, body: Body<()>) -> Reply {
    ok(ctx.services.stop_repeating(&ctx.caller, &id, &body).await?)
}
