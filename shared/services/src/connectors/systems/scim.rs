//! Any system that speaks SCIM 2.0.

use std::time::Duration;

use async_trait::async_trait;
use serde_json::{Value, json};
use staffroom_rules::{
    account::{Seen, Trouble},
    connector::{Kind, Setting},
    profile::Profile,
};

use super::{Listing, PAGE_SIZE, System, each, names, seen, texts};
use crate::connectors::line::{Called, Line, Miss, escaped};

static KIND: Kind = Kind {
    name: "scim",
    label: "Another system, by SCIM 2.0",
    steps: &[
        "In the system's settings, turn on SCIM provisioning. Some need a higher plan for it, or single sign-on.",
        "Make a token that may read and update users, and create them if this connector is to. It never deletes one, and needs nothing for groups.",
        "Make it as an administrator who is not going to leave. In Slack, a token cannot act on anyone above its maker.",
    ],
    settings: &[Setting::url(
        "SCIM address",
        "Without /Users, like https://api.slack.com/scim/v2.",
        None,
    )],
    secret: Setting::credential("token", "Token", "Without the word Bearer."),
    can_create: true,
};

pub(super) struct Scim;

/// SCIM's names ignore case, and some servers make use of that.
fn in_lower_case(value: Value) -> Value {
    match value {
        Value::Object(members) => {
            members.into_iter().map(|(name, it)| (name.to_lowercase(), in_lower_case(it))).collect()
        }
        Value::Array(items) => items.into_iter().map(in_lower_case).collect(),
        other => other,
    }
}

fn account(user: &Value) -> Called<Seen> {
    let emails = user["emails"].as_array().map_or(&[][..], Vec::as_slice);
    let (own, others): (Vec<_>, Vec<_>) =
        emails.iter().partition(|email| emails.len() == 1 || email["primary"] == true);
    let values = |emails: Vec<&Value>| {
        Vec::from_iter(emails.into_iter().flat_map(|it| texts(it, &["/value"])))
    };
    let addresses = [texts(user, &["/username"]), values(own)].concat();
    let names =
        names(user, &["/displayname", "/name/formatted"], ["/name/givenname", "/name/familyname"]);
    let is_off = user["active"] == false
        || user["active"].as_str().is_some_and(|it| it.eq_ignore_ascii_case("false"));
    Ok(Seen {
        aliases: values(others).iter().map(|alias| alias.to_lowercase()).collect(),
        external_id: texts(user, &["/externalid"]).pop(),
        ..seen(&user["id"], addresses, names, Some(!is_off))?
    })
}

fn path_of(id: &str) -> String {
    format!("/Users/{}", escaped(id))
}

/// Some accounts, and how many there are in all.
async fn users(line: &Line<'_>, query: &str) -> Called<(Vec<Seen>, usize)> {
    let list = in_lower_case(line.get(&format!("/Users?{query}")).await?);
    let total = list["totalresults"].as_u64().and_then(|total| total.try_into().ok());
    let total =
        total.ok_or_else(|| Miss::because(Trouble::Refused, "its answer is no list of users"))?;
    Ok((each(&list["resources"], account)?, total))
}

#[async_trait]
impl System for Scim {
    fn kind(&self) -> &'static Kind {
        &KIND
    }

    fn remedy(&self, _: Trouble) -> Option<&'static str> {
        None
    }

    /// Each has a rate of its own, and says when it is reached.
    fn cost(&self, _: bool) -> Duration {
        Duration::from_millis(10)
    }

    fn media_type(&self) -> &'static str {
        "application/scim+json"
    }

    async fn sign_in(&self, _: &Line, secret: &str) -> Called<String> {
        Ok(secret.to_owned())
    }

    async fn find(&self, line: &Line, address: &str) -> Called<Vec<Seen>> {
        let [by_name, by_email] = ["userName", "emails.value"]
            .map(|name| format!("filter={}", escaped(&format!("{name} eq {}", json!(address)))));
        let (by_name, by_email) = tokio::join!(users(line, &by_name), users(line, &by_email));
        let by_email = match by_email {
            // Many filter by nothing but the user name.
            Err(Miss { status: Some(400 | 403 | 404 | 422 | 500 | 501), .. }) => Vec::new(),
            found => found?.0,
        };
        Ok([by_name?.0, by_email].concat())
    }

    async fn read(&self, line: &Line, id: &str) -> Called<Seen> {
        account(&in_lower_case(line.get(&path_of(id)).await?))
    }

    async fn list(&self, line: &Line, cursor: Option<&str>) -> Called<Listing> {
        let start: usize = cursor.and_then(|it| it.parse().ok()).unwrap_or(1);
        let (page, total) = users(line, &format!("startIndex={start}&count={PAGE_SIZE}")).await?;
        let next = Some(start + page.len()).filter(|next| !page.is_empty() && *next <= total);
        Ok((page, next.map(|next| next.to_string())))
    }

    async fn set_enabled(&self, line: &Line, id: &str, is_enabled: bool) -> Called<()> {
        let patch = json!({
            "schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"],
            "Operations": [{"op": "replace", "path": "active", "value": is_enabled}],
        });
        line.send("PATCH", &path_of(id), Some(patch)).await.map(drop)
    }

    /// SCIM has no way to ask for this.
    async fn end_sessions(&self, _: &Line, _: &str) -> Called<()> {
        Ok(())
    }

    async fn create(&self, line: &Line, profile: &Profile) -> Called<Seen> {
        let details = &profile.details;
        // Some insist on both names.
        let family_name =
            Some(&details.last_name).filter(|it| !it.is_empty()).unwrap_or(&details.first_name);
        let user = json!({
            "schemas": ["urn:ietf:params:scim:schemas:core:2.0:User"],
            "userName": details.email, "externalId": profile.id, "active": true,
            "displayName": details.full_name(),
            "name": {"givenName": details.first_name, "familyName": family_name},
            "emails": [{"value": details.email, "type": "work", "primary": true}],
        });
        account(&in_lower_case(line.send("POST", "/Users", Some(user)).await?))
    }

    async fn lacks(&self, line: &Line) -> Called<Vec<String>> {
        let (search, config) = tokio::join!(
            users(line, "filter=userName%20eq%20%22nobody%40example.org%22"),
            line.get("/ServiceProviderConfig")
        );
        let has_no_patch = config.is_ok_and(|it| in_lower_case(it)["patch"]["supported"] == false);
        let lacks = [
            search.err().map(|miss| format!("It cannot look up a user by name: {}.", miss.detail)),
            has_no_patch
                .then(|| "It does not take PATCH, so it cannot disable an account.".to_owned()),
        ];
        Ok(lacks.into_iter().flatten().collect())
    }
}
