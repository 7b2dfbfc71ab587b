//! Setting up a second factor, and signing in with it.

use chrono::TimeDelta;
use futures_util::future::join_all;
use serde_json::json;
use staffroom::aws::Service;

use super::{WRONG, count, is_signed_in, last_subject, sign_in_with, stored};
use crate::harness::{App, Authenticator, OWNER, PASSWORD, hidden_value};

async fn owner_with_factor() -> (App, Authenticator) {
    let app = App::start().await;
    let phone = Authenticator::set_up(&app, &app.owner().await).await;
    (app, phone)
}

#[tokio::test]
async fn it_is_on_only_once_the_session_that_started_it_proves_it_in_time() {
    let app = App::start().await;
    let (here, there) = (app.owner().await, app.sign_in(OWNER).await);
    let confirm = "/api/v1/me/second-factor/confirm";
    let late = Authenticator::offered_to(&here).await;
    app.advance_by(TimeDelta::minutes(15)).await;
    here.post(confirm, json!({"code": late.code(&app)})).await.refused(409, "setup_not_started");

    let phone = Authenticator::offered_to(&here).await;
    let code = json!({"code": phone.code(&app)});
    there.post(confirm, code.clone()).await.refused(409, "setup_not_started");
    assert_eq!(here.post(confirm, json!({"code": "12345"})).await.invalid_fields(), ["code"]);
    app.sign_in(OWNER).await;

    let twice = join_all([(); 2].map(|()| here.post(confirm, code.clone()).into_future())).await;
    assert_eq!((count(&twice, 200), count(&twice, 409)), (1, 1));
    assert_eq!(here.get("/api/v1/me").await.ok()["second_factor"], true);
    assert!(!is_signed_in(&there).await);
    assert!(last_subject(&app, OWNER).await.starts_with("A second factor was set up"));
    app.try_sign_in(OWNER, PASSWORD).await.refused(401, "code_required");
    app.try_sign_in(OWNER, WRONG).await.refused(401, "invalid_credentials");
    sign_in_with(&app, OWNER, &phone.code(&app)).await.refused(401, "invalid_code");
}

#[tokio::test]
async fn no_code_is_accepted_twice_even_at_the_same_moment() {
    let (app, phone) = owner_with_factor().await;
    for code in [phone.code(&app), phone.recovery_codes[0].clone()] {
        let replies = join_all((0..4).map(|_| sign_in_with(&app, OWNER, &code))).await;
        assert_eq!((count(&replies, 201), count(&replies, 401)), (1, 3), "{code}");
        sign_in_with(&app, OWNER, &phone.recovery_codes[code.len() % 10]).await.has_status(201);
    }
    sign_in_with(&app, OWNER, &phone.code_in(&app, 60)).await.refused(401, "invalid_code");
    sign_in_with(&app, OWNER, &phone.code_in(&app, 30)).await.has_status(201);
}

#[tokio::test]
async fn wrong_codes_bring_a_wait_that_neither_the_password_nor_a_reset_clears() {
    let (app, phone) = owner_with_factor().await;
    for _ in 0..5 {
        app.try_sign_in(OWNER, PASSWORD).await.refused(401, "code_required");
        sign_in_with(&app, OWNER, "12345").await.refused(401, "invalid_code");
    }
    let proof = json!({"password": PASSWORD, "code": phone.code(&app)});
    app.owner().await.post("/api/v1/me/second-factor/remove", proof).await.has_status(429);
    app.use_link(&app.reset_link(OWNER).await, PASSWORD).await.has_status(204);
    let reply = sign_in_with(&app, OWNER, &phone.code(&app)).await;
    assert_eq!(reply.has_status(429).header("retry-after"), "1");
    app.advance_by(TimeDelta::seconds(1)).await;
    sign_in_with(&app, OWNER, &phone.code(&app)).await.has_status(201);
}

#[tokio::test]
async fn the_table_holds_no_secret_and_recovery_codes_work_without_the_key() {
    let (app, phone) = owner_with_factor().await;
    let table = stored(&app).replace('-', "");
    assert!(table.contains("recovery_codes"));
    for secret in phone.recovery_codes.iter().chain([&phone.secret]) {
        assert!(!table.contains(&secret.to_lowercase().replace('-', "")));
    }

    let app = app.restart().await;
    app.aws.seam.set_failing(Service::Secretsmanager, 1.0);
    sign_in_with(&app, OWNER, &phone.code(&app)).await.has_status(503);
    let as_typed = phone.recovery_codes[0].to_uppercase().replace('-', " ");
    sign_in_with(&app, OWNER, &as_typed).await.has_status(201);
    assert!(app.mail(OWNER).await.pop().unwrap().text.contains("You have 9 codes left."));

    app.aws.seam.set_failing(Service::Secretsmanager, 0.0);
    for (seconds, fetches) in [(0, true), (30, false)] {
        let (reply, calls) =
            app.calls_of(sign_in_with(&app, OWNER, &phone.code_in(&app, seconds))).await;
        assert_eq!((reply.status, calls.contains("GetSecretValue")), (201, fetches));
    }
}

#[tokio::test]
async fn changing_it_takes_the_password_and_a_code() {
    let (app, phone) = owner_with_factor().await;
    let owner = app.owner().await;
    let send = |path: &str, password: &str, code: &str| {
        owner.post(&format!("/api/v1/me/{path}"), json!({"password": password, "code": code}))
    };
    for path in ["second-factor", "second-factor/remove", "recovery-codes"] {
        assert_eq!(send(path, WRONG, &phone.code(&app)).await.invalid_fields(), ["password"]);
        assert_eq!(send(path, PASSWORD, "").await.invalid_fields(), ["code"]);
        assert_eq!(send(path, PASSWORD, "12345").await.invalid_fields(), ["code"]);
    }

    let codes = send("recovery-codes", PASSWORD, &phone.code(&app)).await.ok();
    assert!(last_subject(&app, OWNER).await.starts_with("Your recovery codes were replaced"));
    sign_in_with(&app, OWNER, &phone.recovery_codes[0]).await.has_status(401);
    send("second-factor/remove", PASSWORD, codes["recovery_codes"][0].as_str().unwrap()).await.ok();
    assert!(last_subject(&app, OWNER).await.starts_with("Your second factor was removed"));
    app.sign_in(OWNER).await;
    send("recovery-codes", PASSWORD, "").await.refused(409, "no_second_factor");
}

#[tokio::test]
async fn the_page_asks_for_the_code_with_a_token_that_is_no_session_and_works_once() {
    let (app, phone) = owner_with_factor().await;
    let browser = app.anonymous();
    let challenge = async || {
        let form = [("email", OWNER), ("password", PASSWORD), ("next", "/settings/log")];
        let reply = browser.submit("/sign-in", &form).await;
        assert!(!format!("{:?}", reply.headers).contains("staffroom_session"));
        assert_eq!(hidden_value(&reply.page(), "next"), "/settings/log");
        hidden_value(&reply.page(), "challenge").to_owned()
    };
    let answer = |token: &str, code: &str| {
        browser.submit(
            "/sign-in/code",
            &[("challenge", token), ("code", code), ("next", "/settings/log")],
        )
    };
    let token = challenge().await;
    assert!(!is_signed_in(&browser.with_token(&token)).await);
    answer(&token, "12345").await.has_status(401);
    assert_eq!(answer(&token, &phone.code(&app)).await.redirect(), "/settings/log");
    let spare = &phone.recovery_codes[0];
    answer(&token, spare).await.has_status(422);

    let expired = challenge().await;
    app.advance_by(TimeDelta::minutes(10)).await;
    answer(&expired, spare).await.has_status(422);
    let outdated = challenge().await;
    app.use_link(&app.reset_link(OWNER).await, PASSWORD).await.has_status(204);
    assert!(answer(&outdated, spare).await.has_status(422).text().contains("Start again"));
}
