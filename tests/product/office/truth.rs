//! Pages say what is so.

use chrono::TimeDelta;
use serde_json::json;
use staffroom_rules::value::Email;

use crate::harness::{App, Client, OWNER, PASSWORD, upload};

async fn apply(app: &App, owner: &Client, kind: &str, preview: serde_json::Value) -> String {
    let id = preview["id"].as_str().unwrap();
    owner.post(&format!("/api/v1/{kind}/{id}/apply"), json!({})).await.ok();
    app.settle().await;
    id.to_owned()
}

#[tokio::test]
async fn an_erased_person_is_on_no_page_unless_asked_for() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Marker", json!({})).await);
    let suspend = owner.post("/api/v1/bulk-actions", json!({"action": "suspend", "ids": [ana.id]}));
    let id = apply(&app, &owner, "bulk-actions", suspend.await.ok()).await;
    owner.act(&ana, "erase").await.ok();
    assert!(
        !owner
            .get(&format!("/settings/bulk/{id}"))
            .await
            .says("Erased person")
            .text()
            .contains("Marker")
    );
    for page in ["/settings/staff?", "/settings/timeline?"] {
        assert!(!owner.get(page).await.page().contains(&ana.id), "{page}");
        owner.get(&format!("{page}erased=true")).await.says(&ana.id);
    }
    assert_eq!(owner.all("/api/v1/staff").await.len(), 2);
}

#[tokio::test]
async fn the_timeline_has_a_gap_for_each_time_out_and_a_filter_for_scopes() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({"scopes": ["law"], "access_until": "2031-03-31"})).await;
    for (now, until) in
        [("2031-05-01T09:00:00Z", "2031-05-31"), ("2031-07-01T09:00:00Z", "2031-09-30")]
    {
        app.advance_to(now).await;
        let path = format!("{}/reactivate", ana.api());
        app.owner().await.post(&path, json!({"access_until": until})).await.ok();
    }
    let owner = app.owner().await;
    let page = owner.get("/settings/timeline?scope=law&from=2031-03-01").await;
    page.says("No access from 1 Apr 2031 until 1 May 2031");
    assert_eq!(page.text().matches("<rect").count(), 3);
    owner.get("/settings/timeline?scope=arts").await.says("Nobody matching");
}

#[tokio::test]
async fn the_export_is_in_the_order_of_the_list() {
    let app = App::start().await;
    app.add("Ana Zed", json!({"access_until": "2031-01-31"})).await;
    app.add("Ben Abel", json!({"access_until": "2031-12-31"})).await;
    let file = app.export(&app.owner().await, json!({"sort": "access_until"})).await;
    let last = Vec::from_iter(file.lines().map(|line| line.rsplit('"').nth(1).unwrap()));
    assert_eq!(last, ["stage", "Ended", "Invited", "Active"]);
}

#[tokio::test]
async fn the_log_folds_a_batch_for_each_reader_and_knows_keys_by_name() {
    let app = App::start().await;
    let owner = app.owner().await;
    owner
        .put("/api/v1/roles/admin::reader", json!({"features": ["authorization.audit_view"]}))
        .await
        .ok();
    let reader =
        app.join("Rea Reader", json!({"roles": ["admin::reader"], "scopes": ["law"]})).await;
    let rows =
        (0..70).map(|n| format!("Sam,S{n},s{n}@uni.example,General,{}\n", ["law", "arts"][n % 2]));
    let file = format!("First name,Last name,Email,Roles,Scopes\n{}", String::from_iter(rows));
    apply(&app, &owner, "imports", upload(&owner, "", file).await.ok()).await;

    let log = owner.get("/settings/log").await;
    log.says("Every change").says("70 people").says("Role added");
    owner.get(&log.link("Show all 70 events")).await.says("Sam S69").says("Next page");
    reader.get("/settings/log").await.says("in your scopes only").says("Show all 35 events");

    let key = app.key(&["admin::people"]).await;
    key.post("/api/v1/staff", crate::harness::profile("By Key", json!({}))).await.ok();
    owner.get("/settings/roles").await.says("1 API key");
    let name = owner.all("/api/v1/api-keys").await[0]["name"].as_str().unwrap().replace(' ', "+");
    app.revoke(&key).await;
    owner.get(&format!("/settings/log?actor={name}")).await.says("1 entry").says("By Key");

    let library = json!({"name": "Library", "redirect_uris": ["https://library.example/in"], "roles": ["staff::lecturer"]});
    let id = owner.post("/api/v1/apps", library).await.ok()["client_id"].take();
    owner.patch(&format!("/api/v1/apps/{}", id.as_str().unwrap()), json!({"roles": []})).await.ok();
    owner.get("/settings/log").await.says("Roles: Lecturer → any (open to everyone)");
}

#[tokio::test]
async fn a_bounce_after_accepting_is_in_the_list_and_the_overview() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.join("Ana Silva", json!({})).await.person);
    assert!(app.bounce(&Email::parse(&ana.email).unwrap()).await.unwrap());
    owner.get("/settings/staff").await.says("gets no email").says("Email bounced");
    assert_eq!(owner.all("/api/v1/staff?mail_problem=true").await[0]["id"], ana.id);
}

#[tokio::test]
async fn an_import_says_when_it_lists_a_suspended_person_as_active() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    owner.act(&ana, "suspend").await.ok();
    let preview = upload(&owner, "", format!("Email,Status\n{},Active", ana.email)).await.ok();
    let page = owner.get(&format!("/settings/imports/{}", preview["id"].as_str().unwrap())).await;
    assert!(!page.says("as active who has no access here").text().contains("Every row"));
}

#[tokio::test]
async fn a_field_names_its_readers_and_has_a_label_of_its_own() {
    let app = App::start().await;
    let owner = app.owner().await;
    owner
        .put("/api/v1/roles/admin::library", json!({"label": "Stacks", "features": []}))
        .await
        .ok();
    owner
        .get("/settings/fields/new")
        .await
        .says("People administrator")
        .says("Any manager can give Stacks to");
    for label in ["job TITLE", "Last day"] {
        let field = json!({"label": label, "type": "text", "visible_by": [], "editable_by": []});
        assert_eq!(owner.put("/api/v1/fields/new", field).await.invalid_fields(), ["label"]);
    }
}

#[tokio::test]
async fn a_link_leads_on_even_when_it_is_dead_or_was_for_another_reader() {
    let app = App::start().await;
    let link = app.reset_link(OWNER).await;
    app.advance_by(TimeDelta::hours(2)).await;
    let browser = app.browser();
    assert_eq!(browser.open(&link).await.link("Ask for a new link"), "/forgotten-password");

    let ana = app.add("Ana Silva", json!({})).await;
    browser.open("/settings/staff").await;
    let page = browser.open(&app.link(&ana.email).await).await;
    let home = browser.press(&page, "Set password", &[("password", PASSWORD)]).await;
    assert!(!home.has_status(200).says("your account is ready").text().contains("Scopes"));
}
