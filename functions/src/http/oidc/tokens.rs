//! The endpoints that an application calls itself.

use axum::{
    Extension,
    extract::{FromRequest, FromRequestParts, Request, State},
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::IntoResponse,
};
use base64::{Engine, prelude::BASE64_STANDARD};
use percent_encoding::percent_decode_str;
use staffroom_rules::{
    Refusal,
    oidc::Parameters,
    refusal::OAuthError::{InvalidClient, InvalidRequest},
};
use staffroom_services::{
    Services,
    oidc::{AuthenticatedClient, SigningKeys},
    token::Token,
};
use staffroom_web::{Bearer, Failure, Form, Posted, Reply, ok};

use super::cors;

pub const TOKEN: &str = "/oidc/token";
pub const USERINFO: &str = "/oidc/userinfo";
pub const INTROSPECT: &str = "/oidc/introspect";
pub const REVOKE: &str = "/oidc/revoke";

pub async fn exchange(keys: Extension<SigningKeys>, call: Call) -> Reply {
    let reply = async {
        let tokens = call.services.exchange(&keys, &call.client().await?, call.given()).await?;
        let mut response = ok(tokens)?;
        response.headers_mut().insert(header::PRAGMA, HeaderValue::from_static("no-cache"));
        Ok(response)
    };
    call.shared(reply.await).await
}

pub async fn userinfo(
    State(services): State<Services>,
    headers: HeaderMap,
    Bearer(token): Bearer,
) -> Reply {
    let reply = async { ok(services.userinfo(&token).await?) };
    cors::shared(&services, &headers, token.client_id().as_deref(), reply.await).await
}

/// The token may come in the form instead of the header, but not in both.
pub async fn userinfo_by_post(State(services): State<Services>, request: Request) -> Reply {
    let (mut parts, body) = request.into_parts();
    let in_header = Bearer::from_request_parts(&mut parts, &services).await;
    let headers = parts.headers.clone();
    let is_form =
        |kind: &HeaderValue| kind.as_bytes().starts_with(b"application/x-www-form-urlencoded");
    let form = match parts.headers.get(header::CONTENT_TYPE).is_some_and(is_form) {
        true => Posted::from_request(Request::from_parts(parts, body), &services).await?.0,
        false => Form::default(),
    };
    let token = match (Parameters(form.pairs()).optional("access_token")?, in_header) {
        (Some(_), Ok(_)) => {
            return Err(InvalidRequest.because("Give the token in one way only.").into());
        }
        (Some(token), Err(_)) => Bearer(Token::presented(token)),
        (None, in_header) => in_header?,
    };
    userinfo(State(services), headers, token).await
}

pub async fn introspect(call: Call) -> Reply {
    let found = async {
        call.services.look_up_token(&Token::presented(call.given().required("token")?)).await
    };
    let (client, found) = tokio::join!(call.client(), found);
    ok(call.services.introspect(&client?, found?)?)
}

pub async fn revoke(call: Call) -> Reply {
    let reply = async {
        call.services.revoke(&call.client().await?, call.given().required("token")?).await?;
        Ok(StatusCode::OK.into_response())
    };
    call.shared(reply.await).await
}

/// A form from an application. Its ID and any secret came in the form or by HTTP Basic.
pub struct Call {
    services: Services,
    headers: HeaderMap,
    form: Form,
    client_id: String,
    secret: String,
}

impl Call {
    fn given(&self) -> Parameters<'_> {
        Parameters(self.form.pairs())
    }

    async fn client(&self) -> staffroom_services::Result<AuthenticatedClient> {
        self.services.authenticate_client(&self.client_id, &self.secret).await
    }

    async fn shared(&self, reply: Reply) -> Reply {
        cors::shared(&self.services, &self.headers, Some(&self.client_id), reply).await
    }
}

impl FromRequest<Services> for Call {
    type Rejection = Failure;

    async fn from_request(request: Request, services: &Services) -> Result<Self, Failure> {
        let headers = request.headers().clone();
        let basic = headers.get(header::AUTHORIZATION).and_then(basic_credentials);
        let Posted(form) = Posted::from_request(request, services).await?;
        let (client_id, secret) = credentials(basic, Parameters(form.pairs()))?;
        Ok(Self { services: services.clone(), headers, form, client_id, secret })
    }
}

fn credentials(
    basic: Option<(String, String)>,
    given: Parameters,
) -> Result<(String, String), Refusal> {
    match (basic, given.optional("client_id")?, given.optional("client_secret")?) {
        (Some((id, secret)), named, None) if named.is_none_or(|named| named == id) => {
            Ok((id, secret))
        }
        (Some(_), ..) => Err(InvalidRequest.because("Authenticate in one way only.")),
        (None, Some(id), secret) => Ok((id.to_owned(), secret.unwrap_or_default().to_owned())),
        (None, ..) => Err(InvalidClient
            .because("Give the client ID and any secret, by HTTP Basic or in the form.")),
    }
}

/// OAuth has both parts percent-encoded before they are joined.
fn basic_credentials(header: &HeaderValue) -> Option<(String, String)> {
    let (scheme, encoded) = header.to_str().ok()?.split_once(' ')?;
    let joined = String::from_utf8(BASE64_STANDARD.decode(encoded.trim()).ok()?).ok()?;
    let (id, secret) = joined.split_once(':').filter(|_| scheme.eq_ignore_ascii_case("basic"))?;
    let decoded = |part| percent_decode_str(part).decode_utf8_lossy().into_owned();
    Some((decoded(id), decoded(secret)))
}
