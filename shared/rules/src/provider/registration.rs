//! What an owner says of a provider.

use serde::{Deserialize, Serialize};
use url::Url;
use utoipa::ToSchema;

use crate::{
    Parsed,
    address::{self, Loopback},
    value::{self, Email, RoleName},
};

const LONGEST_CREDENTIAL: usize = 500;

crate::named! {
    /// Each has its own way to vouch for an address.
    #[derive(Default)]
    #[schema(as = ProviderKind)]
    pub enum Kind {
        Entra,
        Google,
        #[default]
        Other,
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = ProviderRegistration)]
pub struct Registration {
    pub name: String,
    pub kind: Kind,
    pub issuer: String,
    pub client_id: String,
    /// A first sign-in may link by an address in one of these, if the provider vouches for it.
    pub match_domains: Vec<String>,
    pub trust_second_factor: bool,
    /// Holders of these cannot use a password, unless they are owners.
    pub required_for: Vec<RoleName>,
}

impl Registration {
    pub fn is_googles_own(&self) -> bool {
        Kind::of(&self.issuer) == Some(Kind::Google)
    }
}

impl Kind {
    pub(crate) fn of(issuer: &str) -> Option<Self> {
        match Url::parse(issuer).ok()?.host_str()? {
            "accounts.google.com" => Some(Self::Google),
            "sts.windows.net" => Some(Self::Entra),
            host => host.starts_with("login.microsoftonline.").then_some(Self::Entra),
        }
    }
}

pub(crate) fn issuer(typed: &str, loopback: Loopback) -> Parsed<String> {
    if value::text::trim(typed).is_empty() {
        return Err("Enter the issuer.".to_owned());
    }
    let issuer = address::for_calls(typed, loopback)?;
    let is_shared = |part| matches!(part, "common" | "organizations" | "consumers");
    if issuer.contains("/.well-known/") {
        Err("Give the issuer alone, without /.well-known/ and what follows.".to_owned())
    } else if issuer.contains('?') {
        Err("An issuer cannot have a part after ?.".to_owned())
    } else if Kind::of(&issuer) == Some(Kind::Entra) && issuer.split('/').any(is_shared) {
        Err("That issuer is shared by every organisation. Use https://login.microsoftonline.com/TENANT-ID/v2.0, with your own directory's ID.".to_owned())
    } else {
        Ok(issuer)
    }
}

pub(crate) fn domain(typed: &str) -> Parsed<String> {
    let domain = value::text::trim(typed).trim_start_matches('@');
    let address = Email::parse(&format!("name@{domain}")).ok();
    let fault = || format!("{} is not a domain like uni.example.", value::text::quoted(typed));
    address.map(|address| address.domain().to_owned()).ok_or_else(fault)
}

/// A client ID or secret. A fault never quotes it.
pub(crate) fn credential(typed: &str, what: &str) -> Parsed<String> {
    match value::text::trim(typed) {
        "" => Err(format!("Enter the {what}.")),
        long if long.len() > LONGEST_CREDENTIAL => {
            Err(format!("The {what} can have at most {LONGEST_CREDENTIAL} characters."))
        }
        odd if !odd.chars().all(|c| c.is_ascii_graphic() || c == ' ') => Err(format!(
            "The {what} can hold only ASCII letters, digits and symbols. Copy it again."
        )),
        credential => Ok(credential.to_owned()),
    }
}
