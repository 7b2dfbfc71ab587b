//! Runs that are held, runs that wait, and a feed that is silent.

use chrono::TimeDelta;
use serde_json::json;

use super::{Campus, IDA, TOM, alerts, counts, everyone, file, ida};
use crate::harness::{App, HR_HEADINGS};

fn starters(people: usize) -> String {
    let row = |n| format!("{n},Sam,Starter{n},sam{n}@uni.example,Academic,2020-01-01,,Active\n");
    String::from_iter([format!("{HR_HEADINGS}\n")].into_iter().chain((1..=people).map(row)))
}

#[tokio::test]
async fn the_limit_is_25_people_unless_given() {
    let app = App::start().await;
    let feed = app.feed(json!({})).await;
    assert_eq!(feed.run(&app, starters(26)).await["status"], "held");
    assert_eq!(feed.run(&app, starters(25)).await["status"], "done");
}

#[tokio::test]
async fn every_way_of_losing_access_counts() {
    let campus = Campus::with(json!({"lists_everyone": true, "hold_over": 2})).await;
    campus.app.owner().await.patch(&campus.feed.path(), json!({"hold_over": 1})).await.ok();
    let moved = IDA.replace("Academic", "Finance");
    let later = IDA.replace("2019", "2039");
    for row in [ida("", "Terminated"), ida("2035-01-01", "Active"), moved, later] {
        assert_eq!(campus.feed.run(&campus.app, file(&[&row])).await["status"], "held", "{row}");
    }
    assert!(campus.ida_signs_in().await && campus.app.causes(&campus.tom).await.is_empty());
    assert_eq!(alerts(&campus.app, "held").await.len(), 4);
}

#[tokio::test]
async fn an_empty_file_is_held_and_ends_nobody_even_if_it_is_released() {
    let campus = Campus::new().await;
    let no_numbers = file(&[IDA]).replace("Employee ID,", "").replace("0101,", "");
    for file in [String::new(), file(&[]), no_numbers, "Service unavailable".to_owned()] {
        let run = campus.feed.run(&campus.app, &file).await;
        assert_eq!(run["status"], "held", "{file}");
        assert_eq!(counts(&campus.feed.release(&campus.app, &run).await), [0; 4]);
    }
    assert!(campus.ida_signs_in().await);
}

#[tokio::test]
async fn a_column_that_is_lacking_holds_the_run_and_says_nothing() {
    let campus = Campus::new().await;
    campus.night(&[&ida("2031-06-30", "Active"), TOM]).await;
    let lacking = file(&[IDA, TOM]).replace("Termination Date,", "").replace(",,", ",");
    let run = campus.feed.run(&campus.app, lacking).await;
    assert_eq!(run["reasons"], json!(["The file lacks the column “Termination Date”."]));
    campus.feed.release(&campus.app, &run).await;
    assert_eq!(campus.of_ida("access_until").await, "2031-06-30");
}

#[tokio::test]
async fn only_the_run_that_is_held_can_be_decided_about() {
    let app = App::start().await;
    let (feed, owner) = (app.feed(json!({"hold_over": 0})).await, app.owner().await);
    let (older, newer) = (feed.run(&app, starters(1)).await, feed.run(&app, starters(2)).await);
    let decide =
        async |run, how| owner.post(&format!("{}/{how}", feed.path_of(run)), json!({})).await;
    decide(&older, "release").await.refused(409, "not_held");
    assert_eq!(decide(&newer, "reject").await.ok()["status"], "rejected");
    decide(&newer, "release").await.refused(409, "not_held");
    app.run_jobs().await;
    assert_eq!(everyone(&app).await.len(), 1);
    let log = owner.all("/api/v1/events?action=feed_run_rejected").await;
    assert_eq!(log[0]["subject"], "Workday");
}

#[tokio::test]
async fn runs_that_come_together_are_applied_one_after_another() {
    let app = App::start().await;
    let feed = app.feed(json!({"hold_over": 2})).await;
    let mut runs = Vec::new();
    for file in [file(&[IDA]), starters(3), file(&[IDA]), file(&[&ida("", "Terminated")])] {
        runs.push(feed.send(file).await.has_status(202).json());
    }
    app.run_jobs().await;
    let mut outcomes = Vec::new();
    for run in &runs {
        let run = feed.read(run).await;
        outcomes.push(format!("{} {:?}", run["status"].as_str().unwrap(), counts(&run)));
    }
    assert_eq!(
        outcomes,
        ["done [1, 0, 0, 0]", "replaced [3, 0, 0, 0]", "done [0, 0, 1, 0]", "done [0, 1, 0, 0]"]
    );
    let listed = feed.client.all(&format!("{}/runs?limit=3", feed.path())).await;
    assert!(listed.iter().rev().map(|it| &it["id"]).eq(runs.iter().map(|it| &it["id"])));
}

#[tokio::test]
async fn a_run_of_several_rounds_counts_every_row_and_everyone_missing() {
    let campus = Campus::new().await;
    let run = campus
        .feed
        .run(&campus.app, starters(1999).replace("\n101,", "\nA101,").replace("\n102,", "\nA102,"))
        .await;
    assert_eq!(counts(&run), [1999, 2, 0, 0]);
    let missing =
        campus.feed.client.all(&format!("{}/rows?effect=missing", campus.feed.path_of(&run))).await;
    assert_eq!(Vec::from_iter(missing.iter().map(|row| &row["line"])), [0, 0]);
}

#[tokio::test]
async fn the_owners_hear_once_of_each_silence() {
    let campus = Campus::new().await;
    let after = async |hours| {
        campus.app.advance_by(TimeDelta::hours(hours)).await;
        alerts(&campus.app, "silent").await.len()
    };
    assert_eq!([after(24).await, after(1).await, after(48).await], [0, 1, 1]);
    campus.night(&[IDA, TOM]).await;
    assert_eq!([after(24).await, after(2).await], [1, 2]);
}
