//! The setting that erases people some months after they left.

use askama::Template;
use serde_json::Value;
use staffroom_rules::{
    input::RetentionChanges,
    policy::{Outlook, RetentionView, StaffView},
    request::{Request, Sent},
    retention::NOTICE_DAYS,
    wording,
};
use staffroom_services::institution::Leaving;
use staffroom_web::{
    ApiCaller, Body, Form, Frame, IfMatch, PageCaller, Posted, Query, Reply, once, with_tag,
};

use crate::views::pager::{Pager, paging_alone};

pub const PATH: &str = "/settings/retention";

/// Read how long leavers are kept
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/retention", operation_id = "get_retention",
    responses((status = 200, description = "The setting", body = RetentionView)))]
pub async fn get(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    with_tag(caller.retention()?)
}

/// Change how long leavers are kept
///
/// For owners only. A change withdraws the lists already mailed, so that everyone has a new 14 days.
#[utoipa::path(put, path = "/api/v1/retention", params(IfMatch), operation_id = "put_retention",
    request_body = RetentionChanges,
    responses((status = 200, description = "The setting as saved", body = RetentionView)))]
pub async fn put(ctx: ApiCaller, body: Body<RetentionChanges>) -> Reply {
    with_tag(ctx.services.set_retention(&ctx.caller, &body).await?)
}

#[derive(Template)]
#[template(path = "upcoming/retention.html")]
struct RetentionPage<'a> {
    frame: Frame,
    form: &'a Form,
    /// Whether the count is for months that have only been typed.
    is_trial: bool,
    /// A trial has no further pages.
    is_cut: bool,
    is_on: bool,
    outlook: Outlook,
    people: Vec<(StaffView, Leaving)>,
    pager: Pager,
}

fn form_of(saved: RetentionView) -> Form {
    let months = [saved.staff_months, saved.guest_months].map(|it| it.map(|it| it.to_string()));
    let pairs = RetentionChanges::MEMBERS.iter().zip(months);
    Form::from_iter(pairs.map(|(name, months)| (*name, months.unwrap_or_default()))).showing(&saved)
}

/// A blank is never.
fn sent(form: &Form) -> Sent<RetentionChanges> {
    let mut body = form.object(RetentionChanges::MEMBERS);
    let is_blank = |typed: &&mut Value| typed.as_str().is_some_and(|it| it.trim().is_empty());
    body.values_mut().filter(is_blank).for_each(|typed| *typed = Value::Null);
    form.send(body)
}

pub async fn show(ctx: PageCaller, Query(query): Query) -> Reply {
    page(&ctx, &form_of(ctx.caller.retention()?), None, &query.only(&["cursor"])).await
}

pub async fn submit(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let (PageCaller { services, caller, .. }, asked) = (&ctx, sent(&form));
    let error = match caller.set_retention(&asked) {
        Ok(_) if form.get("count").is_some() => {
            return once::step(page(&ctx, &form, Some(asked), &Form::default()).await);
        }
        _ => match services.set_retention(caller, &asked).await {
            Ok(saved) => return ctx.done(PATH, &in_words(saved)),
            Err(error) => error,
        },
    };
    form.refused(error)?;
    form.compare_with(form_of(caller.retention()?));
    page(&ctx, &form, None, &Form::default()).await
}

async fn page(
    PageCaller { services, caller, frame }: &PageCaller,
    form: &Form,
    trial: Option<Sent<RetentionChanges>>,
    query: &Form,
) -> Reply {
    let (is_trial, asked) = (trial.is_some(), trial.unwrap_or_default());
    let (_, setting) = caller.set_retention(&asked)?;
    let outlook = caller.retention_outlook(&*services.index().await?, &asked)?;
    let people = services.leaving(caller, (&outlook, !is_trial), paging_alone(query)?).await?;
    form.reply(RetentionPage {
        frame: frame.with(form),
        form,
        is_trial,
        is_cut: is_trial && people.next_cursor.is_some(),
        is_on: setting.staff_months.or(setting.guest_months).is_some(),
        outlook,
        pager: if is_trial { Pager::default() } else { Pager::new(PATH, query, &people) },
        people: people.items,
    })
}

fn in_words(setting: RetentionView) -> String {
    let kept = |whom: &str, months: Option<u16>| match months {
        Some(months) => format!(
            "{whom} are erased {} after they leave.",
            wording::count(months.into(), "month", "months")
        ),
        None => format!("{whom} are kept until an owner erases them."),
    };
    format!("{} {}", kept("Staff", setting.staff_months), kept("Guests", setting.guest_months))
}
