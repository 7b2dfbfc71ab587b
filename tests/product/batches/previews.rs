//! What a preview says, and to whom.

use chrono::TimeDelta;
use serde_json::json;

use super::{Batch, counts, mails_sent, starters, upload};
use crate::harness::{App, Client, column};

#[tokio::test]
async fn a_preview_counts_the_consequences_and_has_none() {
    let app = App::start().await;
    let owner = app.owner().await;
    app.add("Ana Silva", json!({"roles": ["staff::finance", "staff::general"]})).await;
    app.add("Ben Okafor", json!({})).await;
    app.add("Chen Wei", json!({"access_until": "2031-01-31"})).await;
    app.add("Dara Roy", json!({})).await;
    app.add("Eva Kis", json!({})).await;
    app.settle().await;
    let (log, mails) = (owner.all("/api/v1/events").await, mails_sent(&app).await);

    let file = "email,first_name,last_name,roles,access_from,access_until,status,Pay grade
        ana.silva@uni.example,,,general,,,user::suspended,4
        ben.okafor@uni.example,,,,,2031-02-28,,
        chen.wei@uni.example,,,,,2032-01-31,,
        dara.roy@uni.example,,,,2031-09-15,,,
        EVA.KIS@uni.example,Eva,Kis,General,,,,
        new@uni.example,New,Now,general,,,,
        later@uni.example,New,Later,general,2031-09-15,,,";
    let import = Batch::import(&owner, file).await;
    assert_eq!(counts(&import.preview), [2, 4, 1, 0]);
    assert_eq!(
        import.preview["consequences"],
        json!({"mails": 1, "people": {
            "mailed": 1, "starts_later": 1, "activated": 0, "suspended": 1, "paused": 1,
            "roles_removed": 1, "readdressed": 0, "stays_suspended": 1, "can_reactivate": 1,
            "terms_dropped": 0, "far_off": 0, "leaver": 0, "shortened": 0, "made_owner": 0,
            "leaves_guests": 0, "outlasts_sponsor": 0,
            "keeps_last_day": 0, "missing": 0, "superseded": 0,
        }})
    );
    assert_eq!(import.preview["ignored_columns"], json!(["status", "Pay grade"]));
    assert_eq!(
        import.rows().await[0]["changes"],
        json!({"roles": {"from": ["staff::finance", "staff::general"], "to": ["staff::general"]}})
    );
    let suspended = owner.all(&format!("{}/rows?effect=suspended", import.path)).await;
    assert_eq!(suspended.iter().map(|row| &row["line"]).collect::<Vec<_>>(), [3]);

    app.settle().await;
    assert_eq!((owner.all("/api/v1/events").await, mails_sent(&app).await), (log, mails));
    import.apply(&app).await;
    assert_eq!(mails_sent(&app).await, mails + 1);
}

#[tokio::test]
async fn rows_are_looked_up_by_the_hundred_and_paged_without_gaps() {
    let app = App::start().await;
    let owner = app.owner().await;
    let file = starters(2000, "")
        .replace("starter1999@", "starter0@")
        .replace("starter250@", "starter250 ");
    let (import, calls) = app.calls_of(Batch::import(&owner, file)).await;
    assert_eq!(calls, "BatchGetItem 21, PutItem 1, PutObject 10, TransactWriteItems 1");

    let lines = |rows: Vec<serde_json::Value>| {
        rows.iter().map(|row| row["line"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(lines(import.rows().await), (2..=2001).collect::<Vec<_>>());
    assert_eq!(
        lines(owner.all(&format!("{}/rows?action=error&limit=1", import.path)).await),
        [252, 2001]
    );
    assert_eq!(
        owner.get(&format!("{}/rows?cursor=YQ", import.path)).await.invalid_fields(),
        ["cursor"]
    );
    // The cursor is 99999, far past the end.
    assert_eq!(
        owner.get(&format!("{}/rows?cursor=OTk5OTk", import.path)).await.ok()["items"],
        json!([])
    );
}

#[tokio::test]
async fn an_import_is_its_uploaders_alone_for_a_day() {
    let app = App::start().await;
    let manager = app.join("Mo Manager", json!({"roles": ["admin::people"]})).await;
    let import = Batch::import(&manager, starters(1, "")).await;
    let (owner, path) = (app.owner().await, &import.path);
    owner.get(path).await.refused(404, "not_found");
    owner.get(&format!("{path}/rows")).await.refused(404, "not_found");
    owner.post(&format!("{path}/apply"), json!({})).await.refused(404, "not_found");
    manager.get(&path.replace("imports", "bulk-actions")).await.refused(404, "not_found");
    upload(&app.join("Ana Silva", json!({})).await, "", starters(1, ""))
        .await
        .refused(403, "forbidden");

    app.advance_by(TimeDelta::days(1) - TimeDelta::seconds(1)).await;
    let manager = app.sign_in(&manager.person.email).await;
    manager.post(&format!("{path}/apply"), json!({})).await.has_status(202);
    let is_listed_for = async |client: &Client| {
        client
            .get("/settings/imports/new")
            .await
            .page()
            .contains(import.preview["id"].as_str().unwrap())
    };
    assert!(is_listed_for(&manager).await && !is_listed_for(&app.owner().await).await);
    app.advance_by(TimeDelta::days(1) - TimeDelta::seconds(1)).await;
    let manager = app.sign_in(&manager.person.email).await;
    assert!(is_listed_for(&manager).await, "its day runs from applying");
    app.advance_by(TimeDelta::seconds(1)).await;
    assert!(!is_listed_for(&manager).await);
    assert_eq!(app.mail("starter0@uni.example").await.len(), 1, "one that was started is finished");
    manager.post(&format!("{path}/apply"), json!({})).await.refused(404, "not_found");
}

#[tokio::test]
async fn a_hidden_field_is_an_unknown_column_even_if_it_is_hidden_after_the_preview() {
    let app = App::start().await;
    let owner = app.owner().await;
    let define = async |name: &str, visible_by: &str, editable_by: &str| {
        let field = json!({"label": name, "type": "text", "visible_by": [visible_by], "editable_by": [editable_by]});
        owner.put(&format!("/api/v1/fields/{name}"), field).await.ok();
    };
    define("salary", "admin::owner", "admin::owner").await;
    define("start_date", "admin", "admin::owner").await;
    define("room", "admin", "admin").await;
    let fields = json!({"salary": "secret-pay", "start_date": "spring", "room": "secret-room"});
    let ana = app.add("Ana Silva", json!({"fields": fields})).await;
    let manager = app.join("Mo Manager", json!({"roles": ["admin::people"]})).await;

    let file = "email,salary,start_date,room,phone\nana.silva@uni.example,1,2040-01-01,B2,123";
    let import = Batch::import(&manager, file).await;
    assert_eq!(import.preview["ignored_columns"], json!(["salary", "start_date"]));
    assert_eq!(
        import.rows().await[0]["changes"],
        json!({"fields.room": {"from": "secret-room", "to": "B2"}, "fields.phone": {"from": null, "to": "123"}})
    );

    define("room", "admin::owner", "admin::owner").await;
    let row = import.rows().await.remove(0);
    assert_eq!(row["values"], json!({"email": ana.email, "fields": {"phone": "123"}}));
    assert!(!row.to_string().contains("room"), "{row}");
    assert_eq!(import.apply(&app).await, [0, 0, 0, 1]);
    assert_eq!(app.read(&ana).await["fields"], fields);
}

#[tokio::test]
async fn fields_are_found_by_label_and_checked_by_type() {
    let app = App::start().await;
    let owner = app.owner().await;
    for (name, label, kind) in
        [("fte", "Share", "number"), ("dbs", "Checked on", "date"), ("site", "Campus", "choice")]
    {
        let mut field = json!({"label": label, "type": kind, "visible_by": ["admin"], "editable_by": ["admin"]});
        if kind == "choice" {
            field["choices"] = json!(["North", "South"]);
        }
        owner.put(&format!("/api/v1/fields/{name}"), field).await.ok();
    }
    let ana = app.add("Ana Silva", json!({"fields": {"phone": "123"}})).await;
    app.add("Ben Okafor", json!({})).await;
    let file = "Email;Share;Checked on;Campus;Phone
        ana.silva@uni.example;0.5;15.09.2030;north;
        ben.okafor@uni.example;half;soon;East;";
    let import = Batch::import(&owner, file).await;
    let errors = import.rows().await[1]["errors"].as_array().unwrap().clone();
    assert_eq!(column(&errors, "column"), ["Share", "Checked on", "Campus"]);
    import.start(json!({"skip_errors": true})).await;
    app.settle().await;
    assert_eq!(
        app.read(&ana).await["fields"],
        json!({"fte": 0.5, "dbs": "2030-09-15", "site": "North", "phone": "123"})
    );
}
