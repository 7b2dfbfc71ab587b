//! A large export is written in steps, between which other jobs have their turn.

use std::future::pending;

use axum::http::StatusCode;
use chrono::TimeDelta;
use futures_util::FutureExt;
use serde_json::json;
use staffroom::aws::Answer;
use staffroom_services::jobs::Lane;
use staffroom_store::retry::without_real_time;
use tokio::sync::mpsc;

use super::{all_fields, filling};
use crate::harness::App;

/// Asks for the log, and gives where the export is to be read.
async fn ask(app: &App) -> String {
    let log = json!({"kind": "log", "action": "updated"});
    let export = app.owner().await.post("/api/v1/exports", log).await.ok();
    format!("/api/v1/exports/{}", export["id"].as_str().unwrap())
}

async fn file(app: &App, export: &str) -> String {
    let ready = app.owner().await.get(export).await.ok();
    assert_eq!(ready["rows"], 70);
    app.anonymous().get(ready["url"].as_str().unwrap()).await.text()
}

#[tokio::test]
async fn mail_overtakes_it_and_its_parts_make_the_same_file_though_the_last_reply_is_lost() {
    let app = App::start().await;
    let (ana, fields) =
        (app.add("Ana Silva", json!({})).await, all_fields(&app.owner().await).await);
    for letter in ["𠮷", "𠀋"].repeat(35) {
        app.edit(&ana, filling(&fields[..25], letter)).await;
    }
    let export = ask(&app).await;
    app.run_jobs().await;
    let whole = file(&app, &export).await;
    assert!(whole.len() > 6 << 20 && whole.lines().count() == 71);

    let (export, ben) = (ask(&app).await, app.add("Ben Okafor", json!({})).await);
    let is_pending = async {
        assert_eq!(app.mail_so_far(&ben.email).await.len(), 1);
        assert_eq!(app.owner().await.get(&export).await.ok()["status"], "pending");
        app.aws.seam.intercept(|call, next| async move {
            let (is_last, outage) =
                (call.operation == "CompleteMultipartUpload", Answer::outage(call.service));
            let answer = next.run(call).await;
            if is_last { outage } else { answer }
        });
    };
    without_real_time(app.interrupt(app.run_jobs(), "UploadPart", is_pending)).await;
    // As S3 answers once an upload is finished.
    let gone = || Answer::new(StatusCode::NOT_FOUND, "<Error><Code>NoSuchUpload</Code></Error>");
    app.aws.seam.intercept(move |call, next| async move {
        if call.operation.contains("Upload") { gone() } else { next.run(call).await }
    });
    assert_eq!(app.owner().await.get(&export).await.ok()["status"], "pending");
    app.advance_by(TimeDelta::minutes(1)).await;
    assert!(file(&app, &export).await == whole);
}

#[tokio::test]
async fn one_that_is_cut_off_again_and_again_fails() {
    let app = App::start().await;
    let export = ask(&app).await;
    let (cut, mut cuts) = mpsc::unbounded_channel();
    app.aws.seam.intercept(move |call, next| match call.operation.as_str() {
        "PutObject" => cut.send(()).map(|()| pending().boxed()).unwrap(),
        _ => next.run(call).boxed(),
    });
    for _ in 0..3 {
        tokio::select! {
            () = app.run_lane(Lane::Urgent) => panic!("it was not tried"),
            _ = cuts.recv() => {}
        }
        app.set_clock(&(app.now() + TimeDelta::minutes(10)).to_rfc3339());
        app.services.sweep_jobs().await.unwrap();
    }
    app.run_jobs().await;
    assert_eq!(app.owner().await.get(&export).await.ok()["status"], "failed");
}
