//! The pages that a sign-in shows, however it began.

use askama::Template;
use axum::{http::HeaderMap, response::Response};
use staffroom_rules::{
    Refusal,
    lifecycle::{LinkKind, SecondStep},
    provider::ProviderName,
};
use staffroom_services::{Error, Services, sign_in::SignIn, token::Token};
use staffroom_web::{Form, Frame, Reply, SECOND_FACTOR_PAGE, cookies, html, see_other, unsent};

/// Says that a provider has just let the wrong account through, or none.
pub const AGAIN: &str = "again";
/// A browser drops a cookie that is much longer, once it is encoded.
const LONGEST_REMEMBERED: usize = 2500;

#[derive(Template)]
#[template(path = "session/sign_in.html")]
struct SignInPage<'a> {
    frame: Frame,
    form: &'a Form,
    /// The name of the one that sent them.
    application: Option<String>,
    providers: Vec<ProviderName>,
}

impl SignInPage<'_> {
    fn onward(&self, path: &str) -> String {
        self.form.only(&["next"]).link(path)
    }

    fn provider_path(&self, provider: &ProviderName) -> String {
        self.form.only(&["next", AGAIN]).link(&format!("/sign-in/with/{}", provider.id))
    }
}

pub async fn sign_in_page(services: &Services, frame: Frame, form: &Form) -> Reply {
    let request = request_in(form);
    let (application, providers) = tokio::try_join!(
        services.name_of_application(request.value("client_id")),
        services.provider_names()
    )?;
    form.reply(SignInPage { frame: frame.with(form), form, application, providers })
}

/// What an application asked, if that is why they are signing in.
pub fn request_in(form: &Form) -> Form {
    let query = form.value("next").strip_prefix("/oidc/authorize?").unwrap_or_default();
    form_urlencoded::parse(query.as_bytes()).collect()
}

#[derive(Template)]
#[template(path = "session/code.html")]
struct CodePage<'a> {
    frame: Frame,
    form: &'a Form,
    step: SecondStep,
}

/// Asks for the second factor of the sign-in whose `challenge` is in `form`, or else starts again.
pub async fn code_page(services: &Services, frame: Frame, mut form: Form) -> Reply {
    form.set("code", "");
    match services.second_step(&Token::presented(form.value("challenge"))).await {
        Ok(step) => form.reply(CodePage { frame: frame.with(&form), form: &form, step }),
        Err(Error::Refused(Refusal::NotSignedIn)) => run_out(services, frame, &form).await,
        Err(error) => Err(error.into()),
    }
}

pub async fn run_out(services: &Services, frame: Frame, form: &Form) -> Reply {
    let mut form = form.only(&["next"]);
    form.refused(Refusal::invalid("email", t!(sign_in_run_out)))?;
    sign_in_page(services, frame, &form).await
}

/// To the question for a second factor, or to where `form` says that they were going.
pub fn go_on(services: &Services, frame: Frame, form: &Form, sign_in: &SignIn) -> Reply {
    let settings = &services.settings;
    match sign_in {
        SignIn::Done(session) => {
            let mut response = see_other(next_in(form).unwrap_or("/"));
            if session.has_no_recovery_codes {
                response = see_other(&form.only(&["next"]).link(SECOND_FACTOR_PAGE));
                let notice = t!(no_recovery_codes_left);
                cookies::NOTICE.set(settings, &mut response, notice);
            }
            cookies::sign_in(settings, &mut response, session);
            Ok(response)
        }
        SignIn::NeedsMore(challenge, step) => {
            let mut form = form.only(&["next"]);
            form.add("challenge", challenge.expose());
            let mut response = html(CodePage { frame, form: &form, step: *step })?;
            cookies::CHALLENGE.set(settings, &mut response, challenge.expose());
            Ok(response)
        }
    }
}

/// The kind and token in the path of an invitation or a verification link.
pub fn link_in(path: &str) -> Result<(LinkKind, Token), Refusal> {
    let of_kind = |kind: LinkKind| {
        Some((kind, Token::presented(path.strip_prefix(kind.path())?.strip_prefix('/')?)))
    };
    of_kind(LinkKind::Invitation).or(of_kind(LinkKind::Verification)).ok_or(Refusal::DeadLink)
}

/// Says what went wrong, and leads `back`.
pub fn failed_page(frame: Frame, error: Error, back: &str) -> Reply {
    let form = Form::refusing(error)?;
    form.reply(page!("session/failed.html", frame, form: Form, back: str))
}

/// Where someone was going when they were stopped, if that is one of our pages.
pub fn next_in(form: &Form) -> Option<&str> {
    form.get("next").filter(|next| is_our_path(next))
}

/// An application's request is good only in the browser that it came in, so a cookie is the place for it.
pub fn remember_next(services: &Services, form: &Form, mut response: Response) -> Response {
    if let Some(next) = next_in(form).filter(|next| next.len() <= LONGEST_REMEMBERED) {
        cookies::NEXT.set(&services.settings, &mut response, next);
    }
    response
}

/// A form with the `next` that this browser remembers, if it has one.
pub fn remembered_next(services: &Services, headers: &HeaderMap) -> Form {
    let next = cookies::NEXT.read(&services.settings, headers).filter(|next| is_our_path(next));
    next.map(|next| ("next", next)).into_iter().collect()
}

/// Browsers read `//host` and `/\host` as another site, and skip tabs and line ends in an address.
fn is_our_path(next: &str) -> bool {
    next.starts_with('/')
        && !next.starts_with("//")
        && next.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\')
}

#[cfg(test)]
mod tests {
    use super::is_our_path;

    #[test]
    fn signing_in_leads_only_to_our_own_pages() {
        assert!(is_our_path("/settings/staff?q=ana%20sil"));
        for next in [
            "",
            "https://other.example",
            "//other.example",
            "/\\other.example",
            "/\t/other.example",
            "/é",
        ] {
            assert!(!is_our_path(next), "{next:?}");
        }
    }
}
