//! Carrying out one action on one person, for a program or for a browser.

use axum::{
    extract::{FromRequest, Request},
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::Response,
};
use chrono_tz::Tz;
use staffroom_rules::{input::Command, lifecycle::Action, policy::StaffView, request::Object};
use staffroom_services::Services;
use staffroom_web::{
    ApiCaller, Failure, Form, Frame, JsonBody, PageCaller, Posted, Reply, Routes, Segment, json,
    see_other,
};

/// What a program sends to act on the person in the route's path.
pub struct ActionRequest {
    ctx: ApiCaller,
    id: String,
    if_match: Option<Vec<String>>,
    body: Object,
}

impl FromRequest<Services> for ActionRequest {
    type Rejection = Response;

    async fn from_request(request: Request, services: &Services) -> Result<Self, Response> {
        let if_match = accepted_tags(request.headers());
        let (ctx, Segment(id), JsonBody(body)) =
            <(ApiCaller, Segment, JsonBody)>::from_request(request, services).await?;
        Ok(Self { ctx, id, if_match, body })
    }
}

impl ActionRequest {
    pub async fn carry_out(self, action: Action) -> Reply {
        let Self { ctx: ApiCaller { services, caller }, id, if_match, body } = self;
        let (command, if_match) = (Command::read(action, body), if_match.as_deref());
        profile_reply(
            StatusCode::OK,
            &services.act_on_staff(&caller, &id, &command, if_match).await?,
        )
    }
}

pub fn profile_reply(status: StatusCode, person: &StaffView) -> Reply {
    let mut response = json(status, person)?;
    if let Ok(tag) = HeaderValue::try_from(format!("\"{}\"", person.etag())) {
        response.headers_mut().insert(header::ETAG, tag);
    }
    Ok(response)
}

fn accepted_tags(headers: &HeaderMap) -> Option<Vec<String>> {
    let lines =
        headers.get_all(header::IF_MATCH).iter().map(|line| line.to_str().unwrap_or_default());
    let tags: Vec<_> = lines.flat_map(|line| line.split(',')).map(str::trim).collect();
    let accepts_any = tags.is_empty() || tags.contains(&"*");
    (!accepts_any).then(|| tags.iter().map(|tag| tag.trim_matches('"').to_owned()).collect())
}

pub fn profile_path(person: &StaffView) -> String {
    format!("/settings/staff/{}", person.id)
}

/// The person whom a manager's page is about.
pub async fn subject(ctx: &PageCaller, id: &str) -> Result<StaffView, Failure> {
    ctx.caller.may_manage_staff()?;
    Ok(ctx.services.staff(&ctx.caller, id).await?)
}

/// A page that says what an action will do, and asks for whatever it needs.
pub struct Dialog {
    pub action: Action,
    /// The form as it first appears.
    pub start: fn(&StaffView) -> Form,
    pub body: fn(&Form) -> Object,
    pub page: fn(Frame, &StaffView, &Form) -> Reply,
    pub notice: fn(&StaffView, Tz) -> String,
}

impl Dialog {
    pub fn at(&'static self, path: &'static str) -> Routes {
        Routes::default().form(
            path,
            move |ctx, Segment(id)| async move { self.show(ctx, &id).await },
            move |ctx, Segment(id), Posted(form)| async move { self.submit(ctx, &id, form).await },
        )
    }

    async fn show(&self, ctx: PageCaller, id: &str) -> Reply {
        let person = subject(&ctx, id).await?;
        if self.action == Action::Erase {
            ctx.caller.may_erase()?;
        }
        if !person.offers(self.action) {
            return Ok(see_other(&profile_path(&person)));
        }
        (self.page)(ctx.frame, &person, &(self.start)(&person))
    }

    async fn submit(&self, ctx: PageCaller, id: &str, mut form: Form) -> Reply {
        let PageCaller { services, caller, .. } = &ctx;
        match services
            .act_on_staff(caller, id, &Command::read(self.action, (self.body)(&form)), None)
            .await
        {
            Ok(person) => {
                ctx.done(&profile_path(&person), &(self.notice)(&person, services.settings.zone))
            }
            Err(error) => {
                form.refused(error)?;
                (self.page)(ctx.frame.with(&form), &subject(&ctx, id).await?, &form)
            }
        }
    }
}
