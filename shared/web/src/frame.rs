//! What `layout.html` puts around every page. A page's template has it as its field `frame`.

use std::convert::Infallible;

use askama::filters::Safe;
use axum::{
    extract::FromRequestParts,
    http::{Uri, request::Parts},
};
use chrono_tz::Tz;
use staffroom_languages::Language;
use staffroom_rules::{
    FieldError, Instant,
    catalog::{Branding, Catalog},
    policy::Caller,
    value::StaffId,
    wording,
};
use staffroom_services::{Services, settings::Settings};

use crate::{Form, Navigation, SWITCH, assets, cookies, input, language, once};

#[derive(Clone)]
pub struct Frame {
    pub institution: String,
    pub branding: Branding,
    pub navigation: Navigation,
    /// Whether the page is part of My account. `None` for someone who is signed out.
    pub account: Option<bool>,
    pub notice: Option<String>,
    /// For the summary above the heading. One with no field is about the whole form.
    pub errors: Vec<FieldError>,
    pub zone: Tz,
    pub offers_passkeys: bool,
    pub has_passkey: bool,
    pub has_password: bool,
    pub(crate) reader: Option<StaffId>,
    /// The query that shows this page again. `None` unless it is to have a switch of language.
    pub(crate) again: Option<Form>,
}

impl Frame {
    /// With no branding yet.
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            institution: settings.institution.clone(),
            branding: Branding::default(),
            navigation: Navigation::default(),
            account: None,
            notice: None,
            errors: Vec::new(),
            zone: settings.zone,
            offers_passkeys: settings.passkey_domain().is_ok(),
            has_passkey: false,
            has_password: false,
            reader: None,
            again: None,
        }
    }

    pub async fn signed_out(services: &Services) -> Self {
        Self { branding: Box::pin(services.branding()).await, ..Self::new(&services.settings) }
    }

    pub fn signed_in(self, caller: &Caller, current: &str) -> Self {
        let navigation = Navigation::of(caller, current);
        let (has_passkey, has_password) = (caller.has_passkey(), caller.has_password());
        Self {
            navigation,
            has_passkey,
            has_password,
            ..self.of(caller.id(), caller.catalog(), current)
        }
    }

    /// With no navigation.
    pub(crate) fn of(self, reader: StaffId, catalog: &Catalog, current: &str) -> Self {
        let account = Some(current.starts_with("/account"));
        Self {
            branding: catalog.branding.clone(),
            account,
            reader: Some(reader),
            again: None,
            ..self
        }
    }

    pub(crate) fn with_notice(self, settings: &Settings, parts: &Parts) -> Self {
        Self { notice: cookies::NOTICE.read(settings, &parts.headers), ..self }
    }

    /// Gives it a switch of language, which leads back to `uri`.
    pub(crate) fn at(self, uri: &Uri) -> Self {
        let query = input::decode(uri.query().unwrap_or_default().as_bytes()).ok();
        Self { again: query.filter(|_| language::is_translated(uri.path())), ..self }
    }

    /// Each language, with the address of this page in it.
    pub fn switch(&self) -> Vec<(Language, String)> {
        let link = |language| {
            let mut query = self.again.clone()?;
            query.set(SWITCH, language);
            Some((language, query.link("")))
        };
        Language::all().filter_map(link).collect()
    }

    pub fn language(&self) -> Language {
        Language::current()
    }

    pub fn with_contact(&self, text: impl AsRef<str>) -> String {
        self.branding.with_contact(text.as_ref())
    }

    /// This frame with the summary of what is wrong in `form`, and with where it was to lead.
    pub fn with(&self, form: &Form) -> Self {
        let mut frame = Self { errors: form.errors().to_vec(), ..self.clone() };
        if let Some((again, next)) = frame.again.as_mut().zip(form.get("next")) {
            again.set("next", next);
        }
        frame
    }

    /// The hidden field that every posted form has.
    pub fn form_id(&self) -> Safe<String> {
        self.form_id_about("")
    }

    /// For a form that the page's title does not describe.
    pub fn form_id_about(&self, about: &str) -> Safe<String> {
        Safe(once::hidden_field(self.reader, about))
    }

    pub fn time(&self, at: &Instant) -> String {
        wording::time(*at, self.zone)
    }

    pub fn asset(&self, name: &str) -> String {
        format!("/assets/{name}?v={:x}", assets::VERSION)
    }
}

/// The frame of a page that needs no session.
impl FromRequestParts<Services> for Frame {
    type Rejection = Infallible;

    async fn from_request_parts(
        parts: &mut Parts,
        services: &Services,
    ) -> Result<Self, Infallible> {
        Ok(Self::signed_out(services).await.at(&parts.uri).with_notice(&services.settings, parts))
    }
}
