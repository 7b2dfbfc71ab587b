//! The applications that someone may use, and verifying an address so that they can.

use askama::Template;
use staffroom_rules::{Refusal, policy::StaffView, provider::ProviderName, value::Email};
use staffroom_services::{
    oidc::Launcher,
    paging::{Page, Paging},
};
use staffroom_web::{
    ApiCaller, Form, Frame, PageCaller, Posted, Query, Reply, Routes, SessionCaller, html,
    see_other,
};

use crate::views::{
    pager::paged,
    sign_in::{next_in, remember_next},
};

pub const PATH: &str = "/apps";
const VERIFY: &str = "/account/verify-address";

pub fn routes() -> Routes {
    Routes::default().get(PATH, show).form(VERIFY, explain, send_link)
}

async fn show(PageCaller { services, caller, frame }: PageCaller) -> Reply {
    let applications = services.own_applications(&caller).await?;
    html(page!("session/applications.html", frame, applications: Vec<Launcher>))
}

/// List the applications that one may use
///
/// Only those that have a `url`.
#[utoipa::path(get, path = "/api/v1/me/apps", operation_id = "list_own_apps", params(Paging),
    responses((status = 200, description = "A page of applications, by name", body = Page<Launcher>)))]
pub async fn list(ApiCaller { services, caller }: ApiCaller, Query(query): Query) -> Reply {
    paged(&query, services.own_applications(&caller).await?).await
}

#[derive(Template)]
#[template(path = "account/verify_address.html")]
struct VerifyPage<'a> {
    frame: Frame,
    form: &'a Form,
    email: Email,
    /// Those of theirs that could vouch for it.
    providers: Vec<ProviderName>,
}

impl VerifyPage<'_> {
    fn again(&self) -> String {
        let mut query = self.form.only(&["next"]);
        query.add("again", "1");
        query.link(VERIFY)
    }

    fn through(&self, provider: &ProviderName) -> String {
        Form::from_iter([("next", self.again())]).link(&format!("/sign-in/with/{}", provider.id))
    }
}

fn page(ctx: &SessionCaller, form: &Form) -> Reply {
    let caller = &ctx.account.caller;
    if caller.has_verified_address() {
        return Ok(see_other(next_in(form).unwrap_or("/")));
    }
    let StaffView { email, identity_providers: mut providers, .. } = caller.own_view()?;
    let mut vouching = caller.catalog().providers.clone();
    vouching
        .retain(|it| it.registration.match_domains.iter().any(|domain| domain == email.domain()));
    providers.retain(|linked| vouching.iter().any(|it| it.id == linked.id));
    form.reply(VerifyPage { frame: ctx.frame.with(form), form, email, providers })
}

async fn explain(ctx: SessionCaller, Query(query): Query) -> Reply {
    let mut form = query.only(&["next"]);
    if query.get("again").is_some() {
        form.refused(Refusal::invalid("", t!(verify_not_yet)))?;
    }
    Ok(remember_next(&ctx.services, &form, page(&ctx, &form)?))
}

async fn send_link(ctx: SessionCaller, Posted(mut form): Posted) -> Reply {
    match ctx.services.ask_for_verification(&ctx.account).await {
        Ok(()) => return ctx.done(&form.only(&["next"]).link(VERIFY), t!(new_link_sent)),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &form)
}
