//! What cannot be closed is counted, mailed and tried again.

use serde_json::{Value, json};

use super::{
    ANA, Site,
    directory::{APIS, Api, Fault, SECRET},
};

impl Site {
    async fn failing(&self) -> Value {
        self.app.owner().await.get("/api/v1/overview").await.ok()["accounts_failing"]["count"]
            .take()
    }
}

#[tokio::test]
async fn an_administrator_there_is_reported_once_and_closed_when_that_is_mended() {
    for api in APIS {
        let site = Site::new(api).await;
        site.there().user(ANA).is_admin = true;
        site.act(&site.ana, "suspend").await;
        for _ in 0..3 {
            site.wait(61).await;
        }
        let (account, alerts) = (site.account(&site.ana).await, site.alerts("failing").await);
        assert_eq!(
            json!([account["state"], account["trouble"], site.failing().await]),
            json!(["failing", "forbidden", 1])
        );
        assert!(
            alerts.len() == 1
                && alerts[0].contains("Ana Silva")
                && alerts[0].contains("administrator"),
            "{alerts:?}"
        );

        site.there().user(ANA).is_admin = false;
        site.wait(61).await;
        site.wait(1).await;
        assert_eq!(site.news(&site.ana).await, ["linked", "failing", "disabled", "closed"]);
        assert_eq!(site.failing().await, 0);
    }
}

#[tokio::test]
async fn an_account_that_it_was_refused_and_that_was_disabled_by_hand_is_not_its_own() {
    let site = Site::new(Api::Graph).await;
    site.there().user(ANA).is_admin = true;
    site.act(&site.ana, "suspend").await;
    site.there().user(ANA).is_admin = false;
    site.there().user(ANA).is_disabled = true;
    site.wait(1).await;
    site.wait(1).await;
    assert_eq!(site.state(&site.ana).await, "closed");
    site.act(&site.ana, "reactivate").await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn a_synced_account_is_not_called_closed_before_the_hour_and_fails_if_it_reverts() {
    let site = Site::new(Api::Graph).await;
    site.there().user(ANA).is_synced = true;
    site.act(&site.ana, "suspend").await;
    site.wait(1).await;
    assert_eq!(site.state(&site.ana).await, "closing");
    for _ in 0..3 {
        site.there().user(ANA).is_disabled = false;
        site.wait(60).await;
        assert!(site.is_disabled(ANA) && site.account(&site.ana).await["trouble"] == "synced");
    }
    let alerts = site.alerts("failing").await;
    assert!(alerts.len() == 1 && alerts[0].contains("Active Directory"), "{alerts:?}");
    site.wait(60).await;
    assert_eq!(site.news(&site.ana).await, ["linked", "disabled", "failing", "closed"]);
}

#[tokio::test]
async fn an_expired_secret_is_one_mail_for_everyone_and_a_new_one_carries_on() {
    let site = Site::new(Api::Graph).await;
    let (bo, id) = site.add("Bo Ng", json!({})).await;
    site.there().secret = "renewed";
    let owner = site.app.owner().await;
    for person in [&site.ana, &bo] {
        owner.act(person, "suspend").await.ok();
    }
    site.app.settle().await;
    let alerts = site.alerts("failing").await;
    assert!(
        alerts.len() == 1 && alerts[0].contains("Bo Ng") && alerts[0].contains("expired"),
        "{alerts:?}"
    );
    assert_eq!(site.failing().await, 2);

    assert_eq!(
        owner.patch(&site.path(), json!({"client_secret": "renewed"})).await.ok()["mode"],
        "running"
    );
    site.app.settle().await;
    assert!(site.is_disabled(ANA) && site.is_disabled(&id));
}

#[tokio::test]
async fn a_secret_that_expires_with_nobody_leaving_is_noticed_that_night() {
    for api in APIS {
        let site = Site::new(api).await;
        site.there().secret = "renewed";
        site.a_night().await;
        site.wait(30).await;
        assert_eq!(site.alerts("failing").await.len(), 1, "{api:?}");
        let fault = async || site.app.owner().await.get(&site.path()).await.ok()["fault"].take();
        assert_eq!(fault().await["trouble"], "credentials");
        site.there().secret = SECRET;
        site.wait(15).await;
        assert!(fault().await.is_null());
    }
}

#[tokio::test]
async fn an_outage_is_tried_again_soon_and_reported_after_an_hour() {
    let site = Site::new(Api::Scim).await;
    site.there().fault = Some(Fault::Down);
    site.act(&site.ana, "suspend").await;
    site.wait(59).await;
    assert_eq!(
        (site.state(&site.ana).await, site.alerts("failing").await.len()),
        (json!("closing"), 0)
    );
    site.wait(1).await;
    assert_eq!(
        (site.state(&site.ana).await, site.alerts("failing").await.len()),
        (json!("failing"), 1)
    );
    site.there().fault = None;
    site.wait(60).await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn a_system_that_throttles_is_left_alone_for_as_long_as_it_asks() {
    for (api, seconds) in [(Api::Graph, 120), (Api::Scim, 120), (Api::Google, 30)] {
        let site = Site::new(api).await;
        site.there().fault = Some(Fault::Throttling);
        site.act(&site.ana, "suspend").await;
        site.there().fault = None;
        let calls = site.there().exchanges.len();
        site.app.advance_by(chrono::TimeDelta::seconds(seconds - 1)).await;
        assert_eq!(site.there().exchanges.len(), calls, "{api:?}");
        site.app.advance_by(chrono::TimeDelta::seconds(1)).await;
        assert!(site.is_disabled(ANA) && site.alerts("failing").await.is_empty(), "{api:?}");
    }
}

#[tokio::test]
async fn sessions_that_cannot_be_ended_are_a_failure_although_the_account_is_disabled() {
    let site = Site::new(Api::Graph).await;
    site.there().permissions.pop();
    site.act(&site.ana, "suspend").await;
    site.wait(2).await;
    assert!(site.is_disabled(ANA) && site.state(&site.ana).await == "failing");
    let problems = site.order("try").await["problems"].take();
    assert_eq!(
        problems,
        json!(["Add the application permission User.RevokeSessions.All, and grant admin consent."])
    );
}
