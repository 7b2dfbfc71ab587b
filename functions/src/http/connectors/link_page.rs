//! The page on which an owner links or unlinks one person's account.

use askama::Template;
use staffroom_rules::{
    account::AccountState,
    connector::Connector,
    policy::{AccountView, StaffView},
    value::StaffId,
};
use staffroom_services::connectors::remedy;
use staffroom_web::{Form, Frame, PageCaller, Posted, Reply, Routes, Segments};

use crate::views::accounts::account_tag;

pub fn routes() -> Routes {
    Routes::default()
        .form("/settings/staff/{id}/accounts/{connector_id}", show, link)
        .post("/settings/staff/{id}/accounts/{connector_id}/unlink", unlink)
}

#[derive(Template)]
#[template(path = "connectors/link.html")]
struct LinkPage<'a> {
    frame: Frame,
    form: &'a Form,
    person: &'a StaffView,
    connector: &'a Connector,
    account: Option<&'a AccountView>,
}

async fn page(ctx: &PageCaller, Segments(id, connector): &Segments, posted: Option<Form>) -> Reply {
    let connector = ctx.caller.connector(connector)?;
    let person = &ctx.services.staff(&ctx.caller, id).await?;
    let account = person.accounts.iter().find(|account| account.connector_id == connector.id);
    let proposed = account
        .filter(|it| it.state == AccountState::Unconfirmed)
        .and_then(|it| it.remote_id.clone());
    let form =
        &posted.unwrap_or_else(|| proposed.map(|id| ("remote_id", id)).into_iter().collect());
    form.reply(LinkPage { frame: ctx.frame.with(form), form, person, connector, account })
}

async fn show(ctx: PageCaller, ids: Segments) -> Reply {
    page(&ctx, &ids, None).await
}

fn done(ctx: &PageCaller, id: &str, notice: &str) -> Reply {
    ctx.done(&format!("/settings/staff/{}", StaffId::parse(id).ok_or(StaffId::NOT_FOUND)?), notice)
}

async fn link(ctx: PageCaller, ids: Segments, Posted(mut form): Posted) -> Reply {
    match ctx.services.link_account(&ctx.caller, (&ids.0, &ids.1), &form.sent()).await {
        Ok(_) => return done(&ctx, &ids.0, "The account has been linked."),
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &ids, Some(form)).await
}

async fn unlink(ctx: PageCaller, ids: Segments) -> Reply {
    ctx.services.unlink_account(&ctx.caller, (&ids.0, &ids.1)).await?;
    done(&ctx, &ids.0, "The account has been unlinked, and is left as it is.")
}
