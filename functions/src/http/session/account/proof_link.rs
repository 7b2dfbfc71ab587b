//! A mailed link in place of signing in afresh, for someone whose provider never asks again.

use axum::http::HeaderMap;
use staffroom_services::token::Token;
use staffroom_web::{Query, Reply, Routes, Segment, SetupCaller, html, see_other};

use super::ACCOUNT;
use crate::views::sign_in::{failed_page, next_in, remember_next, remembered_next};

pub fn routes() -> Routes {
    Routes::default().post("/account/proof", ask).form("/account/proof/{token}", show, confirm)
}

async fn ask(ctx: SetupCaller, Query(query): Query) -> Reply {
    let back = next_in(&query).unwrap_or(ACCOUNT);
    match ctx.services.ask_for_proof_link(&ctx.account).await {
        Ok(()) => {
            let reply = ctx.done(back, t!(proof_link_sent))?;
            Ok(remember_next(&ctx.services, &query, reply))
        }
        Err(error) => failed_page(ctx.frame, error, back),
    }
}

/// Changes nothing, as mail scanners open links.
async fn show(ctx: SetupCaller, token: Segment) -> Reply {
    ctx.services.open_proof_link(&ctx.account, &Token::presented(&token)).await?;
    let name = ctx.account.holder.own_view()?.full_name();
    html(page!("account/proof_link.html", ctx.frame, name: str))
}

async fn confirm(ctx: SetupCaller, token: Segment, headers: HeaderMap) -> Reply {
    ctx.services.use_proof_link(&ctx.account, &Token::presented(&token)).await?;
    Ok(see_other(next_in(&remembered_next(&ctx.services, &headers)).unwrap_or(ACCOUNT)))
}
