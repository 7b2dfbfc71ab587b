//! Adding a member of staff.

use askama::Template;
use axum::http::{HeaderValue, StatusCode, header};
use staffroom_rules::{
    input::{Command, NewProfile},
    policy::StaffView,
};
use staffroom_services::Changes;
use staffroom_web::{
    ApiCaller, Body, Form, Frame, PageCaller, Posted, Reply, Routes, once, with_tag,
};

use crate::views::{
    action::saved_reply,
    cautions::{self, Cautions},
    forecast::Forecast,
    read_early::WithChanges,
    staff_form::{self, StaffForm},
};

api_routes!(create_staff);

pub fn routes() -> Routes {
    api_routes().form("/settings/staff/new", show, submit)
}

/// Add a member of staff
///
/// They are invited at once, or when their access starts.
#[utoipa::path(post, path = "/api/v1/staff", request_body = NewProfile,
    responses((status = 201, description = "The new profile", body = StaffView)))]
async fn create_staff(ctx: ApiCaller, Body(body): Body<NewProfile>) -> Reply {
    let person = ctx.services.create_staff(&ctx.caller, body).await?;
    let location = HeaderValue::try_from(format!("/api/v1/staff/{}", person.id));
    let mut response = with_tag(person)?;
    *response.status_mut() = StatusCode::CREATED;
    if let Ok(location) = location {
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
    let saved = async {
        let command = Command::Edit(staff_form::body(caller, &form)?.into());
        services.save_unless(caller, None, &command, |it| Cautions::about(&ctx, &form, it)).await
    };
    match saved.await {
        Ok(Ok(new)) => return saved_reply(&ctx, &new, &format!("{} was added.", new.full_name())),
        Ok(Err(cautions)) => return cautions.ask(),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &services.index_changes().await?, &form).await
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
