//! Format 1 has no staff index, and lists that it no longer needs. Format 2 has another outbox.

use axum::http::HeaderMap;
use chrono::TimeDelta;
use serde_json::{Value, json};
use staffroom::aws::{Answer, TABLE};
use staffroom_rules::{announcement::Announcement, value::StaffId};
use staffroom_store::{Lane, Store};
use uuid::Uuid;

use super::fixture::Fixture;
use crate::harness::{App, BASE_URL, Client, Person, Receiver};

fn obsolete(app: &App) -> usize {
    let is_obsolete = |item: &&Value| {
        ["shelf#", "roll#"].iter().any(|start| item["pk"]["S"].as_str().unwrap().starts_with(start))
    };
    app.aws.table.items().unwrap().iter().filter(is_obsolete).count()
}

/// Each filter of the log gives what the whole log has of it.
async fn check_the_log(owner: &Client) {
    let whole = owner.all("/api/v1/events").await;
    for (member, value) in [
        ("actor", "system"),
        ("actor", &owner.person.id),
        ("action", "created"),
        ("action", "suspended"),
    ] {
        let expected = Vec::from_iter(whole.iter().filter(|event| event[member] == value).cloned());
        assert!(!expected.is_empty());
        assert_eq!(owner.all(&format!("/api/v1/events?limit=7&{member}={value}")).await, expected);
    }
}

#[tokio::test]
async fn the_upgrade_resumes_after_a_fault_and_lists_are_right_all_along() {
    let mut fixture = Fixture::read(1);
    let shelved =
        |n| json!({"pk": {"S": format!("shelf#word#{n}")}, "sk": {"S": "x"}, "doc": {"S": "{}"}});
    fixture.items.extend((0..1500).map(shelved));
    let profiles = fixture.items.iter().filter(|item| item["sk"]["S"] == "profile").count();
    let app = fixture.open().await;
    let (owner, at_first) = (app.owner().await, obsolete(&app));
    let check = async || {
        for reader in [owner.clone(), owner.at(&app.another_instance())] {
            assert_eq!(reader.get("/api/v1/staff").await.ok()["total"], profiles);
        }
        check_the_log(&owner).await;
    };
    check().await;
    app.settle().await;
    assert_eq!(obsolete(&app), at_first, "functions of format 1 may still be running");

    app.aws.seam.intercept(|call, next| async move {
        let is_later_part = call.operation == "Scan"
            && call.json::<Value>().unwrap()["ExclusiveStartKey"].is_object();
        if is_later_part { Answer::outage(call.service) } else { next.run(call).await }
    });
    app.advance_by(TimeDelta::minutes(15)).await;
    assert!((1..at_first).contains(&obsolete(&app)));
    let active = owner.all("/api/v1/staff?status=active&privileged=false").await;
    owner.act(&Person::of(&active[0]), "suspend").await.ok();
    check().await;

    app.aws.seam.stop_intercepting();
    app.advance_by(TimeDelta::minutes(5)).await;
    assert_eq!(obsolete(&app), 0);
    check().await;
    let (_, calls) = app.calls_of(owner.get("/api/v1/events?action=erased")).await;
    assert!(calls.ends_with("Query 1"), "{calls}");
}

#[tokio::test]
async fn the_upgrade_does_not_put_back_what_is_erased_meanwhile() {
    let app = Fixture::read(1).open().await;
    app.settle().await;
    let owner = app.owner().await;
    let ed = Person::of(&owner.all("/api/v1/staff?status=suspended&q=ed").await[0]);
    app.set_clock(&(app.now() + TimeDelta::minutes(15)).to_rfc3339());
    app.services.sweep_jobs().await.unwrap();
    let (eraser, target) = (owner.clone(), ed.clone());
    app.aws.seam.intercept(move |call, next| {
        let (is_scan, eraser, target) = (call.operation == "Scan", eraser.clone(), target.clone());
        async move {
            let answer = next.run(call).await;
            if is_scan {
                eraser.act(&target, "erase").await;
            }
            answer
        }
    });
    app.run_lane(Lane::Bulk).await;

    assert_eq!(obsolete(&app), 0);
    assert!(!json!(app.aws.table.items().unwrap()).to_string().contains(&ed.email));
    check_the_log(&owner).await;
}

#[tokio::test]
async fn an_event_that_format_2_left_waiting_arrives_once_and_before_a_later_one() {
    for runs_its_job_first in [true, false] {
        let (mut fixture, receiver) = (Fixture::read(2), Receiver::start().await);
        let stored = fixture.items.iter_mut().find(|item| item["pk"]["S"] == "webhooks").unwrap();
        let mut document: Value =
            serde_json::from_str(stored["doc"]["S"].as_str().unwrap()).unwrap();
        document["webhook"]["url"] = json!(receiver.address);
        stored["doc"]["S"] = document.to_string().into();
        let is_waiting =
            |item: &&Value| item["sk"]["S"].as_str().unwrap().starts_with("outbox#event#");
        let waiting = fixture.items.iter().find(is_waiting).unwrap();
        let id = StaffId::parse(&waiting["pk"]["S"].as_str().unwrap()["staff#".len()..]).unwrap();
        let app = fixture.open().await;
        if runs_its_job_first {
            app.advance_by(TimeDelta::minutes(5)).await;
        }

        let store = Store::new(&app.aws.sdk_config(BASE_URL), TABLE);
        let profile = store.profile(id).await.unwrap().unwrap().at(app.services.moment());
        let webhook = serde_json::from_value(document["webhook"].take()).unwrap();
        let later = Announcement::of_state(&profile, &webhook, Uuid::now_v7(), app.now());
        store.write(|writes| writes.announce(&later, Lane::Urgent)).await.unwrap();
        app.run_jobs().await;
        app.advance_by(TimeDelta::hours(1)).await;

        let is_later = |(headers, _): &(HeaderMap, _)| {
            headers["webhook-id"].to_str().unwrap().contains(&later.id.simple().to_string())
        };
        assert_eq!(Vec::from_iter(receiver.take_posts().iter().map(is_later)), [false, true]);
    }
}

#[tokio::test]
async fn the_sponsors_and_ending_roles_of_format_2_are_found_by_the_upgrade() {
    let mut fixture = Fixture::read(2);
    let is_xu =
        |item: &&mut Value| item["sk"]["S"] == "profile" && item.to_string().contains("xu.ea@");
    let xu = &mut fixture.items.iter_mut().find(is_xu).unwrap()["doc"]["S"];
    let mut profile: Value = serde_json::from_str(xu.as_str().unwrap()).unwrap();
    let sponsor = format!("staff#{}", profile["details"]["sponsor"].as_str().unwrap());
    assert_eq!(profile["details"]["roles_until"], json!({"staff::finance": "2031-03-05"}));
    // Its own reminders would have the sweep look at it anyway.
    profile["reminders"] = json!({"person": false, "setter": null});
    *xu = profile.to_string().into();
    let app = fixture.open().await;
    let is_noted = || {
        app.aws
            .table
            .items()
            .unwrap()
            .iter()
            .any(|it| it["pk"]["S"] == sponsor && it["sk"]["S"] == "sponsor")
    };
    assert!(!is_noted());

    for _ in 0..3 {
        app.advance_by(TimeDelta::minutes(15)).await;
    }

    assert!(is_noted());
    let mails = app.mail("xu.ea@uni.example").await;
    assert_eq!(
        mails.iter().filter(|mail| mail.subject.starts_with("A role of yours ends")).count(),
        1
    );
}
