//! API keys, by API and under Settings > API keys.

use askama::Template;
use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{
    Refusal,
    input::NewApiKey,
    policy::{ApiKeyView, Caller},
    value::text,
    wording,
};
use staffroom_services::paging::{Page, Paging};
use staffroom_web::{
    ApiCaller, Body, Choice, Form, Frame, PageCaller, Posted, Query, Reply, Routes, Segment, html,
    json, no_content,
};
use utoipa::ToSchema;

use crate::views::{pager::paged, roles};

const LIST: &str = "/settings/api-keys";

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/api-keys/new", async |ctx| new_page(&ctx, &Form::default()), create)
        .form("/settings/api-keys/{id}/revoke", confirm_revoking, revoke)
}

/// List API keys
#[utoipa::path(get, path = "/api/v1/api-keys", params(Paging),
    responses((status = 200, description = "A page of keys, oldest first", body = Page<ApiKeyView>)))]
pub async fn list_api_keys(
    ApiCaller { services, caller }: ApiCaller,
    Query(query): Query,
) -> Reply {
    paged(&query, services.api_keys(&caller).await?).await
}

#[derive(Serialize, ToSchema)]
struct CreatedApiKey<'a> {
    #[serde(flatten)]
    key: ApiKeyView,
    /// A bearer token for this API and for SCIM. It is never shown again.
    secret: &'a str,
}

/// Create an API key
#[utoipa::path(post, path = "/api/v1/api-keys", request_body = NewApiKey,
    responses((status = 201, description = "The key, with its secret", body = CreatedApiKey)))]
pub async fn create_api_key(ctx: ApiCaller, body: Body<NewApiKey>) -> Reply {
    let (key, secret) = ctx.services.create_api_key(&ctx.caller, &body).await?;
    json(StatusCode::CREATED, CreatedApiKey { key, secret: secret.expose() })
}

/// Revoke an API key
///
/// Its next request is refused, and its jobs stop.
#[utoipa::path(delete, path = "/api/v1/api-keys/{id}", responses((status = 204, description = "The key is revoked")))]
pub async fn revoke_api_key(ctx: ApiCaller, id: Segment) -> Reply {
    ctx.services.revoke_api_key(&ctx.caller, &id).await?;
    no_content()
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let keys = services.api_keys(&caller).await?;
    html(page!("settings/api_keys.html", frame, caller: Caller, keys: Vec<ApiKeyView>))
}

fn new_page(PageCaller { caller, frame, .. }: &PageCaller, form: &Form) -> Reply {
    caller.may_manage_api_keys()?;
    let mut roles = caller.roles()?;
    roles.retain(|role| !role.name.is_owner());
    roles.sort_by_key(|role| !role.name.is_admin());
    let roles = roles::boxes(roles);
    form.reply(page!("settings/api_key_new.html", frame.with(form), form: Form, roles: Vec<Choice>))
}

#[derive(Template)]
#[template(path = "settings/api_key_created.html")]
struct CreatedPage<'a> {
    frame: Frame,
    key: ApiKeyView,
    roles: String,
    secret: &'a str,
    base_url: &'a str,
}

/// Answers with the secret itself, since a redirect would have to store it somewhere.
async fn create(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, frame } = &ctx;
    let mut body = form.object(&["name", "expires_on"]);
    body.insert("roles".to_owned(), form.ticked("roles").unwrap_or_default().into());
    // Else reloading the page with the secret would make a second key.
    let name = text::trim(form.value("name"));
    let created = if caller.api_keys()?.iter().any(|key| key.name == name) {
        Err(Refusal::invalid("name", "There is already a key with this name. Choose another.")
            .into())
    } else {
        services.create_api_key(caller, &body.into()).await
    };
    match created {
        Ok((key, secret)) => html(CreatedPage {
            frame: frame.clone(),
            roles: roles::labels(caller, &key.roles),
            key,
            secret: secret.expose(),
            base_url: &services.settings.base_url,
        }),
        Err(error) => {
            form.refused(error)?;
            new_page(&ctx, &form)
        }
    }
}

async fn confirm_revoking(ctx: PageCaller, id: Segment) -> Reply {
    let key = ctx.caller.api_key(&id)?;
    html(page!("settings/api_key_revoke.html", ctx.frame, key: ApiKeyView))
}

async fn revoke(ctx: PageCaller, id: Segment) -> Reply {
    let key = ctx.services.revoke_api_key(&ctx.caller, &id).await?;
    ctx.done(LIST, &format!("The key {} was revoked.", key.name))
}
