//! The index's snapshot: when it is written, and what happens when it cannot be trusted.

use std::{fs, path::PathBuf};

use chrono::TimeDelta;
use serde_json::{Value, json};
use staffroom::aws::{Answer, BUCKET};
use staffroom_services::jobs::Lane;

use super::last_names;
use crate::{
    batches::Batch,
    harness::{App, Client, Person, starters},
};

pub fn file(app: &App) -> PathBuf {
    app.folder().join("files").join(BUCKET).join("index/snapshot")
}

fn markers(app: &App) -> usize {
    let items = app.aws.table.items().unwrap();
    items.iter().filter(|item| item["sk"]["S"].as_str().unwrap().starts_with("changed#")).count()
}

async fn add_many(app: &App, name: &str) -> Vec<Person> {
    let mut people = Vec::new();
    for n in 0..25 {
        people.push(
            app.add(&format!("{name}{n} {name}"), json!({"access_from": "2031-09-01"})).await,
        );
    }
    people
}

async fn total(reader: &Client) -> u64 {
    reader.get("/api/v1/staff?limit=1").await.ok()["total"].as_u64().unwrap()
}

async fn cold(app: &App) -> Client {
    app.owner().await.at(&app.another_instance())
}

#[tokio::test]
async fn a_reader_who_finds_many_changes_asks_once_for_a_snapshot_that_others_then_load() {
    let app = App::start().await;
    add_many(&app, "Silva").await;
    let owner = app.owner().await;
    let calls = async |reader: &Client| app.calls_of(total(reader)).await;
    assert_eq!(
        calls(&owner).await,
        (26, "BatchGetItem 3, Query 1, TransactWriteItems 1".to_owned())
    );
    assert_eq!(calls(&owner).await, (26, "BatchGetItem 2, Query 1".to_owned()));

    app.run_jobs().await;
    assert_eq!(markers(&app), 0);
    app.add("Ben Baker", json!({})).await;
    let cold = cold(&app).await;
    assert_eq!(app.round_trips_of(total(&cold)).await, (27, 3));
    assert_eq!(app.round_trips_of(total(&cold)).await, (27, 2));
}

#[tokio::test]
async fn urgent_mail_does_not_wait_for_all_the_markers_of_a_large_import_to_be_cleared() {
    let app = App::start().await;
    Batch::import(&app.owner().await, starters(1050, "")).await.start(json!({})).await;
    app.run_lane(Lane::Urgent).await;
    app.services.sweep_index().await.unwrap();
    app.add("Ana Silva", json!({})).await;
    let meanwhile = async {
        assert_eq!(markers(&app), 1052);
        assert_eq!(total(&cold(&app).await).await, 1052);
    };
    let running = app.interrupt(app.run_lane(Lane::Urgent), "SendEmail", meanwhile);
    let ((), calls) = app.calls_of(running).await;
    assert!(calls.contains("PutObject 1,"), "{calls}");
    assert_eq!((markers(&app), total(&cold(&app).await).await), (0, 1052));
}

#[tokio::test]
async fn a_reader_who_asked_as_a_snapshot_was_being_finished_asks_again() {
    let app = App::start().await;
    add_many(&app, "Silva").await;
    app.services.sweep_index().await.unwrap();
    let reader = cold(&app).await;
    app.interrupt(app.run_jobs(), "DeleteItem", total(&reader)).await;

    add_many(&app, "Sousa").await;
    assert_eq!(total(&reader).await, 51);
    app.run_jobs().await;
    assert_eq!(markers(&app), 0);
}

#[tokio::test]
async fn a_change_while_a_snapshot_is_written_is_not_lost() {
    for operation in ["PutObject", "DeleteItem"] {
        let app = App::start().await;
        let people = add_many(&app, "Silva").await;
        app.run_jobs().await;
        app.services.sweep_index().await.unwrap();
        let meanwhile = async {
            app.edit(&people[0], json!({"last_name": "Sousa"})).await;
            app.edit(&people[24], json!({"last_name": "Sousa"})).await;
            assert_eq!(total(&cold(&app).await).await, 26);
        };
        app.interrupt(app.run_jobs(), operation, meanwhile).await;
        for reader in [app.owner().await, cold(&app).await] {
            assert_eq!(last_names(&reader, "q=sousa").await, "Sousa, Sousa", "{operation}");
        }
    }
}

#[tokio::test]
async fn a_file_that_is_missing_damaged_or_out_of_date_is_done_without_and_made_again() {
    let app = App::start().await;
    add_many(&app, "Silva").await;
    app.settle().await;
    let earlier = fs::read(file(&app)).unwrap();
    add_many(&app, "Sousa").await;
    app.settle().await;

    for spoil in [None, Some(earlier.clone()), Some(earlier[..200].to_vec())] {
        spoil
            .map_or_else(|| fs::remove_file(file(&app)), |bytes| fs::write(file(&app), bytes))
            .unwrap();
        assert_eq!(total(&cold(&app).await).await, 51);
        app.run_jobs().await;
        let (count, calls) = app.calls_of(total(&cold(&app).await)).await;
        assert_eq!((count, calls.as_str()), (51, "BatchGetItem 2, GetObject 1, Query 1"));
    }
}

#[tokio::test]
async fn whom_a_lagging_table_left_out_of_a_new_snapshot_is_found_a_quarter_of_an_hour_later() {
    let app = App::start().await;
    add_many(&app, "Silva").await;
    app.settle().await;
    fs::remove_file(file(&app)).unwrap();
    let app = app.restart().await;
    app.aws.seam.intercept(|call, next| async move {
        let is_of_names =
            call.json::<serde_json::Value>().is_ok_and(|query| query["IndexName"] == "lists");
        if is_of_names {
            Answer::json(axum::http::StatusCode::OK, &json!({"Items": []}))
        } else {
            next.run(call).await
        }
    });
    assert_eq!(total(&app.owner().await).await, 0);
    app.run_jobs().await;
    app.aws.seam.stop_intercepting();

    app.advance_by(TimeDelta::minutes(15)).await;
    assert_eq!(total(&app.owner().await).await, 26);
}

#[tokio::test]
async fn an_outage_of_s3_fails_a_cold_list_and_no_suspension() {
    let app = App::start().await;
    let people = add_many(&app, "Silva").await;
    app.settle().await;
    app.answer_next(usize::MAX, "GetObject", |call| Answer::outage(call.service));
    let cold = cold(&app).await;
    cold.get("/api/v1/staff").await.refused(503, "unavailable");
    cold.act(&people[0], "suspend").await.ok();
    assert_eq!(last_names(&app.owner().await, "status=suspended").await, "Silva");
}

#[tokio::test]
async fn someone_erased_is_found_by_no_search_and_is_gone_from_the_file_after_the_next_sweep() {
    let app = App::start().await;
    let zed = app.add("Zed Quixote", json!({"fields": {"department": "Windmills"}})).await;
    add_many(&app, "Silva").await;
    app.settle().await;
    let traces = || {
        let text = String::from_utf8_lossy(&fs::read(file(&app)).unwrap()).to_lowercase();
        ["quixote", "windmills"].map(|trace| text.contains(trace))
    };
    assert_eq!(traces(), [true; 2]);

    let owner = app.owner().await;
    owner.act(&zed, "suspend").await.ok();
    owner.act(&zed, "erase").await.ok();
    app.settle().await;
    assert_eq!(traces(), [false; 2]);
    assert_eq!(last_names(&owner, "q=quix&in=fields").await, "");
}

#[tokio::test]
async fn a_new_time_zone_moves_every_date_in_the_index_at_once() {
    let app = App::start().await;
    add_many(&app, "Silva").await;
    app.settle().await;
    app.set_clock("2031-08-31T13:00:00Z");
    let app = app.restart_with(|options| options.zone = chrono_tz::Pacific::Auckland).await;
    assert_eq!(app.owner().await.get("/api/v1/staff?invitation=sending").await.ok()["total"], 25);
}

/// The answer to a batch read, as if the items that mention `word` were not there yet.
fn without_items_about(answer: Answer, word: &str) -> Answer {
    let mut body: Value = serde_json::from_slice(answer.0.body()).unwrap();
    for items in body["Responses"].as_object_mut().unwrap().values_mut() {
        items.as_array_mut().unwrap().retain(|item| !item.to_string().contains(word));
    }
    Answer::json(answer.0.status(), &body)
}

/// DynamoDB lets a query or a batch read fall between the writes of one transaction.
#[tokio::test]
async fn someone_whose_marker_is_seen_before_their_profile_is_not_lost() {
    let app = App::start().await;
    add_many(&app, "Silva").await;
    app.add("Zed Zander", json!({"access_from": "2031-09-01"})).await;
    let owner = app.owner().await;
    app.aws.seam.intercept(|call, next| async move {
        let is_batch_read = call.operation == "BatchGetItem";
        let mut answer = next.run(call).await;
        if is_batch_read {
            answer = without_items_about(answer, "Zander");
        }
        answer
    });
    assert_eq!(total(&owner).await, 26);
    app.run_jobs().await;
    app.aws.seam.stop_intercepting();

    assert_eq!((total(&owner).await, total(&cold(&app).await).await), (27, 27));
}
