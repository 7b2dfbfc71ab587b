//! Deciding sponsors' requests.

use askama::Template;
use staffroom_rules::{
    Refusal,
    input::Decision,
    policy::{Admission, Caller, RequestState, RequestView},
    window::Window,
    wording,
};
use staffroom_services::{
    Error,
    guests::Verdict,
    paging::{Page, Paging},
};
use staffroom_web::{ApiCaller, Body, Form, Frame, PageCaller, Posted, Query, Reply, Segment, ok};

use super::{MOST_AT_ONCE, ticked};
use crate::views::{
    pager::{Pager, paged, paging_alone},
    roles, scopes, terms,
};

pub const PATH: &str = "/approvals";

/// List the requests that you can decide
///
/// Oldest first.
#[utoipa::path(get, path = "/api/v1/approvals", operation_id = "list_approvals", params(Paging),
    responses((status = 200, description = "A page of requests", body = Page<RequestView>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.requests_for(&caller, false).await?).await
}

/// Approve a request
///
/// It is judged again with the sponsor's rights as they are now. It stays `waiting` if the holder
/// of another role must approve it too.
#[utoipa::path(post, path = "/api/v1/approvals/{id}/approve", operation_id = "approve_request",
    request_body = Option<Decision>, responses((status = 200, description = "The request", body = RequestView)))]
pub async fn approve(ctx: ApiCaller, id: Segment, body: Body<Decision>) -> Reply {
    ok(ctx.services.decide(&ctx.caller, &id, Verdict::Approve, &body).await?)
}

/// Refuse a request
#[utoipa::path(post, path = "/api/v1/approvals/{id}/refuse", operation_id = "refuse_request",
    request_body = Option<Decision>, responses((status = 200, description = "The request", body = RequestView)))]
pub async fn refuse(ctx: ApiCaller, id: Segment, body: Body<Decision>) -> Reply {
    ok(ctx.services.decide(&ctx.caller, &id, Verdict::Refuse, &body).await?)
}

pub fn kind_in_words(kind: Admission) -> &'static str {
    match kind {
        Admission::New => t!(kind_new),
        Admission::Return => t!(kind_return),
        Admission::LaterTerm => t!(kind_later_term),
        Admission::Address => t!(kind_address),
    }
}

/// Their roles, scopes and dates.
pub fn terms_of(caller: &Caller, request: &RequestView) -> String {
    let window = Window { from: request.access_from.clone(), until: request.access_until.clone() };
    let (roles, dates) =
        (roles::labels(caller, &request.roles), terms::long(&window, caller.moment().zone));
    match request.scopes.as_deref() {
        None => t!(request_terms, roles, dates),
        Some([]) => t!(request_terms_unscoped, roles, dates),
        Some(within) => {
            t!(request_terms_scoped, roles, scopes = scopes::in_full(caller, within), dates)
        }
    }
}

#[derive(Template)]
#[template(path = "sponsored/approvals.html")]
struct ApprovalsPage<'a> {
    frame: Frame,
    caller: &'a Caller,
    /// What was sent, if it failed.
    form: &'a Form,
    /// Those that were asked for together.
    groups: Vec<&'a [RequestView]>,
    pager: Pager,
    done: &'a str,
}

impl ApprovalsPage<'_> {
    fn was_sent(&self, group: &[RequestView]) -> bool {
        group.iter().any(|request| self.is_named(request))
    }

    fn is_named(&self, request: &RequestView) -> bool {
        self.form.ticked("id").unwrap_or_default().contains(&&*request.id.to_string())
    }
}

pub async fn show(ctx: PageCaller, Query(query): Query) -> Reply {
    page(&ctx, &query.only(&["cursor"]), "").await
}

async fn page(
    PageCaller { services, caller, frame }: &PageCaller,
    form: &Form,
    done: &str,
) -> Reply {
    let (place, mut requests) =
        (form.only(&["cursor"]), services.requests_for(caller, true).await?);
    requests.sort_by_key(|it| (!it.may_decide, it.asked_at, it.sponsor_id));
    let mut paging = paging_alone(&place)?;
    paging.limit = MOST_AT_ONCE;
    let page = paging.slice(requests).await?;
    let is_alike = |one: &RequestView, next: &RequestView| {
        let [one, next] =
            [one, next].map(|it| (it.sponsor_id, &it.reason, it.may_decide, terms_of(caller, it)));
        one == next
    };
    form.reply(ApprovalsPage {
        frame: frame.with(form),
        caller,
        form,
        groups: page.items.chunk_by(is_alike).collect(),
        pager: Pager::new(PATH, &place, &page),
        done,
    })
}

pub async fn submit(ctx: PageCaller, Posted(sent): Posted) -> Reply {
    let (mut form, decision, mut decided) = (sent.clone(), sent.sent(), Vec::new());
    let asked = match sent.value("verdict") {
        "approve" => Ok(Verdict::Approve),
        "refuse" => Ok(Verdict::Refuse),
        _ => Err(Refusal::invalid("", t!(choose_verdict))),
    };
    let asked = asked.and_then(|verdict| Ok((verdict, ticked(&sent)?)));
    let (verdict, ids) = match asked {
        Ok(asked) => asked,
        Err(refusal) => return page(&ctx, &Form::refusing(refusal)?, "").await,
    };
    let (mut gone, mut refusals) = (0, Vec::new());
    for id in ids {
        match ctx.services.decide(&ctx.caller, id, verdict, &decision).await {
            Ok(request) => decided.push(request),
            Err(Error::Refused(Refusal::NotFound(_))) => gone += 1,
            Err(Error::Refused(refusal)) if refusals.contains(&refusal) => {}
            Err(Error::Refused(refusal)) if refusal != Refusal::NotSignedIn => {
                refusals.push(refusal)
            }
            Err(error) => return Err(error.into()),
        }
    }
    refusals.extend((gone > 0).then(|| Refusal::invalid("", t!(requests_gone, count = gone))));
    let done = notice(verdict, &decided);
    if refusals.is_empty() {
        return ctx.done(PATH, &done);
    }
    for refusal in refusals {
        form.refused(match refusal {
            Refusal::Invalid(_) => Refusal::invalid("", refusal.in_words()),
            refusal => refusal,
        })?;
    }
    page(&ctx, &form, &done).await
}

fn notice(verdict: Verdict, decided: &[RequestView]) -> String {
    let Some(name) = decided.first().map(RequestView::full_name) else { return String::new() };
    let count = decided.len();
    match verdict {
        Verdict::Refuse => t!(refused, count, name),
        Verdict::Approve if decided.iter().any(|it| it.state == RequestState::Waiting) => {
            t!(approved_in_part, count, name)
        }
        Verdict::Approve => t!(approved, count, name),
    }
}

/// For a form that is kept until its sender has signed in again.
fn about(group: &[RequestView]) -> String {
    let names = wording::some_of(group.iter().map(RequestView::full_name));
    t!(approvals_form, names = names.unwrap_or_default())
}
