//! A week of one HR system's files. Every person is fictional.

use chrono::TimeDelta;
use serde_json::json;

use super::{alerts, at, counts, everyone};
use crate::harness::{App, PASSWORD};

fn night(number: u8) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/product/feeds/nights");
    std::fs::read_to_string(format!("{folder}/night-{number}.csv")).unwrap()
}

#[tokio::test]
async fn each_night_has_its_right_result() {
    let app = App::builder().at("2027-01-04T02:00:00Z").zone("Europe/London").start().await;
    let import = app.preview_for_feed(&night(1), json!({"columns": {"4": "roles"}})).await;
    let feed = app.feed(json!({"import_id": import, "lists_everyone": true, "hold_over": 3})).await;
    let next = async |number| {
        app.advance_by(TimeDelta::days(1)).await;
        feed.run(&app, night(number)).await
    };
    let signs_in = async |address| app.try_sign_in(address, PASSWORD).await.status == 201;

    let first = feed.run(&app, night(1)).await;
    assert_eq!((&first["status"], everyone(&app).await.len()), (&json!("held"), 1));
    assert_eq!(counts(&feed.release(&app, &first).await), [7, 0, 1, 0]);
    let mut staff = Vec::new();
    for name in [
        "ida.example",
        "tom.sample",
        "ute.muster",
        "luc.exemple",
        "eva.ejemplo",
        "kai.beispiel",
        "noa.voorbeeld",
    ] {
        staff.push(app.confirm(&at(&app, &format!("{name}@uni.example")).await).await.person);
    }
    let [ida, tom, ute, luc, eva, kai, noa] = &staff[..] else { unreachable!() };
    app.edit(tom, json!({"roles": ["staff::finance", "staff::lecturer"]})).await;
    app.owner().await.put("/api/v1/roles/staff::payroll", json!({"restricted": true})).await.ok();
    app.edit(ute, json!({"roles": ["staff::academic", "staff::payroll"]})).await;

    assert_eq!(counts(&next(2).await), [1, 4, 4, 0]);
    assert_eq!(app.read(ida).await["email"], "ida.specimen@uni.example");
    assert_eq!(app.read(ida).await["last_name"], "Specimen");
    assert_eq!(app.read(tom).await["roles"], json!(["staff::lecturer", "staff::admissions"]));
    for leaver in [ute, luc] {
        assert_eq!(app.read(leaver).await["access_until"], "2027-01-29");
    }
    let mia = app.read(&at(&app, "mia.esempio@uni.example").await).await;
    assert_eq!(mia["invitation"]["state"], "scheduled");

    assert_eq!(counts(&next(3).await), [0, 2, 6, 1]);
    assert_eq!(app.read(luc).await["access_until"], json!(null));
    assert_eq!(app.causes(eva).await, ["feed"]);
    assert!(!signs_in(&eva.email).await && signs_in(&kai.email).await);

    let (before, cut) = (everyone(&app).await, next(4).await);
    assert_eq!((&cut["status"], everyone(&app).await.len()), (&json!("held"), before.len()));
    assert!(signs_in(&noa.email).await);
    assert!(alerts(&app, "held").await[1].contains("take access from 5 people"));

    let whole = next(5).await;
    assert_eq!((counts(&whole), &whole["ignored_columns"]), ([0, 1, 8, 0], &json!(["FTE"])));
    assert_eq!(feed.read(&cut).await["status"], "replaced");
    assert!(signs_in(&eva.email).await);

    let sixth = next(6).await;
    assert_eq!(counts(&sixth), [0, 1, 7, 1]);
    assert_eq!(feed.rows(&sixth).await[6]["question"]["about"], "status");
    assert!(!signs_in(&kai.email).await && signs_in(&noa.email).await);

    let (left, seventh) = (app.read(kai).await, next(7).await);
    assert_eq!(counts(&seventh), [0, 0, 7, 2]);
    assert_eq!(feed.rows(&seventh).await[5]["question"]["about"], "person");
    assert_eq!((app.read(kai).await, everyone(&app).await.len()), (left, 9));
}
