//! The one-shot schedules at the ends of a window.

use chrono::TimeDelta;
use serde_json::{from_value, json};
use staffroom::{Trigger, aws::Service};
use staffroom_functions::background::boundary;

use crate::harness::{App, Person, column};

async fn schedules(app: &App, person: &Person) -> Vec<String> {
    app.settle().await;
    let all = app.anonymous().get("/_local/schedules.json").await.ok();
    let mut theirs = all.as_array().unwrap().clone();
    theirs.retain(|schedule| schedule["name"].as_str().unwrap().contains(&person.id));
    column(&theirs, "at")
}

#[tokio::test]
async fn changing_a_date_replaces_its_schedule() {
    let app = App::builder().zone("Europe/London").start().await;
    let window = json!({"access_from": "2031-09-01", "access_until": "2031-12-19"});
    let ana = app.add("Ana Silva", window).await;
    assert_eq!(schedules(&app, &ana).await, ["2031-08-31T23:00:00Z", "2031-12-20T00:00:00Z"]);

    app.edit(&ana, json!({"access_until": "2031-10-01T12:00:00.2Z"})).await;
    assert_eq!(schedules(&app, &ana).await, ["2031-08-31T23:00:00Z", "2031-10-01T12:00:01Z"]);

    app.set_clock("2031-09-01T00:00:00Z");
    assert_eq!(schedules(&app, &ana).await, ["2031-10-01T12:00:01Z"]);

    app.edit(&ana, json!({"access_until": null})).await;
    assert!(schedules(&app, &ana).await.is_empty());
}

#[tokio::test]
async fn quick_changes_leave_only_the_last_schedule() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({"access_until": "2031-06-01"})).await;
    app.settle().await;
    for last_day in ["2031-07-01", "2031-06-01", "2031-08-01"] {
        app.edit(&ana, json!({"access_until": last_day})).await;
    }
    assert_eq!(schedules(&app, &ana).await, ["2031-08-02T00:00:00Z"]);
}

#[tokio::test]
async fn a_stale_repeated_or_stray_firing_does_no_harm() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({"access_from": "2031-04-01"})).await;
    let fire = async |id: &str| {
        boundary::handle(&app.services, from_value(json!({"staff_id": id})).unwrap())
            .await
            .unwrap();
    };

    fire(&ana.id).await;
    fire("0193e3a4-6c1b-7c52-9d0e-3f6a1b2c4d5e").await;
    assert_eq!(app.history(&ana).await, ["created"]);

    app.set_clock("2031-04-01T00:00:00Z");
    tokio::join!(fire(&ana.id), fire(&ana.id));
    app.settle().await;
    assert_eq!(app.history(&ana).await, ["created", "activated", "invitation_sent"]);
}

#[tokio::test]
async fn a_schedule_follows_an_outage_of_scheduler() {
    let app = App::builder().without(&[Trigger::Sweep]).start().await;
    app.aws.seam.set_failing(Service::Scheduler, 1.0);
    let ana = app.add("Ana Silva", json!({"access_from": "2031-04-01"})).await;
    assert!(schedules(&app, &ana).await.is_empty());

    app.aws.seam.set_failing(Service::Scheduler, 0.0);
    app.advance_by(TimeDelta::minutes(5)).await;
    assert_eq!(schedules(&app, &ana).await, ["2031-04-01T00:00:00Z"]);
}

#[tokio::test]
async fn a_firing_that_meets_an_outage_of_the_table_is_repeated() {
    let app = App::builder().without(&[Trigger::Sweep]).start().await;
    let ana = app.add("Ana Silva", json!({"access_from": "2031-04-01"})).await;
    app.settle().await;
    app.aws.seam.set_failing(Service::Dynamodb, 1.0);
    app.advance_to("2031-04-01T00:00:00Z").await;

    app.aws.seam.set_failing(Service::Dynamodb, 0.0);
    app.advance_by(TimeDelta::minutes(1)).await;
    assert_eq!(app.mail(&ana.email).await.len(), 1);
}

#[tokio::test]
async fn the_last_day_that_hr_systems_write_for_no_end_is_taken() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"access_until": "9999-12-31"})).await;
    assert!(schedules(&app, &ana.person).await.is_empty());
    ana.get("/account").await.page();
    app.owner().await.get(&ana.person.page()).await.page();
}
