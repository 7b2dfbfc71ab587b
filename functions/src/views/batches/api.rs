//! The replies that are the same for both kinds of batch.

use axum::http::StatusCode;
use staffroom_aws::Files;
use staffroom_rules::{
    batch::{Effect, RowAction},
    json_reader::Object,
};
use staffroom_services::{
    batches::{BatchKind, RowFilter},
    paging::Paging,
};
use staffroom_web::{ApiCaller, Form, Reply, json};
use utoipa::IntoParams;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "describes the query for OpenAPI")]
pub struct RowQuery {
    #[param(inline)]
    action: Option<RowAction>,
    #[param(inline)]
    effect: Option<Effect>,
}

pub async fn show(ApiCaller { services, caller }: ApiCaller, kind: BatchKind, id: &str) -> Reply {
    json(StatusCode::OK, services.batch(&caller, kind, id).await?)
}

pub async fn rows(
    ApiCaller { services, caller }: ApiCaller,
    files: &Files,
    kind: BatchKind,
    id: &str,
    query: &Form,
) -> Reply {
    caller.may_manage_staff()?;
    let mut reader = query.reader();
    let (filter, paging) = (RowFilter::read(&mut reader), Paging::read(&mut reader));
    reader.finish()?;
    json(StatusCode::OK, services.batch_rows(files, &caller, kind, id, filter, paging).await?)
}

pub async fn apply(
    ApiCaller { services, caller }: ApiCaller,
    kind: BatchKind,
    id: &str,
    body: &Object,
) -> Reply {
    json(StatusCode::ACCEPTED, services.apply_batch(&caller, kind, id, body).await?)
}
