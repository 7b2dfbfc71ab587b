//! A form that was left open must not undo a newer change, so it carries the tag of what it showed.

use askama::{Template, filters::HtmlSafe};
use axum::http::StatusCode;
use staffroom_rules::request::{Object, Request, Sent, Tagged};

use super::Form;

const ETAG: &str = "etag";

#[derive(Template)]
#[template(
    source = r#"{% if let Some(tag) = self.0 %}<input type="hidden" name="{{ ETAG }}" value="{{ tag }}"{% if self.1 %} data-stale{% endif %}>{% endif %}"#,
    ext = "html"
)]
pub struct EtagField<'a>(Option<&'a str>, bool);

impl HtmlSafe for EtagField<'_> {}

impl Form {
    /// This form, as one that shows `saved`.
    pub fn showing(mut self, saved: &(impl Tagged + ?Sized)) -> Self {
        self.set(ETAG, saved.etag());
        self
    }

    pub fn etag_field(&self) -> EtagField<'_> {
        EtagField(self.get(ETAG), self.is_stale())
    }

    pub fn tags(&self) -> Option<Vec<String>> {
        self.get(ETAG).map(|tag| vec![tag.to_owned()])
    }

    /// `body`, as a request that holds only while what this form showed is unchanged.
    pub fn send<T: Request>(&self, body: Object) -> Sent<T> {
        Sent::from(body).if_match(self.tags())
    }

    pub fn is_stale(&self) -> bool {
        self.status == StatusCode::PRECONDITION_FAILED
    }

    /// If it was refused as stale, each answer that differs from `saved` says so, and sending it
    /// again replaces that.
    pub fn compare_with(&mut self, mut saved: Self) {
        if self.is_stale() {
            // It says why, and replaces nothing.
            saved.set("reason", self.value("reason"));
            self.set(ETAG, saved.value(ETAG));
            self.saved = Some(Box::new(saved));
        }
    }
}
