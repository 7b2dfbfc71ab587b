//! Adding, naming and removing one's passkeys. Only a page can add one.

use axum::http::HeaderMap;
use staffroom_services::{
    paging::{Page, Paging},
    sign_in::{
        PasskeyView,
        requests::{PasskeyName, Proof},
    },
};
use staffroom_web::{
    Body, Failure, Form, PASSKEY_PAGE, Posted, Query, Reply, Routes, Segment, SessionCaller,
    SetupCaller, no_content, ok, once, see_other, unsent,
};

use super::ceremonies::answer_in;
use crate::views::{pager::paged, proof::Question, sign_in::next_in};

const ACCOUNT: &str = "/account";

pub fn routes() -> Routes {
    Routes::default()
        .form(
            PASSKEY_PAGE,
            async |ctx, Query(query): Query| {
                new_page(&ctx, &query.only(&["next", unsent::LOST])).await
            },
            prove,
        )
        .form("/passkeys/add", async || see_other(ACCOUNT), add)
        .form("/account/passkeys/{id}", show_name, submit_name)
        .form("/account/passkeys/{id}/remove", ask_to_remove, submit_removal)
}

fn adding() -> Question {
    Question {
        heading: t!(passkey_add).to_owned(),
        explanation: t!(passkey_add_why).to_owned(),
        button: t!(go_on),
        action: PASSKEY_PAGE.to_owned(),
    }
}

async fn new_page(ctx: &SetupCaller, form: &Form) -> Reply {
    let domain = ctx.services.settings.passkey_domain()?;
    if ctx.services.may_add_passkey(&ctx.account).await.is_err() {
        return adding().ask(&ctx.frame, &ctx.account, form);
    }
    let may_cancel = ctx.account.holder.caller().is_ok();
    form.reply(page!("account/passkey_new.html", ctx.frame.with(form), form: Form, domain: str, may_cancel: bool))
}

async fn prove(ctx: SetupCaller, Posted(form): Posted) -> Reply {
    match ctx.services.start_adding_passkey(&ctx.account, &form.sent(), &ctx.device).await {
        Ok(()) => once::step(Ok(see_other(&form.only(&["next"]).link(PASSKEY_PAGE)))),
        Err(error) => adding().ask_again(&ctx.frame, &ctx.account, form, error),
    }
}

async fn add(ctx: SetupCaller, headers: HeaderMap, Posted(sent): Posted) -> Reply {
    let (answer, mut form) =
        (answer_in(&ctx.services, &headers, &sent), sent.only(&["next", "name"]));
    match Box::pin(ctx.services.add_passkey(
        &ctx.account,
        (&answer, sent.value("name")),
        &ctx.device,
    ))
    .await
    {
        Ok(()) => return ctx.done(next_in(&form).unwrap_or(ACCOUNT), t!(passkey_added)),
        Err(error) => form.refused(error)?,
    }
    new_page(&ctx, &form).await
}

fn name_form(name: &str) -> Form {
    Form::from_iter([("name", name)]).showing(name)
}

async fn show_name(ctx: SessionCaller, id: Segment) -> Reply {
    name_page(&ctx, &name_form(&ctx.account.passkey(&id)?.name))
}

fn name_page(ctx: &SessionCaller, form: &Form) -> Reply {
    form.reply(page!("account/passkey_name.html", ctx.frame.with(form), form: Form))
}

async fn submit_name(ctx: SessionCaller, id: Segment, Posted(mut form): Posted) -> Reply {
    match ctx.services.rename_passkey(&ctx.account, &id, &form.sent()).await {
        Ok(_) => return ctx.done(ACCOUNT, t!(passkey_renamed)),
        Err(error) => form.refused(error)?,
    }
    form.compare_with(name_form(&ctx.account.passkey(&id)?.name));
    name_page(&ctx, &form)
}

fn removing(ctx: &SessionCaller, id: &str) -> Result<Question, Failure> {
    let PasskeyView { id, name, .. } = ctx.account.passkey(id)?;
    ctx.account.may_remove_passkey()?;
    Ok(Question {
        heading: t!(passkey_remove, name),
        explanation: t!(passkey_remove_why).to_owned(),
        button: t!(remove_it),
        action: format!("/account/passkeys/{id}/remove"),
    })
}

async fn ask_to_remove(ctx: SessionCaller, id: Segment) -> Reply {
    removing(&ctx, &id)?.ask(&ctx.frame, &ctx.account, &Form::default())
}

async fn submit_removal(ctx: SessionCaller, id: Segment, Posted(form): Posted) -> Reply {
    match ctx.services.remove_passkey(&ctx.account, &id, &form.sent(), &ctx.device).await {
        Ok(()) => ctx.done(ACCOUNT, t!(passkey_removed)),
        Err(error) => removing(&ctx, &id)?.ask_again(&ctx.frame, &ctx.account, form, error),
    }
}

/// List one's passkeys
#[utoipa::path(get, path = "/api/v1/me/passkeys", operation_id = "list_passkeys", params(Paging),
    responses((status = 200, description = "A page of passkeys, oldest first", body = Page<PasskeyView>)))]
pub async fn list(ctx: SessionCaller, Query(query): Query) -> Reply {
    paged(&query, ctx.account.passkeys()).await
}

/// Rename a passkey
#[utoipa::path(patch, path = "/api/v1/me/passkeys/{id}", operation_id = "rename_passkey", request_body = PasskeyName,
    responses((status = 200, description = "The passkey", body = PasskeyView)))]
pub async fn rename(ctx: SessionCaller, id: Segment, body: Body<PasskeyName>) -> Reply {
    ok(ctx.services.rename_passkey(&ctx.account, &id, &body).await?)
}

/// Remove a passkey
///
/// Ends every other session. Refused if it is the last, and one could not do without it.
#[utoipa::path(post, path = "/api/v1/me/passkeys/{id}/remove", operation_id = "remove_passkey", request_body = Proof,
    responses((status = 204, description = "It is removed")))]
pub async fn remove(ctx: SessionCaller, id: Segment, body: Body<Proof>) -> Reply {
    ctx.services.remove_passkey(&ctx.account, &id, &body, &ctx.device).await?;
    no_content()
}
