//! A feed applies only what HR has changed.

use serde_json::json;

use super::{Campus, IDA, TOM, at, counts, file, ida};
use crate::harness::App;

#[tokio::test]
async fn the_offices_correction_stands_until_hr_changes_that_value() {
    let campus = Campus::new().await;
    campus.night(&[&ida("2031-06-30", "Active"), TOM]).await;
    campus.app.edit(&campus.ida, json!({"first_name": "Ide", "access_until": "2031-07-31"})).await;

    assert_eq!(counts(&campus.night(&[&ida("2031-06-30", "Active"), TOM]).await), [0, 0, 2, 0]);
    let differences = json!({"first_name": "Ida", "access_until": "2031-06-30"});
    assert_eq!(campus.of_ida("feed").await["differences"], differences);
    let page = campus.app.open_browser(super::OWNER).await.get(&campus.ida.page()).await.page();
    assert!(page.contains("differs from Workday") && page.contains("Last day: 30 June 2031"));

    campus.night(&[IDA, TOM]).await;
    assert_eq!(
        (campus.of_ida("access_until").await, campus.of_ida("first_name").await),
        (json!(null), json!("Ide"))
    );
}

#[tokio::test]
async fn a_run_that_changes_nobody_writes_no_profile() {
    let campus = Campus::new().await;
    campus.night(&[&ida("2031-02-28", "Terminated"), TOM]).await;
    let profiles = || {
        let items = campus.app.aws.table.items().unwrap().into_iter();
        Vec::from_iter(items.filter(|item| item["sk"]["S"] == "profile"))
    };
    let before = profiles();
    campus.night(&[&ida("2031-02-28", "Terminated"), TOM]).await;
    assert_eq!((profiles(), before.len()), (before, 3));
}

#[tokio::test]
async fn a_first_meeting_removes_no_role_and_clears_no_date() {
    let app = App::start().await;
    let members = json!({"email": "ida@uni.example", "roles": ["staff::lecturer"], "access_until": "2031-12-31"});
    let person = app.add("Ida Example", members).await;
    let feed = app.feed(json!({})).await;
    let after = async |row: &str| {
        feed.run(&app, file(&[row])).await;
        let profile = app.read(&person).await;
        json!([profile["roles"], profile["access_until"]])
    };
    assert_eq!(after(IDA).await, json!([["staff::lecturer", "staff::academic"], "2031-12-31"]));
    let moved = ida("2031-06-30", "Active").replace("Academic", "Finance");
    assert_eq!(after(&moved).await, json!([["staff::lecturer", "staff::finance"], "2031-06-30"]));
    // Taking back its own last day does not take the office's with it.
    assert_eq!(after(IDA).await[1], "2031-12-31");
}

#[tokio::test]
async fn a_withdrawn_resignation_gives_back_the_terms_that_it_cut_and_never_the_gap() {
    let campus = Campus::new().await;
    let later = json!([{"access_from": "2031-09-15", "access_until": "2031-12-19"}]);
    campus
        .app
        .edit(&campus.ida, json!({"access_until": "2031-03-28", "later_windows": later}))
        .await;
    campus.night(&[&ida("2031-10-31", "Active"), TOM]).await;
    assert_eq!(campus.of_ida("later_windows").await[0]["access_until"], "2031-10-31");

    campus.app.advance_to("2031-05-01T02:00:00Z").await;
    campus.night(&[&ida("2031-05-30", "Active"), TOM]).await;
    assert_eq!(campus.app.causes(&campus.ida).await, ["access_ended"]);
    campus.night(&[IDA, TOM]).await;

    let profile = campus.app.read(&campus.ida).await;
    let terms = json!([profile["status"], profile["access_from"], profile["access_until"]]);
    assert_eq!(terms, json!(["user::inactive", "2031-09-15", "2031-12-19"]));
}

#[tokio::test]
async fn a_last_day_that_has_passed_is_taken_back_only_if_it_was_the_feeds() {
    for (by_office, is_back) in [(None, true), (Some("2031-03-05"), false)] {
        let campus = Campus::new().await;
        campus.night(&[&ida("2031-03-07", "Active"), TOM]).await;
        if let Some(day) = by_office {
            campus.app.edit(&campus.ida, json!({"access_until": day})).await;
        }
        campus.app.advance_to("2031-03-09T02:00:00Z").await;
        campus.night(&[IDA, TOM]).await;
        assert_eq!(campus.ida_signs_in().await, is_back);
    }
}

#[tokio::test]
async fn it_lifts_its_own_cause_and_no_other() {
    let campus = Campus::new().await;
    let (app, owner) = (&campus.app, campus.app.owner().await);
    campus.night(&[TOM]).await;
    owner.post(&format!("{}/suspend", campus.ida.api()), json!({"hold": true})).await.ok();
    assert_eq!(app.causes(&campus.ida).await, ["by_hand", "feed"]);
    campus.night(&[IDA, TOM]).await;
    assert_eq!(app.causes(&campus.ida).await, ["by_hand"]);

    // Nor does a directory lift the feed's.
    campus.night(&[IDA]).await;
    let active = json!({
        "schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"],
        "Operations": [{"op": "replace", "path": "active", "value": true}],
    });
    let user = format!("/scim/v2/Users/{}", campus.tom.id);
    app.key(&["admin::people"]).await.patch(&user, active).await.has_status(200);
    assert_eq!(app.causes(&campus.tom).await, ["feed"]);
}

#[tokio::test]
async fn a_leaver_whom_the_office_lets_in_stays_in_and_is_counted() {
    let campus = Campus::new().await;
    let owner = campus.app.owner().await;
    campus.night(&[&ida("", "Terminated"), TOM]).await;
    assert_eq!(owner.all("/api/v1/staff?stage=ended").await[0]["id"], campus.ida.id);
    assert_eq!(owner.get("/api/v1/overview").await.ok()["left_with_access"]["count"], 0);

    owner.act(&campus.ida, "reactivate").await.ok();
    campus.night(&[&ida("", "Terminated"), TOM]).await;
    campus.night(&[TOM]).await;

    assert!(campus.ida_signs_in().await);
    let figure = owner.get("/api/v1/overview").await.ok()["left_with_access"].take();
    let listed = owner.all(&format!("/api/v1/staff?{}", figure["query"].as_str().unwrap())).await;
    assert_eq!((&figure["count"], &listed[0]["feed"]["has_left"]), (&json!(1), &json!(true)));
}

#[tokio::test]
async fn an_invitee_who_comes_back_must_still_accept() {
    let campus = Campus::new().await;
    campus.night(&[IDA]).await;
    campus.night(&[IDA, TOM]).await;
    assert_eq!(campus.app.read(&campus.tom).await["status"], "user::inactive");
    campus.app.confirm(&campus.tom).await;
}

#[tokio::test]
async fn a_starter_is_not_let_in_by_a_blank_hire_date_nor_after_withdrawing() {
    let campus = Campus::new().await;
    let mia = |dates: &str| format!("0109,Mia,Esempio,mia@uni.example,Academic,{dates},Active");
    campus.night(&[IDA, TOM, &mia("2031-09-15,")]).await;
    campus.night(&[IDA, TOM, &mia(",")]).await;
    let person = at(&campus.app, "mia@uni.example").await;
    assert_eq!(campus.app.read(&person).await["access_from"], "2031-09-15");

    for now in ["2031-08-01T02:00:00Z", "2031-09-16T02:00:00Z"] {
        campus.app.advance_to(now).await;
        campus.night(&[IDA, TOM, &mia("2031-09-15,2031-07-31")]).await;
        assert_eq!(campus.app.causes(&person).await, ["feed"]);
    }
    assert!(campus.app.mail("mia@uni.example").await.is_empty());
}

#[tokio::test]
async fn a_person_belongs_to_the_latest_feed_to_take_them_on() {
    let campus = Campus::new().await;
    let other = campus.app.feed(json!({"name": "Casuals", "lists_everyone": true})).await;
    let casual = IDA.replace("0101", "C7");
    other.run(&campus.app, file(&[&casual.replace("Active", "Terminated")])).await;
    assert!(campus.ida_signs_in().await, "a leaver's row takes nobody on");

    other.run(&campus.app, file(&[&casual])).await;
    for rows in [&[IDA, TOM][..], &[&ida("", "Terminated"), TOM], &[TOM]] {
        assert_eq!(counts(&campus.night(rows).await)[1], 0);
    }
    assert_eq!(campus.of_ida("feed").await["name"], "Casuals");
    assert!(campus.ida_signs_in().await);

    other.run(&campus.app, file(&[&casual.replace("Active", "Terminated")])).await;
    campus.night(&[&IDA.replace("2019-09-16", "2031-03-01"), TOM]).await;
    assert_eq!(campus.of_ida("feed").await["name"], "Workday");
    assert_eq!(
        campus.app.causes(&campus.ida).await,
        ["feed"],
        "only the other feed lifts its cause"
    );
}

#[tokio::test]
async fn a_bulk_action_that_hr_has_since_agreed_with_cannot_be_undone() {
    let campus = Campus::new().await;
    let owner = campus.app.owner().await;
    let body = json!({"action": "dates", "access_until": "2031-06-30", "ids": [campus.ida.id, campus.tom.id]});
    let id = owner.post("/api/v1/bulk-actions", body).await.ok()["id"].take();
    let path = format!("/api/v1/bulk-actions/{}", id.as_str().unwrap());
    owner.post(&format!("{path}/apply"), json!({})).await.ok();
    campus.app.run_jobs().await;
    campus.night(&[&ida("2031-06-30", "Active"), TOM]).await;

    assert_eq!(super::undo(&campus.app, &path).await, [0, 1, 0, 1]);
    assert_eq!(campus.of_ida("access_until").await, "2031-06-30");
}
