use chrono::TimeDelta;
use serde_json::json;

use super::{is_erased, keep_for, notices_of};
use crate::harness::{App, column};

#[tokio::test]
async fn a_hold_stops_both_ways_of_erasing_and_lifting_it_starts_a_new_notice() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({"access_until": "2031-03-03"})).await;
    keep_for(&app, json!({"staff_months": 1})).await;
    app.advance_to("2031-06-02T09:00:00Z").await;
    assert_eq!(app.edit(&ana, json!({"legal_hold": true})).await["legal_hold"], true);

    app.owner().await.act(&ana, "erase").await.refused(409, "legal_hold");
    app.advance_by(TimeDelta::days(60)).await;
    app.edit(&ana, json!({"legal_hold": false})).await;
    app.advance_by(TimeDelta::days(1)).await;
    assert_eq!((is_erased(&app, &ana).await, notices_of(&app, &ana).await), (false, 2));
    app.advance_by(TimeDelta::days(14)).await;
    assert!(is_erased(&app, &ana).await);
}

#[tokio::test]
async fn nobody_but_an_owner_sets_a_hold_or_learns_of_one() {
    let app = App::start().await;
    let pia = app.join("Pia People", json!({"roles": ["admin::people"]})).await;
    let ana = app.join("Ana Silva", json!({})).await;
    let seen = async || {
        let profile = pia.get(&ana.person.api()).await;
        let log = pia.all("/api/v1/events").await;
        (profile.ok(), profile.header("etag").to_owned(), log, ana.get("/api/v1/me").await.ok())
    };
    app.settle().await;
    let before = seen().await;

    app.edit(&ana.person, json!({"legal_hold": true, "reason": "Tribunal"})).await;

    assert_eq!(seen().await, before);
    for holds in [true, false] {
        pia.patch(&ana.person.api(), json!({"legal_hold": holds})).await.refused(403, "forbidden");
    }
    pia.patch(&ana.person.api(), json!({"first_name": "Anna"})).await.ok();
    assert_eq!(app.read(&ana.person).await["legal_hold"], true);
    let log = app.owner().await.all("/api/v1/events?action=legal_hold_set").await;
    assert_eq!(column(&log, "reason"), ["Tribunal"]);
    app.edit(&ana.person, json!({"legal_hold": false, "first_name": "Ana", "reason": "Tribunal"}))
        .await;
    assert!(!json!(seen().await.2).to_string().contains("Tribunal"));
}
