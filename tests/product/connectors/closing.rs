//! An account follows its holder's access, and only a read-back makes it closed.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{
    ANA, Site,
    directory::{APIS, Api, Fault},
};
use crate::harness::App;

#[tokio::test]
async fn a_last_day_closes_the_account_and_a_return_enables_it() {
    for api in APIS {
        let site = Site::new(api).await;
        site.app.edit(&site.ana, json!({"access_until": "2031-03-04"})).await;
        site.app.advance_to("2031-03-04T23:59:59Z").await;
        assert_eq!((site.state(&site.ana).await, site.there().writes.len()), (json!("open"), 0));

        site.app.advance_to("2031-03-05T00:00:00Z").await;
        assert!(site.is_disabled(ANA), "{api:?}");
        assert_eq!(site.there().user(ANA).sign_outs, usize::from(api != Api::Scim));
        assert_eq!(site.state(&site.ana).await, "closing");
        site.wait(1).await;
        let account = site.account(&site.ana).await;
        let shown =
            json!([account["state"], account["remote_id"], account["since"], account["staff_id"]]);
        assert_eq!(shown, json!(["closed", ANA, "2031-03-05T00:01:00Z", site.ana.id]));

        let back = json!({"access_until": null});
        site.app.owner().await.post(&format!("{}/reactivate", site.ana.api()), back).await.ok();
        site.app.settle().await;
        assert!(!site.is_disabled(ANA) && site.state(&site.ana).await == "open");
        assert_eq!(site.news(&site.ana).await, ["linked", "disabled", "closed", "enabled"]);
    }
}

/// `tests/connectors` checks this against Microsoft's types and Google's discovery document.
#[tokio::test]
async fn what_is_said_to_graph_and_google_has_the_recorded_shapes() {
    for api in [Api::Graph, Api::Google] {
        let site = Site::new(api).await;
        for name in ["Bo Ng", "Cy Ito", "Di Roy"] {
            site.add(name, json!({})).await;
        }
        site.act(&site.ana, "suspend").await;
        site.a_night().await;
        site.act(&site.ana, "reactivate").await;
        let url = site.there().url.clone();
        let exchanges = site.there().exchanges.clone();
        let is_own = |it: &&Value| it["path"] != "/token" && it["status"].as_u64() < Some(300);
        let lines =
            exchanges.iter().filter(is_own).map(|it| it.to_string().replace(&url, "") + "\n");
        let lines = String::from_iter(std::collections::BTreeSet::from_iter(lines));
        insta::assert_snapshot!(format!("{api:?}").to_lowercase(), lines);
    }
}

#[tokio::test]
async fn only_the_present_state_counts() {
    let site = Site::new(Api::Graph).await;
    let owner = site.app.owner().await;
    for action in ["suspend", "reactivate", "suspend", "reactivate"] {
        owner.act(&site.ana, action).await.ok();
    }
    site.app.settle().await;
    assert!(site.there().writes.is_empty());
}

#[tokio::test]
async fn stale_reads_neither_strand_a_returner_nor_spare_a_leaver() {
    for api in APIS {
        let site = Site::new(api).await;
        site.there().lag = TimeDelta::seconds(50);
        site.act(&site.ana, "suspend").await;
        site.act(&site.ana, "reactivate").await;
        assert!(!site.is_disabled(ANA), "{api:?}");

        site.act(&site.ana, "suspend").await;
        site.wait(5).await;
        site.act(&site.ana, "reactivate").await;
        site.act(&site.ana, "suspend").await;
        assert_eq!(site.state(&site.ana).await, "closing");
        site.wait(1).await;
        assert!(site.is_disabled(ANA));
        site.act(&site.ana, "reactivate").await;
        assert!(!site.is_disabled(ANA));
    }
}

#[tokio::test]
async fn an_account_that_was_found_disabled_stays_so() {
    for api in APIS {
        let site = Site::new(api).await;
        site.there().user(ANA).is_disabled = true;
        site.act(&site.ana, "suspend").await;
        site.wait(1).await;
        site.act(&site.ana, "reactivate").await;
        site.a_night().await;
        assert!(site.is_disabled(ANA) && site.there().writes.is_empty(), "{api:?}");
        assert_eq!(site.news(&site.ana).await, ["linked", "closed", "left_closed"]);

        site.there().user(ANA).is_disabled = false;
        site.a_night().await;
        assert_eq!(site.state(&site.ana).await, "open");
    }
}

#[tokio::test]
async fn an_account_is_its_own_even_if_the_reply_was_lost() {
    let site = Site::new(Api::Graph).await;
    site.there().fault = Some(Fault::LostReply);
    site.act(&site.ana, "suspend").await;
    site.there().fault = None;
    site.wait(1).await;
    assert_eq!(site.there().user(ANA).sign_outs, 1);
    site.act(&site.ana, "reactivate").await;
    assert!(!site.is_disabled(ANA));
}

#[tokio::test]
async fn what_reopens_is_closed_again_after_an_hour_and_every_night() {
    let site = Site::new(Api::Google).await;
    site.act(&site.ana, "suspend").await;
    for minutes in [60, 24 * 60] {
        site.wait(1).await;
        site.wait(minutes - 60).await;
        site.there().user(ANA).is_disabled = false;
        site.wait(minutes).await;
        assert!(site.is_disabled(ANA), "{minutes}");
    }
    let again = ["closed", "reopened", "disabled"];
    assert_eq!(site.news(&site.ana).await, [&["linked", "disabled"][..], &again, &again].concat());
}

#[tokio::test]
async fn a_listing_that_is_empty_or_fails_closes_nothing() {
    for api in APIS {
        let site = Site::new(api).await;
        for fault in [Fault::ListsNobody, Fault::CannotList, Fault::Down] {
            site.there().fault = Some(fault);
            site.a_night().await;
            assert_eq!(site.state(&site.ana).await, "open", "{api:?} {fault:?}");
        }
        assert!(site.there().writes.is_empty());
    }
}

#[tokio::test]
async fn enabled_accounts_that_match_no_profile_are_listed_and_left_alone() {
    for api in APIS {
        let site = Site::new(api).await;
        for login in
            ["a@uni.example", "b@uni.example", "c@uni.example", "d@uni.example", "e@uni.example"]
        {
            site.there().add(login, "Some Student");
        }
        site.there().user("u3").is_disabled = true;
        site.a_night().await;
        assert_eq!(
            site.strays().await,
            ["a@uni.example", "c@uni.example", "d@uni.example", "e@uni.example"]
        );

        site.there().users.pop();
        site.app.add("Some Student", json!({"email": "a@uni.example"})).await;
        site.a_night().await;
        assert_eq!(site.strays().await, ["c@uni.example", "d@uni.example"], "{api:?}");
        assert!(site.there().writes.is_empty());
    }
}

#[tokio::test]
async fn scim_creates_an_account_on_the_first_day_and_only_one() {
    let site = Site::with(App::start().await, Api::Scim, json!({"create": true})).await;
    let made = || {
        site.there()
            .users
            .iter()
            .filter(|user| user.login.eq_ignore_ascii_case("bo.ng@uni.example"))
            .count()
    };
    let manager = site.app.manager("Mo Manager", &[]).await;
    let body = crate::harness::profile("Bo Ng", json!({"access_from": "2031-03-10"}));
    let bo = crate::harness::Person::of(&manager.post("/api/v1/staff", body).await.ok());
    site.app.advance_to("2031-03-09T23:59:59Z").await;
    assert_eq!(made(), 0);

    site.there().fault = Some(Fault::LostReply);
    site.app.advance_to("2031-03-10T00:00:00Z").await;
    site.there().fault = None;
    site.wait(1).await;
    assert_eq!((made(), site.state(&bo).await), (1, json!("open")));

    // One that is deleted there is made again.
    site.there().users.retain(|user| user.login != bo.email);
    site.act(&bo, "suspend").await;
    site.wait(1).await;
    site.act(&bo, "reactivate").await;
    assert_eq!((made(), site.news(&bo).await.pop().unwrap()), (1, "created".to_owned()));
}

#[tokio::test]
async fn no_account_is_created_until_the_system_has_been_listed() {
    let app = App::start().await;
    let system = super::System::start(&app, Api::Scim).await;
    let (bo, cy) = (app.add("Bo Ng", json!({})).await, app.add("Cy Ode", json!({})).await);
    system.there().add("Bo.Ng@uni.example", "Bo Ng");
    system.there().fault = Some(Fault::CannotList);
    let id = system.connect(&app, json!({"create": true, "roles": ["staff::general"]})).await;
    let site = Site { app, system, id, ana: bo };
    site.order("start").await;
    assert_eq!(site.there().users.len(), 1);

    site.there().fault = None;
    site.wait(15).await;
    assert_eq!(site.account(&site.ana).await["remote_id"], "u1");
    assert_eq!(
        (site.account(&cy).await["remote_id"].take(), site.there().users.len()),
        (json!("u2"), 2)
    );
}

#[tokio::test]
async fn a_user_name_in_other_letters_is_found_by_the_listing_and_not_made_twice() {
    let app = App::start().await;
    let system = super::System::start(&app, Api::Scim).await;
    system.there().add("Owner@Uni.Example", "Olu Owner");
    let bo = app.add("Bo Ng", json!({})).await;
    system.there().add("Bo.Ng@uni.example", "Bo Ng");
    let id = system.connect(&app, json!({"create": true, "roles": ["staff::general"]})).await;
    let site = Site { app, system, id, ana: bo };
    site.order("start").await;
    assert_eq!(
        (site.account(&site.ana).await["remote_id"].take(), site.there().users.len()),
        (json!("u2"), 2)
    );
}
