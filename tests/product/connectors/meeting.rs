//! Connectors beside terms, roles, guests, unused accounts, undo, scopes and erasure.

use serde_json::json;

use super::{
    ANA, Site,
    directory::{Api, Fault},
};
use crate::{
    feeds::undo,
    harness::{App, OWNER},
};

#[tokio::test]
async fn not_having_started_or_accepted_closes_nothing_but_an_invitees_end_does() {
    let site = Site::new(Api::Graph).await;
    let (starter, one) = site.add("Bo Ng", json!({"access_from": "2031-09-01"})).await;
    let (_, other) = site.add("Cy Ito", json!({"access_until": "2031-03-20"})).await;
    site.app.advance_to("2031-03-20T12:00:00Z").await;
    assert!(site.there().writes.is_empty() && site.state(&starter).await == "open");
    site.a_night().await;
    site.act(&starter, "suspend").await;
    assert!(site.is_disabled(&one) && site.is_disabled(&other));

    // Nor is it enabled before their first day.
    site.act(&starter, "reactivate").await;
    assert!(site.is_disabled(&one));
    site.app.advance_to("2031-09-01T00:00:00Z").await;
    assert!(!site.is_disabled(&one));
}

#[tokio::test]
async fn a_gap_between_terms_closes_it_and_terms_that_touch_do_not() {
    let site = Site::new(Api::Google).await;
    let term = |from, until| json!({"access_from": from, "access_until": until});
    let later = [term("2031-03-11", "2031-03-20"), term("2031-04-01", "2031-04-30")];
    site.app.edit(&site.ana, json!({"access_until": "2031-03-10", "later_windows": later})).await;
    for (day, is_disabled) in [("03-11", false), ("03-21", true), ("03-31", true), ("04-01", false)]
    {
        site.app.advance_to(&format!("2031-{day}T00:00:00Z")).await;
        assert_eq!(site.is_disabled(ANA), is_disabled, "{day}");
    }
}

#[tokio::test]
async fn a_suspension_as_unused_closes_nothing_until_their_last_day() {
    let site = Site::new(Api::Graph).await;
    site.app.edit(&site.ana, json!({"access_until": "2031-04-30"})).await;
    site.app
        .owner()
        .await
        .put("/api/v1/unused-accounts", json!({"suspend_after_days": 14}))
        .await
        .ok();
    for day in ["03-15", "03-30", "04-30"] {
        site.app.advance_to(&format!("2031-{day}T12:00:00Z")).await;
    }
    assert!(site.app.causes(&site.ana).await == ["unused"] && !site.is_disabled(ANA));
    site.app.advance_to("2031-05-01T00:00:00Z").await;
    assert!(site.is_disabled(ANA));
}

#[tokio::test]
async fn losing_the_last_of_its_roles_closes_it_by_hand_or_by_date() {
    let roles = json!({"roles": ["staff::finance", "staff::admissions"]});
    let site = Site::with(App::start().await, Api::Scim, roles).await;
    let (outsider, _) = site.add("Bo Ng", json!({})).await;
    for (role, is_disabled) in [("admissions", false), ("general", true), ("finance", false)] {
        site.app.edit(&site.ana, json!({"roles": [format!("staff::{role}")]})).await;
        site.app.settle().await;
        assert_eq!(site.is_disabled(ANA), is_disabled, "{role}");
    }
    site.app.edit(&site.ana, json!({"roles_until": {"staff::finance": "2031-03-03"}})).await;
    site.act(&outsider, "suspend").await;
    site.a_night().await;
    assert!(
        site.is_disabled(ANA) && !site.is_disabled("u2") && site.account(&outsider).await.is_null()
    );
    site.app
        .owner()
        .await
        .delete("/api/v1/roles/staff::admissions")
        .await
        .refused(409, "role_in_use");
}

#[tokio::test]
async fn a_guest_is_covered_only_if_it_names_their_role() {
    for (roles, is_covered) in [(json!([]), false), (json!(["staff::visitor"]), true)] {
        let app = App::start().await;
        let sponsor = app.sponsor("Una Ho", &[]).await;
        let site = Site::with(app, Api::Graph, json!({"roles": roles})).await;
        let guest = sponsor.invite("Vic Ny", "2031-03-18").await;
        let id = site.there().add(&guest.email, "Vic Ny");
        site.app.confirm(&guest).await;
        site.app.settle().await;
        sponsor.end(&guest).await.ok();
        site.app.settle().await;
        assert_eq!(site.is_disabled(&id), is_covered);
    }
}

#[tokio::test]
async fn its_records_move_no_etag_and_spoil_no_undo() {
    let site = Site::new(Api::Graph).await;
    let owner = site.app.owner().await;
    let bulk = owner
        .post("/api/v1/bulk-actions", json!({"action": "suspend", "ids": [site.ana.id]}))
        .await
        .ok();
    let path = format!("/api/v1/bulk-actions/{}", bulk["id"].as_str().unwrap());
    owner.post(&format!("{path}/apply"), json!({})).await.ok();
    site.app.settle().await;
    let tags = async || {
        let user = owner.get(&format!("/scim/v2/Users/{}", site.ana.id)).await.json();
        (
            owner.get(&site.ana.api()).await.header("etag").to_owned(),
            user["meta"]["lastModified"].clone(),
        )
    };
    let before = tags().await;
    site.wait(1).await;
    owner.delete(&site.link_of(&site.ana)).await.has_status(204);
    owner.put(&site.link_of(&site.ana), json!({"remote_id": ANA})).await.ok();
    assert!(before == tags().await && before.1.is_string());
    assert_eq!(undo(&site.app, &path).await, [0, 1, 0, 0]);
}

#[tokio::test]
async fn a_profile_lists_their_accounts_for_those_who_may_see_it() {
    let site = Site::new(Api::Graph).await;
    site.act(&site.ana, "suspend").await;
    let page = site.app.open_browser(OWNER).await.get(&site.ana.page()).await.page();
    assert!(
        page.contains("Accounts in other systems") && page.contains("Connector: Entra"),
        "{page}"
    );
    let manager = site.app.manager("Mo Manager", &["london"]).await;
    manager.get(&format!("{}/accounts", site.ana.api())).await.refused(404, "not_found");
}

#[tokio::test]
async fn erasure_keeps_an_accounts_id_only_until_it_is_closed() {
    let site = Site::new(Api::Graph).await;
    let stored = || json!(site.app.aws.table.items().unwrap()).to_string();
    site.there().fault = Some(Fault::Down);
    for action in ["suspend", "erase"] {
        site.app.owner().await.act(&site.ana, action).await.ok();
    }
    site.app.settle().await;
    let id = format!(r#"\"id\":\"{ANA}\""#);
    assert!(!stored().to_lowercase().contains("silva") && stored().contains(&id));

    site.there().fault = None;
    site.wait(1).await;
    site.wait(1).await;
    assert!(site.is_disabled(ANA) && site.account(&site.ana).await.is_null());
    assert_eq!(site.news(&site.ana).await, ["linked", "disabled", "closed"]);
    let profiles =
        site.app.aws.table.items().unwrap().into_iter().filter(|it| it["sk"]["S"] == "profile");
    assert!(!json!(Vec::from_iter(profiles)).to_string().contains(&id));
    assert!(!stored().to_lowercase().contains("silva") && !stored().contains("account#"));
}

#[tokio::test]
async fn the_person_of_a_check_is_never_sent() {
    let site = Site::with(App::start().await, Api::Scim, json!({"create": true})).await;
    let check = staffroom_services::institution::Check::new().unwrap();
    site.app.services.start_check(&check).await.unwrap();
    let body = crate::harness::profile("Sy Ek", json!({"scopes": [check.scope]}));
    site.app.anonymous().with_token(check.secret.expose()).post("/api/v1/staff", body).await.ok();
    site.app.settle().await;
    site.order("pause").await;
    site.order("start").await;
    assert!(!json!(site.there().exchanges).to_string().contains("sy.ek"));
}

#[tokio::test]
async fn a_leaver_who_returns_as_a_guest_does_not_get_their_staff_account_back() {
    let site = Site::new(Api::Google).await;
    let sponsor = site.app.sponsor("Una Ho", &[]).await;
    site.act(&site.ana, "suspend").await;
    let guest = json!({"roles": ["staff::visitor"], "sponsor_id": sponsor.person.id, "access_until": "2031-03-20"});
    site.app.edit(&site.ana, guest).await;
    site.act(&site.ana, "reactivate").await;
    site.a_night().await;
    assert!(site.is_disabled(ANA));
}
