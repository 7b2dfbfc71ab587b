//! Files, such as the staff list or the log: asked for by a request, written by a job, fetched from S3.

mod audit;
mod draft;
mod person;
mod review;
mod sheet;
mod staff;
mod xlsx;

use draft::Draft;
use serde::Serialize;
use serde_json::{Value, json};
pub use sheet::Csv;
pub(crate) use staff::{later_columns, untaken};
use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    event::{Event, EventAction, NOT_RECORDED, Subject, diff_objects},
    filter::StaffFilter,
    policy::Caller,
    report::{ExportRequest, Format, Kind, Report},
    request::Sent,
    review::Review,
};
pub use staffroom_store::ExportStatus;
use staffroom_store::{Export, Job, Lane, Task, Transaction};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Error, Result, Services, common::step::Step};

/// Someone is waiting for it, so it is soon better to say that it failed.
const MOST_FAILURES: u32 = 3;
const NOT_FOUND: Refusal = Refusal::NotFound("export, or it is more than an hour old");
const PERMISSIONS_CHANGED: Refusal = Refusal::Forbidden(
    "Your roles, scopes or visible fields have changed since this export. Make a new one.",
);

#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Export)]
pub struct ExportView {
    pub id: Uuid,
    pub kind: Kind,
    pub format: Format,
    pub status: ExportStatus,
    /// How many rows the file holds; while it is pending, how many so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<usize>,
    /// A link to the file that works for five minutes. Ask again for another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
}

impl ExportView {
    fn of(export: &Export, url: Option<String>) -> Self {
        let Export { id, format, status, rows, .. } = *export;
        Self { id, kind: export.report.kind(), format, status, rows, url }
    }
}

/// What the log records of an export.
fn described(report: &Report) -> Value {
    match report {
        Report::Staff(filter) => {
            let mut filters = json!(filter);
            // What was searched for is often someone's name, which erasing them could not find here.
            if filter.q.is_some() {
                filters["q"] = json!(NOT_RECORDED);
            }
            filters
        }
        Report::Log { log } => json!({
            "kind": Kind::Log, "staff_id": log.staff_id, "actor": log.actor, "action": log.action, "batch": log.batch, "from": log.since, "until": log.before,
        }),
        Report::SignIns { sign_ins } => {
            let mut filters = json!(sign_ins);
            (filters["kind"], filters["address"]) =
                (json!(Kind::SignIns), json!(sign_ins.address.map(|_| NOT_RECORDED)));
            filters
        }
        Report::Review { review } => json!({"kind": Kind::Review, "id": review}),
        Report::Person { .. } => json!({"kind": Kind::Person}),
        Report::Access { on } => json!({"kind": Kind::Access, "on": on}),
        Report::Leavers { leavers } => {
            json!({"kind": Kind::Leavers, "from": leavers.from, "until": leavers.until})
        }
    }
}

fn file_key(export: &Export) -> String {
    format!("exports/{}.{}", export.id, export.format)
}

fn is_still_for(export: &Export, caller: &Caller) -> std::result::Result<(), Refusal> {
    caller.may_export(export.report.kind())?;
    if caller.fingerprint() == export.fingerprint { Ok(()) } else { Err(PERMISSIONS_CHANGED) }
}

impl Services {
    pub async fn start_export(
        &self,
        caller: &Caller,
        sent: &Sent<ExportRequest>,
    ) -> Result<ExportView> {
        let report = Report::asked_by(caller, sent)?;
        let (mut subject, mut about) = (Subject::StaffList, None);
        match &report {
            Report::Staff(filter) => filter.is_answerable(caller.moment())?,
            Report::Review { review } => {
                let review = self.review(&review.to_string()).await?;
                subject =
                    Subject::Review(caller.review_in_short(&review).ok_or(Review::NOT_FOUND)?.name);
            }
            Report::Person { person } => {
                (subject, about) =
                    (Subject::Staff(*person), Some(self.existing(&person.to_string()).await?))
            }
            _ => {}
        }
        let (id, now) = (Uuid::now_v7(), caller.moment().now);
        let mut event = Event::new(now, EventAction::Exported, caller.actor(), subject);
        event.changes = diff_objects(&Value::Null, &described(&report));
        let export = Export {
            id,
            requester: caller.id(),
            session_generation: caller.session_generation(),
            fingerprint: caller.fingerprint(),
            report,
            format: sent.members.format.unwrap_or_default(),
            sort: sent.members.sort.unwrap_or_default(),
            created_at: now,
            status: ExportStatus::Pending,
            rows: None,
        };
        self.store
            .keep_trying(|transaction| {
                transaction.save_export(&export)?;
                transaction.save_job(&Job::new(
                    Task::Export { id, steps: 0 },
                    Lane::Urgent,
                    now,
                ))?;
                match &about {
                    Some(profile) => transaction.record_about(profile, &event),
                    None => transaction.record(&event),
                }
            })
            .await?;
        Ok(ExportView::of(&export, None))
    }

    pub async fn export(&self, files: &Files, caller: &Caller, id: &str) -> Result<ExportView> {
        caller.may_export_anything()?;
        let id = Uuid::try_parse(id).map_err(|_| NOT_FOUND)?;
        let moment = caller.moment();
        let theirs =
            |export: &Export| export.requester == caller.id() && moment.now < export.expires_at();
        let export = self.store.export(id).await?.filter(theirs).ok_or(NOT_FOUND)?;
        is_still_for(&export, caller)?;
        let name = match export.report {
            Report::Access { on } => format!("access-{on}.{}", export.format),
            _ => format!("{}-{}.{}", export.report.kind(), moment.today(), export.format),
        };
        let url = match export.status {
            ExportStatus::Ready => Some(files.download_url(&file_key(&export), &name).await?),
            ExportStatus::Pending | ExportStatus::Failed => None,
        };
        Ok(ExportView::of(&export, url))
    }

    pub(crate) async fn write_export(
        &self,
        files: &Files,
        id: Uuid,
        steps: u32,
        failures: u32,
    ) -> Result<Step> {
        let is_awaited = |export: &Export| {
            export.status == ExportStatus::Pending && self.clock.now() < export.expires_at()
        };
        let Some(mut export) = self.store.export(id).await?.filter(is_awaited) else {
            return Ok(Step::done());
        };
        let outcome = match failures < MOST_FAILURES {
            true => self.add_rows(files, &mut export, steps).await,
            false => Err(Error::Unavailable("it was cut off again and again".to_owned())),
        };
        match outcome {
            Ok(()) => {}
            Err(error @ (Error::Unavailable(_) | Error::Contended))
                if failures + 1 < MOST_FAILURES =>
            {
                return Err(error);
            }
            Err(error) => {
                tracing::warn!(%id, %error, "an export failed");
                (export.status, export.rows) = (ExportStatus::Failed, None);
            }
        }
        // The first step has found the people, and what was searched for may be a name.
        if let Report::Staff(filter) = &mut export.report {
            *filter = StaffFilter::default();
        }
        let mut writes = Transaction::default();
        writes.save_export(&export)?;
        let is_pending = export.status == ExportStatus::Pending;
        Ok(Step::leaving(is_pending.then_some(Task::Export { id, steps: steps + 1 })).with(writes))
    }

    /// Each step has the requester's permissions of that moment.
    async fn add_rows(&self, files: &Files, export: &mut Export, steps: u32) -> Result<()> {
        let caller = &self.on_behalf_of(export.requester, export.session_generation).await?;
        is_still_for(export, caller)?;
        let mut draft = Draft::open(self, caller, files, export, steps).await?;
        let is_whole = draft.add_rows(&export.report).await?;
        export.rows = Some(draft.rows());
        if is_whole {
            draft.finish().await?;
            export.status = ExportStatus::Ready;
            return Ok(());
        }
        draft.put_by(steps + 1).await
    }
}
