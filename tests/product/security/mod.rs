//! Waits, forgotten passwords, second factors, one's own sessions, and erasure.

mod erasure;
mod knowing;
mod not_active;
mod own_forms;
mod password_again;
mod passwords;
mod required_factor;
mod reset_sign_in;
mod second_factor;
mod sessions;
mod sources;
mod takeover;
mod waits;
mod wrong_codes;

use serde_json::json;

use crate::harness::{App, Client, PASSWORD, Reply};

const WRONG: &str = "wrong gravel harbour";
const NEW: &str = "another gravel harbour";

async fn sign_in_with(app: &App, email: &str, code: &str) -> Reply {
    let body = json!({"email": email, "password": PASSWORD, "code": code});
    app.anonymous().post("/api/v1/sessions", body).await
}

async fn is_signed_in(client: &Client) -> bool {
    let reply = client.get("/api/v1/me").await;
    assert!([200, 401].contains(&reply.status), "{reply}");
    reply.status == 200
}

async fn last_subject(app: &App, email: &str) -> String {
    app.mail(email).await.pop().unwrap().subject
}

fn count(replies: &[Reply], status: u16) -> usize {
    replies.iter().filter(|reply| reply.status == status).count()
}

/// Every key and value in the table, in lower case.
fn stored(app: &App) -> String {
    format!("{:#?}", app.aws.table.items().unwrap()).to_lowercase()
}
