//! API keys: callers under the same policy as people.

use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use crate::harness::{App, Person, column, profile, starters, upload};

const PEOPLE: &[&str] = &["admin::people"];

#[tokio::test]
async fn a_secret_is_shown_once_and_never_stored() {
    let app = App::start().await;
    let sent = Arc::new(Mutex::new(String::new()));
    let record = sent.clone();
    app.aws.seam.intercept(move |call, next| {
        *record.lock().unwrap() += &call.json::<Value>().unwrap().to_string();
        async move { next.run(call).await }
    });
    let (owner, key) = (app.owner().await, app.key(PEOPLE).await);
    key.get("/api/v1/staff").await.ok();

    let expected = json!({
        "id": key.person.id, "name": "HR system", "roles": PEOPLE, "created_at": "2031-03-03T09:00:00Z",
        "expires_on": null, "last_used_at": "2031-03-03T09:00:00Z",
    });
    assert_eq!(owner.all("/api/v1/api-keys").await, [expected]);
    let secret = key.token.unwrap().replace("staffroom_key_", "");
    for place in ["/settings/api-keys", "/settings/log", "/api/v1/events"] {
        let text = owner.get(place).await.has_status(200).text();
        assert!(text.contains("HR system") && !text.contains(&secret), "{place}");
    }
    let sent = sent.lock().unwrap();
    assert!(sent.contains("HR system") && !sent.contains(&secret));
}

#[tokio::test]
async fn one_read_checks_a_key_and_revoking_it_holds_at_once() {
    let app = App::start().await;
    let (key, other) = (app.key(PEOPLE).await, app.key(PEOPLE).await);
    let (reply, calls) = app.calls_of(key.get("/api/v1/roles")).await;
    assert_eq!((reply.status, &*calls), (200, "BatchGetItem 1"));

    app.revoke(&key).await;
    key.get("/api/v1/roles").await.refused(401, "not_signed_in");
    other.get("/api/v1/roles").await.ok();
    let mistyped = other.with_token(&format!("{}x", other.token.as_ref().unwrap()));
    mistyped.get("/api/v1/roles").await.refused(401, "not_signed_in");
    let again = format!("/api/v1/api-keys/{}", key.person.id);
    app.owner().await.delete(&again).await.refused(404, "not_found");
}

#[tokio::test]
async fn a_key_cannot_climb_and_has_no_account() {
    let app = App::start().await;
    let (owner, key) = (app.owner().await, app.key(PEOPLE).await);
    for roles in [json!(["admin::owner"]), json!([]), json!(["staff::nobody"])] {
        let reply = owner.post("/api/v1/api-keys", json!({"name": " ", "roles": roles})).await;
        assert_eq!(reply.invalid_fields(), ["name", "roles"]);
    }
    for request in [
        key.post("/api/v1/api-keys", json!({"name": "Child", "roles": PEOPLE})),
        key.post("/api/v1/staff", profile("Max Manager", json!({"roles": PEOPLE}))),
        key.act(&owner.person, "suspend"),
        key.get("/api/v1/me"),
        key.delete("/api/v1/sessions/current"),
        app.key(&["staff::general"]).await.get("/api/v1/staff"),
    ] {
        request.await.refused(403, "forbidden");
    }
    key.get(&key.person.api()).await.refused(404, "not_found");
    assert!(key.get("/settings/staff").await.redirect().starts_with("/sign-in"));
}

#[tokio::test]
async fn a_key_follows_its_role_which_cannot_be_deleted_under_it() {
    let app = App::start().await;
    let (owner, role) = (app.owner().await, "/api/v1/roles/admin::sync");
    owner.put(role, json!({})).await.ok();
    let key = app.key(&["admin::sync"]).await;
    key.get("/api/v1/staff").await.ok();

    owner.put(role, json!({"features": []})).await.ok();
    key.get("/api/v1/staff").await.refused(403, "forbidden");
    owner.delete(role).await.refused(409, "role_in_use");
    app.revoke(&key).await;
    owner.delete(role).await.has_status(204);
}

#[tokio::test]
async fn history_and_the_log_name_a_key_even_once_it_is_revoked() {
    let app = App::start().await;
    let (owner, key) = (app.owner().await, app.key(PEOPLE).await);
    let ana = Person::of(&key.post("/api/v1/staff", profile("Ana Silva", json!({}))).await.ok());
    app.revoke(&key).await;

    let created = &app.events(&ana).await[0];
    assert_eq!([&created["actor"], &created["key_name"]], [&key.person.id, "HR system"]);
    for page in [ana.page(), format!("/settings/log?actor={}", key.person.id)] {
        assert!(owner.get(&page).await.page().contains("HR system (API key)"), "{page}");
    }
    let log = owner.all("/api/v1/events").await;
    assert_eq!(column(&log[..3], "action"), ["key_revoked", "created", "key_created"]);
    assert_eq!([&log[0]["subject"], &log[0]["actor"]], ["HR system", &owner.person.id]);
    assert_eq!(log[2]["changes"]["roles"]["to"], json!(PEOPLE));
}

#[tokio::test]
async fn jobs_run_on_behalf_of_a_key_until_it_is_revoked() {
    let app = App::start().await;
    let (owner, key) = (app.owner().await, app.key(PEOPLE).await);
    let at = |kind: &str, job: Value| format!("/api/v1/{kind}/{}", job["id"].as_str().unwrap());

    let import = at("imports", upload(&key, "", starters(3, "")).await.ok());
    key.post(&format!("{import}/apply"), json!({})).await.ok();
    app.settle().await;
    assert_eq!(key.get(&import).await.ok()["status"], "done");

    let export = at("exports", key.post("/api/v1/exports", json!({})).await.ok());
    app.settle().await;
    assert_eq!(key.get(&export).await.ok()["rows"], 4);
    owner.get(&export).await.refused(404, "not_found");

    for (action, is_revoked) in [("suspend", false), ("reactivate", true)] {
        let body = json!({"action": action, "filter": {"role": "staff::lecturer"}});
        let bulk = at("bulk-actions", key.post("/api/v1/bulk-actions", body).await.ok());
        key.post(&format!("{bulk}/apply"), json!({})).await.ok();
        if is_revoked {
            app.revoke(&key).await;
        }
        app.settle().await;
        assert_eq!(owner.all("/api/v1/staff?status=suspended").await.len(), 3);
    }
}

#[tokio::test]
async fn an_end_that_a_key_set_reminds_the_person_and_leaves_no_job_stuck() {
    let app = App::start().await;
    let (key, ana) = (app.key(PEOPLE).await, app.join("Ana Silva", json!({})).await.person);
    key.patch(&ana.api(), json!({"access_until": "2031-04-30"})).await.ok();
    let before = app.mail(&ana.email).await.len();
    app.advance_to("2031-04-26T12:00:00Z").await;
    assert_eq!(app.mail(&ana.email).await.len(), before + 1);

    app.set_clock("2031-04-26T14:00:00Z");
    let ((), calls) = app.calls_of(app.settle()).await;
    assert!(!calls.contains("TransactWriteItems"), "{calls}");
}

#[tokio::test]
async fn a_key_shows_its_last_use_and_ends_with_its_last_day_after_one_warning() {
    let app = App::start().await;
    let body = |day| json!({"name": "HR", "roles": ["admin::people"], "expires_on": day});
    for day in ["2031-03-02", "2207-03-03"] {
        let slip = app.owner().await.post("/api/v1/api-keys", body(day)).await;
        assert_eq!(slip.invalid_fields(), ["expires_on"]);
    }
    let made = app.owner().await.post("/api/v1/api-keys", body("2031-04-30")).await.ok();
    let key = app.anonymous().with_token(made["secret"].as_str().unwrap());
    assert!(made["last_used_at"].is_null());

    for (now, warnings, status, used) in [
        ("04-15T23:00:00", 0, 200, "04-15T23:00:00"),
        ("04-16T00:00:00", 1, 200, "04-16T00:00:00"),
        ("04-30T23:59:59", 1, 200, "04-30T23:59:59"),
        ("05-01T00:00:00", 1, 401, "04-30T23:59:59"),
    ] {
        app.advance_to(&format!("2031-{now}Z")).await;
        key.get("/api/v1/staff").await.has_status(status);
        let mails = app.mail(crate::harness::OWNER).await.into_iter();
        assert_eq!(
            mails.filter(|it| it.subject.contains("about to expire")).count(),
            warnings,
            "{now}"
        );
        let listed = app.owner().await.all("/api/v1/api-keys").await;
        assert_eq!(
            [&listed[0]["expires_on"], &listed[0]["last_used_at"]],
            ["2031-04-30", &format!("2031-{used}Z")]
        );
    }
}
