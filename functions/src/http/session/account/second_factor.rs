//! The pages that set up, replace and remove a second factor. Each starts by asking for proof.

use askama::Template;
use staffroom_rules::Conflict;
use staffroom_services::{
    Error,
    sign_in::{AppSetup, RecoveryCodes, TIME_TO_SET_UP},
};
use staffroom_web::{
    Form, Frame, Posted, Query, Reply, Routes, SECOND_FACTOR_PAGE, SetupCaller, html, once,
    see_other, unsent,
};

use super::{ACCOUNT, qr_code::QrCode};
use crate::views::{proof::Question, sign_in::next_in};

pub fn routes() -> Routes {
    let show = |purpose| {
        move |ctx, Query(query): Query| async move {
            proof_page(&ctx, purpose, &query.only(&["next", unsent::LOST]))
        }
    };
    Routes::default()
        .form(SECOND_FACTOR_PAGE, show(FactorAction::SetUp), start)
        .form("/account/second-factor/confirm", async |_: SetupCaller| see_other(ACCOUNT), confirm)
        .form("/account/second-factor/remove", show(FactorAction::Remove), remove)
        .form("/account/recovery-codes", show(FactorAction::NewCodes), replace_codes)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FactorAction {
    SetUp,
    Remove,
    NewCodes,
}

fn proof_page(ctx: &SetupCaller, purpose: FactorAction, form: &Form) -> Reply {
    let (heading, explanation, button, action) = match (purpose, ctx.account.has_app()) {
        (FactorAction::SetUp, false) => {
            (t!(factor_set_up), t!(factor_set_up_why), t!(go_on), SECOND_FACTOR_PAGE)
        }
        (FactorAction::SetUp, true) => {
            (t!(factor_move), t!(factor_move_why), t!(go_on), SECOND_FACTOR_PAGE)
        }
        (FactorAction::Remove, true) => (
            t!(factor_remove),
            t!(factor_remove_why),
            t!(remove_it),
            "/account/second-factor/remove",
        ),
        (FactorAction::NewCodes, true) => {
            (t!(codes_get_heading), t!(codes_get_why), t!(codes_get), "/account/recovery-codes")
        }
        (_, false) => return Ok(see_other(ACCOUNT)),
    };
    let [heading, explanation, action] = [heading, explanation, action].map(str::to_owned);
    Question { heading, explanation, button, action }.ask(&ctx.frame, &ctx.account, form)
}

fn refused(ctx: &SetupCaller, purpose: FactorAction, mut form: Form, error: Error) -> Reply {
    form.refused(error)?;
    form.set("code", "");
    proof_page(ctx, purpose, &form)
}

#[derive(Template)]
#[template(path = "account/scan.html")]
struct ScanPage<'a> {
    frame: Frame,
    form: &'a Form,
    qr_code: QrCode,
    key: String,
    uri: &'a str,
}

fn scan_page(ctx: &SetupCaller, setup: &AppSetup, form: &Form) -> Reply {
    let groups = setup.secret.as_bytes().chunks(4).map(String::from_utf8_lossy);
    let (key, qr_code) = (groups.collect::<Vec<_>>().join(" "), QrCode::of(&setup.uri)?);
    form.reply(ScanPage { frame: ctx.frame.with(form), form, qr_code, key, uri: &setup.uri })
}

async fn start(ctx: SetupCaller, Posted(form): Posted) -> Reply {
    match ctx.services.start_setup(&ctx.account, &form.sent(), &ctx.device).await {
        Ok(setup) => {
            once::lasting_step(scan_page(&ctx, &setup, &form.only(&["next"])), TIME_TO_SET_UP)
        }
        Err(error) => refused(&ctx, FactorAction::SetUp, form, error),
    }
}

#[derive(Template)]
#[template(path = "account/recovery_codes.html")]
struct CodesPage<'a> {
    frame: Frame,
    heading: &'static str,
    codes: RecoveryCodes,
    next: &'a str,
}

async fn confirm(ctx: SetupCaller, Posted(mut form): Posted) -> Reply {
    let SetupCaller { services, account, frame, .. } = &ctx;
    let error = match services.finish_setup(account, &form.sent()).await {
        Ok(codes) => {
            let (heading, next) = (t!(factor_on), next_in(&form).unwrap_or(ACCOUNT));
            return html(CodesPage { frame: frame.clone(), heading, codes, next });
        }
        Err(error) => error,
    };
    match services.setup_in_progress(account).await {
        Ok(setup) => {
            form.refused(error)?;
            form.set("code", "");
            scan_page(&ctx, &setup, &form)
        }
        Err(Error::Refused(_)) => {
            refused(&ctx, FactorAction::SetUp, form, Conflict::SetupNotStarted.into())
        }
        Err(fault) => Err(fault.into()),
    }
}

async fn remove(ctx: SetupCaller, Posted(form): Posted) -> Reply {
    let account = ctx.account.account()?;
    match ctx.services.remove_second_factor(&account, &form.sent(), &ctx.device).await {
        Ok(()) => ctx.done(ACCOUNT, t!(factor_removed)),
        Err(error) => refused(&ctx, FactorAction::Remove, form, error),
    }
}

async fn replace_codes(ctx: SetupCaller, Posted(form): Posted) -> Reply {
    let account = ctx.account.account()?;
    match ctx.services.replace_recovery_codes(&account, &form.sent(), &ctx.device).await {
        Ok(codes) => {
            html(CodesPage { frame: ctx.frame, heading: t!(codes_new), codes, next: ACCOUNT })
        }
        Err(error) => refused(&ctx, FactorAction::NewCodes, form, error),
    }
}
