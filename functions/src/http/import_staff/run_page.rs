//! The page of a feed's run: what it did or would do, and what is left to decide.

use askama::Template;
use axum::Extension;
use staffroom_aws::Files;
use staffroom_rules::{
    batch::{Asked, LEAVER, Question, QuestionKind, RoleNames, RowAction},
    policy::{Caller, FeedView},
    request::Object,
    wording,
};
use staffroom_services::batches::{ACTIVE, BatchKind, BatchStatus, BatchView, RunStatus, RunView};
use staffroom_web::{
    Choice, Form, Frame, PageCaller, Posted, Query, Reply, Routes, Segments, once, see_other,
};

use crate::views::{
    batches::{self, Report},
    roles, scopes,
    standing::Tag,
};

pub fn routes() -> Routes {
    Routes::default()
        .form("/settings/feeds/{id}/runs/{run}", show, answer)
        .post("/settings/feeds/{id}/runs/{run}/release", release)
        .post("/settings/feeds/{id}/runs/{run}/reject", reject)
        .post("/settings/feeds/{id}/runs/{run}/undo", undo)
}

pub fn path_of(run: &RunView) -> String {
    format!("/settings/feeds/{}/runs/{}", run.feed_id, run.id)
}

pub fn tag_of(run: &RunView) -> Tag {
    let (tone, text) = match run.status {
        RunStatus::Running => ("wait", "Running"),
        RunStatus::Done if run.is_undone => ("", "Undone"),
        RunStatus::Done if run.has_questions => ("warn", "Done, with questions"),
        RunStatus::Done if run.counts.error > 0 => ("warn", "Done, with errors"),
        RunStatus::Done => ("good", "Done"),
        RunStatus::Held => ("bad", "Held"),
        RunStatus::Rejected => ("", "Rejected"),
        RunStatus::Replaced => ("", "Replaced"),
        RunStatus::Failed => ("bad", "Failed"),
    };
    Tag::new(tone, text)
}

/// One question, as the first row on the page that asks it.
struct Asking {
    id: String,
    label: String,
    hint: String,
    choices: Vec<Choice>,
}

#[derive(Template)]
#[template(path = "feeds/run.html")]
struct RunPage<'a> {
    frame: Frame,
    caller: &'a Caller,
    form: &'a Form,
    feed: FeedView,
    /// The path of the latest run, if that is another.
    newer: Option<String>,
    run: RunView,
    report: Report,
    questions: Vec<Asking>,
}

async fn questions_in(
    ctx: &PageCaller,
    report: &Report,
) -> staffroom_services::Result<Vec<Asking>> {
    let mut questions = Vec::<Asking>::new();
    for line in &report.lines {
        let is_new = |it: &&Question| questions.iter().all(|asked| asked.id != it.id);
        let Some(question) = line.row.question.as_ref().filter(is_new) else { continue };
        let or_none = |mut choices: Vec<Choice>, none| {
            choices.push(Choice::new("none", none));
            choices
        };
        let choices = match question.about {
            QuestionKind::Person => vec![
                Choice::new("same", "The same person, who keeps their password and roles"),
                Choice::new("different", "Someone else, who gets a profile of their own"),
            ],
            QuestionKind::Status => {
                vec![Choice::new(ACTIVE, "Present"), Choice::new(LEAVER, "Gone")]
            }
            QuestionKind::Roles => {
                let (mut roles, names) = (roles::to_give(&ctx.caller)?, RoleNames::of(&ctx.caller));
                roles.retain(|role| names.protected_in(&role.value).is_empty());
                or_none(roles, "No role")
            }
            QuestionKind::Scopes => {
                or_none(scopes::choices(&ctx.caller, &*ctx.services.index().await?)?, "No scope")
            }
        };
        let fault = line
            .row
            .errors
            .iter()
            .find(|error| error.code.starts_with("unknown_") || error.field.is_empty());
        questions.push(Asking {
            id: question.id.clone(),
            label: match (Asked::parse(&question.id), fault) {
                (Some(Asked::Value { value, .. }), Some(fault)) => {
                    format!("{}: what does “{value}” mean?", fault.column)
                }
                _ => format!("Line {}: {} ({})", line.row.line, line.name, line.email),
            },
            hint: fault.map(|fault| fault.message.clone()).unwrap_or_default(),
            choices,
        });
    }
    Ok(questions)
}

fn label(batch: &BatchView, action: RowAction) -> Option<&'static str> {
    if action == RowAction::Error {
        Some("In error or doubt")
    } else {
        super::preview::label(batch, action)
    }
}

async fn page(
    ctx: &PageCaller,
    files: &Files,
    Segments(feed, id): Segments,
    query: &Form,
    form: &Form,
) -> Reply {
    let (_, run) = ctx.services.run(&ctx.caller, &feed, &id).await?;
    let report = Report::load(ctx, files, BatchKind::Run, &id, query, label).await?;
    let feed = ctx.services.feed(&ctx.caller, &feed).await?;
    // An earlier run's questions may have been answered since.
    let newer = feed.latest_run.filter(|latest| latest.id != run.id).as_ref().map(path_of);
    let questions = if newer.is_none() { questions_in(ctx, &report).await? } else { Vec::new() };
    form.reply(RunPage {
        frame: ctx.frame.with(form),
        caller: &ctx.caller,
        form,
        feed: feed.settings,
        newer,
        run,
        report,
        questions,
    })
}

async fn show(
    ctx: PageCaller,
    files: Extension<Files>,
    ids: Segments,
    Query(query): Query,
) -> Reply {
    page(&ctx, &files, ids, &query, &Form::default()).await
}

async fn answer(
    ctx: PageCaller,
    files: Extension<Files>,
    ids: Segments,
    Posted(mut form): Posted,
) -> Reply {
    let (_, run) = ctx.services.run(&ctx.caller, &ids.0, &ids.1).await?;
    let given =
        form.pairs().iter().filter(|(name, answer)| name.contains(':') && !answer.is_empty());
    let answers = Object::from_iter(given.map(|(id, answer)| (id.clone(), answer.as_str().into())));
    let sent = Object::from_iter([("answers".to_owned(), answers.into())]).into();
    match ctx.services.answer_feed(&files, &ctx.caller, &ids.0, &sent).await {
        Ok(Some(again)) => {
            return ctx
                .done(&path_of(&again), "The latest file is being read again, with your answers.");
        }
        Ok(None) => {
            return ctx.done(&path_of(&run), "Your answers will be used for the next file.");
        }
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &files, ids, &Form::default(), &form).await
}

async fn release(ctx: PageCaller, files: Extension<Files>, ids: Segments) -> Reply {
    match ctx.services.release_run(&ctx.caller, &ids.0, &ids.1).await {
        Ok(run) => Ok(see_other(&path_of(&run))),
        Err(error) => page(&ctx, &files, ids, &Form::default(), &Form::refusing(error)?).await,
    }
}

async fn reject(ctx: PageCaller, files: Extension<Files>, ids: Segments) -> Reply {
    match ctx.services.reject_run(&ctx.caller, &ids.0, &ids.1).await {
        Ok(run) => ctx.done(&path_of(&run), "The run has been rejected."),
        Err(error) => page(&ctx, &files, ids, &Form::default(), &Form::refusing(error)?).await,
    }
}

async fn undo(ctx: PageCaller, files: Extension<Files>, Segments(feed, id): Segments) -> Reply {
    ctx.caller.may_manage_feeds()?;
    ctx.services.run(&ctx.caller, &feed, &id).await?;
    let preview = ctx.services.preview_undo(&files, &ctx.caller, BatchKind::Run, &id).await?;
    once::step(Ok(see_other(&batches::path_of(&preview))))
}
