//! What each mail says. One layout turns a letter into its text and HTML parts.

use staffroom_rules::{lifecycle::Settled, window::Bound, wording};

use crate::settings::Settings;

/// The rest are a link away.
pub(super) const MOST_NAMED: usize = 100;

pub(crate) struct Letter {
    pub institution: String,
    pub base_url: String,
    pub subject: String,
    pub first_name: String,
    pub opening: Vec<String>,
    pub button: Option<Button>,
    pub closing: Vec<String>,
}

pub(crate) struct Button {
    pub label: &'static str,
    pub url: String,
}

/// The person whom a letter is for and about.
#[derive(Clone, Copy)]
pub(crate) struct Addressee<'a> {
    pub settings: &'a Settings,
    pub profile: &'a Settled,
}

impl Addressee<'_> {
    pub(super) fn letter(self, subject: String) -> Letter {
        Letter::to(self.settings, &self.profile.details.first_name, subject)
    }

    pub fn access_started(self) -> Letter {
        let institution = &self.settings.institution;
        let credentials = &self.profile.credentials;
        let how = if credentials.provider_links.is_empty() && !credentials.has_passkey() {
            t!(started_with_password, institution)
        } else {
            t!(started_as_before, institution)
        };
        self.letter(t!(started_subject, institution))
            .says(how)
            .says_last_day(self)
            .button(t!(sign_in), format!("{}/sign-in", self.settings.base_url))
    }

    /// Leaves out the new address: whoever reads the old one may no longer be the same person.
    pub fn address_changed(self) -> Letter {
        let institution = &self.settings.institution;
        self.letter(t!(address_changed_subject, institution))
            .says(t!(address_changed, institution))
            .says(t!(mail_unexpected_tell))
    }
}

impl Letter {
    pub(super) fn to(settings: &Settings, first_name: &str, subject: String) -> Self {
        Self {
            institution: settings.institution.clone(),
            base_url: settings.base_url.clone(),
            subject,
            first_name: first_name.to_owned(),
            opening: Vec::new(),
            button: None,
            closing: Vec::new(),
        }
    }

    pub(super) fn says(mut self, paragraph: impl Into<String>) -> Self {
        if self.button.is_some() { &mut self.closing } else { &mut self.opening }
            .push(paragraph.into());
        self
    }

    /// Says nothing if there are no `items`.
    pub(super) fn bullets(self, heading: &str, mut items: impl Iterator<Item = String>) -> Self {
        let list = String::from_iter(items.by_ref().take(MOST_NAMED).map(|it| format!("\n• {it}")));
        match items.count() {
            _ if list.is_empty() => self,
            0 => self.says(format!("{heading}{list}")),
            count => self.says(format!("{heading}{list}\n{}", t!(mail_more, count))),
        }
    }

    pub(super) fn says_last_day(self, Addressee { settings, profile }: Addressee) -> Self {
        match profile.details.last_day(settings.zone) {
            Some(Bound::Date(day)) => self.says(t!(mail_last_day, date = wording::date(*day))),
            Some(Bound::Instant { at, .. }) => self
                .says(t!(mail_access_ends, ending = wording::ending_with_zone(*at, settings.zone))),
            None => self,
        }
    }

    pub(super) fn button(self, label: &'static str, url: String) -> Self {
        Self { button: Some(Button { label, url }), ..self }
    }
}
