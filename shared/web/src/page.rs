//! What happens around a page's handler: its form is carried out once, and a failure becomes a page
//! or a detour.

use axum::{
    body::{self, Bytes, HttpBody},
    extract::Request,
    http::{HeaderMap, Method, Uri},
    middleware::Next,
    response::{IntoResponse, Response},
};
use staffroom_rules::Refusal;
use staffroom_services::Services;

use crate::{
    Form, Frame, LINK_PAGE, PASSKEY_PAGE, PASSWORD_PAGE, PasswordAgain, Problem, Reply,
    SECOND_FACTOR_PAGE, caller::FrameSlot, cookies, input, once, see_other, unsent,
};

/// More than any handler accepts.
const LARGEST: usize = 6 << 20;

/// Where someone goes first who is refused for one of these.
const DETOURS: [(Refusal, &str); 5] = [
    (Refusal::NotSignedIn, "/sign-in"),
    (Refusal::SecondFactorRequired, SECOND_FACTOR_PAGE),
    (Refusal::PasskeyRequired, PASSKEY_PAGE),
    (Refusal::LinkRequired, LINK_PAGE),
    (Refusal::OwnerNeedsPassword, PASSWORD_PAGE),
];

pub fn detour_for(code: &str) -> Option<&'static str> {
    DETOURS.iter().find(|(refusal, _)| refusal.code() == code).map(|(_, page)| *page)
}

pub(crate) struct Page<'a> {
    services: &'a Services,
    method: Method,
    uri: Uri,
    pub headers: HeaderMap,
    frame: FrameSlot,
}

impl<'a> Page<'a> {
    pub fn of(services: &'a Services, request: &mut Request) -> Self {
        let frame = FrameSlot::default();
        request.extensions_mut().insert(frame.clone());
        Self {
            services,
            method: request.method().clone(),
            uri: request.uri().clone(),
            headers: request.headers().clone(),
            frame,
        }
    }

    pub async fn submit(&self, request: Request, next: Next) -> Reply {
        // Its handler says what the limit is.
        if request.body().size_hint().lower() > LARGEST as u64 {
            return Ok(next.run(request).await);
        }
        let (head, body) = request.into_parts();
        let broken = |_| Refusal::Malformed(t!(form_broken).to_owned());
        let sent = body::to_bytes(body, LARGEST).await.map_err(broken)?;
        let handle = async |request| self.present(next.run(request).await, sent.clone()).await;
        let session = cookies::session(&self.services.settings, &head.headers);
        let mut reply = once::answer(self.services, (head, sent.clone()), handle).await;
        match &mut reply {
            Ok(response) if response.extensions().get::<once::NotCarriedOut>().is_none() => {
                unsent::forget_if_sent(self.services, &self.headers, &sent, response);
            }
            // No handler has run, so nothing has found whose page this is.
            Err(_) => {
                if let Some(token) = session
                    && let Ok(caller) = self.services.caller(&token).await
                {
                    self.frame.set(
                        Frame::new(&self.services.settings).signed_in(&caller, self.uri.path()),
                    );
                }
            }
            Ok(_) => {}
        }
        reply
    }

    async fn frame(&self, problem: &Problem) -> Frame {
        match self.frame.get() {
            Some(frame) => frame,
            // The table may be what has failed.
            None if problem.status.is_server_error() => Frame {
                branding: self.services.remembered_branding(),
                ..Frame::new(&self.services.settings)
            },
            None => Frame::signed_out(self.services).await.at(&self.uri),
        }
    }

    /// Leaves alone a reply that is no failure.
    pub async fn present(&self, mut response: Response, sent: Bytes) -> Response {
        let Some(problem) = response.extensions_mut().remove::<Problem>() else { return response };
        if problem.code == Refusal::PasswordNeeded.code() {
            let form = input::decode(&sent).unwrap_or_default();
            return (
                problem.status,
                PasswordAgain::ask(&self.frame(&problem).await, &form, self.uri.path()),
            )
                .into_response();
        }
        match detour_for(problem.code) {
            None if self.is_dead_end(&problem) => see_other("/"),
            None => {
                let frame = self.frame(&problem).await;
                problem.into_page(frame, self.uri.path(), response)
            }
            Some(detour) if self.method.is_safe() => {
                let next = self.uri.path_and_query().map(|next| ("next", next.as_str()));
                see_other(&Form::from_iter(next.filter(|(_, next)| *next != "/")).link(detour))
            }
            Some(detour) => {
                Box::pin(unsent::keep(self.services, &self.uri, &self.headers, sent, detour)).await
            }
        }
    }

    /// Whether something has just succeeded, and led on to a page that is not for this reader.
    fn is_dead_end(&self, problem: &Problem) -> bool {
        self.method.is_safe()
            && problem.code == Refusal::Forbidden("").code()
            && cookies::NOTICE.read(&self.services.settings, &self.headers).is_some()
    }
}
