//! Giving a last day to someone whom the caller may suspend but not edit.

use staffroom_rules::{input::Command, policy::StaffView};
use staffroom_web::{Form, PageCaller, Posted, Reply, Segment, once};

use crate::views::{
    action::{saved_reply, subject},
    cautions::{self, Cautions},
    details::Details,
    read_early::WithSponsor,
};

pub async fn show(ctx: PageCaller, id: Segment) -> Reply {
    ctx.caller.may_manage_staff()?;
    page(&ctx, &id, &Form::default()).await
}

/// It needs no ETag: whatever was saved meanwhile, it can only take time away.
pub async fn submit(
    WithSponsor(ctx, sponsor): WithSponsor<PageCaller>,
    id: Segment,
    Posted(mut form): Posted,
) -> Reply {
    if cautions::goes_back(&form) {
        return once::step(page(&ctx, &id, &form).await);
    }
    let command = Command::EndBy(form.object(&["access_until"]).into());
    let objection = |outcome: &_| Cautions::about(&ctx, &form, outcome);
    let (_, caller) = ctx.services.guests_of(&ctx.caller, sponsor).await?;
    match ctx.services.save_unless(&caller, Some(&id), &command, objection).await {
        Ok(Ok(person)) => saved_reply(&ctx, &person, "Their last day is set."),
        Ok(Err(cautions)) => cautions.ask(),
        Err(error) => {
            form.refused(error)?;
            page(&ctx, &id, &form).await
        }
    }
}

async fn page(ctx: &PageCaller, id: &str, form: &Form) -> Reply {
    let (person, zone) = (subject(ctx, id).await?, ctx.caller.moment().zone.name());
    let saved = Details::load(&ctx.services, &ctx.caller, &person).await?;
    let frame = ctx.frame.with(form);
    form.reply(page!("staff/last_day.html", frame, person: StaffView, form: Form, saved: Details, zone: str))
}
