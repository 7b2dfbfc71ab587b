//! Enough of Lambda to start a function and invoke it once.

use std::{
    env, future, io,
    process::{Command, Stdio},
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use axum::{
    Router,
    routing::{get, post},
    serve::ListenerExt,
};
use chrono::Utc;
use serde_json::Value;
use staffroom::{
    Deployment,
    aws::{BUCKET, QUEUE, REGION, SECRET, SIGNING_KEYS, TABLE},
};
use tokio::{net::TcpListener, sync::mpsc, task::JoinSet, time::timeout};

use crate::{process::Process, report::milliseconds_since, scratch::Scratch, tls};

const LONGEST_INVOCATION: Duration = Duration::from_mins(5);
const UNUSED_SETTINGS: [&str; 5] =
    ["CONFIGURATION_SET", "SCHEDULE_GROUP", "SCHEDULE_ROLE_ARN", "BOUNDARY_ARN", "DEAD_LETTER_ARN"];

/// Its functions reach the stand-ins of one deployment, whose memory is therefore not theirs.
pub struct Lambda {
    pub deployment: Deployment,
    endpoint: tls::Endpoint,
    _certificates: Scratch,
    _server: JoinSet<io::Result<()>>,
}

pub struct Invocation {
    pub reply: Value,
    /// From before the process was started until its reply arrived.
    pub milliseconds: f64,
    pub peak_mb: f64,
}

impl Lambda {
    pub async fn over(deployment: Deployment) -> Result<Self> {
        let (certificates, mut server) = (Scratch::new()?, JoinSet::new());
        let endpoint =
            tls::serve(deployment.aws.endpoint(), certificates.path(), &mut server).await?;
        Ok(Self { deployment, endpoint, _certificates: certificates, _server: server })
    }

    pub async fn invoke(&self, mut function: Command, event: &Value) -> Result<Invocation> {
        let (respond, mut replies) = mpsc::unbounded_channel();
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        self.configure(&mut function, &listener.local_addr()?.to_string());
        let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
        let mut server = JoinSet::new();
        server.spawn(axum::serve(listener, runtime_api(event.to_string(), respond)).into_future());

        let started = Instant::now();
        let process = Process::start(&mut function)?;
        let reply = timeout(LONGEST_INVOCATION, replies.recv()).await.ok().flatten();
        let milliseconds = milliseconds_since(started);
        let reply = serde_json::from_str(&reply.context("the function did not answer")?)?;
        Ok(Invocation { reply, milliseconds, peak_mb: process.peak_mb()? })
    }

    fn configure(&self, function: &mut Command, runtime_api: &str) {
        let Deployment { aws, services, .. } = &self.deployment;
        function
            .stdout(Stdio::null())
            .env_clear()
            .envs(env::var_os("PATH").map(|path| ("PATH", path)))
            .env("NODE_EXTRA_CA_CERTS", &self.endpoint.authority)
            .env("SSL_CERT_FILE", &self.endpoint.roots)
            .envs([
                // Left to itself, a function reads the system's folder of roots as well as its file.
                ("SSL_CERT_DIR", "/etc/ssl/certs"),
                ("AWS_LAMBDA_RUNTIME_API", runtime_api),
                ("AWS_LAMBDA_FUNCTION_NAME", "measured"),
                ("AWS_LAMBDA_FUNCTION_MEMORY_SIZE", "1769"),
                ("AWS_LAMBDA_FUNCTION_VERSION", "1"),
                ("AWS_ENDPOINT_URL", &self.endpoint.url),
                ("AWS_REGION", REGION),
                ("AWS_ACCESS_KEY_ID", aws.credentials().access_key_id()),
                ("AWS_SECRET_ACCESS_KEY", aws.credentials().secret_access_key()),
                ("AWS_EC2_METADATA_DISABLED", "true"),
                ("AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED", "true"),
                ("STAFFROOM_TABLE", TABLE),
                ("STAFFROOM_BUCKET", BUCKET),
                ("STAFFROOM_QUEUE", QUEUE),
                ("STAFFROOM_SECRET", SECRET),
                ("STAFFROOM_SIGNING_KEYS", SIGNING_KEYS),
                ("STAFFROOM_SIGNING_KEY_SERIES", "1"),
                ("STAFFROOM_BASE_URL", &services.settings.base_url),
                ("STAFFROOM_INSTITUTION", &services.settings.institution),
                ("STAFFROOM_TIME_ZONE", services.settings.zone.name()),
                ("STAFFROOM_INVITATION_HOURS", "48"),
                ("STAFFROOM_SENDER", "staffroom@example.org"),
                ("STAFFROOM_SES_RATE", "14"),
            ])
            .envs(UNUSED_SETTINGS.map(|name| (format!("STAFFROOM_{name}"), "unused")));
    }
}

fn runtime_api(event: String, respond: mpsc::UnboundedSender<String>) -> Router {
    let event = Arc::new(Mutex::new(Some(event)));
    let next = async move || {
        let event = event.lock().ok().and_then(|mut event| event.take());
        let Some(event) = event else { return future::pending().await };
        let deadline = (Utc::now() + LONGEST_INVOCATION).timestamp_millis().to_string();
        let headers = [
            ("lambda-runtime-aws-request-id", "1".to_owned()),
            ("lambda-runtime-deadline-ms", deadline),
        ];
        (headers, event)
    };
    let answer = async move |reply: String| drop(respond.send(reply));
    Router::new()
        .route("/2018-06-01/runtime/invocation/next", get(next))
        .route("/2018-06-01/runtime/invocation/1/{outcome}", post(answer))
}
