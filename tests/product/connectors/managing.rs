//! Adding, previewing, changing, pausing and deleting a connector.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{
    ANA, Site, System,
    directory::{APIS, Api, SECRET},
};
use crate::harness::{App, OWNER, hidden_value};

#[tokio::test]
async fn it_only_shows_what_it_would_do_until_it_is_started() {
    let site = Site::previewing(App::start().await, Api::Scim, json!({"create": true})).await;
    site.act(&site.ana, "suspend").await;
    site.a_night().await;
    assert!(site.there().writes.is_empty() && site.state(&site.ana).await == "closing");
    let path = site.path().replace("/api/v1", "/settings");
    let page = site.app.open_browser(OWNER).await.get(&path).await.page();
    assert!(page.contains("It would now close 1 account, enable 0 and create 1."), "{page}");
    assert_eq!(site.alerts("connector was added").await.len(), 1);

    assert_eq!(site.order("start").await["mode"], "running");
    assert!(site.is_disabled(ANA) && site.there().users.len() == 2);
}

#[tokio::test]
async fn while_it_is_paused_it_makes_no_calls_and_then_catches_up() {
    let site = Site::new(Api::Graph).await;
    assert_eq!(site.order("pause").await["mode"], "paused");
    let calls = site.there().exchanges.len();
    site.act(&site.ana, "suspend").await;
    site.a_night().await;
    assert_eq!(
        (site.state(&site.ana).await, site.there().exchanges.len()),
        (json!("closing"), calls)
    );
    site.order("start").await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn any_change_to_where_it_points_or_whom_it_covers_returns_it_to_its_preview() {
    let site = Site::new(Api::Graph).await;
    let (owner, key) = (site.app.owner().await, site.app.key(&["admin::people"]).await);
    for (change, mode) in [
        (json!({"name": "Microsoft 365", "client_secret": SECRET}), "running"),
        (json!({"roles": ["staff::finance"]}), "preview"),
        (json!({"directory_key_id": key.person.id}), "preview"),
        (json!({"client_id": "another", "client_secret": SECRET}), "preview"),
    ] {
        assert_eq!(owner.patch(&site.path(), change.clone()).await.ok()["mode"], mode, "{change}");
        site.order("start").await;
    }
    assert_eq!(site.alerts("has stopped").await.len(), 3);
    assert_eq!(site.news(&site.ana).await, ["linked"]);
}

#[tokio::test]
async fn another_system_gets_neither_the_stored_secret_nor_the_old_links() {
    let site = Site::new(Api::Scim).await;
    site.act(&site.ana, "suspend").await;
    let (owner, other) = (site.app.owner().await, System::start(&site.app, Api::Scim).await);
    let (url, same_id) = (other.there().url.clone(), ANA);
    other.there().add("rita.rector@uni.example", "Rita Rector");
    assert_eq!(owner.patch(&site.path(), json!({"url": url})).await.invalid_fields(), ["token"]);
    owner.patch(&site.path(), json!({"url": url, "token": SECRET})).await.ok();
    site.order("start").await;
    site.a_night().await;
    assert!(!other.there().user(same_id).is_disabled && site.account(&site.ana).await.is_null());
}

#[tokio::test]
async fn a_start_from_a_page_that_is_out_of_date_is_refused() {
    let site = Site::previewing(App::start().await, Api::Scim, json!({})).await;
    let (browser, path) =
        (site.app.open_browser(OWNER).await, site.path().replace("/api/v1", "/settings"));
    let page = browser.get(&path).await.page();
    site.app.owner().await.patch(&site.path(), json!({"roles": ["staff::general"]})).await.ok();
    let start = browser.submit(&format!("{path}/start"), &[("etag", hidden_value(&page, "etag"))]);
    assert!(start.await.has_status(412).text().contains("It would now close"));
}

#[tokio::test]
async fn a_restored_table_returns_it_to_its_preview() {
    let site = Site::new(Api::Graph).await;
    // The table of a restore has another name than the one in which it was started.
    for mut item in
        site.app.aws.table.items().unwrap().into_iter().filter(|it| it["pk"]["S"] == "settings")
    {
        let started_in = format!(r#""table":"{}""#, site.app.services.settings.table);
        item["doc"]["S"] =
            item["doc"]["S"].as_str().unwrap().replace(&started_in, r#""table":"earlier""#).into();
        site.app.aws.table.restore(&item).unwrap();
    }
    let site = Site { app: site.app.restart().await, ..site };
    site.app.owner().await.act(&site.ana, "suspend").await.ok();
    site.app.run_jobs().await;
    assert!(!site.is_disabled(ANA));
    assert_eq!(site.app.owner().await.get(&site.path()).await.ok()["mode"], "preview");
    site.wait(5).await;
    assert_eq!(site.alerts("has stopped").await.len(), 1);
    site.order("start").await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn deleting_it_changes_no_account_and_leaves_no_link_behind() {
    let site = Site::new(Api::Graph).await;
    site.act(&site.ana, "suspend").await;
    site.app.owner().await.delete(&site.path()).await.has_status(204);
    site.act(&site.ana, "reactivate").await;
    site.a_night().await;
    let stored = json!(site.app.aws.table.items().unwrap()).to_string();
    assert!(site.is_disabled(ANA) && !stored.contains("account#") && !stored.contains("ticket#"));
}

#[tokio::test]
async fn its_secret_is_sealed_never_shown_and_outlasts_a_rotation() {
    for api in APIS {
        let site = Site::new(api).await;
        let owner = site.app.owner().await;
        let shown =
            json!([owner.all("/api/v1/connectors").await, owner.all("/api/v1/events").await]);
        for text in [shown.to_string(), json!(site.app.aws.table.items().unwrap()).to_string()] {
            assert!(!text.contains(SECRET) && !text.contains("PRIVATE KEY"), "{api:?}");
        }
        assert!(site.app.services.rotate_secret().await.unwrap().unreadable_settings.is_empty());
        site.act(&site.ana, "suspend").await;
        assert!(site.is_disabled(ANA));
    }
}

#[tokio::test]
async fn adding_one_in_a_browser_asks_for_the_password_again() {
    let app = App::start().await;
    let browser = app.open_browser(OWNER).await;
    app.advance_by(TimeDelta::minutes(30)).await;
    let form = [("name", "Zoom"), ("url", "https://zoom.uni.example/scim2"), ("token", SECRET)];
    browser.submit("/settings/connectors/new/scim", &form).await.says("Confirm that it is you");
    assert!(app.owner().await.all("/api/v1/connectors").await.is_empty());
}

#[tokio::test]
async fn try_it_says_what_is_missing_and_writes_nothing() {
    for api in APIS {
        let site = Site::new(api).await;
        assert_eq!(site.order("try").await["problems"], json!([]), "{api:?}");
        site.there().secret = "renewed";
        let problems = site.order("try").await["problems"].to_string();
        assert!(
            problems.contains("Staffroom could not") && problems.contains("it answered 40"),
            "{problems}"
        );
        assert!(site.there().writes.is_empty());
    }
}

#[tokio::test]
async fn each_fault_in_its_settings_is_named() {
    let app = App::start().await;
    let (owner, system) = (app.owner().await, System::start(&app, Api::Scim).await);
    let id = system.connect(&app, json!({})).await;
    let faults = async |body: Value| owner.post("/api/v1/connectors", body).await.invalid_fields();
    assert_eq!(faults(json!({"name": "zoom", "kind": "ldap"})).await, ["kind", "name"]);
    assert_eq!(
        faults(json!({"name": "A", "kind": "entra", "create": true, "token": "x"})).await,
        ["client_id", "client_secret", "create", "tenant_id", "token"]
    );
    assert_eq!(
        faults(json!({"name": "A", "kind": "google", "subject": "x", "service_account": {}})).await,
        ["service_account", "subject"]
    );
    for url in ["http://uni.example", "https://uni.example/?a", "https://169.254.0.1/"] {
        assert_eq!(
            faults(json!({"name": "A", "kind": "scim", "url": url, "token": "a\nb"})).await,
            ["token", "url"]
        );
    }
    let change = json!({"kind": "entra", "roles": ["staff::nobody"], "directory_key_id": id});
    let path = format!("/api/v1/connectors/{id}");
    assert_eq!(
        owner.patch(&path, change).await.invalid_fields(),
        ["directory_key_id", "kind", "roles"]
    );
    owner.post(&format!("{path}/pause"), json!({})).await.refused(409, "not_started");
}

#[tokio::test]
async fn a_secret_that_reaches_other_accounts_is_another_place() {
    let site = Site::new(Api::Scim).await;
    site.there().secret = "another-workspace";
    site.there().user(ANA).login = "rector@other.example".to_owned();
    let change = json!({"token": "another-workspace"});
    assert_eq!(site.app.owner().await.patch(&site.path(), change).await.ok()["mode"], "preview");
    site.order("start").await;
    site.act(&site.ana, "suspend").await;
    assert!(site.there().writes.is_empty() && site.account(&site.ana).await.is_null());
}

#[tokio::test]
async fn a_form_left_open_does_not_undo_whom_it_covers() {
    let site = Site::new(Api::Scim).await;
    let (browser, owner) = (site.app.browser_of(OWNER).await, site.app.owner().await);
    let page = browser.open(&format!("/settings/connectors/{}/edit", site.id)).await;
    owner.patch(&site.path(), json!({"roles": ["staff::finance"]})).await.ok();
    browser.post(&page.form("Save", &[("name", "Rooms")])).await.says("Someone has changed");
    assert_eq!(owner.get(&site.path()).await.ok()["roles"], json!(["staff::finance"]));
}
