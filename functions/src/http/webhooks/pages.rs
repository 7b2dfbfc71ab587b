//! Settings > Webhooks.

use askama::Template;
use chrono_tz::Tz;
use serde_json::json;
use staffroom_rules::{
    Instant, Refusal,
    webhook::{Topic, Webhook},
    wording,
};
use staffroom_services::webhooks::{NewWebhook, Recent};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html};
use strum::IntoEnumIterator;

const LIST: &str = "/settings/webhooks";

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/webhooks/new", show_new, add)
        .get("/settings/webhooks/{id}", show)
        .post("/settings/webhooks/{id}/test", test)
        .post("/settings/webhooks/{id}/state", send_state)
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

#[derive(Template)]
#[template(path = "webhooks/list.html")]
struct ListPage {
    frame: Frame,
    webhooks: Vec<Webhook>,
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    html(ListPage { frame, webhooks: services.webhooks(&caller).await? })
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

#[derive(Template)]
#[template(path = "webhooks/added.html")]
struct AddedPage {
    frame: Frame,
    new: NewWebhook,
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
    body.extend(form.ticked("events").map(|events| ("events".to_owned(), json!(events))));
    match ctx.services.add_webhook(&ctx.caller, &body.into()).await {
        Ok(new) => return html(AddedPage { frame: ctx.frame, new }),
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
    zone: Tz,
}

impl WebhookPage<'_> {
    fn time(&self, at: &Instant) -> String {
        wording::time(*at, self.zone)
    }
}

async fn page(ctx: &PageCaller, id: &str, form: &Form) -> Reply {
    let webhook = ctx.services.webhook(&ctx.caller, id).await?;
    let recent = ctx.services.recent_deliveries(&ctx.caller, &webhook).await?;
    form.reply(WebhookPage {
        frame: ctx.frame.with(form),
        form,
        webhook,
        recent,
        zone: ctx.caller.moment().zone,
    })
}

async fn show(ctx: PageCaller, Segment(id): Segment) -> Reply {
    page(&ctx, &id, &Form::default()).await
}

async fn test(ctx: PageCaller, Segment(id): Segment) -> Reply {
    let Some(fault) = ctx.services.test_webhook(&ctx.caller, &id).await?.fault else {
        return ctx.done(&format!("{LIST}/{id}"), "The test arrived.");
    };
    let mut form = Form::default();
    form.refused(Refusal::invalid("", format!("The test did not arrive: {fault}.")))?;
    page(&ctx, &id, &form).await
}

async fn send_state(ctx: PageCaller, Segment(id): Segment, Posted(mut form): Posted) -> Reply {
    match ctx.services.send_state(&ctx.caller, &id, form.value("email")).await {
        Ok(()) => {
            return ctx.done(
                &format!("{LIST}/{id}"),
                "It is on its way, and will be listed below in a moment.",
            );
        }
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &id, &form).await
}

#[derive(Template)]
#[template(path = "webhooks/delete.html")]
struct DeletePage {
    frame: Frame,
    webhook: Webhook,
}

async fn show_delete(
    PageCaller { services, caller, frame }: PageCaller,
    Segment(id): Segment,
) -> Reply {
    html(DeletePage { frame, webhook: services.webhook(&caller, &id).await? })
}

async fn delete(ctx: PageCaller, Segment(id): Segment) -> Reply {
    ctx.services.delete_webhook(&ctx.caller, &id).await?;
    ctx.done(LIST, "The webhook has been deleted.")
}
