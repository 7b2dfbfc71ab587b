//! Inviting everyone on a pasted list, once the sponsor has checked how it was read.

use askama::Template;
use staffroom_rules::{
    Refusal,
    input::{NewGuest, ProfileEdit},
    policy::Admission,
    request::Sent,
    value::text,
    window::Window,
};
use staffroom_services::{
    Error,
    guests::{PastedGuest, Plan, read_pasted},
};
use staffroom_web::{Failure, Form, Frame, PageCaller, Posted, Reply, once};

use super::{MOST_AT_ONCE, PATH, approvals::kind_in_words, invitation::Stay};
use crate::views::{cautions, join, terms};

const PEOPLE: &str = "people";
const CHECKED: &str = "checked";
/// A fault in one of these is everyone's.
const SHARED: [&str; 5] = ["roles", "access_from", "access_until", "language", "reason"];

struct Line {
    guest: PastedGuest,
    sent: Sent<NewGuest>,
    plan: Plan,
}

#[derive(Template)]
#[template(path = "sponsored/pasted_check.html")]
struct CheckPage<'a> {
    frame: Frame,
    form: &'a Form,
    lines: Vec<Line>,
}

pub async fn show(ctx: PageCaller) -> Reply {
    page(&ctx, &Stay::of(&ctx.caller)?.blank_form(), "")
}

pub async fn submit(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_invite_guests()?;
    if cautions::goes_back(&form) {
        return once::step(page(&ctx, &form, ""));
    }
    let lines = plan(&ctx, &mut form).await?;
    if !form.errors().is_empty() {
        page(&ctx, &form, "")
    } else if form.get(CHECKED).is_none() {
        form.add(CHECKED, "on");
        once::step(form.reply(CheckPage { frame: ctx.frame.clone(), form: &form, lines }))
    } else {
        invite(&ctx, form, lines).await
    }
}

fn page(ctx: &PageCaller, form: &Form, done: &str) -> Reply {
    let stay = Stay::of(&ctx.caller)?;
    form.reply(
        page!("sponsored/pasted.html", ctx.frame.with(form), form: Form, stay: Stay, done: str),
    )
}

/// What is wrong goes in `form`.
async fn plan(ctx: &PageCaller, form: &mut Form) -> Result<Vec<Line>, Failure> {
    let (guests, mut lines) = (read_pasted(form.value(PEOPLE)), Vec::<Line>::new());
    if !(1..=MOST_AT_ONCE).contains(&guests.len()) {
        let why = t!(list_size, most = MOST_AT_ONCE, count = guests.len());
        return form.refused(Refusal::invalid(PEOPLE, why)).map(|()| lines);
    }
    let stay = match Stay::answers(&ctx.caller, form) {
        Ok(stay) => stay,
        Err(refusal) => return form.refused(refusal).map(|()| lines),
    };
    for guest in guests {
        let mut body = stay.clone();
        body.extend(guest.members());
        let sent = Sent::<NewGuest>::from(body);
        let is_twice = lines.iter().any(|line| line.sent.members.0.email == sent.members.0.email);
        let planned = match is_twice {
            true => Err(Refusal::invalid("email", t!(list_twice)).into()),
            false => ctx.services.plan_invitation(&ctx.caller, &sent).await,
        };
        match planned {
            Ok(plan) => lines.push(Line { guest, sent, plan }),
            Err(error) => note(form, &guest, error)?,
        }
    }
    Ok(lines)
}

fn note(form: &mut Form, guest: &PastedGuest, error: Error) -> Result<(), Failure> {
    let why = match error {
        Error::Refused(Refusal::Invalid(errors)) => {
            let (shared, own): (Vec<_>, Vec<_>) =
                errors.into_iter().partition(|error| SHARED.contains(&&*error.field));
            let unsaid =
                Vec::from_iter(shared.into_iter().filter(|it| !form.errors().contains(it)));
            form.refused(Refusal::Invalid(unsaid))?;
            Refusal::Invalid(own).in_words()
        }
        Error::Refused(refusal) if refusal != Refusal::NotSignedIn => refusal.in_words(),
        error => return form.refused(error),
    };
    match why.is_empty() {
        true => Ok(()),
        false => form.refused(Refusal::invalid(
            PEOPLE,
            t!(about_someone, name = text::quoted(&guest.as_pasted), why),
        )),
    }
}

/// Whoever could not be invited after all is left in the list.
async fn invite(ctx: &PageCaller, mut form: Form, lines: Vec<Line>) -> Reply {
    let PageCaller { services, caller, .. } = ctx;
    let requests = Vec::from_iter(lines.iter().filter_map(|line| line.plan.request.clone()));
    if let Err(error) = services.ask_for_approval(caller, &requests).await {
        form.refused(error)?;
        return page(ctx, &form, "");
    }
    let (mut invited, mut left) = (0, Vec::new());
    for Line { guest, sent, .. } in lines.iter().filter(|line| line.plan.request.is_none()) {
        match services.invite_guest(caller, sent).await {
            Ok(_) => invited += 1,
            Err(error) => note(&mut form, guest, error).map(|()| left.push(&guest.as_pasted))?,
        }
    }
    let done = match (invited, requests.len()) {
        (0, 0) => String::new(),
        (count, 0) => t!(list_invited, count),
        (_, count) => t!(list_asked, count),
    };
    if left.is_empty() {
        return ctx.done(PATH, &done);
    }
    form.set(PEOPLE, join(left, "\n"));
    page(ctx, &form, &done)
}

impl CheckPage<'_> {
    fn needs_approval(&self) -> bool {
        self.lines.iter().any(|line| line.plan.request.is_some())
    }

    fn stay(&self) -> String {
        let ProfileEdit { access_from, access_until, .. } =
            self.lines.first().map(|line| line.sent.members.0.clone()).unwrap_or_default();
        terms::long(
            &Window { from: access_from.flatten(), until: access_until.flatten() },
            self.frame.zone,
        )
    }
}
