//! The JSON routes.

use axum::http::StatusCode;
use serde::Serialize;
use staffroom_rules::{
    account::AccountState,
    input::{AccountLink, ConnectorChanges},
    policy::AccountView,
    request::{Request, one_of, unless_blank},
};
use staffroom_services::{
    connectors::{ConnectorView, Showing, Stray},
    paging::{Page, Paging},
};
use staffroom_web::{
    ApiCaller, Body, IfMatch, Query, Reply, Segment, Segments, json, no_content, ok, tagged,
};
use utoipa::{IntoParams, ToSchema};

use crate::views::pager::{paged, paging_alone};

staffroom_rules::request! {
    #[derive(IntoParams)]
    #[into_params(parameter_in = Query)]
    pub struct AccountFilter {
        state: AccountState = unless_blank(one_of::<AccountState>),
    }
}

#[derive(Serialize, ToSchema)]
struct ConnectorTrial {
    /// Sentences about what is wrong or missing. It is empty if nothing was found.
    problems: Vec<String>,
}

/// List the connectors
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/connectors", operation_id = "list_connectors", params(Paging),
    responses((status = 200, description = "A page of connectors, oldest first", body = Page<ConnectorView>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.connectors(&caller).await?).await
}

/// Add a connector
///
/// For owners only. It changes no account until it is started.
#[utoipa::path(post, path = "/api/v1/connectors", operation_id = "add_connector", request_body = ConnectorChanges,
    responses((status = 201, description = "The connector, in its preview", body = ConnectorView)))]
pub async fn add(ApiCaller { services, caller }: ApiCaller, body: Body<ConnectorChanges>) -> Reply {
    json(StatusCode::CREATED, services.save_connector(&caller, None, &body).await?)
}

/// Read a connector
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/connectors/{id}", operation_id = "read_connector",
    responses((status = 200, description = "The connector", body = ConnectorView)))]
pub async fn read(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    let view = services.connector(&caller, &id).await?;
    tagged(view.etag.clone(), view)
}

/// Change a connector
///
/// For owners only. Any change but of its name or its secret returns it to its preview, as does a
/// secret that reaches other accounts than those that are linked.
#[utoipa::path(patch, path = "/api/v1/connectors/{id}", params(IfMatch), operation_id = "change_connector", request_body = ConnectorChanges,
    responses((status = 200, description = "The connector", body = ConnectorView)))]
pub async fn change(
    ApiCaller { services, caller }: ApiCaller,
    id: Segment,
    body: Body<ConnectorChanges>,
) -> Reply {
    let view = services.save_connector(&caller, Some(&id), &body).await?;
    tagged(view.etag.clone(), view)
}

/// Delete a connector
///
/// For owners only. Every account stays as it is.
#[utoipa::path(delete, path = "/api/v1/connectors/{id}", operation_id = "delete_connector",
    responses((status = 204, description = "The connector is gone")))]
pub async fn delete(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    services.delete_connector(&caller, &id).await?;
    no_content()
}

/// Start a connector
///
/// For owners only. It then does what its preview showed.
#[utoipa::path(post, path = "/api/v1/connectors/{id}/start", operation_id = "start_connector",
    responses((status = 200, description = "The connector", body = ConnectorView)))]
pub async fn start(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    ok(services.start_connector(&caller, &id, &Default::default()).await?)
}

/// Pause a connector
///
/// For owners only. It makes no calls until it is started again.
#[utoipa::path(post, path = "/api/v1/connectors/{id}/pause", operation_id = "pause_connector",
    responses((status = 200, description = "The connector", body = ConnectorView)))]
pub async fn pause(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    ok(services.pause_connector(&caller, &id).await?)
}

/// Try a connector
///
/// For owners only. It signs in and reads, and changes nothing.
#[utoipa::path(post, path = "/api/v1/connectors/{id}/try", operation_id = "try_connector",
    responses((status = 200, description = "What is missing", body = ConnectorTrial)))]
pub async fn try_it(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    ok(ConnectorTrial { problems: services.try_connector(&caller, &id).await? })
}

/// List a connector's accounts
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/connectors/{id}/accounts", operation_id = "list_connector_accounts", params(AccountFilter, Paging),
    responses((status = 200, description = "A page of accounts, in order of name", body = Page<AccountView>)))]
pub async fn accounts(
    ApiCaller { services, caller }: ApiCaller,
    id: Segment,
    Query(query): Query,
) -> Reply {
    caller.connector(&id)?;
    let mut reader = query.reader();
    let (AccountFilter { state }, paging) =
        (AccountFilter::read(&mut reader), Paging::read(&mut reader));
    let showing = reader.finish_with(state.map_or(Showing::All, Showing::State))?;
    ok(services.accounts_at(&caller, &id, showing, paging).await?)
}

/// List the enabled accounts that match no profile
///
/// For owners only. Nothing is ever done to them.
#[utoipa::path(get, path = "/api/v1/connectors/{id}/unmatched", operation_id = "list_unmatched_accounts", params(Paging),
    responses((status = 200, description = "A page of accounts, in no order", body = Page<Stray>)))]
pub async fn strays(
    ApiCaller { services, caller }: ApiCaller,
    id: Segment,
    Query(query): Query,
) -> Reply {
    caller.connector(&id)?;
    ok(services.strays(&caller, &id, paging_alone(&query)?).await?)
}

/// List a person's accounts in other systems
///
/// For anyone who may see the profile.
#[utoipa::path(get, path = "/api/v1/staff/{id}/accounts", operation_id = "list_staff_accounts", params(Paging),
    responses((status = 200, description = "A page of accounts", body = Page<AccountView>)))]
pub async fn accounts_of(
    ApiCaller { services, caller }: ApiCaller,
    id: Segment,
    Query(query): Query,
) -> Reply {
    paged(&query, services.accounts_of(&caller, &id).await?).await
}

/// Link an account
///
/// For owners only. If their access has ended, a connector that is running closes it.
#[utoipa::path(put, path = "/api/v1/staff/{id}/accounts/{connector_id}", operation_id = "link_account", request_body = AccountLink,
    responses((status = 200, description = "The account", body = AccountView)))]
pub async fn link(
    ApiCaller { services, caller }: ApiCaller,
    ids: Segments,
    body: Body<AccountLink>,
) -> Reply {
    ok(services.link_account(&caller, (&ids.0, &ids.1), &body).await?)
}

/// Unlink an account
///
/// For owners only. It stays as it is, and only an owner can link another.
#[utoipa::path(delete, path = "/api/v1/staff/{id}/accounts/{connector_id}", operation_id = "unlink_account",
    responses((status = 204, description = "It is unlinked")))]
pub async fn unlink(ApiCaller { services, caller }: ApiCaller, ids: Segments) -> Reply {
    services.unlink_account(&caller, (&ids.0, &ids.1)).await?;
    no_content()
}
