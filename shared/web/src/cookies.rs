//! The cookies that pages use. The API uses none.

use axum::{
    http::{HeaderMap, HeaderName, HeaderValue, header},
    response::Response,
};
use cookie::{Cookie, SameSite, time::Duration};
use staffroom_services::{
    settings::Settings,
    sign_in::{BROWSER_KNOWN_FOR, BrowserSession, SESSION_LIFETIME, TIME_FOR_A_CODE},
    token::Token,
};

pub struct NamedCookie {
    name: &'static str,
    seconds: i64,
}

pub const SESSION: NamedCookie =
    NamedCookie { name: "staffroom_session", seconds: SESSION_LIFETIME.num_seconds() };
/// Outlasts signing out, and gives this browser its own count of failed sign-ins.
pub const BROWSER: NamedCookie =
    NamedCookie { name: "staffroom_browser", seconds: BROWSER_KNOWN_FOR.num_seconds() };
/// Carries a sentence from a form's handler to the next page, which clears it.
pub const NOTICE: NamedCookie = NamedCookie { name: "staffroom_notice", seconds: 60 };
/// Opens the forms that were kept when their session ran out.
pub const UNSENT: NamedCookie =
    NamedCookie { name: "staffroom_unsent", seconds: crate::unsent::KEPT_FOR.num_seconds() };
/// Where this browser was going, for after a mailed link has been used in it.
pub const NEXT: NamedCookie = NamedCookie { name: "staffroom_next", seconds: 60 * 60 };
/// The sign-in that awaits a second factor in this browser.
pub const CHALLENGE: NamedCookie =
    NamedCookie { name: "staffroom_challenge", seconds: TIME_FOR_A_CODE.num_seconds() };
/// Someone signed out here, and may still be signed in at their identity provider.
pub const SIGNED_OUT: NamedCookie =
    NamedCookie { name: "staffroom_signed_out", seconds: BROWSER_KNOWN_FOR.num_seconds() };
/// Ties a sign-in at an identity provider, or a passkey's challenge, to the browser that began it.
pub const FLOW: NamedCookie = NamedCookie { name: "staffroom_flow", seconds: 60 * 60 };
/// What the switch on a signed-out page was last set to.
pub const LANGUAGE: NamedCookie = NamedCookie { name: "staffroom_language", seconds: 24 * 60 * 60 };

/// The browser's session token, not yet checked.
pub fn session(settings: &Settings, headers: &HeaderMap) -> Option<Token> {
    SESSION.read(settings, headers).as_deref().map(Token::presented)
}

pub fn sign_in(settings: &Settings, response: &mut Response, signed_in: &BrowserSession) {
    SESSION.set(settings, response, signed_in.session.token.expose());
    signed_in.browser.iter().for_each(|browser| BROWSER.set(settings, response, browser.expose()));
    NEXT.clear(settings, response);
}

pub fn sign_out(settings: &Settings, response: &mut Response) {
    SESSION.clear(settings, response);
    SIGNED_OUT.set(settings, response, "1");
}

impl NamedCookie {
    pub fn read(&self, settings: &Settings, headers: &HeaderMap) -> Option<String> {
        self.find(settings, headers, header::COOKIE).flatten()
    }

    /// What a reply with these headers sets it to. `Some(None)` clears it.
    pub(crate) fn given_in(
        &self,
        settings: &Settings,
        headers: &HeaderMap,
    ) -> Option<Option<String>> {
        self.find(settings, headers, header::SET_COOKIE)
    }

    fn find(
        &self,
        settings: &Settings,
        headers: &HeaderMap,
        line: HeaderName,
    ) -> Option<Option<String>> {
        let name = self.name(settings);
        // Lossily, so that another application's cookie on this host cannot hide ours.
        let lines =
            headers.get_all(line).iter().map(|line| String::from_utf8_lossy(line.as_bytes()));
        let cookie =
            lines.flat_map(Cookie::split_parse).flatten().find(|cookie| cookie.name() == name)?;
        Some(
            form_urlencoded::parse(cookie.value().as_bytes())
                .next()
                .map(|(value, _)| value.into_owned()),
        )
    }

    pub fn set(&self, settings: &Settings, response: &mut Response, value: &str) {
        self.write(settings, response, value, self.seconds);
    }

    pub fn clear(&self, settings: &Settings, response: &mut Response) {
        self.write(settings, response, "", 0);
    }

    fn write(&self, settings: &Settings, response: &mut Response, value: &str, seconds: i64) {
        let value: String = form_urlencoded::byte_serialize(value.as_bytes()).collect();
        let cookie = Cookie::build((self.name(settings), value))
            .path("/")
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(settings.is_https())
            .max_age(Duration::seconds(seconds));
        if let Ok(line) = HeaderValue::try_from(cookie.to_string()) {
            response.headers_mut().append(header::SET_COOKIE, line);
        }
    }

    /// The prefix stops a sibling subdomain from planting the cookie. It needs HTTPS.
    fn name(&self, settings: &Settings) -> String {
        format!("{}{}", if settings.is_https() { "__Host-" } else { "" }, self.name)
    }
}
