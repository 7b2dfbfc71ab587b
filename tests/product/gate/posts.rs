//! A file with a row for each post, of which one is later marked as gone.

use serde_json::json;

use super::{AUTUMN, GAP, days_with_access, each, is_kept_out, pairs, ways::Batch};
use crate::harness::{App, Person, START};

const MARCH: &str = "2031-03-01,2031-03-31,Active";
const AUTUMN_POST: &str = "2031-09-01,2031-12-19,Active";

async fn import(app: &App, posts: &[&str]) -> Vec<String> {
    let rows = posts.iter().map(|post| format!("\nana.silva@uni.example,Ana,Silva,{post}"));
    let file =
        format!("Email,First name,Surname,Start date,End date,Status{}", String::from_iter(rows));
    Batch::import(&app.owner().await, "", &file).await.suspending_leavers().apply(app).await
}

/// Ana, to whom a file gave both posts, with the clock at `now`.
async fn with_two_posts(app: &App, now: &str) -> Person {
    let ana = app.join("Ana Silva", json!({})).await.person;
    assert_eq!(import(app, &[MARCH, AUTUMN_POST]).await, ["update"]);
    assert_eq!(days_with_access(app, &ana, &["04-15", "09-15"]).await, ["09-15"]);
    app.advance_to(now).await;
    ana
}

#[tokio::test]
async fn a_later_post_that_is_terminated_is_taken_away() {
    let posts = ["2031-09-01,2031-12-19,Terminated", "2031-09-01,2031-03-02,Terminated"];
    each(pairs(&[START, GAP], &posts), async |app, (now, autumn)| {
        let ana = with_two_posts(app, now).await;
        for outcome in ["update", "unchanged"] {
            assert_eq!(import(app, &[MARCH, autumn]).await, [outcome]);
            assert_eq!(app.read(&ana).await["status"] == "user::active", now == START);
        }
        app.advance_to(AUTUMN).await;
        is_kept_out(app, &ana).await;
    })
    .await;
}

#[tokio::test]
async fn it_stays_while_files_list_it_or_say_nothing_of_it() {
    let files = [&[MARCH, AUTUMN_POST][..], &[MARCH]];
    each(pairs(&[START, GAP], &files), async |app, (now, posts)| {
        let ana = with_two_posts(app, now).await;
        assert_eq!(import(app, posts).await, ["unchanged"]);
        app.advance_to(AUTUMN).await;
        app.sign_in(&ana.email).await;
    })
    .await;
}

#[tokio::test]
async fn it_stays_when_only_the_finished_post_is_terminated() {
    let app = App::start().await;
    let ana = with_two_posts(&app, GAP).await;
    assert_eq!(
        import(&app, &[&MARCH.replace("Active", "Terminated"), AUTUMN_POST]).await,
        ["unchanged"]
    );
    app.advance_to(AUTUMN).await;
    app.sign_in(&ana.email).await;
}
