//! Signing out from an application, which signs out of Staffroom and the other applications too.

use axum::{Extension, extract::State, http::HeaderMap};
use staffroom_rules::{Refusal, oidc::Parameters, refusal::OAuthError};
use staffroom_services::{
    Error, Services,
    oidc::{SignOutRequest, SigningKeys},
    token::Token,
};
use staffroom_web::{Form, Frame, Posted, Query, Reply, cookies, html, see_other};

use super::session_in;
use crate::views::leaving::Exit;

pub const PATH: &str = "/oidc/sign-out";
/// Outside `/oidc/`, so that other sites cannot post to it.
pub const CONFIRMED: &str = "/sign-out/application";

pub async fn asked(
    State(services): State<Services>,
    keys: Extension<SigningKeys>,
    (exit, frame, headers): (Exit, Frame, HeaderMap),
    Query(query): Query,
) -> Reply {
    let request = services.sign_out_request(&keys, Parameters(query.pairs())).await?;
    let session = session_in(&services, &headers);
    let must_ask = !request.is_for(&session)
        && match services.page_session(&session).await {
            Err(Error::Refused(Refusal::NotSignedIn)) if request.has_false_hint => {
                return Err(OAuthError::InvalidRequest.because(t!(sign_out_unchecked)).into());
            }
            Err(Error::Refused(Refusal::NotSignedIn)) => false,
            Ok(_) => true,
            Err(error) => return Err(error.into()),
        };
    if !must_ask {
        return sign_out(&services, &session, request, &query, exit).await;
    }
    let mut carried = query.only(&["id_token_hint", "post_logout_redirect_uri", "state"]);
    carried.add("client_id", request.client_id.unwrap_or_default());
    html(page!("oidc/sign_out.html", frame, carried: Form))
}

pub async fn confirmed(
    State(services): State<Services>,
    keys: Extension<SigningKeys>,
    (exit, headers): (Exit, HeaderMap),
    Posted(form): Posted,
) -> Reply {
    let request = services.sign_out_request(&keys, Parameters(form.pairs())).await?;
    sign_out(&services, &session_in(&services, &headers), request, &form, exit).await
}

async fn sign_out(
    services: &Services,
    session: &Token,
    request: SignOutRequest,
    given: &Form,
    exit: Exit,
) -> Reply {
    services.carry_out(&request, session).await?;
    let mut response = match request.return_to {
        Some(address) => exit.to(&address, &given.only(&["state"]))?,
        None => {
            let mut response = see_other("/sign-in");
            cookies::NOTICE.set(&services.settings, &mut response, t!(signed_out));
            response
        }
    };
    // A request from another site's frame comes without the cookie, and must not clear it.
    if !session.expose().is_empty() {
        cookies::SESSION.clear(&services.settings, &mut response);
    }
    cookies::SIGNED_OUT.set(&services.settings, &mut response, "1");
    Ok(response)
}
