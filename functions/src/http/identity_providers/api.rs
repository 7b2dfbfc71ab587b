//! Identity providers and the rule for invitations, for programs. All are for owners only.

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{
    Instant,
    catalog::InvitationRule,
    input::{IdentityProviderRequest, InvitationChanges},
    provider::{Provider, Registration},
};
use staffroom_services::{
    Services,
    paging::{Page, Paging},
    sign_in::redirect_uri,
};
use staffroom_web::{ApiCaller, JsonBody, Query, Reply, Routes, Segment, json, no_content};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::views::pager::paging_alone;

pub fn routes() -> Routes {
    Routes::default()
        .get("/api/v1/identity-providers", list)
        .post("/api/v1/identity-providers", add)
        .get("/api/v1/identity-providers/{id}", read)
        .patch("/api/v1/identity-providers/{id}", edit)
        .delete("/api/v1/identity-providers/{id}", delete)
        .get("/api/v1/invitation-settings", read_invitations)
        .put("/api/v1/invitation-settings", put_invitations)
}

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

fn view(
    services: &Services,
    Provider { id, registration, created_at, .. }: Provider,
) -> IdentityProvider {
    IdentityProvider {
        id,
        registration,
        redirect_uri: redirect_uri(&services.settings),
        created_at,
    }
}

/// List the identity providers
#[utoipa::path(get, path = "/api/v1/identity-providers", operation_id = "list_identity_providers", params(Paging),
    responses((status = 200, description = "A page of providers, oldest first", body = Page<IdentityProvider>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    let providers =
        caller.providers()?.iter().map(|provider| view(&services, provider.clone())).collect();
    json(StatusCode::OK, paging_alone(&query)?.slice(providers).await?)
}

/// Add an identity provider
///
/// For owners only. The provider is not called until someone signs in, or an owner tries it.
#[utoipa::path(post, path = "/api/v1/identity-providers", operation_id = "add_identity_provider", request_body = IdentityProviderRequest,
    responses((status = 201, description = "The provider", body = IdentityProvider)))]
pub async fn add(ApiCaller { services, caller }: ApiCaller, JsonBody(body): JsonBody) -> Reply {
    json(StatusCode::CREATED, view(&services, services.add_provider(&caller, &body.into()).await?))
}

/// Read an identity provider
#[utoipa::path(get, path = "/api/v1/identity-providers/{id}", operation_id = "get_identity_provider",
    responses((status = 200, description = "The provider, without its secret", body = IdentityProvider)))]
pub async fn read(ApiCaller { services, caller }: ApiCaller, Segment(id): Segment) -> Reply {
    json(StatusCode::OK, view(&services, caller.provider(&id)?.clone()))
}

/// Change an identity provider
///
/// Links are to an issuer, so none that was made with the old `issuer` works with a new one.
#[utoipa::path(patch, path = "/api/v1/identity-providers/{id}", operation_id = "edit_identity_provider", request_body = IdentityProviderRequest,
    responses((status = 200, description = "The provider as saved", body = IdentityProvider)))]
pub async fn edit(
    ApiCaller { services, caller }: ApiCaller,
    Segment(id): Segment,
    JsonBody(body): JsonBody,
) -> Reply {
    json(StatusCode::OK, view(&services, services.edit_provider(&caller, &id, &body.into()).await?))
}

/// Delete an identity provider
///
/// Ends the sessions that began there.
#[utoipa::path(delete, path = "/api/v1/identity-providers/{id}", operation_id = "delete_identity_provider",
    responses((status = 204, description = "The provider is gone")))]
pub async fn delete(ApiCaller { services, caller }: ApiCaller, Segment(id): Segment) -> Reply {
    services.delete_provider(&caller, &id).await?;
    no_content()
}

/// Read the settings for invitations
#[utoipa::path(get, path = "/api/v1/invitation-settings", operation_id = "get_invitation_settings",
    responses((status = 200, description = "The settings", body = InvitationRule)))]
pub async fn read_invitations(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    json(StatusCode::OK, caller.invitation_rule()?)
}

/// Change the settings for invitations
///
/// For owners only. A member that is left out stays as it is.
#[utoipa::path(put, path = "/api/v1/invitation-settings", operation_id = "put_invitation_settings", request_body = InvitationChanges,
    responses((status = 200, description = "The settings as saved", body = InvitationRule)))]
pub async fn put_invitations(
    ApiCaller { services, caller }: ApiCaller,
    JsonBody(body): JsonBody,
) -> Reply {
    json(StatusCode::OK, services.set_invitation_rule(&caller, &body.into()).await?)
}
