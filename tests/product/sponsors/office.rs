//! What the office decides about sponsors.

use serde_json::json;

use super::start;
use crate::harness::{App, OWNER, column};

#[tokio::test]
async fn only_owners_open_a_role_to_sponsors_and_never_a_protected_one() {
    let (app, ..) = start().await;
    let owner = app.owner().await;
    owner
        .put("/api/v1/roles/staff::roles", json!({"features": ["authorization.roles_change"]}))
        .await
        .ok();
    let definer = app.join("Ro Definer", json!({"roles": ["staff::roles"]})).await;
    for change in
        [json!({"can_sponsor": true}), json!({"sponsor_days": 91}), json!({"sponsor_days": null})]
    {
        definer.put("/api/v1/roles/staff::visitor", change).await.refused(403, "forbidden");
    }
    assert_eq!(
        definer.put("/api/v1/roles/staff::visitor", json!({"label": "Guest"})).await.ok()["sponsor_days"],
        90
    );

    for (role, change) in [
        ("admin::people", json!({"sponsor_days": 30})),
        ("staff::visitor", json!({"restricted": true})),
        ("staff::visitor", json!({"features": ["authorization.audit_view"]})),
        ("staff::visitor", json!({"sponsor_days": 0})),
    ] {
        assert_eq!(
            owner.put(&format!("/api/v1/roles/{role}"), change).await.invalid_fields(),
            ["sponsor_days"]
        );
    }
}

#[tokio::test]
async fn a_sponsor_is_another_person_in_view_who_is_no_guest_and_not_suspended() {
    let (app, sue, gil) = start().await;
    let manager = app.manager("Max Manager", &["london"]).await;
    let (abe, gone) = (
        app.add("Abe Staff", json!({"scopes": ["london"]})).await,
        app.add("Gus Gone", json!({"scopes": ["london"], "access_until": "2031-01-01"})).await,
    );
    for sponsor in [&abe.id, &gil.id, &gone.id, &app.owner().await.person.id, OWNER, "nobody"] {
        assert_eq!(
            manager.patch(&abe.api(), json!({"sponsor_id": sponsor})).await.invalid_fields(),
            ["sponsor_id"]
        );
    }
    let named = manager.patch(&abe.api(), json!({"sponsor_id": sue.person.email})).await.ok();
    assert_eq!(named["sponsor_id"], sue.person.id);
    assert!(manager.get(&abe.page()).await.page().contains("Sponsor: Sue Sponsor"));

    // One who is outside the manager's scopes stays, and stays nameless.
    let id = app.edit(&abe, json!({"sponsor_id": OWNER})).await["sponsor_id"].clone();
    manager.patch(&abe.api(), json!({"sponsor_id": id, "last_name": "Renamed"})).await.ok();
    for page in [abe.page(), format!("{}/edit", abe.page())] {
        let page = manager.get(&page).await.page();
        assert!(!page.contains("Olive") && !page.contains(OWNER));
    }
}

async fn needing(app: &App) -> Vec<String> {
    let owner = app.owner().await;
    let figure = owner.get("/api/v1/overview").await.ok()["needing_sponsor"].take();
    let people = owner.all(&format!("/api/v1/staff?{}", figure["query"].as_str().unwrap())).await;
    assert_eq!(figure["count"], people.len());
    column(&people, "first_name")
}

#[tokio::test]
async fn the_guests_of_a_leaver_keep_their_dates_and_are_passed_on_in_bulk() {
    let (app, sue, gil) = start().await;
    sue.invite("Abe Second", "2031-04-01").await;
    sue.end(&sue.invite("Cy Ended", "2031-04-01").await).await.ok();
    let tom = app.join("Tom Next", json!({})).await;
    assert!(needing(&app).await.is_empty());
    app.edit(&sue.person, json!({"access_until": "2031-03-03T10:00:00Z"})).await;
    app.set_clock("2031-03-03T10:00:00Z");
    assert_eq!(needing(&app).await, ["Gil", "Abe"]);
    assert_eq!(app.read(&gil).await["access_until"], "2031-03-10");

    let owner = app.owner().await;
    let bulk = |sponsor: &str| json!({"action": "sponsor", "filter": {"sponsor": "needed"}, "sponsor_id": sponsor});
    assert_eq!(
        owner.post("/api/v1/bulk-actions", bulk(&gil.id)).await.invalid_fields(),
        ["sponsor_id"]
    );
    let preview = owner.post("/api/v1/bulk-actions", bulk(&tom.person.id)).await.ok();
    owner
        .post(&format!("/api/v1/bulk-actions/{}/apply", preview["id"].as_str().unwrap()), json!({}))
        .await
        .ok();
    app.run_jobs().await;

    assert!(needing(&app).await.is_empty());
    assert_eq!(owner.all(&format!("/api/v1/staff?sponsor={}", tom.person.id)).await.len(), 2);
    assert!(tom.get("/account").await.page().contains("People I sponsor"));
    tom.renew(&gil, "2031-04-01").await.ok();
}

#[tokio::test]
async fn erasing_a_guest_forgets_who_sponsored_them() {
    let (app, sue, gil) = start().await;
    let owner = app.owner().await;
    owner.act(&gil, "suspend").await.ok();
    assert!(owner.act(&gil, "erase").await.ok()["sponsor_id"].is_null());
    assert!(sue.all("/api/v1/sponsored").await.is_empty());
    assert_eq!(app.events(&gil).await[0]["changes"]["sponsor_id"]["to"], "erased");
    let pair = format!("{}#{}", sue.person.id, gil.id);
    assert!(app.aws.table.items().unwrap().iter().all(|item| item["sk"]["S"] != pair));
}
