//! Who is calling: a bearer token for the API, a cookie for pages. Neither opens the other's routes.

use std::sync::{Arc, OnceLock};

use axum::{
    extract::FromRequestParts,
    http::{header, request::Parts},
};
use staffroom_rules::{Refusal, policy::Caller};
use staffroom_services::{Services, token::Token};

use crate::{Failure, Frame, Reply, cookies, see_other};

/// The token in `Authorization`, not yet checked.
pub struct Bearer(pub Token);

impl FromRequestParts<Services> for Bearer {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, _: &Services) -> Result<Self, Failure> {
        let given = parts
            .headers
            .get(header::AUTHORIZATION)
            .and_then(|value| value.to_str().ok()?.split_once(' '));
        let (_, token) = given
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            .ok_or(Refusal::NotSignedIn)?;
        Ok(Self(Token::presented(token.trim())))
    }
}

/// A caller of the API: someone signed in, or an API key.
pub struct ApiCaller {
    pub services: Services,
    pub caller: Caller,
}

impl FromRequestParts<Services> for ApiCaller {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let Bearer(token) = Bearer::from_request_parts(parts, services).await?;
        Ok(Self { caller: services.api_caller(&token).await?, services: services.clone() })
    }
}

/// A signed-in person in a browser.
pub struct PageCaller {
    pub services: Services,
    pub caller: Caller,
    pub frame: Frame,
}

impl FromRequestParts<Services> for PageCaller {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let token =
            cookies::session(&services.settings, &parts.headers).ok_or(Refusal::NotSignedIn)?;
        let caller = services.caller(&token).await?;
        let frame = keep(
            Frame::new(&services.settings).signed_in(&caller, parts.uri.path()),
            services,
            parts,
        );
        Ok(Self { services: services.clone(), caller, frame })
    }
}

impl PageCaller {
    /// Goes on to `location`, which shows `notice` once.
    pub fn done(&self, location: &str, notice: &str) -> Reply {
        done(&self.services, location, notice)
    }
}

/// Keeps `frame` for the error page, and gives it the notice that is waiting.
pub(crate) fn keep(frame: Frame, services: &Services, parts: &Parts) -> Frame {
    if let Some(slot) = parts.extensions.get::<FrameSlot>() {
        slot.set(frame.clone());
    }
    frame.with_notice(&services.settings, parts)
}

pub(crate) fn done(services: &Services, location: &str, notice: &str) -> Reply {
    let mut response = see_other(location);
    cookies::NOTICE.set(&services.settings, &mut response, notice);
    Ok(response)
}

/// Keeps the caller's navigation for the error page, should their request fail.
#[derive(Clone, Default)]
pub(crate) struct FrameSlot(Arc<OnceLock<Frame>>);

impl FrameSlot {
    pub fn set(&self, frame: Frame) {
        self.0.get_or_init(|| frame);
    }

    pub fn get(&self) -> Option<Frame> {
        self.0.get().cloned()
    }
}
