//! The API that an import and a bulk action share once they are previewed.

use axum::http::StatusCode;
use staffroom_rules::request::Request;
use staffroom_services::{
    batches::{Applying, BatchKind, RowFilter},
    paging::Paging,
};
use staffroom_web::{Query, Reply, json, ok};

use super::Asked;

pub async fn show(kind: BatchKind, (ctx, files, id): Asked) -> Reply {
    let batch = ctx.services.batch(&ctx.caller, kind, &id).await?;
    ok(ctx.services.with_columns(&files, &ctx.caller, batch).await?)
}

pub async fn rows(kind: BatchKind, (ctx, files, id): Asked, Query(query): Query) -> Reply {
    ctx.caller.may_manage_staff()?;
    let mut reader = query.reader();
    let (filter, paging) = (RowFilter::read(&mut reader), Paging::read(&mut reader));
    reader.finish_with(())?;
    ok(ctx.services.batch_rows(&files, &ctx.caller, kind, &id, filter, paging).await?)
}

pub async fn apply((ctx, files, id): Asked, applying: Applying) -> Reply {
    let batch = ctx.services.apply_batch(&ctx.caller, &id, &applying).await?;
    json(StatusCode::ACCEPTED, ctx.services.with_columns(&files, &ctx.caller, batch).await?)
}

pub async fn stop(kind: BatchKind, (ctx, files, id): Asked) -> Reply {
    let batch = ctx.services.stop_batch(&ctx.caller, kind, &id).await?;
    ok(ctx.services.with_columns(&files, &ctx.caller, batch).await?)
}

pub async fn undo(kind: BatchKind, (ctx, files, id): Asked) -> Reply {
    json(StatusCode::CREATED, ctx.services.preview_undo(&files, &ctx.caller, kind, &id).await?)
}
