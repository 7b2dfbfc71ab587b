use std::rc::Rc;

use axum::http::Method;
use futures_util::{FutureExt, future::LocalBoxFuture};
use serde_json::Value;

use super::Scene;
use crate::harness::{Client, Request};

/// Each includes those after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OpenTo {
    Anyone,
    Staff,
    Managers,
    PeopleAdministrators,
    Owners,
}

type Prepare = Box<dyn for<'a> Fn(&'a Scene<'a>) -> LocalBoxFuture<'a, Attempt>>;

pub struct Row {
    /// Like `GET /api/v1/staff/{id}`.
    pub route: &'static str,
    pub open_to: OpenTo,
    pub success: u16,
    prepare: Prepare,
}

impl Row {
    /// `prepare` makes whatever the request acts on, afresh for each caller.
    pub fn new(
        route: &'static str,
        open_to: OpenTo,
        success: u16,
        prepare: impl AsyncFn(&Scene) -> Attempt + 'static,
    ) -> Self {
        let prepare = Rc::new(prepare);
        let prepare: Prepare = Box::new(move |scene| {
            let prepare = prepare.clone();
            async move { prepare(scene).await }.boxed_local()
        });
        Self { route, open_to, success, prepare }
    }

    /// A route that answers 200 and needs nothing but a caller.
    pub fn plain(route: &'static str, open_to: OpenTo) -> Self {
        Self::new(route, open_to, 200, async |_| Attempt::default())
    }

    pub fn is_api(&self) -> bool {
        self.route.contains(" /api/") || self.is_scim()
    }

    pub fn is_scim(&self) -> bool {
        self.route.contains(" /scim/")
    }

    pub async fn prepare(&self, scene: &Scene<'_>) -> Attempt {
        (self.prepare)(scene).await
    }

    pub fn request(&self, scene: &Scene, attempt: &Attempt) -> Request {
        let (method, pattern) = self.route.split_once(' ').unwrap();
        let parts = pattern.split('/');
        let parts = parts.map(|part| match part {
            "{run}" | "{connector_id}" | "{staff_id}" => {
                attempt.second.as_ref().unwrap_or(&attempt.segment)
            }
            _ if part.starts_with('{') => &attempt.segment,
            _ => part,
        });
        let mut target = parts.collect::<Vec<_>>().join("/");
        if !attempt.query.is_empty() {
            target = format!("{target}?{}", attempt.query);
        }
        let client = attempt.client.as_ref().unwrap_or(scene.caller);
        let request = client.request(method.parse::<Method>().unwrap(), &target);
        let request = attempt.cookies.iter().fold(request, |it, line| it.header("cookie", line));
        match &attempt.payload {
            Payload::None => request,
            Payload::Json(body) => request.json(body),
            Payload::Form(fields) => {
                let fields = fields.iter().map(|(name, value)| (&**name, &**value));
                request.form(&fields.collect::<Vec<_>>())
            }
            Payload::Bytes(content_type, bytes) => request.body(content_type, bytes.clone()),
        }
    }
}

#[derive(Clone, Default)]
pub struct Attempt {
    /// What stands for the `{variable}` in the route.
    pub segment: String,
    /// What stands for a variable that follows another.
    pub second: Option<String>,
    pub query: String,
    pub payload: Payload,
    /// Another session of the caller's, for a request that ends the one it comes in.
    pub client: Option<Client>,
    /// In place of the client's.
    pub cookies: Option<String>,
}

#[derive(Clone, Default)]
pub enum Payload {
    #[default]
    None,
    Json(Value),
    Form(Vec<(String, String)>),
    Bytes(&'static str, Vec<u8>),
}

impl Attempt {
    pub fn at(segment: impl Into<String>) -> Self {
        Self { segment: segment.into(), ..Self::default() }
    }

    pub fn json(self, body: Value) -> Self {
        Self { payload: Payload::Json(body), ..self }
    }

    pub fn form(self, fields: &[(&str, &str)]) -> Self {
        let fields = fields.iter().map(|&(name, value)| (name.to_owned(), value.to_owned()));
        Self { payload: Payload::Form(fields.collect()), ..self }
    }

    pub fn form_as_json(self) -> Self {
        let Payload::Form(fields) = self.payload.clone() else { return self };
        self.json(fields.into_iter().collect())
    }

    pub fn bytes(self, content_type: &'static str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { payload: Payload::Bytes(content_type, bytes.into()), ..self }
    }
}
