//! Making requests, of a deployment in this process or of a server in another.

use anyhow::{Context, Result, ensure};
use axum::{
    Router,
    body::{self, Body, Bytes},
    http::{Method, Request, Response, StatusCode},
};
use hyper_util::{client::legacy, rt::TokioExecutor};
use serde_json::{Value, json};
use staffroom::Deployment;
use tower::ServiceExt;

pub const PASSWORD: &str = "kettle marble voyage";

/// Sends its session as a bearer token under `/api/` and `/scim/`, and as a cookie anywhere else.
#[derive(Clone)]
pub struct Client {
    router: Router,
    pub base_url: String,
    pub token: String,
}

impl Client {
    pub fn of(deployment: &Deployment) -> Self {
        let base_url = deployment.services.settings.base_url.clone();
        Self { router: deployment.router(), base_url, token: String::new() }
    }

    pub fn over_http(base_url: String) -> Self {
        let http = legacy::Client::builder(TokioExecutor::new()).build_http();
        let router = Router::new().fallback(async move |request: Request<Body>| {
            let reply = http.request(request).await;
            reply.map_err(|error| (StatusCode::BAD_GATEWAY, format!("{error:?}")))
        });
        Self { router, base_url, token: String::new() }
    }

    pub async fn signed_in(&self, email: &str) -> Result<Self> {
        let credentials = json!({"email": email, "password": PASSWORD});
        let session = self.post("/api/v1/sessions", &credentials).await?;
        Ok(Self { token: text(&session, "token")?, ..self.clone() })
    }

    /// The link in the first mail to `email`, once that has been sent.
    pub async fn invitation_to(&self, email: &str) -> Result<Option<String>> {
        let mails = self.get(&format!("/_local/mail.json?to={email}")).await?;
        let mut words = mails[0]["text"].as_str().unwrap_or_default().split_whitespace();
        Ok(words.find(|word| word.contains("/confirm/")).map(str::to_owned))
    }

    /// Uses the invitation that `link` is, or ends with.
    pub async fn confirm(&self, link: &str) -> Result<()> {
        let token = link.rsplit('/').next().unwrap_or_default();
        self.post(&format!("/api/v1/confirm/{token}"), &json!({"password": PASSWORD})).await?;
        Ok(())
    }

    pub async fn get(&self, target: &str) -> Result<Value> {
        json_of(self.send(Method::GET, target, &[], String::new()).await?)
    }

    pub async fn post(&self, target: &str, body: &Value) -> Result<Value> {
        json_of(self.send_json(Method::POST, target, body).await?)
    }

    pub async fn send_json(
        &self,
        method: Method,
        target: &str,
        body: &Value,
    ) -> Result<Response<Bytes>> {
        self.send(method, target, &[("content-type", "application/json")], body.to_string()).await
    }

    /// `target` is a path, or a link that the server gave out.
    pub async fn send(
        &self,
        method: Method,
        target: &str,
        headers: &[(&'static str, &str)],
        body: impl Into<Body>,
    ) -> Result<Response<Bytes>> {
        let path = target.strip_prefix(&self.base_url).unwrap_or(target);
        let request = Request::builder().method(method).uri(format!("{}{path}", self.base_url));
        let request = request.header("host", self.base_url.trim_start_matches("http://"));
        let mut request = match self.token.as_str() {
            "" => request,
            token if path.starts_with("/api/") || path.starts_with("/scim/") => {
                request.header("authorization", format!("Bearer {token}"))
            }
            token => request.header("cookie", format!("staffroom_session={token}")),
        };
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        let reply = self.router.clone().oneshot(request.body(body.into())?).await?;
        let (head, body) = reply.into_parts();
        Ok(Response::from_parts(head, body::to_bytes(body, usize::MAX).await?))
    }
}

/// Fails unless the reply is a success. Null for a body that is not JSON.
pub fn json_of(reply: Response<Bytes>) -> Result<Value> {
    ensure!(reply.status().is_success(), "the reply was {}: {:?}", reply.status(), reply.body());
    Ok(serde_json::from_slice(reply.body()).unwrap_or_default())
}

pub fn text(object: &Value, member: &str) -> Result<String> {
    let text = object[member].as_str().with_context(|| format!("{object} has no {member}"))?;
    Ok(text.to_owned())
}
