//! Settings > Webhooks.

use askama::Template;
use staffroom_rules::{
    Refusal,
    webhook::{Topic, Webhook},
    wording,
};
use staffroom_services::webhooks::{NewWebhook, Recent, WebhookView};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html};
use strum::IntoEnumIterator;

const LIST: &str = "/settings/webhooks";
const ON_ITS_WAY: &str = "It is on its way, and will be listed below in a moment.";
const ALL_ON_THEIR_WAY: &str =
    "Their states are on their way, and will be listed below in a moment.";

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/webhooks/new", show_new, add)
        .get("/settings/webhooks/{id}", show)
        .post("/settings/webhooks/{id}/test", test)
        .post("/settings/webhooks/{id}/state", send_state)
        .post("/settings/webhooks/{id}/missed", catch_up)
        .form("/settings/webhooks/{id}/delete", show_delete, delete)
}

fn label(topic: Topic) -> &'static str {
    match topic {
        Topic::Created => "Added",
        Topic::Updated => "Changed",
        Topic::AccessStarted => "Access started",
        Topic::AccessEnded => "Access ended",
        Topic::Erased => "Erased",
    }
}

fn events_of(webhook: &Webhook) -> String {
    Vec::from_iter(webhook.events.iter().copied().map(label)).join(", ")
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let webhooks = services.webhooks(&caller).await?;
    html(page!("webhooks/list.html", frame, webhooks: Vec<WebhookView>))
}

#[derive(Template)]
#[template(path = "webhooks/new.html")]
struct NewPage<'a> {
    frame: Frame,
    form: &'a Form,
}

impl NewPage<'_> {
    fn topics(&self) -> Vec<Choice> {
        Topic::iter().map(|topic| Choice::new(topic, label(topic)).hint(topic)).collect()
    }
}

async fn show_new(PageCaller { caller, frame, .. }: PageCaller) -> Reply {
    caller.may_manage_webhooks()?;
    let form = Form::from_iter(Topic::iter().map(|topic| ("events", topic.to_string())));
    html(NewPage { frame, form: &form })
}

/// Answers with the page itself, so that the secret is in no address, cookie or later page.
async fn add(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_manage_webhooks()?;
    let mut body = form.object(&["url"]);
    body.extend(form.lists(&["events"]));
    match ctx.services.add_webhook(&ctx.caller, &body.into()).await {
        Ok(new) => return html(page!("webhooks/added.html", ctx.frame, new: NewWebhook)),
        Err(error) => form.refused(error)?,
    }
    form.reply(NewPage { frame: ctx.frame.with(&form), form: &form })
}

#[derive(Template)]
#[template(path = "webhooks/webhook.html")]
struct WebhookPage<'a> {
    frame: Frame,
    form: &'a Form,
    webhook: Webhook,
    recent: Recent,
}

async fn page(ctx: &PageCaller, id: &str, form: &Form) -> Reply {
    let webhook = ctx.services.webhook(&ctx.caller, id).await?;
    let recent = ctx.services.recent_deliveries(&ctx.caller, &webhook).await?;
    form.reply(WebhookPage { frame: ctx.frame.with(form), form, webhook, recent })
}

async fn show(ctx: PageCaller, id: Segment) -> Reply {
    page(&ctx, &id, &Form::default()).await
}

async fn test(ctx: PageCaller, Segment(id): Segment) -> Reply {
    let Some(fault) = ctx.services.test_webhook(&ctx.caller, &id).await?.fault else {
        return ctx.done(&format!("{LIST}/{id}"), "The test arrived.");
    };
    let form = Form::refusing(Refusal::invalid("", format!("The test did not arrive: {fault}.")))?;
    page(&ctx, &id, &form).await
}

async fn send_state(ctx: PageCaller, Segment(id): Segment, Posted(mut form): Posted) -> Reply {
    match ctx.services.send_state(&ctx.caller, &id, form.value("email")).await {
        Ok(()) => return ctx.done(&format!("{LIST}/{id}"), ON_ITS_WAY),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &id, &form).await
}

async fn catch_up(ctx: PageCaller, Segment(id): Segment) -> Reply {
    let mut form = Form::default();
    match ctx.services.start_catching_up(&ctx.caller, &id).await {
        Ok(()) => return ctx.done(&format!("{LIST}/{id}"), ALL_ON_THEIR_WAY),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &id, &form).await
}

async fn show_delete(ctx: PageCaller, id: Segment) -> Reply {
    let webhook = ctx.services.webhook(&ctx.caller, &id).await?;
    html(page!("webhooks/delete.html", ctx.frame, webhook: Webhook))
}

async fn delete(ctx: PageCaller, id: Segment) -> Reply {
    ctx.services.delete_webhook(&ctx.caller, &id).await?;
    ctx.done(LIST, "The webhook has been deleted.")
}
