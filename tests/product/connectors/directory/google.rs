//! The directory as Google's Directory API shows it.

use std::sync::LazyLock;

use aws_lc_rs::{
    encoding::AsDer,
    rsa::{KeyPair, KeySize},
    signature::{KeyPair as _, RSA_PKCS1_2048_8192_SHA256, UnparsedPublicKey},
};
use base64::{
    Engine,
    prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD as BASE64},
};
use serde_json::{Value, json};

use super::{Call, Directory, Fault, Reply, SECRET, User, reply};

static KEY: LazyLock<KeyPair> = LazyLock::new(|| KeyPair::generate(KeySize::Rsa2048).unwrap());

pub fn key_file(token_uri: &str) -> Value {
    let der = BASE64_STANDARD.encode(KEY.as_der().unwrap().as_ref());
    let lines = String::from_iter(
        der.as_bytes().chunks(64).map(|line| format!("{}\n", line.escape_ascii())),
    );
    let [begin, end] = ["BEGIN", "END"].map(|word| format!("-----{word} PRIVATE KEY-----\n"));
    json!({
        "type": "service_account", "client_email": "staffroom@project.example", "private_key_id": "one",
        "private_key": format!("{begin}{lines}{end}"), "token_uri": token_uri,
    })
}

fn error(status: u16, reason: &str, message: &str) -> Reply {
    let errors = json!([{"domain": "global", "reason": reason, "message": message}]);
    reply(status, json!({"error": {"code": status, "message": message, "errors": errors}}))
}

fn denied() -> Reply {
    error(403, "forbidden", "Not Authorized to access this resource/api")
}

impl Directory {
    fn google_user(&self, user: &User) -> Value {
        let (first, last) = &user.name;
        json!({
            "kind": "admin#directory#user", "id": user.id, "primaryEmail": user.login, "aliases": Vec::from_iter(&user.alias),
            "name": {"givenName": first, "familyName": last, "fullName": format!("{first} {last}")},
            "isAdmin": user.is_admin, "suspended": self.looks_disabled(user), "archived": false,
        })
    }

    fn google_token(&self, call: &Call) -> Reply {
        let form = call.form();
        assert_eq!(form["grant_type"], "urn:ietf:params:oauth:grant-type:jwt-bearer");
        let (signed, signature) = form["assertion"].rsplit_once('.').unwrap();
        let key = UnparsedPublicKey::new(&RSA_PKCS1_2048_8192_SHA256, KEY.public_key().as_ref());
        key.verify(signed.as_bytes(), &BASE64.decode(signature).unwrap()).unwrap();
        let claims: Value =
            serde_json::from_slice(&BASE64.decode(signed.split_once('.').unwrap().1).unwrap())
                .unwrap();
        let life = claims["exp"].as_i64().unwrap() - claims["iat"].as_i64().unwrap();
        assert!(
            (1..=3600).contains(&life) && claims["aud"] == format!("{}/token", self.url),
            "{claims}"
        );
        assert_eq!(
            [&claims["iss"], &claims["sub"]],
            ["staffroom@project.example", "robot@uni.example"]
        );
        match self.secret == SECRET {
            true => reply(
                200,
                json!({"access_token": SECRET, "token_type": "Bearer", "scope": claims["scope"]}),
            ),
            false => reply(
                400,
                json!({"error": "invalid_grant", "error_description": "Invalid JWT Signature."}),
            ),
        }
    }

    pub(super) fn as_google(&mut self, call: &Call) -> Reply {
        if call.path == "/token" {
            return self.google_token(call);
        } else if call.bearer != self.secret {
            return error(401, "authError", "Invalid Credentials");
        } else if self.fault == Some(Fault::Throttling) {
            return error(403, "userRateLimitExceeded", "Quota exceeded");
        }
        let Some(rest) = call.path.strip_prefix("/admin/directory/v1/users/") else {
            assert_eq!(call.asks("customer"), "my_customer");
            let Some((users, next)) = self.page(call.asks("pageToken").parse().unwrap_or(0)) else {
                return denied();
            };
            let mut page = json!({"kind": "admin#directory#users"});
            // It leaves out a list that is empty.
            if !users.is_empty() {
                page["users"] = users.iter().map(|user| self.google_user(user)).collect();
            }
            next.into_iter().for_each(|next| page["nextPageToken"] = next.to_string().into());
            return reply(200, page);
        };
        let (key, action) = rest.split_once('/').unwrap_or((rest, ""));
        let is_it = |user: &&User| {
            [&user.id, &user.login]
                .into_iter()
                .chain(&user.alias)
                .any(|it| it.eq_ignore_ascii_case(key))
        };
        let Some(user) = self.users.iter().find(is_it).cloned() else {
            return match key.ends_with("@uni.example") || !key.contains('@') {
                true => error(404, "notFound", "Resource Not Found: userKey"),
                false => denied(),
            };
        };
        match (call.method.as_str(), action) {
            ("GET", "") => reply(200, self.google_user(&user)),
            ("PUT", "") if self.set_disabled(&user.id, call.json()["suspended"] == true) => {
                let user = self.user(&user.id).clone();
                reply(200, self.google_user(&user))
            }
            ("PUT", "") => denied(),
            ("POST", "signOut") => {
                self.sign_out(&user.id);
                reply(204, Value::Null)
            }
            other => panic!("Google has no {other:?}"),
        }
    }
}
