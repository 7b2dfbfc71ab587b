//! The list of reviews, one review's progress, and closing it.

use askama::Template;
use staffroom_languages::Language;
use staffroom_rules::{
    policy::{Caller, Progress, ReviewView, RowView},
    review::{Reviewer, Status, Unanswered},
    wording,
};
use staffroom_services::paging::Paging;
use staffroom_web::{Form, Frame, PageCaller, Posted, Query, Reply, Segment, html, see_other};

use super::{PATH, decision_in_words, status_tag};
use crate::views::{
    pager::{Pager, paging_alone},
    roles,
};

const MOST_PREVIEWED: usize = 200;

/// Each with the query that fills in its form, and whether only an owner can start it.
const READY_MADE: [(&str, &str, bool); 3] = [
    ("Guests", "name=Guests&sponsor=any&every_months=3", false),
    ("Administrators", "name=Administrators&privileged=true&every_months=3", true),
    (
        "People with no last day",
        "name=People+with+no+last+day&has_last_day=false&every_months=12",
        false,
    ),
];

pub async fn list(
    PageCaller { services, caller, frame }: PageCaller,
    Query(query): Query,
) -> Reply {
    let query = query.only(&["cursor"]);
    let page = paging_alone(&query)?.slice(services.reviews(&caller).await?).await?;
    let (pager, reviews) = (Pager::new(PATH, &query, &page), page.items);
    // For the office it is one of theirs.
    let language = if caller.oversees_reviews() { Language::ENGLISH } else { Language::current() };
    language.speak_now(|| {
        let frame = frame.signed_in(&caller, PATH);
        html(page!("reviews/list.html", frame, caller: Caller, reviews: Vec<ReviewView>, pager: Pager))
    })
}

#[derive(Template)]
#[template(path = "reviews/review.html")]
struct ReviewPage<'a> {
    frame: Frame,
    caller: &'a Caller,
    review: ReviewView,
    progress: Progress,
    only_open: bool,
    rows: Vec<RowView>,
    pager: Pager,
}

pub async fn show(
    PageCaller { services, caller, frame }: PageCaller,
    id: Segment,
    Query(query): Query,
) -> Reply {
    let (roster, query) = (services.roster(&id).await?, query.only(&["cursor", "show"]));
    let review = caller.view_review(&roster)?;
    let path = format!("{PATH}/{}", review.id);
    let Some(progress) = review.progress.filter(|_| review.is_overseen) else {
        return Ok(see_other(&format!("{path}/rows")));
    };
    let (mut rows, only_open) = (caller.rows_in(&roster)?, query.value("show") == "unanswered");
    rows.retain(|row| row.is_open || !only_open);
    let page = services
        .review_rows(&caller, &roster, rows, paging_alone(&query.only(&["cursor"]))?)
        .await?;
    let pager = Pager::new(&path, &query, &page);
    html(ReviewPage {
        frame,
        caller: &caller,
        review,
        progress,
        only_open,
        rows: page.items,
        pager,
    })
}

#[derive(Template)]
#[template(path = "reviews/close.html")]
struct ClosePage<'a> {
    frame: Frame,
    caller: &'a Caller,
    review: ReviewView,
    /// It is only for the tag of the list.
    shown: Form,
    /// How many would be ended, and some of them.
    unanswered: usize,
    rows: Vec<RowView>,
    pager: Pager,
}

pub async fn confirm_closing(ctx: PageCaller, id: Segment, Query(query): Query) -> Reply {
    closing_page(&ctx, &id, &query.only(&["cursor"])).await
}

async fn closing_page(
    PageCaller { services, caller, frame }: &PageCaller,
    id: &str,
    form: &Form,
) -> Reply {
    caller.may_manage_staff()?;
    let roster = services.roster(id).await?;
    caller.may_run_review(&roster.review)?;
    let (review, mut rows) = (caller.view_review(&roster)?, caller.unanswered_in(&roster));
    let path = format!("{PATH}/{}", review.id);
    if !roster.review.takes_answers(caller.moment()) && form.errors().is_empty() {
        return Ok(see_other(&path));
    }
    rows.retain(|_| review.status == Status::Waiting);
    let shown = Form::default().showing(caller.tag_of_unanswered(&roster).as_str());
    let (unanswered, mut paging): (_, Paging) =
        (rows.len(), paging_alone(&form.only(&["cursor"]))?);
    paging.limit = MOST_PREVIEWED;
    let page = services.review_rows(caller, &roster, rows, paging).await?;
    let pager = Pager::new(&format!("{path}/close"), &form.only(&["cursor"]), &page);
    form.reply(ClosePage {
        frame: frame.with(form),
        shown,
        caller,
        review,
        unanswered,
        rows: page.items,
        pager,
    })
}

pub async fn close(ctx: PageCaller, id: Segment, Posted(form): Posted) -> Reply {
    match ctx.services.close_review(&ctx.caller, &id, &form.sent()).await {
        Ok(review) => {
            let done = match review.status {
                Status::Ending => "Those whom nobody answered for are being ended.",
                _ => "The review is closed. Anyone whom nobody answered for keeps their access.",
            };
            ctx.done(&format!("{PATH}/{}", review.id), done)
        }
        Err(error) => closing_page(&ctx, &id, &Form::refusing(error)?).await,
    }
}

pub async fn stop_repeating(ctx: PageCaller, id: Segment, Posted(form): Posted) -> Reply {
    let review = ctx.services.stop_repeating(&ctx.caller, &id, &form.sent()).await?;
    ctx.done(&format!("{PATH}/{}", review.id), "This review will not be repeated.")
}
