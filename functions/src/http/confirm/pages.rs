//! The page of each kind of link, and of an invitation that has run out.

use askama::Template;
use axum::{
    extract::State,
    http::{HeaderMap, StatusCode},
    response::IntoResponse,
};
use staffroom_rules::{Refusal, lifecycle::LinkKind};
use staffroom_services::{Error, Services, sign_in::LinkHolder, token::Token};
use staffroom_web::{
    Form, Frame, Posted, Reply, Routes, SWITCH, Segment, Visitor, cookies, html, see_other,
};

use crate::views::sign_in::{next_in, remembered_next};

pub fn routes() -> Routes {
    pages("/reset/{token}", LinkKind::Reset)
        .merge(pages("/confirm/{token}", LinkKind::Invitation))
        .merge(pages("/verify/{token}", LinkKind::Verification))
        .form("/confirm/{token}/renew", async || see_other("/sign-in"), renew)
}

fn pages(path: &'static str, kind: LinkKind) -> Routes {
    Routes::default().form(
        path,
        move |State(services), frame, Segment(token)| {
            page(services, frame, kind, Token::presented(&token), Form::default())
        },
        move |ctx, frame, Segment(token), headers, Posted(form)| {
            submit(ctx, frame, kind, Token::presented(&token), headers, form)
        },
    )
}

#[derive(Template)]
#[template(path = "session/link.html")]
struct LinkPage<'a> {
    frame: Frame,
    form: &'a Form,
    holder: LinkHolder,
    kind: LinkKind,
    token: Token,
}

impl LinkPage<'_> {
    fn heading(&self) -> &'static str {
        match (self.kind, self.holder.has_credentials) {
            (LinkKind::Reset, _) => t!(choose_new_password),
            (_, true) => t!(verify_your_email),
            _ if self.holder.methods.providers.is_empty() && !self.holder.methods.passkey => {
                t!(set_your_password)
            }
            _ => t!(set_up_your_account),
        }
    }
}

/// With no `token`, a new link has just been asked for.
#[derive(Template)]
#[template(path = "session/expired.html")]
struct ExpiredPage {
    frame: Frame,
    token: Option<Token>,
}

async fn page(services: Services, frame: Frame, kind: LinkKind, token: Token, form: Form) -> Reply {
    let mut holder = match services.link_holder(kind, &token).await {
        Err(Error::Refused(Refusal::DeadLink))
            if kind == LinkKind::Invitation && services.may_renew(&token).await? =>
        {
            return Ok((StatusCode::GONE, html(ExpiredPage { frame, token: Some(token) })?)
                .into_response());
        }
        holder => holder?,
    };
    holder.methods.passkey &= frame.offers_passkeys;
    if kind == LinkKind::Reset || (holder.methods.providers.is_empty() && !holder.methods.passkey) {
        holder.methods.by_password()?;
        holder.methods.providers.clear();
    }
    form.reply(LinkPage { frame: frame.with(&form), form: &form, holder, kind, token })
}

async fn renew(State(services): State<Services>, frame: Frame, token: Segment) -> Reply {
    services.renew_invitation(&Token::presented(&token)).await?;
    html(ExpiredPage { frame, token: None })
}

async fn submit(
    Visitor { services, device }: Visitor,
    frame: Frame,
    kind: LinkKind,
    token: Token,
    headers: HeaderMap,
    mut form: Form,
) -> Reply {
    let used = match services.use_link(kind, &token, &form.sent(), &device).await {
        Ok(used) => used,
        Err(error) => {
            if !matches!(error, Error::Refused(Refusal::DeadLink)) {
                form.refused(error)?;
            }
            return page(services, frame, kind, token, form).await;
        }
    };
    let (mut onward, settings) = (remembered_next(&services, &headers), &services.settings);
    // The page for signing in does not know whose it is.
    if used.holder_has_language() {
        onward.add(SWITCH, frame.language());
    }
    let mut response = match kind {
        LinkKind::Reset => see_other(&onward.link("/sign-in")),
        _ => see_other(next_in(&onward).unwrap_or("/")),
    };
    let notice = match kind {
        LinkKind::Invitation => {
            // The password is set whatever happens here, and without a session they are asked for it.
            match services.sign_in_browser_by_link(used, &device).await {
                Ok(session) => cookies::sign_in(settings, &mut response, &session),
                Err(error) => {
                    tracing::warn!(%error, "someone who set a password was not signed in")
                }
            }
            t!(ready_with_password)
        }
        LinkKind::Reset => {
            match services.remember_browser_of(&used, &device).await {
                Ok(browser) => browser
                    .iter()
                    .for_each(|it| cookies::BROWSER.set(settings, &mut response, it.expose())),
                Err(error) => {
                    tracing::warn!(%error, "a browser that reset a password was not remembered")
                }
            }
            t!(reset_done)
        }
        LinkKind::Verification | LinkKind::Proof => t!(email_verified),
    };
    cookies::NOTICE.set(settings, &mut response, notice);
    Ok(response)
}
