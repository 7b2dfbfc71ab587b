//! The directory as Microsoft Graph shows it.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde_json::{Value, json};

use super::{Call, Directory, Fault, Reply, User, reply};

pub const PERMISSIONS: [&str; 3] =
    ["User.Read.All", "User.EnableDisableAccount.All", "User.RevokeSessions.All"];
const WITHOUT_SELECT: &str = "id,userPrincipalName,mail,displayName,givenName,surname";

fn error(status: u16, code: &str, message: &str) -> Reply {
    reply(
        status,
        json!({"error": {"code": code, "message": message, "innerError": {"request-id": "fictional"}}}),
    )
}

fn denied() -> Reply {
    error(403, "Authorization_RequestDenied", "Insufficient privileges to complete the operation.")
}

impl Directory {
    fn graph_token(&self) -> String {
        format!(
            "head.{}.{}",
            BASE64.encode(json!({"roles": self.permissions}).to_string()),
            self.secret
        )
    }

    fn graph_user(&self, user: &User, call: &Call) -> Value {
        let (first, last) = &user.name;
        let whole = json!({
            "id": user.id, "userPrincipalName": user.login, "mail": user.mail.as_ref().unwrap_or(&user.login),
            "displayName": format!("{last}, {first}"), "givenName": first, "surname": last,
            "accountEnabled": !self.looks_disabled(user), "onPremisesSyncEnabled": user.is_synced.then_some(true),
        });
        let selected = call.query.get("$select").map_or(WITHOUT_SELECT, String::as_str);
        selected.split(',').map(|name| (name, whole.get(name).unwrap().clone())).collect()
    }

    pub(super) fn as_graph(&mut self, call: &Call) -> Reply {
        if call.path == "/token" {
            let form = call.form();
            assert_eq!(
                [&form["grant_type"], &form["scope"]],
                ["client_credentials", "https://graph.microsoft.com/.default"]
            );
            return match form["client_secret"] == self.secret {
                true => reply(
                    200,
                    json!({"access_token": self.graph_token(), "token_type": "Bearer", "expires_in": 3599}),
                ),
                false => reply(
                    401,
                    json!({"error": "invalid_client", "error_description": "AADSTS7000222: The keys are expired.", "error_codes": [7000222]}),
                ),
            };
        }
        let needed = match call.method.as_str() {
            "GET" => PERMISSIONS[0],
            "PATCH" => PERMISSIONS[1],
            _ => PERMISSIONS[2],
        };
        if call.bearer != self.graph_token() {
            return error(401, "InvalidAuthenticationToken", "Access token validation failure.");
        } else if self.fault == Some(Fault::Throttling) {
            return Reply {
                retry_after: Some("119.128"),
                ..error(429, "TooManyRequests", "Please retry again later.")
            };
        } else if !self.permissions.contains(&needed) {
            return denied();
        }
        let rest = call.path.strip_prefix("/v1.0/users").unwrap();
        if rest.is_empty() {
            return self.graph_list(call);
        }
        assert!(!rest.starts_with("/$"), "Graph takes that for an option");
        let (key, action) = match rest.strip_prefix("('") {
            Some(quoted) => quoted
                .split_once("')")
                .map(|(key, action)| (key.replace("''", "'"), action))
                .unwrap(),
            None => rest[1..]
                .split_once('/')
                .map_or((rest[1..].to_owned(), ""), |(key, it)| (key.to_owned(), it)),
        };
        let found =
            self.users.iter().find(|user| user.id == key || user.login.eq_ignore_ascii_case(&key));
        let Some(user) = found.cloned() else {
            return error(
                404,
                "Request_ResourceNotFound",
                &format!("Resource '{key}' does not exist."),
            );
        };
        match (call.method.as_str(), action) {
            ("GET", "") => reply(200, self.graph_user(&user, call)),
            ("PATCH", "")
                if self.set_disabled(&user.id, call.json()["accountEnabled"] == false) =>
            {
                reply(204, Value::Null)
            }
            ("PATCH", "") => denied(),
            ("POST", "revokeSignInSessions") => {
                self.sign_out(&user.id);
                reply(200, json!({"value": true}))
            }
            other => panic!("Graph has no {other:?}"),
        }
    }

    fn graph_list(&self, call: &Call) -> Reply {
        if let Some(filter) = call.query.get("$filter") {
            let quoted =
                filter.strip_prefix("mail eq '").and_then(|it| it.strip_suffix('\'')).unwrap();
            assert!(
                !quoted.replace("''", "").contains('\''),
                "{filter} has a quote that is not doubled"
            );
            let has = |user: &&User| {
                user.mail
                    .as_ref()
                    .unwrap_or(&user.login)
                    .eq_ignore_ascii_case(&quoted.replace("''", "'"))
            };
            let users = self.users.iter().filter(has).map(|user| self.graph_user(user, call));
            return reply(200, json!({"value": Value::from_iter(users)}));
        }
        let Some((users, next)) = self.page(call.asks("$skiptoken").parse().unwrap_or(0)) else {
            return denied();
        };
        let mut page = json!({"value": Value::from_iter(users.iter().map(|user| self.graph_user(user, call)))});
        if let Some(next) = next {
            let select = call.asks("$select");
            page["@odata.nextLink"] =
                format!("{}/v1.0/users?$select={select}&$skiptoken={next}", self.url).into();
        }
        reply(200, page)
    }
}
