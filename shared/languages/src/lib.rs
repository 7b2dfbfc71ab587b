//! What people who are no administrators read, in each language, and the language in which a task
//! speaks. Outside [`Language::speak`] that is English, so the office's pages, the API and whatever
//! is stored stay so.

#[cfg(test)]
mod check;
mod language;
mod message;
mod pseudo;
#[cfg(test)]
mod tests;

pub use language::Language;
pub use message::{Message, grouped, plain};
pub use pseudo::use_pseudo_language;

struct Entry {
    code: &'static str,
    name: &'static str,
    other_names: &'static str,
    source: &'static str,
}

include!(concat!(env!("OUT_DIR"), "/declared.rs"));

/// A message of `messages/en.ftl` in the present language: `t!(sign_in)`, or `t!(tick_one, name)`, or
/// `t!(people, count = 2)`. It compiles only with exactly the variables that the message has.
#[macro_export]
macro_rules! t {
    ($id:ident) => {
        $crate::plain($crate::messages::$id {}, stringify!($id))
    };
    ($($message:tt)*) => {
        $crate::message!($($message)*).text()
    };
}

/// As [`t!`], not yet put into words.
#[macro_export]
macro_rules! message {
    (@value $name:ident $value:expr) => { $value };
    (@value $name:ident) => { $name };
    ($id:ident $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::Message::new(
            $crate::messages::$id { $($name: ()),* },
            stringify!($id),
            vec![$((stringify!($name), $crate::message!(@value $name $($value)?).to_string())),*],
        )
    };
}
