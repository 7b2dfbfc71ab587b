//! Savings of time, all made on AWS's side of the seam.

use std::sync::LazyLock;

use argon2::{Argon2, Params, PasswordHasher};
use axum::http::StatusCode;
use serde_json::{Value, json};
use staffroom::aws::{Answer, Call};
use tokio::sync::{OnceCell, mpsc};

use crate::harness::{App, PASSWORD, START};

/// Swaps a hash on its way to the table for a cheap one of the same password. A hash names its own
/// cost, so the product's unchanged sign-in then takes microseconds.
pub fn cheapen_password(call: &mut Call) {
    static CHEAP: LazyLock<String> = LazyLock::new(|| {
        let argon2 = Argon2::from(Params::new(8, 1, 1, None).unwrap());
        argon2.hash_password(PASSWORD.as_bytes()).unwrap().to_string()
    });
    let body = str::from_utf8(call.request.body()).unwrap_or_default();
    if let Some((before, rest)) = body.split_once("$argon2id$") {
        let after = &rest[rest.find('\\').unwrap()..];
        *call.request.body_mut() = format!("{before}{}{after}", *CHEAP).into();
    }
}

/// Gives a passkey, without its ceremony, to whoever is saved with an app. It must go when the app does.
pub fn add_passkey(call: &mut Call) {
    const APP: &str = r#"\"second_factor\":{"#;
    let body = str::from_utf8(call.request.body()).unwrap_or_default();
    if body.contains(APP) && !body.contains(r#"\"passkeys\":"#) {
        let passkey = json!([{
            "id": uuid::Uuid::nil(), "name": "Phone", "created_at": START, "credential_id": "AA",
            "public_key": null, "counter": 0, "is_backup_eligible": true,
        }]);
        let member = format!("\"passkeys\":{passkey},").replace('"', "\\\"");
        *call.request.body_mut() = body.replace(APP, &(member + APP)).into();
    }
}

/// What Secrets Manager answers for any signing key: one that the product made, once.
pub async fn signing_key() -> Answer {
    static KEY: OnceCell<Value> = OnceCell::const_new();
    let key = KEY.get_or_init(async || {
        let (app, (stored, mut keys)) =
            (App::builder().start_empty().await, mpsc::unbounded_channel());
        app.aws.seam.intercept(move |call, next| {
            if call.operation == "PutSecretValue" {
                stored.send(call.json::<Value>().unwrap()["SecretString"].take()).unwrap();
            }
            next.run(call)
        });
        app.anonymous().get("/oidc/jwks").await.ok();
        keys.try_recv().unwrap()
    });
    Answer::json(StatusCode::OK, &json!({"SecretString": key.await}))
}
