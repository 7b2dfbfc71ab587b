//! Guests who are hired.

use serde_json::{Value, json};

use super::start;
use crate::harness::{App, HR_HEADINGS, PASSWORD, Person};

fn listing_gil(dates_and_status: &str) -> String {
    format!("{HR_HEADINGS}\n7,Gil,Guest,gil.guest@uni.example,Academic,{dates_and_status}\n")
}

async fn terms(app: &App, person: &Person) -> Value {
    let profile = app.read(person).await;
    json!([
        profile["sponsor_id"],
        profile["access_from"],
        profile["access_until"],
        profile["later_windows"]
    ])
}

#[tokio::test]
async fn a_feed_that_takes_a_guest_on_ends_the_sponsorship_and_its_dates_follow_the_visit() {
    let term = |from: &str, until: Value| json!([{"access_from": from, "access_until": until}]);
    for (row, expected) in [
        ("2031-04-01,,Active", json!([null, null, "2031-03-10", term("2031-04-01", Value::Null)])),
        (
            "2031-03-07,2031-12-31,Active",
            json!([null, null, "2031-03-06", term("2031-03-07", json!("2031-12-31"))]),
        ),
        // No new post, so a blank takes no last day away.
        ("2019-09-16,,Active", json!([null, "2019-09-16", "2031-03-10", []])),
    ] {
        let (app, sue, gil) = start().await;
        let (feed, session) = (app.feed(json!({})).await, app.sign_in(&gil.email).await);
        for _night in 0..2 {
            let run = feed.run(&app, listing_gil(row)).await;
            assert_eq!(run["counts"]["error"], 0, "{row}: {:?}", feed.rows(&run).await);
            assert_eq!(terms(&app, &gil).await, expected, "{row}");
        }
        sue.end(&gil).await.refused(404, "not_found");
        session.get("/api/v1/me").await.ok();
    }
}

#[tokio::test]
async fn a_first_row_with_a_fault_only_puts_it_off() {
    let (app, _, gil) = start().await;
    let feed = app.feed(json!({})).await;
    feed.run(&app, listing_gil("2031-04-01,31/31/2031,Active")).await;
    feed.run(&app, listing_gil("2031-04-01,,Active")).await;
    let post = json!([{"access_from": "2031-04-01", "access_until": null}]);
    assert_eq!(terms(&app, &gil).await, json!([null, null, "2031-03-10", post]));
}

#[tokio::test]
async fn the_feed_then_ends_them_as_any_other_and_a_sponsor_named_afterwards_stays() {
    let (app, sue, gil) = start().await;
    let feed = app.feed(json!({})).await;
    feed.run(&app, listing_gil("2031-03-07,,Active")).await;
    app.edit(&gil, json!({"sponsor_id": sue.person.id})).await;
    app.advance_to("2031-05-01T09:00:00Z").await;
    app.sign_in(&gil.email).await;
    feed.run(&app, listing_gil("2031-03-07,2031-04-30,Active")).await;
    app.try_sign_in(&gil.email, PASSWORD).await.refused(403, "account_not_active");
    assert_eq!(app.read(&gil).await["sponsor_id"], sue.person.id);
}

#[tokio::test]
async fn a_directory_that_changes_their_last_day_ends_the_sponsorship() {
    let (app, sue, gil) = start().await;
    let admin =
        app.add("Di Roy", json!({"roles": ["admin::people"], "sponsor_id": sue.person.id})).await;
    let key = app.key(&["admin::people"]).await;
    let sponsor_after = async |person: &Person, day: &str| {
        let path = "urn:ietf:params:scim:schemas:extension:staffroom:2.0:User:accessUntil";
        let patch = json!({"Operations": [{"op": "replace", "path": path, "value": day}]});
        key.patch(&format!("/scim/v2/Users/{}", person.id), patch).await.ok();
        app.read(person).await["sponsor_id"].take()
    };
    assert_eq!(sponsor_after(&gil, "2031-03-10").await, sue.person.id);
    assert_eq!(sponsor_after(&gil, "2033-01-01").await, Value::Null);
    sue.end(&gil).await.refused(404, "not_found");
    assert_eq!(sponsor_after(&admin, "2031-03-20").await, sue.person.id);
}
