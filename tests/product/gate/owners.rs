//! Only an owner ends an owner. The owners hear of a file or a directory that tries.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::{
    each, holder_of,
    ways::{Batch, Way},
};
use crate::harness::{App, OWNER, Person};

/// A second owner, about whom the first has had one mail.
async fn second_owner(app: &App) -> Person {
    holder_of(app, "admin::owner", json!({"access_until": "2031-12-31"})).await
}

/// How many more mails name them to the first owner, and how many refusals their history has.
async fn reports(app: &App, pat: &Person) -> [usize; 2] {
    let profile = app.read(pat).await;
    let standing = [&profile["status"], &profile["access_until"]].map(Value::as_str);
    assert_eq!(standing, [Some("user::active"), Some("2031-12-31")]);
    let mails = app.mail(OWNER).await.iter().filter(|mail| mail.text.contains("Pat Power")).count();
    [mails - 1, app.history(pat).await.iter().filter(|action| *action == "not_applied").count()]
}

#[tokio::test]
async fn a_directory_that_sends_a_last_day_is_refused_and_reported_once_a_day() {
    let app = App::start().await;
    let (pat, directory) = (second_owner(&app).await, Way::Scim.sender(&app).await);
    for day in 1..=2 {
        for last_day in ["2031-06-30", "2031-03-01"] {
            assert_eq!(directory.last_day(&pat, last_day).await, "forbidden");
            assert_eq!(reports(&app, &pat).await, [day; 2]);
        }
        app.advance_by(TimeDelta::days(1)).await;
    }
}

#[tokio::test]
async fn so_is_a_file_once_it_is_applied() {
    let cells =
        [("access_until", "2031-06-30"), ("Termination date", "2031-06-30"), ("Status", "Left")];
    each(cells, async |app, (heading, cell)| {
        let (pat, key) = (second_owner(app).await, app.key(&["admin::people"]).await);
        let file = format!("email,{heading}\n{},{cell}", pat.email);
        for day in 1..=2 {
            let first = Batch::import(&key, "", &file).await.suspending_leavers();
            let second = Batch::import(&key, "", &file).await.suspending_leavers();
            assert_eq!(reports(app, &pat).await, [day - 1; 2]);
            for import in [first, second] {
                assert_eq!(import.apply(app).await, ["forbidden"]);
                assert_eq!(reports(app, &pat).await, [day; 2]);
            }
            app.advance_by(TimeDelta::days(1)).await;
        }
    })
    .await;
}

#[tokio::test]
async fn someone_who_sees_the_refusal_is_not_reported() {
    each([Way::Session, Way::Key, Way::Bulk], async |app, way| {
        let pat = second_owner(app).await;
        assert_eq!(way.sender(app).await.last_day(&pat, "2031-06-30").await, "forbidden");
        assert_eq!(reports(app, &pat).await, [0; 2]);
    })
    .await;

    let app = App::start().await;
    let (pat, manager) = (second_owner(&app).await, app.manager("Mo Manager", &[]).await);
    let form = [("access_until", "2031-06-30")];
    manager.submit(&format!("{}/edit", pat.page()), &form).await.has_status(403);
    assert_eq!(reports(&app, &pat).await, [0; 2]);
}

#[tokio::test]
async fn nor_is_a_file_or_a_directory_that_would_end_nothing() {
    each([Way::Scim, Way::File], async |app, way| {
        let (pat, sender) = (second_owner(app).await, way.sender(app).await);
        assert_eq!(sender.last_day(&pat, "2031-12-31").await, "ok");
        assert_eq!(sender.last_day(&pat, "2032-06-30").await, "forbidden");
        assert_eq!(sender.send(&pat, &json!({"last_name": "Costa"})).await, "forbidden");
        assert_eq!(reports(app, &pat).await, [0; 2]);
    })
    .await;
}
