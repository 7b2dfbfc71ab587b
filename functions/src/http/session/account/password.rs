//! Changing one's password, or setting a first one beside a provider.

use askama::Template;
use staffroom_web::{Form, Frame, PASSWORD_PAGE, Posted, Query, Reply, Routes, SessionCaller};

use super::ACCOUNT;
use crate::views::{proof::Proof, sign_in::next_in};

pub fn routes() -> Routes {
    Routes::default().form(
        PASSWORD_PAGE,
        async |ctx, Query(query): Query| page(&ctx, &query.only(&["next"])),
        change,
    )
}

#[derive(Template)]
#[template(path = "account/password.html")]
struct PasswordPage<'a> {
    frame: Frame,
    form: &'a Form,
    proof: Proof,
    email: String,
    heading: &'static str,
    is_required: bool,
}

fn page(SessionCaller { account, frame, .. }: &SessionCaller, form: &Form) -> Reply {
    account.methods_to_sign_in().by_password()?;
    form.reply(PasswordPage {
        frame: frame.with(form),
        form,
        proof: Proof::new(account.asked_for_password(), PASSWORD_PAGE, form),
        email: account.caller.own_view()?.email.to_string(),
        heading: if account.has_password() { t!(change_your_password) } else { t!(set_a_password) },
        is_required: account.caller.meets_password_rule().is_err(),
    })
}

async fn change(ctx: SessionCaller, Posted(mut form): Posted) -> Reply {
    let Err(error) = ctx.services.change_password(&ctx.account, &form.sent(), &ctx.device).await
    else {
        let notice =
            if ctx.account.has_password() { t!(password_changed) } else { t!(password_set) };
        return ctx.done(next_in(&form).unwrap_or(ACCOUNT), notice);
    };
    form.refused(error)?;
    page(&ctx, &form)
}
