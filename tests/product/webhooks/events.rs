//! Which events a change makes, and what they say.

use chrono::TimeDelta;
use serde_json::json;

use super::Hook;
use crate::harness::{App, column};

#[tokio::test]
async fn a_whole_life_is_told_in_order_and_without_custom_fields() {
    let app = App::start().await;
    let every = Hook::register(&app).await;
    let ends = Hook::register_with(&app, json!({"events": ["staff.access_ended"]})).await;
    let members = json!({"access_until": "2031-03-04", "fields": {"phone": "555 0100"}});
    let ana = app.join("Ana Silva", members).await.person;
    app.edit(&ana, json!({"roles": ["staff::finance"]})).await;
    app.advance_to("2031-03-05T07:00:00Z").await;
    app.owner().await.act(&ana, "erase").await.ok();
    app.settle().await;

    let events = every.take();
    let kinds = ["created", "access_started", "updated", "access_ended", "erased"];
    assert_eq!(column(&events, "type"), kinds.map(|kind| format!("staff.{kind}")));
    let ended = json!({
        "type": "staff.access_ended", "timestamp": "2031-03-05T00:00:00Z",
        "webhook-id": events[3]["webhook-id"],
        "data": {
            "id": ana.id, "email": ana.email, "status": "user::suspended",
            "roles": ["staff::finance"], "external_id": null,
        },
    });
    assert_eq!((&events[3], ends.take()), (&ended, vec![ended.clone()]));
    assert!(events[4]["data"]["email"].is_null());
}

#[tokio::test]
async fn a_gap_between_terms_is_told_even_if_no_job_noticed_it() {
    let app = App::start().await;
    let summer = json!([{"access_from": "2031-03-10", "access_until": "2031-03-31"}]);
    app.join("Ana Silva", json!({"access_until": "2031-03-04", "later_windows": summer})).await;
    let hook = Hook::register(&app).await;

    app.advance_to("2031-03-11T09:00:00Z").await;

    let events = hook.take();
    assert_eq!(column(&events, "type"), ["staff.access_ended", "staff.access_started"]);
    assert_eq!(column(&events, "timestamp"), ["2031-03-05T00:00:00Z", "2031-03-10T00:00:00Z"]);
}

#[tokio::test]
async fn signing_in_tells_nothing_and_a_directorys_changes_carry_its_id() {
    let app = App::start().await;
    let (ana, directory) =
        (app.join("Ana Silva", json!({})).await, app.key(&["admin::people"]).await);
    let hook = Hook::register(&app).await;
    app.advance_by(TimeDelta::days(1)).await;
    app.sign_in(&ana.person.email).await;
    app.settle().await;
    assert_eq!(hook.calls(), 0);

    let user = format!("/scim/v2/Users/{}", ana.person.id);
    let patch = json!({"Operations": [{"op": "replace", "value": {"externalId": "hr-1"}}]});
    directory.patch(&user, patch).await.ok();
    directory.delete(&user).await.ok();
    app.settle().await;

    let events = hook.take();
    assert_eq!(column(&events, "type"), ["staff.updated", "staff.access_ended"]);
    assert!(events.iter().all(|event| event["data"]["external_id"] == "hr-1"));
}

#[tokio::test]
async fn erasure_scrubs_what_is_queued_and_what_is_shown() {
    let app = App::start().await;
    let (hook, owner) = (Hook::register(&app).await, app.owner().await);
    hook.answer(503);
    let ana = app.add("Ana Silva", json!({})).await;
    owner.act(&ana, "suspend").await.ok();
    app.settle().await;
    assert!(owner.get(&hook.page("")).await.page().contains("Ana Silva"));

    owner.act(&ana, "erase").await.ok();
    app.settle().await;

    assert!(!owner.get(&hook.page("")).await.page().contains("Silva"));
    assert!(!json!(app.aws.table.items().unwrap()).to_string().to_lowercase().contains("silva"));
    hook.take();
    hook.answer(200);
    app.advance_by(TimeDelta::hours(1)).await;
    let events = hook.take();
    assert_eq!(column(&events, "type"), ["staff.created", "staff.access_ended", "staff.erased"]);
    assert!(!json!(events).to_string().contains("silva"));
}

#[tokio::test]
async fn an_undo_that_makes_someone_an_invitee_again_tells_that_status() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    let carry_out = async |path: &str, body| {
        let id = owner.post(path, body).await.ok()["id"].take();
        let path = format!("/api/v1/bulk-actions/{}", id.as_str().unwrap());
        owner.post(&format!("{path}/apply"), json!({})).await.ok();
        app.run_jobs().await;
        path
    };
    let later = json!({"action": "dates", "ids": [ana.id], "access_from": "2031-03-03T09:05:00Z"});
    let action = carry_out("/api/v1/bulk-actions", later).await;
    let hook = Hook::register(&app).await;
    app.advance_by(TimeDelta::minutes(6)).await;
    carry_out(&format!("{action}/undo"), json!({})).await;

    let told = Vec::from_iter(hook.take().iter().map(|event| event["data"]["status"].clone()));
    assert_eq!([&told[0], told.last().unwrap()], ["user::active", "user::inactive"]);
    assert_eq!(owner.get(&ana.api()).await.ok()["status"], "user::inactive");
}
