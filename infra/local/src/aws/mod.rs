//! Stand-ins for the AWS services, which answer the real SDK clients in process.

mod bucket;
mod call;
mod inbox;
mod lookups;
mod queue;
mod records;
mod seam;
mod secret;
mod stream;
mod table;
mod timers;

use std::{
    fmt,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use anyhow::{Context, Result, anyhow};
use aws_credential_types::Credentials;
use aws_smithy_runtime_api::client::{
    http::{HttpConnector, HttpConnectorFuture},
    orchestrator::{HttpRequest, HttpResponse},
    result::ConnectorError,
};
use aws_smithy_types::{body::SdkBody, timeout::TimeoutConfig};
use aws_types::SdkConfig;
use axum::{
    Router,
    body::{Body, Bytes},
    http::{Request, StatusCode},
};
pub use bucket::{BUCKET, Bucket};
pub use call::{Answer, Call, Service};
use dynoxide::Database;
use http_body_util::BodyExt;
pub use inbox::{Inbox, Mail};
use lookups::Lookups;
pub use queue::{QUEUE, Queue, Received};
pub use seam::{Calls, Next, Seam, as_function};
use secret::Secret;
pub use secret::{SECRET, SIGNING_KEYS};
use staffroom_services::clock::Clock;
pub use stream::Stream;
pub use table::{TABLE, Table};
pub use timers::{Timer, Timers};
use uuid::Uuid;

pub const REGION: &str = "eu-west-2";

pub struct LocalAws {
    pub seam: Seam,
    pub table: Table,
    pub inbox: Inbox,
    pub timers: Timers,
    pub bucket: Bucket,
    pub queue: Queue,
    lookups: Lookups,
    secret: Secret,
    credentials: Credentials,
}

impl LocalAws {
    /// Blocks while it opens, or first makes, its files in `folder`.
    pub fn open(folder: &Path, clock: &Clock) -> Result<Arc<Self>> {
        // A new secret at each start, so that nobody else can sign a download.
        let credentials = Credentials::new("local", Uuid::now_v7(), None, None, "local");
        let own_records = open_database(&folder.join("mail-and-schedules.sqlite"))?;
        let table_file = folder.join("table.sqlite");
        Ok(Arc::new(Self {
            seam: Seam::default(),
            table: Table::open(open_database(&table_file)?)?,
            lookups: Lookups::in_file(table_file),
            inbox: Inbox::open(own_records.clone(), clock.clone())?,
            timers: Timers::open(own_records)?,
            bucket: Bucket::open(folder.join("files"), &credentials)?,
            queue: Queue::new(clock.clone()),
            secret: Secret(folder.to_owned()),
            credentials,
        }))
    }

    pub fn credentials(&self) -> &Credentials {
        &self.credentials
    }

    /// For clients that these stand-ins answer. Only presigned links ever go to `endpoint`.
    pub fn sdk_config(self: &Arc<Self>, endpoint: &str) -> SdkConfig {
        let connector = Connector(self.clone());
        staffroom_aws::config(REGION.to_owned(), self.credentials.clone(), connector)
            .endpoint_url(endpoint)
            // No network can lose a call here, and a busy machine is no reason to repeat one.
            .timeout_config(TimeoutConfig::disabled())
            .build()
    }

    /// Answers a signed request to any of the services.
    pub async fn answer(self: &Arc<Self>, request: Request<Bytes>) -> Result<Answer> {
        let call = Call::new(request)?;
        Ok(self.seam.pass(call, Next(self.clone())).await)
    }

    /// The stand-ins over HTTP, for tests and benchmarks of another process. Only S3 checks signatures.
    pub fn endpoint(self: &Arc<Self>) -> Router {
        let aws = self.clone();
        Router::new().fallback(async move |request: Request<Body>| {
            let (head, body) = request.into_parts();
            let answer = async {
                aws.answer(Request::from_parts(head, body.collect().await?.to_bytes())).await
            };
            let answer = answer.await.map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()));
            answer.map(|answer| answer.0.map(Body::from))
        })
    }

    async fn serve(self: Arc<Self>, call: Call) -> Answer {
        let service = call.service;
        let answer = match service {
            Service::Dynamodb if let Some(answer) = self.lookups.answer(&call).transpose() => {
                answer
            }
            Service::Dynamodb => {
                let keeps_token = self.seam.can_disturb(service);
                blocking(move || self.table.answer(&call, keeps_token)).await
            }
            Service::Ses => self.inbox.answer(&call).await,
            Service::Scheduler => self.timers.answer(&call).await,
            Service::Sqs => self.queue.answer(&call),
            Service::S3 => self.bucket.answer(call).await,
            Service::Secretsmanager => blocking(move || self.secret.answer(&call)).await,
        };
        answer.unwrap_or_else(|error| {
            tracing::error!("the stand-in for {service} failed: {error:#}");
            Answer::outage(service)
        })
    }
}

fn open_database(path: &Path) -> Result<Database> {
    let open = || {
        let database = Database::new(path.to_str().context("its path is not UTF-8")?)?;
        // Sets SQLite's `synchronous = NORMAL`: a commit outlives the process without an fsync each.
        database.disable_bulk_loading()?;
        anyhow::Ok(database)
    };
    open().map_err(|error| {
        anyhow!(
            "Cannot open {}: {error}. Restore it from a copy, or give --data another folder.",
            path.display()
        )
    })
}

/// Keeps SQLite and the file system off the threads that serve requests.
pub(crate) async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await?
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Connector(Arc<LocalAws>);

impl fmt::Debug for Connector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("LocalAws")
    }
}

impl HttpConnector for Connector {
    fn call(&self, request: HttpRequest) -> HttpConnectorFuture {
        let aws = self.0.clone();
        let exchange = async move {
            let (head, body) = request.try_into_http1x()?.into_parts();
            let body = body.collect().await.map_err(anyhow::Error::from_boxed)?.to_bytes();
            let answer = aws.answer(Request::from_parts(head, body)).await?;
            anyhow::Ok(HttpResponse::try_from(answer.0.map(SdkBody::from))?)
        };
        HttpConnectorFuture::new(async {
            exchange.await.map_err(|error| ConnectorError::other(error.into(), None))
        })
    }
}
