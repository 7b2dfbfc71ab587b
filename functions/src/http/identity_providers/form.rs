//! The form that adds or edits an identity provider.

use askama::Template;
use staffroom_rules::{
    provider::{Kind, Provider},
    request::Object,
};
use staffroom_services::sign_in::redirect_uri;
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment};

use super::pages::{LIST, path_of};
use crate::views::split_list;

const SECRET: &str = "client_secret";
const TRUST: &str = "trust_second_factor";

pub fn routes() -> Routes {
    Routes::default()
        .form(
            "/settings/sign-in/providers/new",
            async |ctx| page(&ctx, &Form::from_iter([("kind", "other")]), None),
            add,
        )
        .form("/settings/sign-in/providers/{id}/edit", show_edit, edit)
}

#[derive(Template)]
#[template(path = "providers/form.html")]
struct FormPage<'a> {
    frame: Frame,
    form: &'a Form,
    provider: Option<&'a Provider>,
    redirect_uri: String,
    roles: Vec<Choice>,
    kinds: [Choice; 3],
    trust: [Choice; 1],
}

impl FormPage<'_> {
    fn secret_hint(&self, usual: &'static str) -> &'static str {
        if self.form.value(SECRET).is_empty() {
            usual
        } else {
            "Enter it again, as no page repeats it."
        }
    }

    fn heading(&self) -> String {
        self.provider.map_or("Add an identity provider".to_owned(), |provider| {
            format!("Edit {}", provider.registration.name)
        })
    }
}

fn page(ctx: &PageCaller, form: &Form, provider: Option<&Provider>) -> Reply {
    ctx.caller.may_manage_sign_in()?;
    let roles = ctx.caller.roles()?.into_iter().filter(|role| !role.name.is_owner());
    form.reply(FormPage {
        frame: ctx.frame.with(form),
        form,
        provider,
        redirect_uri: redirect_uri(&ctx.services.settings),
        roles: roles.map(|role| Choice::new(role.name, role.label)).collect(),
        kinds: [
            Choice::new(Kind::Entra, "Microsoft Entra"),
            Choice::new(Kind::Google, "Google Workspace"),
            Choice::new(Kind::Other, "Another, such as Shibboleth"),
        ],
        trust: [Choice::new("on", "Trust its second factor").hint("Tick this only if it always asks for one. Staffroom then asks those who come through it for no code.")],
    })
}

/// What the form did not ask is left out, and so kept. So is a blank secret.
fn body_of(form: &Form) -> Object {
    let mut body = form.object(&["name", "kind", "issuer", "client_id"]);
    body.extend(form.only(&[SECRET]).object(&[SECRET]));
    if let Some(typed) = form.get("match_domains") {
        let domains = split_list(typed).flat_map(str::split_whitespace);
        body.insert("match_domains".to_owned(), domains.collect());
    }
    body.extend(form.flags(&[TRUST]));
    body.extend(form.lists(&["required_for"]));
    body
}

async fn add(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    match ctx.services.add_provider(&ctx.caller, &body_of(&form).into()).await {
        Ok(provider) => {
            return ctx.done(
                &path_of(&provider),
                "It has been added, and is on the sign-in page. Try it now.",
            );
        }
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &form, None)
}

fn form_of(provider: &Provider) -> Form {
    let held = provider.registration.clone();
    let mut form = Form::from_iter([
        ("name", held.name),
        ("kind", held.kind.to_string()),
        ("issuer", held.issuer),
        ("client_id", held.client_id),
        ("match_domains", held.match_domains.join(", ")),
        (TRUST, if held.trust_second_factor { "on" } else { "" }.to_owned()),
    ]);
    held.required_for.iter().for_each(|role| form.add("required_for", role));
    form.showing(provider)
}

async fn show_edit(ctx: PageCaller, id: Segment) -> Reply {
    let provider = ctx.caller.provider(&id)?;
    page(&ctx, &form_of(provider), Some(provider))
}

async fn edit(ctx: PageCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    let provider = ctx.caller.provider(&id)?;
    match ctx.services.edit_provider(&ctx.caller, &id, &form.send(body_of(&form))).await {
        Ok(_) => return ctx.done(&path_of(provider), "Your changes have been saved."),
        Err(error) => form.refused(error)?,
    }
    form.compare_with(form_of(provider));
    page(&ctx, &form, Some(provider))
}
