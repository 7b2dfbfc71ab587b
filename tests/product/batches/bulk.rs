//! One action on many people.

use serde_json::json;

use super::{Batch, counts};
use crate::harness::{App, PASSWORD};

#[tokio::test]
async fn suspending_everyone_shuts_them_out_and_reports_each_refusal() {
    let app = App::start().await;
    let manager = app.join("Mo Manager", json!({"roles": ["admin::people"]})).await;
    let ana = app.join("Ana Abe", json!({})).await;
    let ben = app.add("Ben Berg", json!({})).await;
    let chen = app.add("Chen Cole", json!({})).await;
    manager.act(&ben, "suspend").await.ok();

    let bulk =
        Batch::bulk(&manager, json!({"action": "suspend", "filter": {}, "reason": "Site closed"}))
            .await;
    assert_eq!(counts(&bulk.preview), [0, 2, 0, 3]);
    ana.get("/api/v1/me").await.ok();
    manager.act(&chen, "suspend").await.ok();
    let latecomer = app.add("Dara Day", json!({})).await;

    assert_eq!(bulk.apply(&app).await, [0, 1, 0, 4]);
    // The last two are the manager themselves and the owner.
    assert_eq!(
        bulk.outcomes().await,
        ["update", "already_suspended", "already_suspended", "forbidden", "forbidden"]
    );
    ana.get("/api/v1/me").await.refused(401, "not_signed_in");
    let event = app.events(&ana.person).await.pop().unwrap();
    assert_eq!(
        [&event["action"], &event["reason"], &event["actor"]],
        ["suspended", "Site closed", &manager.person.id]
    );
    assert_eq!(app.read(&latecomer).await["status"], "user::inactive");
}

#[tokio::test]
async fn an_owner_whom_the_preview_refused_is_left_alone_though_they_are_no_longer_one() {
    let app = App::start().await;
    let manager = app.join("Mo Manager", json!({"roles": ["admin::people"]})).await;
    let otto = app.add("Otto Owner", json!({"roles": ["admin::owner"]})).await;
    let ids = [otto.id.clone(), app.add("Ben Berg", json!({})).await.id];
    let bulk = Batch::bulk(&manager, json!({"action": "suspend", "ids": ids})).await;
    app.edit(&otto, json!({"roles": ["staff::general"]})).await;

    assert_eq!(bulk.apply(&app).await, [0, 1, 0, 1]);
    assert_eq!(app.read(&otto).await["status"], "user::inactive");
}

#[tokio::test]
async fn resending_gives_each_person_one_new_link_and_kills_the_old() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({})).await;
    let waiting = app.add("Ben Okafor", json!({"access_from": "2031-09-15"})).await;
    let confirmed = app.join("Chen Wei", json!({})).await.person;
    let old_link = app.link(&ana.email).await;

    let ids = [&ana.id, &waiting.id, &confirmed.id, &ana.id];
    let bulk = Batch::bulk(&app.owner().await, json!({"action": "resend", "ids": ids})).await;
    assert_eq!(bulk.preview["consequences"]["mails"], 1);
    bulk.apply(&app).await;
    bulk.apply(&app).await;
    assert_eq!(bulk.outcomes().await, ["update", "access_not_started", "already_confirmed"]);
    assert_eq!(app.mail(&ana.email).await.len(), 2);
    app.use_link(&old_link, PASSWORD).await.has_status(410);
    app.confirm(&ana).await;
}

#[tokio::test]
async fn dates_are_set_or_cleared_and_only_reactivating_lifts_a_suspension() {
    let app = App::start().await;
    let owner = app.owner().await;
    let ended = app.add("Ana Silva", json!({"access_until": "2031-01-31"})).await;
    let later = app.add("Ben Okafor", json!({"access_from": "2032-09-15"})).await;
    let same = app.add("Chen Wei", json!({"access_until": "2032-06-30"})).await;
    let ids = [&ended.id, &later.id, &same.id];

    let bulk = Batch::bulk(&owner, json!({"action": "reactivate", "ids": ids})).await;
    assert_eq!(bulk.outcomes().await, ["access_ended", "not_suspended", "not_suspended"]);

    let bulk =
        Batch::bulk(&owner, json!({"action": "dates", "ids": ids, "access_until": "2032-06-30"}))
            .await;
    assert_eq!(bulk.preview["consequences"]["people"]["stays_suspended"], 1);
    bulk.apply(&app).await;
    assert_eq!(bulk.outcomes().await, ["update", "invalid", "unchanged"]);
    assert_eq!(app.read(&ended).await["status"], "user::suspended");

    Batch::bulk(&owner, json!({"action": "reactivate", "ids": [ended.id], "access_until": null}))
        .await
        .apply(&app)
        .await;
    let back = app.read(&ended).await;
    assert_eq!((&back["status"], &back["access_until"]), (&json!("user::active"), &json!(null)));
}

#[tokio::test]
async fn people_outside_the_callers_scopes_do_not_exist() {
    let app = App::start().await;
    let manager =
        app.join("Mo Manager", json!({"roles": ["admin::people"], "scopes": ["london"]})).await;
    app.add("Ana Silva", json!({"scopes": ["london/law"]})).await;
    let outsider = app.add("Ben Okafor", json!({"scopes": ["paris"]})).await;

    let matching =
        Batch::bulk(&manager, json!({"action": "suspend", "filter": {"role": "staff::general"}}))
            .await;
    assert_eq!(matching.apply(&app).await, [0, 1, 0, 0]);
    let ids = [outsider.id.as_str(), "0193e3a4-6c1b-7c52-9d0e-3f6a1b2c4d5e"];
    let rows = Batch::bulk(&manager, json!({"action": "suspend", "ids": ids})).await.rows().await;
    assert_eq!((&rows[0]["values"], &rows[0]["errors"]), (&json!({}), &rows[1]["errors"]));
    assert_eq!(rows[0]["errors"][0]["code"], "not_found");
}

#[tokio::test]
async fn a_faulty_request_is_refused_whole_and_never_read_as_everyone() {
    let app = App::start().await;
    let owner = app.owner().await;
    let requests = [
        (json!({"action": "suspend"}), vec!["ids"]),
        (json!({"action": "suspend", "ids": []}), vec!["ids"]),
        (json!({"action": "suspend", "filter": null}), vec!["filter"]),
        (json!({"action": "suspend", "filter": {"rol": "staff::general"}}), vec!["filter"]),
        (json!({"action": "suspend", "filter": {"q": "nobody"}}), vec!["filter"]),
        (json!({"action": "suspend", "filter": {}, "ids": [owner.person.id]}), vec!["ids"]),
        (json!({"action": "erase", "ids": ["7"]}), vec!["action", "ids"]),
        (
            json!({"action": "dates", "filter": {}, "access_until": "soon", "roles": []}),
            vec!["access_until", "roles"],
        ),
        (json!({"action": "resend", "filter": {}, "hold": true}), vec!["hold"]),
    ];
    for (body, fields) in requests {
        assert_eq!(
            owner.post("/api/v1/bulk-actions", body.clone()).await.invalid_fields(),
            fields,
            "{body}"
        );
    }
}
