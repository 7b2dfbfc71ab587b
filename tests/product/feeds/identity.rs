//! Whom a row is about.

use serde_json::json;

use super::{Campus, IDA, TOM, alerts, at, counts, everyone, file, ida};
use crate::harness::App;

const MARRIED: &str = "0101,Ida,Specimen,ida.specimen@uni.example,Academic,2019-09-16,,Active";
const ZOE: &str = "0101,Zoe,Placeholder,zoe@uni.example,Finance,2031-03-01,,Active";

#[tokio::test]
async fn editing_the_field_redirects_nothing() {
    let campus = Campus::new().await;
    campus.app.edit(&campus.ida, json!({"fields": {"employee_number": "0102"}})).await;
    campus.app.edit(&campus.tom, json!({"fields": {"employee_number": "0101"}})).await;
    campus.night(&[&ida("", "Terminated"), TOM]).await;
    assert_eq!(campus.app.causes(&campus.ida).await, ["feed"]);
    assert!(campus.app.causes(&campus.tom).await.is_empty());
}

#[tokio::test]
async fn it_first_meets_someone_by_the_field_or_the_address_if_the_name_agrees() {
    let app = App::start().await;
    let by_field = app.add("Ida Example", json!({"fields": {"employee_number": "101"}})).await;
    let namesake = app.add("Tim Other", json!({"email": "tom@uni.example"})).await;
    let feed = app.feed(json!({})).await;

    let run = feed.run(&app, file(&[IDA, TOM])).await;

    assert_eq!(counts(&run), [0, 1, 0, 1]);
    assert_eq!(app.read(&by_field).await["email"], "ida@uni.example");
    assert_eq!(feed.rows(&run).await[1]["question"]["about"], "person");
    assert_eq!(app.read(&namesake).await["first_name"], "Tim");
}

#[tokio::test]
async fn a_new_name_is_in_doubt_after_a_break_or_with_another_hire_date() {
    let rehired = MARRIED.replace("2019-09-16", "2031-03-01");
    let renamed = MARRIED.replace("Ida,", "Zoe,");
    for (settings, before, row) in [
        (json!({"lists_everyone": true}), vec![TOM], MARRIED),
        (json!({}), vec![TOM], MARRIED),
        (json!({}), vec![IDA, TOM], &rehired),
        (json!({}), vec![IDA, TOM], &renamed),
    ] {
        let campus = Campus::with(settings).await;
        campus.night(&before).await;
        // Being listed in doubt mends no break.
        for _ in 0..2 {
            let run = campus.night(&[row, TOM]).await;
            assert_eq!(campus.outcomes(&run).await, ["different_person", "unchanged"], "{row}");
        }
        assert_eq!(campus.of_ida("last_name").await, "Example");
        assert_eq!(alerts(&campus.app, "needs an answer").await.len(), 1);

        campus.answer(&campus.night(&[row, TOM]).await, "same").await;
        assert_eq!(campus.of_ida("last_name").await, "Specimen");
        assert!(campus.ida_signs_in().await && everyone(&campus.app).await.len() == 3);
    }
}

#[tokio::test]
async fn a_reused_number_does_not_keep_its_holder_from_being_missing() {
    let campus = Campus::new().await;
    let run = campus.night(&[ZOE, TOM]).await;
    assert_eq!(campus.outcomes(&run).await, ["different_person", "unchanged", "update"]);
    assert!(!campus.ida_signs_in().await);

    assert_eq!(counts(&campus.answer(&run, "different").await), [1, 0, 1, 0]);
    let zoe = at(&campus.app, "zoe@uni.example").await;
    assert_ne!(zoe.id, campus.ida.id);
    // HR goes on listing the leaver under the same number.
    let both = campus.night(&[&ida("2031-02-28", "Terminated"), ZOE, TOM]).await;
    assert_eq!(counts(&both)[3], 0);
    assert!(campus.app.causes(&zoe).await.is_empty() && !campus.ida_signs_in().await);
}

#[tokio::test]
async fn an_old_leaver_with_no_profile_does_not_end_the_numbers_new_holder() {
    let campus = Campus::new().await;
    let old = "0101,Rui,Exemplo,rui@uni.example,Academic,2001-01-01,2009-08-31,Terminated";
    let earlier_post =
        "0101,Ida,Example,ida.old@uni.example,Finance,2015-01-01,2017-08-31,Terminated";
    assert_eq!(counts(&campus.night(&[old, earlier_post, IDA, TOM]).await), [0, 0, 4, 0]);
    assert!(campus.ida_signs_in().await);
}

#[tokio::test]
async fn a_newcomer_at_a_leavers_address_gets_nothing_of_theirs() {
    let campus = Campus::with(json!({})).await;
    let newcomer = "0110,Ivo,Newman,ida@uni.example,Finance,2031-03-01,,Active";
    let run = campus.night(&[&ida("", "Terminated"), newcomer]).await;
    assert_eq!(campus.outcomes(&run).await, ["update", "email_taken"]);
    assert_eq!(campus.app.causes(&campus.ida).await, ["feed"]);

    campus.app.edit(&campus.ida, json!({"email": "ida.left@uni.example"})).await;
    assert_eq!(counts(&campus.night(&[&ida("", "Terminated"), newcomer]).await), [1, 0, 1, 0]);
    assert_ne!(at(&campus.app, "ida@uni.example").await.id, campus.ida.id);
}

#[tokio::test]
async fn a_rehire_under_a_new_number_is_asked_about_once() {
    let campus = Campus::new().await;
    let (left, again) = (
        ida("2031-02-28", "Terminated"),
        "0777,Ida,Example,ida@uni.example,Finance,2031-03-02,,Active",
    );
    campus.night(&[&left, TOM]).await;
    let run = campus.night(&[&left, again, TOM]).await;
    assert_eq!(campus.outcomes(&run).await, ["unchanged", "different_person", "unchanged"]);

    campus.answer(&run, "same").await;
    assert_eq!(counts(&campus.night(&[&left, again, TOM]).await), [0, 0, 3, 0]);
    assert_eq!(campus.of_ida("roles").await, json!(["staff::finance"]));
    assert!(campus.ida_signs_in().await);
}

#[tokio::test]
async fn no_error_or_doubt_holds_back_a_leaving() {
    for row in [
        "0101,Ida,Example,not an address,Academic,31/31/2019,,Terminated",
        "0101,Zoe,Placeholder,zoe@uni.example,Astronaut,2019-09-16,,Terminated",
        "0101,Ida,Example, Jr,ida@uni.example,Academic,2019-09-16,,Terminated",
        ",Ida,Example,ida@uni.example,Academic,2019-09-16,,Terminated",
        "101,Ida,Example,,Academic,2019-09-16,2031-02-28,Sabbatical",
        "0101,Ida,Example,tom@uni.example,Academic,2019-09-16,2031-02-28,Active",
        "0101,Ida,Other,ida@uni.example,Academic,2020-01-01,2031-02-28,Active",
    ] {
        let campus = Campus::with(json!({})).await;
        campus.night(&[TOM, row]).await;
        assert!(!campus.ida_signs_in().await, "{row}");
        assert_eq!(campus.of_ida("last_name").await, "Example");
    }
}

#[tokio::test]
async fn a_row_with_an_error_is_not_missing_and_gives_nothing_back() {
    for row in [
        "0101,Ida,Example, Jr,ida@uni.example,Academic,2019-09-16,,Active",
        ",Ida,Example,ida@uni.example,Academic,2019-09-16,,Active",
        "0101,Ida,Example,ida@uni.example,Academic,2019-09-16",
        "0101,Ida,Example,ida@uni.example,Academic,2019-09-16,,",
        "0191,Ida,Example,ida@uni.example,Academic,2019-09-16,,Active",
    ] {
        let campus = Campus::new().await;
        campus.night(&[&ida("2031-06-30", "Active"), TOM]).await;
        assert_eq!(counts(&campus.night(&[TOM, row]).await), [0, 0, 1, 1], "{row}");
        assert_eq!(campus.of_ida("access_until").await, "2031-06-30");
        assert!(campus.ida_signs_in().await);
    }
}

#[tokio::test]
async fn an_answer_about_a_value_is_remembered_for_every_row() {
    let campus = Campus::new().await;
    let estates = |row: &str| row.replace("Academic", "Estates").replace("Finance", "Estates");
    let run = campus.night(&[&estates(IDA), TOM]).await;
    assert_eq!(campus.outcomes(&run).await, ["unknown_role", "unchanged"]);
    let id = campus.feed.rows(&run).await[0]["question"]["id"].take();
    let answers = json!({"answers": {id.as_str().unwrap(): "admin::people"}});
    let refused =
        campus.app.owner().await.post(&format!("{}/answers", campus.feed.path()), answers).await;
    assert_eq!(refused.invalid_fields(), ["answers"]);

    campus.answer(&run, "staff::lecturer").await;
    let run = campus.night(&[&estates(&ida("", "Emeritus")), &estates(TOM)]).await;
    assert_eq!(campus.app.read(&campus.tom).await["roles"], json!(["staff::lecturer"]));
    assert!(campus.ida_signs_in().await);
    campus.answer(&run, "leaver").await;
    assert!(!campus.ida_signs_in().await);
}
