//! The reader's latest bulk actions, from which each can be stopped or undone.

use staffroom_services::batches::{BatchKind, BatchView};
use staffroom_web::{PageCaller, Query, Reply, html};

use super::words::heading;
use crate::views::{
    batches::{outcome_tag, path_of},
    pager::{Pager, paging_alone},
};

pub async fn show(
    PageCaller { services, caller, frame }: PageCaller,
    Query(query): Query,
) -> Reply {
    let query = query.only(&["cursor"]);
    let page = services.recent_batches(&caller, BatchKind::Bulk, paging_alone(&query)?).await?;
    let (pager, batches) = (Pager::new("/settings/bulk", &query, &page), page.items);
    html(page!("batches/recent.html", frame, batches: Vec<BatchView>, pager: Pager))
}
