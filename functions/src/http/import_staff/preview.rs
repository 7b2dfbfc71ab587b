//! An import's page: its preview, then its progress, then its result.

use askama::Template;
use staffroom_aws::Files;
use staffroom_rules::{
    Conflict, Refusal,
    batch::{RowAction, RowEffect},
    policy::Caller,
    request::{Object, Request},
    wording,
};
use staffroom_services::{
    Error,
    batches::{ApplyImport, Applying, BatchKind::Import, BatchStatus, BatchView},
};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Query, Reply, once, see_other};

use crate::views::{
    batches::{Asked, Report, path_of},
    history::member_label,
};

#[derive(Template)]
#[template(path = "batches/import.html")]
struct ImportPage<'a> {
    frame: Frame,
    caller: &'a Caller,
    form: &'a Form,
    report: Report,
}

impl ImportPage<'_> {
    fn heading(&self) -> &'static str {
        match self.report.batch.status {
            BatchStatus::Previewed => "Check the import",
            BatchStatus::Running => "Importing",
            BatchStatus::Done => "Import finished",
            BatchStatus::Failed | BatchStatus::Stopped => "Import stopped",
        }
    }

    fn button(&self) -> String {
        let counts = self.report.batch.counts;
        match (counts.create, counts.update) {
            (added, 0) => format!("Add {}", wording::people(added)),
            (0, updated) => format!("Update {}", wording::people(updated)),
            (added, updated) => {
                format!("Add {} and update {}", wording::people(added), wording::number(updated))
            }
        }
    }

    fn skip_errors(&self) -> Vec<Choice> {
        let rows = self.report.batch.most_errors;
        let label =
            format!("Skip {} with errors and apply the rest", wording::count(rows, "row", "rows"));
        box_if_any(rows, label, "")
    }

    fn reactivate_ended(&self) -> Vec<Choice> {
        let people = self.report.batch.consequences.of(RowEffect::CanReactivate);
        let label = format!("Reactivate {} whose access had ended", wording::people(people));
        let hint = "Anyone who never set a password is invited again. People suspended by hand stay suspended.";
        box_if_any(people, label, hint)
    }

    fn suspend_leavers(&self) -> Vec<Choice> {
        let people = self.report.batch.consequences.of(RowEffect::Leaver);
        let label = format!("Suspend {} whom the file marks as gone", wording::people(people));
        box_if_any(people, label, "They lose access at once, until someone reactivates them.")
    }

    fn invite(&self) -> Vec<Choice> {
        let people = self.report.batch.counts.create;
        let hint = "Untick this if they will sign in through an identity provider that matches their address.";
        box_if_any(people, format!("Invite the {} to be added", wording::people(people)), hint)
    }

    fn accept_doubts(&self) -> [Choice; 1] {
        [Choice::new("on", "I have checked them, and the rows below are right")]
    }

    /// A doubt is shown once.
    fn warnings(&self) -> Vec<&String> {
        let BatchView { warnings, doubts, .. } = &self.report.batch;
        warnings
            .iter()
            .filter(|warning| doubts.iter().all(|doubt| doubt.message != **warning))
            .collect()
    }
}

fn box_if_any(count: usize, label: String, hint: &str) -> Vec<Choice> {
    Vec::from_iter((count > 0).then(|| Choice::new("on", label).hint(hint)))
}

pub(super) fn label(batch: &BatchView, action: RowAction) -> Option<&'static str> {
    Some(match (action, batch.status == BatchStatus::Previewed) {
        (RowAction::Create, true) => "To add",
        (RowAction::Create, false) => "Added",
        (RowAction::Update, true) => "To update",
        (RowAction::Update, false) => "Updated",
        (RowAction::Unchanged, _) => "Unchanged",
        (RowAction::Error, true) => "With errors",
        (RowAction::Error, false) => "Not applied",
    })
}

pub async fn show((ctx, files, id): Asked<PageCaller>, Query(query): Query) -> Reply {
    page(&ctx, &files, &id, &query, &Form::from_iter([("suspend_leavers", "on"), ("invite", "on")]))
        .await
}

pub async fn apply((ctx, files, id): Asked<PageCaller>, Posted(mut form): Posted) -> Reply {
    let ticked = |name: &&str| ((*name).to_owned(), form.is_ticked(name).into());
    let chosen = Object::from_iter(ApplyImport::MEMBERS.iter().map(ticked));
    match ctx.services.apply_batch(&ctx.caller, &id, &Applying::Import(chosen.into())).await {
        Ok(batch) => return Ok(see_other(&path_of(&batch))),
        Err(Error::Refused(Refusal::Conflict(conflict @ Conflict::HasErrors))) => {
            form.refused(Refusal::invalid("skip_errors", conflict.to_string()))?;
        }
        Err(Error::Refused(Refusal::Conflict(conflict @ Conflict::HasDoubts))) => {
            form.refused(Refusal::invalid("accept_doubts", conflict.to_string()))?;
        }
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &files, &id, &Form::default(), &form).await
}

pub async fn undo((ctx, files, id): Asked<PageCaller>) -> Reply {
    let preview = ctx.services.preview_undo(&files, &ctx.caller, Import, &id).await?;
    once::step(Ok(see_other(&path_of(&preview))))
}

pub async fn errors((ctx, files, id): Asked<PageCaller>) -> Reply {
    Ok(see_other(&ctx.services.import_errors_url(&files, &ctx.caller, &id).await?))
}

async fn page(ctx: &PageCaller, files: &Files, id: &str, query: &Form, form: &Form) -> Reply {
    let report = Report::load(ctx, files, Import, id, query, label).await?;
    form.reply(ImportPage { frame: ctx.frame.with(form), caller: &ctx.caller, form, report })
}
