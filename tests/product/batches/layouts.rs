//! Saved layouts.

use serde_json::json;

use super::*;
use crate::harness::OWNER;

const HEADER: &str = "Name,Email,Grade,Stage";

async fn save(client: &Client, more: Value) -> Batch {
    let first = Batch::import(
        client,
        format!("{HEADER}\nAna Silva,ana@uni.example,Boss,In post\nBo Berg,bo@uni.example,T1,Left"),
    )
    .await;
    let mut answers = json!({
        "columns": {"2": "roles", "3": "status"},
        "values": {"2": {"T1": "staff::lecturer", "Boss": "staff::finance"}, "3": {"In post": "active"}},
        "default_roles": ["staff::general"], "save_as": "HR monthly",
    });
    answers.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    first.answering(answers).await
}

fn next_month(row: &str) -> String {
    format!("stage,GRADE,Email,Name\n{row},cy@uni.example,Cy Hale")
}

#[tokio::test]
async fn a_layout_answers_for_its_saver_when_named_and_silences_nothing_new() {
    let app = App::start().await;
    let (owner, other) = (app.owner().await, app.key(&["admin::people"]).await);
    assert!(save(&owner, json!({})).await.doubts().is_empty());

    let named = Batch::import_with(&owner, "layout=hr+monthly", next_month("In post,T1")).await;
    assert_eq!(
        (named.values("roles").await, named.doubts().len()),
        (json!([["staff::lecturer"]]), 0)
    );
    assert_eq!(named.preview["layout"], "HR monthly");
    let new_values =
        Batch::import_with(&owner, "layout=HR+monthly", next_month("Sabbatical,T2")).await;
    assert_eq!(new_values.doubts(), ["unknown_status", "unknown_role"]);

    assert_eq!(Batch::import(&owner, next_month("In post,T1")).await.outcomes().await, ["invalid"]);
    for (client, file) in
        [(&other, next_month("In post,T1")), (&owner, "Email\ncy@uni.example".to_owned())]
    {
        assert_eq!(upload(client, "layout=HR+monthly", file).await.invalid_fields(), ["layout"]);
    }
}

#[tokio::test]
async fn a_layout_never_yields_a_privileged_or_restricted_role() {
    let app = App::start().await;
    let owner = app.owner().await;
    let privileged = json!({
        "values": {"2": {"Boss": "admin::owner", "T1": "staff::finance"}, "3": {"In post": "active"}},
        "default_roles": ["staff::general", "admin::people"],
    });
    assert_eq!(save(&owner, privileged).await.values("roles").await[0], json!(["admin::owner"]));
    owner.put("/api/v1/roles/staff::finance", json!({"restricted": true})).await.ok();

    for grade in ["Boss", "T1", "admin::people", "People administrator", ""] {
        let import = Batch::import_with(
            &owner,
            "layout=HR+monthly",
            next_month(&format!("In post,{grade}")),
        )
        .await;
        assert_eq!(import.values("roles").await, json!([["staff::general"]]), "{grade}");
        assert!(import.doubts().contains(&"privileged_role".to_owned()));
        let again = import.answering(json!({"values": {"1": {"boss": "admin::people"}}})).await;
        assert_eq!(
            again.values("roles").await == json!([["admin::people"]]),
            ["Boss", "admin::people"].contains(&grade)
        );
    }
}

#[tokio::test]
async fn a_last_day_that_has_passed_since_is_a_doubt() {
    let app = App::start().await;
    save(&app.owner().await, json!({"default_access_until": "2031-03-31"})).await;
    app.advance_to("2031-04-01T09:00:00Z").await;
    let import =
        Batch::import_with(&app.owner().await, "layout=HR+monthly", next_month("In post,T1")).await;
    assert_eq!(import.doubts(), ["default_last_day"]);
}

#[tokio::test]
async fn layouts_are_few_can_be_forgotten_and_are_erased_with_their_saver() {
    let app = App::start().await;
    let manager = app.join("Mo Manager", json!({"roles": ["admin::people"]})).await;
    let import = save(&manager, json!({})).await;
    for name in (1..20).map(|number| number.to_string()).chain(["hr MONTHLY".to_owned()]) {
        import.answering(json!({"save_as": name})).await;
    }
    assert_eq!(
        import.try_answering(json!({"save_as": "More"})).await.invalid_fields(),
        ["save_as"]
    );
    manager.delete("/api/v1/imports/layouts/7").await.has_status(204);
    manager.delete("/api/v1/imports/layouts/7").await.refused(404, "not_found");
    assert_eq!(manager.all("/api/v1/imports/layouts").await.len(), 19);

    // An import names it too, for the day that it is kept.
    let is_stored = || {
        let items = app.aws.table.items().unwrap();
        let mut kept = items.iter().filter(|it| !it["pk"].to_string().contains("batch#"));
        kept.any(|item| item.to_string().contains("hr MONTHLY"))
    };
    assert!(is_stored());
    for action in ["suspend", "erase"] {
        app.owner().await.act(&manager.person, action).await.ok();
    }
    assert!(!is_stored());
}

#[tokio::test]
async fn forgetting_a_layout_spares_one_whose_name_is_the_start_of_its_own() {
    const LAYOUTS: &str = "/api/v1/imports/layouts";
    let app = App::start().await;
    let owner = app.owner().await;
    let import = save(&owner, json!({})).await;
    for name in ["HR", "HR#2", "HR?3", "HR/4", "HR5", "HR%35"] {
        import.answering(json!({"save_as": name})).await;
    }
    owner.delete(&format!("{LAYOUTS}/HR%232")).await.has_status(204);
    for name in ["HR%3F3", "HR%2535"] {
        assert_eq!(owner.delete(&format!("{LAYOUTS}/{name}")).await.invalid_fields(), ["name"]);
    }
    assert_eq!(owner.delete(LAYOUTS).await.invalid_fields(), ["name"]);
    for name in ["HR%3F3", "HR%2F4", "HR%2535", "HR5"] {
        owner.delete(&format!("{LAYOUTS}?name={name}")).await.has_status(204);
    }
    assert_eq!(column(&owner.all(LAYOUTS).await, "name"), ["HR", "HR monthly"]);
}

#[tokio::test]
async fn a_column_that_it_ignores_and_an_order_that_it_chose_can_still_be_doubted() {
    let app = App::start().await;
    let owner = app.owner().await;
    let file = |row| format!("Email,Notes,Contract end\n{OWNER},{row}");
    let first = Batch::import(&owner, file("Left luggage key holder,")).await;
    first.answering(json!({"columns": {"1": null}, "dates": "dmy", "save_as": "HR"})).await;
    for (row, doubts) in [
        ("left luggage key holder,", &[][..]),
        ("Dismissed in December,", &["ignored_status"]),
        (",12/31/2031", &["date_order"]),
    ] {
        assert_eq!(Batch::import_with(&owner, "layout=HR", file(row)).await.doubts(), doubts);
    }
}
