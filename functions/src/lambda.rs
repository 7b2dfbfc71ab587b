//! Starting a function on Lambda: logging, settings and clients, once for each cold start.

use std::process::ExitCode;

use axum::{Extension, Router, extract::Request, http::Uri, middleware};
use lambda_http::{RequestExt, request::RequestContext};
use lambda_runtime::{Error, LambdaEvent, service_fn};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::de::DeserializeOwned;
use staffroom_aws::{
    Files, MessageQueue, ScheduleSettings, Schedules, SdkConfig, SettingError, Source,
    lambda_config,
};
use staffroom_services::{
    Services,
    clock::Clock,
    jobs::{Deliverer, Lane, Runner},
    mail::{MailSettings, Mailer},
    oidc::SigningKeys,
    settings::{Settings, parse_rate},
};
use staffroom_web::{Routes, SourceAddress, app};

use crate::background::{deliver, run_jobs};

/// Not `%`, so that a path which nothing has decoded still means the same.
const NOT_IN_A_PATH: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'<').add(b'>').add(b'?').add(b'\\').add(b'`');

pub fn serve(routes: Routes) -> ExitCode {
    start(async |_, services| run_http(app(routes, services)).await)
}

/// Gives the handlers one thing more, such as S3's client, so that no other function carries it.
pub fn serve_with<T: Clone + Send + Sync + 'static>(
    routes: Routes,
    make: impl FnOnce(&SdkConfig, Source) -> Result<T, SettingError>,
) -> ExitCode {
    start(async |aws, services| {
        let extra = make(aws, Source::environment())?;
        run_http(app(routes, services).layer(Extension(extra))).await
    })
}

async fn run_http(app: Router) -> Result<(), Error> {
    lambda_http::run(behind_gateway(app)).await
}

/// Gives the handlers the path and the address that API Gateway saw.
pub fn behind_gateway(app: Router) -> Router {
    // A layer of `app` itself would come after the route was chosen.
    Router::new().fallback_service(app).layer(middleware::map_request(
        async |mut request: Request| {
            if let Some(RequestContext::ApiGatewayV2(context)) = request.extensions().get()
                && let Some(Ok(address)) = context.http.source_ip.as_deref().map(str::parse)
            {
                request.extensions_mut().insert(SourceAddress(address));
            }
            if let Some(uri) = whole_uri(&request) {
                *request.uri_mut() = uri;
            }
            request
        },
    ))
}

/// The gateway decodes the path, and `lambda_http` parses that as a URL, where "HR#2" is "HR".
fn whole_uri(request: &Request) -> Option<Uri> {
    let path = utf8_percent_encode(request.raw_http_path(), NOT_IN_A_PATH);
    let query = request.uri().query().map(|query| format!("?{query}")).unwrap_or_default();
    request.raw_http_path().starts_with('/').then(|| format!("{path}{query}").parse().ok())?
}

pub fn on_events<E: DeserializeOwned>(
    handle: impl AsyncFn(&Services, E) -> staffroom_services::Result<()>,
) -> ExitCode {
    start(async |_, services| {
        let handler = async |event: LambdaEvent<E>| {
            Box::pin(handle(&services, event.payload)).await.map_err(|error| error.to_string())
        };
        lambda_runtime::run(service_fn(&handler)).await
    })
}

pub fn on_stream(lane: Lane) -> ExitCode {
    start(async |aws, services| {
        let source = Source::environment();
        let runner = Runner::new(
            services,
            Mailer::new(aws, MailSettings::read(source)?),
            Schedules::new(aws, ScheduleSettings::read(source)?),
            Files::read(aws, source)?,
            MessageQueue::read(aws, source)?,
            Some(source.parsed("STAFFROOM_SES_RATE", parse_rate)?),
        );
        let handler = async |event: LambdaEvent<_>| {
            Ok::<_, Error>(run_jobs::handle(&runner, lane, event.payload).await)
        };
        lambda_runtime::run(service_fn(&handler)).await
    })
}

pub fn on_queue() -> ExitCode {
    start(async |aws, services| {
        let source = Source::environment();
        let (keys, queue) = (SigningKeys::read(aws, source)?, MessageQueue::read(aws, source)?);
        let deliverer = Deliverer::new(services, keys, queue);
        let handler = async |event: LambdaEvent<_>| {
            deliver::handle(&deliverer, event.payload).await.map_err(|error| error.to_string())
        };
        lambda_runtime::run(service_fn(&handler)).await
    })
}

fn start(function: impl AsyncFnOnce(&SdkConfig, Services) -> Result<(), Error>) -> ExitCode {
    // The level is fixed: below it, the runtime logs whole requests with their tokens.
    // The span that the runtime opens for each invocation carries its request id.
    let logs = tracing_subscriber::fmt().with_max_level(tracing::Level::INFO).with_target(false);
    logs.json().flatten_event(true).with_span_list(false).init();

    // Lambda gives a process one request at a time, so more threads would only slow its start.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let work = async {
        let settings = Settings::read(Source::environment())?;
        let aws = lambda_config(Source::environment())?;
        function(&aws, Services::new(&aws, settings, Clock::system())).await
    };
    match runtime.map_err(Error::from).and_then(|runtime| runtime.block_on(work)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tracing::error!(%error, "the function cannot run");
            ExitCode::FAILURE
        }
    }
}
