//! Settings > Sign-in, and each provider's page.

use askama::Template;
use serde_json::json;
use staffroom_rules::{provider::Provider, request::Object, wording};
use staffroom_services::sign_in::redirect_uri;
use staffroom_web::{Choice, Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html};

use crate::views::roles;

pub const LIST: &str = "/settings/sign-in";
const SWITCHES: &str = "invitations";

pub fn routes() -> Routes {
    Routes::default()
        .form(LIST, list, set_invitations)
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
    form: Form,
    providers: &'a [Provider],
    switches: [Choice; 2],
}

async fn list(PageCaller { caller, frame, .. }: PageCaller) -> Reply {
    let rule = caller.invitation_rule()?;
    let on = [("renewable", rule.renewable), ("reminder", rule.reminder)]
        .into_iter()
        .filter(|(_, is_on)| *is_on);
    let switches = [
        Choice::new("renewable", "Let an invitee ask for a new link")
            .hint("For 30 days after the office's invitation, to the same address."),
        Choice::new("reminder", "Remind an invitee once")
            .hint("Before their link expires. The reminder gives no more time."),
    ];
    html(ListPage {
        frame,
        form: on.map(|(name, _)| (SWITCHES, name)).collect(),
        providers: caller.providers()?,
        switches,
    })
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
