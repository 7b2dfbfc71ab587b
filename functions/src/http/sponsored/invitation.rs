//! Inviting a guest, and correcting the address that the invitation went to.

use askama::Template;
use staffroom_rules::{
    Refusal,
    input::GuestCommand,
    policy::{Admission, Caller, GuestView},
    profile::InvitationState,
    request::Object,
    window::parse_date,
    wording,
};
use staffroom_services::guests::Admitted;
use staffroom_web::{
    Choice, Failure, Form, Frame, PageCaller, Posted, Query, Reply, Segment, see_other,
};

use super::PATH;
use crate::views::staff_form;

/// The questions that one guest and a list share.
pub struct Stay {
    pub roles: Vec<Choice>,
    pub may_need_approval: bool,
}

impl Stay {
    pub fn of(caller: &Caller) -> Result<Self, Failure> {
        let roles = caller.guest_roles()?;
        let may_need_approval = roles.iter().any(|role| role.needs_approval);
        let roles = roles.into_iter().map(|role| {
            let days = t!(role_days, count = role.days);
            let about = caller.role_description(&role.name).map(|about| format!("{about} "));
            let approval = role.needs_approval.then(|| format!(". {}", t!(role_needs_approval)));
            Choice::new(role.name, role.label).hint(format!(
                "{}{days}{}",
                about.unwrap_or_default(),
                approval.unwrap_or_default()
            ))
        });
        Ok(Self { roles: roles.collect(), may_need_approval })
    }

    pub fn blank_form(&self) -> Form {
        self.roles.iter().filter(|_| self.roles.len() == 1).map(|it| ("roles", &it.value)).collect()
    }

    /// A first day that has passed is of no use to a sponsor, and is likely to have the wrong year.
    pub fn answers(caller: &Caller, form: &Form) -> Result<Object, Refusal> {
        if parse_date(form.value("access_from")).is_ok_and(|day| day < caller.moment().today()) {
            let why = t!(first_day_has_passed);
            return Err(Refusal::invalid("access_from", why));
        }
        let mut body = staff_form::dates(form);
        body.extend(form.object(&["reason", "language"]));
        body.insert("roles".to_owned(), form.ticked("roles").unwrap_or_default().into());
        Ok(body)
    }
}

/// With `again`, it starts as that guest of theirs is.
pub async fn show(ctx: PageCaller, Query(query): Query) -> Reply {
    let mut form = Stay::of(&ctx.caller)?.blank_form();
    if let Some(id) = query.get("again") {
        let guest = ctx.services.guest(&ctx.caller, id).await?;
        let one_name = if guest.one_name { "on" } else { "" };
        form.add("one_name", one_name);
        form.add("first_name", &guest.first_name);
        form.add("last_name", &guest.last_name);
        form.add("email", &guest.email);
        guest.last_roles.iter().for_each(|role| form.add("roles", role));
        let last_day =
            guest.later_windows.last().map_or(&guest.access_until, |it| &it.access_until);
        for day in last_day.iter().filter(|_| guest.may_book) {
            form.add("follows", wording::bound(day, ctx.services.settings.zone));
        }
    }
    new_page(&ctx, &form)
}

pub async fn submit(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let invited = async {
        let mut body = staff_form::person(&form);
        body.extend(Stay::answers(&ctx.caller, &form)?);
        ctx.services.invite_guest(&ctx.caller, &body.into()).await
    };
    match invited.await {
        Ok(admitted) => return ctx.done(PATH, &notice(&ctx, &admitted)),
        Err(error) => form.refused(error)?,
    }
    new_page(&ctx, &form)
}

fn new_page(ctx: &PageCaller, form: &Form) -> Reply {
    let stay = Stay::of(&ctx.caller)?;
    form.reply(page!("sponsored/new.html", ctx.frame.with(form), form: Form, stay: Stay))
}

fn notice(ctx: &PageCaller, admitted: &Admitted) -> String {
    let (kind, guest) = match admitted {
        Admitted::Now(kind, guest) => (kind, guest),
        Admitted::Asked(request) => {
            let name = request.full_name();
            return t!(guest_asked, name);
        }
    };
    let name = guest.full_name();
    let what = match kind {
        Admission::New => t!(guest_added, name),
        Admission::Return => t!(guest_returned, name),
        Admission::LaterTerm => return t!(guest_booked, name),
        Admission::Address => t!(address_corrected).to_owned(),
    };
    format!("{what} {}", invitation(ctx, guest))
}

#[derive(Template)]
#[template(path = "sponsored/address.html")]
struct AddressPage<'a> {
    frame: Frame,
    form: &'a Form,
    guest: GuestView,
}

fn address_form(guest: &GuestView) -> Form {
    Form::from_iter([("email", guest.email.as_str())]).showing(guest.email.as_str())
}

pub async fn show_address(ctx: PageCaller, id: Segment) -> Reply {
    let guest = ctx.services.guest(&ctx.caller, &id).await?;
    if !guest.may_correct_address {
        return Ok(see_other(PATH));
    }
    let form = &address_form(&guest);
    form.reply(AddressPage { frame: ctx.frame, form, guest })
}

pub async fn submit_address(ctx: PageCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, frame } = &ctx;
    let before = services.guest(caller, &id).await?;
    match services.correct_address(caller, &id, form.sent()).await {
        Ok(Admitted::Now(_, guest)) if guest.email == before.email => {
            ctx.done(PATH, t!(address_unchanged))
        }
        Ok(admitted) => ctx.done(PATH, &notice(&ctx, &admitted)),
        Err(error) => {
            form.refused(error)?;
            form.compare_with(address_form(&before));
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
    let day = guest.access_from.as_ref().filter(|_| guest.waiting);
    let day = day.map(|day| wording::bound(day, ctx.services.settings.zone));
    match (day, guest.invitation.state == InvitationState::Accepted) {
        (Some(day), true) => t!(guest_emailed_later, date = day),
        (None, true) => t!(guest_emailed_now).to_owned(),
        (Some(day), false) => t!(guest_invited_later, date = day),
        (None, false) => t!(guest_invited_now, email = guest.email),
    }
}
