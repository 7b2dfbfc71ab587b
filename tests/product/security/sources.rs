//! One network address cannot try a password on everyone.

use axum::{Extension, Router, routing::any};
use chrono::TimeDelta;
use futures_util::future::join_all;
use serde_json::{Value, json};
use staffroom_web::SourceAddress;
use tower::ServiceExt;

use super::{WRONG, count};
use crate::harness::{App, OWNER, PASSWORD, Request, START, Server};

const CAMPUS: &str = "192.0.2.10";

fn sign_in(app: &App, email: &str, password: &str) -> Request {
    app.anonymous().submit("/sign-in", &[("email", email), ("password", password)])
}

#[tokio::test]
async fn after_a_hundred_failures_only_known_browsers_and_other_networks_need_not_wait() {
    let app = App::start().await;
    let known = sign_in(&app, OWNER, PASSWORD).await.cookie("staffroom_browser");
    let guess = |n| sign_in(&app, &format!("p{n}@uni.example"), WRONG).from(CAMPUS);
    for n in 0..96 {
        guess(n).await.has_status(401);
        if n % 24 == 0 {
            sign_in(&app, OWNER, PASSWORD).from(CAMPUS).await.redirect();
        }
    }
    let at_once = join_all((96..106).map(|n| guess(n).into_future())).await;
    assert_eq!([count(&at_once, 401), count(&at_once, 429)], [4, 6]);

    let refusal = sign_in(&app, OWNER, PASSWORD)
        .from("::ffff:192.0.2.10")
        .header("x-forwarded-for", "192.0.2.99")
        .await;
    assert_eq!(refusal.has_status(429).header("retry-after"), "20");
    guess(0).header("cookie", &known).await.has_status(429);
    sign_in(&app, OWNER, PASSWORD).from(CAMPUS).header("cookie", &known).await.redirect();
    sign_in(&app, OWNER, PASSWORD).from("192.0.2.11").await.redirect();

    app.advance_by(TimeDelta::seconds(20)).await;
    sign_in(&app, OWNER, PASSWORD).from(CAMPUS).await.redirect();
    guess(0).await.has_status(401);
    guess(1).await.has_status(429);
    let mut items = app.aws.table.items().unwrap();
    items.retain(|item| item["list_pk"]["S"] != "sign_ins");
    assert!(!json!(items).to_string().contains(CAMPUS));
}

#[tokio::test]
async fn requests_for_a_reset_have_an_allowance_of_their_own_for_each_ipv6_network() {
    let app = App::start().await;
    let known = sign_in(&app, OWNER, PASSWORD).await.cookie("staffroom_browser");
    let ask = |email: &str, from: &str| {
        app.anonymous().post("/api/v1/password-resets", json!({"email": email})).from(from)
    };
    for n in 0..100 {
        ask("nobody@uni.example", &format!("2001:db8::{n}")).await.has_status(202);
    }
    for email in [OWNER, "nobody@uni.example"] {
        ask(email, "2001:db8::ffff").await.refused(429, "too_many_attempts");
    }
    ask(OWNER, "2001:db8::1").header("cookie", &known).await.has_status(202);
    ask(OWNER, "2001:db8:0:1::1").await.has_status(202);
    sign_in(&app, OWNER, PASSWORD).from("2001:db8::1").await.redirect();
}

#[tokio::test]
async fn on_lambda_the_address_is_the_one_that_the_gateway_saw() {
    let event = include_str!("../../../events/session.json");
    let seen =
        serde_json::from_str::<Value>(event).unwrap()["requestContext"]["http"]["sourceIp"].take();
    let echo = any(async |Extension(SourceAddress(address))| address.to_string());
    let function = staffroom_functions::lambda::behind_gateway(Router::new().fallback(echo));
    let reply = function.oneshot(lambda_http::request::from_str(event).unwrap()).await.unwrap();
    let body = axum::body::to_bytes(reply.into_body(), 100).await.unwrap();
    assert_eq!(str::from_utf8(&body).unwrap(), seen);
}

#[test]
fn the_command_counts_by_the_address_that_connected() {
    let data = tempfile::TempDir::new().unwrap();
    let server = Server::start(data.path(), &["--clock", START]);
    let ask =
        |_| server.send("POST /api/v1/password-resets", "", json!({"email": "nobody@uni.example"}));
    let replies = Vec::from_iter((0..101).map(ask));
    assert_eq!([count(&replies, 202), count(&replies, 429)], [100, 1]);
}
