//! The catalog in a function's memory: cheap, and never out of date.

use serde_json::{Value, json};
use staffroom_functions::background::sweep;
use staffroom_rules::value::StaffId;

use super::{add_scopes, settings_item, stored_with, units_of};
use crate::{
    harness::{App, Client, OWNER, profile},
    oidc::party::Party,
};

const FINANCE: &str = "/api/v1/roles/staff::finance";

async fn give_finance(app: &App, feature: &str) {
    app.owner().await.put(FINANCE, json!({"features": [feature]})).await.ok();
}

async fn features(client: &Client) -> Value {
    client.get("/api/v1/me").await.ok()["features"].take()
}

#[tokio::test]
async fn a_request_costs_the_same_however_large_the_catalog_is() {
    let mut costs = Vec::new();
    for scopes in [0, 450] {
        let app = stored_with(|catalog| add_scopes(catalog, scopes)).await;
        let (owner, key) = (app.owner().await, app.key(&["admin::people"]).await);
        let (party, browser) = (Party::register(&app).await, app.open_browser(OWNER).await);
        let tokens = party.sign_in(&browser).await;
        let mut units = Vec::new();
        for request in [
            owner.get("/api/v1/me"),
            key.get("/api/v1/fields"),
            party.userinfo(&tokens),
            app.anonymous().get("/sign-in"),
            owner.post("/api/v1/staff", profile("Nia New", json!({}))),
        ] {
            let (reply, cost) = units_of(&app, request).await;
            assert!(reply.status < 300, "{reply}");
            units.push(cost);
        }
        costs.push(units);
    }
    assert_eq!(costs[0][..4], [4.0, 1.0, 6.0, 1.0]);
    assert_eq!(costs[0], costs[1]);
}

#[tokio::test]
async fn a_change_applies_on_the_very_next_request_to_another_function() {
    let app = App::start().await;
    let other = app.another_instance();
    let ana = app.join("Ana Silva", json!({"roles": ["staff::finance"]})).await.at(&other);
    let key = app.key(&["admin::people"]).await.at(&other);
    for feature in ["ledger.read", "ledger.write"] {
        key.get("/api/v1/fields").await.ok();
        give_finance(&app, feature).await;
        let read = async || app.calls_of(features(&ana)).await;
        assert_eq!(read().await, (json!([feature]), "BatchGetItem 2".to_owned()));
        assert_eq!(read().await, (json!([feature]), "BatchGetItem 1".to_owned()));
    }
    app.revoke(&key).await;
    key.get("/api/v1/fields").await.has_status(401);
}

#[tokio::test]
async fn a_role_that_another_function_deletes_meanwhile_is_not_given() {
    let app = App::start().await;
    give_finance(&app, "ledger.read").await;
    let owner = app.owner().await;
    let adding = owner.at(&app.another_instance());
    let adding =
        adding.post("/api/v1/staff", profile("Ana Silva", json!({"roles": ["staff::finance"]})));
    let deleting = async { owner.delete(FINANCE).await.ok() };
    let reply = app.interrupt(adding, "TransactWriteItems", deleting).await;
    assert_eq!(reply.invalid_fields(), ["roles"]);
}

/// `boundary` and `mail-events` may not call BatchGetItem.
#[tokio::test]
async fn the_clock_reads_a_changed_catalog_with_get_item_alone() {
    let app = App::start().await;
    give_finance(&app, "ledger.read").await;
    let ana = app.add("Ana Silva", json!({"access_until": "2031-03-03T10:00:00Z"})).await;
    let elsewhere = app.owner().await.at(&app.another_instance());
    elsewhere.put(FINANCE, json!({"features": []})).await.ok();
    app.set_clock("2031-03-03T10:00:00Z");
    let (_, calls) = app.calls_of(app.services.settle(StaffId::parse(&ana.id).unwrap())).await;
    assert_eq!(calls, "GetItem 3, TransactWriteItems 1");
}

#[tokio::test]
async fn the_sweep_stamps_an_earlier_catalog_once_and_raises_its_version() {
    let app = stored_with(|catalog| add_scopes(catalog, 450)).await;
    let owner = app.owner().await;
    let version = || {
        settings_item(&app, "catalog").unwrap()["version"]["N"]
            .as_str()
            .unwrap()
            .parse::<u64>()
            .unwrap()
    };
    let (before, roles) = (version(), owner.all("/api/v1/roles").await);
    assert!(units_of(&app, features(&owner)).await.1 > 60.0);
    owner.post("/api/v1/staff", profile("Nia New", json!({}))).await.has_status(201);

    for _ in 0..2 {
        sweep::handle(&app.services).await.unwrap();
        assert_eq!((version(), &owner.all("/api/v1/roles").await), (before + 1, &roles));
        assert_eq!(units_of(&app, features(&owner)).await.1, 4.0);
    }
}

/// A read can fall between the two writes of a transaction, and so can a backup.
#[tokio::test]
async fn a_catalog_and_a_stamp_that_disagree_mislead_nobody_and_are_mended() {
    for (behind, expected) in [("catalog", "ledger.read"), ("stamp", "ledger.write")] {
        let app = App::start().await;
        let ana = app.join("Ana Silva", json!({"roles": ["staff::finance"]})).await;
        give_finance(&app, "ledger.read").await;
        let earlier = settings_item(&app, behind).unwrap();
        give_finance(&app, "ledger.write").await;
        app.aws.table.restore(&earlier).unwrap();

        app.add("Ben Baker", json!({})).await;
        for _ in 0..3 {
            assert_eq!(features(&ana).await, json!([expected]));
        }
        sweep::handle(&app.services).await.unwrap();
        let stamp = |sort| settings_item(&app, sort).unwrap()["stamp"].take();
        assert_eq!(stamp("catalog"), stamp("stamp"));
        assert_eq!(features(&ana).await, json!([expected]));
    }
}

#[tokio::test]
async fn a_catalog_of_the_same_version_from_another_history_is_not_mistaken_for_the_kept_one() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"roles": ["staff::finance"]})).await;
    let other = app.copy().await;
    give_finance(&app, "ledger.read").await;
    give_finance(&other, "ledger.write").await;
    assert_eq!(features(&ana).await, json!(["ledger.read"]));
    for sort in ["catalog", "stamp"] {
        app.aws.table.restore(&settings_item(&other, sort).unwrap()).unwrap();
    }
    assert_eq!(features(&ana).await, json!(["ledger.write"]));
}
