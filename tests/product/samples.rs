//! Each sample in `events/`, through the handler of the function that it is named after.

use std::{collections::BTreeSet, fs, path::Path};

use axum::{Extension, body};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use staffroom_functions::{
    background::{boundary, deliver, mail_events, run_jobs, sweep},
    http::HTTP_FUNCTIONS,
};
use staffroom_services::jobs::Lane;
use tower::ServiceExt;

use crate::{
    harness::{App, Person},
    oidc::listener::Listener,
};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const SAMPLE_STAFF_ID: &str = "0193e3a4-6c1b-7c52-9d0e-3f6a1b2c4d5e";
const SAMPLE_JOB_KEY: &str = "job#0193e3a4-7d2c-7a10-8b44-5c6d7e8f9a0b";

fn names_in(folder: &str) -> BTreeSet<String> {
    let files =
        fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|file| file.unwrap().path());
    files.map(|file| file.file_stem().unwrap().to_str().unwrap().to_owned()).collect()
}

fn sample(function: &str, about: &Person) -> String {
    let text = fs::read_to_string(format!("{ROOT}/events/{function}.json")).unwrap();
    text.replace(SAMPLE_STAFF_ID, &about.id)
}

fn event<T: DeserializeOwned>(text: &str) -> T {
    serde_json::from_str(text).unwrap()
}

#[test]
fn every_function_has_a_sample_that_a_test_here_runs() {
    let others = ["boundary", "sweep", "run-jobs", "run-bulk-jobs", "deliver", "mail-events"];
    let tested = HTTP_FUNCTIONS.iter().map(|(name, _)| *name).chain(others).map(str::to_owned);
    assert_eq!(names_in("events"), names_in("functions/src/bin"));
    assert_eq!(names_in("events"), tested.collect());
}

#[tokio::test]
async fn each_http_function_alone_serves_its_sample() {
    for (name, routes) in HTTP_FUNCTIONS {
        let app = App::start().await;
        let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
        if name == "reactivate-staff" {
            owner.act(&ana, "suspend").await.ok();
        }
        let token = match name {
            "confirm" => app.link(&ana.email).await.rsplit('/').next().unwrap().to_owned(),
            _ => owner.token.unwrap(),
        };
        let request = lambda_http::request::from_str(&sample(name, &ana).replace("TOKEN", &token));
        let function =
            staffroom_web::app(routes(), app.services.clone()).layer(Extension(app.files.clone()));

        let (head, reply) = function.oneshot(request.unwrap()).await.unwrap().into_parts();

        let reply = body::to_bytes(reply, usize::MAX).await.unwrap();
        assert!(head.status.is_success(), "{name} gave {}: {reply:?}", head.status);
    }
}

#[tokio::test]
async fn boundary_and_sweep_each_record_a_start() {
    for name in ["boundary", "sweep"] {
        let app = App::start().await;
        let ana = app.add("Ana Silva", json!({"access_from": "2031-04-01"})).await;
        app.set_clock("2031-04-01T00:00:00Z");
        let sample = sample(name, &ana);

        match name {
            "boundary" => boundary::handle(&app.services, event(&sample)).await.unwrap(),
            _ => {
                assert!(event::<Value>(&sample).is_object());
                sweep::handle(&app.services).await.unwrap();
            }
        }

        assert_eq!(app.history(&ana).await, ["created", "activated"]);
    }
}

#[tokio::test]
async fn each_runner_sends_its_mail_once_though_the_record_comes_twice() {
    for (name, lane) in [("run-jobs", Lane::Urgent), ("run-bulk-jobs", Lane::Bulk)] {
        let app = App::start().await;
        let first_day = (lane == Lane::Bulk).then_some("2031-04-01");
        let ana = app.add("Ana Silva", json!({"access_from": first_day})).await;
        if lane == Lane::Bulk {
            app.set_clock("2031-04-01T00:00:00Z");
            app.services.sweep_profiles().await.unwrap();
        }
        let record = app.aws.table.stream.take(lane, 1).remove(0);
        let key = record["dynamodb"]["Keys"]["pk"]["S"].as_str().unwrap();
        let sample = sample(name, &ana).replace(SAMPLE_JOB_KEY, key);

        for _ in 0..2 {
            assert_eq!(
                run_jobs::handle(&app.runner, lane, event(&sample)).await.batch_item_failures,
                []
            );
        }

        assert_eq!(app.mail(&ana.email).await.len(), 1, "{name}");
    }
}

#[tokio::test]
async fn mail_events_records_a_bounce() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({})).await;
    app.settle().await;
    mail_events::handle(&app.services, event(&sample("mail-events", &ana))).await.unwrap();
    assert_eq!(app.read(&ana).await["invitation"]["state"], "bounced");
}

#[tokio::test]
async fn deliver_passes_a_logout_on_to_its_application() {
    let app = App::start().await;
    let (library, ana) = (Listener::register(&app).await, app.join("Ana Silva", json!({})).await);
    library.party.sign_in(&ana).await;
    app.owner().await.act(&ana.person, "suspend").await.ok();
    app.aws.table.stream.take(Lane::Urgent, usize::MAX);

    deliver::handle(&app.deliverer, event(&sample("deliver", &ana.person))).await.unwrap();

    app.run_jobs().await;
    assert_eq!(library.calls(), 1);
}
