//! Asking someone who is signed in to prove who they are, by password or at their provider.

use askama::Template;
use staffroom_rules::provider::ProviderName;
use staffroom_services::{Error, sign_in::LiveSession};
use staffroom_web::{Form, Frame, Reply, unsent};

/// What a page must ask for. `views/proof.html` shows the providers.
pub struct Proof {
    pub asks_for_password: bool,
    pub must_visit_provider: bool,
    providers: Vec<ProviderName>,
    /// The page that they come back to.
    here: String,
}

impl Proof {
    pub fn of(session: &LiveSession, path: &str, form: &Form) -> Self {
        let (methods, must_visit_provider) =
            (session.methods_to_prove(), session.must_visit_provider());
        let here = form.only(&["next"]).link(path);
        Self {
            asks_for_password: methods.password,
            must_visit_provider,
            providers: methods.providers,
            here,
        }
    }

    pub fn visits(&self) -> impl Iterator<Item = (&str, String)> {
        let back = Form::from_iter([("next", &*self.here)]);
        self.providers.iter().map(move |provider| {
            (&*provider.name, back.link(&format!("/account/providers/{}/prove", provider.id)))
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
    asks_for_code: bool,
    may_cancel: bool,
}

impl Question {
    pub fn ask(self, frame: &Frame, session: &LiveSession, form: &Form) -> Reply {
        let (own, proof) = (session.holder.own_view()?, Proof::of(session, &self.action, form));
        form.reply(ProofPage {
            frame: frame.with(form),
            form,
            question: self,
            proof,
            email: own.email.to_string(),
            asks_for_code: own.second_factor,
            may_cancel: session.holder.caller().is_ok(),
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
