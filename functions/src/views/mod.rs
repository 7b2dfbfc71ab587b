//! Pieces of pages and replies that several functions use.

/// A page whose template needs only its frame and a few variables, which it borrows.
macro_rules! page {
    ($path:tt, $frame:expr, $($name:ident: $type:ty),*) => {{
        #[derive(askama::Template)]
        #[template(path = $path)]
        struct Page<'a> {
            frame: staffroom_web::Frame,
            $($name: &'a $type),*
        }
        Page { frame: $frame, $($name: &$name),* }
    }};
}

pub mod accounts;
pub mod action;
pub mod batches;
pub mod cautions;
pub mod details;
pub mod first_steps;
pub mod forecast;
pub mod history;
pub mod leaving;
pub mod overview;
pub mod pager;
pub mod proof;
pub mod read_early;
pub mod roles;
pub mod scopes;
pub mod sign_in;
pub mod sign_ins;
pub mod staff_form;
pub mod standing;
pub mod terms;
pub mod terms_form;

/// The items of a list that was typed with commas, semicolons or line ends between them.
pub fn split_list(typed: &str) -> impl Iterator<Item = &str> {
    typed.split([',', ';', '\n']).map(str::trim).filter(|item| !item.is_empty())
}

pub fn join<T: ToString>(items: impl IntoIterator<Item = T>, between: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(between)
}
