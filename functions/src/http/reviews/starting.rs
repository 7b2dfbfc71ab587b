//! Starting a review of whoever the staff list's filters match.

use askama::Template;
use chrono::Days;
use serde_json::{Value, json};
use staffroom_rules::{
    event::diff_objects,
    filter::StaffFilter,
    request::{Object, Request, Sent},
    review::{NewReview, Unanswered},
    wording,
};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Query, Reply};

use super::PATH;
use crate::views::history::changes_in_words;

const WHO: &str = "who";
const SUGGESTED: Days = Days::new(14);

#[derive(Template)]
#[template(path = "reviews/new.html")]
struct NewPage<'a> {
    frame: Frame,
    form: &'a Form,
    filters: Form,
    filters_in_words: Vec<String>,
    people: usize,
    reviewers: [Choice; 2],
    unanswered: [Choice; 2],
    repeats: Vec<Choice>,
}

fn filter_in(form: &Form) -> Object {
    form.only(StaffFilter::MEMBERS).object(StaffFilter::MEMBERS)
}

pub async fn show(ctx: PageCaller, Query(query): Query) -> Reply {
    ctx.caller.may_start_reviews()?;
    let mut form = query.only(&[StaffFilter::MEMBERS, &["name", "every_months"]].concat());
    form.remove("erased");
    if !ctx.caller.is_owner() {
        form.set("protected", false);
    }
    form.add(WHO, if form.value("sponsor") == "any" { "sponsor" } else { "person" });
    form.add("reviewer", ctx.caller.own_view()?.email);
    form.add("due", ctx.caller.moment().today() + SUGGESTED);
    form.add("unanswered", Unanswered::Keep);
    page(&ctx, form).await
}

pub async fn submit(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let mut body = form.object(&["name", "reviewer", "due", "unanswered"]);
    body.extend(form.only(&["every_months"]).object(&["every_months"]));
    body.insert("filter".to_owned(), filter_in(&form).into());
    if form.value(WHO) == "sponsor" {
        body.insert("reviewer".to_owned(), "sponsor".into());
    }
    match ctx.services.start_review(&ctx.caller, &Sent::<NewReview>::from(body)).await {
        Ok(review) => {
            let done = format!(
                "The review “{}” has started, and its reviewers are being mailed.",
                review.name
            );
            ctx.done(&format!("{PATH}/{}", review.id), &done)
        }
        Err(error) => {
            ctx.caller.may_start_reviews()?;
            form.refused(error)?;
            page(&ctx, form).await
        }
    }
}

async fn page(PageCaller { services, caller, frame }: &PageCaller, mut form: Form) -> Reply {
    let (filter, index) =
        (Sent::<StaffFilter>::from(filter_in(&form)).accept(Some), services.index().await?);
    let found = filter.and_then(|filter| Ok((caller.to_review(&index, &filter)?.len(), filter)));
    let (people, filter) = match found {
        Ok(found) => found,
        Err(refusal) if form.errors().is_empty() => {
            form.refused(refusal).map(|()| Default::default())?
        }
        Err(_) => Default::default(),
    };
    let filter = json!(StaffFilter { in_fields: None, ..filter });
    let every = |months: usize| {
        Choice::new(months, format!("Every {}", wording::count(months, "month", "months")))
    };
    form.reply(NewPage {
        frame: frame.with(&form),
        form: &form,
        filters: form.only(StaffFilter::MEMBERS),
        filters_in_words: changes_in_words(caller, &diff_objects(&Value::Null, &filter), &[]),
        people,
        reviewers: [
            Choice::new("person", "One person").hint("Named below. They need no other right."),
            Choice::new("sponsor", "Each guest’s sponsor")
                .hint("Anyone with no sponsor comes to you."),
        ],
        unanswered: [
            Choice::new(Unanswered::Keep, "Keep them")
                .hint("The evidence says that nobody answered."),
            Choice::new(Unanswered::End, "End their access")
                .hint("You see who first, and it waits for your word."),
        ],
        repeats: [1, 3, 6, 12].map(every).into(),
    })
}
