//! The report of leavers.

use serde_json::json;

use super::{ANA, Site, directory::Api};
use crate::{
    harness::{App, Client, OWNER},
    oidc::listener::Listener,
    webhooks::Hook,
};

/// Each row, from its last name on.
async fn report(app: &App, reader: &Client, from: &str, until: &str) -> Vec<Vec<String>> {
    let file = app.export(reader, json!({"kind": "leavers", "from": from, "until": until})).await;
    let mut file = csv::Reader::from_reader(file.as_bytes());
    file.records().map(|row| row.unwrap().iter().skip(2).map(str::to_owned).collect()).collect()
}

#[tokio::test]
async fn it_says_when_each_system_was_told_or_confirmed_or_that_it_was_not_and_lasts() {
    let site = Site::new(Api::Graph).await;
    let app = &site.app;
    let (rooms, hook) = (Listener::register(app).await, Hook::register_with(app, json!({})).await);
    rooms.party.sign_in(&app.sign_in(&site.ana.email).await).await;
    app.edit(&site.ana, json!({"access_until": "2031-03-03"})).await;
    app.settle().await;
    hook.answer(503);
    app.advance_to("2031-03-04T00:00:00Z").await;
    let ana = async || report(app, &app.owner().await, "2031-03-03", "2031-03-03").await.remove(0);
    let first = ana().await;
    assert_eq!(first[..5], ["Silva", &site.ana.email, "2031-03-03", "2031-03-04T00:00:00Z", ""]);
    assert!(first[5].ends_with(": told 2031-03-04T00:00:00Z"), "{first:?}");
    assert_eq!(
        first[6..],
        ["127.0.0.1: not told", "Entra: disabled, not yet confirmed 2031-03-04T00:00:00Z", "false"]
    );

    hook.answer(200);
    site.wait(2).await;
    let whole = [
        "127.0.0.1: told 2031-03-04T00:02:00Z",
        "Entra: confirmed closed 2031-03-04T00:02:00Z",
        "true",
    ];
    assert_eq!(ana().await[6..], whole);

    site.act(&site.ana, "erase").await;
    let owner = app.owner().await;
    for path in [site.path(), format!("/api/v1/webhooks/{}", hook.id), rooms.party.api()] {
        owner.delete(&path).await.has_status(204);
    }
    app.advance_to("2036-01-01T00:00:00Z").await;
    let late = ana().await;
    assert_eq!(
        (&late[0][..], &late[5], &late[6..]),
        ("person", &first[5], &whole.map(str::to_owned)[..])
    );
    let page = app
        .open_browser(OWNER)
        .await
        .get("/settings/leavers?from=2031-03-01&until=2031-03-31")
        .await
        .page();
    assert!(page.contains("3 March 2031") && page.contains("confirmed closed"), "{page}");
}

#[tokio::test]
async fn each_departure_has_its_own_row_and_a_late_last_day_is_in_both_periods() {
    let site = Site::new(Api::Scim).await;
    let app = &site.app;
    site.act(&site.ana, "suspend").await;
    site.wait(2).await;
    site.act(&site.ana, "reactivate").await;
    app.advance_to("2031-04-10T09:00:00Z").await;
    site.there().user(ANA).is_admin = true;
    app.edit(&site.ana, json!({"access_until": "2031-03-31"})).await;
    app.add("Bo Stays", json!({"access_until": "2031-04-20"})).await;
    app.settle().await;

    let rows = report(app, &app.owner().await, "2031-03-01", "2031-03-31").await;
    let shown = Vec::from_iter(rows.iter().map(|row| [&row[2][..], &row[3], &row[4], &row[7]]));
    assert_eq!(
        shown,
        [
            ["2031-03-31", "2031-04-10T09:00:00Z", "", "Zoom: not closed"],
            [
                "2031-03-03",
                "2031-03-03T09:00:00Z",
                "2031-03-03T09:02:00Z",
                "Zoom: confirmed closed 2031-03-03T09:02:00Z"
            ],
        ]
    );
    assert_eq!(report(app, &app.owner().await, "2031-04-01", "2031-04-30").await, rows[..1]);
}

#[tokio::test]
async fn an_auditor_sees_only_their_own_scopes_and_gives_two_days() {
    let app = App::start().await;
    let owner = app.owner().await;
    owner
        .put("/api/v1/roles/staff::auditor", json!({"features": ["authorization.audit_view"]}))
        .await
        .ok();
    let auditor =
        app.join("Al Audit", json!({"roles": ["staff::auditor"], "scopes": ["london"]})).await;
    for (name, scope) in [("Bo In", "london/law"), ("Cy Out", "paris")] {
        owner.act(&app.add(name, json!({"scopes": [scope]})).await, "suspend").await.ok();
    }
    let rows = report(&app, &auditor, "2031-03-03", "2031-03-03").await;
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row[0])), ["In"]);

    let ask = |by: &Client, from| {
        by.post("/api/v1/exports", json!({"kind": "leavers", "from": from, "until": "2031-03-03"}))
    };
    assert_eq!(ask(&auditor, "").await.invalid_fields(), ["from"]);
    assert_eq!(ask(&auditor, "2031-03-04").await.invalid_fields(), ["until"]);
    ask(&app.manager("Mo Manager", &[]).await, "2031-03-01").await.refused(403, "forbidden");
}

#[tokio::test]
async fn an_earlier_confirmation_does_not_stand_for_a_later_departure() {
    for is_its_own in [false, true] {
        let site = Site::new(Api::Scim).await;
        site.there().user(ANA).is_disabled = !is_its_own;
        site.act(&site.ana, "suspend").await;
        site.wait(2).await;
        site.order("pause").await;
        site.act(&site.ana, "reactivate").await;
        site.there().user(ANA).is_disabled = false;
        site.a_night().await;
        site.act(&site.ana, "suspend").await;
        let rows = report(&site.app, &site.app.owner().await, "2031-03-04", "2031-03-04").await;
        assert_eq!(rows[0][7..], ["Zoom: not closed", "false"]);
    }
}

#[tokio::test]
async fn an_account_that_waited_for_a_link_outlasts_erasure_and_its_connector() {
    let site = Site::new(Api::Scim).await;
    let (bo, _) = site.add("Bo Ng", json!({"access_until": "2031-03-01"})).await;
    site.act(&bo, "erase").await;
    let owner = site.app.owner().await;
    owner.delete(&site.path()).await.has_status(204);
    site.app.settle().await;
    let rows = report(&site.app, &owner, "2031-03-01", "2031-03-03").await;
    assert_eq!(rows[0][7..], ["Zoom: not closed, waits for an owner's link", "false"]);
}

#[tokio::test]
async fn someone_suspended_as_unused_leaves_on_their_last_day() {
    let site = Site::new(Api::Scim).await;
    let app = &site.app;
    app.edit(&site.ana, json!({"access_until": "2031-04-30"})).await;
    app.owner().await.put("/api/v1/unused-accounts", json!({"suspend_after_days": 14})).await.ok();
    for day in ["03-11", "03-18", "03-26", "04-03"] {
        app.advance_to(&format!("2031-{day}T12:00:00Z")).await;
    }
    let owner = app.owner().await;
    assert_eq!(owner.get(&site.ana.api()).await.ok()["suspension"]["causes"], json!(["unused"]));
    assert!(report(app, &owner, "2031-03-01", "2031-04-30").await.is_empty());
    app.advance_to("2031-05-01T00:00:00Z").await;
    site.wait(2).await;
    let rows = report(app, &app.owner().await, "2031-04-30", "2031-04-30").await;
    assert_eq!((&rows[0][2][..], &rows[0][8][..]), ("2031-04-30", "true"));
}
