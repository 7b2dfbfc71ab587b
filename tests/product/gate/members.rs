//! Each member that an edit takes is in the ETag, the history and the export, and is erased.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::each;
use crate::harness::{App, Person};

/// What erasure may leave of a person, in their profile or its history.
const MAY_STAY: [&str; 6] =
    ["roles", "roles_until", "scopes", "access_from", "access_until", "later_windows"];

/// Each member, with a new value for it and the text in lower case by which that change is found.
fn samples(sponsor: &str) -> Vec<(&'static str, Value, &str)> {
    vec![
        ("first_name", json!("Zqxwfirst"), "zqxwfirst"),
        ("last_name", json!("Zqxwlast"), "zqxwlast"),
        // It shows as the last name that it removes.
        ("one_name", json!(true), "zqxwformer"),
        ("email", json!("zqxw@uni.example"), "zqxw@uni.example"),
        ("language", json!("de"), "\"de\""),
        ("roles", json!(["staff::academic"]), "staff::academic"),
        ("roles_until", json!({"staff::general": "2031-08-13"}), "2031-08-13"),
        ("scopes", json!(["zqxwcampus"]), "zqxwcampus"),
        ("access_from", json!("2031-02-17"), "2031-02-17"),
        ("access_until", json!("2031-11-23"), "2031-11-23"),
        ("later_windows", json!([{"access_from": "2032-04-19"}]), "2032-04-19"),
        ("sponsor_id", json!(sponsor), sponsor),
        ("fields", json!({"phone": "zqxw 0100"}), "zqxw 0100"),
    ]
}

/// The keys of the items of the table that hold `text`.
fn items_with(app: &App, text: &str) -> BTreeSet<String> {
    let items = app.aws.table.items().unwrap().into_iter();
    let found =
        items.filter(|item| format!("{item:?}").to_lowercase().replace('\\', "").contains(text));
    found.map(|item| format!("{} {}", item["pk"]["S"], item["sk"]["S"])).collect()
}

async fn etag(app: &App, person: &Person) -> String {
    app.owner().await.get(&person.api()).await.has_status(200).header("etag").to_owned()
}

async fn is_exported(app: &App, person: &Person, text: &str) -> bool {
    let file = app.export(&app.owner().await, json!({})).await.to_lowercase();
    file.lines().find(|line| line.contains(&person.id)).unwrap().contains(text)
}

#[tokio::test]
async fn every_member_moves_the_etag_shows_in_history_and_the_export_and_is_erased() {
    let document = App::start().await.anonymous().get("/api/v1/openapi.json").await.ok();
    let properties = document["components"]["schemas"]["ProfileChanges"]["properties"].as_object();
    let mut members = BTreeSet::from_iter(properties.unwrap().keys().map(String::as_str));
    // It must leave no trace, which `lifecycle/starters.rs` tests.
    assert!(members.remove("personal_email"));
    // It is about the change, and is only in history.
    assert!(members.remove("reason"));
    // It is for owners alone, which `retention/holds.rs` tests.
    assert!(members.remove("legal_hold"));
    let sampled = BTreeSet::from_iter(samples("").into_iter().map(|(member, ..)| member));
    assert_eq!(members, sampled, "give each member of ProfileChanges one line in `samples`");

    each(members, async |app, member| {
        let sponsor = app.add("Sue Sponsor", json!({})).await.id;
        let (_, value, text) = samples(&sponsor).into_iter().find(|it| it.0 == member).unwrap();
        app.settle().await;
        let of_others = items_with(app, text);
        let members = json!({"email": "ana@uni.example", "access_until": "2031-12-31"});
        let ana = app.join("Ana Zqxwformer", members).await.person;
        let (tag, was_exported) = (etag(app, &ana).await, is_exported(app, &ana, text).await);
        let earlier = app.events(&ana).await.len();

        app.edit(&ana, json!({member: value})).await;

        assert_ne!(etag(app, &ana).await, tag, "{member} is not in the ETag");
        let history = json!(app.events(&ana).await[earlier..]).to_string().to_lowercase();
        assert!(history.contains(text), "{member} is not in the history");
        assert_ne!(is_exported(app, &ana, text).await, was_exported, "{member} is not exported");
        assert_ne!(items_with(app, text), of_others, "{member} is not stored as {text}");
        for action in ["suspend", "erase"] {
            app.owner().await.act(&ana, action).await.ok();
        }
        app.settle().await;
        let mut left = &items_with(app, text) - &of_others;
        // It says that the sponsor has had a guest, and not whom.
        left.remove(&format!("\"staff#{sponsor}\" \"sponsor\""));
        assert!(left.is_empty() || MAY_STAY.contains(&member), "erasure left {member} in {left:?}");
    })
    .await;
}
