//! A feed has a People administrator's rights, and may take back what it alone did.

use chrono::TimeDelta;
use serde_json::json;

use super::{Campus, IDA, TOM, alerts, at, ida};

async fn with_role(role: &str) -> Campus {
    let campus = Campus::new().await;
    campus.app.edit(&campus.ida, json!({"roles": ["staff::academic", role]})).await;
    campus
}

#[tokio::test]
async fn it_ends_an_administrator_and_takes_that_back() {
    let campus = with_role("admin::people").await;
    // The move is refused every night, and must not stand in the way.
    let moved = |last_day, status| ida(last_day, status).replace("Academic", "Finance");
    for rows in [vec![moved("2031-03-03", "Active")], vec![moved("", "Terminated")], vec![]] {
        let rows = Vec::from_iter(rows.iter().map(String::as_str).chain([TOM]));
        campus.night(&rows).await;
        campus.app.advance_by(TimeDelta::days(1)).await;
        assert!(!campus.ida_signs_in().await, "{rows:?}");
        campus.night(&[&moved("", "Active"), TOM]).await;
        assert!(campus.ida_signs_in().await, "{rows:?}");
    }
    assert_eq!(campus.of_ida("roles").await, json!(["staff::academic", "admin::people"]));
    assert_eq!(alerts(&campus.app, "refused").await.len(), 1);
}

#[tokio::test]
async fn it_gives_an_administrator_no_time_that_it_did_not_take() {
    let campus = with_role("admin::people").await;
    campus.app.edit(&campus.ida, json!({"access_until": "2031-06-30"})).await;
    campus.night(&[&ida("2031-12-31", "Active"), TOM]).await;
    assert_eq!(campus.of_ida("access_until").await, "2031-06-30");
    campus.night(&[&ida("2031-04-30", "Active"), TOM]).await;
    campus.night(&[IDA, TOM]).await;
    assert_eq!(campus.of_ida("access_until").await, "2031-06-30");
}

#[tokio::test]
async fn an_administrator_who_is_rehired_or_long_gone_waits_for_an_owner() {
    for (days, row) in [(5, IDA.replace("2019-09-16", "2031-03-07")), (31, IDA.to_owned())] {
        let campus = with_role("admin::people").await;
        campus.night(&[TOM]).await;
        campus.app.advance_by(TimeDelta::days(days)).await;
        for _ in 0..2 {
            let run = campus.night(&[&row, TOM]).await;
            assert_eq!(campus.outcomes(&run).await, ["forbidden", "unchanged"]);
        }
        assert!(!campus.ida_signs_in().await);
        assert_eq!(alerts(&campus.app, "refused").await.len(), 1);
    }
}

#[tokio::test]
async fn the_owners_hear_once_that_an_owner_has_left_who_is_ended_once_they_can_be() {
    let campus = with_role("admin::owner").await;
    for _ in 0..3 {
        campus.night(&[TOM]).await;
        campus.app.advance_by(TimeDelta::days(1)).await;
    }
    let told = alerts(&campus.app, "refused").await;
    assert!(told.len() == 1 && told[0].contains("Ida Example (ida@uni.example)"), "{told:?}");
    let overview = campus.app.owner().await.get("/api/v1/overview").await.ok();
    assert!(campus.ida_signs_in().await && overview["left_with_access"]["count"] == 1);

    campus.app.edit(&campus.ida, json!({"roles": ["staff::academic"]})).await;
    campus.night(&[TOM]).await;
    assert!(!campus.ida_signs_in().await);
}

#[tokio::test]
async fn it_never_gives_a_protected_role() {
    let campus = Campus::new().await;
    let promoted = IDA.replace("Academic", "Academic; admin::owner").replace("Example", "Specimen");
    let new = "0110,Ivo,Newman,ivo@uni.example,People administrator,2031-03-01,,Active";
    for _ in 0..2 {
        campus.night(&[&promoted, TOM, new]).await;
    }
    assert_eq!(campus.of_ida("roles").await, json!(["staff::academic"]));
    assert_eq!(campus.of_ida("last_name").await, "Specimen");
    let ivo = campus.app.read(&at(&campus.app, "ivo@uni.example").await).await;
    assert_eq!(ivo["roles"], json!(["staff::general"]));
    let told = alerts(&campus.app, "refused").await;
    assert!(told.len() == 1 && told[0].contains("Ida Specimen") && told[0].contains("Ivo Newman"));
}

#[tokio::test]
async fn a_released_run_is_judged_by_who_people_are_by_then() {
    let campus = Campus::with(json!({"hold_over": 2})).await;
    campus.app.owner().await.patch(&campus.feed.path(), json!({"hold_over": 0})).await.ok();
    let held =
        campus.feed.run(&campus.app, super::file(&[&IDA.replace("Academic", "Finance")])).await;
    campus.app.edit(&campus.ida, json!({"roles": ["staff::academic", "admin::people"]})).await;
    assert_eq!(campus.feed.release(&campus.app, &held).await["status"], "done");
    assert_eq!(campus.of_ida("roles").await, json!(["staff::academic", "admin::people"]));
    assert_eq!(alerts(&campus.app, "refused").await.len(), 1);
}
