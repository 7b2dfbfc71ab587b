//! Unlinking one's account at an identity provider.

use staffroom_rules::Refusal;
use staffroom_web::{Form, Posted, Reply, Routes, Segment, SessionCaller};

use super::ACCOUNT;
use crate::views::proof::Question;

pub fn routes() -> Routes {
    Routes::default().form("/account/providers/{id}/unlink", ask, unlink)
}

fn question(ctx: &SessionCaller, id: &str) -> Result<Question, Refusal> {
    let provider = ctx.account.caller.catalog().provider(id)?.name();
    Ok(Question {
        heading: t!(unlink_heading, provider = provider.name),
        explanation: t!(unlink_explanation).to_owned(),
        button: t!(unlink_button),
        action: format!("/account/providers/{}/unlink", provider.id),
    })
}

async fn ask(ctx: SessionCaller, id: Segment) -> Reply {
    question(&ctx, &id)?.ask(&ctx.frame, &ctx.account, &Form::default())
}

async fn unlink(ctx: SessionCaller, id: Segment, Posted(form): Posted) -> Reply {
    match ctx.services.unlink_provider(&ctx.account, &id, &form.sent(), &ctx.device).await {
        Ok(()) => ctx.done(ACCOUNT, t!(unlinked_notice)),
        Err(error) => question(&ctx, &id)?.ask_again(&ctx.frame, &ctx.account, form, error),
    }
}
