//! Receivers that are down, slow or gone.

use chrono::TimeDelta;
use serde_json::json;
use staffroom_services::jobs::Lane;

use super::Hook;
use crate::{
    batches::Batch,
    harness::{App, Person, column, starters},
};

fn is_outbox_empty(app: &App) -> bool {
    let items = json!(app.aws.table.items().unwrap()).to_string();
    !items.contains("outbox#to#") && !items.contains("ticket#")
}

pub async fn start() -> (App, Hook, Person) {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"access_until": "2031-03-03"})).await.person;
    let hook = Hook::register(&app).await;
    app.settle().await;
    (app, hook, ana)
}

#[tokio::test]
async fn a_last_day_arrives_under_one_id_once_the_receiver_is_back() {
    let (mut app, hook, _) = start().await;
    for (status, now) in [(503, "04T00"), (307, "05T00"), (404, "06T22"), (204, "06T23")] {
        hook.answer(status);
        app = app.restart().await;
        app.advance_to(&format!("2031-03-{now}:00:00Z")).await;
    }
    app.advance_by(TimeDelta::days(1)).await;
    let tries = hook.take();
    assert_eq!(column(&tries, "type"), ["staff.access_ended"; 4]);
    assert!(tries.iter().all(|event| *event == tries[0]));
}

#[tokio::test]
async fn a_retried_start_cannot_follow_an_end_and_holds_up_nobody_else() {
    let (app, hook, ana) = start().await;
    let (other, owner) = (Hook::register(&app).await, app.owner().await);
    owner.act(&ana, "suspend").await.ok();
    app.settle().await;
    hook.take();
    hook.answer(503);
    for action in ["reactivate", "suspend"] {
        owner.act(&ana, action).await.ok();
        app.settle().await;
    }
    assert!(hook.types().iter().all(|kind| kind == "staff.access_started"));
    assert_eq!(other.calls(), 3);

    hook.answer(200);
    app.add("Ben Okafor", json!({})).await;
    app.settle().await;
    assert_eq!(hook.types(), ["staff.created"]);
    app.advance_by(TimeDelta::hours(1)).await;
    assert_eq!(hook.types(), ["staff.access_started", "staff.access_ended"]);
    assert_eq!(other.calls(), 4);
}

#[tokio::test]
async fn trying_stops_after_three_days_or_when_the_webhook_is_deleted() {
    for is_deleted in [false, true] {
        let (app, hook, _) = start().await;
        hook.answer(500);
        app.advance_to("2031-03-04T00:00:00Z").await;
        if is_deleted {
            app.owner().await.delete(&format!("/api/v1/webhooks/{}", hook.id)).await.ok();
        }
        for _ in 0..2 {
            app.advance_by(TimeDelta::days(3)).await;
        }
        assert_eq!(hook.calls(), if is_deleted { 1 } else { 2 });
        assert!(is_outbox_empty(&app));
    }
}

#[tokio::test]
async fn a_receiver_that_says_gone_hears_no_more_until_a_test_arrives() {
    let (app, hook, ana) = start().await;
    let owner = app.owner().await;
    hook.answer(410);
    for action in ["suspend", "reactivate"] {
        owner.act(&ana, action).await.ok();
        app.advance_by(TimeDelta::hours(1)).await;
    }
    assert_eq!(hook.types(), ["staff.access_ended"]);
    assert!(owner.all("/api/v1/webhooks").await[0]["stopped_at"].is_string());
    let state = owner.submit(&hook.page("/state"), &[("email", &ana.email)]).await;
    assert!(state.text().contains("Send a test first."));

    hook.answer(200);
    owner.submit(&hook.page("/test"), &[]).await.redirect();
    owner.act(&ana, "suspend").await.ok();
    app.settle().await;
    assert_eq!(hook.types(), ["webhook.test", "staff.access_ended"]);
}

#[tokio::test]
async fn a_receiver_that_hangs_holds_up_no_other() {
    let (app, hook, _) = start().await;
    let other = Hook::register(&app).await;
    hook.answers.send_replace(None);
    let _background = app.run_in_background();
    for (calls, name) in [(1, "Ben Okafor"), (2, "Cy Ito")] {
        app.add(name, json!({})).await;
        hook.await_calls(1).await;
        other.await_calls(calls).await;
    }
    assert_eq!(hook.calls(), 1);

    hook.answer(200);
    hook.await_calls(2).await;
}

#[tokio::test]
async fn a_suspension_by_hand_overtakes_the_events_of_an_import() {
    let (app, hook, ana) = start().await;
    let owner = app.owner().await;
    Batch::import(&owner, starters(45, "")).await.start(json!({})).await;
    app.run_lane(Lane::Urgent).await;
    owner.act(&ana, "suspend").await.ok();
    app.run_jobs().await;
    let types = hook.types();
    assert_eq!(types.len(), 46);
    assert!(types[..20].contains(&"staff.access_ended".to_owned()), "{types:?}");
}

#[tokio::test]
async fn so_does_its_retry_even_behind_an_earlier_event_and_the_webhook_is_then_well() {
    let (app, hook, ana) = start().await;
    let owner = app.owner().await;
    hook.answer(503);
    let directory = app.key(&["admin::people"]).await;
    let rename = json!({"Operations": [{"op": "replace", "value": {"userName": "asilva", "emails": "as@uni.example"}}]});
    directory.patch(&format!("/scim/v2/Users/{}", ana.id), rename).await.ok();
    owner.act(&ana, "suspend").await.ok();
    app.run_jobs().await;
    hook.take();
    hook.answer(200);
    Batch::import(&owner, starters(65, "")).await.start(json!({})).await;
    app.run_lane(Lane::Urgent).await;
    app.set_clock("2031-03-03T09:00:05Z");

    let to = format!("webhook-{}", hook.id).parse().unwrap();
    for _ in 0..2 {
        app.deliverer.deliver(to).await.unwrap();
    }
    let types = hook.types();
    assert!(types.len() == 40 && types.contains(&"staff.access_ended".to_owned()), "{types:?}");
    assert!(owner.all("/api/v1/webhooks").await[0]["failing_since"].is_null());
}

#[tokio::test]
async fn the_queue_alone_brings_the_first_retries_within_a_minute() {
    let (app, hook, ana) = start().await;
    hook.answer(503);
    app.owner().await.act(&ana, "suspend").await.ok();
    let mut tries = Vec::new();
    for second in 0..60 {
        app.set_clock(&format!("2031-03-03T09:00:{second:02}Z"));
        app.run_jobs().await;
        tries.extend(hook.take().iter().map(|_| second));
    }
    assert_eq!(tries, [0, 5, 10, 20, 40]);
}

#[tokio::test]
async fn a_receiver_that_asks_for_time_is_not_called_about_anyone_until_then() {
    let (app, hook, ana) = start().await;
    hook.answer(429);
    hook.retry_after.send_replace("1800");
    app.owner().await.act(&ana, "suspend").await.ok();
    app.settle().await;
    hook.answer(200);
    app.add("Ben Okafor", json!({})).await;
    app.advance_to("2031-03-03T09:29:59Z").await;
    assert_eq!(hook.calls(), 1);
    app.advance_to("2031-03-03T09:30:00Z").await;
    assert_eq!(hook.calls(), 3);
}

#[tokio::test]
async fn a_test_that_arrives_ends_that_rest_but_only_an_event_shows_that_it_is_well() {
    let (app, hook, ana) = start().await;
    let owner = app.owner().await;
    let is_failing = async || owner.all("/api/v1/webhooks").await[0]["failing_since"].is_string();
    hook.answer(503);
    hook.retry_after.send_replace("86400");
    owner.act(&ana, "suspend").await.ok();
    app.settle().await;
    app.advance_by(TimeDelta::minutes(5)).await;
    owner.get(&hook.page("")).await.says("asked to be left");

    hook.answer(200);
    owner.submit(&hook.page("/test"), &[]).await.redirect();
    assert!(is_failing().await);
    app.run_jobs().await;
    assert_eq!(hook.types(), ["staff.access_ended", "webhook.test", "staff.access_ended"]);
    assert!(!is_failing().await);
}

#[tokio::test]
async fn one_persons_waiting_events_cost_no_more_each_for_being_many() {
    let mut costs = Vec::new();
    for events in [4, 40] {
        let (app, hook, ana) = start().await;
        hook.answer(503);
        for action in ["suspend", "reactivate"].repeat(events / 2) {
            app.owner().await.act(&ana, action).await.ok();
            app.run_jobs().await;
        }
        hook.answer(200);
        hook.take();
        app.set_clock("2031-03-03T09:01:00Z");
        costs.push(crate::capacity::units_of(&app, app.run_jobs()).await.1 / events as f64);
        assert_eq!(hook.types(), ["staff.access_ended", "staff.access_started"].repeat(events / 2));
        assert!(is_outbox_empty(&app));
    }
    assert!(costs[1] <= costs[0] * 1.5, "{costs:?}");
}

#[tokio::test]
async fn the_sweep_makes_up_for_a_message_that_the_queue_has_lost() {
    let (app, hook, ana) = start().await;
    app.owner().await.act(&ana, "suspend").await.ok();
    app.run_lane(Lane::Urgent).await;
    assert_eq!(app.aws.queue.receive().len(), 1);
    app.run_jobs().await;
    assert_eq!(hook.calls(), 0);
    app.settle().await;
    assert_eq!(hook.types(), ["staff.access_ended"]);
}

#[tokio::test]
async fn a_restart_sends_no_start_whose_end_was_dropped() {
    let (app, hook, ana) = start().await;
    let owner = app.owner().await;
    let other = Hook::register_with(&app, json!({"events": ["staff.access_started"]})).await;
    hook.answer(410);
    other.answer(500);
    for action in ["suspend", "reactivate", "suspend"] {
        owner.act(&ana, action).await.ok();
        app.settle().await;
    }
    hook.answer(200);
    owner.submit(&hook.page("/test"), &[]).await.redirect();
    app.advance_by(TimeDelta::minutes(5)).await;
    assert_eq!(
        (hook.types(), other.calls()),
        (vec!["staff.access_ended".into(), "webhook.test".into()], 2)
    );
}
