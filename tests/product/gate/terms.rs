//! One hire date and one last day, sent for someone who has several terms.

use serde_json::{Value, json};

use super::{
    GAP, days_with_access, each, is_kept_out, pairs, separate_terms, touching_terms,
    ways::{Batch, Way},
};
use crate::harness::{App, Person};

/// None, and days before, at the start of and within the finished term.
const HIRE_DATES: [Option<&str>; 4] =
    [None, Some("2020-01-06"), Some("2031-03-01"), Some("2031-03-17")];

async fn between_terms(app: &App) -> Person {
    let ana = app.join("Ana Silva", separate_terms()).await.person;
    app.advance_to(GAP).await;
    ana
}

#[tokio::test]
async fn a_hire_date_with_a_last_day_in_the_gap_ends_them_however_often_it_is_sent() {
    each(pairs(&Way::SYNCS, &HIRE_DATES), async |app, (way, hired)| {
        let (ana, sync) = (between_terms(app).await, way.sender(app).await);
        let dates = json!({"access_from": hired, "access_until": "2031-07-31"});
        assert_eq!(sync.send(&ana, &dates).await, "ok");
        assert_eq!(app.causes(&ana).await, ["access_ended"]);
        let (ended, history) = (app.read(&ana).await, app.history(&ana).await);
        assert_eq!(
            [&ended["access_until"], &ended["later_windows"]],
            [&json!("2031-03-31"), &json!([])]
        );

        assert_eq!(sync.send(&ana, &dates).await, "ok");
        assert_eq!(app.history(&ana).await, history);
        is_kept_out(app, &ana).await;
    })
    .await;
}

#[tokio::test]
async fn a_hire_date_with_the_next_terms_last_day_or_none_leaves_them_waiting() {
    each(pairs(&Way::SYNCS, &HIRE_DATES), async |app, (way, hired)| {
        let (ana, sync) = (between_terms(app).await, way.sender(app).await);
        for dates in [
            json!({"access_from": hired}),
            json!({"access_from": hired, "access_until": "2031-12-19"}),
            json!({"access_from": hired, "access_until": null}),
        ] {
            assert_eq!(sync.send(&ana, &dates).await, "ok", "{dates}");
            let (profile, history) = (app.read(&ana).await, app.history(&ana).await);
            let standing = [&profile["status"], &profile["access_from"]];
            assert_eq!(standing, ["user::inactive", "2031-09-01"], "{dates}");

            assert_eq!(sync.send(&ana, &dates).await, "ok", "{dates}");
            assert_eq!(app.history(&ana).await, history, "{dates}");
        }
        is_kept_out(app, &ana).await;
    })
    .await;
}

#[tokio::test]
async fn a_new_first_day_in_the_gap_lets_them_in_and_so_does_a_person() {
    let by_hand = [(Way::Session, "2031-03-01"), (Way::Bulk, "2031-03-01")];
    each(
        pairs(&Way::SYNCS, &["2031-04-10"]).into_iter().chain(by_hand),
        async |app, (way, day)| {
            let ana = between_terms(app).await;
            let dates = json!({"access_from": day, "access_until": "2031-07-31"});
            assert_eq!(way.sender(app).await.send(&ana, &dates).await, "ok");
            app.sign_in(&ana.email).await;
        },
    )
    .await;

    let app = App::start().await;
    let ana = between_terms(&app).await;
    let form = [("access_from", "2031-03-01"), ("access_until", "2031-07-31")];
    app.owner().await.submit(&format!("{}/edit", ana.page()), &form).await.redirect();
    app.sign_in(&ana.email).await;
}

async fn terminate(app: &App, person: &Person, day: &str) -> Vec<String> {
    let file = format!("email,Termination date\n{},{day}", person.email);
    Batch::import(&app.owner().await, "", &file).await.apply(app).await
}

#[tokio::test]
async fn a_termination_date_takes_away_all_that_follows_it_and_adds_nothing() {
    let days = ["03-10", "03-11", "03-15", "03-16", "04-01", "09-01", "10-15", "10-16"];
    let cases: [(Value, _, &[&str]); 5] = [
        (touching_terms(), "2031-03-15", &days[..3]),
        (touching_terms(), "2031-03-10", &days[..1]),
        (separate_terms(), "2031-04-01", &days[..4]),
        (separate_terms(), "2031-07-31", &days[..4]),
        (separate_terms(), "2031-10-15", &[&days[..4], &days[5..7]].concat()),
    ];
    each(cases, async |app, (terms, day, left)| {
        let ana = app.add("Ana Silva", terms).await;
        for outcome in ["update", "unchanged"] {
            assert_eq!(terminate(app, &ana, day).await, [outcome]);
            assert_eq!(days_with_access(app, &ana, &days).await, left);
        }
    })
    .await;
}

#[tokio::test]
async fn one_that_follows_all_their_terms_or_repeats_their_last_day_changes_nothing() {
    let cases = [
        (touching_terms(), "2032-01-31"),
        (separate_terms(), "2032-01-31"),
        (separate_terms(), "2031-03-31"),
    ];
    each(cases, async |app, (terms, day)| {
        let ana = app.add("Ana Silva", terms).await;
        assert_eq!(terminate(app, &ana, day).await, ["unchanged"]);
    })
    .await;
}

#[tokio::test]
async fn one_in_the_gap_lengthens_no_term_in_a_file_whose_columns_were_matched() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", separate_terms()).await;
    let file = format!("email,Termination date\n{},2031-07-31", ana.email);
    let import = Batch::import(&app.owner().await, "default_roles=staff::general", &file).await;
    assert_eq!(import.apply(&app).await, ["update"]);
    assert_eq!(days_with_access(&app, &ana, &["03-31", "04-01", "09-01"]).await, ["03-31"]);
}

#[tokio::test]
async fn a_matched_column_or_a_leavers_row_cuts_terms_that_touch_too() {
    let files = [
        ("default_roles=staff::general", "Termination date", "2031-03-15"),
        ("", "Status,End date", "Left,2031-03-15"),
    ];
    each(files, async |app, (query, headings, cells)| {
        let ana = app.add("Ana Silva", touching_terms()).await;
        let file = format!("email,{headings}\n{},{cells}", ana.email);
        let import = Batch::import(&app.owner().await, query, &file).await;
        assert_eq!(import.apply(app).await, ["update"]);
        assert_eq!(days_with_access(app, &ana, &["03-15", "03-16"]).await, ["03-15"]);
    })
    .await;
}

#[tokio::test]
async fn so_does_a_plain_last_day_however_often_it_is_sent() {
    each(Way::ALL, async |app, way| {
        let (ana, sender) = (app.add("Ana Silva", touching_terms()).await, way.sender(app).await);
        let days = ["03-04", "03-11", "03-15", "03-16", "06-30"];
        for _ in 0..2 {
            assert_eq!(sender.last_day(&ana, "2031-03-15").await, "ok");
            assert_eq!(days_with_access(app, &ana, &days).await, days[..3]);
        }
    })
    .await;
}

#[tokio::test]
async fn the_present_terms_own_last_day_sent_back_keeps_the_terms_that_follow() {
    each(Way::ALL, async |app, way| {
        let ana = app.add("Ana Silva", touching_terms()).await;
        assert_eq!(way.sender(app).await.last_day(&ana, "2031-03-10").await, "ok");
        assert_eq!(app.read(&ana).await["later_windows"], touching_terms()["later_windows"]);
    })
    .await;
}

#[tokio::test]
async fn a_file_that_ended_them_in_the_gap_does_not_open_it_with_another_change() {
    let app = App::start().await;
    let (ana, sync) = (between_terms(&app).await, Way::File.sender(&app).await);
    let mut row = json!({"access_from": "2031-03-01", "access_until": "2031-07-31"});
    assert_eq!(sync.send(&ana, &row).await, "ok");

    row["roles"] = json!(["staff::lecturer"]);
    assert_eq!(sync.send(&ana, &row).await, "ok");
    assert_eq!(app.read(&ana).await["access_until"], "2031-03-31");
}

#[tokio::test]
async fn a_termination_date_at_a_join_that_has_passed_ends_them() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", touching_terms()).await.person;
    app.advance_to(GAP).await;
    for outcome in ["update", "unchanged"] {
        assert_eq!(terminate(&app, &ana, "2031-03-10").await, [outcome]);
        assert_eq!(app.causes(&ana).await, ["access_ended"]);
    }
}
