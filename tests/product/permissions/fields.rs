//! The institution's own fields, and who sees and edits them.

use serde_json::json;

use super::{deputy, text_field};
use crate::harness::App;

#[tokio::test]
async fn each_audience_sees_its_fields_and_an_owner_sees_all() {
    let app = App::start().await;
    let owner = app.owner().await;
    let manager = app.manager("Max Manager", &[]).await;
    let mut values = json!({});
    for (name, audience) in [
        ("all", &["anyone"][..]),
        ("staff", &["staff"]),
        ("admin", &["admin"]),
        ("exact", &["staff::office"]),
        ("owners", &[]),
    ] {
        let mut field = text_field(audience, audience);
        field["label"] = name.into();
        owner.put(&format!("/api/v1/fields/{name}"), field).await.ok();
        values[name] = json!("x");
    }
    let ana = app.join("Ana Silva", json!({"fields": values})).await;
    let people = app.join("Pia People", json!({"roles": ["admin::people"]})).await;

    for (caller, expected) in [
        (&ana, "all staff"),
        (&manager, "all exact staff"),
        (&people, "admin all"),
        (&owner, "admin all exact owners staff"),
    ] {
        let profile = caller.get(&ana.person.api()).await.ok();
        let mut seen: Vec<_> = profile["fields"].as_object().unwrap().keys().cloned().collect();
        seen.sort();
        assert_eq!(seen.join(" "), expected);
    }
}

#[tokio::test]
async fn a_hidden_field_is_an_unknown_one_and_survives_the_callers_edits() {
    let app = App::start().await;
    let deputy = deputy(&app, "Dee Deputy", &[]).await;
    let ana =
        app.add("Ana Silva", json!({"fields": {"employee_number": "E1", "phone": "0100"}})).await;

    let write = async |name: &str, value| {
        let reply = deputy.patch(&ana.api(), json!({"fields": {name: value}})).await;
        reply.has_status(422).text().replace(name, "NAME")
    };
    for value in [json!("E1"), json!("E2"), json!(null), json!(7)] {
        assert_eq!(write("employee_number", value.clone()).await, write("shoe_size", value).await);
    }
    let redefine =
        deputy.put("/api/v1/fields/employee_number", text_field(&["anyone"], &["anyone"]));
    redefine.await.refused(403, "forbidden");

    deputy.patch(&ana.api(), json!({"fields": null})).await.ok();
    deputy
        .submit(&format!("{}/edit", ana.page()), &[("fields.department", "Law")])
        .await
        .redirect();
    assert_eq!(
        app.read(&ana).await["fields"],
        json!({"employee_number": "E1", "department": "Law"})
    );
}

#[tokio::test]
async fn a_change_to_a_hidden_field_leaves_no_trace_for_the_caller() {
    let app = App::start().await;
    let manager = app.manager("Max Manager", &[]).await;
    let ana = app.add("Ana Silva", json!({})).await;
    let traces = async || {
        let etag = manager.get(&ana.api()).await.header("etag").to_owned();
        (etag, manager.all(&format!("{}/events", ana.api())).await)
    };
    let before = traces().await;
    app.edit(&ana, json!({"fields": {"employee_number": "E1"}})).await;
    assert_eq!(traces().await, before);
}

#[tokio::test]
async fn a_field_that_is_only_visible_cannot_be_edited_or_made_editable() {
    let app = App::start().await;
    let deputy = deputy(&app, "Dee Deputy", &[]).await;
    app.owner().await.put("/api/v1/fields/note", text_field(&["anyone"], &["admin"])).await.ok();
    let ana = app.add("Ana Silva", json!({"fields": {"note": "kept"}})).await;

    for value in [json!("changed"), json!(null)] {
        deputy
            .patch(&ana.api(), json!({"fields": {"note": value}}))
            .await
            .refused(403, "forbidden");
    }
    deputy.patch(&ana.api(), json!({"fields": {"note": "kept", "phone": "0100"}})).await.ok();
    deputy
        .put("/api/v1/fields/note", text_field(&["anyone"], &["anyone"]))
        .await
        .refused(403, "forbidden");
}

#[tokio::test]
async fn a_deleted_fields_values_never_come_back() {
    let app = App::start().await;
    let owner = app.owner().await;
    let ana = app.add("Ana Silva", json!({"fields": {"employee_number": "E-OLD"}})).await;

    owner.delete("/api/v1/fields/employee_number").await.has_status(204);
    owner.put("/api/v1/fields/employee_number", text_field(&["anyone"], &["anyone"])).await.ok();

    assert_eq!(app.read(&ana).await["fields"], json!({}));
    assert!(!json!(app.events(&ana).await).to_string().contains("E-OLD"));
    assert!(!app.export(&owner, json!({})).await.contains("E-OLD"));
}

#[tokio::test]
async fn a_value_must_fit_its_fields_type() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    for (kind, choices) in
        [("number", json!([])), ("date", json!([])), ("choice", json!(["A", "B"]))]
    {
        let field = json!({"label": kind, "type": kind, "choices": choices, "visible_by": [], "editable_by": []});
        owner.put(&format!("/api/v1/fields/{kind}"), field).await.ok();
    }

    let wrong =
        json!({"fields": {"number": "half", "date": "2031-02-30", "choice": "C", "phone": 100}});
    let named = ["fields.choice", "fields.date", "fields.number", "fields.phone"];
    assert_eq!(owner.patch(&ana.api(), wrong).await.invalid_fields(), named);

    let right = json!({"number": 0.5, "date": "2031-02-28", "choice": "B"});
    assert_eq!(app.edit(&ana, json!({"fields": right})).await["fields"], right);
    let merged = app.edit(&ana, json!({"fields": {"date": null, "number": 1}})).await;
    assert_eq!(merged["fields"], json!({"number": 1, "choice": "B"}));
}
