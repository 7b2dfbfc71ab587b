//! What `passkeys.js` calls for a challenge, and the forms that bring its answer.

use axum::http::HeaderMap;
use staffroom_rules::Refusal;
use staffroom_services::{
    Error, Services,
    sign_in::{Answer, Purpose, SignIn},
    token::Token,
};
use staffroom_web::{
    Form, Frame, PasswordAgain, Posted, Query, Reply, Routes, SessionCaller, SetupCaller, Visitor,
    cookies, ok, see_other,
};

use crate::views::{
    proof::go_on_with,
    sign_in::{
        code_page, failed_page, go_on, link_in, next_in, remembered_next, run_out, sign_in_page,
    },
};

pub fn routes() -> Routes {
    let start = async || see_other("/");
    Routes::default()
        .post("/passkeys/challenge", challenge)
        .form("/passkeys/sign-in", start, sign_in)
        .form("/passkeys/link", start, use_link)
        .form("/passkeys/prove", start, prove)
        .form("/passkeys/confirm", start, confirm)
}

pub fn answer_in<'a>(services: &Services, headers: &HeaderMap, form: &'a Form) -> Answer<'a> {
    let [ticket, credential] = PasswordAgain::PASSKEY_FIELDS.map(|name| form.value(name));
    let browser = cookies::FLOW.read(&services.settings, headers).unwrap_or_default();
    Answer { ticket, credential, browser: Token::presented(&browser) }
}

async fn challenge(
    Visitor { services, device }: Visitor,
    headers: HeaderMap,
    Posted(form): Posted,
) -> Reply {
    let browser = cookies::FLOW.read(&services.settings, &headers).filter(|it| !it.is_empty());
    let browser = browser.map_or_else(Token::random, |it| Ok(Token::presented(&it)))?;
    let ceremony = match form.value("purpose") {
        "use" => services.start_ceremony(Purpose::Use, &browser).await?,
        "accept" => {
            let (kind, token) = link_in(form.value("link"))?;
            services.start_ceremony(Purpose::Accept(kind, &token), &browser).await?
        }
        "add" => {
            let account =
                services.page_session(&device.session.ok_or(Refusal::NotSignedIn)?).await?;
            services.start_ceremony(Purpose::Add(&account), &browser).await?
        }
        _ => return Err(Refusal::invalid("purpose", "Give use, accept or add.").into()),
    };
    let mut response = ok(ceremony)?;
    cookies::FLOW.set(&services.settings, &mut response, browser.expose());
    Ok(response)
}

async fn sign_in(
    Visitor { services, device }: Visitor,
    (frame, headers): (Frame, HeaderMap),
    Posted(sent): Posted,
) -> Reply {
    let (answer, mut form) =
        (answer_in(&services, &headers, &sent), sent.only(&["next", "challenge"]));
    let challenge = form.get("challenge").map(Token::presented);
    match Box::pin(services.sign_in_by_passkey(&answer, challenge.as_ref(), &device)).await {
        Ok(sign_in) => return go_on(&services, frame, &form, &sign_in),
        Err(Error::Refused(Refusal::NotSignedIn)) => return run_out(&services, frame, &form).await,
        Err(error @ Error::Refused(Refusal::InvalidPasskey(_))) if challenge.is_some() => {
            form.refused(error)?;
            return code_page(&services, frame, form).await;
        }
        Err(error) => form.refused(error)?,
    }
    sign_in_page(&services, frame, &form).await
}

async fn use_link(
    Visitor { services, device }: Visitor,
    (frame, headers): (Frame, HeaderMap),
    Posted(form): Posted,
) -> Reply {
    let (answer, onward) =
        (answer_in(&services, &headers, &form), remembered_next(&services, &headers));
    let (kind, token) = link_in(form.value("link"))?;
    let used = Box::pin(services.use_link_by_passkey((kind, &token), &answer, &device)).await;
    let (mut response, notice) = match used {
        Ok(Some(session)) => {
            (go_on(&services, frame, &onward, &SignIn::Done(session))?, t!(ready_with_passkey))
        }
        Ok(None) => (see_other(next_in(&onward).unwrap_or("/")), t!(email_verified)),
        Err(error) => {
            return failed_page(frame, error, &format!("{}/{}", kind.path(), token.expose()));
        }
    };
    cookies::NOTICE.set(&services.settings, &mut response, notice);
    Ok(response)
}

async fn prove(
    ctx: SetupCaller,
    headers: HeaderMap,
    Query(query): Query,
    Posted(form): Posted,
) -> Reply {
    let (answer, back) =
        (answer_in(&ctx.services, &headers, &form), next_in(&query).unwrap_or("/account"));
    match ctx.services.prove_by_passkey(&ctx.account, &answer, &ctx.device).await {
        Ok(()) => Ok(see_other(back)),
        Err(error) => failed_page(ctx.frame, error, back),
    }
}

/// In place of the password, for a form that was held up.
async fn confirm(
    ctx: SessionCaller,
    headers: HeaderMap,
    Query(query): Query,
    Posted(form): Posted,
) -> Reply {
    let answer = answer_in(&ctx.services, &headers, &form);
    let proved = ctx.services.prove_by_passkey(&ctx.account, &answer, &ctx.device).await;
    go_on_with(&ctx.frame, form, &query, proved)
}
