//! An application that an owner has registered.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{Loopback, address};
use crate::{
    Instant, Refusal,
    json_reader::{self, JsonReader, Object, list},
    value::text,
};

const MOST_ADDRESSES: usize = 10;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema,
)]
pub struct ClientId(pub Uuid);

impl ClientId {
    /// Only the spelling that was given out, as applications compare it with a token's audience.
    pub fn parse(text: &str) -> Option<Self> {
        Uuid::try_parse(text).ok().map(Self).filter(|id| id.to_string() == text)
    }
}

impl fmt::Display for ClientId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Application {
    pub client_id: ClientId,
    #[serde(flatten)]
    pub registration: Registration,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Instant,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Registration {
    pub name: String,
    /// Where people may be sent after signing in. Matched exactly.
    pub redirect_uris: Vec<String>,
    /// Where people may be sent after signing out. Matched exactly.
    #[serde(default)]
    pub post_logout_redirect_uris: Vec<String>,
    /// Where Staffroom posts a logout token when someone's session ends.
    pub backchannel_logout_uri: Option<String>,
}

impl Registration {
    pub(crate) fn read(body: Object, loopback: Loopback) -> Result<Self, Refusal> {
        let addresses = || list(MOST_ADDRESSES, address::for_browsers);
        let mut reader = JsonReader::new(body);
        let name =
            reader.required("name", json_reader::text(|name| text::name(name, "a name for it")));
        let redirect_uris = reader.required("redirect_uris", addresses());
        if redirect_uris.as_ref().is_some_and(Vec::is_empty) {
            reader.reject("redirect_uris", "Enter at least one redirect address.");
        }
        let post_logout_redirect_uris =
            reader.optional("post_logout_redirect_uris", addresses()).unwrap_or_default();
        let unless_blank = |typed: &str| {
            (!text::trim(typed).is_empty()).then(|| address::checked(typed, loopback)).transpose()
        };
        let backchannel_logout_uri =
            reader.optional("backchannel_logout_uri", json_reader::text(unless_blank)).flatten();
        let (name, redirect_uris) = reader.finish_with(name.zip(redirect_uris))?;
        Ok(Self { name, redirect_uris, post_logout_redirect_uris, backchannel_logout_uri })
    }
}
