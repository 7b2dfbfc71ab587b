//! Reading many items: for a page of the staff list, and under throttling.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicUsize, Ordering::SeqCst},
};

use axum::http::StatusCode;
use serde_json::{Value, json};
use staffroom::aws::{Answer, TABLE};
use staffroom_rules::value::StaffId;
use staffroom_store::{Store, retry::without_real_time};
use uuid::Uuid;

use super::units_of;
use crate::harness::{App, BASE_URL, column};

const LIST: &str = "/api/v1/staff";

#[tokio::test]
async fn a_page_of_fifty_takes_under_sixty_units_and_reads_no_profile_twice() {
    let app = App::start().await;
    for n in 0..50 {
        app.add(&format!("Ana Silva{n}"), json!({"access_from": "2031-09-01"})).await;
    }
    app.settle().await;
    let owner = app.owner().await;
    for expected in [55.0, 30.0] {
        let (reply, units) = units_of(&app, owner.get(LIST)).await;
        assert_eq!((reply.ok()["items"].as_array().unwrap().len(), units), (50, expected));
    }
}

#[tokio::test]
async fn a_page_that_was_shown_before_has_each_change_and_sign_in_since() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await.person;
    let reader = app.owner().await.at(&app.another_instance());
    let shown = async || reader.all(&format!("{LIST}?q=silva")).await.remove(0);
    assert_eq!(shown().await, app.read(&ana).await);

    app.set_clock("2031-03-03T10:00:00Z");
    app.sign_in(&ana.email).await;
    assert_eq!(shown().await["last_signed_in_at"], "2031-03-03T10:00:00Z");
    assert_eq!(app.edit(&ana, json!({"first_name": "Anna"})).await, shown().await);
}

#[tokio::test]
async fn a_read_that_lags_shows_no_earlier_profile_and_leaves_nobody_out() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({})).await;
    let mut earlier = app.aws.table.items().unwrap();
    earlier.retain(|item| item["sk"]["S"] == "profile");
    app.edit(&ana, json!({"first_name": "Anna"})).await;
    app.add("Ben Baker", json!({})).await;
    let (owner, lagged) = (app.owner().await, Arc::new(AtomicUsize::new(0)));
    let count = lagged.clone();
    app.aws.seam.intercept(move |call, next| {
        let lags = call
            .json::<Value>()
            .is_ok_and(|it| it["RequestItems"][TABLE]["ConsistentRead"] == false);
        count.fetch_add(lags.into(), SeqCst);
        let late = Answer::json(StatusCode::OK, &json!({"Responses": {TABLE: earlier}}));
        async move { if lags { late } else { next.run(call).await } }
    });
    assert_eq!(column(&owner.all(LIST).await, "first_name"), ["Ben", "Olive", "Anna"]);
    assert_eq!(lagged.load(SeqCst), 1);
}

#[tokio::test]
async fn ten_batches_are_in_flight_at_once() {
    let app = App::start().await;
    let store = Store::new(&app.aws.sdk_config(BASE_URL), TABLE);
    let ids = (1..=2500).map(|n| StaffId(Uuid::from_u128(n)));
    let ((found, trips), calls) = app.calls_of(app.round_trips_of(store.profiles(ids))).await;
    assert_eq!((found.unwrap().len(), trips, &*calls), (0, 3, "BatchGetItem 25"));
}

#[tokio::test]
async fn a_batch_of_which_nothing_could_be_read_is_asked_for_again() {
    let app = App::start().await;
    let owner = app.owner().await;
    for code in
        ["ProvisionedThroughputExceededException", "ThrottlingException", "RequestLimitExceeded"]
    {
        let refusals = Arc::new(Mutex::new(0..15));
        app.aws.seam.intercept(move |call, next| {
            let is_refused = refusals.lock().unwrap().next().is_some();
            let refusal = Answer::error(StatusCode::BAD_REQUEST, code, "");
            async move { if is_refused { refusal } else { next.run(call).await } }
        });
        without_real_time(owner.get("/api/v1/me").into_future()).await.ok();
    }
}
