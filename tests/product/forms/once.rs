//! A form that is sent twice has the result of one.

use std::{fs, path::Path};

use axum::http::Method;
use chrono::TimeDelta;
use serde_json::json;
use staffroom::aws::Service;

use crate::harness::{App, Authenticator, Browser, Filled, OWNER, PASSWORD, hidden_value};

async fn new_key(browser: &Browser, name: &str) -> Filled {
    browser
        .open("/settings/api-keys/new")
        .await
        .form("Create the key", &[("name", name), ("roles", "staff::general")])
}

#[test]
fn every_posted_form_has_an_id() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let (mut waiting, mut forms) =
        (vec![root.join("functions/templates"), root.join("shared/web/templates")], 0);
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        // One posts to an application, and the other has the id of the form that it carries.
        } else if !["leaving_by_form.html", "unsent.html"].iter().any(|name| path.ends_with(name)) {
            for form in fs::read_to_string(&path).unwrap().split("method=\"post\"").skip(1) {
                assert!(
                    form.split("</form>").next().unwrap().contains("{{ frame.form_id"),
                    "{path:?}"
                );
                forms += 1;
            }
        }
    }
    assert!(forms > 40);
}

#[tokio::test]
async fn a_password_a_code_and_an_apps_setup_survive_a_second_click_at_any_time() {
    let app = App::start().await;
    let (ana, browser) = (app.add("Ana Silva", json!({})).await, app.browser());
    let thrice = async |form| {
        let (first, second) =
            tokio::join!(browser.request(&form).into_future(), browser.post(&form));
        let third = browser.post(&form).await;
        assert!(
            [&first, &second].iter().all(|it| (it.status, &it.headers, &it.body)
                == (third.status, &third.headers, &third.body)),
            "{first}\n{second}\n{third}"
        );
        browser.follow(third).await
    };
    let password = [("password", PASSWORD)];
    thrice(browser.open(&app.link(&ana.email).await).await.form("Set password", &password))
        .await
        .says("your account is ready");

    let scan =
        thrice(browser.open("/account/second-factor").await.form("Continue", &password)).await;
    let secret = scan
        .link("Open this in your authenticator app")
        .split(['=', '&'])
        .nth(1)
        .unwrap()
        .to_owned();
    let phone = Authenticator { secret, recovery_codes: Vec::new() };
    let codes = thrice(scan.form("Turn it on", &[("code", &phone.code_in(&app, -30))])).await;
    let recovery_code = &codes.page().split_once("<li><code>").unwrap().1[..19].to_owned();
    assert!(!json!(app.aws.table.items().unwrap()).to_string().contains(recovery_code));

    browser.press(&codes, "Sign out", &[]).await;
    let page = browser.sign_in("/sign-in", &ana.email).await;
    thrice(page.form("Sign in", &[("code", recovery_code)])).await.says("9 left");
    let history = app.history(&ana).await;
    assert_eq!(history[2..], ["confirmed", "activated", "second_factor_set", "recovery_code_used"]);
}

#[tokio::test]
async fn a_secret_is_shown_again_only_at_once_and_to_the_same_live_session() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let form = new_key(&browser, "HR").await;
    let shown = browser.post(&form).await.page();
    app.browser().post(&form).await.has_status(409);
    let form = new_key(&browser, "Payroll").await;
    assert_ne!(browser.post(&form).await.page(), shown);
    app.advance_by(TimeDelta::minutes(2)).await;
    browser.post(&form).await.has_status(409).says("That form was sent before");

    let form = new_key(&browser, "Doors").await;
    browser.post(&form).await.says("staffroom_key_");
    let owner = app.owner().await;
    owner.delete("/api/v1/sessions/others").await.ok();
    assert!(!browser.post(&form).await.text().contains("staffroom_key_"));
    assert_eq!(owner.all("/api/v1/api-keys").await.len(), 3);
}

#[tokio::test]
async fn a_wrong_password_counts_once_and_a_corrected_form_is_a_new_one() {
    let app = App::start().await;
    let browser = app.browser();
    let page = browser.open("/sign-in").await;
    for _ in 0..7 {
        browser
            .press(&page, "Sign in", &[("email", OWNER), ("password", "not the password")])
            .await
            .has_status(401);
    }
    browser
        .press(&page, "Sign in", &[("email", OWNER), ("password", PASSWORD)])
        .await
        .says("Sign out");
}

#[tokio::test]
async fn a_form_that_met_an_outage_can_be_sent_again() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let form = browser.open("/settings/webhooks/new").await.form(
        "Add the webhook",
        &[("url", "https://hooks.uni.example/"), ("events", "staff.erased")],
    );
    app.aws.seam.set_failing(Service::Secretsmanager, 1.0);
    browser.post(&form).await.has_status(503);
    app.aws.seam.set_failing(Service::Secretsmanager, 0.0);
    assert_eq!(browser.post(&form).await.page(), browser.post(&form).await.page());
    assert_eq!(app.owner().await.all("/api/v1/webhooks").await.len(), 1);
}

#[tokio::test]
async fn an_upload_is_the_same_whatever_its_boundary() {
    let app = App::start().await;
    let owner = app.open_browser(OWNER).await;
    let page = owner.get("/settings/imports/new").await.page();
    let upload = async |boundary: &str| {
        let part = format!("--{boundary}\r\nContent-Disposition: form-data; name=");
        let body = format!(
            "{part}\"form_id\"\r\n\r\n{}\r\n{part}\"file\"; filename=\"a.csv\"\r\n\r\n\
            email,first_name,last_name,roles\nio@uni.example,Io,Po,general\r\n--{boundary}--\r\n",
            hidden_value(&page, "form_id"),
        );
        let post = owner.request(Method::POST, "/settings/imports/new");
        post.body(&format!("multipart/form-data; boundary={boundary}"), body).await.redirect()
    };
    assert_eq!(upload("boundary-one").await, upload("boundary-two").await);
}

#[tokio::test]
async fn it_costs_two_round_trips() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let (form, mut bare) = (new_key(&browser, "HR").await, new_key(&browser, "Doors").await);
    let (_, with_id) = app.round_trips_of(browser.request(&form)).await;
    bare.fields.retain(|(name, _)| name != "form_id");
    assert_eq!(with_id, app.round_trips_of(browser.request(&bare)).await.1 + 2);
}

#[tokio::test]
async fn a_step_is_repeated_while_it_is_good_and_a_session_only_while_it_lives() {
    let app = App::start().await;
    let browser = app.browser();
    let sign_in =
        browser.open("/sign-in").await.form("Sign in", &[("email", OWNER), ("password", PASSWORD)]);
    browser.press(&browser.follow(browser.post(&sign_in).await).await, "Sign out", &[]).await;
    browser.follow(browser.post(&sign_in).await).await.says("Sign out");

    let start =
        browser.open("/account/second-factor").await.form("Continue", &[("password", PASSWORD)]);
    let app_link = async || browser.post(&start).await.link("Open this in your authenticator app");
    let first = app_link().await;
    app.advance_by(TimeDelta::minutes(14)).await;
    assert_eq!(app_link().await, first);
    app.advance_by(TimeDelta::minutes(1)).await;
    assert_ne!(app_link().await, first);
}

#[tokio::test]
async fn signing_out_twice_signs_out_and_a_late_preview_is_made_afresh() {
    let app = App::start().await;
    let (ana, browser) = (app.add("Ana Silva", json!({})).await, app.browser_of(OWNER).await);
    let list = browser.open("/settings/staff").await;
    let tick = list.form("For those ticked…", &[("action", "suspend"), ("id", &ana.id)]);
    let first = browser.post(&tick).await.redirect();
    app.advance_by(TimeDelta::minutes(2)).await;
    assert_ne!(browser.post(&tick).await.redirect(), first);
    let sign_out = list.form("Sign out", &[]);
    for _ in 0..2 {
        browser.follow(browser.post(&sign_out).await).await.says("You have signed out");
    }
}
