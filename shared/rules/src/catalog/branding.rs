//! What makes pages and mails the institution's own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use staffroom_languages::Language;

use crate::value::Colour;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Branding {
    pub help_contact: Option<String>,
    pub colour: Option<Colour>,
    pub invitation_text: Option<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub invitation_texts: BTreeMap<Language, String>,
    pub language: Language,
    pub privacy_url: Option<String>,
    pub accessibility_url: Option<String>,
    pub logo: Option<Logo>,
}

/// The picture itself is stored apart, as it would take most of the catalog's room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Logo {
    /// Of the catalog that it was saved with.
    pub version: u64,
    pub width: u32,
    pub height: u32,
}

impl Branding {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub fn paragraph_for_invitations(&self) -> Option<&String> {
        self.invitation_texts.get(&Language::current()).or(self.invitation_text.as_ref())
    }

    /// `text`, with the help contact after each mention of the office.
    pub fn with_contact(&self, text: &str) -> String {
        match &self.help_contact {
            Some(contact) => text.replace(t!(office), &format!("{} ({contact})", t!(office))),
            None => text.to_owned(),
        }
    }
}

impl Logo {
    pub fn path(&self) -> String {
        format!("/assets/logo?v={}", self.version)
    }

    /// The width and height at which it is shown.
    pub fn shown(&self) -> (u32, u32) {
        const LARGEST: (u32, u32) = (160, 40);
        let width = (self.width * LARGEST.1 / self.height.max(1)).clamp(1, LARGEST.0);
        (width, (self.height * width / self.width.max(1)).clamp(1, LARGEST.1))
    }
}
