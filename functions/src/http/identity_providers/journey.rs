//! Sending a browser to a provider, and receiving it back.
//!
//! Whatever makes a link starts with a POST, so that no other site can start it.

use axum::{
    Extension,
    extract::{FromRequestParts, rejection::ExtensionRejection},
    http::{HeaderMap, request::Parts},
};
use staffroom_languages::Language;
use staffroom_rules::{
    Refusal,
    oidc::{AuthorizationRequest, Parameters},
    provider::{Kind, ProviderName},
};
use staffroom_services::{
    Error, Services,
    sign_in::{Arrival, Discovery, Intent, Onward, Prompt, SignIn, Trial},
    token::Token,
};
use staffroom_web::{
    Form, Frame, LINK_PAGE, Posted, Query, Reply, Routes, Segment, SessionCaller, SetupCaller,
    Visitor, cookies, html, once, see_other,
};

use super::pages::path_of;
use crate::views::{
    leaving::Exit,
    proof::Question,
    sign_in::{
        AGAIN, failed_page, go_on, link_in, next_in, remembered_next, request_in, sign_in_page,
    },
};

const ACCOUNT: &str = "/account";

pub fn routes() -> Routes {
    Routes::default()
        .form("/sign-in/with/{id}", sign_in, use_emailed_link)
        .get("/sign-in/callback", come_back)
        .get(LINK_PAGE, choose)
        .form("/account/providers/{id}/link", ask_to_link, link)
        .get("/account/providers/{id}/prove", prove)
        .post("/settings/sign-in/providers/{id}/try", try_it)
}

/// A browser on its way to a provider, or back.
struct Traveller {
    services: Services,
    discovery: Discovery,
    frame: Frame,
    /// From its cookie, which several tabs can share.
    token: Option<Token>,
    /// If someone has signed out here: the providers that have asked who is there since.
    asked_since: Option<String>,
}

impl FromRequestParts<Services> for Traveller {
    type Rejection = ExtensionRejection;

    async fn from_request_parts(
        parts: &mut Parts,
        services: &Services,
    ) -> Result<Self, Self::Rejection> {
        let Extension(discovery) = Extension::from_request_parts(parts, services).await?;
        let token =
            cookies::FLOW.read(&services.settings, &parts.headers).filter(|text| !text.is_empty());
        let frame = Frame::signed_out(services).await;
        let token = token.as_deref().map(Token::presented);
        let asked_since = cookies::SIGNED_OUT.read(&services.settings, &parts.headers);
        Ok(Self { services: services.clone(), discovery, frame, token, asked_since })
    }
}

impl Traveller {
    /// After a form it needs an `exit`.
    async fn send(self, id: &str, intent: Intent, onward: Onward, exit: Option<Exit>) -> Reply {
        let token = self.token.clone().map_or_else(Token::random, Ok)?;
        let back = &onward.back.clone();
        let sent =
            self.services.send_to_provider(&self.discovery, id, intent, onward, &token).await;
        let address = match sent {
            Ok(address) => address,
            Err(error) => return self.failed(error, back),
        };
        let mut response = exit.map_or_else(
            || Ok(see_other(&address)),
            |exit| exit.go(&address, t!(leaving_for_provider)),
        )?;
        cookies::FLOW.set(&self.services.settings, &mut response, token.expose());
        once::step(Ok(response))
    }

    fn failed(self, error: Error, back: &str) -> Reply {
        let error = match error {
            // Else signing in would lead back here, to a visit that is over.
            Error::Refused(Refusal::NotSignedIn) => {
                Refusal::invalid("", t!(session_ended_while_away)).into()
            }
            error => error,
        };
        failed_page(self.frame, error, back)
    }
}

async fn sign_in(traveller: Traveller, id: Segment, Query(query): Query) -> Reply {
    let request = request_in(&query);
    let must_ask_who = query.get(AGAIN).is_some()
        || traveller.asked_since.as_ref().is_some_and(|asked| !asked.contains(&*id));
    let prompt = match request.value("max_age").parse() {
        _ if request.get(AuthorizationRequest::DEMAND).is_some() => Prompt::Within(0),
        Ok(seconds) if must_ask_who => Prompt::WhichAccountWithin(seconds),
        Ok(seconds) => Prompt::Within(seconds),
        Err(_) if must_ask_who => Prompt::WhichAccount,
        Err(_) => Prompt::IfNeeded,
    };
    let onward = Onward {
        next: next_in(&query).unwrap_or("/").to_owned(),
        back: query.only(&["next"]).link("/sign-in"),
    };
    traveller.send(&id, Intent::to_sign_in(prompt), onward, None).await
}

async fn use_emailed_link(
    (traveller, exit, headers): (Traveller, Exit, HeaderMap),

    id: Segment,
    Posted(form): Posted,
) -> Reply {
    let back = form.value("link");
    let (kind, token) = link_in(back)?;
    let intent = traveller.services.intent_of_link(kind, &token, &id).await?;
    let next = next_in(&remembered_next(&traveller.services, &headers)).unwrap_or("/").to_owned();
    traveller.send(&id, intent, Onward { next, back: back.to_owned() }, Some(exit)).await
}

/// For someone whose role requires a provider that they have yet to link.
async fn choose(ctx: SetupCaller) -> Reply {
    if ctx.account.holder.caller().err() != Some(Refusal::LinkRequired) {
        return Ok(see_other(ACCOUNT));
    }
    let providers = ctx.account.methods_to_sign_in().providers;
    html(page!("providers/choose.html", ctx.frame, providers: [ProviderName]))
}

fn question(ctx: &SetupCaller, id: &str) -> Result<Question, Refusal> {
    let provider = ctx.account.holder.catalog().provider(id)?.name();
    Ok(Question {
        heading: t!(link_heading, provider = provider.name),
        explanation: t!(link_explanation, provider = provider.name),
        button: t!(go_on),
        action: format!("/account/providers/{}/link", provider.id),
    })
}

async fn ask_to_link(ctx: SetupCaller, id: Segment) -> Reply {
    ctx.account.may_link(&id)?;
    question(&ctx, &id)?.ask(&ctx.frame, &ctx.account, &Form::default())
}

async fn link(
    (ctx, traveller, exit): (SetupCaller, Traveller, Exit),
    id: Segment,
    Posted(form): Posted,
) -> Reply {
    ctx.account.may_link(&id)?;
    match ctx.services.start_linking(&ctx.account, &id, &form.sent(), &ctx.device).await {
        Ok(intent) => traveller.send(&id, intent, Onward::either_way(ACCOUNT), Some(exit)).await,
        Err(error) => question(&ctx, &id)?.ask_again(&ctx.frame, &ctx.account, form, error),
    }
}

async fn prove(ctx: SetupCaller, traveller: Traveller, id: Segment, Query(query): Query) -> Reply {
    let page = next_in(&query).unwrap_or(ACCOUNT);
    traveller.send(&id, Intent::to_prove(&ctx.account), Onward::either_way(page), None).await
}

async fn try_it(ctx: SessionCaller, traveller: Traveller, exit: Exit, id: Segment) -> Reply {
    let intent = Intent::to_try(&ctx.account)?;
    let page = path_of(ctx.account.caller.provider(&id)?);
    traveller.send(&id, intent, Onward::either_way(&page), Some(exit)).await
}

async fn come_back(
    Visitor { services, device }: Visitor,
    (mut traveller, headers): (Traveller, HeaderMap),

    Query(query): Query,
) -> Reply {
    let browser = traveller.token.clone().unwrap_or(Token::presented(""));
    let state = query.value("state");
    let Some(visit) = services.back_from_provider(state, &browser).await? else {
        // That page goes on to `next` unless a second factor is still awaited.
        if let Some(next) = services.earlier_arrival(state, &browser).await? {
            return Ok(see_other(&Form::from_iter([("next", next)]).link("/sign-in/code")));
        }
        let over = t!(visit_over);
        let onward = remembered_next(&services, &headers);
        return traveller
            .failed(Refusal::Malformed(over.to_owned()).into(), next_in(&onward).unwrap_or("/"));
    };
    let mut onward = Form::from_iter([("next", &*visit.onward.next)]);
    let given = Parameters(query.pairs());
    let arrival = services.arrive(&traveller.discovery, &visit, given, &device).await;
    if matches!(arrival, Ok(Arrival::SignedIn(_) | Arrival::Accepted(_)))
        && let Err(error) = services.remember_arrival(state, &browser, &visit.onward.next).await
    {
        tracing::warn!(%error, "a sign-in at a provider was not remembered");
    }
    let (mut response, notice) = match arrival {
        Ok(Arrival::SignedIn(sign_in @ SignIn::Done(_))) if !visit.is_sign_in() => {
            (go_on(&services, traveller.frame, &onward, &sign_in)?, t!(linked_notice))
        }
        Ok(Arrival::SignedIn(sign_in)) => {
            let mut response = go_on(&services, traveller.frame, &onward, &sign_in)?;
            if let Some(asked) = traveller.asked_since.filter(|it| !it.contains(&visit.provider)) {
                cookies::SIGNED_OUT.set(
                    &services.settings,
                    &mut response,
                    &(asked + &visit.provider),
                );
            }
            return Ok(response);
        }
        Ok(Arrival::Accepted(session)) => {
            (go_on(&services, traveller.frame, &onward, &SignIn::Done(session))?, t!(ready))
        }
        Ok(Arrival::Verified) => (see_other(&visit.onward.next), t!(email_verified)),
        Ok(Arrival::Linked) => (see_other(&visit.onward.next), t!(linked_notice)),
        Ok(Arrival::Proved) => return Ok(see_other(&visit.onward.next)),
        Ok(Arrival::Tried(trial)) => {
            // It is one of the office's pages.
            return Language::ENGLISH.speak_now(|| {
                let frame = traveller.frame.signed_in(&trial.account.caller, &visit.onward.back);
                html(page!("providers/trial.html", frame, trial: Trial))
            });
        }
        Err(error) if visit.is_sign_in() => {
            onward.add(AGAIN, 1);
            onward.refused(error)?;
            return sign_in_page(&services, traveller.frame, &onward).await;
        }
        Err(error) => {
            let session = device.session.unwrap_or(Token::presented(""));
            if let Ok(caller) = services.caller(&session).await {
                traveller.frame = traveller.frame.signed_in(&caller, &visit.onward.back);
            }
            return traveller.failed(error, &visit.onward.back);
        }
    };
    cookies::NOTICE.set(&services.settings, &mut response, notice);
    Ok(response)
}
