//! The directory as a SCIM server shows it that filters only by user name, and heeds case.

use serde_json::{Value, json};

use super::{Call, Directory, Fault, Reply, User, reply};

fn error(status: u16, detail: &str) -> Reply {
    reply(status, json!({"status": status.to_string(), "detail": detail}))
}

impl Directory {
    fn scim_user(&self, user: &User) -> Value {
        let primary = json!({"value": user.mail.as_ref().unwrap_or(&user.login), "primary": true});
        let emails = Vec::from_iter(
            [primary].into_iter().chain(user.alias.iter().map(|it| json!({"value": it}))),
        );
        json!({
            "id": user.id, "userName": user.login, "externalId": user.external_id, "emails": emails,
            "name": {"givenName": user.name.0, "familyName": user.name.1}, "active": !self.looks_disabled(user),
        })
    }

    pub(super) fn as_scim(&mut self, call: &Call) -> Reply {
        if call.bearer != self.secret {
            return error(401, "The token has expired.");
        } else if self.fault == Some(Fault::Throttling) {
            return Reply { retry_after: Some("120"), ..error(429, "Slow down.") };
        }
        let list = |users: Vec<&User>, total: usize| {
            let users = Value::from_iter(users.into_iter().map(|user| self.scim_user(user)));
            reply(200, json!({"totalResults": total, "resources": users}))
        };
        let found =
            self.users.iter().find(|user| call.path == format!("/Users/{}", user.id)).cloned();
        match (call.method.as_str(), call.path.as_str(), found) {
            ("GET", "/Users", _) if call.query.contains_key("filter") => {
                let Some(quoted) = call.asks("filter").strip_prefix("userName eq ") else {
                    return error(400, "Only userName can be filtered by.");
                };
                let login: String = serde_json::from_str(quoted).unwrap();
                let users = Vec::from_iter(self.users.iter().filter(|user| user.login == login));
                list(users.clone(), users.len())
            }
            ("GET", "/Users", _) => {
                match self.page(call.asks("startIndex").parse::<usize>().unwrap() - 1) {
                    Some((users, _)) => list(users.iter().collect(), self.users.len()),
                    None => error(403, "Listing is not allowed."),
                }
            }
            ("POST", "/Users", _) => {
                let (user, text) =
                    (call.json(), |value: &Value| value.as_str().unwrap().to_owned());
                let name = format!(
                    "{} {}",
                    text(&user["name"]["givenName"]),
                    text(&user["name"]["familyName"])
                );
                let id = self.add(&text(&user["userName"]), &name);
                self.user(&id).external_id = Some(text(&user["externalId"]));
                self.writes.push(id);
                reply(201, self.scim_user(self.users.last().unwrap()))
            }
            ("GET", _, Some(user)) => reply(200, self.scim_user(&user)),
            ("PATCH", _, Some(user))
                if self.set_disabled(&user.id, call.json()["Operations"][0]["value"] == false) =>
            {
                reply(204, Value::Null)
            }
            ("PATCH", _, Some(_)) => error(403, "This user is above the token's maker."),
            _ => error(404, "Not found."),
        }
    }
}
