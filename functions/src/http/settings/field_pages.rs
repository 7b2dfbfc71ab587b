//! Settings > Fields.

use askama::Template;
use staffroom_rules::{
    Refusal,
    catalog::{Audience, FieldKind},
    policy::{Caller, FieldView},
    request::Object,
    value::text,
};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html};
use strum::IntoEnumIterator;

use crate::views::{join, roles};

const LIST: &str = "/settings/fields";

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/fields/new", show_new, create)
        .form("/settings/fields/{name}/edit", show, update)
        .form("/settings/fields/{name}/delete", show_delete, delete)
}

fn kind_in_words(kind: &FieldKind) -> &'static str {
    match kind {
        FieldKind::Text => "Text",
        FieldKind::Number => "Number",
        FieldKind::Date => "Date",
        FieldKind::Choice => "Choice from a list",
    }
}

fn audience_in_words(caller: &Caller, audience: &Audience) -> String {
    match audience {
        Audience::Anyone => "Anyone".to_owned(),
        Audience::Staff => "Any staff role".to_owned(),
        Audience::Admin => "Any admin role".to_owned(),
        Audience::Role(role) => caller.role_label(role),
    }
}

/// A group of roles names those that are in it now.
fn choice_of(caller: &Caller, audience: &Audience, warns: bool) -> Choice {
    let [all, open] = caller.roles_in(audience).map(|names| roles::labels(caller, names));
    let mut choice = Choice::new(audience, audience_in_words(caller, audience));
    if matches!(audience, Audience::Staff | Audience::Admin) {
        choice.hint = format!("Now: {all}.");
    }
    if warns && !open.is_empty() {
        choice.caution = format!(
            "Any manager can give {open} to an account of their own, and read this field. An owner can restrict a role."
        );
    }
    choice
}

#[derive(Template)]
#[template(path = "settings/fields.html")]
struct ListPage<'a> {
    frame: Frame,
    caller: &'a Caller,
}

impl ListPage<'_> {
    fn who(&self, audiences: &[Audience]) -> String {
        match audiences {
            [] => "Owners only".to_owned(),
            _ => join(audiences.iter().map(|audience| self.named(audience)), ", "),
        }
    }

    fn named(&self, audience: &Audience) -> String {
        let [roles, _] = self.caller.roles_in(audience);
        match (audience, audience_in_words(self.caller, audience)) {
            (Audience::Admin, words) => format!("{words} ({})", roles::labels(self.caller, roles)),
            (_, words) => words,
        }
    }
}

async fn list(PageCaller { caller, frame, .. }: PageCaller) -> Reply {
    caller.may_read_catalog()?;
    html(ListPage { frame, caller: &caller })
}

#[derive(Template)]
#[template(path = "settings/field.html")]
struct FormPage<'a> {
    frame: Frame,
    /// `None` for a new one.
    field: Option<&'a FieldView>,
    form: &'a Form,
    kinds: Vec<Choice>,
    readers: Vec<Choice>,
    editors: Vec<Choice>,
    may_delete: bool,
}

fn form_page(ctx: &PageCaller, field: Option<&FieldView>, form: &Form) -> Reply {
    let PageCaller { caller, frame, .. } = ctx;
    caller.may_define_roles()?;
    let roles = caller.roles()?.into_iter().map(|role| Audience::Role(role.name));
    let audiences = [Audience::Anyone, Audience::Staff, Audience::Admin].into_iter().chain(roles);
    form.reply(FormPage {
        frame: frame.with(form),
        field,
        form,
        kinds: FieldKind::iter().map(|kind| Choice::new(kind, kind_in_words(&kind))).collect(),
        readers: audiences.clone().map(|it| choice_of(caller, &it, true)).collect(),
        editors: audiences.map(|it| choice_of(caller, &it, false)).collect(),
        may_delete: caller.may_delete_fields().is_ok(),
    })
}

async fn show_new(ctx: PageCaller) -> Reply {
    form_page(
        &ctx,
        None,
        &Form::from_iter([("type", "text"), ("visible_by", "admin"), ("editable_by", "admin")]),
    )
}

async fn create(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, .. } = &ctx;
    let name = text::trim(form.value("name"));
    let created = match caller.field(name) {
        Ok(_) => Err(Refusal::invalid(
            "name",
            format!("There is already a field {name}. Choose another name."),
        )
        .into()),
        Err(_) => services.put_field(caller, name, &body(&form).into()).await,
    };
    match created {
        Ok(field) => return ctx.done(LIST, &format!("The field {} was added.", field.label)),
        Err(error) => form.refused(error)?,
    }
    form_page(&ctx, None, &form)
}

fn form_of(field: &FieldView) -> Form {
    let mut form =
        Form::from_iter([("label", field.label.clone()), ("choices", field.choices.join("\n"))]);
    field.visible_by.iter().for_each(|audience| form.add("visible_by", audience));
    field.editable_by.iter().for_each(|audience| form.add("editable_by", audience));
    form.showing(field)
}

async fn show(ctx: PageCaller, name: Segment) -> Reply {
    ctx.caller.may_define_roles()?;
    let field = ctx.caller.field(&name)?;
    form_page(&ctx, Some(&field), &form_of(&field))
}

async fn update(ctx: PageCaller, name: Segment, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_define_roles()?;
    let field = ctx.caller.field(&name)?;
    form.set("type", field.kind);
    match ctx.services.put_field(&ctx.caller, &name, &form.send(body(&form))).await {
        Ok(field) => return ctx.done(LIST, &format!("The field {} was saved.", field.label)),
        Err(error) => form.refused(error)?,
    }
    form.compare_with(form_of(&field));
    form_page(&ctx, Some(&field), &form)
}

async fn show_delete(PageCaller { caller, frame, .. }: PageCaller, name: Segment) -> Reply {
    caller.may_delete_fields()?;
    let field = caller.field(&name)?;
    html(page!("settings/field_delete.html", frame, field: FieldView))
}

async fn delete(ctx: PageCaller, Segment(name): Segment) -> Reply {
    ctx.services.delete_field(&ctx.caller, &name).await?;
    ctx.done(LIST, &format!("The field {name} was deleted."))
}

fn body(form: &Form) -> Object {
    let mut body = form.object(&["label", "type"]);
    // By line alone: a choice may hold a comma.
    let choices = form.value("choices").lines().map(text::trim).filter(|choice| !choice.is_empty());
    body.insert("choices".to_owned(), choices.collect());
    body.extend(form.lists(&["visible_by", "editable_by"]));
    body
}
