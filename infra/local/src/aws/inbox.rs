//! SES, which keeps each mail instead of sending it.

use std::collections::BTreeMap;

use anyhow::Result;
use axum::http::StatusCode;
use base64::{Engine, prelude::BASE64_STANDARD};
use dynoxide::Database;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use staffroom_rules::{Instant, value::Email};
use staffroom_services::clock::Clock;
use uuid::Uuid;

use super::{
    Answer, Call, REGION,
    call::text,
    records::{Record, Records, Selection},
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mail {
    /// Version 7, so ids sort in the order of sending.
    pub id: Uuid,
    pub at: Instant,
    pub from: String,
    pub to: String,
    pub subject: String,
    pub text: String,
    pub html: String,
    pub tags: BTreeMap<String, Vec<String>>,
}

impl Record for Mail {
    const TABLE: &str = "mail";

    fn key(&self) -> (&str, String) {
        (&self.to, self.id.to_string())
    }
}

impl Mail {
    /// The link behind the mail's button, which the text part has on a line of its own.
    pub fn link(&self) -> Option<&str> {
        self.text.lines().rfind(|line| line.starts_with("http://") && !line.contains(' '))
    }

    /// What EventBridge delivers when the address does not exist.
    pub fn bounce_event(&self, now: Instant) -> Value {
        json!({
            "version": "0",
            "id": Uuid::now_v7(),
            "detail-type": "Email Bounced",
            "source": "aws.ses",
            "account": "000000000000",
            "time": now,
            "region": REGION,
            "resources": [],
            "detail": {
                "eventType": "Bounce",
                "mail": {"messageId": self.id, "destination": [self.to], "tags": self.tags},
                "bounce": {
                    "bounceType": "Permanent",
                    "bounceSubType": "General",
                    "feedbackId": Uuid::now_v7(),
                    "bouncedRecipients": [{"emailAddress": self.to}],
                },
            },
        })
    }
}

pub struct Inbox {
    mails: Records<Mail>,
    clock: Clock,
}

impl Inbox {
    pub(super) fn open(database: Database, clock: Clock) -> Result<Self> {
        Ok(Self { mails: Records::open(database)?, clock })
    }

    /// Oldest first.
    pub async fn all(&self, to: Option<&Email>) -> Result<Vec<Mail>> {
        self.mails
            .select(Selection { owner: to.map(Email::to_string), ..Selection::default() })
            .await
    }

    /// Newest first.
    pub async fn latest(
        &self,
        to: Option<&Email>,
        before: Option<Uuid>,
        count: usize,
    ) -> Result<Vec<Mail>> {
        let (owner, before) = (to.map(Email::to_string), before.map(|id| id.to_string()));
        self.mails.select(Selection { owner, before, last: Some(count) }).await
    }

    pub async fn find(&self, id: Uuid) -> Result<Option<Mail>> {
        let up_to_it = Selection { owner: None, before: Some(format!("{id}~")), last: Some(1) };
        Ok(self.mails.select(up_to_it).await?.pop().filter(|mail| mail.id == id))
    }

    pub(super) async fn answer(&self, call: &Call) -> Result<Answer> {
        if call.request.uri().path() != "/v2/email/outbound-emails" {
            return Ok(Answer::unknown_operation(call));
        }
        let request: Value = call.json()?;
        let tags = request["EmailTags"].as_array().into_iter().flatten();
        let tags = tags.map(|tag| Ok((text(tag, "/Name")?, vec![text(tag, "/Value")?])));
        let mail = Mail {
            id: Uuid::now_v7(),
            at: self.clock.now(),
            from: text(&request, "/FromEmailAddress")?,
            to: text(&request, "/Destination/ToAddresses/0")?,
            subject: as_shown(&text(&request, "/Content/Simple/Subject/Data")?),
            text: text(&request, "/Content/Simple/Body/Text/Data")?,
            html: text(&request, "/Content/Simple/Body/Html/Data")?,
            tags: tags.collect::<Result<_>>()?,
        };
        self.mails.put(&mail).await?;
        Ok(Answer::json(StatusCode::OK, &json!({"MessageId": mail.id})))
    }
}

/// A subject as a mail program shows it, if it came in RFC 2047 words.
fn as_shown(subject: &str) -> String {
    let decoded = |word: &str| {
        let encoded = word.strip_prefix("=?UTF-8?B?")?.strip_suffix("?=")?;
        String::from_utf8(BASE64_STANDARD.decode(encoded).ok()?).ok()
    };
    subject.split(' ').map(decoded).collect::<Option<_>>().unwrap_or_else(|| subject.to_owned())
}
