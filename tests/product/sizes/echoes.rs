//! What an error repeats of the catalog, or of what was sent.

use serde_json::{Value, json};

use super::{add_field, all_fields, preview};
use crate::harness::{App, Client, column};

const PERSON: &str = "first_name,last_name,email,roles";

async fn rows(owner: &Client, import: &str) -> Vec<Value> {
    owner.all(&format!("/api/v1/imports/{import}/rows")).await
}

async fn errors_file(app: &App, import: &str) -> String {
    let link = app.owner().await.get(&format!("/settings/imports/{import}/errors.csv")).await;
    app.anonymous().get(&link.redirect()).await.has_status(200).text()
}

fn stored_rows(app: &App, import: &str) -> std::path::PathBuf {
    app.folder().join(format!("files/{}/imports/{import}/rows-0.json", staffroom::aws::BUCKET))
}

#[tokio::test]
async fn a_wrong_choice_names_a_few_choices() {
    let app = App::start().await;
    let owner = app.owner().await;
    let choices = Vec::from_iter((0..200).map(|n| format!("Building {n}")));
    add_field(&owner, "site", "choice", &choices).await;
    let import = preview(&owner, &format!("{PERSON},site\nA,B,a@uni.example,general,Moon")).await;
    assert_eq!(
        rows(&owner, &import).await[0]["errors"][0]["message"],
        "Choose one of: Building 0, Building 1, Building 2, Building 3, Building 4 and 195 more."
    );
}

#[tokio::test]
async fn a_huge_cell_is_shown_short_and_handed_back_whole() {
    let app = App::start().await;
    let owner = app.owner().await;
    let (name, scopes) = ("a".repeat(20_000), "? ;".repeat(5000) + "?");
    let file = format!("{PERSON},scopes\n{name},B,a@uni.example,general,{scopes}");
    let import = preview(&owner, &file).await;

    let values = &rows(&owner, &import).await[0]["values"];
    assert_eq!(values["first_name"], "a".repeat(500) + "…");
    assert_eq!(values["scopes"].as_array().unwrap().len(), 100);
    assert!(std::fs::read(stored_rows(&app, &import)).unwrap().len() < file.len() + 3000);
    let failed = errors_file(&app, &import).await;
    assert!(failed.contains(&name) && failed.contains(&scopes));
}

#[tokio::test]
async fn a_row_that_an_earlier_release_stored_is_shown_short_too() {
    let app = App::start().await;
    let owner = app.owner().await;
    let import = preview(&owner, &format!("{PERSON}\nA,B,a@uni.example,wizard")).await;
    let path = stored_rows(&app, &import);
    let mut stored: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    stored[0]["values"]["first_name"] = json!("a".repeat(50_000));
    stored[0]["errors"][0]["message"] = json!("Choose one of many. ".repeat(2500));
    let key = format!("imports/{import}/rows-0.json");
    app.files.put(&key, "application/json", stored.to_string().into()).await.unwrap();

    assert!(json!(rows(&owner, &import).await).to_string().len() < 2000);
    assert!(errors_file(&app, &import).await.len() < 1000);
}

#[tokio::test]
async fn a_row_names_ten_faulty_cells_and_counts_the_rest() {
    let app = App::start().await;
    let owner = app.owner().await;
    let (fields, cells) = (all_fields(&owner).await.join(","), ",a\u{7}b".repeat(50));
    let row = format!("A,B,a@uni.example,general{cells}\n");
    let import = preview(&owner, &format!("{PERSON},{fields}\n{row}")).await;
    let messages = column(rows(&owner, &import).await[0]["errors"].as_array().unwrap(), "message");
    assert_eq!(messages[10..], ["This row has 40 more faults."]);
}

#[tokio::test]
async fn a_refusal_names_a_hundred_unknown_members_and_cuts_their_names_short() {
    let app = App::start().await;
    let names = (0..5000).map(|n| format!("b{n}")).chain(["a".repeat(5000)]);
    let body = Value::from_iter(names.map(|name| (name, 1)));
    let named = app.owner().await.put("/api/v1/roles/staff::x", body).await.invalid_fields();
    assert_eq!((named.len(), named[0].chars().count()), (100, 501));
}
