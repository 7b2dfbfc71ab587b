//! SES: sending one message.

use aws_sdk_sesv2::{
    Client,
    error::ProvideErrorMetadata,
    operation::send_email::SendEmailError,
    types::{self, Body, Content, Destination, EmailContent, MessageTag},
};
use aws_types::SdkConfig;
use base64::{Engine, prelude::BASE64_STANDARD};

use crate::{Error, Result, error::Context};

pub struct Message<'a> {
    pub sender_name: &'a str,
    pub sender: &'a str,
    pub to: &'a str,
    pub subject: &'a str,
    pub text: String,
    pub html: String,
    /// A name and a value, which SES repeats in its events about this message.
    pub tag: (&'a str, String),
}

pub enum Sent {
    Accepted,
    /// Trying again cannot help.
    RefusedForGood {
        /// SES's name for the fault.
        code: String,
        reason: Option<String>,
    },
}

#[derive(Clone)]
pub struct Ses {
    client: Client,
    configuration_set: String,
}

impl Ses {
    pub fn new(aws: &SdkConfig, configuration_set: String) -> Self {
        Self { client: Client::new(aws), configuration_set }
    }

    /// An error means "try later", whether SES is busy or an operator must first mend something.
    pub async fn send(&self, message: Message<'_>) -> Result<Sent> {
        let Message { sender_name, sender, to, subject, text, html, tag: (name, value) } = message;
        let utf8 = |text: String| {
            Content::builder().data(text).charset("UTF-8").build().trying("build a mail")
        };
        let body = Body::builder().text(utf8(text)?).html(utf8(html)?);
        let message =
            types::Message::builder().subject(utf8(subject.to_owned())?).body(body.build());
        let request = self
            .client
            .send_email()
            .from_email_address(format!("{} <{sender}>", display_name(sender_name)))
            .destination(Destination::builder().to_addresses(to).build())
            .configuration_set_name(&self.configuration_set)
            .email_tags(MessageTag::builder().name(name).value(value).build().trying("tag a mail")?)
            .content(EmailContent::builder().simple(message.build()).build());
        let Err(error) = request.send().await else { return Ok(Sent::Accepted) };
        match error.as_service_error() {
            Some(
                refusal @ (SendEmailError::MessageRejected(_)
                | SendEmailError::BadRequestException(_)),
            ) => Ok(Sent::RefusedForGood {
                code: refusal.code().unwrap_or("MessageRejected").to_owned(),
                reason: refusal.message().map(str::to_owned),
            }),
            _ => Err(Error::while_trying("send a mail", &error)),
        }
    }
}

/// A name that cannot be taken for part of the header: quoted, or in RFC 2047 words.
fn display_name(name: &str) -> String {
    if name.is_ascii() && !name.contains(['"', '\\', '=']) {
        return format!("\"{name}\"");
    }
    let (mut rest, mut words) = (name, Vec::new());
    while !rest.is_empty() {
        // 45 bytes keep an encoded word within its 75 characters.
        let (word, after) = rest.split_at(rest.floor_char_boundary(45));
        words.push(format!("=?UTF-8?B?{}?=", BASE64_STANDARD.encode(word)));
        rest = after;
    }
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_institutions_name_stays_text_in_the_header() {
        assert_eq!(display_name("Arts, Sciences <& Co>"), "\"Arts, Sciences <& Co>\"");
        assert_eq!(display_name("Universität"), "=?UTF-8?B?VW5pdmVyc2l0w6R0?=");
        assert_eq!(display_name("A\"B"), "=?UTF-8?B?QSJC?=");
        assert!(display_name(&"大学".repeat(40)).split(' ').all(|word| word.len() <= 75));
    }
}
