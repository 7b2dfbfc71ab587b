//! Settings > Sign-in, and each provider's page.

use askama::Template;
use serde_json::json;
use staffroom_rules::{provider::Provider, request::Object, wording};
use staffroom_services::sign_in::redirect_uri;
use staffroom_web::{
    Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html, see_other,
};

use crate::views::roles;

pub const LIST: &str = "/settings/sign-in";
const SWITCHES: &str = "invitations";
const FOR_EVERYONE: &str = "second_factor_for_everyone";
const DAYS: &str = "keep_sign_ins_days";

pub fn routes() -> Routes {
    Routes::default()
        .form(LIST, async |ctx| list(ctx, Form::default()), set_invitations)
        .form("/settings/sign-in/rules", async |_: PageCaller| see_other(LIST), set_rules)
        .get("/settings/sign-in/providers/{id}", show)
        .form("/settings/sign-in/providers/{id}/delete", show_delete, delete)
}

pub fn path_of(provider: &Provider) -> String {
    format!("{LIST}/providers/{}", provider.id)
}

#[derive(Template)]
#[template(path = "providers/list.html")]
struct ListPage<'a> {
    frame: Frame,
    form: &'a Form,
    providers: &'a [Provider],
    for_everyone: [Choice; 1],
    switches: [Choice; 2],
}

/// `form` is empty, unless it was refused.
fn list(PageCaller { caller, frame, .. }: PageCaller, mut form: Form) -> Reply {
    let (rule, held) = (caller.invitation_rule()?, caller.sign_in_rule()?);
    if form.errors().is_empty() {
        form.add(FOR_EVERYONE, if held.second_factor_for_everyone { "on" } else { "" });
        form.add(DAYS, held.keep_sign_ins_days);
    }
    let on = [("renewable", rule.renewable), ("reminder", rule.reminder)]
        .into_iter()
        .filter(|(_, is_on)| *is_on);
    let switches = [
        Choice::new("renewable", "Let an invitee ask for a new link")
            .hint("For 30 days after the office's invitation, to the same address."),
        Choice::new("reminder", "Remind an invitee once")
            .hint("Before their link expires. The reminder gives no more time."),
    ];
    on.for_each(|(name, _)| form.add(SWITCHES, name));
    let for_everyone = [Choice::new("on", "Require a second factor of everyone").hint(
        "Anyone who has none, you included, must set up an app or a passkey before they go on.",
    )];
    form.reply(ListPage {
        frame: frame.with(&form),
        form: &form,
        providers: caller.providers()?,
        switches,
        for_everyone,
    })
}

async fn set_rules(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let mut body = form.flags(&[FOR_EVERYONE]);
    let days = form
        .get(DAYS)
        .map(|typed| typed.trim().parse::<u64>().map_or(json!(typed), |days| json!(days)));
    body.extend(days.map(|days| (DAYS.to_owned(), days)));
    match ctx.services.set_sign_in_rule(&ctx.caller, &body.into()).await {
        Ok(_) => ctx.done(LIST, "The settings for signing in have been saved."),
        Err(error) => form.refused(error).and_then(|()| list(ctx, form)),
    }
}

async fn set_invitations(ctx: PageCaller, Posted(form): Posted) -> Reply {
    let each = |ticked: Vec<&str>| {
        ["renewable", "reminder"].map(|name| (name.to_owned(), json!(ticked.contains(&name))))
    };
    let body = Object::from_iter(form.ticked(SWITCHES).map(each).into_iter().flatten());
    ctx.services.set_invitation_rule(&ctx.caller, &body.into()).await?;
    ctx.done(LIST, "The settings for invitations have been saved.")
}

#[derive(Template)]
#[template(path = "providers/provider.html")]
struct ProviderPage<'a> {
    frame: Frame,
    provider: &'a Provider,
    redirect_uri: String,
    required_for: String,
}

async fn show(PageCaller { services, caller, frame }: PageCaller, id: Segment) -> Reply {
    let provider = caller.provider(&id)?;
    let required_for = roles::labels(&caller, &provider.registration.required_for);
    let redirect_uri = redirect_uri(&services.settings);
    html(ProviderPage { frame, provider, redirect_uri, required_for })
}

async fn show_delete(PageCaller { caller, frame, .. }: PageCaller, id: Segment) -> Reply {
    let provider = caller.provider(&id)?;
    html(page!("providers/delete.html", frame, provider: Provider))
}

async fn delete(ctx: PageCaller, id: Segment) -> Reply {
    ctx.services.delete_provider(&ctx.caller, &id).await?;
    ctx.done(LIST, "The identity provider has been deleted.")
}
