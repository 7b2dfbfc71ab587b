//! Undoing a run.

use serde_json::json;

use super::{Campus, IDA, TOM, at, counts, file, ida, undo};

#[tokio::test]
async fn it_puts_back_people_and_the_feeds_memory_and_holds_the_next_run() {
    let campus = Campus::new().await;
    let Campus { app, feed, .. } = &campus;
    let before = [app.read(&campus.ida).await, app.read(&campus.tom).await];
    let wrong = "0101,Ida,Wrong,wrong@uni.example,Finance,2019-09-16,2031-06-30,Active";
    let new = "0110,Ivo,Newman,ivo@uni.example,Finance,2031-03-01,,Active";
    let run = campus.night(&[wrong, new]).await;

    assert_eq!(undo(app, &feed.path_of(&run)).await, [0, 3, 0, 0]);
    assert_eq!(feed.read(&run).await["is_undone"], true);

    for (person, before) in [&campus.ida, &campus.tom].into_iter().zip(before) {
        let after = app.read(person).await;
        for member in
            ["last_name", "email", "email_verified", "roles", "access_until", "status", "feed"]
        {
            assert_eq!(after[member], before[member], "{member}");
        }
    }
    let ivo = at(app, "ivo@uni.example").await;
    assert_eq!(app.owner().await.all("/api/v1/staff?stage=ended").await[0]["id"], ivo.id);
    // The same file is news again, and waits however often it comes.
    for _ in 0..2 {
        let again = feed.run(app, file(&[wrong, new])).await;
        assert_eq!((&again["status"], counts(&again)), (&json!("held"), [0, 3, 0, 0]));
    }
    let mended = feed.run(app, file(&[IDA, TOM, &new.replace("Finance", "Academic")])).await;
    assert_eq!(counts(&feed.release(app, &mended).await), [0, 1, 2, 0]);
    assert_eq!(app.read(&ivo).await["roles"], json!(["staff::academic"]));
    app.confirm(&ivo).await;
    campus.night(&[IDA, TOM]).await;
}

#[tokio::test]
async fn it_skips_whoever_has_been_changed_since_and_shuts_out_whoever_was_let_in() {
    let campus = Campus::new().await;
    let Campus { app, feed, .. } = &campus;
    campus.night(&[&ida("", "Terminated"), TOM]).await;
    let run = campus.night(&[IDA]).await;
    app.owner()
        .await
        .post(&format!("{}/suspend", campus.tom.api()), json!({"hold": true}))
        .await
        .ok();

    assert_eq!(undo(app, &feed.path_of(&run)).await, [0, 1, 0, 1]);
    assert_eq!(app.causes(&campus.ida).await, ["feed"]);
    assert_eq!(app.causes(&campus.tom).await, ["by_hand", "feed"]);
    feed.release(app, &feed.run(app, file(&[IDA])).await).await;
    assert!(campus.ida_signs_in().await);
}

#[tokio::test]
async fn a_preview_alone_holds_nothing() {
    let campus = Campus::new().await;
    let path = campus.feed.path_of(&campus.night(&[TOM]).await);
    campus.app.owner().await.post(&format!("{path}/undo"), json!({})).await.has_status(201);
    campus.night(&[TOM]).await;
}
