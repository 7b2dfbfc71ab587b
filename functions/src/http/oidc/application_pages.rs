//! Settings > Applications.

use askama::Template;
use chrono_tz::Tz;
use staffroom_rules::{oidc::Application, value::text, wording};
use staffroom_services::{Services, oidc::NewApplication};
use staffroom_web::{Form, Frame, PageCaller, Posted, Reply, Routes, Segment, html};

use super::discovery;

const LIST: &str = "/settings/apps";

pub fn routes() -> Routes {
    Routes::default().get(LIST, list).form("/settings/apps/new", show_new, add).form(
        "/settings/apps/{client_id}/delete",
        show_delete,
        delete,
    )
}

#[derive(Template)]
#[template(path = "oidc/applications.html")]
struct ListPage {
    frame: Frame,
    applications: Vec<Application>,
    discovery: String,
    zone: Tz,
}

impl ListPage {
    fn added(&self, application: &Application) -> String {
        wording::time(application.created_at, self.zone)
    }
}

fn discovery_address(services: &Services) -> String {
    format!("{}{}", services.settings.base_url, discovery::PATH)
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let applications = services.applications(&caller).await?;
    let (discovery, zone) = (discovery_address(&services), services.settings.zone);
    html(ListPage { frame, applications, discovery, zone })
}

#[derive(Template)]
#[template(path = "oidc/application_new.html")]
struct NewPage<'a> {
    frame: Frame,
    form: &'a Form,
}

#[derive(Template)]
#[template(path = "oidc/application_added.html")]
struct AddedPage<'a> {
    frame: Frame,
    new: NewApplication,
    issuer: &'a str,
    discovery: String,
}

async fn show_new(PageCaller { caller, frame, .. }: PageCaller) -> Reply {
    caller.may_manage_applications()?;
    html(NewPage { frame, form: &Form::default() })
}

/// Answers with the page itself, so that the secret is in no address, cookie or later page.
async fn add(
    PageCaller { services, caller, frame }: PageCaller,
    Posted(mut form): Posted,
) -> Reply {
    caller.may_manage_applications()?;
    let mut body = form.object(&["name", "backchannel_logout_uri"]);
    for name in ["redirect_uris", "post_logout_redirect_uris"] {
        let lines = form.value(name).lines().filter(|line| !text::trim(line).is_empty());
        body.insert(name.to_owned(), lines.collect());
    }
    match services.add_application(&caller, &body).await {
        Ok(new) => {
            let (issuer, discovery) = (&services.settings.base_url, discovery_address(&services));
            html(AddedPage { frame, new, issuer, discovery })
        }
        Err(error) => {
            form.refused(error)?;
            form.reply(NewPage { frame: frame.with(&form), form: &form })
        }
    }
}

#[derive(Template)]
#[template(path = "oidc/application_delete.html")]
struct DeletePage {
    frame: Frame,
    application: Application,
}

async fn show_delete(
    PageCaller { services, caller, frame }: PageCaller,
    Segment(id): Segment,
) -> Reply {
    html(DeletePage { frame, application: services.application(&caller, &id).await? })
}

async fn delete(ctx: PageCaller, Segment(id): Segment) -> Reply {
    let deleted = ctx.services.delete_application(&ctx.caller, &id).await?;
    ctx.done(LIST, &format!("{} has been deleted.", deleted.registration.name))
}
