//! The routes under `/_local`.

use axum::http::Method;
use serde_json::json;

use crate::harness::{App, OWNER, START, column, instant};

const CONTROLS: [(Method, &str); 8] = [
    (Method::GET, "/_local/mail"),
    (Method::GET, "/_local/mail/0193e3a4-6c1b-7c52-9d0e-3f6a1b2c4d5e"),
    (Method::GET, "/_local/mail.json"),
    (Method::GET, "/_local/schedules.json"),
    (Method::POST, "/_local/settle"),
    (Method::POST, "/_local/clock"),
    (Method::POST, "/_local/faults"),
    (Method::POST, "/_local/bounce"),
];

#[tokio::test]
async fn they_refuse_a_foreign_host_and_other_sites() {
    let app = App::start().await;
    for (method, path) in CONTROLS {
        let request = || app.anonymous().request(method.clone(), path);
        for (name, value) in [
            ("host", "other.example:7070"),
            ("host", "localhost.other.example:7070"),
            ("origin", "https://other.example"),
            ("sec-fetch-site", "cross-site"),
            ("sec-fetch-site", "same-site"),
        ] {
            request().header(name, value).await.refused(403, "forbidden");
        }
        assert_ne!(request().header("host", "localhost:7070").await.status, 403);
    }
}

#[tokio::test]
async fn the_inbox_gives_mail_oldest_first_to_programs() {
    let app = App::start().await;
    for email in ["zoe+law@uni.example", "ana@uni.example"] {
        app.add("Ana Silva", json!({"email": email})).await;
    }
    app.anonymous().post("/_local/settle", json!({})).await.has_status(204);
    let mail = async |query: &str| {
        app.anonymous()
            .get(&format!("/_local/mail.json{query}"))
            .await
            .ok()
            .as_array()
            .unwrap()
            .clone()
    };

    assert_eq!(column(&mail("").await, "to"), [OWNER, "zoe+law@uni.example", "ana@uni.example"]);
    for query in ["?to=Zoe%2Blaw@uni.example", "?to=zoe+law@uni.example"] {
        assert_eq!(column(&mail(query).await, "to"), ["zoe+law@uni.example"]);
    }
    assert!(mail("?to=nobody").await.is_empty());
    assert_eq!(Vec::from_iter(mail("").await[0].as_object().unwrap().keys()).len(), 4);
}

#[tokio::test]
async fn the_inbox_page_shows_every_mail_once_and_runs_nothing_from_any() {
    let app = App::start().await;
    for n in 0..51 {
        app.add(&format!("Ana {n}"), json!({"first_name": "<script>alert(1)</script>"})).await;
    }
    let link = app.link("ana.50@uni.example").await;

    let newest = app.anonymous().get("/_local/mail").await.page();

    assert!(newest.contains(&format!("href=\"{link}\">Set your password<")));
    assert!(newest.contains("alert(1)") && !newest.contains("<script>alert"));
    let before = newest.split("before=").nth(1).unwrap().split('"').next().unwrap();
    let oldest = app.anonymous().get(&format!("/_local/mail?before={before}")).await.page();
    assert_eq!([&newest, &oldest].map(|page| page.matches("<article").count()), [50, 2]);

    let as_sent = app.anonymous().get(&format!("/_local/mail/{before}")).await;
    assert!(as_sent.page().contains("ana.1@uni.example"));
    let policy = as_sent.header("content-security-policy");
    assert!(policy.starts_with("default-src 'none'") && !policy.contains("script-src"));
}

#[tokio::test]
async fn faults_hold_mail_back_until_they_end_and_the_clock_moves() {
    let app = App::start().await;
    let control = async |name: &str, body| {
        app.anonymous().post(&format!("/_local/{name}"), body).await.has_status(204);
    };
    control("faults", json!({"service": "ses", "fail": 1.0})).await;
    let ana = app.add("Ana Silva", json!({})).await;
    control("settle", json!({})).await;
    assert!(app.mail(&ana.email).await.is_empty());

    control("faults", json!({"service": "ses", "fail": 0})).await;
    control("clock", json!({"now": "2031-03-03T10:01:00+01:00"})).await;

    assert_eq!(
        app.aws.inbox.all(None).await.unwrap().last().unwrap().at,
        instant("2031-03-03T09:01:00Z")
    );
}

#[tokio::test]
async fn bad_input_is_named_and_changes_nothing() {
    let app = App::start().await;
    let post = |name: &str, body| app.anonymous().post(&format!("/_local/{name}"), body);
    for now in [json!("2031-03-03T08:59:59Z"), json!("tomorrow"), json!(null)] {
        assert_eq!(post("clock", json!({"now": now})).await.invalid_fields(), ["now"]);
    }
    assert_eq!(app.now(), instant(START));
    let faults = post("faults", json!({"service": "sns", "fail": 2})).await;
    assert_eq!(faults.invalid_fields(), ["fail", "service"]);
    post("bounce", json!({"to": "nobody@uni.example"})).await.refused(404, "not_found");
}
