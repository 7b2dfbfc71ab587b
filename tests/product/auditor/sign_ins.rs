//! The record of sign-ins, and "last signed in".

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{holder_of, rows};
use crate::{
    harness::{App, Authenticator, PASSWORD, Person, START},
    oidc::party::Party,
};

/// Oldest first.
async fn record(app: &App, person: &Person) -> Vec<String> {
    let all = app.owner().await.all(&format!("{}/sign-ins?limit=2", person.api())).await;
    let words = |one: &Value| {
        Vec::from_iter(
            ["method", "outcome", "application"].iter().flat_map(|member| one[member].as_str()),
        )
        .join(" ")
    };
    all.iter().rev().map(words).collect()
}

#[tokio::test]
async fn sign_ins_failures_and_applications_are_kept_for_90_days() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await;
    let (email, wiki) =
        (&ana.person.email, Party::register_with(&app, json!({"name": "Wiki"})).await);
    let payroll =
        Party::register_with(&app, json!({"name": "Payroll", "roles": ["staff::finance"]})).await;
    app.try_sign_in(email, "not the password").await.has_status(401);
    let browser = app.open_browser(email).await;
    wiki.sign_in(&browser).await;
    payroll.authorize(&browser, &[]).await;
    Authenticator::set_up(&app, &ana).await;
    let wrong_code = json!({"email": email, "password": PASSWORD, "code": "000000"});
    app.anonymous().post("/api/v1/sessions", wrong_code).await.has_status(401);
    app.set_clock("2031-03-04T09:00:00Z");
    app.owner().await.act(&ana.person, "suspend").await.ok();
    app.try_sign_in(email, PASSWORD).await.has_status(403);

    let expected = [
        "password success",
        "password wrong_password",
        "password success",
        "session success Wiki",
        "session not_allowed Payroll",
        "password wrong_code",
        "password not_active",
    ];
    assert_eq!(record(&app, &ana.person).await, expected);
    let page = app.owner().await.get(&format!("{}/sign-ins", ana.person.page())).await.page();
    assert!(page.contains("Opening Wiki") && page.contains("Wrong code"));
    assert!(!app.history(&ana.person).await.iter().any(|action| action.contains("sign")));

    app.advance_by(TimeDelta::days(89)).await;
    assert_eq!(record(&app, &ana.person).await, ["password not_active"]);
    app.advance_by(TimeDelta::days(1)).await;
    assert_eq!(record(&app, &ana.person).await, [""; 0]);
    assert_eq!(app.read(&ana.person).await["last_signed_in_at"], START);
}

#[tokio::test]
async fn the_last_sign_in_shows_everywhere_and_does_not_move_the_etag() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    app.use_link(&app.link(&ana.email).await, PASSWORD).await.has_status(204);
    assert_eq!(app.read(&ana).await["last_signed_in_at"], Value::Null);
    let tag = owner.get(&ana.api()).await.header("etag").to_owned();
    let then = "2031-03-03T11:30:00Z";
    app.set_clock(then);
    let session = app.sign_in(&ana.email).await;
    app.set_clock("2031-03-03T12:00:00Z");
    app.try_sign_in(&ana.email, "not the password").await.has_status(401);

    assert_eq!(owner.get(&ana.api()).await.header("etag"), tag);
    for shown in [
        session.get("/api/v1/me").await.ok(),
        owner.all("/api/v1/staff?q=silva").await.remove(0),
        app.edit(&ana, json!({"first_name": "Anna"})).await,
        json!(rows(&app, &owner, json!({"q": "silva"})).await[0]),
    ] {
        assert_eq!(shown["last_signed_in_at"], then);
    }
}

#[tokio::test]
async fn the_record_keeps_to_the_readers_scopes_and_is_erased_with_the_person() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"scopes": ["london"]})).await.person;
    let ben = app.join("Ben Baker", json!({"scopes": ["paris"]})).await.person;
    let sign_ins = |person: &Person| format!("{}/sign-ins", person.api());
    let auditor = holder_of(&app, "audit_view", &["london"]).await;
    assert_eq!(auditor.all(&sign_ins(&ana)).await.len(), 1);
    auditor.get(&sign_ins(&ben)).await.refused(404, "not_found");
    app.manager("Max Manager", &[]).await.get(&sign_ins(&ana)).await.refused(403, "forbidden");

    let (wiki, browser) = (Party::register(&app).await, app.open_browser(&ana.email).await);
    for _ in 0..90 {
        wiki.code(&browser).await;
    }
    for person in [&ana, &ben] {
        let owner = app.owner().await;
        owner.act(person, "suspend").await.ok();
        assert_eq!(owner.act(person, "erase").await.ok()["last_signed_in_at"], Value::Null);
        let is_left = |item: &Value| {
            item["pk"]["S"] == format!("staff#{}", person.id)
                && item["sk"]["S"].as_str().unwrap().starts_with("sign")
        };
        assert!(!app.aws.table.items().unwrap().iter().any(is_left));
    }
}

#[tokio::test]
async fn a_wrong_password_takes_the_same_calls_whether_or_not_anyone_has_the_address() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await.person;
    let mut costs = Vec::new();
    for email in [ana.email.as_str(), "nobody@uni.example"] {
        let guess = app
            .anonymous()
            .post("/api/v1/sessions", json!({"email": email, "password": "a guess"}))
            .from("192.0.2.1");
        let ((_, trips), calls) = app.calls_of(app.round_trips_of(guess)).await;
        costs.push((trips, calls));
    }
    assert_eq!(costs[0], costs[1]);
}

#[tokio::test]
async fn everyones_are_listed_filtered_and_exported_within_the_readers_scopes() {
    let app = App::start().await;
    let auditor = holder_of(&app, "audit_view", &["london"]).await;
    let ana = app.join("=Ana Silva", json!({"scopes": ["london"]})).await.person;
    let ben = app.join("Ben Baker", json!({"scopes": ["paris"]})).await.person;
    app.set_clock("2031-03-03T10:00:00Z");
    for email in [&*ana.email, &ben.email, "nobody@uni.example"] {
        let guess = app
            .anonymous()
            .post("/api/v1/sessions", json!({"email": email, "password": "a guess"}));
        guess.from("192.0.2.1").header("user-agent", "curl/8").await.has_status(401);
    }
    let expected = json!([{
        "staff_id": ana.id, "at": "2031-03-03T10:00:00Z", "method": "password", "outcome": "wrong_password",
        "address": "192.0.2.1", "browser": "curl",
    }]);
    for query in
        ["address=192.0.2.1", "outcome=wrong_password&limit=1", "from=2031-03-03T09:30:00Z"]
    {
        assert_eq!(json!(auditor.all(&format!("/api/v1/sign-ins?{query}")).await), expected);
    }
    for query in [
        &format!("staff_id={}", ben.id),
        "until=2031-03-02",
        "from=2031-03-04&until=2031-03-01",
        "method=passkey",
    ] {
        assert_eq!(auditor.all(&format!("/api/v1/sign-ins?{query}")).await.len(), 0, "{query}");
    }
    let file = rows(&app, &auditor, json!({"kind": "sign_ins", "address": "192.0.2.1"})).await;
    assert_eq!((file.len(), &*file[0]["name"], &*file[0]["browser"]), (1, "'=Ana Silva", "curl"));
    auditor.get("/settings/sign-ins?staff_id=silva").await.says("192.0.2.1");
}

#[tokio::test]
async fn an_owner_can_have_them_kept_for_up_to_a_year() {
    let app = App::start().await;
    let keep = async |days: u16| {
        app.owner().await.put("/api/v1/sign-in-settings", json!({"keep_sign_ins_days": days})).await
    };
    for days in [89, 366] {
        assert_eq!(keep(days).await.invalid_fields(), ["keep_sign_ins_days"]);
    }
    keep(365).await.ok();
    let ana = app.join("Ana Silva", json!({})).await.person;
    let is_anas = |it: &Value| {
        it["pk"]["S"] == format!("staff#{}", ana.id) && it["list_pk"]["S"] == "sign_ins"
    };
    let item = app.aws.table.items().unwrap().into_iter().find(is_anas).unwrap();
    assert_eq!(item["ttl"]["N"], (app.now() + TimeDelta::days(365)).timestamp().to_string());
    app.advance_by(TimeDelta::days(364)).await;
    assert_eq!(record(&app, &ana).await, ["password success"]);
    keep(363).await.ok();
    assert_eq!(record(&app, &ana).await, [""; 0]);
}
