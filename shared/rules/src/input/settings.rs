//! What can be asked about the institution: its roles, fields, keys, applications and settings.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde_json::Value;
use staffroom_languages::Language;

use super::roles;
use crate::{
    Parsed, address,
    catalog::{Audience, FieldKind, UnusedRule},
    provider::{self, Kind},
    request::{
        as_typed, count, flag, language, list, name, nullable, number, one_of, text, unless_blank,
        yes_or_no,
    },
    value::{Colour, Feature, RoleName, text as words},
    webhook::Topic,
    window::parse_date,
};

const MOST_FEATURES: usize = 100;
const MOST_CHOICES: usize = 200;
const MOST_AUDIENCES: usize = 20;
const MOST_ADDRESSES: usize = 10;
const MOST_DOMAINS: usize = 20;
const MOST_ROLES_NAMED: usize = 50;

crate::request! {
    /// What is left out is kept.
    pub struct RoleChanges {
        #[schema(nullable = false)]
        label: String = name("Enter a label."),
        /// Shown where a role is chosen.
        description: Option<String> = unless_blank(|typed| words::name(typed, "Enter a description.")),
        features: Vec<Feature> = list(MOST_FEATURES, Feature::parse),
        /// This and `requires_passkey` are all that an owner can change about `admin::owner`.
        requires_second_factor: bool = flag,
        requires_passkey: bool = flag,
        /// Only owners give it, edit it, or change those who hold it.
        restricted: bool = flag,
        /// Its holders may invite guests. Only an owner sets this.
        can_sponsor: bool = flag,
        /// Sponsors may give it, and renew its holders, up to this many days ahead. Only an owner sets this.
        #[schema(minimum = 1, maximum = 3650)]
        sponsor_days: Option<u16> = nullable(number("days", 1, 3650)),
        /// The role whose holders approve the guests whom sponsors give this one. Only an owner sets this.
        approved_by: Option<RoleName> = unless_blank(RoleName::parse),
    }

    pub struct FieldDefinition {
        label: String = name("Enter a label.") => required,
        kind as "type": FieldKind = text(one_of::<FieldKind>) => required,
        choices: Vec<String> = list(MOST_CHOICES, |typed| words::name(typed, "Enter each choice.")),
        /// `anyone`, `staff`, `admin` or exact roles. An empty list means owners only.
        #[schema(value_type = Vec<String>)]
        visible_by: Vec<Audience> = audiences => required,
        #[schema(value_type = Vec<String>)]
        editable_by: Vec<Audience> = audiences => required,
    }

    pub struct ScopeLabel {
        #[schema(nullable = false)]
        label: String = name("Enter a label."),
    }

    pub struct NewApiKey {
        name: String = name("Enter a name.") => required,
        /// Never `admin::owner`.
        #[schema(min_items = 1)]
        roles: Vec<RoleName> = roles => required,
        /// The last day on which it works. With none, it works until it is revoked.
        expires_on: NaiveDate = unless_blank(parse_date),
    }

    /// What is left out is kept. A new feed needs the first two.
    pub struct FeedChanges {
        #[schema(nullable = false)]
        name: String = name("Enter a name."),
        /// Your own preview of one of its files, whose layout it keeps.
        #[schema(nullable = false)]
        import_id: String = text(as_typed),
        /// True shuts out anyone whom it knew and who is now missing. False unless given.
        lists_everyone: bool = flag,
        /// A run is held if it would add more people than this, or take access from more. 25 unless given.
        #[schema(nullable = false, minimum = 0, maximum = 50000)]
        hold_over: u16 = number("people", 0, 50_000),
        /// The owners are mailed when a file is an hour later than this. 24 unless given.
        #[schema(nullable = false, minimum = 1, maximum = 8760)]
        expect_every_hours: u16 = number("hours", 1, 8760),
        /// False adds people with no invitation. True unless given.
        invite: bool = yes_or_no,
    }

    /// What is left out is kept. A new connector needs the first two, and its kind's members.
    pub struct ConnectorChanges {
        #[schema(nullable = false)]
        name: String = name(t!(enter_name_for_it)),
        /// `entra`, `google` or `scim`. It cannot be changed.
        #[schema(nullable = false)]
        kind: String = text(as_typed),
        /// With none, it covers everyone but guests.
        roles: Vec<RoleName> = list(MOST_ROLES_NAMED, RoleName::parse),
        /// The API key with which the same directory provisions Staffroom.
        #[schema(value_type = Option<String>)]
        directory_key_id: Option<String> = unless_blank(as_typed),
        /// For `scim`: whether it makes an account for anyone who has none, on their first day.
        create: bool = flag,
        /// `scim` needs it. The others have their usual ones.
        url: String = text(as_typed),
        /// For `scim`.
        token: String = text(as_typed),
        /// For `entra`, as are the next three.
        tenant_id: String = text(as_typed),
        client_id: String = text(as_typed),
        client_secret: String = text(as_typed),
        token_url: String = text(as_typed),
        /// For `google`: the key file's JSON, as an object or as text.
        #[schema(value_type = Option<Value>)]
        service_account: String = json_as_text,
        /// For `google`: the administrator as whom it acts.
        subject: String = text(as_typed),
    }

    pub struct AccountLink {
        /// The account's id in the other system.
        remote_id: String = name("Enter the account's id.") => required,
    }

    /// What is left out is kept. A new application needs the first two.
    pub struct ApplicationChanges {
        #[schema(nullable = false)]
        name: String = name(t!(enter_name_for_it)),
        #[schema(nullable = false)]
        redirect_uris: Vec<String> = list(MOST_ADDRESSES, address::for_browsers),
        post_logout_redirect_uris: Vec<String> = list(MOST_ADDRESSES, address::for_browsers),
        backchannel_logout_uri: Option<String> = unless_blank(as_typed),
        url: Option<String> = unless_blank(address::for_browsers),
        roles: Vec<RoleName> = list(MOST_ROLES_NAMED, RoleName::parse),
        require_pkce: bool = flag,
        /// It cannot be changed.
        public: bool = flag,
    }

    pub struct SecretReplacement {
        /// How long the old secret goes on working, up to 168. 0 unless given.
        keep_old_hours: u16 = nullable(number("hours", 0, 168)),
    }

    pub struct WebhookRequest {
        url: String = text(as_typed) => required,
        /// All of them unless given.
        events: Vec<Topic> = nullable(topics),
    }

    /// A new provider needs the first four. Another `issuer` needs `client_secret` too.
    pub struct IdentityProviderRequest {
        name: String = name(t!(enter_name_for_it)),
        issuer: String = text(as_typed),
        client_id: String = text(|typed| provider::credential(typed, "client ID")),
        client_secret: String = text(|typed| provider::credential(typed, "client secret")),
        /// Microsoft's and Google's issuers are known without this.
        kind: Kind = text(one_of::<Kind>),
        match_domains: Vec<String> = list(MOST_DOMAINS, provider::domain),
        trust_second_factor: bool = flag,
        required_for: Vec<RoleName> = list(MOST_ROLES_NAMED, RoleName::parse),
    }

    /// What is left out is kept.
    pub struct InvitationChanges {
        renewable: bool = flag,
        reminder: bool = flag,
    }

    /// What is left out is kept.
    pub struct SignInChanges {
        second_factor_for_everyone: bool = flag,
        #[schema(minimum = 90, maximum = 365)]
        keep_sign_ins_days: u16 = number("days", 90, 365),
    }

    /// What is left out is kept, and a blank or `null` clears.
    pub struct InstitutionChanges {
        /// An email address, a telephone number or the like.
        help_contact: Option<String> = unless_blank(|typed| words::name(typed, "Enter a contact.")),
        /// Like `#1b6350`.
        #[schema(value_type = Option<String>)]
        colour: Option<Colour> = unless_blank(Colour::parse),
        /// Up to 500 characters.
        invitation_text: Option<String> = text(words::note),
        /// That paragraph in each language. It is merged into those that there are.
        #[schema(value_type = Option<BTreeMap<Language, Option<String>>>)]
        invitation_texts: BTreeMap<Language, Option<String>> = paragraphs,
        /// For mail to anyone who has none. `null` is English.
        language: Option<Language> = unless_blank(language),
        privacy_url: Option<String> = unless_blank(address::for_links),
        accessibility_url: Option<String> = unless_blank(address::for_links),
        /// Ignored, so that what was read can be sent back.
        logo_url: Value = Ok,
    }

    pub struct UnusedAccountsChange {
        /// An account is suspended after this many days with no sign-in. Null turns that off.
        #[schema(required, minimum = 14, maximum = 1095)]
        suspend_after_days: Option<u16> = nullable(count("days", *UnusedRule::DAYS.start(), *UnusedRule::DAYS.end())),
    }

    /// What is left out is kept, and `null` is never.
    pub struct RetentionChanges {
        #[schema(minimum = 1, maximum = 600)]
        staff_months: Option<u16> = nullable(count("months", 1, 600)),
        #[schema(minimum = 1, maximum = 600)]
        guest_months: Option<u16> = nullable(count("months", 1, 600)),
    }
}

impl ConnectorChanges {
    /// The members that belong to one kind or another, of those that were given.
    pub(crate) fn settings(&self) -> BTreeMap<&'static str, &str> {
        let all = [
            ("url", &self.url),
            ("token", &self.token),
            ("tenant_id", &self.tenant_id),
            ("client_id", &self.client_id),
            ("client_secret", &self.client_secret),
            ("token_url", &self.token_url),
            ("service_account", &self.service_account),
            ("subject", &self.subject),
        ];
        all.into_iter().filter_map(|(name, it)| Some((name, words::trim(it.as_ref()?)))).collect()
    }
}

fn json_as_text(value: Value) -> Parsed<String> {
    if value.is_object() { Ok(value.to_string()) } else { text(as_typed)(value) }
}

fn audiences(value: Value) -> Parsed<Vec<Audience>> {
    match value {
        Value::Null => {
            Err("Give a list of anyone, staff, admin or roles. An empty list means owners only."
                .to_owned())
        }
        _ => list(MOST_AUDIENCES, Audience::parse)(value),
    }
}

fn topics(value: Value) -> Parsed<Vec<Topic>> {
    let topics = list(usize::MAX, one_of)(value)?;
    if topics.is_empty() { Err("Choose at least one event.".to_owned()) } else { Ok(topics) }
}

fn paragraphs(value: Value) -> Parsed<BTreeMap<Language, Option<String>>> {
    let paragraph = |(code, given): (String, Value)| {
        let language = language(&code)?;
        Ok((
            language,
            text(words::note)(given).map_err(|why| format!("{}: {why}", language.name()))?,
        ))
    };
    match value {
        Value::Object(given) => given.into_iter().map(paragraph).collect(),
        Value::Null => Ok(Language::all().map(|language| (language, None)).collect()),
        _ => Err("This must be an object of languages and their paragraphs.".to_owned()),
    }
}
