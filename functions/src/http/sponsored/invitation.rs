//! Inviting a guest, and correcting the address that the invitation went to.

use askama::Template;
use staffroom_rules::{input::GuestCommand, policy::GuestView, profile::InvitationState, wording};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Segment, see_other};

use super::PATH;
use crate::views::staff_form;

pub async fn show(ctx: PageCaller) -> Reply {
    let mut form = Form::default();
    if let [only] = &ctx.caller.guest_roles()?[..] {
        form.add("roles", &only.name);
    }
    new_page(&ctx, &form)
}

pub async fn submit(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let mut body = staff_form::person(&form);
    body.extend(staff_form::dates(&form));
    body.insert("roles".to_owned(), form.ticked("roles").unwrap_or_default().into());
    match ctx.services.invite_guest(&ctx.caller, &body.into()).await {
        Ok(guest) => {
            let notice = format!("{} was added. {}", guest.full_name(), invitation(&ctx, &guest));
            return ctx.done(PATH, &notice);
        }
        Err(error) => form.refused(error)?,
    }
    new_page(&ctx, &form)
}

fn new_page(ctx: &PageCaller, form: &Form) -> Reply {
    let roles = ctx.caller.guest_roles()?.into_iter().map(|role| {
        let days = wording::count(role.days.into(), "day", "days");
        let about = ctx.caller.role_description(&role.name).map(|about| format!("{about} "));
        Choice::new(role.name, role.label)
            .hint(format!("{}Up to {days} ahead", about.unwrap_or_default()))
    });
    let roles = roles.collect();
    form.reply(page!("sponsored/new.html", ctx.frame.with(form), form: Form, roles: Vec<Choice>))
}

#[derive(Template)]
#[template(path = "sponsored/address.html")]
struct AddressPage<'a> {
    frame: Frame,
    form: &'a Form,
    guest: GuestView,
}

pub async fn show_address(ctx: PageCaller, id: Segment) -> Reply {
    let guest = ctx.services.guest(&ctx.caller, &id).await?;
    if !guest.may_correct_address {
        return Ok(see_other(PATH));
    }
    let form = &Form::from_iter([("email", guest.email.as_str())]);
    form.reply(AddressPage { frame: ctx.frame, form, guest })
}

pub async fn submit_address(ctx: PageCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, frame } = &ctx;
    let before = services.guest(caller, &id).await?;
    match services.act_on_guest(caller, &id, &GuestCommand::CorrectAddress(form.sent())).await {
        Ok(guest) if guest.email == before.email => {
            ctx.done(PATH, "The address is as it was, so nothing was sent.")
        }
        Ok(guest) => {
            ctx.done(PATH, &format!("The address was corrected. {}", invitation(&ctx, &guest)))
        }
        Err(error) => {
            form.refused(error)?;
            form.reply(AddressPage { frame: frame.with(&form), form: &form, guest: before })
        }
    }
}

pub async fn show_resend(ctx: PageCaller, id: Segment) -> Reply {
    resend_page(&ctx, &id, &Form::default()).await
}

pub async fn resend(ctx: PageCaller, id: Segment) -> Reply {
    match ctx.services.act_on_guest(&ctx.caller, &id, &GuestCommand::Resend).await {
        Ok(guest) => ctx.done(PATH, &invitation(&ctx, &guest)),
        Err(error) => resend_page(&ctx, &id, &Form::refusing(error)?).await,
    }
}

async fn resend_page(ctx: &PageCaller, id: &str, form: &Form) -> Reply {
    let guest = ctx.services.guest(&ctx.caller, id).await?;
    form.reply(page!("sponsored/resend.html", ctx.frame.with(form), guest: GuestView))
}

fn invitation(ctx: &PageCaller, guest: &GuestView) -> String {
    match guest.access_from.as_ref().filter(|_| guest.waiting) {
        Some(day) => format!(
            "Their invitation goes out on {}.",
            wording::bound(day, ctx.services.settings.zone)
        ),
        None => format!("An invitation is on its way to {}.", guest.email),
    }
}
