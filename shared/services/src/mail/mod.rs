//! What each mail says, and sending it.

mod alerts;
mod guests;
mod letters;
mod links;
mod reminders;
mod reviews;
mod security;

use askama::{
    Template,
    filters::{self, Safe, escape},
};
pub(crate) use guests::News;
pub(crate) use letters::{Addressee, Letter};
pub(crate) use reminders::Ending;
use staffroom_aws::{Message, SdkConfig, Sent, Ses, SettingError, Source};
use staffroom_languages::Language;
use staffroom_rules::{
    catalog::Branding,
    value::{Colour, Email, StaffId},
};
use staffroom_store::Context;

use crate::{Error, Result};

/// The tag by which a bounce finds its way back to a profile.
pub const STAFF_TAG: &str = "staff_id";

#[derive(Clone, Debug)]
pub struct MailSettings {
    pub sender: Email,
    pub configuration_set: String,
}

impl MailSettings {
    pub fn read(source: Source) -> std::result::Result<Self, SettingError> {
        Ok(Self {
            sender: source.parsed("STAFFROOM_SENDER", Email::parse)?,
            configuration_set: source.text("STAFFROOM_CONFIGURATION_SET")?,
        })
    }
}

#[derive(Clone)]
pub struct Mailer {
    ses: Ses,
    sender: Email,
}

#[derive(Template)]
#[template(path = "letter.txt")]
struct Text<'a> {
    letter: &'a Letter,
    branding: &'a Branding,
}

#[derive(Template)]
#[template(path = "letter.html")]
struct Html<'a> {
    letter: &'a Letter,
    branding: &'a Branding,
}

impl Html<'_> {
    fn greeting(&self) -> Safe<String> {
        let Ok(name) = escape(&self.letter.first_name, filters::Html);
        Safe(t!(mail_hello_marked, name))
    }

    fn colour(&self) -> Colour {
        self.branding.colour.clone().unwrap_or_else(Colour::usual)
    }
}

impl Mailer {
    pub fn new(aws: &SdkConfig, settings: MailSettings) -> Self {
        Self { ses: Ses::new(aws, settings.configuration_set), sender: settings.sender }
    }

    /// Gives SES's name for the fault if it refused the recipient. An error means "try later".
    pub(crate) async fn send(
        &self,
        about: StaffId,
        to: &Email,
        letter: &Letter,
        branding: &Branding,
    ) -> Result<Option<String>> {
        let message = Message {
            sender_name: &letter.institution,
            sender: self.sender.as_str(),
            to: to.as_str(),
            subject: &letter.subject,
            text: Text { letter, branding }.render().trying("write a mail")?,
            html: Html { letter, branding }.render().trying("write a mail")?,
            tag: (STAFF_TAG, about.to_string()),
        };
        match self.ses.send(message).await? {
            Sent::Accepted => Ok(None),
            Sent::RefusedForGood { code, reason } => {
                tracing::warn!(staff_id = %about, reason, "SES refused a mail for good");
                Ok(Some(code))
            }
            Sent::Held { code, reason } => {
                // The alarm for held mail reads this line.
                tracing::error!(mail_held = 1, code, reason, "SES will not send for this account");
                Err(Error::Unavailable(format!(
                    "SES will not send for this account: {code}: {reason}"
                )))
            }
        }
    }
}
