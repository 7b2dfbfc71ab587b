//! The institution's branding, roles, scopes, fields and API keys, and its log.

mod api_keys;
mod field_pages;
mod institution;
mod leavers_page;
mod log_page;
mod role_pages;
mod scopes;
mod sign_ins;
mod start_page;

use staffroom_rules::{
    filter::{EventFilter, LogFilters},
    input::{FieldDefinition, RoleChanges},
    policy::{EventView, FieldView, RoleView},
    request::Request,
};
use staffroom_services::paging::{Page, Paging};
use staffroom_web::{
    ApiCaller, Body, IfMatch, Query, Reply, Routes, SETTINGS, Segment, no_content, ok, with_tag,
};

use crate::views::pager::paged;

api_routes! {
    self::{
        list_roles, get_role, put_role, delete_role,
        list_fields, get_field, put_field, delete_field, list_events,
    },
    institution::{get_institution, put_institution, put_logo, delete_logo},
    scopes::{list_scopes, put_scope, delete_scope},
    sign_ins::{list},
    api_keys::{list_api_keys, create_api_key, revoke_api_key},
}

pub fn routes() -> Routes {
    api_routes()
        .get("/settings/log", log_page::show)
        .get("/settings/leavers", leavers_page::show)
        .get(sign_ins::PATH, sign_ins::show)
        .get(SETTINGS, start_page::show)
        .merge(institution::routes())
        .merge(scopes::routes())
        .merge(role_pages::routes())
        .merge(field_pages::routes())
        .merge(api_keys::routes())
}

/// List roles
#[utoipa::path(get, path = "/api/v1/roles", params(Paging),
    responses((status = 200, description = "A page of roles", body = Page<RoleView>)))]
async fn list_roles(ApiCaller { caller, .. }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, caller.roles()?).await
}

/// Read a role
#[utoipa::path(get, path = "/api/v1/roles/{name}",
    responses((status = 200, description = "The role", body = RoleView, headers(("ETag" = String)))))]
async fn get_role(ApiCaller { caller, .. }: ApiCaller, name: Segment) -> Reply {
    with_tag(caller.role(&name)?)
}

/// Create or change a role
///
/// Its holders have the new features on their next request.
#[utoipa::path(put, path = "/api/v1/roles/{name}", params(IfMatch), request_body = Option<RoleChanges>,
    responses((status = 200, description = "The role", body = RoleView)))]
async fn put_role(ctx: ApiCaller, name: Segment, body: Body<RoleChanges>) -> Reply {
    with_tag(ctx.services.put_role(&ctx.caller, &name, &body).await?)
}

/// Delete a role that nobody holds
#[utoipa::path(delete, path = "/api/v1/roles/{name}", responses((status = 204, description = "The role is gone")))]
async fn delete_role(ApiCaller { services, caller }: ApiCaller, name: Segment) -> Reply {
    services.delete_role(&caller, &name).await?;
    no_content()
}

/// List the fields that the caller may see
#[utoipa::path(get, path = "/api/v1/fields", params(Paging),
    responses((status = 200, description = "A page of fields", body = Page<FieldView>)))]
async fn list_fields(ApiCaller { caller, .. }: ApiCaller, Query(query): Query) -> Reply {
    caller.may_read_catalog()?;
    paged(&query, caller.fields()).await
}

/// Read a field that the caller may see
#[utoipa::path(get, path = "/api/v1/fields/{name}",
    responses((status = 200, description = "The field", body = FieldView, headers(("ETag" = String)))))]
async fn get_field(ApiCaller { caller, .. }: ApiCaller, name: Segment) -> Reply {
    caller.may_read_catalog()?;
    with_tag(caller.field(&name)?)
}

/// Create or redefine a field
///
/// Its type cannot change.
#[utoipa::path(put, path = "/api/v1/fields/{name}", params(IfMatch), request_body = FieldDefinition,
    responses((status = 200, description = "The field", body = FieldView)))]
async fn put_field(ctx: ApiCaller, name: Segment, body: Body<FieldDefinition>) -> Reply {
    with_tag(ctx.services.put_field(&ctx.caller, &name, &body).await?)
}

/// Delete a field
///
/// Its values never come back, even under a new field of the same name.
#[utoipa::path(delete, path = "/api/v1/fields/{name}", responses((status = 204, description = "The field is gone")))]
async fn delete_field(ApiCaller { services, caller }: ApiCaller, name: Segment) -> Reply {
    services.delete_field(&caller, &name).await?;
    no_content()
}

/// Read the institution-wide log
#[utoipa::path(get, path = "/api/v1/events", params(LogFilters, Paging),
    responses((status = 200, description = "A page of events, newest first", body = Page<EventView>)))]
async fn list_events(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    caller.may_read_log()?;
    let mut reader = query.reader();
    let (filter, paging) = (
        EventFilter::new(LogFilters::read(&mut reader), services.settings.zone),
        Paging::read(&mut reader),
    );
    reader.finish_with(())?;
    ok(services.log(&caller, &filter, paging).await?)
}
