//! The staff list, the log or past access as a file: asked for by a request, written by a job, fetched from S3.

mod audit;
mod sheet;
mod staff;

use serde::Serialize;
use serde_json::{Value, json};
pub use sheet::Csv;
pub(crate) use staff::later_columns;
use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    event::{Event, EventAction, Subject, diff_objects},
    filter::StaffFilter,
    policy::Caller,
    report::{ExportRequest, Kind, Report},
    request::Sent,
    search::Search,
};
pub use staffroom_store::ExportStatus;
use staffroom_store::{Export, Job, Lane, Task, Transaction, retry::until_uncontended};
use utoipa::ToSchema;
use uuid::Uuid;

use self::{
    audit::{AccessSheet, LogSheet},
    staff::StaffSheet,
};
use crate::{Error, Result, Services};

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
    pub status: ExportStatus,
    /// How many rows the file holds; while it is pending, how many so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<usize>,
    /// A link to the file that works for five minutes. Ask again for another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
}

/// How many people are read at a time.
const AT_ONCE: usize = 1000;

/// One kind of file, which is written a chunk at a time.
trait Sheet {
    fn heading(&self) -> Vec<&str>;

    /// Says whether more may follow.
    async fn add_rows(
        &mut self,
        csv: &mut Csv,
        services: &Services,
        caller: &Caller,
    ) -> Result<bool>;
}

/// What the log records of an export.
fn described(report: &Report) -> Value {
    match report {
        Report::Staff(filter) => {
            let mut filters = json!(filter);
            // What was searched for is often someone's name, which erasing them could not find here.
            if filter.q.is_some() {
                filters["q"] = json!("not recorded");
            }
            filters
        }
        Report::Log { log } => json!({
            "kind": Kind::Log, "staff_id": log.staff_id, "actor": log.actor, "action": log.action, "from": log.since, "until": log.before,
        }),
        Report::Access { on } => json!({"kind": Kind::Access, "on": on}),
    }
}

fn file_key(export: &Export) -> String {
    format!("exports/{}.csv", export.id)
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
        if let Report::Staff(filter) = &report {
            filter.is_answerable(caller.moment())?;
        }
        let (id, now) = (Uuid::now_v7(), caller.moment().now);
        let mut event = Event::new(now, EventAction::Exported, caller.actor(), Subject::StaffList);
        event.changes = diff_objects(&Value::Null, &described(&report));
        let export = Export {
            id,
            requester: caller.id(),
            session_generation: caller.session_generation(),
            fingerprint: caller.fingerprint(),
            report,
            created_at: now,
            status: ExportStatus::Pending,
            rows: None,
        };
        until_uncontended(|_| async {
            let mut transaction = Transaction::default();
            transaction.save_export(&export)?;
            transaction.save_job(&Job::new(Task::Export { id }, Lane::Urgent, now))?;
            transaction.record(&event)?;
            self.store.commit(transaction).await
        })
        .await?;
        Ok(ExportView {
            id,
            kind: export.report.kind(),
            status: export.status,
            rows: None,
            url: None,
        })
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
            Report::Access { on } => format!("access-{on}.csv"),
            _ => format!("{}-{}.csv", export.report.kind(), moment.today()),
        };
        let url = match export.status {
            ExportStatus::Ready => Some(files.download_url(&file_key(&export), &name).await?),
            ExportStatus::Pending | ExportStatus::Failed => None,
        };
        Ok(ExportView {
            id,
            kind: export.report.kind(),
            status: export.status,
            rows: export.rows,
            url,
        })
    }
}

pub(crate) async fn write_export(
    services: &Services,
    files: &Files,
    id: Uuid,
    failures: u32,
) -> Result<()> {
    let store = &services.store;
    let pending = |export: &Export| export.status == ExportStatus::Pending;
    let Some(mut export) = store.export(id).await?.filter(pending) else {
        return Ok(());
    };
    match fill_export(services, files, &mut export).await {
        Ok(()) => export.status = ExportStatus::Ready,
        Err(error @ (Error::Unavailable(_) | Error::Contended)) if failures + 1 < MOST_FAILURES => {
            return Err(error);
        }
        Err(error) => {
            tracing::warn!(%id, %error, "an export failed");
            (export.status, export.rows) = (ExportStatus::Failed, None);
        }
    }
    if let Report::Staff(filter) = &mut export.report {
        *filter = StaffFilter::default();
    }
    store.save_export(&export).await
}

async fn fill_export(services: &Services, files: &Files, export: &mut Export) -> Result<()> {
    let caller = services.on_behalf_of(export.requester, export.session_generation).await?;
    is_still_for(export, &caller)?;
    let csv = match &export.report.clone() {
        Report::Staff(filter) => {
            let ids = caller.find(&*services.index().await?, filter)?.ids();
            write(services, &caller, export, StaffSheet::new(&ids, caller.fields())).await?
        }
        Report::Log { log } => {
            write(services, &caller, export, LogSheet { filter: log, before: None }).await?
        }
        Report::Access { on } => {
            let ids = caller.find_in_log(&*services.index().await?, &Search::default())?.ids();
            write(services, &caller, export, AccessSheet { day: *on, people: ids.chunks(AT_ONCE) })
                .await?
        }
    };
    Ok(files.put(&file_key(export), "text/csv; charset=utf-8", csv).await?)
}

async fn write(
    services: &Services,
    caller: &Caller,
    export: &mut Export,
    mut sheet: impl Sheet,
) -> Result<Vec<u8>> {
    let mut csv = Csv::default();
    csv.row(sheet.heading())?;
    loop {
        let has_more = Box::pin(sheet.add_rows(&mut csv, services, caller)).await?;
        export.rows = Some(csv.rows() - 1);
        if !has_more {
            return csv.finish();
        }
        services.store.save_export(export).await?;
    }
}
