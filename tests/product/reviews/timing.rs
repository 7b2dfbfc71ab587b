//! Reminders, the due date, and repeating.

use chrono::TimeDelta;
use serde_json::json;

use super::{Review, academic, line_about};
use crate::harness::{App, OWNER, column};

#[tokio::test]
async fn a_reviewer_is_reminded_until_the_due_date_and_then_the_unanswered_are_kept() {
    let app = App::start().await;
    let rae = app.join("Rae Reviewer", json!({})).await.person;
    let ana = academic(&app, "Ana Silva", &[]).await;
    let review = Review::start(&app.owner().await, &rae.id, json!({})).await;
    let (mut mailed, mut count) = (Vec::new(), app.mail_so_far(&rae.email).await.len());
    for day in 3..=25 {
        app.advance_to(&format!("2031-03-{day:02}T09:00:00Z")).await;
        let now = app.mail(&rae.email).await.len();
        mailed.extend((count..now).map(|_| day));
        count = now;
    }
    assert_eq!(mailed, [3, 10, 15]);
    let owner = app.owner().await;
    assert_eq!(owner.get(&review.api("")).await.ok()["status"], "closed");
    assert!(app.causes(&ana).await.is_empty());
    assert!(
        line_about(&review.evidence(&app, &owner).await, &ana).contains("kept, as nobody answered")
    );
}

#[tokio::test]
async fn ending_the_unanswered_waits_for_the_starters_word_and_spares_owners() {
    let app = App::start().await;
    let otto = app.join("Otto Other", json!({"roles": ["admin::owner"]})).await.person;
    let (ana, bo) = (academic(&app, "Ana Silva", &[]).await, academic(&app, "Bo Ng", &[]).await);
    let terms = json!({"filter": {}, "unanswered": "end"});
    let review = Review::start(&app.owner().await, OWNER, terms).await;
    let end =
        async || app.owner().await.post(&review.api("/close"), json!({"unanswered": "end"})).await;
    end().await.refused(409, "review_not_waiting");

    app.advance_to("2031-04-30T09:00:00Z").await;
    assert!(app.causes(&ana).await.is_empty());
    assert!(app.link(OWNER).await.ends_with(&format!("/reviews/{}/close", review.id)));
    let browser = app.browser_of(OWNER).await;
    let page = browser.open(&format!("/reviews/{}/close", review.id)).await;
    review.decide(&app.owner().await, &bo, "keep", &[]).await.ok();
    let page = browser.press(&page, "End 2 people", &[("unanswered", "end")]).await;
    assert!(!page.has_status(412).says("End 1 person").says("Ana Silva").text().contains("Bo Ng"));
    assert_eq!(end().await.ok()["status"], "ending");
    app.settle().await;

    let owner = app.owner().await;
    assert_eq!(column(&owner.all("/api/v1/staff?status=suspended").await, "id"), [&*ana.id]);
    let file = review.evidence(&app, &owner).await;
    assert!(line_about(&file, &ana).contains("ended, as nobody answered"), "{file}");
    assert!(line_about(&file, &otto).contains("kept, as nobody answered"), "{file}");
    end().await.refused(409, "review_closed");
}

#[tokio::test]
async fn a_review_is_repeated_for_whoever_matches_then_until_its_starter_has_gone() {
    let app = App::start().await;
    let max = app.manager("Max Manager", &[]).await;
    academic(&app, "Ana Silva", &[]).await;
    let stopped = Review::start(&max, OWNER, json!({"name": "Stopped", "every_months": 3})).await;
    max.post(&stopped.api("/stop-repeating"), json!({})).await.ok();
    Review::start(&max, OWNER, json!({"every_months": 3})).await;
    academic(&app, "Bo Ng", &[]).await;
    let reviews = async || app.owner().await.all("/api/v1/reviews").await;
    app.advance_to("2031-06-02T23:59:00Z").await;
    assert_eq!(reviews().await.len(), 2);

    app.advance_by(TimeDelta::hours(1)).await;
    let all = reviews().await;
    assert_eq!(column(&all, "due"), ["2031-06-17", "2031-03-17", "2031-03-17"]);
    assert_eq!(
        [&all[0]["progress"]["rows"], &all[0]["next_on"]],
        [&json!(2), &json!("2031-09-03")]
    );

    app.owner().await.act(&max.person, "suspend").await.ok();
    app.advance_to("2031-09-03T09:00:00Z").await;
    assert_eq!(reviews().await.len(), 3);
    assert!(app.mail(OWNER).await.pop().unwrap().subject.contains("was not repeated"));
}
