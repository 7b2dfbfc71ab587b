//! A directory that provisions Staffroom, and is closed by it.

use serde_json::json;

use super::{ANA, Site, directory::Api};
use crate::harness::{App, Client};

async fn site() -> (Site, Client) {
    let app = App::start().await;
    let key = app.key(&["admin::people"]).await;
    (Site::with(app, Api::Graph, json!({"directory_key_id": key.person.id})).await, key)
}

impl Site {
    async fn sync(&self, key: &Client, active: bool) {
        let patch = json!({"Operations": [{"op": "replace", "path": "active", "value": active}]});
        key.patch(&format!("/scim/v2/Users/{}", self.ana.id), patch).await.has_status(200);
        self.app.settle().await;
    }
}

#[tokio::test]
async fn its_own_suspensions_close_nothing_there_and_anothers_do() {
    let (site, key) = site().await;
    site.sync(&key, false).await;
    site.a_night().await;
    assert!(site.app.causes(&site.ana).await == ["provisioning"] && !site.is_disabled(ANA));
    site.sync(&site.app.key(&["admin::people"]).await, false).await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn a_last_day_closes_the_account_of_someone_whom_it_has_suspended() {
    let (site, key) = site().await;
    site.app.edit(&site.ana, json!({"access_until": "2031-03-03"})).await;
    site.sync(&key, false).await;
    site.app.advance_to("2031-03-04T00:00:00Z").await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn our_closing_does_not_come_back_as_its_suspension() {
    let (site, key) = site().await;
    site.act(&site.ana, "suspend").await;
    site.sync(&key, false).await;
    assert_eq!(site.app.causes(&site.ana).await, ["by_hand"]);
    site.act(&site.ana, "reactivate").await;
    assert!(!site.is_disabled(ANA));
    site.sync(&key, false).await;
    assert_eq!(site.app.causes(&site.ana).await, ["provisioning"]);
}
