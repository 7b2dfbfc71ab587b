//! Editing a member of staff.

mod last_day;

use askama::Template;
use staffroom_rules::{
    input::{Command, ProfileEdit},
    lifecycle::Action,
    policy::StaffView,
    profile::PageStatus,
};
use staffroom_services::Changes;
use staffroom_web::{
    Form, Frame, IfMatch, PageCaller, Posted, Reply, Routes, Segment, once, see_other,
};

use crate::views::{
    action::{ActionRequest, carry_out, profile_path, saved_reply, subject},
    cautions::{self, Cautions},
    details::Details,
    forecast::Forecast,
    read_early::{WithChanges, WithSponsor},
    staff_form::{self, StaffForm},
    terms_form::LATER_TERMS,
};

api_routes!(update_staff);

pub fn routes() -> Routes {
    let routes = api_routes().form("/settings/staff/{id}/edit", show, submit);
    routes.form("/settings/staff/{id}/last-day", last_day::show, last_day::submit)
}

/// Edit a member of staff
///
/// New dates never lift a suspension. A new email address kills every link, and must be verified.
#[utoipa::path(patch, path = "/api/v1/staff/{id}", request_body = ProfileEdit,
    params(IfMatch),
    responses((status = 200, description = "The profile", body = StaffView)))]
async fn update_staff(request: ActionRequest) -> Reply {
    carry_out(Action::Edit, request).await
}

#[derive(Template)]
#[template(path = "staff/edit.html")]
struct Page<'a> {
    frame: Frame,
    person: &'a StaffView,
    form: &'a Form,
    questions: StaffForm<'a>,
    /// `None` on one's own profile, whose access someone else must change.
    forecast: Option<Forecast<'a>>,
    /// What someone else saved while this form was open.
    saved_meanwhile: Option<Details>,
}

async fn show(WithChanges(ctx, changes): WithChanges<PageCaller>, id: Segment) -> Reply {
    let person = subject(&ctx, &id).await?;
    if !person.offers(Action::Edit) {
        return Ok(see_other(&profile_path(&person)));
    }
    let sponsor = ctx.services.sponsor(&ctx.caller, person.sponsor_id).await?;
    page(&ctx, &changes, &person, &staff_form::of(&person, sponsor.as_ref()), None).await
}

async fn submit(
    WithSponsor(ctx, sponsor): WithSponsor<PageCaller>,
    id: Segment,
    Posted(mut form): Posted,
) -> Reply {
    let (services, caller) =
        (&ctx.services, &ctx.services.guests_of(&ctx.caller, sponsor).await?.1);
    if cautions::goes_back(&form) {
        // It was the answer for a date that is about to be corrected.
        form.remove(LATER_TERMS);
        let (person, changes) = (subject(&ctx, &id).await?, services.index_changes().await?);
        return once::step(page(&ctx, &changes, &person, &form, None).await);
    }
    let saved = async {
        let command = Command::Edit(form.send(staff_form::body(caller, &form)?));
        let objection = |outcome: &_| Cautions::about(&ctx, &form, outcome);
        services.save_unless(caller, Some(&id), &command, objection).await
    };
    let error = match saved.await {
        Ok(Ok(person)) => return saved_reply(&ctx, &person, "Your changes were saved."),
        Ok(Err(cautions)) => return cautions.ask(),
        Err(error) => error,
    };
    form.refused(error)?;
    let person = subject(&ctx, &id).await?;
    let mut saved_meanwhile = None;
    if form.is_stale() {
        let sponsor = services.sponsor(caller, person.sponsor_id).await?;
        saved_meanwhile = Some(Details::of(caller, &person, sponsor.as_ref()));
        form.compare_with(staff_form::of(&person, sponsor.as_ref()));
    }
    page(&ctx, &services.index_changes().await?, &person, &form, saved_meanwhile).await
}

async fn page(
    ctx: &PageCaller,
    changes: &Changes,
    person: &StaffView,
    form: &Form,
    saved_meanwhile: Option<Details>,
) -> Reply {
    let index = ctx.services.index_with(changes).await?;
    form.reply(Page {
        frame: ctx.frame.with(form),
        person,
        form,
        questions: StaffForm::new(&ctx.caller, &index, form, Some(person))?,
        forecast: (person.id != ctx.caller.id()).then(|| Forecast::new(ctx, Some(person))),
        saved_meanwhile,
    })
}
