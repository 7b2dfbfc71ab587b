//! Where an application sends someone to sign in.

use askama::Template;
use axum::{
    Extension,
    http::{HeaderMap, StatusCode},
    response::IntoResponse,
};
use staffroom_languages::Language;
use staffroom_rules::{
    oidc::{AuthorizationRequest, Parameters, ResponseMode},
    value::Email,
};
use staffroom_services::oidc::{Authorization, Hindrance, SigningKeys};
use staffroom_web::{Form, Frame, Problem, Query, Reply, Visitor, detour_for, html, see_other};

use super::session_in;
use crate::views::leaving::Exit;

pub const PATH: &str = "/oidc/authorize";

#[derive(Template)]
#[template(path = "oidc/not_admitted.html")]
struct NotAdmittedPage<'a> {
    frame: Frame,
    name: &'a str,
    email: Email,
    /// The same request, for someone else.
    as_another: String,
}

pub async fn authorize(
    Visitor { services, device }: Visitor,
    keys: Extension<SigningKeys>,
    (exit, frame, headers): (Exit, Frame, HeaderMap),
    Query(query): Query,
) -> Reply {
    let given = Parameters(query.pairs());
    let asking = services.asking_application(given).await?;
    let session = session_in(&services, &headers);
    let mut answer = match services.authorize(&keys, (&session, &device), &asking, given).await {
        Ok(Authorization::Code(code)) => Form::from_iter([("code", code.expose())]),
        Ok(Authorization::Hindered(hindrance)) => {
            return page_for(hindrance, frame, &asking.application.registration.name, &query);
        }
        Err(error) => {
            // The protocol allows only ASCII.
            let problem = Language::ENGLISH.speak_now(|| Problem::from(error));
            let error = problem.oauth_error().to_owned();
            Form::from_iter([("error", error), ("error_description", problem.detail)])
        }
    };
    if let Ok(Some(state)) = given.optional("state") {
        answer.add("state", state);
    }
    answer.add("iss", &services.settings.base_url);
    match ResponseMode::of(given) {
        ResponseMode::Query => exit.to(asking.redirect_uri, &answer),
        ResponseMode::FormPost => exit.by_form(asking.redirect_uri, &answer),
    }
}

fn page_for(hindrance: Hindrance, frame: Frame, name: &str, query: &Form) -> Reply {
    let mut afterwards = query.clone();
    let page = match hindrance {
        Hindrance::SignIn(demand) => {
            // Left as they are, these could never be met.
            let is_kept = |(name, _): &&(String, String)| {
                name != "prompt" && (name != "max_age" || demand.is_none())
            };
            afterwards = query.pairs().iter().filter(is_kept).cloned().collect();
            demand
                .into_iter()
                .for_each(|demand| afterwards.set(AuthorizationRequest::DEMAND, demand));
            "/sign-in"
        }
        Hindrance::Owes(owed) => detour_for(owed.code()).ok_or(owed)?,
        Hindrance::Unverified => "/account/verify-address",
        Hindrance::NotAdmitted(email) => {
            afterwards.set("prompt", "login");
            let page = NotAdmittedPage { frame, name, email, as_another: afterwards.link(PATH) };
            return Ok((StatusCode::FORBIDDEN, html(page)?).into_response());
        }
    };
    Ok(see_other(&Form::from_iter([("next", afterwards.link(PATH))]).link(page)))
}
