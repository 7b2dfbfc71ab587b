//! Sending a browser on to an application or an identity provider.

use std::convert::Infallible;

use askama::Template;
use axum::{
    extract::FromRequestParts,
    http::{HeaderValue, header, request::Parts},
};
use staffroom_services::{Error, Services};
use staffroom_web::{Form, Frame, Reply, html, let_forms_leave, see_other};

/// Browsers apply our `form-action 'self'` to every redirect that follows one of our forms, the
/// application's own included. So a browser that came from our pages leaves by a page that
/// refreshes at once, and the policy needs no exception.
pub struct Exit {
    frame: Frame,
    is_from_our_page: bool,
}

#[derive(Template)]
#[template(path = "views/leaving.html")]
struct LeavingPage<'a> {
    frame: Frame,
    heading: &'a str,
    address: &'a str,
}

#[derive(Template)]
#[template(path = "views/leaving_by_form.html")]
struct FormPage<'a> {
    frame: Frame,
    address: &'a str,
    answer: &'a Form,
}

impl FromRequestParts<Services> for Exit {
    type Rejection = Infallible;

    async fn from_request_parts(
        parts: &mut Parts,
        services: &Services,
    ) -> Result<Self, Infallible> {
        let text = |name| parts.headers.get(name).and_then(|value| value.to_str().ok());
        let ours = format!("{}/", services.settings.base_url);
        let is_from_our_page = text("sec-fetch-site") == Some("same-origin")
            || text("referer").is_some_and(|page| page.starts_with(&ours));
        Ok(Self { frame: Frame::signed_out(services).await, is_from_our_page })
    }
}

impl Exit {
    pub fn by_form(self, address: &str, answer: &Form) -> Reply {
        let mut response = html(FormPage { frame: self.frame, address, answer })?;
        let_forms_leave(response.headers_mut());
        Ok(response)
    }

    /// `registered` keeps any query of its own.
    pub fn to(self, registered: &str, answer: &Form) -> Reply {
        let query = answer.link("");
        let query = if registered.contains('?') { query.replacen('?', "&", 1) } else { query };
        self.go(&format!("{registered}{query}"), t!(leaving_for_application))
    }

    pub fn go(self, address: &str, heading: &str) -> Reply {
        if !self.is_from_our_page {
            return Ok(see_other(address));
        }
        let refresh = HeaderValue::try_from(format!("0; url={address}"))
            .map_err(|error| Error::while_trying("write an address", &error))?;
        let mut response = html(LeavingPage { frame: self.frame, heading, address })?;
        response.headers_mut().insert(header::REFRESH, refresh);
        Ok(response)
    }
}
