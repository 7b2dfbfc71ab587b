//! The page of those who are here but not in an import's file, which leads to a bulk action.

use askama::Template;
use staffroom_rules::{policy::StaffView, wording};
use staffroom_services::batches::{BatchKind::Import, BatchView, Picks};
use staffroom_web::{Frame, PageCaller, Posted, Query, Reply, html, see_other};

use crate::views::{
    batches::{Asked, bulk_command, path_of},
    pager::{Pager, paging_alone},
};

#[derive(Template)]
#[template(path = "batches/missing.html")]
struct MissingPage {
    frame: Frame,
    batch: BatchView,
    /// Each with their last day.
    people: Vec<(StaffView, String)>,
    pager: Pager,
}

pub async fn show((ctx, files, id): Asked<PageCaller>, Query(query): Query) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    let batch = services.batch(&caller, Import, &id).await?;
    let page = services.missing_from(&files, &caller, &id, paging_alone(&query)?).await?;
    let pager = Pager::of_staff(&format!("{}/missing", path_of(&batch)), &query, &page);
    let dated = |person: StaffView| {
        let day =
            person.access_until.as_ref().map(|day| wording::short_bound(day, caller.moment().zone));
        (person, day.unwrap_or_else(|| "None".to_owned()))
    };
    html(MissingPage { frame, batch, people: page.items.into_iter().map(dated).collect(), pager })
}

pub async fn select_all((ctx, files, id): Asked<PageCaller>, Posted(form): Posted) -> Reply {
    let PageCaller { services, caller, .. } = &ctx;
    let selection = services.everyone_missing_from(&files, caller, &id).await?;
    let command = bulk_command(&ctx, form.object(&["action"]))?;
    let batch = services.preview_bulk(&files, caller, command, selection, &Picks::new()).await?;
    Ok(see_other(&path_of(&batch)))
}
