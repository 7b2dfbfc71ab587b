//! Carrying out one action on one person, for a program or for a browser.

use axum::http::HeaderMap;
use chrono_tz::Tz;
use staffroom_rules::{input::Command, lifecycle::Action, policy::StaffView, request::Object};
use staffroom_services::guests::Guests;
use staffroom_web::{
    ApiCaller, Failure, Form, Frame, IfMatch, JsonBody, PageCaller, Posted, Reply, Routes, Segment,
    once, see_other, with_tag,
};

use super::{
    cautions::{self, Cautions},
    standing::next_step,
};

/// What a program sends to act on the person in the route's path.
pub type ActionRequest = (HeaderMap, ApiCaller, Segment, JsonBody);

pub async fn carry_out(action: Action, (headers, ctx, id, JsonBody(body)): ActionRequest) -> Reply {
    let command = Command::read(action, body, IfMatch::tags_in(&headers));
    with_tag(ctx.services.act_on_staff(&ctx.caller, &id, &command).await?)
}

pub fn profile_path(person: &StaffView) -> String {
    format!("/settings/staff/{}", person.id)
}

/// Goes on to the profile, which says what was `done` and what happens next.
pub fn saved_reply(ctx: &PageCaller, person: &StaffView, done: &str) -> Reply {
    let next = next_step(person, ctx.services.settings.zone);
    ctx.done(&profile_path(person), &format!("{done}{next}"))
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
    /// Only a suspension is given their guests.
    pub page: fn(Frame, (&StaffView, &Guests), &Form) -> Reply,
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
        let (person, guests) = self.subject(&ctx, id).await?;
        if self.action == Action::Erase {
            ctx.caller.may_erase()?;
        }
        if !person.offers(self.action) {
            return Ok(see_other(&profile_path(&person)));
        }
        (self.page)(ctx.frame, (&person, &guests), &(self.start)(&person).showing(&person))
    }

    async fn submit(&self, ctx: PageCaller, id: &str, mut form: Form) -> Reply {
        let PageCaller { services, caller, .. } = &ctx;
        // Nothing that has changed meanwhile should hold up shutting someone out.
        let tags =
            form.tags().filter(|_| !matches!(self.action, Action::Suspend | Action::SignOut));
        let command = Command::read(self.action, (self.body)(&form), tags);
        let objection = |outcome: &_| Cautions::about(&ctx, &form, outcome);
        let saved = match self.action {
            _ if cautions::goes_back(&form) => return once::step(self.again(&ctx, id, form).await),
            Action::Reactivate => services.save_unless(caller, Some(id), &command, objection).await,
            _ => services.act_on_staff(caller, id, &command).await.map(Ok),
        };
        match saved {
            Ok(Ok(person)) => {
                ctx.done(&profile_path(&person), &(self.notice)(&person, services.settings.zone))
            }
            Ok(Err(cautions)) => cautions.ask(),
            Err(error) => {
                form.refused(error)?;
                self.again(&ctx, id, form).await
            }
        }
    }

    async fn again(&self, ctx: &PageCaller, id: &str, mut form: Form) -> Reply {
        let (person, guests) = self.subject(ctx, id).await?;
        form.compare_with((self.start)(&person).showing(&person));
        (self.page)(ctx.frame.with(&form), (&person, &guests), &form)
    }

    async fn subject(&self, ctx: &PageCaller, id: &str) -> Result<(StaffView, Guests), Failure> {
        if self.action != Action::Suspend {
            ctx.caller.may_ever(self.action)?;
            return Ok((ctx.services.staff(&ctx.caller, id).await?, Guests::default()));
        }
        let (person, sponsor) = tokio::join!(subject(ctx, id), ctx.services.as_sponsor(id));
        Ok((person?, ctx.services.guests_of(&ctx.caller, sponsor?).await?.0))
    }
}
