//! Webhooks. They have a function of their own, as it needs the secret that seals theirs.

mod pages;

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{input::WebhookRequest, webhook::Webhook};
use staffroom_services::{
    paging::{Page, Paging},
    webhooks::{Missed, WebhookView},
};
use staffroom_web::{ApiCaller, Body, Query, Reply, Routes, Segment, json, no_content};
use utoipa::ToSchema;

use crate::views::pager::{paged, paging_alone};

api_routes!(list, add, delete, missed, catch_up);

pub fn routes() -> Routes {
    api_routes().merge(pages::routes())
}

#[derive(Serialize, ToSchema)]
struct NewWebhook {
    #[serde(flatten)]
    webhook: Webhook,
    /// Given only this once.
    secret: String,
}

/// List the webhooks
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/webhooks", operation_id = "list_webhooks", params(Paging),
    responses((status = 200, description = "A page of webhooks, oldest first", body = Page<WebhookView>)))]
async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.webhooks(&caller).await?).await
}

/// Add a webhook
///
/// For owners only. Its deliveries are signed as Standard Webhooks.
#[utoipa::path(post, path = "/api/v1/webhooks", operation_id = "add_webhook", request_body = WebhookRequest,
    responses((status = 201, description = "The webhook, with its secret", body = NewWebhook)))]
async fn add(ApiCaller { services, caller }: ApiCaller, body: Body<WebhookRequest>) -> Reply {
    let new = services.add_webhook(&caller, &body).await?;
    json(StatusCode::CREATED, NewWebhook { webhook: new.webhook, secret: new.secret })
}

/// Delete a webhook
///
/// For owners only. What it has yet to be sent is dropped.
#[utoipa::path(delete, path = "/api/v1/webhooks/{id}", operation_id = "delete_webhook",
    responses((status = 204, description = "The webhook is gone")))]
async fn delete(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    services.delete_webhook(&caller, &id).await?;
    no_content()
}

/// List those whom a webhook has missed
///
/// For owners only. An event about each was given up, or dropped while the webhook was stopped.
#[utoipa::path(get, path = "/api/v1/webhooks/{id}/missed", operation_id = "list_missed", params(Paging),
    responses((status = 200, description = "A page of people", body = Page<Missed>)))]
async fn missed(
    ApiCaller { services, caller }: ApiCaller,
    id: Segment,
    Query(query): Query,
) -> Reply {
    caller.may_manage_webhooks()?;
    json(StatusCode::OK, services.missed(&caller, &id, paging_alone(&query)?).await?)
}

/// Send a webhook the state of those whom it has missed
///
/// For owners only. Each person leaves the list as their state is queued.
#[utoipa::path(post, path = "/api/v1/webhooks/{id}/missed", operation_id = "send_missed",
    responses((status = 204, description = "They are on their way")))]
async fn catch_up(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    services.start_catching_up(&caller, &id).await?;
    no_content()
}
