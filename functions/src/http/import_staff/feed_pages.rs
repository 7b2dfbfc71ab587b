//! Settings > Feeds.

use askama::Template;
use axum::Extension;
use staffroom_aws::Files;
use staffroom_rules::{
    catalog::Feed,
    input::FeedChanges,
    policy::{Caller, FeedView},
    request::{Object, Sent},
    wording,
};
use staffroom_services::{
    batches::{BatchKind, FeedOverview, RunStatus, RunView},
    token::Token,
};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Query, Reply, Routes, Segment, html};

use super::run_page::{path_of, tag_of};
use crate::views::{
    batches::Asked,
    pager::{Pager, paging_alone},
};

const LIST: &str = "/settings/feeds";
/// The feed that is to have this layout from now on, if it is not a new one.
const EXISTING: &str = "feed";

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/imports/{id}/feed", show_new, add)
        .form("/settings/feeds/{id}", show, change)
        .form("/settings/feeds/{id}/secret", show_replace_secret, replace_secret)
        .form("/settings/feeds/{id}/delete", show_delete, delete)
}

fn command(ctx: &PageCaller, feed: &FeedView, secret: &str) -> String {
    let url = format!("{}/api/v1/feeds/{}/runs", ctx.services.settings.base_url, feed.id);
    format!(
        "curl -sS --fail-with-body -H \"Authorization: Bearer {secret}\" -H \"Content-Type: application/octet-stream\" --data-binary @staff.csv {url}"
    )
}

fn may_have_changed(run: &RunView) -> bool {
    !matches!(run.status, RunStatus::Held | RunStatus::Rejected | RunStatus::Replaced)
}

fn settings_in(form: &Form) -> Object {
    let mut body = form.object(&["name", "hold_over", "expect_every_hours"]);
    for (_, value) in body.iter_mut().filter(|(name, _)| *name != "name") {
        let number = value.as_str().and_then(|typed| typed.trim().parse::<u32>().ok());
        number.into_iter().for_each(|number| *value = number.into());
    }
    body.extend(form.flags(&["lists_everyone", "invite"]));
    body
}

fn form_of(name: &str, numbers: [u16; 2], ticks: [bool; 2]) -> Form {
    let numbers =
        ["hold_over", "expect_every_hours"].into_iter().zip(numbers.map(|it| it.to_string()));
    let ticks =
        ["lists_everyone", "invite"].into_iter().zip(ticks).filter(|(_, is_ticked)| *is_ticked);
    numbers
        .chain(ticks.map(|(name, _)| (name, "on".to_owned())))
        .chain([("name", name.to_owned())])
        .collect()
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let (feeds, is_owner) = (services.feeds(&caller).await?, caller.is_owner());
    html(page!("feeds/list.html", frame, feeds: Vec<FeedOverview>, is_owner: bool))
}

#[derive(Template)]
#[template(path = "feeds/new.html")]
struct NewPage<'a> {
    frame: Frame,
    form: &'a Form,
    import: &'a str,
    existing: Vec<Choice>,
}

fn new_page(ctx: &PageCaller, import: &str, form: &Form) -> Reply {
    let existing =
        ctx.caller.catalog().feeds.iter().map(|it| Choice::new(it.id, &it.name)).collect();
    form.reply(NewPage { frame: ctx.frame.with(form), form, import, existing })
}

async fn show_new(ctx: PageCaller, import: Segment) -> Reply {
    ctx.caller.may_manage_feeds()?;
    ctx.services.batch(&ctx.caller, BatchKind::Import, &import).await?;
    ctx.caller.may_grant_lasting_access()?;
    new_page(&ctx, &import, &form_of("", [Feed::USUAL_HOLD_OVER, Feed::USUAL_HOURS], [false, true]))
}

async fn add((ctx, files, import): Asked<PageCaller>, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, .. } = &ctx;
    caller.may_manage_feeds()?;
    services.batch(caller, BatchKind::Import, &import).await?;
    let mut body = if form.get(EXISTING).is_some() { Object::new() } else { settings_in(&form) };
    body.insert("import_id".to_owned(), import.0.clone().into());
    let sent = Sent::<FeedChanges>::from(body);
    let outcome = match form.get(EXISTING) {
        Some(id) => services.change_feed(&files, caller, id, &sent).await.map(|feed| {
            ctx.done(
                &format!("{LIST}/{}", feed.id),
                "Its next file will be read with the new layout.",
            )
        }),
        None => services.add_feed(&files, caller, &sent).await.map(|new| secret_page(&ctx, new)),
    };
    match outcome {
        Ok(reply) => return reply,
        Err(error) => form.refused(error)?,
    }
    new_page(&ctx, &import, &form)
}

/// The reply is the page itself, so that the secret is in no address, cookie or later page.
fn secret_page(ctx: &PageCaller, (feed, secret): (FeedView, Token)) -> Reply {
    let command = command(ctx, &feed, secret.expose());
    html(
        page!("feeds/secret.html", ctx.frame.clone().signed_in(&ctx.caller, LIST), feed: FeedView, command: String),
    )
}

#[derive(Template)]
#[template(path = "feeds/feed.html")]
struct FeedPage<'a> {
    frame: Frame,
    caller: &'a Caller,
    form: &'a Form,
    feed: FeedOverview,
    command: String,
    runs: Vec<RunView>,
    pager: Pager,
}

async fn page(ctx: &PageCaller, id: &str, query: &Form, posted: Option<Form>) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    let (feed, query) = (services.feed(caller, id).await?, query.only(&["cursor"]));
    let runs = services.runs(caller, id, paging_alone(&query)?).await?;
    let it = &feed.settings;
    let numbers = [it.hold_over, it.expect_every_hours];
    let saved = form_of(&it.name, numbers, [it.lists_everyone, it.invite]).showing(it);
    let form = &mut posted.unwrap_or_else(|| saved.clone());
    form.compare_with(saved);
    form.reply(FeedPage {
        frame: frame.with(form),
        caller,
        form,
        command: command(ctx, it, "$FEED_SECRET"),
        pager: Pager::new(&format!("{LIST}/{}", it.id), &query, &runs),
        runs: runs.items,
        feed,
    })
}

async fn show(ctx: PageCaller, id: Segment, Query(query): Query) -> Reply {
    page(&ctx, &id, &query, None).await
}

async fn change(
    ctx: PageCaller,
    files: Extension<Files>,
    id: Segment,
    Posted(mut form): Posted,
) -> Reply {
    ctx.caller.may_manage_feeds()?;
    match ctx.services.change_feed(&files, &ctx.caller, &id, &form.send(settings_in(&form))).await {
        Ok(feed) => return ctx.done(&format!("{LIST}/{}", feed.id), "The feed has been saved."),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &id, &Form::default(), Some(form)).await
}

fn confirmation(ctx: PageCaller, id: &str, deletes: bool) -> Reply {
    ctx.caller.may_manage_feeds()?;
    let feed = FeedView::of(ctx.caller.feed(id)?);
    html(page!("feeds/confirm.html", ctx.frame, feed: FeedView, deletes: bool))
}

async fn show_replace_secret(ctx: PageCaller, id: Segment) -> Reply {
    confirmation(ctx, &id, false)
}

async fn replace_secret(ctx: PageCaller, id: Segment) -> Reply {
    secret_page(&ctx, ctx.services.replace_feed_secret(&ctx.caller, &id).await?)
}

async fn show_delete(ctx: PageCaller, id: Segment) -> Reply {
    confirmation(ctx, &id, true)
}

async fn delete(ctx: PageCaller, id: Segment) -> Reply {
    ctx.services.delete_feed(&ctx.caller, &id).await?;
    ctx.done(LIST, "The feed has been deleted.")
}
