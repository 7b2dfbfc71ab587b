use axum::{
    Extension,
    extract::{FromRequestParts, Request},
    http::{StatusCode, request::Parts},
};
use serde::Serialize;
use staffroom_aws::Files;
use staffroom_rules::{batch::RowView, input::FeedChanges, policy::FeedView, request::Tagged};
use staffroom_services::{
    Services,
    batches::{BatchKind, BatchView, FeedAnswers, FeedOverview, RowFilter, RunView},
    paging::{Page, Paging},
    token::Token,
};
use staffroom_web::{
    ApiCaller, Bearer, Body, Failure, IfMatch, Problem, Query, Reply, Segment, Segments, json,
    no_content, ok, tagged, with_tag,
};
use utoipa::ToSchema;

use super::api::file_in;
use crate::views::{
    batches::{Asked, api},
    pager::{paged, paging_alone},
};

/// A caller of the few routes that also take a feed's secret.
pub struct OrFeed(ApiCaller);

impl FromRequestParts<Services> for OrFeed {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let Bearer(token) = Bearer::from_request_parts(parts, services).await?;
        let caller = services.feed_or_api_caller(&token).await?;
        Ok(Self(ApiCaller { caller, services: services.clone() }))
    }
}

#[derive(Serialize, ToSchema)]
struct NewFeed {
    #[serde(flatten)]
    #[schema(inline)]
    feed: FeedView,
    /// Given only this once.
    secret: String,
}

impl From<(FeedView, Token)> for NewFeed {
    fn from((feed, secret): (FeedView, Token)) -> Self {
        Self { feed, secret: secret.expose().to_owned() }
    }
}

#[derive(Serialize, ToSchema)]
struct Answered {
    /// Of the latest file, read again. Null if the answers wait for the next file.
    run: Option<RunView>,
}

/// List the feeds
///
/// For owners, and managers who have no scopes.
#[utoipa::path(get, path = "/api/v1/feeds", operation_id = "list_feeds", params(Paging),
    responses((status = 200, description = "A page of feeds, oldest first", body = Page<FeedOverview>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.feeds(&caller).await?).await
}

/// Add a feed
///
/// For owners only. It keeps the layout of a preview, and applies nothing.
#[utoipa::path(post, path = "/api/v1/feeds", operation_id = "add_feed", request_body = FeedChanges,
    responses((status = 201, description = "The feed, with its secret", body = NewFeed)))]
pub async fn add(ctx: ApiCaller, files: Extension<Files>, body: Body<FeedChanges>) -> Reply {
    json(
        StatusCode::CREATED,
        NewFeed::from(ctx.services.add_feed(&files, &ctx.caller, &body).await?),
    )
}

/// Read a feed
#[utoipa::path(get, path = "/api/v1/feeds/{id}", operation_id = "get_feed",
    responses((status = 200, description = "The feed", body = FeedOverview)))]
pub async fn show(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    let feed = services.feed(&caller, &id).await?;
    tagged(feed.settings.etag(), feed)
}

/// Change a feed
///
/// For owners only. An `import_id` gives it another layout. It keeps what it knows of people.
#[utoipa::path(patch, path = "/api/v1/feeds/{id}", params(IfMatch), operation_id = "change_feed", request_body = FeedChanges,
    responses((status = 200, description = "Its settings", body = FeedView)))]
pub async fn change((ctx, files, id): Asked, body: Body<FeedChanges>) -> Reply {
    with_tag(ctx.services.change_feed(&files, &ctx.caller, &id, &body).await?)
}

/// Delete a feed
///
/// For owners only. Everyone stays as they are.
#[utoipa::path(delete, path = "/api/v1/feeds/{id}", operation_id = "delete_feed",
    responses((status = 204, description = "The feed is gone")))]
pub async fn delete(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    services.delete_feed(&caller, &id).await?;
    no_content()
}

/// Replace a feed's secret
///
/// For owners only. The old one stops working at once.
#[utoipa::path(post, path = "/api/v1/feeds/{id}/secret", operation_id = "replace_feed_secret",
    responses((status = 200, description = "The feed, with its new secret", body = NewFeed)))]
pub async fn replace_secret(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    ok(NewFeed::from(services.replace_feed_secret(&caller, &id).await?))
}

/// Answer the questions of a feed's rows
///
/// The feed remembers the answers, and reads its latest file again if that is less than a day old.
#[utoipa::path(post, path = "/api/v1/feeds/{id}/answers", operation_id = "answer_feed", request_body = FeedAnswers,
    responses((status = 200, description = "They are kept", body = Answered)))]
pub async fn answer((ctx, files, id): Asked, body: Body<FeedAnswers>) -> Reply {
    ok(Answered { run: ctx.services.answer_feed(&files, &ctx.caller, &id, &body).await? })
}

/// Send a feed its file
///
/// The bearer token is the feed's secret. Up to 4 MB, gzipped if need be, and 50,000 rows.
#[utoipa::path(post, path = "/api/v1/feeds/{id}/runs", operation_id = "start_run",
    request_body(description = "The file's bytes", content(("application/octet-stream"))),
    responses(
        (status = 202, description = "Its run, which has failed already if the file cannot be read", body = RunView),
        (status = 413, description = "`too_large`", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn send((OrFeed(ctx), files, id): Asked<OrFeed>, request: Request) -> Reply {
    let file = file_in(request).await;
    ctx.caller.as_feed()?;
    json(StatusCode::ACCEPTED, ctx.services.receive_file(&files, &ctx.caller, &id, file?).await?)
}

/// List a feed's runs
///
/// For the feed itself, owners, and managers who have no scopes. A run is kept for 30 days.
#[utoipa::path(get, path = "/api/v1/feeds/{id}/runs", operation_id = "list_runs", params(Paging),
    responses((status = 200, description = "A page of runs, newest first", body = Page<RunView>)))]
pub async fn runs(OrFeed(ctx): OrFeed, id: Segment, Query(query): Query) -> Reply {
    ctx.caller.feed(&id)?;
    ok(ctx.services.runs(&ctx.caller, &id, paging_alone(&query)?).await?)
}

/// Read a run
#[utoipa::path(get, path = "/api/v1/feeds/{id}/runs/{run}", operation_id = "get_run",
    responses((status = 200, description = "The run", body = RunView)))]
pub async fn run(OrFeed(ctx): OrFeed, Segments(feed, run): Segments) -> Reply {
    ok(ctx.services.run(&ctx.caller, &feed, &run).await?.1)
}

/// List a run's rows
#[utoipa::path(get, path = "/api/v1/feeds/{id}/runs/{run}/rows", operation_id = "list_run_rows", params(RowFilter, Paging),
    responses((status = 200, description = "The file's rows, and then those who are missing", body = Page<RowView>)))]
pub async fn rows(
    OrFeed(ctx): OrFeed,
    files: Extension<Files>,
    Segments(feed, run): Segments,
    query: Query,
) -> Reply {
    ctx.services.run(&ctx.caller, &feed, &run).await?;
    api::rows(BatchKind::Run, (ctx, files, Segment(run)), query).await
}

/// Release a run that is held
///
/// For owners only.
#[utoipa::path(post, path = "/api/v1/feeds/{id}/runs/{run}/release", operation_id = "release_run",
    responses(
        (status = 202, description = "It is being applied", body = RunView),
        (status = 409, description = "`not_held`", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn release(ctx: ApiCaller, Segments(feed, run): Segments) -> Reply {
    json(StatusCode::ACCEPTED, ctx.services.release_run(&ctx.caller, &feed, &run).await?)
}

/// Reject a run that is held
///
/// For owners only.
#[utoipa::path(post, path = "/api/v1/feeds/{id}/runs/{run}/reject", operation_id = "reject_run",
    responses(
        (status = 200, description = "Nothing of it is applied", body = RunView),
        (status = 409, description = "`not_held`", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn reject(ctx: ApiCaller, Segments(feed, run): Segments) -> Reply {
    ok(ctx.services.reject_run(&ctx.caller, &feed, &run).await?)
}

/// Preview undoing a run
///
/// For owners only. Applying that preview also puts back what the feed knew, and holds its next run.
#[utoipa::path(post, path = "/api/v1/feeds/{id}/runs/{run}/undo", operation_id = "undo_run",
    responses((status = 201, description = "A new bulk action, whose `action` is `undo`", body = BatchView)))]
pub async fn undo(ctx: ApiCaller, files: Extension<Files>, Segments(feed, run): Segments) -> Reply {
    ctx.caller.may_manage_feeds()?;
    ctx.services.run(&ctx.caller, &feed, &run).await?;
    api::undo(BatchKind::Run, (ctx, files, Segment(run))).await
}
