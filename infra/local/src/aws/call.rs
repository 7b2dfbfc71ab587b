//! One request to an AWS service, and its answer.

use anyhow::{Context, Result};
use axum::{
    body::Bytes,
    http::{HeaderValue, Method, Request, Response, StatusCode, header},
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use strum::{Display, EnumIter, EnumString};

/// Named as in a request's signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Display, EnumString, EnumIter)]
#[strum(serialize_all = "lowercase")]
pub enum Service {
    Dynamodb,
    Ses,
    Scheduler,
    S3,
    Secretsmanager,
    Sqs,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub service: Service,
    /// As AWS names it, such as `TransactWriteItems` or `SendEmail`.
    pub operation: String,
    pub request: Request<Bytes>,
}

impl Call {
    pub(super) fn new(request: Request<Bytes>) -> Result<Self> {
        let header = |name| request.headers().get(name)?.to_str().ok();
        // Credential=KEY/DATE/REGION/SERVICE/aws4_request
        let service = header("authorization").and_then(|signed| signed.split('/').nth(3));
        let service = service.context("the request is not signed")?.parse()?;
        let target = header("x-amz-target").and_then(|target| target.rsplit('.').next());
        let is_of_upload = request.uri().query().is_some_and(|query| query.contains("uploadId="));
        let operation = match (service, request.method()) {
            (Service::Ses, &Method::POST) => "SendEmail",
            (Service::Scheduler, &Method::POST) => "CreateSchedule",
            (Service::Scheduler, &Method::DELETE) => "DeleteSchedule",
            (Service::S3, &Method::POST) if is_of_upload => "CompleteMultipartUpload",
            (Service::S3, &Method::POST) => "CreateMultipartUpload",
            (Service::S3, &Method::PUT) if is_of_upload => "UploadPart",
            (Service::S3, &Method::PUT) => "PutObject",
            (Service::S3, &Method::GET) => "GetObject",
            (_, method) => target.unwrap_or(method.as_str()),
        };
        Ok(Self { service, operation: operation.to_owned(), request })
    }

    pub fn json<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_slice(self.request.body())
            .with_context(|| format!("cannot read a {} request", self.operation))
    }

    pub fn mentions(&self, text: &str) -> bool {
        String::from_utf8_lossy(self.request.body()).contains(text)
    }
}

#[derive(Clone, Debug)]
pub struct Answer(pub Response<Bytes>);

impl Answer {
    pub fn new(status: StatusCode, body: impl Into<Bytes>) -> Self {
        let mut response = Response::new(body.into());
        *response.status_mut() = status;
        Self(response)
    }

    pub fn json(status: StatusCode, body: &Value) -> Self {
        let mut answer = Self::new(status, body.to_string());
        let content_type = HeaderValue::from_static("application/json");
        answer.0.headers_mut().insert(header::CONTENT_TYPE, content_type);
        answer
    }

    /// An error of any service but S3, which writes XML.
    pub fn error(status: StatusCode, kind: &str, message: &str) -> Self {
        Self::json(status, &json!({"__type": kind, "message": message}))
    }

    pub fn outage(service: Service) -> Self {
        let status = StatusCode::INTERNAL_SERVER_ERROR;
        match service {
            Service::S3 => Self::new(status, "<Error><Code>InternalError</Code></Error>"),
            _ => Self::error(status, "InternalFailure", "The service is down."),
        }
    }

    pub(super) fn unknown_operation(call: &Call) -> Self {
        let message = format!("The stand-in for {} has no {}.", call.service, call.operation);
        Self::error(StatusCode::BAD_REQUEST, "UnknownOperationException", &message)
    }
}

pub(super) fn text(request: &Value, pointer: &str) -> Result<String> {
    let text = request.pointer(pointer).and_then(Value::as_str);
    text.map(str::to_owned).with_context(|| format!("the request has no {pointer}"))
}
