//! Adding a member of staff.

use askama::Template;
use axum::http::{HeaderValue, StatusCode, header};
use staffroom_rules::{
    batch::RowEffect,
    input::{Command, NewProfile},
    policy::StaffView,
};
use staffroom_services::{Changes, Error};
use staffroom_web::{ApiCaller, Form, Frame, JsonBody, PageCaller, Posted, Reply, Routes, once};
use utoipa::OpenApi;

use crate::views::{
    action::{profile_path, profile_reply},
    cautions::{self, Cautions},
    forecast::Forecast,
    read_early::WithChanges,
    staff_form::{self, StaffForm},
    standing::next_step,
};

#[derive(OpenApi)]
#[openapi(paths(create_staff))]
pub(super) struct Api;

pub fn routes() -> Routes {
    Routes::default().post("/api/v1/staff", create_staff).form("/settings/staff/new", show, submit)
}

/// Add a member of staff
///
/// They are invited at once, or when their access starts.
#[utoipa::path(post, path = "/api/v1/staff", request_body = NewProfile,
    responses((status = 201, description = "The new profile", body = StaffView)))]
async fn create_staff(
    ApiCaller { services, caller }: ApiCaller,
    JsonBody(body): JsonBody,
) -> Reply {
    let person = services.create_staff(&caller, body.into()).await?;
    let mut response = profile_reply(StatusCode::CREATED, &person)?;
    if let Ok(location) = HeaderValue::try_from(format!("/api/v1/staff/{}", person.id)) {
        response.headers_mut().insert(header::LOCATION, location);
    }
    Ok(response)
}

#[derive(Template)]
#[template(path = "staff/new.html")]
struct Page<'a> {
    frame: Frame,
    questions: StaffForm<'a>,
    forecast: Forecast<'a>,
}

async fn show(WithChanges(ctx, changes): WithChanges<PageCaller>) -> Reply {
    let own = ctx.caller.scopes().iter().map(|scope| ("scopes", scope.as_str()));
    page(&ctx, &changes, &own.collect()).await
}

async fn submit(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, .. } = &ctx;
    if cautions::goes_back(&form) {
        return once::step(page(&ctx, &services.index_changes().await?, &form).await);
    }
    let replied = async {
        let command = Command::Edit(staff_form::body(caller, &form)?.into());
        // Someone new has no access to lose.
        let objection = |after: &_, effects: &[RowEffect]| {
            let makes_owner = effects.contains(&RowEffect::MadeOwner);
            Cautions::about(
                &ctx,
                &form,
                after,
                makes_owner.then_some(RowEffect::MadeOwner).as_slice(),
            )
        };
        let person = match services.save_unless(caller, None, &command, None, objection).await? {
            Ok(person) => person,
            Err(cautions) => return Ok::<_, Error>(cautions.ask()),
        };
        let next = next_step(&person, services.settings.zone);
        Ok(ctx.done(&profile_path(&person), &format!("{} was added.{next}", person.full_name())))
    };
    match replied.await {
        Ok(reply) => reply,
        Err(error) => {
            form.refused(error)?;
            page(&ctx, &services.index_changes().await?, &form).await
        }
    }
}

async fn page(ctx: &PageCaller, changes: &Changes, form: &Form) -> Reply {
    ctx.caller.may_manage_staff()?;
    let index = ctx.services.index_with(changes).await?;
    form.reply(Page {
        frame: ctx.frame.with(form),
        questions: StaffForm::new(&ctx.caller, &index, form, None)?,
        forecast: Forecast::new(ctx, None),
    })
}
