//! The export: its bytes, and who may fetch it for how long.

use chrono::TimeDelta;
use serde_json::json;
use staffroom::aws::Service;

use crate::harness::{App, Client};

async fn start(caller: &Client) -> String {
    let export = caller.post("/api/v1/exports", json!({})).await.has_status(202).json();
    assert_eq!(export["status"], "pending");
    format!("/api/v1/exports/{}", export["id"].as_str().unwrap())
}

#[tokio::test]
async fn the_file_is_exactly_what_a_spreadsheet_needs() {
    let app = App::start().await;
    let members = json!({
        "email": "joao@uni.example", "roles": ["staff::lecturer", "staff::academic"],
        "scopes": ["london/law", "paris"], "access_from": "2031-03-01", "access_until": "2031-03-03T11:00:00+01:00",
        "fields": {"job_title": "Reader, \"Tort\"\nand Equity", "phone": "+44 20 7946 0000", "employee_number": "007"},
    });
    let joao = app.join("João Gonçalves", members).await.person;
    let members = json!({"email": "x@uni.example", "roles": ["staff::lecturer"], "fields": {"department": "＝1+1"}});
    let formula = app.add("@SUM(A1) =HYPERLINK(\"x\")", members).await;
    app.set_clock("2031-03-03T10:00:00Z");

    let file = app.export(&app.owner().await, json!({"role": "staff::lecturer"})).await;

    let expected = [
        r#""id","first_name","last_name","email","status","roles","scopes","access_from","access_until","activated_at","suspended_at","created_at","job_title","department","phone","employee_number","later_windows","roles_until","sponsor_id","last_signed_in_at","second_factor","language","stage""#,
        r#""FORMULA","'@SUM(A1)","'=HYPERLINK(""x"")","x@uni.example","user::inactive","staff::lecturer","","","","","","2031-03-03T09:00:00Z","","'＝1+1","","","","","","","none","","Invited""#,
        r#""JOAO","João","Gonçalves","joao@uni.example","user::suspended","staff::lecturer; staff::academic","london/law; paris","2031-03-01","2031-03-03T11:00:00+01:00","2031-03-03T09:00:00Z","2031-03-03T10:00:00Z","2031-03-03T09:00:00Z","Reader, ""Tort""
and Equity","","'+44 20 7946 0000","007","","","","2031-03-03T09:00:00Z","none","","Ended""#,
    ];
    let expected = expected.join("\r\n").replace("FORMULA", &formula.id).replace("JOAO", &joao.id);
    assert_eq!(file, format!("\u{FEFF}{expected}\r\n"));
}

#[tokio::test]
async fn a_hidden_field_has_no_column_and_nobody_matching_leaves_the_header() {
    let app = App::start().await;
    let file = app.export(&app.manager("Max Manager", &[]).await, json!({"q": "nobody"})).await;
    assert!(file.ends_with("\"created_at\",\"job_title\",\"department\",\"phone\",\"later_windows\",\"roles_until\",\"sponsor_id\",\"last_signed_in_at\",\"second_factor\",\"language\",\"stage\"\r\n"), "{file}");
}

#[tokio::test]
async fn the_link_is_signed_for_five_minutes_and_names_the_file() {
    let app = App::start().await;
    let owner = app.owner().await;
    let export = start(&owner).await;
    assert_eq!(owner.get(&export).await.ok().get("url"), None);
    app.run_jobs().await;

    let ready = owner.get(&export).await.ok();
    assert_eq!((&ready["status"], &ready["rows"]), (&json!("ready"), &json!(1)));
    let url = ready["url"].as_str().unwrap();
    assert!(url.contains("X-Amz-Expires=300&"));
    let file = app.anonymous().get(url).await;
    assert_eq!(file.header("content-disposition"), "attachment; filename=\"staff-2031-03-03.csv\"");
    assert_eq!(file.header("content-type"), "text/csv; charset=utf-8");
    for altered in [url.split('?').next().unwrap(), &url.replace("Expires=300", "Expires=900")] {
        app.anonymous().get(altered).await.has_status(403);
    }
}

#[tokio::test]
async fn only_the_person_who_asked_gets_a_link_and_only_for_an_hour() {
    let app = App::start().await;
    let manager = app.manager("Max Manager", &[]).await;
    let export = start(&manager).await;
    app.run_jobs().await;

    app.owner().await.get(&export).await.refused(404, "not_found");
    app.set_clock("2031-03-03T09:59:59Z");
    assert!(manager.get(&export).await.ok()["url"].is_string());
    app.set_clock("2031-03-03T10:00:00Z");
    manager.get(&export).await.refused(404, "not_found");
}

#[tokio::test]
async fn a_change_of_roles_scopes_or_visible_fields_withdraws_the_link() {
    let app = App::start().await;
    let (owner, manager) = (app.owner().await, app.manager("Max Manager", &[]).await);
    let hidden = json!({"label": "Phone", "type": "text", "visible_by": [], "editable_by": []});
    for change in [
        owner.patch(&manager.person.api(), json!({"scopes": ["london"]})),
        owner.patch(&manager.person.api(), json!({"roles": ["staff::office", "staff::finance"]})),
        owner.put("/api/v1/fields/phone", hidden),
        owner.put("/api/v1/roles/staff::office", json!({"features": []})),
    ] {
        let export = start(&manager).await;
        app.run_jobs().await;
        change.await.ok();
        manager.get(&export).await.refused(403, "forbidden");
    }
}

#[tokio::test]
async fn no_file_is_written_for_someone_suspended_since_they_asked() {
    let app = App::start().await;
    let manager = app.manager("Max Manager", &[]).await;
    start(&manager).await;
    app.owner().await.act(&manager.person, "suspend").await.ok();
    let ((), calls) = app.calls_of(app.run_jobs()).await;
    assert!(!calls.contains("PutObject") && !calls.contains("Query"), "{calls}");
}

#[tokio::test]
async fn an_export_outlasts_a_short_outage_of_s3_and_reports_a_long_one() {
    for (minutes, status) in [(5, "ready"), (15, "failed")] {
        let app = App::start().await;
        let owner = app.owner().await;
        app.aws.seam.set_failing(Service::S3, 1.0);
        let export = start(&owner).await;
        for _ in 0..minutes / 5 {
            app.advance_by(TimeDelta::minutes(5)).await;
        }
        app.aws.seam.set_failing(Service::S3, 0.0);
        app.advance_by(TimeDelta::minutes(5)).await;
        assert_eq!(owner.get(&export).await.ok()["status"], status);
    }
}

#[tokio::test]
async fn a_workbook_has_text_as_text_and_imports_as_no_change() {
    let app = App::start().await;
    let awkward = ["00106", "=1+1", "'=1", "=\"x\"", "a & <b> _x0041_", "1E5", "2031-03-04"];
    for (number, text) in awkward.into_iter().enumerate() {
        let fields = json!({"employee_number": text, "phone": "+44 20 7946 0100"});
        app.add(
            &format!("Zoë Sample{number}"),
            json!({"fields": fields, "access_until": "2031-04-03"}),
        )
        .await;
    }
    let owner = app.owner().await;
    let id = owner.post("/api/v1/exports", json!({"format": "xlsx"})).await.ok()["id"].take();
    app.run_jobs().await;
    let export = owner.get(&format!("/api/v1/exports/{}", id.as_str().unwrap())).await.ok();
    let file = app.anonymous().get(export["url"].as_str().unwrap()).await;

    assert!(
        file.header("content-disposition").ends_with(".xlsx\"") && file.body.starts_with(b"PK")
    );
    let preview = crate::harness::upload(&owner, "", &file.body).await.ok();
    assert_eq!(preview["counts"], json!({"create": 0, "update": 0, "unchanged": 8, "error": 0}));
    let refused = owner.post("/api/v1/exports", json!({"format": "pdf"})).await;
    assert_eq!(refused.invalid_fields(), ["format"]);
}
