//! Each of AWS's faults on its own. The simulation has them all at once.

use chrono::TimeDelta;
use serde_json::json;
use staffroom_store::retry::without_real_time;

use crate::harness::{App, Fault, column, profile, transaction_conflict};

const NAMES: [&str; 5] = ["Ana Abe", "Ben Bo", "Cy Cole", "Di Dunn", "Ed Eng"];

async fn with_staff() -> App {
    let app = App::start().await;
    for name in NAMES {
        app.add(name, json!({})).await;
    }
    app
}

#[tokio::test]
async fn a_change_whose_reply_is_lost_is_made_once() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    app.misbehave(Fault::LostReply, 0.6);
    let mut statuses = Vec::new();
    for _ in 0..30 {
        let before = app.aws.table.items().unwrap().len();
        statuses.push(owner.act(&ana, "invitation").await.status);
        // One entry of history and one job, or after a 503 perhaps neither.
        let added = app.aws.table.items().unwrap().len() - before;
        assert!(matches!((statuses.last(), added), (Some(200), 2) | (Some(503), 0 | 2)), "{added}");
    }
    assert!(statuses.contains(&200) && statuses.contains(&503), "{statuses:?}");
}

#[tokio::test]
async fn a_conflict_is_tried_again_and_is_never_a_taken_address() {
    let app = App::start().await;
    let owner = app.owner().await;
    app.misbehave(Fault::TransactionConflict, 0.5);
    for name in NAMES {
        owner.post("/api/v1/staff", profile(name, json!({}))).await.has_status(201);
    }
}

#[tokio::test]
async fn a_plain_write_that_meets_a_transaction_is_sent_again() {
    let app = App::start().await;
    let owner = app.owner().await;
    app.answer_next(2, "DeleteItem", transaction_conflict);

    let (reply, calls) = app.calls_of(owner.delete("/api/v1/sessions/current")).await;

    reply.has_status(204);
    assert!(calls.contains("DeleteItem 3"), "{calls}");
    owner.get("/api/v1/me").await.has_status(401);
}

#[tokio::test]
async fn throttling_that_lasts_is_a_503_and_signs_nobody_out() {
    let app = App::start().await;
    let owner = app.owner().await;
    app.misbehave(Fault::Throttling, 1.0);
    without_real_time(owner.get("/api/v1/me").into_future()).await.refused(503, "unavailable");
    app.aws.seam.stop_intercepting();
    owner.get("/api/v1/me").await.ok();
}

#[tokio::test]
async fn unprocessed_keys_and_short_pages_leave_nobody_out() {
    let app = with_staff().await;
    let owner = app.owner().await;
    for (fault, share) in [(Fault::UnprocessedKeys, 1.0), (Fault::ShortPage, 0.9)] {
        app.misbehave(fault, share);
        for list in ["/api/v1/staff?limit=2", "/api/v1/staff?role=staff::general&limit=2"] {
            let names = column(&owner.all(list).await, "first_name");
            assert_eq!(names[..5], ["Ana", "Ben", "Cy", "Di", "Ed"], "{fault:?} {list}");
        }
        assert_eq!(owner.all("/api/v1/events?action=created&limit=2").await.len(), 6);
        assert_eq!(app.export(&owner, json!({})).await.lines().count(), 7);
        for _ in 0..10 {
            assert!(app.services.has_staff().await.unwrap());
        }
    }
}

#[tokio::test]
async fn a_stale_index_decides_nobodys_access() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"access_until": "2031-03-03T10:00:00Z"})).await;
    let ben = app.join("Ben Okafor", json!({})).await;
    app.misbehave(Fault::StaleIndex, 1.0);
    app.edit(&ana.person, json!({"access_until": null})).await;
    app.owner().await.act(&ben.person, "suspend").await.ok();
    ben.get("/api/v1/me").await.has_status(401);
    // The sweep still finds her due to end.
    app.advance_by(TimeDelta::hours(2)).await;
    assert_eq!(ana.get("/api/v1/me").await.ok()["status"], "user::active");
}
