//! A sponsor's own requests for approval.

use staffroom_rules::{
    Refusal,
    policy::{Caller, RequestState, RequestView},
};
use staffroom_services::{
    Error,
    paging::{Page, Paging},
};
use staffroom_web::{ApiCaller, Form, PageCaller, Posted, Query, Reply, Segment, no_content};

use super::{
    approvals::{kind_in_words, terms_of},
    ticked,
};
use crate::views::{pager::paged, roles};

pub const PATH: &str = "/sponsored/requests";

/// List your own requests
///
/// One that was refused or has lapsed is listed until 30 days after it was made.
#[utoipa::path(get, path = "/api/v1/sponsored/requests", operation_id = "list_own_requests", params(Paging),
    responses((status = 200, description = "A page of requests", body = Page<RequestView>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.own_requests(&caller).await?).await
}

/// Withdraw a request
#[utoipa::path(delete, path = "/api/v1/sponsored/requests/{id}", operation_id = "withdraw_request",
    responses((status = 204, description = "It is gone")))]
pub async fn withdraw(ctx: ApiCaller, id: Segment) -> Reply {
    ctx.services.withdraw_request(&ctx.caller, &id).await?;
    no_content()
}

pub async fn show(ctx: PageCaller) -> Reply {
    page(&ctx, &Form::default()).await
}

pub async fn submit(ctx: PageCaller, Posted(form): Posted) -> Reply {
    let ids = match ticked(&form) {
        Ok(ids) => ids,
        Err(refusal) => return page(&ctx, &Form::refusing(refusal)?).await,
    };
    let mut is_late = false;
    for id in ids {
        match ctx.services.withdraw_request(&ctx.caller, id).await {
            Err(Error::Refused(Refusal::NotFound(_))) => is_late = true,
            outcome => outcome?,
        }
    }
    if !is_late {
        return ctx.done(super::PATH, t!(withdrawn));
    }
    let why = t!(withdrawn_late);
    page(&ctx, &Form::refusing(Refusal::invalid("", why))?).await
}

async fn page(PageCaller { services, caller, frame }: &PageCaller, form: &Form) -> Reply {
    let requests = services.own_requests(caller).await?;
    form.reply(page!("sponsored/requests.html", frame.with(form), caller: Caller, requests: Vec<RequestView>))
}
