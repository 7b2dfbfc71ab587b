//! A sync or an import that still lists what has ended changes nothing.

use serde_json::{Value, json};

use super::{GAP, SUMMER, acting, dates, two_terms};
use crate::{
    harness::{App, Person, upload},
    scim::patch,
};

const STAFFROOM: &str = "urn:ietf:params:scim:schemas:extension:staffroom:2.0:User";

/// Ana, whose first term and one role have ended, with the export that was made before they did.
async fn in_the_gap(is_recorded: bool) -> (App, Person, String) {
    let app = App::start().await;
    let ana = app.join("Ana Silva", two_terms()).await.person;
    app.edit(&ana, acting()).await;
    let export = app.export(&app.owner().await, json!({})).await;
    app.set_clock(GAP);
    if is_recorded {
        app.settle().await;
    }
    (app, ana, export)
}

async fn is_as_the_clock_left_her(app: &App, ana: &Person) {
    let profile = app.read(ana).await;
    assert_eq!(dates(&profile), json!([SUMMER.0, SUMMER.1, []]));
    assert_eq!(
        (&profile["roles"], &profile["status"]),
        (&json!(["staff::lecturer"]), &json!("user::inactive"))
    );
}

async fn imported(app: &App, file: &str) -> Value {
    let owner = app.owner().await;
    let preview = upload(&owner, "", file).await.ok();
    owner
        .post(&format!("/api/v1/imports/{}/apply", preview["id"].as_str().unwrap()), json!({}))
        .await
        .ok();
    app.run_jobs().await;
    preview["counts"].clone()
}

#[tokio::test]
async fn by_a_directory() {
    for is_recorded in [true, false] {
        let (app, ana, _) = in_the_gap(is_recorded).await;
        let key = app.key(&["admin::people"]).await;
        for value in [
            json!({STAFFROOM: {"accessFrom": "2031-03-01", "accessUntil": "2031-03-31"}, "active": true}),
            json!({STAFFROOM: {"accessFrom": "2031-03-01"}}),
            json!({STAFFROOM: {"accessUntil": "2031-03-31"}}),
            json!({"roles": [{"value": "Lecturer"}, {"value": "Admissions"}]}),
        ] {
            let body = patch(json!([{"op": "replace", "value": value}]));
            key.patch(&format!("/scim/v2/Users/{}", ana.id), body).await.ok();
            is_as_the_clock_left_her(&app, &ana).await;
        }
        let join = patch(json!([{"op": "add", "path": "members", "value": [{"value": ana.id}]}]));
        key.patch("/scim/v2/Groups/staff::admissions", join).await.ok();
        key.patch(&ana.api(), json!({"roles": acting()["roles"], "access_from": "2031-03-01"}))
            .await
            .ok();
        key.patch(&ana.api(), acting()).await.ok();
        key.patch(&ana.api(), two_terms()).await.ok();
        key.patch(&ana.api(), json!({"later_windows": two_terms()["later_windows"]})).await.ok();
        let other_end = json!({"staff::lecturer": "2032-01-01"});
        key.patch(&ana.api(), json!({"roles": acting()["roles"], "roles_until": other_end}))
            .await
            .ok();
        is_as_the_clock_left_her(&app, &ana).await;
    }
}

#[tokio::test]
async fn by_an_import() {
    for is_recorded in [true, false] {
        let (app, ana, old_export) = in_the_gap(is_recorded).await;
        let from_hr = format!(
            "email,roles,start date,end date\n{},Lecturer;Admissions,2031-03-01,2031-03-31",
            ana.email
        );
        for file in [from_hr, old_export] {
            assert_eq!(imported(&app, &file).await["update"], 0, "{file}");
            is_as_the_clock_left_her(&app, &ana).await;
        }
    }
}

#[tokio::test]
async fn the_office_can_still_give_an_ended_role_again() {
    let (app, ana, _) = in_the_gap(true).await;
    let file =
        format!("email,roles,roles_until\n{},Lecturer;Admissions,Admissions=2031-04-15", ana.email);
    assert_eq!(imported(&app, &file).await["update"], 1);
    assert_eq!(app.read(&ana).await["roles_until"], json!({"staff::admissions": "2031-04-15"}));

    app.advance_to("2031-04-16T09:00:00Z").await;
    let for_good = upload(&app.owner().await, "", file.replace("2031-04-15", "none")).await.ok();
    assert_eq!(for_good["counts"]["update"], 1);
    assert_eq!(
        app.edit(&ana, json!({"roles": acting()["roles"]})).await["roles"],
        acting()["roles"]
    );
}

#[tokio::test]
async fn an_export_carries_them_all_and_comes_back_unchanged() {
    let app = App::start().await;
    let sponsor = app.add("Sue Sponsor", json!({})).await;
    let file = format!(
        "first_name,last_name,email,roles,access_until,later_windows,roles_until,sponsor_id\n\
        Ana,Silva,ana@uni.example,Lecturer;Finance,2031-03-31,2031-06-01/2031-06-30; 2031-09-01T09:00:00+01:00/,Finance=2031-03-10,{}",
        sponsor.email
    );
    assert_eq!(imported(&app, &file).await["create"], 1);

    let export = app.export(&app.owner().await, json!({})).await;
    assert!(export.lines().next().unwrap().ends_with(
        r#""employee_number","later_windows","roles_until","sponsor_id","last_signed_in_at","second_factor","language","stage""#
    ));
    let cells = format!(
        r#""2031-06-01/2031-06-30; 2031-09-01T09:00:00+01:00/","staff::finance=2031-03-10","{}""#,
        sponsor.id
    );
    assert!(export.contains(&cells), "{export}");
    assert_eq!(
        imported(&app, &export).await,
        json!({"create": 0, "update": 0, "unchanged": 3, "error": 0})
    );

    let cleared = "email,later_windows,roles_until,sponsor_id\nana@uni.example,none,none,none";
    assert_eq!(imported(&app, cleared).await["update"], 1);
    assert!(
        app.export(&app.owner().await, json!({"q": "ana"}))
            .await
            .ends_with("\"\",\"\",\"\",\"none\",\"\",\"Invited\"\r\n")
    );
}

#[tokio::test]
async fn a_field_that_already_has_a_new_columns_name_keeps_it() {
    let app = App::start().await;
    let field = json!({"label": "Sponsor ID", "type": "text", "visible_by": ["admin"], "editable_by": ["admin"]});
    app.owner().await.put("/api/v1/fields/sponsor_id", field).await.ok();
    let ana = app.add("Ana Silva", json!({})).await;
    imported(&app, &format!("email,sponsor_id\n{},S-17", ana.email)).await;
    assert_eq!(app.read(&ana).await["fields"]["sponsor_id"], "S-17");
    assert_eq!(app.export(&app.owner().await, json!({})).await.matches("sponsor_id").count(), 1);
}
