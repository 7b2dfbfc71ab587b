//! The form that adds or edits an application.

use askama::Template;
use staffroom_rules::{oidc::Application, request::Object, value::text};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Segment};

use super::{path_of, secret};
use crate::views::roles;

const LISTS: [&str; 2] = ["redirect_uris", "post_logout_redirect_uris"];

#[derive(Template)]
#[template(path = "oidc/application_form.html")]
struct FormPage<'a> {
    frame: Frame,
    form: &'a Form,
    /// `None` for a new one.
    application: Option<&'a Application>,
    roles: Vec<Choice>,
}

impl FormPage<'_> {
    fn heading(&self) -> String {
        self.application
            .map_or("Add an application".to_owned(), |it| format!("Edit {}", it.registration.name))
    }

    fn is_public(&self) -> bool {
        self.application.is_some_and(|it| it.registration.public)
    }

    fn public(&self) -> [Choice; 1] {
        [Choice::new("on", "It can keep no secret").hint("Tick this for a single-page or desktop application. It must use PKCE, and this cannot be changed later.")]
    }

    fn pkce(&self) -> [Choice; 1] {
        [Choice::new("on", "Require PKCE").hint("Tick this if the application always sends it. When it is sent, it is checked either way.")]
    }
}

fn page(ctx: &PageCaller, form: &Form, application: Option<&Application>) -> Reply {
    let roles = roles::menu(&ctx.caller)?;
    form.reply(FormPage { frame: ctx.frame.with(form), form, application, roles })
}

/// What the form did not ask is left out, and so kept.
fn body_of(form: &Form) -> Object {
    let mut body = form.object(&["name", "url", "backchannel_logout_uri"]);
    for (name, typed) in LISTS.into_iter().filter_map(|name| Some((name, form.get(name)?))) {
        body.insert(
            name.to_owned(),
            typed.lines().filter(|line| !text::trim(line).is_empty()).collect(),
        );
    }
    body.extend(form.lists(&["roles"]));
    let is_public = form.is_ticked("public") == Some(true);
    body.extend(form.flags(if is_public { &["public"] } else { &["require_pkce"] }));
    body
}

pub async fn show_new(ctx: PageCaller) -> Reply {
    ctx.caller.may_manage_applications()?;
    page(&ctx, &Form::default(), None)
}

pub async fn add(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_manage_applications()?;
    match ctx.services.add_application(&ctx.caller, &body_of(&form).into()).await {
        Ok(new) => return secret::page(&ctx, new, true),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &form, None)
}

fn form_of(application: &Application) -> Form {
    let held = application.registration.clone();
    let mut form = Form::from_iter([
        ("name", held.name),
        ("url", held.url.unwrap_or_default()),
        ("backchannel_logout_uri", held.backchannel_logout_uri.unwrap_or_default()),
        (LISTS[0], held.redirect_uris.join("\n")),
        (LISTS[1], held.post_logout_redirect_uris.join("\n")),
        ("require_pkce", if held.require_pkce { "on" } else { "" }.to_owned()),
    ]);
    held.roles.iter().for_each(|role| form.add("roles", role));
    form.showing(application)
}

pub async fn show_edit(ctx: PageCaller, id: Segment) -> Reply {
    let application = ctx.services.application(&ctx.caller, &id).await?.application;
    page(&ctx, &form_of(&application), Some(&application))
}

pub async fn edit(ctx: PageCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    let application = ctx.services.application(&ctx.caller, &id).await?.application;
    match ctx.services.edit_application(&ctx.caller, &id, &form.send(body_of(&form))).await {
        Ok(_) => return ctx.done(&path_of(&application), "Your changes have been saved."),
        Err(error) => form.refused(error)?,
    }
    form.compare_with(form_of(&application));
    page(&ctx, &form, Some(&application))
}
