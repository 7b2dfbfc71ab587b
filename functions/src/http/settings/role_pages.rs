//! Settings > Roles.

use std::collections::BTreeMap;

use askama::Template;
use serde_json::Value;
use staffroom_rules::{
    Moment, Refusal,
    filter::StaffFilter,
    index::Sort,
    policy::RoleView,
    request::Object,
    value::{Feature, RoleName, text},
    wording,
};
use staffroom_services::{paging::Paging, staff::StaffPage};
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html};

use crate::views::{
    join,
    roles::{self, features_in_words},
    split_list,
    standing::tag_of,
};

const LIST: &str = "/settings/roles";
const HOLDERS_SHOWN: usize = 20;

const REQUIRES_SECOND_FACTOR: &str = "requires_second_factor";
const REQUIRES_PASSKEY: &str = "requires_passkey";

const RESTRICTED: &str = "restricted";
/// Sent by the script, once it has ticked the box for an admin:: role where the owner can see that.
const RESTRICTED_OFFERED: &str = "restricted_offered";

const CAN_SPONSOR: &str = "can_sponsor";
const SPONSOR_DAYS: &str = "sponsor_days";
const APPROVED_BY: &str = "approved_by";

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/roles/new", async |ctx| new_page(&ctx, &Form::default()), create)
        .form("/settings/roles/{name}", show, update)
        .form(
            "/settings/roles/{name}/delete",
            async |ctx, Segment(name)| delete_page(&ctx, &name, &Form::default()),
            delete,
        )
}

#[derive(Template)]
#[template(path = "settings/roles.html")]
struct ListPage {
    frame: Frame,
    roles: Vec<RoleView>,
    may_add: bool,
    /// `None` for a caller who may not see staff.
    holders: Option<BTreeMap<RoleName, usize>>,
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let roles = caller.roles()?;
    let holders = match caller.may_view_staff() {
        Ok(()) => {
            let index = services.index().await?;
            Some(caller.find(&index, &StaffFilter::default())?.erased(false).holders())
        }
        Err(_) => None,
    };
    html(ListPage { frame, roles, may_add: caller.may_define_roles().is_ok(), holders })
}

#[derive(Template)]
#[template(path = "settings/role_new.html")]
struct NewPage<'a> {
    frame: Frame,
    form: &'a Form,
    powers: Vec<Choice>,
    approvers: Vec<Choice>,
    is_owner: bool,
}

fn new_page(ctx: &PageCaller, form: &Form) -> Reply {
    ctx.caller.may_define_roles()?;
    form.reply(NewPage {
        frame: ctx.frame.with(form),
        form,
        powers: powers(ctx),
        approvers: roles::menu(&ctx.caller)?,
        is_owner: ctx.caller.is_owner(),
    })
}

async fn create(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let PageCaller { services, caller, .. } = &ctx;
    caller.may_define_roles()?;
    let name = &match text::trim(form.value("name")) {
        "" => {
            // The fields that are for administrators go by this part of the name.
            let manages =
                form.ticked("powers").is_some_and(|all| all.contains(&Feature::USERS_CHANGE));
            caller.name_for_role(form.value("label"), manages).to_string()
        }
        typed => typed.to_owned(),
    };
    if text::trim(form.value("name")).starts_with("admin::")
        && form.value(RESTRICTED_OFFERED).is_empty()
    {
        form.set(RESTRICTED, "on");
        form.set(RESTRICTED_OFFERED, "on");
    }
    let created = match caller.role(name) {
        Ok(_) => Err(Refusal::invalid(
            "name",
            format!("There is already a role {name}. Choose another name."),
        )
        .into()),
        Err(_) => services.put_role(caller, name, &body(&form).into()).await,
    };
    match created {
        Ok(role) => return ctx.done(LIST, &format!("The role {} was added.", role.label)),
        Err(error) => form.refused(error)?,
    }
    new_page(&ctx, &form)
}

#[derive(Template)]
#[template(path = "settings/role.html")]
struct RolePage<'a> {
    frame: Frame,
    role: RoleView,
    form: &'a Form,
    powers: Vec<Choice>,
    approvers: Vec<Choice>,
    holders: Option<StaffPage>,
    is_owner: bool,
    exposed_fields: String,
    /// Whether they may need its name, for a file or a program.
    shows_name: bool,
    moment: Moment,
}

fn form_of(role: &RoleView) -> Form {
    let (own, others): (Vec<_>, Vec<_>) =
        role.features.iter().partition(|feature| feature.power().is_some());
    let mut form =
        Form::from_iter([("label", role.label.clone()), ("features", join(others, "\n"))]);
    form.add("description", role.description.as_deref().unwrap_or_default());
    own.iter().for_each(|feature| form.add("powers", feature));
    let boxes = [
        (REQUIRES_SECOND_FACTOR, role.requires_second_factor),
        (REQUIRES_PASSKEY, role.requires_passkey),
        (RESTRICTED, role.restricted),
        (CAN_SPONSOR, role.can_sponsor),
    ];
    boxes.into_iter().filter(|(_, is_on)| *is_on).for_each(|(name, _)| form.add(name, "on"));
    role.sponsor_days.into_iter().for_each(|days| form.add(SPONSOR_DAYS, days));
    role.approved_by.iter().for_each(|by| form.add(APPROVED_BY, by));
    form.showing(role)
}

async fn show(ctx: PageCaller, name: Segment) -> Reply {
    let role = ctx.caller.role(&name)?;
    let form = form_of(&role);
    role_page(&ctx, role, &form).await
}

async fn update(ctx: PageCaller, name: Segment, Posted(mut form): Posted) -> Reply {
    ctx.caller.may_define_roles()?;
    let role = ctx.caller.role(&name)?;
    match ctx.services.put_role(&ctx.caller, &name, &form.send(body(&form))).await {
        Ok(role) => {
            let notice =
                format!("The role {} was saved. It applies to its holders at once.", role.label);
            return ctx.done(LIST, &notice);
        }
        Err(error) => form.refused(error)?,
    }
    form.compare_with(form_of(&role));
    role_page(&ctx, role, &form).await
}

async fn role_page(ctx: &PageCaller, role: RoleView, form: &Form) -> Reply {
    let PageCaller { services, caller, frame } = ctx;
    let filter = StaffFilter {
        role: Some(role.name.clone()),
        erased: Some(false),
        ..StaffFilter::default()
    };
    let holders = match caller.may_view_staff() {
        Ok(()) => {
            let (index, first) = (services.index().await?, Paging::first(HOLDERS_SHOWN));
            Some(
                services
                    .list_staff(caller, caller.find(&index, &filter)?, Sort::default(), first)
                    .await?,
            )
        }
        Err(_) => None,
    };
    form.reply(RolePage {
        frame: frame.with(form),
        exposed_fields: join(caller.fields_exposed_by(&role.name), ", "),
        role,
        form,
        powers: powers(ctx),
        approvers: roles::menu(&ctx.caller)?,
        holders,
        shows_name: caller.may_define_roles().is_ok(),
        moment: caller.moment(),
        is_owner: caller.is_owner(),
    })
}

fn delete_page(ctx: &PageCaller, name: &str, form: &Form) -> Reply {
    ctx.caller.deletable_role(name)?;
    let role = ctx.caller.role(name)?;
    form.reply(page!("settings/role_delete.html", ctx.frame.with(form), role: RoleView))
}

async fn delete(ctx: PageCaller, name: Segment) -> Reply {
    let label = RoleName::parse(&name).map(|name| ctx.caller.role_label(&name)).unwrap_or_default();
    let Err(error) = ctx.services.delete_role(&ctx.caller, &name).await else {
        return ctx.done(LIST, &format!("The role {label} was deleted."));
    };
    let form = Form::refusing(error)?;
    delete_page(&ctx, &name, &form)
}

/// Only an owner can give these.
fn powers(ctx: &PageCaller) -> Vec<Choice> {
    Feature::powers()
        .iter()
        .filter(|_| ctx.caller.is_owner())
        .map(|(name, power)| Choice::new(name, power))
        .collect()
}

fn second_factor_choice() -> Vec<Choice> {
    vec![
        Choice::new("on", "Require a second factor")
            .hint("Holders can do nothing else until they have set one up."),
    ]
}

fn passkey_choice() -> Vec<Choice> {
    vec![Choice::new("on", "Require a passkey").hint(
        "Holders must add one, and use it at every sign-in. They then have no session for the API. Passkeys stop working if Staffroom's domain changes.",
    )]
}

fn restricted_choice() -> Vec<Choice> {
    vec![Choice::new("on", "Restricted").hint(
        "Only owners can give this role, edit it, or change the people who hold it. Use it for a role that has power in an application or sees a hidden field.",
    )]
}

fn sponsor_choice() -> Vec<Choice> {
    vec![
        Choice::new("on", "Its holders can invite guests")
            .hint("With any role that is open to sponsors."),
    ]
}

fn body(form: &Form) -> Object {
    let mut body = form.object(&["label", "description", APPROVED_BY]);
    if form.get("powers").or(form.get("features")).is_some() {
        let features =
            form.ticked("powers").into_iter().flatten().chain(split_list(form.value("features")));
        body.insert("features".to_owned(), features.collect());
    }
    if let Some(typed) = form.get(SPONSOR_DAYS).map(text::trim) {
        let days = typed.parse::<u64>().map_or_else(|_| typed.into(), Value::from);
        body.insert(SPONSOR_DAYS.to_owned(), if typed.is_empty() { Value::Null } else { days });
    }
    body.extend(form.flags(&[REQUIRES_SECOND_FACTOR, REQUIRES_PASSKEY, RESTRICTED, CAN_SPONSOR]));
    body
}
