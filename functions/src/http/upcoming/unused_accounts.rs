//! The setting that suspends accounts which nobody uses.

use askama::Template;
use serde_json::Value;
use staffroom_rules::{
    catalog::UnusedRule, input::UnusedAccountsChange, policy::UnusedAccountsView, request::Object,
    wording,
};
use staffroom_services::institution::Warned;
use staffroom_web::{
    ApiCaller, Body, Choice, Form, Frame, IfMatch, PageCaller, Posted, Reply, with_tag,
};

pub const PATH: &str = "/settings/unused-accounts";
const DAYS: &str = "suspend_after_days";
const SWITCH: &str = "suspend";
/// Longer than a summer vacation.
const SUGGESTED_DAYS: u16 = 180;
const MOST_LISTED: usize = 100;

/// Read the setting for unused accounts
///
/// For owners only.
#[utoipa::path(get, path = "/api/v1/unused-accounts", operation_id = "get_unused_accounts",
    responses((status = 200, description = "The setting", body = UnusedAccountsView)))]
pub async fn get(ApiCaller { caller, .. }: ApiCaller) -> Reply {
    with_tag(caller.unused_accounts()?)
}

/// Change the setting for unused accounts
///
/// For owners only. A change withdraws the warnings already given.
#[utoipa::path(put, path = "/api/v1/unused-accounts", params(IfMatch), operation_id = "put_unused_accounts",
    request_body = UnusedAccountsChange,
    responses((status = 200, description = "The setting as saved", body = UnusedAccountsView)))]
pub async fn put(ctx: ApiCaller, body: Body<UnusedAccountsChange>) -> Reply {
    with_tag(ctx.services.set_unused_accounts(&ctx.caller, &body).await?)
}

#[derive(Template)]
#[template(path = "upcoming/unused_accounts.html")]
struct SettingPage<'a> {
    frame: Frame,
    form: &'a Form,
    choices: [Choice; 2],
    /// `None` while the setting is off.
    warned: Option<Warned>,
}

fn form_of(saved: UnusedAccountsView) -> Form {
    let (mut form, days) = (Form::default().showing(&saved), saved.suspend_after_days);
    form.add(SWITCH, if days.is_some() { "on" } else { "off" });
    form.add(DAYS, days.unwrap_or(SUGGESTED_DAYS));
    form
}

pub async fn show(ctx: PageCaller) -> Reply {
    page(&ctx, &form_of(ctx.caller.unused_accounts()?)).await
}

pub async fn submit(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let days = if form.value(SWITCH) == "off" { Value::Null } else { form.value(DAYS).into() };
    let body = Object::from_iter([(DAYS.to_owned(), days)]);
    match ctx.services.set_unused_accounts(&ctx.caller, &form.send(body)).await {
        Ok(saved) => return ctx.done(PATH, &in_words(saved)),
        Err(error) => form.refused(error)?,
    }
    form.compare_with(form_of(ctx.caller.unused_accounts()?));
    page(&ctx, &form).await
}

async fn page(PageCaller { services, caller, frame }: &PageCaller, form: &Form) -> Reply {
    let warned = match caller.unused_accounts()?.suspend_after_days {
        Some(_) => Some(services.warned(caller, MOST_LISTED).await?),
        None => None,
    };
    let choices = [
        Choice::new("off", "Leave it active").hint("Its last day still applies."),
        Choice::new("on", "Warn, then suspend").hint("After the number of days below."),
    ];
    form.reply(SettingPage { frame: frame.with(form), form, choices, warned })
}

fn in_words(setting: UnusedAccountsView) -> String {
    match setting.suspend_after_days {
        Some(days) => format!("Accounts will be suspended after {days} days with no sign-in."),
        None => "Unused accounts will be left active.".to_owned(),
    }
}

fn days_hint() -> String {
    let (least, most) = UnusedRule::DAYS.into_inner();
    format!("From {least} to {most}. Allow for vacations and leave.")
}
