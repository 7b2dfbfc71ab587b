//! Settings > Applications.

mod form;
mod secret;

use askama::Template;
use staffroom_rules::{oidc::Application, policy::Caller, wording};
use staffroom_services::{Services, oidc::ApplicationView};
use staffroom_web::{Frame, PageCaller, Reply, Routes, Segment, html};

use super::discovery;
use crate::views::roles::labels;

const LIST: &str = "/settings/apps";

pub fn routes() -> Routes {
    Routes::default()
        .get(LIST, list)
        .form("/settings/apps/new", form::show_new, form::add)
        .get("/settings/apps/{client_id}", show)
        .form("/settings/apps/{client_id}/edit", form::show_edit, form::edit)
        .form("/settings/apps/{client_id}/secret", secret::ask, secret::replace)
        .form("/settings/apps/{client_id}/delete", show_delete, delete)
}

fn path_of(application: &Application) -> String {
    format!("{LIST}/{}", application.client_id)
}

fn discovery_address(services: &Services) -> String {
    format!("{}{}", services.settings.base_url, discovery::PATH)
}

/// An application with what its pages say of it.
struct Shown {
    view: ApplicationView,
    users: String,
}

impl Shown {
    fn new(view: ApplicationView, caller: &Caller) -> Self {
        let roles = &view.application.registration.roles;
        let users = if roles.is_empty() { "Everyone".to_owned() } else { labels(caller, roles) };
        Self { view, users }
    }

    fn last_used(&self, frame: &Frame) -> String {
        self.view.activity.last_used_at.as_ref().map_or("Not yet".to_owned(), |at| frame.time(at))
    }
}

#[derive(Template)]
#[template(path = "oidc/applications.html")]
struct ListPage {
    frame: Frame,
    applications: Vec<Shown>,
    discovery: String,
}

async fn list(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let applications =
        services.applications(&caller).await?.into_iter().map(|view| Shown::new(view, &caller));
    html(ListPage {
        frame,
        applications: applications.collect(),
        discovery: discovery_address(&services),
    })
}

#[derive(Template)]
#[template(path = "oidc/application.html")]
struct ApplicationPage {
    frame: Frame,
    shown: Shown,
    discovery: String,
}

async fn show(PageCaller { services, caller, frame }: PageCaller, id: Segment) -> Reply {
    let shown = Shown::new(services.application(&caller, &id).await?, &caller);
    html(ApplicationPage { frame, shown, discovery: discovery_address(&services) })
}

async fn show_delete(ctx: PageCaller, id: Segment) -> Reply {
    let application = ctx.services.application(&ctx.caller, &id).await?.application;
    html(page!("oidc/application_delete.html", ctx.frame, application: Application))
}

async fn delete(ctx: PageCaller, id: Segment) -> Reply {
    let deleted = ctx.services.delete_application(&ctx.caller, &id).await?;
    ctx.done(LIST, &format!("{} has been deleted.", deleted.registration.name))
}
