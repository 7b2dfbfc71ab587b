//! Reading and changing what makes pages and mails the institution's own.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::json;
use staffroom_languages::Language;
use utoipa::ToSchema;

use super::{Caller, CatalogChange, allow_if};
use crate::{
    Parsed, Result,
    catalog::{Branding, Logo},
    event::{EventAction, Subject},
    input::InstitutionChanges,
    request::{Sent, update},
    value::Colour,
};

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = Institution)]
#[non_exhaustive]
pub struct InstitutionView {
    /// Given wherever someone is told to ask the office.
    pub help_contact: Option<String>,
    /// It is darkened where text needs more contrast.
    pub colour: Option<Colour>,
    /// A paragraph for invitations, in any language that has none of its own.
    pub invitation_text: Option<String>,
    pub invitation_texts: BTreeMap<Language, String>,
    /// Of mail to anyone who has none, and of pages for a browser that asks for none of ours.
    pub language: Language,
    pub privacy_url: Option<String>,
    pub accessibility_url: Option<String>,
    /// A path on this server. Read-only.
    pub logo_url: Option<String>,
}

impl InstitutionView {
    fn of(branding: &Branding) -> Self {
        let Branding {
            help_contact,
            colour,
            invitation_text,
            invitation_texts,
            language,
            privacy_url,
            accessibility_url,
            logo,
        } = branding.clone();
        let logo_url = logo.as_ref().map(Logo::path);
        Self {
            help_contact,
            colour,
            invitation_text,
            invitation_texts,
            language,
            privacy_url,
            accessibility_url,
            logo_url,
        }
    }
}

/// What a request does to the logo.
#[derive(Clone, Copy, Debug)]
pub enum LogoEdit<T> {
    Keep,
    Remove,
    Set(T),
}

impl Caller {
    pub fn institution(&self) -> Result<InstitutionView> {
        self.may_read_catalog()?;
        Ok(InstitutionView::of(&self.catalog.branding))
    }

    pub fn may_brand(&self) -> Result<()> {
        allow_if(self.is_owner(), "Only an owner can change how the institution appears.")
    }

    /// A new logo is given as its width and height, or as what is wrong with it.
    pub fn set_institution(
        &self,
        sent: &Sent<InstitutionChanges>,
        logo: LogoEdit<Parsed<(u32, u32)>>,
    ) -> Result<(CatalogChange, InstitutionView)> {
        self.may_brand()?;
        sent.expects(Some(&self.institution()?))?;
        let (mut catalog, (edit, mut faults)) = (self.next_catalog(), sent.open());
        let branding = &mut catalog.branding;
        update(&mut branding.help_contact, edit.help_contact);
        update(&mut branding.colour, edit.colour);
        update(&mut branding.invitation_text, edit.invitation_text);
        for (language, text) in edit.invitation_texts.into_iter().flatten() {
            branding.invitation_texts.remove(&language);
            branding.invitation_texts.extend(text.map(|text| (language, text)));
        }
        update(&mut branding.language, edit.language.map(Option::unwrap_or_default));
        update(&mut branding.privacy_url, edit.privacy_url);
        update(&mut branding.accessibility_url, edit.accessibility_url);
        match logo {
            LogoEdit::Keep => {}
            LogoEdit::Remove => branding.logo = None,
            LogoEdit::Set(Ok((width, height))) => {
                branding.logo = Some(Logo { version: catalog.version, width, height });
            }
            LogoEdit::Set(Err(why)) => faults.reject("logo", why),
        }
        faults.finish()?;

        let (before, after) = (json!(self.institution()?), InstitutionView::of(branding));
        let subject = Subject::Setting("institution".to_owned());
        let event =
            self.catalog_event(EventAction::SettingChanged, subject, &before, &json!(after));
        Ok((CatalogChange { catalog, event }, after))
    }
}
