//! The form that adds or edits a connector.

use askama::Template;
use staffroom_rules::{
    connector::{Connector, Kind, Setting},
    request::Object,
};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment};

use super::pages::{LIST, kind_of};

const KEY: &str = "directory_key_id";

pub fn routes() -> Routes {
    Routes::default().form("/settings/connectors/new/{kind}", show_new, add).form(
        "/settings/connectors/{id}/edit",
        show_edit,
        edit,
    )
}

#[derive(Template)]
#[template(path = "connectors/form.html")]
struct FormPage<'a> {
    frame: Frame,
    form: &'a Form,
    kind: &'static Kind,
    connector: Option<&'a Connector>,
    roles: Vec<Choice>,
    keys: Vec<Choice>,
}

impl FormPage<'_> {
    fn heading(&self) -> String {
        self.connector
            .map_or(format!("Connect {}", self.kind.label), |it| format!("Edit {}", it.name))
    }

    /// Those that have a usual value are folded away.
    fn settings(&self, are_usual: bool) -> Vec<&'static Setting> {
        self.kind.settings.iter().filter(|it| it.usual.is_some() == are_usual).collect()
    }

    fn has_unusual_settings(&self) -> bool {
        let is_usual = |it: &&Setting| {
            ["", it.usual.unwrap_or_default()].contains(&self.form.value(it.member))
        };
        !self.settings(true).iter().all(is_usual)
    }

    fn secret_hint(&self) -> String {
        let kept = match (self.form.value(self.kind.secret.member), self.connector) {
            ("", Some(_)) => {
                "Leave it blank to keep the present one, unless you change a setting above."
            }
            ("", None) => "It is stored encrypted, and never shown again.",
            _ => "Enter it again, as no page repeats it.",
        };
        format!("{} {kept}", self.kind.secret.hint)
    }
}

fn page(
    ctx: &PageCaller,
    form: &Form,
    kind: &'static Kind,
    connector: Option<&Connector>,
) -> Reply {
    form.reply(FormPage {
        frame: ctx.frame.with(form),
        form,
        kind,
        connector,
        roles: ctx
            .caller
            .roles()?
            .into_iter()
            .map(|role| Choice::new(role.name, role.label))
            .collect(),
        keys: ctx.caller.api_keys()?.into_iter().map(|key| Choice::new(key.id, key.name)).collect(),
    })
}

/// What the form did not ask is left out, and so kept.
fn body_of(form: &Form, kind: &Kind) -> Object {
    let settings = kind.settings.iter().chain([&kind.secret]).map(|setting| setting.member);
    let mut body = form.object(&Vec::from_iter(settings.chain(["name", KEY])));
    body.insert("kind".to_owned(), kind.name.into());
    body.extend(form.flags(&["create"]));
    body.extend(form.lists(&["roles"]));
    body
}

async fn show_new(ctx: PageCaller, kind: Segment) -> Reply {
    ctx.caller.may_manage_connectors()?;
    let kind = kind_of(&kind)?;
    // Asked now, before a secret has been pasted.
    ctx.caller.may_grant_lasting_access()?;
    page(&ctx, &Form::default(), kind, None)
}

async fn add(ctx: PageCaller, kind: Segment, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_manage_connectors()?;
    let kind = kind_of(&kind)?;
    match ctx.services.save_connector(&ctx.caller, None, &body_of(&form, kind).into()).await {
        Ok(new) => {
            return ctx.done(
                &format!("{LIST}/{}", new.id),
                "It has been added. It changes nothing until you start it.",
            );
        }
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &form, kind, None)
}

fn form_of(connector: &Connector) -> Form {
    let reach = connector.reach.clone();
    let mut form = Form::from_iter(reach.settings);
    form.add("name", &connector.name);
    reach.directory_key_id.inspect(|id| form.add(KEY, id));
    reach.roles.iter().for_each(|role| form.add("roles", role));
    form.add("create", if reach.create { "on" } else { "" });
    form.showing(connector)
}

async fn show_edit(ctx: PageCaller, id: Segment) -> Reply {
    let connector = ctx.caller.connector(&id)?;
    ctx.caller.may_grant_lasting_access()?;
    page(&ctx, &form_of(connector), kind_of(&connector.reach.kind)?, Some(connector))
}

async fn edit(ctx: PageCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    let connector = ctx.caller.connector(&id)?;
    let kind = kind_of(&connector.reach.kind)?;
    match ctx
        .services
        .save_connector(&ctx.caller, Some(&id), &form.send(body_of(&form, kind)))
        .await
    {
        Ok(saved) => {
            return ctx.done(&format!("{LIST}/{}", saved.id), "Your changes have been saved.");
        }
        Err(error) => form.refused(error)?,
    }
    form.compare_with(form_of(connector));
    page(&ctx, &form, kind, Some(connector))
}
