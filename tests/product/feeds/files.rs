//! Reading each night's file as the first was read.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use serde_json::json;

use super::{Campus, IDA, TOM, alerts, at, counts, file};
use crate::harness::{App, HR_HEADINGS, upload};

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[tokio::test]
async fn a_file_may_be_gzipped_and_one_that_cannot_be_read_fails_aloud() {
    let campus = Campus::new().await;
    let packed = gzipped(&file(&[IDA, TOM]));
    assert_eq!(counts(&campus.feed.run(&campus.app, &packed).await), [0, 0, 2, 0]);
    let too_many = format!("{HR_HEADINGS}\n{}", "1,a,b,a@uni.example\n".repeat(50_001));
    for (bytes, words) in [
        (packed[..packed.len() - 9].to_vec(), "damaged"),
        (gzipped(&" ".repeat(33 << 20)), "larger than 32 MB"),
        (gzipped(&too_many), "50,000 rows"),
    ] {
        let run = campus.feed.run(&campus.app, bytes).await;
        assert!(run["status"] == "failed" && run["reasons"].to_string().contains(words), "{run}");
    }
    assert_eq!(alerts(&campus.app, "failed").await.len(), 3);
    assert!(campus.ida_signs_in().await);
}

#[tokio::test]
async fn columns_may_move_and_a_new_one_is_never_guessed_at() {
    let campus = Campus::new().await;
    let moved = "End date;Worker Status;Employee ID;Legal First Name;Legal Last Name;Email - Work;Job Family;Hire Date;Termination Date
        2001-01-01;Active;0101;Ida;Example;ida@uni.example;Academic;2019-09-16;
        2001-01-01;Active;0102;Tom;Sample;tom@uni.example;Finance;2021-03-01;";
    let run = campus.feed.run(&campus.app, moved).await;
    assert_eq!((counts(&run), &run["ignored_columns"]), ([0, 0, 2, 0], &json!(["End date"])));
}

#[tokio::test]
async fn the_order_of_dates_is_that_of_the_preview() {
    let app = App::start().await;
    let row =
        |day: &str| file(&[&format!("0101,Ida,Example,ida@uni.example,Academic,{day},,Active")]);
    let import = app.preview_for_feed(&row("09/16/2019"), json!({"columns": {"4": "roles"}})).await;
    let (pinned, open) = (app.feed(json!({"import_id": import})).await, app.feed(json!({})).await);
    assert_eq!(counts(&open.run(&app, row("03/04/2032")).await), [0, 0, 0, 1]);
    pinned.run(&app, row("03/04/2032")).await;
    assert_eq!(app.read(&at(&app, "ida@uni.example").await).await["access_from"], "2032-03-04");
}

#[tokio::test]
async fn a_feed_needs_the_owners_own_preview_with_a_number() {
    let app = App::start().await;
    let manager = app.manager("Max Manager", &[]).await;
    let theirs = upload(&manager, "", file(&[IDA])).await.ok()["id"].take();
    let no_number = app.preview_for_feed(&file(&[IDA]), json!({"columns": {"0": null}})).await;
    for id in [theirs, json!(no_number), json!("nonsense"), json!(null)] {
        let reply =
            app.owner().await.post("/api/v1/feeds", json!({"name": "HR", "import_id": id})).await;
        assert_eq!(reply.invalid_fields(), ["import_id"]);
    }
}

#[tokio::test]
async fn a_new_layout_keeps_what_the_feed_knows() {
    let campus = Campus::new().await;
    campus.answer(&campus.night(&[&IDA.replace("Active", "On leave"), TOM]).await, "active").await;
    let wider =
        format!("{HR_HEADINGS},Site\n{},london\n{TOM},leeds\n", IDA.replace("Active", "On leave"));
    let import = campus
        .app
        .preview_for_feed(&wider, json!({"columns": {"4": "roles", "8": "scopes"}}))
        .await;
    campus.app.owner().await.patch(&campus.feed.path(), json!({"import_id": import})).await.ok();

    assert_eq!(counts(&campus.feed.run(&campus.app, &wider).await), [0, 2, 0, 0]);
    // A blank would otherwise lift their limit.
    campus.feed.run(&campus.app, wider.replace("london", "")).await;
    assert_eq!(campus.of_ida("scopes").await, json!(["london"]));
    let run = campus.feed.run(&campus.app, wider.replace("london", "york")).await;
    assert_eq!(campus.outcomes(&run).await, ["unknown_scope", "unchanged"]);
}

#[tokio::test]
async fn a_row_for_each_post_gives_terms_which_go_with_their_posts() {
    let campus = Campus::new().await;
    let (first, second) =
        (super::ida("2031-03-28", "Active"), IDA.replace("2019-09-16", "2031-09-15"));
    campus.night(&[&first, &second, TOM]).await;
    assert_eq!(campus.of_ida("later_windows").await[0]["access_from"], "2031-09-15");
    campus.night(&[&first, TOM]).await;
    assert_eq!(
        (campus.of_ida("later_windows").await, campus.of_ida("access_until").await),
        (json!([]), json!("2031-03-28"))
    );
}

#[tokio::test]
async fn defaults_are_for_new_people_who_may_be_added_with_no_invitation() {
    let app = App::start().await;
    let answers =
        json!({"default_roles": ["staff::lecturer"], "default_access_until": "2031-12-31"});
    let import = app.preview_for_feed(&file(&[IDA]), answers).await;
    let feed = app.feed(json!({"import_id": import, "invite": false})).await;
    for _ in 0..2 {
        feed.run(&app, file(&[IDA])).await;
    }
    let ida = app.read(&at(&app, "ida@uni.example").await).await;
    let seen = json!([ida["roles"], ida["access_until"], ida["invitation"]["state"]]);
    assert_eq!(seen, json!([["staff::lecturer"], "2031-12-31", "none"]));
    assert!(app.mail("ida@uni.example").await.is_empty());
}
