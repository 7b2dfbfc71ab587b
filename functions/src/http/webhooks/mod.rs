//! Webhooks. They have a function of their own, as it needs the secret that seals theirs.

mod pages;

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{input::WebhookRequest, webhook::Webhook};
use staffroom_services::paging::{Page, Paging};
use staffroom_web::{ApiCaller, Body, Query, Reply, Routes, Segment, json, no_content};
use utoipa::ToSchema;

use crate::views::pager::paged;

api_routes!(list, add, delete);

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
    responses((status = 200, description = "A page of webhooks, oldest first", body = Page<Webhook>)))]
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
