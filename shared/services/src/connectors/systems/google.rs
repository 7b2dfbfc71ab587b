//! Google Workspace, by its Directory API.

use std::time::Duration;

use async_trait::async_trait;
use chrono::Utc;
use serde::Deserialize;
use serde_json::{Value, json};
use staffroom_rules::{
    Parsed,
    account::{Seen, Trouble},
    address::{self, Loopback},
    connector::{Kind, Setting},
    value::Email,
};

use super::{Listing, PAGE_SIZE, System, each, names, seen, texts};
use crate::{
    common::jose::IssuedKey,
    connectors::line::{Called, Line, Miss, escaped, unless_gone},
};

const USERS: &str = "/admin/directory/v1/users";
const SCOPES: &str = "https://www.googleapis.com/auth/admin.directory.user https://www.googleapis.com/auth/admin.directory.user.security";
const LONGEST_KEY_FILE: usize = 8000;

static KIND: Kind = Kind {
    name: "google",
    label: "Google Workspace",
    steps: &[
        "In a Google Cloud project, enable the Admin SDK API, add a service account, and download a JSON key for it.",
        "In the Admin console, under Security > API controls > Domain-wide delegation, give the service account's client ID these two scopes and no others: https://www.googleapis.com/auth/admin.directory.user,https://www.googleapis.com/auth/admin.directory.user.security",
        "Choose an administrator for it to act as. Use an account that belongs to nobody, with a role that may read, suspend and sign out users.",
    ],
    settings: &[
        Setting {
            check: |typed, _| Email::typed(typed).map(|email| email.to_string()),
            ..Setting::credential(
                "subject",
                "Administrator's address",
                "The connector acts as this account.",
            )
        },
        Setting::url(
            "The API's address",
            "This seldom needs changing.",
            Some("https://admin.googleapis.com"),
        ),
    ],
    secret: Setting {
        check: key_file,
        ..Setting::credential(
            "service_account",
            "Service account's key",
            "Paste all of the JSON file.",
        )
    },
    can_create: false,
};

pub(super) struct Google;

#[derive(Deserialize)]
struct KeyFile {
    client_email: String,
    private_key: String,
    private_key_id: Option<String>,
    token_uri: Option<String>,
}

impl KeyFile {
    fn read(text: &str) -> Parsed<(Self, IssuedKey)> {
        let file =
            serde_json::from_str::<Self>(text).ok().filter(|_| text.len() <= LONGEST_KEY_FILE);
        let file = file.ok_or(
            "This is not a service account's key file, which has client_email and private_key.",
        )?;
        let key = IssuedKey::read(&file.private_key).ok_or("Its private_key cannot be read.")?;
        Ok((file, key))
    }

    fn token_uri(&self) -> &str {
        self.token_uri.as_deref().unwrap_or("https://oauth2.googleapis.com/token")
    }
}

fn key_file(typed: &str, loopback: Loopback) -> Parsed<String> {
    address::for_calls(KeyFile::read(typed)?.0.token_uri(), loopback).map(|_| typed.to_owned())
}

fn account(user: &Value) -> Called<Seen> {
    let names = names(user, &["/name/fullName"], ["/name/givenName", "/name/familyName"]);
    // Nobody can sign in to one that is archived.
    let is_enabled = user["suspended"] != true && user["archived"] != true;
    seen(&user["id"], texts(user, &["/primaryEmail"]), names, Some(is_enabled))
}

fn path_of(key: &str) -> String {
    format!("{USERS}/{}", escaped(key))
}

#[async_trait]
impl System for Google {
    fn kind(&self) -> &'static Kind {
        &KIND
    }

    fn remedy(&self, trouble: Trouble) -> Option<&'static str> {
        match trouble {
            Trouble::Credentials => Some(
                "Check that the service account's key is still in use, that it has both scopes under Domain-wide delegation, and that its administrator is not suspended.",
            ),
            Trouble::Forbidden => Some(
                "If they are an administrator in Google Workspace, remove their admin roles or suspend the account by hand. Otherwise check the role of the connector's administrator.",
            ),
            _ => None,
        }
    }

    /// Google takes 2,400 calls a minute.
    fn cost(&self, _: bool) -> Duration {
        Duration::from_millis(25)
    }

    fn is_throttling(&self, body: &Value) -> bool {
        let reason = body.pointer("/error/errors/0/reason").and_then(Value::as_str);
        matches!(reason, Some("userRateLimitExceeded" | "rateLimitExceeded" | "quotaExceeded"))
    }

    async fn sign_in(&self, line: &Line, secret: &str) -> Called<String> {
        let unusable = |why: String| Miss::because(Trouble::Credentials, why);
        // Google goes by the real time, whatever Staffroom's clock says.
        let ((file, key), now) = (KeyFile::read(secret).map_err(unusable)?, Utc::now().timestamp());
        let claims = json!({
            "iss": file.client_email, "sub": line.connector.setting("subject"), "scope": SCOPES,
            "aud": file.token_uri(), "iat": now, "exp": now + 600,
        });
        let assertion = key
            .sign(file.private_key_id.clone(), &claims)
            .map_err(|it| unusable(it.to_string()))?;
        let form = [
            ("grant_type", "urn:ietf:params:oauth:grant-type:jwt-bearer"),
            ("assertion", &assertion),
        ];
        line.ask_for_token(file.token_uri().to_owned(), &form).await
    }

    /// It answers to an alias as to the address itself.
    async fn find(&self, line: &Line, address: &str) -> Called<Vec<Seen>> {
        let found = match self.read(line, address).await {
            // A group's address, or one in a domain that is not this customer's.
            Err(Miss { status: Some(400), .. }) => None,
            Err(miss @ Miss { status: Some(403), trouble: Trouble::Forbidden, .. }) => {
                self.list(line, None).await.map(|_| None).map_err(|_| miss)?
            }
            found => unless_gone(found)?,
        };
        Ok(Vec::from_iter(found.map(|seen| Seen { aliases: vec![address.to_owned()], ..seen })))
    }

    async fn read(&self, line: &Line, id: &str) -> Called<Seen> {
        account(&line.get(&path_of(id)).await?)
    }

    async fn list(&self, line: &Line, cursor: Option<&str>) -> Called<Listing> {
        let after =
            cursor.map(|token| format!("&pageToken={}", escaped(token))).unwrap_or_default();
        let page = line
            .get(&format!("{USERS}?customer=my_customer&maxResults={PAGE_SIZE}{after}"))
            .await?;
        Ok((each(&page["users"], account)?, texts(&page, &["/nextPageToken"]).pop()))
    }

    async fn set_enabled(&self, line: &Line, id: &str, is_enabled: bool) -> Called<()> {
        line.send("PUT", &path_of(id), Some(json!({"suspended": !is_enabled}))).await.map(drop)
    }

    async fn end_sessions(&self, line: &Line, id: &str) -> Called<()> {
        line.send("POST", &format!("{}/signOut", path_of(id)), None).await.map(drop)
    }

    /// No token is given unless both scopes have been.
    async fn lacks(&self, _: &Line) -> Called<Vec<String>> {
        Ok(Vec::new())
    }
}
