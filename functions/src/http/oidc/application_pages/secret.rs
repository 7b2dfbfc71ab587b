//! Replacing an application's secret, and the one page that shows a secret.

use askama::Template;
use serde_json::json;
use staffroom_rules::{oidc::Application, request::Object};
use staffroom_services::oidc::NewApplication;
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Segment, html};

use super::{discovery_address, path_of};

const HOURS: &str = "keep_old_hours";

#[derive(Template)]
#[template(path = "oidc/application_secret.html")]
struct SecretPage<'a> {
    frame: Frame,
    heading: String,
    new: NewApplication,
    issuer: &'a str,
    discovery: String,
}

/// The answer to a form itself, so that the secret is in no address, cookie or later page.
pub(super) fn page(ctx: &PageCaller, new: NewApplication, is_added: bool) -> Reply {
    let what = if is_added { "has been added" } else { "has a new secret" };
    let heading = format!("{} {what}", new.application.registration.name);
    let (issuer, discovery) = (&ctx.services.settings.base_url, discovery_address(&ctx.services));
    html(SecretPage { frame: ctx.frame.clone(), heading, new, issuer, discovery })
}

#[derive(Template)]
#[template(path = "oidc/application_replace_secret.html")]
struct QuestionPage<'a> {
    frame: Frame,
    form: &'a Form,
    application: Application,
}

impl QuestionPage<'_> {
    fn choices(&self) -> [Choice; 4] {
        [
            Choice::new(0, "Stop it now").hint("Choose this if it may have leaked."),
            Choice::new(1, "Keep it for an hour"),
            Choice::new(24, "Keep it for a day"),
            Choice::new(168, "Keep it for a week"),
        ]
    }
}

pub async fn ask(ctx: PageCaller, id: Segment) -> Reply {
    let view = ctx.services.application(&ctx.caller, &id).await?;
    let form = &Form::from_iter([(HOURS, "0")]);
    html(QuestionPage { frame: ctx.frame, form, application: view.application })
}

pub async fn replace(ctx: PageCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    let application = ctx.services.application(&ctx.caller, &id).await?.application;
    let hours = form
        .get(HOURS)
        .map(|typed| typed.parse::<i64>().map_or(json!(typed), |hours| json!(hours)));
    let body = Object::from_iter(hours.map(|hours| (HOURS.to_owned(), hours)));
    match ctx.services.replace_secret(&ctx.caller, &id, &body.into()).await {
        Ok(new) => return page(&ctx, new, false),
        Err(error) => form.refused(error)?,
    }
    form.reply(QuestionPage { frame: ctx.frame.with(&form), form: &form, application })
}
