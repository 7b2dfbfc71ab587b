//! Someone at work on their own sign-in, and what they are using.

use std::net::IpAddr;

use axum::{
    extract::FromRequestParts,
    http::{header, request::Parts},
};
use staffroom_rules::Refusal;
use staffroom_services::{
    Services,
    sign_in::{Account, Device, LiveSession},
    token::Token,
};

use crate::{Bearer, Failure, Frame, Navigation, Reply, caller, cookies};

/// Where someone is sent who needs a second factor and has none.
pub const SECOND_FACTOR_PAGE: &str = "/account/second-factor";
pub const PASSKEY_PAGE: &str = "/account/passkeys/new";
/// Where someone is sent whose role requires a provider that they have not linked.
pub const LINK_PAGE: &str = "/account/providers";
/// Where an owner is sent who has no password.
pub const PASSWORD_PAGE: &str = "/account/password";

/// Someone at work on their own account. Never an API key.
pub struct SessionCaller<A = Account> {
    pub services: Services,
    pub account: A,
    pub frame: Frame,
    pub device: Device,
}

/// The same, for the few routes that are open to a session which still owes something.
pub type SetupCaller = SessionCaller<LiveSession>;

impl FromRequestParts<Services> for SetupCaller {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let account = if parts.uri.path().starts_with("/api/") {
            let Bearer(token) = Bearer::from_request_parts(parts, services).await?;
            if token.is_api_key() {
                services.api_caller(&token).await?.is_person()?;
            }
            services.api_session(&token).await?
        } else {
            let token = cookies::session(&services.settings, &parts.headers);
            services.page_session(&token.ok_or(Refusal::NotSignedIn)?).await?
        };
        let mut frame = Frame::new(&services.settings).of(
            account.holder.id(),
            account.holder.catalog(),
            parts.uri.path(),
        );
        frame.navigation = account
            .holder
            .caller()
            .map(|it| Navigation::of(it, parts.uri.path()))
            .unwrap_or_default();
        (frame.has_passkey, frame.has_password) =
            (!account.passkeys().is_empty(), account.has_password());
        Ok(Self {
            frame: caller::keep(frame, services, parts),
            services: services.clone(),
            device: device(parts, services),
            account,
        })
    }
}

impl FromRequestParts<Services> for SessionCaller {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        let SetupCaller { services, account, frame, device } =
            SetupCaller::from_request_parts(parts, services).await?;
        Ok(Self { services, account: account.account()?, frame, device })
    }
}

impl<A> SessionCaller<A> {
    /// Goes on to `location`, which shows `notice` once.
    pub fn done(&self, location: &str, notice: &str) -> Reply {
        caller::done(&self.services, location, notice)
    }
}

/// Where a request comes from, as told by whatever accepted its connection.
#[derive(Clone, Copy)]
pub struct SourceAddress(pub IpAddr);

/// Someone who need not be signed in.
pub struct Visitor {
    pub services: Services,
    pub device: Device,
}

impl FromRequestParts<Services> for Visitor {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, services: &Services) -> Result<Self, Failure> {
        Ok(Self { services: services.clone(), device: device(parts, services) })
    }
}

/// The browser or program that a request comes from.
fn device(parts: &Parts, services: &Services) -> Device {
    let token = cookies::BROWSER.read(&services.settings, &parts.headers);
    let user_agent = parts.headers.get(header::USER_AGENT).and_then(|value| value.to_str().ok());
    Device {
        token: token.as_deref().map(Token::presented),
        session: cookies::session(&services.settings, &parts.headers),
        user_agent: user_agent.unwrap_or_default().to_owned(),
        address: parts.extensions.get().map(|SourceAddress(address)| *address),
    }
}
