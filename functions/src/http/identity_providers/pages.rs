//! Settings > Sign-in, and each provider's page.

use askama::Template;
use serde_json::json;
use staffroom_rules::{provider::Provider, request::Object, wording};
use staffroom_services::sign_in::redirect_uri;
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html};

use crate::views::roles;

pub const LIST: &str = "/settings/sign-in";
const SWITCHES: &str = "invitations";
const FOR_EVERYONE: &str = "second_factor_for_everyone";
const DAYS: &str = "keep_sign_ins_days";

pub fn routes() -> Routes {
    Routes::default()
        .form(LIST, async |ctx| list(ctx, [None, None]), set_invitations)
        .form("/settings/sign-in/rules", async |ctx| list(ctx, [None, None]), set_rules)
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
    rules: &'a Form,
    invitations: &'a Form,
    providers: &'a [Provider],
    for_everyone: [Choice; 1],
    switches: [Choice; 2],
}

/// The page's two forms, each as it was `posted` if it was refused.
fn list(PageCaller { caller, frame, .. }: PageCaller, posted: [Option<Form>; 2]) -> Reply {
    let (held, rule) = (caller.sign_in_rule()?, caller.invitation_rule()?);
    let mut rules =
        Form::from_iter(held.second_factor_for_everyone.then_some((FOR_EVERYONE, "on")));
    rules.add(DAYS, held.keep_sign_ins_days);
    let on = [("renewable", rule.renewable), ("reminder", rule.reminder)].into_iter();
    let invitations = Form::from_iter(on.filter(|(_, is_on)| *is_on).map(|(it, _)| (SWITCHES, it)));
    let mut forms = [rules.showing(&held), invitations.showing(&rule)];
    let refused = usize::from(posted[1].is_some());
    if let Some(mut form) = posted.into_iter().flatten().next() {
        form.compare_with(forms[refused].clone());
        forms[refused] = form;
    }
    let switches = [
        Choice::new("renewable", "Let an invitee ask for a new link")
            .hint("For 30 days after the office's invitation, to the same address."),
        Choice::new("reminder", "Remind an invitee once")
            .hint("Before their link expires. The reminder gives no more time."),
    ];
    let for_everyone = [Choice::new("on", "Require a second factor of everyone").hint(
        "Anyone who has none, you included, must set up an app or a passkey before they go on.",
    )];
    forms[refused].reply(ListPage {
        frame: frame.with(&forms[refused]),
        rules: &forms[0],
        invitations: &forms[1],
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
    match ctx.services.set_sign_in_rule(&ctx.caller, &form.send(body)).await {
        Ok(_) => ctx.done(LIST, "The settings for signing in have been saved."),
        Err(error) => form.refused(error).and_then(|()| list(ctx, [Some(form), None])),
    }
}

async fn set_invitations(ctx: PageCaller, Posted(mut form): Posted) -> Reply {
    let each = |ticked: Vec<&str>| {
        ["renewable", "reminder"].map(|name| (name.to_owned(), json!(ticked.contains(&name))))
    };
    let body = Object::from_iter(form.ticked(SWITCHES).map(each).into_iter().flatten());
    match ctx.services.set_invitation_rule(&ctx.caller, &form.send(body)).await {
        Ok(_) => ctx.done(LIST, "The settings for invitations have been saved."),
        Err(error) => form.refused(error).and_then(|()| list(ctx, [None, Some(form)])),
    }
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
