//! Forms that hold much.

use serde_json::json;

use super::{all_fields, filling, preview};
use crate::harness::{App, OWNER};

#[tokio::test]
async fn the_edit_page_saves_the_largest_profile() {
    let app = App::start().await;
    let (fields, letter) = (all_fields(&app.owner().await).await, "𠮷");
    let scopes = Vec::from_iter((10..30).map(|n| format!("{n}{}", letter.repeat(98))));
    let ana = app.add("Ana Silva", json!({"scopes": scopes})).await;
    for half in fields.chunks(25) {
        app.edit(&ana, filling(half, letter)).await;
    }
    let before = app.read(&ana).await;

    let browser = app.browser_of(OWNER).await;
    let (page, value) = (browser.open(&format!("{}/edit", ana.page())).await, letter.repeat(500));
    let names = Vec::from_iter(fields.iter().map(|name| format!("fields.{name}")));
    let mut typed = vec![
        ("first_name", "Anna"),
        ("last_name", "Silva"),
        ("email", &ana.email),
        ("roles", "staff::general"),
    ];
    typed.extend(names.iter().map(|name| (&**name, &*value)));
    typed.extend(scopes.iter().map(|scope| ("scopes", &**scope)));
    browser.press(&page, "Save changes", &typed).await.says("were saved");

    let after = app.read(&ana).await;
    assert_eq!(after["first_name"], "Anna");
    assert!(after["fields"] == before["fields"] && after["scopes"] == before["scopes"]);
}

#[tokio::test]
async fn a_form_that_is_larger_still_is_told_the_limit() {
    let app = App::start().await;
    let (owner, long) = (app.owner().await, "a".repeat(512 * 1024));
    for (form, limit) in [(vec![("a", &*long)], "512 KB"), (vec![("a", ""); 5001], "5,000 entries")]
    {
        owner.submit("/settings/staff/new", &form).await.has_status(413).says(limit);
    }
}

#[tokio::test]
async fn matching_offers_boxes_to_type_in_once_its_menus_would_overfill_the_page() {
    let app = App::start().await;
    let owner = app.owner().await;
    for person in 0..15 {
        let scopes = Vec::from_iter((0..20).map(|n| format!("{person}-{n}{}", "a".repeat(94))));
        app.add(&format!("Ana S{person}"), json!({"scopes": scopes})).await;
    }
    let rows = String::from_iter((0..100).map(|n| format!("p{n}@uni.example,unit{n}\n")));
    let import = preview(&owner, &format!("email,scopes\n{rows}")).await;
    let page = owner.get(&format!("/settings/imports/{import}/columns")).await.page();
    assert!(page.contains(r#"<select id="value-1-0""#));
    assert!(page.contains(r#"<input type="text" id="value-1-99""#));
}
