//! A feed lets in only those whom it alone shut out, and misses no second leaving.

use serde_json::json;

use super::{Campus, IDA, TOM, alerts, at, counts, everyone, file, ida};
use crate::harness::{App, upload};

#[tokio::test]
async fn an_ending_by_the_office_is_not_lifted_however_often_hr_gives_a_later_day() {
    let campus = Campus::new().await;
    campus.night(&[&ida("2031-06-30", "Active"), TOM]).await;
    campus.app.edit(&campus.ida, json!({"access_until": "2031-03-05"})).await;
    campus.app.advance_to("2031-03-09T02:00:00Z").await;
    for last_day in ["2031-05-31", "2031-05-31", "2031-07-31", "", ""] {
        campus.night(&[&ida(last_day, "Active"), TOM]).await;
        assert_eq!(campus.app.causes(&campus.ida).await, ["access_ended"], "{last_day}");
    }
    assert_eq!(alerts(&campus.app, "refused").await.len(), 1);

    // Once the office has let her in, the last day is the feed's again.
    campus.app.owner().await.act(&campus.ida, "reactivate").await.ok();
    campus.night(&[&ida("2031-03-07", "Active"), TOM]).await;
    campus.night(&[IDA, TOM]).await;
    assert!(campus.ida_signs_in().await);
}

#[tokio::test]
async fn a_file_with_no_status_lets_nobody_in_and_adds_nobody() {
    let campus = Campus::new().await;
    let rows = [
        &*ida("", "Terminated"),
        TOM,
        "7,Old,Leaver,old@uni.example,Finance,2001-01-01,,Terminated",
    ];
    campus.night(&rows).await;
    let cut = |line: &str| line.rsplit_once(',').unwrap().0.to_owned() + "\n";
    let run = campus.feed.run(&campus.app, String::from_iter(file(&rows).lines().map(cut))).await;
    assert_eq!(counts(&campus.feed.release(&campus.app, &run).await), [0, 0, 2, 1]);
    assert_eq!(campus.app.causes(&campus.ida).await, ["feed"]);
}

#[tokio::test]
async fn those_who_return_after_a_month_count_towards_the_limit() {
    let campus = Campus::with(json!({"hold_over": 2})).await;
    campus.night(&[&ida("2031-03-01", "Active"), &TOM.replace(",,", ",2031-03-01,")]).await;
    campus.app.advance_to("2031-05-01T02:00:00Z").await;
    campus.app.owner().await.patch(&campus.feed.path(), json!({"hold_over": 1})).await.ok();
    let run = campus.feed.run(&campus.app, file(&[IDA, TOM])).await;
    assert_eq!(
        run["reasons"][0],
        "It would add or bring back 2 people, and the feed's limit is 1."
    );
}

#[tokio::test]
async fn a_second_leaving_counts_after_the_office_has_let_them_in() {
    let rehired = IDA.replace("Academic", "Newjob");
    let gone = ida("", "Terminated");
    for (before, after) in
        [(vec![&gone, &rehired], &rehired), (vec![&TOM.to_owned()], &TOM.to_owned())]
    {
        let campus = Campus::new().await;
        for row in before {
            campus.night(&[row]).await;
        }
        campus.app.owner().await.act(&campus.ida, "reactivate").await.ok();
        campus.night(&[after]).await;
        assert!(campus.ida_signs_in().await);
        campus.night(&[&gone]).await;
        assert!(!campus.ida_signs_in().await, "{after}");
    }
}

#[tokio::test]
async fn someone_who_never_came_is_ended_even_after_their_hire_date() {
    let campus = Campus::new().await;
    for _ in 0..2 {
        campus.night(&[&ida("2019-09-15", "Active"), TOM]).await;
        assert_eq!(campus.app.causes(&campus.ida).await, ["feed"]);
    }
    campus.night(&[IDA, TOM]).await;
    assert!(campus.ida_signs_in().await);
}

#[tokio::test]
async fn a_new_number_that_is_in_doubt_does_not_hold_back_their_leaving() {
    let campus = Campus::with(json!({})).await;
    let run = campus.night(&[&ida("2031-03-01", "Active").replace("0101", "50")]).await;
    assert_eq!(campus.outcomes(&run).await, ["different_person"]);
    assert!(!campus.ida_signs_in().await);
}

#[tokio::test]
async fn an_earlier_post_under_another_number_does_not_end_the_present_one() {
    let app = App::start().await;
    let person = app.add("Ida Example", json!({"email": "ida@uni.example"})).await;
    let feed = app.feed(json!({})).await;
    let earlier = "500,Ida,Example,ida@uni.example,Academic,2010-01-01,2015-01-01,Terminated";
    for _ in 0..2 {
        assert_eq!(feed.run(&app, file(&[earlier, IDA])).await["counts"]["error"], 0);
        assert!(app.causes(&person).await.is_empty());
    }
}

#[tokio::test]
async fn with_no_hire_date_a_surname_alone_hands_over_no_profile() {
    let app = App::start().await;
    let file = |row| format!("Employee ID,First name,Last name,Email,Role\n{row},Academic\n");
    let import = app.preview_for_feed(&file("1,Ida,Smith,ida@uni.example"), json!({})).await;
    let feed = app.feed(json!({"import_id": import})).await;
    for (row, expected) in [
        ("1,Ida,Smith,ida@uni.example", [1, 0, 0, 0]),
        ("1,Ida,Jones,jones@uni.example", [0, 1, 0, 0]),
        ("1,Bob,Jones,bob@uni.example", [0, 0, 0, 1]),
    ] {
        assert_eq!(counts(&feed.run(&app, file(row)).await), expected, "{row}");
    }
}

#[tokio::test]
async fn a_role_given_by_hand_stays_when_hr_names_it_for_a_while() {
    let campus = Campus::new().await;
    campus.app.edit(&campus.ida, json!({"roles": ["staff::academic", "staff::finance"]})).await;
    for family in ["Finance", "Admissions"] {
        campus.night(&[&IDA.replace("Academic", family), TOM]).await;
    }
    assert_eq!(campus.of_ida("roles").await, json!(["staff::finance", "staff::admissions"]));

    // One that was lent is theirs for good once it is their job.
    let lent = json!({"roles": ["staff::finance", "staff::academic"], "roles_until": {"staff::academic": "2031-04-01"}});
    campus.app.edit(&campus.tom, lent).await;
    campus.night(&[IDA, &TOM.replace("Finance", "Academic")]).await;
    assert_eq!(campus.app.read(&campus.tom).await["roles_until"], json!({}));
}

#[tokio::test]
async fn restricting_a_role_that_hr_names_changes_nothing() {
    let campus = Campus::new().await;
    let owner = campus.app.owner().await;
    owner.put("/api/v1/roles/staff::academic", json!({"restricted": true})).await.ok();
    assert_eq!(counts(&campus.night(&[IDA, TOM]).await), [0, 0, 2, 0]);
}

#[tokio::test]
async fn a_question_about_a_person_cannot_be_answered_both_ways() {
    let campus = Campus::new().await;
    let run =
        campus.night(&["0101,Zoe,Other,zoe@uni.example,Finance,2031-01-01,,Active", TOM]).await;
    campus.answer(&run, "different").await;
    let id = campus.feed.rows(&run).await[0]["question"]["id"].take();
    let contrary = json!({"answers": {id.as_str().unwrap(): "same"}});
    let path = format!("{}/answers", campus.feed.path());
    assert_eq!(campus.app.owner().await.post(&path, contrary).await.invalid_fields(), ["answers"]);
    assert!(campus.app.causes(&at(&campus.app, "zoe@uni.example").await).await.is_empty());
}

#[tokio::test]
async fn no_feed_is_made_blind_to_a_column_that_may_say_who_has_left() {
    let app = App::start().await;
    let (owner, coded) = (app.owner().await, file(&[&ida("", "A"), &TOM.replace("Active", "T")]));
    let feed = app.feed(json!({"import_id": app.preview_for_feed(&coded, json!({"columns": {"4": "roles"}})).await})).await;
    assert_eq!(feed.run(&app, &coded).await["has_questions"], true);
    assert!(everyone(&app).await.iter().all(|it| it["email"] != "tom@uni.example"));

    let unread = "Employee ID,Email,Role,Separation flag\n1,a@uni.example,Finance,\n2,b@uni.example,Finance,Terminated\n";
    let preview = upload(&owner, "default_roles=staff::general", unread).await.ok();
    assert_eq!(preview["doubts"][0]["code"], "ignored_status");
    let body = json!({"name": "Blind", "import_id": preview["id"]});
    assert_eq!(owner.post("/api/v1/feeds", body).await.invalid_fields(), ["import_id"]);
}

#[tokio::test]
async fn a_file_whose_dates_have_turned_round_is_held() {
    let app = App::start().await;
    let dated = |ida: &str, tom: &str| {
        file(&[&IDA.replace("2019-09-16", ida), &TOM.replace("2021-03-01", tom)])
    };
    let usual = dated("16/09/2019", "25/03/2021");
    let import = app.preview_for_feed(&usual, json!({"columns": {"4": "roles"}})).await;
    let feed = app.feed(json!({"import_id": import})).await;
    assert_eq!(feed.run(&app, dated("16/09/2019", "03/25/2021")).await["status"], "done");
    assert_eq!(feed.run(&app, dated("09/16/2019", "03/25/2021")).await["status"], "held");
}
