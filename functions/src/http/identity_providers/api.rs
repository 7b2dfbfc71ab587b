//! Identity providers and the other settings for signing in, for programs. All are for owners only.

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{
    Instant,
    catalog::{InvitationRule, SignInRule},
    input::{IdentityProviderRequest, InvitationChanges, SignInChanges},
    provider::{Provider, Registration},
    request::Tagged,
};
use staffroom_services::{
    Services,
    paging::{Page, Paging},
    sign_in::redirect_uri,
};
use staffroom_web::{
    ApiCaller, Body, IfMatch, Query, Reply, Segment, json, no_content, tagged, with_tag,
};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::views::pager::paged;

#[derive(Clone, Serialize, ToSchema)]
struct IdentityProvider {
    id: Uuid,
    #[serde(flatten)]
    registration: Registration,
    /// To register at the provider.
    redirect_uri: String,
    #[schema(value_type = String, format = DateTime)]
    created_at: Instant,
}

fn view(services: &Services, provider: Provider) -> IdentityProvider {
    let Provider { id, registration, created_at, .. } = provider;
    let redirect_uri = redirect_uri(&services.settings);
    IdentityProvider { id, registration, redirect_uri, created_at }
}

/// List the identity providers
#[utoipa::path(get, path = "/api/v1/identity-providers", operation_id = "list_identity_providers", params(Paging),
    responses((status = 200, description = "A page of providers, oldest first", body = Page<IdentityProvider>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    let providers =
        caller.providers()?.iter().map(|provider| view(&services, provider.clone())).collect();
    paged(&query, providers).await
}

/// Add an identity provider
///
/// For owners only. The provider is not called until someone signs in, or an owner tries it.
#[utoipa::path(post, path = "/api/v1/identity-providers", operation_id = "add_identity_provider", request_body = IdentityProviderRequest,
    responses((status = 201, description = "The provider", body = IdentityProvider)))]
pub async fn add(ctx: ApiCaller, body: Body<IdentityProviderRequest>) -> Reply {
    let provider = ctx.services.add_provider(&ctx.caller, &body).await?;
    json(StatusCode::CREATED, view(&ctx.services, provider))
}

/// Read an identity provider
#[utoipa::path(get, path = "/api/v1/identity-providers/{id}", operation_id = "get_identity_provider",
    responses((status = 200, description = "The provider, without its secret", body = IdentityProvider)))]
pub async fn read(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    let provider = caller.provider(&id)?;
    tagged(provider.etag(), view(&services, provider.clone()))
}

/// Change an identity provider
///
/// Links are to an issuer, so none that was made with the old `issuer` works with a new one.
#[utoipa::path(patch, path = "/api/v1/identity-providers/{id}", params(IfMatch), operation_id = "edit_identity_provider", request_body = IdentityProviderRequest,
    responses((status = 200, description = "The provider as saved", body = IdentityProvider)))]
pub async fn edit(ctx: ApiCaller, id: Segment, body: Body<IdentityProviderRequest>) -> Reply {
    let provider = ctx.services.edit_provider(&ctx.caller, &id, &body).await?;
    tagged(provider.etag(), view(&ctx.services, provider))
}

/// Delete an identity provider
///
/// Ends the sessions that began there.
#[utoipa::path(delete, path = "/api/v1/identity-providers/{id}", operation_id = "delete_identity_provider",
    responses((status = 204, description = "The provider is gone")))]
pub async fn delete(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    services.delete_provider(&caller, &id).await?;
    no_content()
}

/// Read the settings for invitations
#[utoipa::path(get, path = "/api/v1/invitation-settings", operation_id = "get_invitation_settings",
    responses((status = 200, description = "The settings", body = InvitationRule)))]
pub async fn read_invitations(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    with_tag(caller.invitation_rule()?)
}

/// Change the settings for invitations
///
/// For owners only. A member that is left out stays as it is.
#[utoipa::path(put, path = "/api/v1/invitation-settings", params(IfMatch), operation_id = "put_invitation_settings", request_body = InvitationChanges,
    responses((status = 200, description = "The settings as saved", body = InvitationRule)))]
pub async fn put_invitations(ctx: ApiCaller, body: Body<InvitationChanges>) -> Reply {
    with_tag(ctx.services.set_invitation_rule(&ctx.caller, &body).await?)
}

/// Read the settings for signing in
#[utoipa::path(get, path = "/api/v1/sign-in-settings", operation_id = "get_sign_in_settings",
    responses((status = 200, description = "The settings", body = SignInRule)))]
pub async fn read_settings(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    with_tag(caller.sign_in_rule()?)
}

/// Change the settings for signing in
///
/// For owners only. A member that is left out stays as it is.
#[utoipa::path(put, path = "/api/v1/sign-in-settings", params(IfMatch), operation_id = "put_sign_in_settings", request_body = SignInChanges,
    responses((status = 200, description = "The settings as saved", body = SignInRule)))]
pub async fn put_settings(ctx: ApiCaller, body: Body<SignInChanges>) -> Reply {
    with_tag(ctx.services.set_sign_in_rule(&ctx.caller, &body).await?)
}
