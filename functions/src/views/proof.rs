//! Asking someone who is signed in to prove who they are, by password, passkey or provider.

use askama::Template;
use axum::response::{IntoResponse, Redirect};
use staffroom_services::{
    Error,
    sign_in::{Asked, LiveSession},
};
use staffroom_web::{
    Form, Frame, PASSKEY_PAGE, PasswordAgain, Reply, SECOND_FACTOR_PAGE, see_other, unsent,
};

use super::sign_in::next_in;

/// What a page must ask for. `views/proof.html` shows what must come first.
pub struct Proof {
    pub asked: Asked,
    /// Leads back to the page.
    back: Form,
}

impl Proof {
    pub fn new(asked: Asked, path: &str, form: &Form) -> Self {
        Self { asked, back: Form::from_iter([("next", form.only(&["next"]).link(path))]) }
    }

    pub fn via(&self, path: &str) -> String {
        self.back.link(path)
    }

    pub fn visits(&self) -> impl Iterator<Item = (&str, String)> {
        self.asked.first.iter().flat_map(|methods| &methods.providers).map(|provider| {
            (&*provider.name, self.via(&format!("/account/providers/{}/prove", provider.id)))
        })
    }
}

/// A change to one's own sign-in that takes nothing but proof.
pub struct Question {
    pub heading: String,
    pub explanation: String,
    pub button: &'static str,
    pub action: String,
}

#[derive(Template)]
#[template(path = "account/proof.html")]
struct ProofPage<'a> {
    frame: Frame,
    form: &'a Form,
    question: Question,
    proof: Proof,
    email: String,
    may_cancel: bool,
    is_for_everyone: bool,
}

impl Question {
    pub fn ask(self, frame: &Frame, session: &LiveSession, form: &Form) -> Reply {
        let (own, proof) =
            (session.holder.own_view()?, Proof::new(session.asked(), &self.action, form));
        form.reply(ProofPage {
            frame: frame.with(form),
            form,
            proof,
            email: own.email.to_string(),
            is_for_everyone: self.action == SECOND_FACTOR_PAGE
                && session.holder.catalog().sign_in.second_factor_for_everyone,
            may_cancel: session.holder.caller().is_ok(),
            question: self,
        })
    }

    pub fn ask_again(
        self,
        frame: &Frame,
        session: &LiveSession,
        mut form: Form,
        error: Error,
    ) -> Reply {
        form.refused(error)?;
        form.set("code", "");
        self.ask(frame, session, &form)
    }
}

/// Sends a `form` that was held up on to where `query` says, if it was `proved` who sent it.
pub fn go_on_with(frame: &Frame, mut form: Form, query: &Form, proved: Result<(), Error>) -> Reply {
    // Only to the pages that can ask, since the browser will send the proof there too.
    let next = next_in(query).filter(|next| next.starts_with("/settings/"));
    let Err(error) = proved else {
        return Ok(
            next.map_or_else(|| see_other("/"), |next| Redirect::temporary(next).into_response())
        );
    };
    form.refused(error)?;
    PasswordAgain::ask(frame, &form, next.unwrap_or_default())
}
