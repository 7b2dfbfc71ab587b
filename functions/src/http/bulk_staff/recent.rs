//! The reader's latest bulk actions, from which each can be stopped or undone.

use staffroom_services::batches::{BatchKind, BatchStatus, BatchView};
use staffroom_web::{PageCaller, Reply, html};

use super::words::heading;
use crate::views::batches::path_of;

pub async fn show(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let batches = services.recent_batches(&caller, BatchKind::Bulk).await?;
    html(page!("batches/recent.html", frame, batches: Vec<BatchView>))
}
