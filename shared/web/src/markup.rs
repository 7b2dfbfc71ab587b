//! A message that has tags in it. Its own text is trusted, and its variables are not.

use std::fmt;

use askama::filters::{Html, HtmlSafe, escape};
use staffroom_languages::Message;

/// As `t!`, for a template.
#[macro_export]
macro_rules! h {
    ($($message:tt)*) => {
        $crate::Markup::of(staffroom_languages::message!($($message)*))
    };
}

pub struct Markup(String);

impl Markup {
    /// In a message, `<span>` is what only a screen reader says.
    pub fn of(message: Message) -> Self {
        let text = message.with_each_value(escaped).text();
        Self(text.replace("<span>", r#"<span class="visually-hidden">"#))
    }

    /// Says where its `<a>` leads.
    pub fn to(self, address: impl ToString) -> Self {
        Self(self.0.replace("<a>", &format!(r#"<a href="{}">"#, escaped(&address.to_string()))))
    }
}

pub(crate) fn escaped(text: &str) -> String {
    let Ok(text) = escape(text, Html);
    text.to_string()
}

impl fmt::Display for Markup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl HtmlSafe for Markup {}
