//! Reading staff: the list, one profile, its history and its sign-ins.

mod list_page;
mod profile_page;
mod sign_ins;

use staffroom_rules::{
    Refusal,
    filter::StaffFilter,
    index::Sort,
    policy::{EventView, StaffView},
    request::{Request, unless_blank},
};
use staffroom_services::{
    paging::{Page, Paging},
    staff::StaffPage,
};
use staffroom_web::{ApiCaller, Form, Query, Reply, Routes, Segment, ok, with_tag};
use utoipa::IntoParams;

use crate::views::{
    pager::paging_alone,
    read_early::{WithChanges, WithRecord},
};

api_routes! {
    self::{list_staff, read_staff, list_history},
    sign_ins::{list},
}

pub fn routes() -> Routes {
    api_routes()
        .get("/settings/staff/{id}/sign-ins", sign_ins::show)
        .get("/settings/staff", list_page::show)
        .get("/settings/staff/{id}", profile_page::show)
}

staffroom_rules::request! {
    #[derive(IntoParams)]
    #[into_params(parameter_in = Query)]
    pub struct Sorted {
        /// `name`, `access_from`, `access_until` or `created_at`. A leading `-` reverses the order.
        #[schema(value_type = String)]
        #[param(value_type = Option<String>, default = "name", pattern = "^-?(name|access_from|access_until|created_at)$")]
        sort: Sort = unless_blank(Sort::parse),
    }
}

/// List staff
///
/// Names are sorted by last name, then first name, ignoring case and accents.
#[utoipa::path(get, path = "/api/v1/staff", params(StaffFilter, Sorted, Paging),
    responses((status = 200, description = "A page of profiles", body = StaffPage)))]
async fn list_staff(
    WithChanges(ApiCaller { services, caller }, changes): WithChanges<ApiCaller>,
    Query(query): Query,
) -> Reply {
    caller.may_find_staff()?;
    let (filter, sort, paging) = read_query(&query)?;
    let index = services.index_with(&changes).await?;
    ok(services.list_staff(&caller, caller.find(&index, &filter)?, sort, paging).await?)
}

/// Read a profile
#[utoipa::path(get, path = "/api/v1/staff/{id}",
    responses((status = 200, description = "The profile", body = StaffView, headers(("ETag" = String)))))]
async fn read_staff(ApiCaller { services, caller }: ApiCaller, id: Segment) -> Reply {
    with_tag(services.staff(&caller, &id).await?)
}

/// Read a profile's history
#[utoipa::path(get, path = "/api/v1/staff/{id}/events", params(Paging),
    responses((status = 200, description = "A page of events, newest first", body = Page<EventView>)))]
async fn list_history(
    WithRecord(ApiCaller { services, caller }, record): WithRecord<ApiCaller>,
    Query(query): Query,
) -> Reply {
    caller.may_view_staff()?;
    let (_, history) = services.staff_with_history(&caller, record, paging_alone(&query)?).await?;
    ok(history)
}

fn read_query(query: &Form) -> Result<(StaffFilter, Sort, Paging), Refusal> {
    let mut reader = query.reader();
    let (filter, Sorted { sort }) = (StaffFilter::read(&mut reader), Sorted::read(&mut reader));
    let paging = Paging::read(&mut reader);
    reader.finish_with((filter, sort.unwrap_or_default(), paging))
}
