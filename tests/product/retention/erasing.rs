use chrono::TimeDelta;
use serde_json::json;
use staffroom::aws::Service;

use super::{is_erased, keep_for, notices_of};
use crate::{
    connectors::{System, directory::Api},
    harness::{App, HR_HEADINGS, OWNER, Person, upload},
};

const NOTICE: TimeDelta = TimeDelta::days(14);

#[tokio::test]
async fn staff_and_guests_are_erased_after_their_own_times_and_14_days_after_the_list() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({"access_until": "2031-03-31"})).await;
    let gil = app.sponsor("Sue Sponsor", &[]).await.invite("Gil Guest", "2031-03-31").await;
    let off = json!({"staff_months": null, "guest_months": null});
    assert_eq!(app.owner().await.get("/api/v1/retention").await.ok(), off);
    keep_for(&app, json!({"staff_months": 6, "guest_months": 1})).await;

    for (now, notices, erased) in [
        ("04-16T23:00", [0, 0], [false, false]),
        ("04-17T00:00", [0, 1], [false, false]),
        ("04-30T23:59", [0, 1], [false, false]),
        ("05-01T00:00", [0, 1], [false, true]),
        ("09-17T09:00", [1, 1], [false, true]),
        ("10-01T08:59", [1, 1], [false, true]),
        ("10-01T09:00", [1, 1], [true, true]),
    ] {
        app.advance_to(&format!("2031-{now}:00Z")).await;
        assert_eq!([notices_of(&app, &ana).await, notices_of(&app, &gil).await], notices, "{now}");
        assert_eq!([is_erased(&app, &ana).await, is_erased(&app, &gil).await], erased, "{now}");
    }
    app.settle().await;
    let table = format!("{:?}", app.aws.table.items().unwrap());
    assert!(
        !table.contains("Silva") && !table.contains(&gil.email) && !table.contains("mailed_at")
    );
    assert_eq!(app.events(&ana).await.pop().unwrap()["actor"], "system");
}

#[tokio::test]
async fn only_a_real_departure_counts() {
    let app = App::start().await;
    let (owner, sue) = (app.owner().await, app.sponsor("Sue Sponsor", &[]).await);
    let key = app.key(&["admin::people"]).await;
    let ended = sue.invite("Ed Ended", "2031-05-30").await;
    sue.end(&ended).await.ok();
    let (filed, deleted) =
        (app.add("Fi Filed", json!({})).await, app.add("Di Deleted", json!({})).await);
    let file = upload(&owner, "", format!("email,status\n{},leaver", filed.email)).await.ok();
    let apply = format!("/api/v1/imports/{}/apply", file["id"].as_str().unwrap());
    owner.post(&apply, json!({"suspend_leavers": true, "accept_doubts": true})).await.ok();
    key.delete(&format!("/scim/v2/Users/{}", deleted.id)).await.has_status(204);
    let reviewed = app.add("Ray Reviewed", json!({})).await;
    let review =
        json!({"name": "One", "filter": {"q": "ray"}, "reviewer": OWNER, "due": "2031-03-04"});
    let review = owner.post("/api/v1/reviews", review).await.ok();
    let row = format!("/api/v1/reviews/{}/rows/{}", review["id"].as_str().unwrap(), reviewed.id);
    owner.act(&reviewed, "suspend").await.ok();
    owner.post(&row, json!({"decision": "end"})).await.ok();

    let (suspended, unused) =
        (app.add("Sam Suspended", json!({})).await, app.join("Una Unused", json!({})).await.person);
    let reason = json!({"reason": "Marked as gone in error by HR"});
    owner.post(&format!("{}/suspend", suspended.api()), reason).await.ok();
    owner.put("/api/v1/unused-accounts", json!({"suspend_after_days": 14})).await.ok();
    let terms =
        json!({"access_until": "2031-03-10", "later_windows": [{"access_from": "2033-01-01"}]});
    let returning = app.add("Ren Returning", terms).await;
    key.delete(&format!("/scim/v2/Users/{}", returning.id)).await.has_status(204);
    keep_for(&app, json!({"staff_months": 1, "guest_months": 1})).await;
    for _ in 0..6 {
        app.advance_by(TimeDelta::days(30)).await;
    }

    assert_eq!(app.causes(&unused).await, ["unused"]);
    for person in [&ended, &filed, &deleted, &reviewed] {
        assert!(is_erased(&app, person).await, "{} was kept", person.email);
    }
    for person in [&suspended, &unused, &returning] {
        assert_eq!(
            (is_erased(&app, person).await, notices_of(&app, person).await),
            (false, 0),
            "{}",
            person.email
        );
    }
}

#[tokio::test]
async fn a_notice_counts_only_once_mailed_and_is_void_after_a_return_or_a_new_setting() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({"access_until": "2031-03-03"})).await;
    let bo = app.add("Bo Ng", json!({"access_until": "2031-03-03"})).await;
    app.advance_to("2032-01-05T09:00:00Z").await;
    app.aws.seam.set_failing(Service::Ses, 1.0);
    keep_for(&app, json!({"staff_months": 1})).await;
    for _ in 0..3 {
        app.advance_by(NOTICE).await;
    }
    assert!(!is_erased(&app, &ana).await);
    app.aws.seam.set_failing(Service::Ses, 0.0);
    app.advance_by(TimeDelta::days(1)).await;
    assert_eq!(notices_of(&app, &ana).await, 1);

    app.advance_by(NOTICE / 2).await;
    keep_for(&app, json!({"staff_months": 2})).await;
    app.advance_by(NOTICE / 2).await;
    assert_eq!((is_erased(&app, &ana).await, notices_of(&app, &ana).await), (false, 2));
    let back = json!({"access_until": null});
    app.owner().await.post(&format!("{}/reactivate", bo.api()), back).await.ok();
    app.advance_by(NOTICE).await;
    assert_eq!([is_erased(&app, &ana).await, is_erased(&app, &bo).await], [true, false]);
}

#[tokio::test]
async fn someone_is_kept_until_a_connector_has_closed_their_account() {
    let app = App::start().await;
    let system = System::start(&app, Api::Scim).await;
    let ana = app.add("Ana Silva", json!({})).await;
    system.there().add(&ana.email, "Ana Silva");
    let path = format!("/api/v1/connectors/{}", system.connect(&app, json!({})).await);
    app.run_jobs().await;
    for step in ["start", "pause"] {
        app.owner().await.post(&format!("{path}/{step}"), json!({})).await.ok();
        app.settle().await;
    }
    app.edit(&ana, json!({"access_until": "2031-03-03"})).await;
    keep_for(&app, json!({"staff_months": 1})).await;
    for _ in 0..2 {
        app.advance_by(TimeDelta::days(40)).await;
    }
    assert_eq!((is_erased(&app, &ana).await, notices_of(&app, &ana).await), (false, 0));
    app.browser_of(OWNER)
        .await
        .open("/settings/retention")
        .await
        .says("account elsewhere is closed");

    app.owner().await.post(&format!("{path}/start"), json!({})).await.ok();
    for _ in 0..3 {
        app.advance_by(NOTICE).await;
    }
    assert!(is_erased(&app, &ana).await);
}

#[tokio::test]
async fn the_page_counts_who_would_go_before_anything_is_saved() {
    let app = App::start().await;
    app.add("Ana Silva", json!({"access_until": "2031-03-03"})).await;
    app.advance_to("2032-01-05T09:00:00Z").await;
    let browser = app.browser_of(OWNER).await;
    let page = browser.open("/settings/retention").await;
    for (months, count) in [("12", "Nobody would"), ("6", "1 person would")] {
        browser
            .press(&page, "Count who would go", &[("staff_months", months), ("count", "on")])
            .await
            .says(count);
    }
    assert!(app.owner().await.get("/api/v1/retention").await.ok()["staff_months"].is_null());
}

#[tokio::test]
async fn nobody_is_erased_whom_a_feed_or_a_directory_would_add_again() {
    let app = App::start().await;
    let (feed, key) = (app.feed(json!({})).await, app.key(&["admin::people"]).await);
    let file =
        |status| format!("{HR_HEADINGS}\n7,Fay,Fed,fay@uni.example,Finance,2019-09-16,,{status}");
    feed.run(&app, file("Active")).await;
    let user = json!({"userName": "dee@uni.example", "externalId": "e1", "name": {"givenName": "Dee", "familyName": "Fed"}});
    key.post("/scim/v2/Users", user).await.ok();
    let people =
        Vec::from_iter(app.owner().await.all("/api/v1/staff?q=fed").await.iter().map(Person::of));
    for person in &people {
        app.edit(person, json!({"access_until": "2031-03-03"})).await;
    }
    keep_for(&app, json!({"staff_months": 1})).await;
    let erased_in_time = async || {
        for _ in 0..2 {
            app.advance_by(TimeDelta::days(60)).await;
        }
        [is_erased(&app, &people[0]).await, is_erased(&app, &people[1]).await]
    };
    assert_eq!(erased_in_time().await, [false, false]);

    feed.run(&app, file("Terminated")).await;
    key.delete(&format!("/scim/v2/Users/{}", people[0].id)).await.has_status(204);
    assert_eq!(erased_in_time().await, [true, true]);
}
