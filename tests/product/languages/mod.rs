//! Pages and mail in the reader's language. `tests/browser/languages.test.js` plays a whole story.

mod mail;
mod pages;
mod setting;

use std::{collections::BTreeSet, fs, path::Path};

use serde_json::{Value, json};

use crate::harness::App;

async fn set_institution(app: &App, members: Value) -> Value {
    app.owner().await.put("/api/v1/institution", members).await.ok()
}

async fn with_default(language: &str) -> App {
    let app = App::start().await;
    set_institution(&app, json!({"language": language})).await;
    app
}

fn words_under(path: &Path, found: &mut BTreeSet<String>) {
    if path.is_dir() {
        fs::read_dir(path).unwrap().for_each(|entry| words_under(&entry.unwrap().path(), found));
    } else if let Ok(text) = fs::read_to_string(path) {
        let calls = text.split("t!(").skip(1).chain(text.split("h!(").skip(1));
        let ids = calls.flat_map(|rest| rest.trim_start().split([',', ')']).next());
        found.extend(ids.map(str::to_owned));
    }
}

#[test]
fn every_message_is_used() {
    let (root, mut used) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."), BTreeSet::new());
    ["shared", "functions"].iter().for_each(|folder| words_under(&root.join(folder), &mut used));
    let english = include_str!("../../../shared/languages/messages/en.ftl");
    let lines = english.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let ids = Vec::from_iter(lines.flat_map(|line| line.split(' ').next()));
    assert!(ids.len() > 500);
    assert_eq!(Vec::from_iter(ids.into_iter().filter(|id| !used.contains(*id))), [""; 0]);
}
