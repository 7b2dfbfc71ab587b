//! Settings: whichever of its pages the reader may open.

use staffroom_web::{PageCaller, Reply, html};

use crate::views::first_steps::FirstSteps;

pub async fn show(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    caller.may_read_log().or_else(|_| caller.may_read_catalog())?;
    let first_steps = match caller.is_owner() {
        true => FirstSteps::of(&caller, &*services.index().await?),
        false => None,
    };
    html(page!("settings/start.html", frame, first_steps: Option<FirstSteps>))
}
