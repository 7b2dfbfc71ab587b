//! Asking for the password again in the middle of a form, which loses nothing that was typed.
//!
//! The page carries the form in hidden fields. Once the password or passkey is right, a 307 makes the browser
//! post them to where they were going.

use askama::Template;

use crate::{Form, Frame, Reply, once};

#[derive(Template)]
#[template(path = "password_again.html")]
pub struct PasswordAgain<'a> {
    frame: Frame,
    form: &'a Form,
    onward: Form,
}

impl<'a> PasswordAgain<'a> {
    pub const PATH: &'static str = "/account/confirm";
    pub const FIELD: &'static str = "your_password";
    /// The script adds these to a form whose button asks for a passkey.
    pub const PASSKEY_FIELDS: [&'static str; 2] = ["passkey_ticket", "passkey_credential"];

    pub(crate) fn is_proof(name: &str) -> bool {
        name == Self::FIELD || Self::PASSKEY_FIELDS.contains(&name)
    }

    pub(crate) fn is_taken_at(path: &str) -> bool {
        path == Self::PATH || path.starts_with("/passkeys/")
    }

    /// For `form`, which was on its way to `next`.
    pub fn ask(frame: &Frame, form: &'a Form, next: &str) -> Reply {
        form.reply(Self {
            frame: frame.with(form),
            form,
            onward: Form::from_iter([("next", next)]),
        })
    }

    fn carried(&self) -> impl Iterator<Item = &(String, String)> {
        self.form.pairs().iter().filter(|(name, _)| !Self::is_proof(name) && name != once::FIELD)
    }
}
