//! A webhook that fails is seen to, its owners are told, and whom it missed can be made up for.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{Hook, delivering::start};
use crate::harness::{App, OWNER, column};

async fn mails_that_say(app: &App, subject: &str) -> usize {
    app.mail(OWNER).await.iter().filter(|mail| mail.subject.starts_with(subject)).count()
}

async fn listed(app: &App) -> Value {
    app.owner().await.all("/api/v1/webhooks").await.remove(0)
}

fn missed_by(hook: &Hook) -> String {
    format!("/api/v1/webhooks/{}/missed", hook.id)
}

#[tokio::test]
async fn it_shows_as_failing_at_once_and_the_owners_are_mailed_once_after_an_hour() {
    let (app, hook, ana) = start().await;
    hook.answer(500);
    app.owner().await.act(&ana, "suspend").await.ok();
    app.settle().await;
    assert_eq!(listed(&app).await["failing_since"], "2031-03-03T09:00:00Z");
    app.owner().await.get("/settings/webhooks").await.says("Failing");
    for (now, mails) in [("09:59:59", 0), ("10:00:00", 1), ("15:00:00", 1)] {
        app.advance_to(&format!("2031-03-03T{now}Z")).await;
        assert_eq!(mails_that_say(&app, "A webhook is failing").await, mails, "{now}");
    }

    hook.answer(200);
    app.advance_by(TimeDelta::hours(1)).await;
    assert!(listed(&app).await["failing_since"].is_null());
}

#[tokio::test]
async fn a_brief_fault_mails_nobody() {
    let (app, hook, ana) = start().await;
    hook.answer(500);
    app.owner().await.act(&ana, "suspend").await.ok();
    app.settle().await;
    hook.answer(200);
    for _ in 0..2 {
        app.advance_by(TimeDelta::minutes(40)).await;
    }
    assert_eq!(mails_that_say(&app, "A webhook is failing").await, 0);
}

#[tokio::test]
async fn a_leaver_whose_event_was_given_up_is_kept_until_their_state_is_sent() {
    let (app, hook, ana) = start().await;
    hook.answer(500);
    for day in ["04", "07"] {
        app.advance_to(&format!("2031-03-{day}T00:00:00Z")).await;
    }
    let owner = app.owner().await;
    let missed = json!([{"staff_id": ana.id, "at": "2031-03-04T00:00:00Z"}]);
    assert_eq!(json!(owner.all(&missed_by(&hook)).await), missed);
    assert_eq!(listed(&app).await["has_missed"], true);
    owner.get(&hook.page("")).await.says("It has missed events about 1 person");

    hook.answer(200);
    hook.take();
    owner.submit(&hook.page("/missed"), &[]).await.redirect();
    app.settle().await;
    assert_eq!(hook.types(), ["staff.access_ended"]);
    let healthy = listed(&app).await;
    assert!(healthy["has_missed"] == false && healthy["failing_since"].is_null(), "{healthy}");
}

#[tokio::test]
async fn a_410_mails_the_owners_and_everyone_whom_it_then_misses_is_made_up_for() {
    let (app, hook, ana) = start().await;
    let owner = app.owner().await;
    hook.answer(410);
    owner.act(&ana, "suspend").await.ok();
    app.settle().await;
    let mut ids = vec![ana.id.clone()];
    for n in 0..30 {
        ids.push(app.add(&format!("Ben Okafor{n}"), json!({"access_from": "2031-09-01"})).await.id);
    }
    owner.act(&ana, "erase").await.ok();
    assert_eq!(mails_that_say(&app, "A webhook has stopped").await, 1);
    assert_eq!(column(&owner.all(&missed_by(&hook)).await, "staff_id"), ids);
    owner.post(&missed_by(&hook), json!({})).await.has_status(422);

    hook.answer(200);
    owner.submit(&hook.page("/test"), &[]).await.redirect();
    hook.take();
    owner.post(&missed_by(&hook), json!({})).await.has_status(204);
    app.settle().await;
    let events = Vec::from_iter(hook.take().into_iter().map(|mut event| event["data"].take()));
    let mut told = column(&events, "id");
    told.sort();
    assert_eq!(told, ids);
    assert!(!json!(events).to_string().contains(&ana.email));
    assert!(owner.all(&missed_by(&hook)).await.is_empty());
}
