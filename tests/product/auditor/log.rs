//! The log as a file, by name, and with its batches marked.

use serde_json::json;

use super::{holder_of, rows};
use crate::{
    harness::{App, upload},
    oidc::party::text,
};

#[tokio::test]
async fn the_file_has_what_the_reader_would_be_shown_and_no_more() {
    let app = App::start().await;
    let (auditor, owner) = (holder_of(&app, "audit_view", &["london"]).await, app.owner().await);
    let hidden = json!({"label": "Pay", "type": "text", "visible_by": ["admin::people"], "editable_by": ["admin::people"]});
    owner.put("/api/v1/fields/pay", hidden).await.ok();
    let ana =
        app.add("Ana Silva", json!({"scopes": ["london"], "fields": {"pay": "Marker"}})).await;
    let gone = app.add("Pat Marker", json!({"scopes": ["london"]})).await;
    app.add("Out Marker", json!({})).await;
    app.set_clock("2031-03-03T09:00:07Z");
    for (person, reason) in [(&ana, "=1+1"), (&gone, "Marker")] {
        owner.post(&format!("{}/suspend", person.api()), json!({"reason": reason})).await.ok();
    }
    owner.act(&gone, "erase").await.ok();

    let all = rows(&app, &auditor, json!({"kind": "log"})).await;
    assert!(!json!(all).to_string().to_lowercase().contains("marker"));
    assert_eq!(all.len(), auditor.all("/api/v1/events").await.len());
    let suspensions =
        rows(&app, &auditor, json!({"kind": "log", "action": "suspended", "from": "2031-03-03"}))
            .await;
    let cells = Vec::from_iter(
        suspensions
            .iter()
            .map(|row| ["at", "name", "reason", "actor_name"].map(|name| &*row[name])),
    );
    assert_eq!(
        cells,
        [
            ["2031-03-03T09:00:07Z", "Erased person", "", ""],
            ["2031-03-03T09:00:07Z", "Ana Silva", "'=1+1", ""]
        ]
    );

    auditor.post("/api/v1/exports", json!({})).await.refused(403, "forbidden");
    assert_eq!(
        owner.post("/api/v1/exports", json!({"kind": "log", "q": "ana"})).await.invalid_fields(),
        ["q"]
    );
    assert_eq!(
        owner.post("/api/v1/exports", json!({"kind": "access"})).await.invalid_fields(),
        ["on"]
    );
}

#[tokio::test]
async fn the_page_takes_a_name_and_exports_what_it_shows() {
    let app = App::start().await;
    let auditor = holder_of(&app, "audit_view", &["london"]).await;
    for (name, scope) in
        [("Ana Silva", "london"), ("Ana Silvani", "london"), ("Ana Outside", "paris")]
    {
        app.add(name, json!({"scopes": [scope]})).await;
    }
    let browser = app.browser_of(&auditor.person.email).await;
    let several = browser.open("/settings/log?staff_id=ana").await;
    assert!(
        !several
            .has_status(422)
            .says("Ana Silvani (ana.silvani@uni.example)")
            .text()
            .contains("Outside")
    );
    browser.open("/settings/log?staff_id=outside").await.says("not the name or email address");

    let page = browser.open("/settings/log?staff_id=ana+silva").await;
    assert!(!page.says("3 March 2031 at 09:00:00").text().contains("Silvani"));
    let export = browser.post(&page.form("Export these", &[])).await.redirect();
    app.run_jobs().await;
    browser.open(&export).await.says("It lists 2 events").says("Back to log");
    let export =
        browser.post(&page.form("Make the file", &[("on", "2031-03-03")])).await.redirect();
    app.run_jobs().await;
    browser.open(&export).await.says("It lists 3 people");
}

#[tokio::test]
async fn the_rows_of_a_batch_are_marked_and_what_the_clock_did_is_not() {
    let app = App::start().await;
    let owner = app.owner().await;
    let import = upload(&owner, "", "email,first_name,last_name,roles,access_from\nio@uni.example,Io,Po,general,2031-03-03T10:00:00Z").await.ok();
    owner.post(&format!("/api/v1/imports/{}/apply", text(&import, "id")), json!({})).await.ok();
    app.settle().await;
    app.set_clock("2031-03-03T10:00:00Z");
    let bulk = owner
        .post("/api/v1/bulk-actions", json!({"action": "suspend", "filter": {"q": "io"}}))
        .await
        .ok();
    owner.post(&format!("/api/v1/bulk-actions/{}/apply", text(&bulk, "id")), json!({})).await.ok();
    app.run_jobs().await;

    let id = text(&owner.all("/api/v1/staff?q=io").await[0], "id").to_owned();
    let file = rows(&app, &owner, json!({"kind": "log", "staff_id": id})).await;
    let marks =
        Vec::from_iter(file.iter().map(|row| ["action", "via", "via_id"].map(|name| &*row[name])));
    assert_eq!(
        marks,
        [
            ["suspended", "bulk_action", text(&bulk, "id")],
            ["activated", "", ""],
            ["created", "import", text(&import, "id")]
        ]
    );
    owner.get("/settings/log").await.says(">Bulk action<").says(">Import<");
}

#[tokio::test]
async fn a_whole_name_in_either_order_picks_one_person_and_an_export_is_logged_in_words() {
    let app = App::start().await;
    let owner = app.owner().await;
    for (n, first_name) in ["雨", "雨桐"].into_iter().enumerate() {
        let name = json!({"first_name": first_name, "last_name": "林"});
        app.add(&format!("Lin No{n}"), name).await;
    }
    for typed in ["%E6%9E%97%E9%9B%A8", "%E6%9E%97,+%E9%9B%A8"] {
        let page = owner.get(&format!("/settings/log?staff_id={typed}")).await.page();
        assert!(page.contains("lin.no0@") && !page.contains("lin.no1@"), "{typed}");
    }
    owner.get("/settings/log?actor=Staffroom").await.page();

    let export = json!({"kind": "log", "staff_id": owner.person.id, "until": "2031-03-01"});
    owner.post("/api/v1/exports", export).await.ok();
    let page = owner.get("/settings/log?action=exported").await;
    page.says("Until: the end of 1 March 2031").says("About: one person");
}

#[tokio::test]
async fn every_bulk_action_and_a_reactivation_carry_their_reason_into_the_log() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.join("Ana Silva", json!({})).await.person);
    for mut body in [
        json!({"action": "sign_out"}),
        json!({"action": "add_roles", "roles": ["staff::finance"]}),
        json!({"action": "remove_roles", "roles": ["staff::finance"]}),
        json!({"action": "dates", "access_until": "2031-12-31"}),
        json!({"action": "sponsor", "sponsor_id": owner.person.id}),
        json!({"action": "suspend"}),
        json!({"action": "reactivate"}),
        json!({"action": "suspend"}),
    ] {
        let reason = json!(format!("INC {}", body["action"]));
        (body["ids"], body["reason"]) = (json!([ana.id]), reason.clone());
        let id = owner.post("/api/v1/bulk-actions", body).await.ok()["id"].take();
        let id = id.as_str().unwrap();
        owner.post(&format!("/api/v1/bulk-actions/{id}/apply"), json!({})).await.ok();
        app.run_jobs().await;
        assert_eq!(owner.all(&format!("/api/v1/events?batch={id}")).await[0]["reason"], reason);
    }
    owner.post(&format!("{}/reactivate", ana.api()), json!({"reason": "INC 9"})).await.ok();
    assert_eq!(app.events(&ana).await.pop().unwrap()["reason"], "INC 9");
}
