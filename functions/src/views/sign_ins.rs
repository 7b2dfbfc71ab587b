//! The words for sign-ins and second factors. `views/sign_ins.html` is their table.

use staffroom_rules::sign_ins::{FactorKind, Method, Outcome, SignIn};

use super::standing::Tag;

pub fn factor_in_words(kind: FactorKind) -> &'static str {
    match kind {
        FactorKind::None => "None",
        FactorKind::App => t!(authenticator_app),
        FactorKind::Passkey => t!(passkey),
        FactorKind::Provider => "Their identity provider's",
    }
}

pub fn method_in_words(method: Method) -> &'static str {
    match method {
        Method::Password => "With a password",
        Method::Passkey => "With a passkey",
        Method::IdentityProvider => "Through an identity provider",
        Method::Link => "By an emailed link",
        Method::Session => "While signed in",
    }
}

pub fn attempt(sign_in: &SignIn) -> String {
    match (&sign_in.application, sign_in.method) {
        (Some(name), _) => format!("Opening {name}"),
        (None, Method::Session) => "Confirming a change to their account".to_owned(),
        (None, method) => method_in_words(method).to_owned(),
    }
}

pub fn outcome_tag(outcome: Outcome) -> Tag {
    let (text, tone) = match outcome {
        Outcome::Success => ("Signed in", "good"),
        Outcome::WrongPassword => ("Wrong password", "bad"),
        Outcome::WrongCode => ("Wrong code", "bad"),
        Outcome::WrongPasskey => ("Passkey not accepted", "bad"),
        Outcome::NotActive => ("No access at the time", "warn"),
        Outcome::NotAllowed => ("Not allowed for their roles", "warn"),
    };
    Tag::new(tone, text)
}
