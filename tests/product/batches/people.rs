//! Imports by hand: whom a row is about, and undoing one.

use serde_json::json;

use super::{AS_GENERAL, Batch};
use crate::{
    feeds::undo,
    harness::{App, PASSWORD, Person},
};

const HEADINGS: &str = "employee_number,first_name,last_name,email,status\n";

async fn with_ana() -> (App, Person) {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"fields": {"employee_number": "00106"}})).await.person;
    (app, ana)
}

#[tokio::test]
async fn a_twin_or_a_stranger_is_a_doubt_which_stops_no_request_of_the_first_release() {
    for (row, doubt) in [
        ("106,Ana,Costa,ana.costa@uni.example,general", "known_number"),
        (",Bo,Berg,ana.silva@uni.example,general", "other_name"),
    ] {
        let (app, _) = with_ana().await;
        let (owner, file) = (app.owner().await, HEADINGS.replace("status", "roles") + row);
        let guided = Batch::import_with(&owner, AS_GENERAL, &file).await;
        assert_eq!(guided.doubts(), [doubt]);
        owner.post(&format!("{}/apply", guided.path), json!({})).await.refused(409, "has_doubts");
        let plain = Batch::import(&owner, &file).await;
        assert_eq!((plain.doubts(), plain.apply(&app).await[3]), (vec![doubt.to_owned()], 0));
    }
}

#[tokio::test]
async fn a_marriage_at_the_same_address_is_no_doubt() {
    let (app, _) = with_ana().await;
    let file = format!("{HEADINGS}00106,Ana,Costa,ana.silva@uni.example,Active");
    assert!(Batch::import_with(&app.owner().await, AS_GENERAL, file).await.doubts().is_empty());
}

#[tokio::test]
async fn a_blank_last_day_is_kept_and_the_row_says_so() {
    let (app, ana) = with_ana().await;
    app.edit(&ana, json!({"access_until": "2031-06-30"})).await;
    let file = "email,access_until\nana.silva@uni.example,\nowner@example.org,";
    let rows = Batch::import(&app.owner().await, file).await.rows().await;
    assert_eq!(
        json!([rows[0]["action"], rows[0]["effects"], rows[1]["effects"]]),
        json!(["unchanged", ["keeps_last_day"], []])
    );
}

#[tokio::test]
async fn a_leaver_with_no_usable_address_is_found_by_number_or_is_an_error() {
    for (row, outcome, causes) in [
        ("00106,Ana,Silva,,Terminated", "update", 1),
        ("00106,Ana,Silva,ana.silva@,Terminated", "update", 1),
        ("00106,Ana,Silva,ana@alumni.example,Terminated", "update", 1),
        (",Ana,Silva,,Terminated", "error", 0),
        ("00106,Bo,Berg,bo.berg,Terminated", "error", 0),
        ("00106,Bo,Berg,bo.berg@uni.example,Terminated", "unchanged", 0),
    ] {
        let (app, ana) = with_ana().await;
        let file = format!("{HEADINGS}{row}\n,Olive,Owner,owner@example.org,Active");
        let batch = Batch::import_with(&app.owner().await, AS_GENERAL, file).await;
        assert_eq!(batch.rows().await[0]["action"], outcome, "{row}");
        batch.apply_with(&app, json!({"suspend_leavers": true, "skip_errors": true})).await;
        assert_eq!(app.causes(&ana).await.len(), causes, "{row}");
        assert_eq!(app.read(&ana).await["email"], ana.email);
    }
}

#[tokio::test]
async fn a_number_that_only_lost_its_zeros_is_unchanged() {
    let (app, _) = with_ana().await;
    for (number, outcome) in [("106", "unchanged"), ("000106", "update"), ("1060", "update")] {
        let file = format!("email,employee_number\nana.silva@uni.example,{number}");
        assert_eq!(Batch::import(&app.owner().await, file).await.outcomes().await, [outcome]);
    }
}

#[tokio::test]
async fn the_file_of_errors_keeps_every_cell_of_a_row_with_a_stray_comma() {
    let app = App::start().await;
    let file = "first_name,last_name,email,roles,access_until\nAl,Ash,al@uni.example,general,\nBo,Berg, Jr,bo@uni.example,general,2031-06-30";
    let browser = app.open_browser(crate::harness::OWNER).await;
    let batch = Batch::import(&app.owner().await, file).await;
    let link = browser
        .get(&format!("{}/errors.csv", batch.path.replace("api/v1", "settings")))
        .await
        .redirect();
    let errors = app.anonymous().get(&link).await.text();

    assert_eq!(Batch::import(&app.owner().await, &errors).await.outcomes().await, ["invalid"]);
    let mended =
        Batch::import(&app.owner().await, errors.replace(r#""Berg","Jr""#, r#""Berg, Jr""#)).await;
    assert_eq!(mended.values("access_until").await, json!(["2031-06-30"]));
}

#[tokio::test]
async fn undoing_an_import_puts_back_every_member_and_ends_whom_it_added() {
    let (app, ana) = with_ana().await;
    let bo = app.join("Bo Berg", json!({})).await.person;
    let before = app.read(&ana).await;
    let file = format!(
        "id,first_name,last_name,email,roles,scopes,access_from,phone,employee_number,status
        {},Anna,Costa,anna@uni.example,finance,london,,0100,7,Active
        ,Bo,Berg,bo.berg@uni.example,,,,,,Terminated
        ,Cy,Chen,cy@uni.example,general,,2031-09-15,,,Active",
        ana.id
    );
    let batch = Batch::import(&app.owner().await, file).await;
    assert_eq!(
        batch.apply_with(&app, json!({"suspend_leavers": true, "accept_doubts": true})).await,
        [1, 2, 0, 0]
    );

    assert_eq!(undo(&app, &batch.path).await, [0, 3, 0, 0]);

    assert_eq!(app.read(&ana).await, before);
    app.try_sign_in(&bo.email, PASSWORD).await.has_status(201);
    assert_eq!(
        app.owner().await.all("/api/v1/staff?stage=ended").await[0]["email"],
        "cy@uni.example"
    );
    app.advance_to("2031-09-16T00:00:00Z").await;
    assert!(app.mail("cy@uni.example").await.is_empty());
}

#[tokio::test]
async fn a_second_file_that_ends_the_same_person_keeps_the_first_from_being_undone() {
    let (app, ana) = with_ana().await;
    let (owner, file) = (app.owner().await, "email,status\nana.silva@uni.example,Terminated");
    let first = Batch::import(&owner, file).await;
    first.apply_with(&app, json!({"suspend_leavers": true})).await;
    let second = Batch::import(&owner, file).await;
    assert_eq!(second.apply_with(&app, json!({"suspend_leavers": true})).await, [0, 0, 1, 0]);
    assert_eq!(undo(&app, &first.path).await, [0, 0, 0, 1]);
    assert_eq!(app.causes(&ana).await, ["by_hand"]);
}

#[tokio::test]
async fn an_undo_takes_no_leaver_past_the_last_day_of_a_later_file() {
    let (app, ana) = with_ana().await;
    let owner = app.owner().await;
    let file = |day| format!("email,status,last day\n{},Terminated,{day}", ana.email);
    let first = Batch::import(&owner, file("2031-03-10")).await;
    first.apply_with(&app, json!({"suspend_leavers": false})).await;
    let second = Batch::import(&owner, file("2031-03-12")).await;
    second.apply_with(&app, json!({"suspend_leavers": false})).await;
    assert_eq!(undo(&app, &first.path).await, [0, 0, 0, 1]);
    assert_eq!(owner.get(&ana.api()).await.ok()["access_until"], "2031-03-10");
}

#[tokio::test]
async fn a_layout_keeps_later_answers_and_outlives_a_new_column() {
    let app = App::start().await;
    let file = "First name,Surname,Email,Family\nAl,Ash,al@uni.example,Teaching";
    let first = Batch::import(&app.owner().await, file).await;
    let second = first.answering(json!({"columns": {"3": "roles"}, "save_as": "HR"})).await;
    second.answering(json!({"values": {"3": {"Teaching": "staff::lecturer"}}})).await;
    let browser = app.open_browser(crate::harness::OWNER).await;
    let page_of = async |file: String| {
        let path = super::send(&browser, "hr.csv", file.as_bytes()).await.redirect();
        browser.get(path.trim_end_matches("/columns")).await.page()
    };

    let wider = page_of(file.replace("Family", "Family,FTE") + ",1.0").await;
    assert!(wider.contains("Roles: Lecturer") && wider.contains("does not know"), "{wider}");
    assert!(page_of(file.replace("Family", "Group")).await.contains("was not used"));
}
