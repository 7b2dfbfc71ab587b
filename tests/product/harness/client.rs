//! Making requests, as a program or as a browser.

use axum::{
    Router,
    body::{self, Body},
    http::{self, HeaderName, HeaderValue, Method},
};
use futures_util::{FutureExt, future::BoxFuture};
use serde_json::Value;
use staffroom_web::SourceAddress;
use tower::ServiceExt;

use super::{BASE_URL, LOCALHOST, Person, Reply};

/// Sends its session as a bearer token under `/api/` and `/scim/`, and as a cookie anywhere else.
#[derive(Clone)]
pub struct Client {
    router: Router,
    pub token: Option<String>,
    /// Blank for an anonymous client.
    pub person: Person,
}

impl Client {
    pub(super) fn anonymous(router: Router) -> Self {
        Self { router, token: None, person: Person::default() }
    }

    pub fn with_token(&self, token: &str) -> Self {
        Self { token: Some(token.to_owned()), ..self.clone() }
    }

    /// `target` is a path, or a link that Staffroom gave out.
    pub fn at(&self, instance: &Router) -> Self {
        Self { router: instance.clone(), ..self.clone() }
    }

    pub fn request(&self, method: Method, target: &str) -> Request {
        let path =
            target.strip_prefix(BASE_URL).or(target.strip_prefix(LOCALHOST)).unwrap_or(target);
        let request = http::Request::builder().method(method).uri(path).body(Body::empty());
        let site = if target.starts_with(LOCALHOST) { LOCALHOST } else { BASE_URL };
        let request = Request { router: self.router.clone(), request: request.unwrap() }
            .header("host", site.trim_start_matches("http://"));
        match &self.token {
            None => request,
            Some(token)
                if ["/api/", "/scim/", "/oidc/userinfo"].iter().any(|it| path.starts_with(it)) =>
            {
                request.header("authorization", &format!("Bearer {token}"))
            }
            Some(token) => request.header("cookie", &format!("staffroom_session={token}")),
        }
    }

    pub fn get(&self, target: &str) -> Request {
        self.request(Method::GET, target)
    }

    pub fn delete(&self, target: &str) -> Request {
        self.request(Method::DELETE, target)
    }

    pub fn post(&self, target: &str, body: Value) -> Request {
        self.request(Method::POST, target).json(&body)
    }

    pub fn put(&self, target: &str, body: Value) -> Request {
        self.request(Method::PUT, target).json(&body)
    }

    pub fn patch(&self, target: &str, body: Value) -> Request {
        self.request(Method::PATCH, target).json(&body)
    }

    /// Posts a page's form.
    pub fn submit(&self, target: &str, fields: &[(&str, &str)]) -> Request {
        self.request(Method::POST, target).form(fields)
    }

    /// `POST /api/v1/staff/{id}/{action}`, with no body.
    pub fn act(&self, person: &Person, action: &str) -> Request {
        self.request(Method::POST, &format!("{}/{action}", person.api()))
    }

    /// The items of a list of the API, through all its pages.
    pub async fn all(&self, list: &str) -> Vec<Value> {
        let (mut items, mut target) = (Vec::new(), list.to_owned());
        loop {
            let page = self.get(&target).await.ok();
            items.extend(page["items"].as_array().unwrap().iter().cloned());
            let Some(cursor) = page["next_cursor"].as_str() else { return items };
            target = format!("{list}{}cursor={cursor}", if list.contains('?') { '&' } else { '?' });
        }
    }
}

/// Sent when it is awaited.
#[must_use]
pub struct Request {
    router: Router,
    request: http::Request<Body>,
}

impl Request {
    pub fn header(mut self, name: &'static str, value: &str) -> Self {
        let value = HeaderValue::from_bytes(value.as_bytes()).unwrap();
        self.request.headers_mut().insert(HeaderName::from_static(name), value);
        self
    }

    pub fn body(mut self, content_type: &str, body: impl Into<Body>) -> Self {
        *self.request.body_mut() = body.into();
        self.header("content-type", content_type)
    }

    pub fn from(mut self, address: &str) -> Self {
        self.request.extensions_mut().insert(SourceAddress(address.parse().unwrap()));
        self
    }

    pub fn json(self, body: &Value) -> Self {
        self.body("application/json", body.to_string())
    }

    pub fn form(self, fields: &[(&str, &str)]) -> Self {
        let body = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.body("application/x-www-form-urlencoded", body)
    }
}

impl IntoFuture for Request {
    type Output = Reply;
    type IntoFuture = BoxFuture<'static, Reply>;

    fn into_future(self) -> Self::IntoFuture {
        let request = format!("{} {}", self.request.method(), self.request.uri());
        async move {
            let (head, body) = self.router.oneshot(self.request).await.unwrap().into_parts();
            let body = body::to_bytes(body, usize::MAX).await.unwrap();
            Reply { request, status: head.status.as_u16(), headers: head.headers, body }
        }
        .boxed()
    }
}

/// Text made fit for a path or a query.
pub fn encoded(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>().replace('+', "%20")
}
