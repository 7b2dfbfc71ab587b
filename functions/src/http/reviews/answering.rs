//! The one page on which a reviewer answers.

use askama::Template;
use staffroom_rules::{
    FieldError, Refusal,
    policy::{Caller, ReviewView, RowView},
    profile::PageStatus,
    review::{Status, Verdict},
    wording,
};
use staffroom_services::paging::Paging;
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Segment};

use super::{PATH, dates_of};
use crate::views::{roles, standing::stage_tag};

/// They are saved one by one, within one request.
const MOST_AT_ONCE: usize = 100;
const DECISION: &str = "decision.";

#[derive(Template)]
#[template(path = "reviews/answering.html")]
struct AnsweringPage<'a> {
    frame: Frame,
    caller: &'a Caller,
    form: &'a Form,
    review: ReviewView,
    rows: Vec<RowView>,
    waiting: usize,
    done: &'a str,
}

impl AnsweringPage<'_> {
    fn roles_to_remove(&self, row: &RowView) -> Vec<Choice> {
        let can_lose_one = row.roles.len() - row.roles_lost.len() + row.roles_not_reviewed > 1;
        let roles = row.roles.iter().filter(|role| can_lose_one && !row.roles_lost.contains(role));
        roles.map(|role| Choice::new(role, self.caller.role_label(role))).collect()
    }

    fn verdicts(&self, row: &RowView) -> Vec<Choice> {
        let removal = self
            .roles_to_remove(row)
            .first()
            .map(|_| Choice::new(Verdict::RemoveRoles, t!(review_remove_role)));
        [
            Some(Choice::new(Verdict::Keep, t!(review_keep))),
            removal,
            Some(Choice::new(Verdict::End, t!(review_end))),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

pub async fn show(ctx: PageCaller, id: Segment) -> Reply {
    page(&ctx, &id, &Form::default(), "").await
}

async fn page(
    PageCaller { services, caller, frame }: &PageCaller,
    id: &str,
    form: &Form,
    done: &str,
) -> Reply {
    let roster = services.roster(id).await?;
    let mut rows = caller.rows_in(&roster)?;
    rows.retain(|row| row.is_callers);
    let waiting = rows.len();
    let rows =
        services.review_rows(caller, &roster, rows, Paging::first(MOST_AT_ONCE)).await?.items;
    let mut frame = frame.with(form);
    for error in &mut frame.errors {
        if let Some(row) = rows.iter().find(|row| error.field.ends_with(&row.staff_id.to_string()))
        {
            error.message = t!(about_someone, name = row.full_name(), why = error.message);
        }
    }
    form.reply(AnsweringPage {
        frame,
        caller,
        form,
        review: caller.view_review(&roster)?,
        waiting,
        rows,
        done,
    })
}

pub async fn submit(ctx: PageCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    let chosen =
        form.pairs().iter().filter_map(|(name, it)| Some((name.strip_prefix(DECISION)?, it)));
    let decisions = Vec::from_iter(chosen.take(MOST_AT_ONCE).map(|(person, decision)| {
        let mut body = form.object(&["reason"]);
        body.insert("decision".to_owned(), decision.as_str().into());
        let is_removal = decision.parse() == Ok(Verdict::RemoveRoles);
        body.insert(
            "roles".to_owned(),
            form.ticked(&format!("roles.{person}")).filter(|_| is_removal).into(),
        );
        (person, body.into())
    }));
    let refusals = ctx.services.decide_rows(&ctx.caller, &id, &decisions).await?;
    let saved = refusals.iter().filter(|refusal| refusal.is_none()).count();
    let mut errors = Vec::new();
    for ((person, _), refusal) in decisions.iter().zip(refusals) {
        let error = refusal.map(|refusal| fault_of(person, refusal));
        errors.extend(error.filter(|error| !errors.contains(error)));
    }
    errors.extend(decisions.is_empty().then(|| FieldError::new("", t!(review_choose))));
    let done = match saved {
        0 => String::new(),
        count => t!(review_saved, count),
    };
    if errors.is_empty() {
        return ctx.done(&format!("{PATH}/{}/rows", &*id), &done);
    }
    form.refused(Refusal::Invalid(errors))?;
    page(&ctx, &id, &form, &done).await
}

/// A row that is no longer the reader's is not on the page to be marked.
fn fault_of(person: &str, refusal: Refusal) -> FieldError {
    match refusal {
        Refusal::Invalid(mut errors)
            if errors.iter().all(|it| it.field == "reason") && !errors.is_empty() =>
        {
            errors.remove(0)
        }
        Refusal::Invalid(_) | Refusal::Forbidden(_) => {
            FieldError::new(&format!("{DECISION}{person}"), refusal.in_words())
        }
        _ => FieldError::new("", t!(review_overtaken)),
    }
}
