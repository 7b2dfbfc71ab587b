//! Microsoft Entra, by Graph.

use std::time::Duration;

use async_trait::async_trait;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde_json::{Value, json};
use staffroom_rules::{
    account::{Seen, Trouble},
    address,
    connector::{Kind, Setting},
};

use super::{Listing, PAGE_SIZE, System, each, names, seen, texts};
use crate::connectors::line::{Called, Line, Miss, escaped, unless_gone};

/// Graph gives the state of an account only when asked for it.
const SELECT: &str = "$select=id,userPrincipalName,mail,displayName,givenName,surname,accountEnabled,onPremisesSyncEnabled";

/// Each permission that is needed, and then those that include it.
const PERMISSIONS: [&[&str]; 3] = [
    &["User.Read.All", "User.ReadWrite.All", "Directory.Read.All", "Directory.ReadWrite.All"],
    &["User.EnableDisableAccount.All", "User.ReadWrite.All", "Directory.ReadWrite.All"],
    &["User.RevokeSessions.All", "User.ReadWrite.All", "Directory.ReadWrite.All"],
];

static KIND: Kind = Kind {
    name: "entra",
    label: "Microsoft 365 (Entra)",
    steps: &[
        "In the Entra admin centre, under App registrations, add one for your organisation only.",
        "Under API permissions, add these application permissions of Microsoft Graph, and grant admin consent: User.Read.All, User.EnableDisableAccount.All and User.RevokeSessions.All.",
        "Under Certificates & secrets, make a client secret and copy its value, not its ID. Note when it expires.",
    ],
    settings: &[
        Setting {
            is_place: true,
            ..Setting::credential(
                "tenant_id",
                "Directory (tenant) ID",
                "On the registration's Overview page.",
            )
        },
        Setting::credential("client_id", "Application (client) ID", "On the same page."),
        Setting::url(
            "Graph's address",
            "Only for a national cloud.",
            Some("https://graph.microsoft.com"),
        ),
        Setting {
            usual: Some(""),
            check: address::for_calls,
            ..Setting::credential("token_url", "Token address", "Only for a national cloud.")
        },
    ],
    secret: Setting::credential("client_secret", "Client secret", "Its value, not its ID."),
    can_create: false,
};

pub(super) struct Entra;

fn account(user: &Value) -> Called<Seen> {
    let (addresses, names) = (
        texts(user, &["/userPrincipalName", "/mail"]),
        names(user, &["/displayName"], ["/givenName", "/surname"]),
    );
    let seen = seen(&user["id"], addresses, names, user["accountEnabled"].as_bool())?;
    Ok(Seen { is_synced: user["onPremisesSyncEnabled"] == true, ..seen })
}

fn literal(text: &str) -> String {
    escaped(&format!("'{}'", text.replace('\'', "''")))
}

/// By its id or its principal name.
fn path_of(key: &str) -> String {
    match key.starts_with('$') {
        true => format!("/v1.0/users({})", literal(key)),
        false => format!("/v1.0/users/{}", escaped(key)),
    }
}

#[async_trait]
impl System for Entra {
    fn kind(&self) -> &'static Kind {
        &KIND
    }

    fn remedy(&self, trouble: Trouble) -> Option<&'static str> {
        (trouble == Trouble::Forbidden).then_some(
            "If they are an administrator in Entra, remove their directory roles or disable the account by hand. Otherwise choose Try it, which names any permission that is missing.",
        )
    }

    /// Graph takes 3,000 writes in 150 seconds.
    fn cost(&self, is_write: bool) -> Duration {
        Duration::from_millis(if is_write { 52 } else { 3 })
    }

    async fn sign_in(&self, line: &Line, secret: &str) -> Called<String> {
        let setting = |member| line.connector.setting(member);
        let address = match setting("token_url") {
            "" => format!(
                "https://login.microsoftonline.com/{}/oauth2/v2.0/token",
                escaped(setting("tenant_id"))
            ),
            given => given.to_owned(),
        };
        // The scope names the cloud, and a gateway in front of Graph is no cloud of its own.
        let graph = Some(setting("url")).filter(|url| url.contains("microsoft"));
        let scope = format!("{}/.default", graph.unwrap_or("https://graph.microsoft.com"));
        let form = [
            ("grant_type", "client_credentials"),
            ("client_id", setting("client_id")),
            ("client_secret", secret),
            ("scope", &scope),
        ];
        line.ask_for_token(address, &form).await
    }

    async fn find(&self, line: &Line, address: &str) -> Called<Vec<Seen>> {
        let filter = format!("/v1.0/users?$filter=mail%20eq%20{}&{SELECT}", literal(address));
        let (by_name, by_mail) = tokio::join!(self.read(line, address), line.get(&filter));
        Ok(unless_gone(by_name)?.into_iter().chain(each(&by_mail?["value"], account)?).collect())
    }

    async fn read(&self, line: &Line, id: &str) -> Called<Seen> {
        account(&line.get(&format!("{}?{SELECT}", path_of(id))).await?)
    }

    async fn list(&self, line: &Line, cursor: Option<&str>) -> Called<Listing> {
        let first = format!("/v1.0/users?$top={PAGE_SIZE}&{SELECT}");
        let page = line.get(cursor.unwrap_or(&first)).await?;
        let unusable = |why| Miss::because(Trouble::Refused, why);
        // The token must go to no other server.
        let own = |link: &str| {
            let path =
                link.strip_prefix(line.connector.setting("url")).filter(|it| it.starts_with('/'));
            path.map(str::to_owned).ok_or_else(|| unusable("its next page is on another server"))
        };
        let users = page.get("value").ok_or_else(|| unusable("its answer is no list of users"))?;
        Ok((each(users, account)?, page["@odata.nextLink"].as_str().map(own).transpose()?))
    }

    async fn set_enabled(&self, line: &Line, id: &str, is_enabled: bool) -> Called<()> {
        let body = json!({"accountEnabled": is_enabled});
        line.send("PATCH", &path_of(id), Some(body)).await.map(drop).map_err(|miss| {
            let is_synced = miss.status == Some(400) && miss.detail.contains("on-premises");
            Miss { trouble: if is_synced { Trouble::Synced } else { miss.trouble }, ..miss }
        })
    }

    async fn end_sessions(&self, line: &Line, id: &str) -> Called<()> {
        line.send("POST", &format!("{}/revokeSignInSessions", path_of(id)), None).await.map(drop)
    }

    /// The token lists what it may do, so nobody's account need be tried.
    async fn lacks(&self, line: &Line) -> Called<Vec<String>> {
        let claims = line.token().await?.split('.').nth(1).and_then(|it| BASE64.decode(it).ok());
        let Some(claims) = claims.and_then(|it| serde_json::from_slice::<Value>(&it).ok()) else {
            return Ok(Vec::new());
        };
        let is_held =
            |name: &&str| claims["roles"].as_array().is_some_and(|it| it.contains(&json!(name)));
        let lacking = PERMISSIONS.iter().filter(|any| !any.iter().any(is_held));
        let words =
            |name| format!("Add the application permission {name}, and grant admin consent.");
        Ok(lacking.filter_map(|any| any.first()).map(words).collect())
    }
}
