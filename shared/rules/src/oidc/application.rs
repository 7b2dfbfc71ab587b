//! An application that an owner has registered.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    Instant, Result,
    address::{self, Loopback},
    catalog::Catalog,
    input::ApplicationChanges,
    request::{Sent, update},
    value::RoleName,
};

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

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Registration {
    pub name: String,
    /// Where people may be sent after signing in. Matched exactly.
    pub redirect_uris: Vec<String>,
    /// Where people may be sent after signing out. Matched exactly.
    #[serde(default)]
    pub post_logout_redirect_uris: Vec<String>,
    /// Where Staffroom posts a logout token when someone's session ends.
    pub backchannel_logout_uri: Option<String>,
    /// Who may use it. Empty means everyone.
    #[serde(default)]
    pub roles: Vec<RoleName>,
    /// Where people open it, which puts it on their page of applications.
    #[serde(default)]
    pub url: Option<String>,
    /// False unless given. Applications from before this member have it on.
    #[serde(default = "as_format_1_did")]
    #[schema(default = false)]
    pub require_pkce: bool,
    /// True for one that can keep no secret, such as a single-page or desktop application. It must
    /// use PKCE. This cannot be changed later.
    #[serde(default)]
    pub public: bool,
}

fn as_format_1_did() -> bool {
    true
}

impl Registration {
    pub fn admits(&self, roles: &[RoleName]) -> bool {
        self.roles.is_empty() || self.roles.iter().any(|role| roles.contains(role))
    }

    /// A desktop application listens on whichever port is free (RFC 8252, 7.3).
    pub fn redirects_to(&self, asked: &str) -> bool {
        let portless = address::without_loopback_port(asked).filter(|_| self.public);
        let is_meant = |own: &String| {
            own == asked || (portless.is_some() && address::without_loopback_port(own) == portless)
        };
        self.redirect_uris.iter().any(is_meant)
    }

    /// Whether scripts from there may read its tokens.
    pub fn runs_at(&self, origin: &str) -> bool {
        self.public && self.redirect_uris.iter().any(|own| address::has_origin(own, origin))
    }

    /// This one with the members that were sent. A new one starts from the default.
    pub(crate) fn with(
        mut self,
        sent: &Sent<ApplicationChanges>,
        catalog: &Catalog,
        loopback: Loopback,
    ) -> Result<Self> {
        let (edit, mut faults) = sent.open();
        if self.name.is_empty() {
            update(&mut self.public, edit.public);
        } else if edit.public.is_some_and(|public| public != self.public) {
            faults.reject("public", "This cannot be changed. Add the application again instead.");
        }
        update(&mut self.name, edit.name);
        update(&mut self.redirect_uris, edit.redirect_uris);
        faults.require("name", self.name.chars().next(), "Enter a name for it.");
        faults.require(
            "redirect_uris",
            self.redirect_uris.first(),
            "Enter at least one redirect address.",
        );
        update(&mut self.post_logout_redirect_uris, edit.post_logout_redirect_uris);
        let logout = faults.check("backchannel_logout_uri", edit.backchannel_logout_uri, |typed| {
            typed.map(|typed| address::for_calls(&typed, loopback)).transpose()
        });
        update(&mut self.backchannel_logout_uri, logout);
        update(&mut self.url, edit.url);
        update(
            &mut self.roles,
            faults.check("roles", edit.roles, |roles| catalog.known(roles, &[])),
        );
        update(&mut self.require_pkce, edit.require_pkce);
        if self.public && edit.require_pkce == Some(false) {
            faults.reject("require_pkce", "An application with no secret must use PKCE.");
        }
        self.require_pkce |= self.public;
        faults.finish_with(Some(self))
    }
}
