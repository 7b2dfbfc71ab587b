//! The page on which a manager gives someone protected a last day.

use serde_json::json;

use super::{GAP, days_with_access, each, holder_of, separate_terms, touching_terms};
use crate::harness::{App, Browser, Person, Reply};

const OFFER: &str = "Set last day";

/// A manager's browser, and the page to which the person's profile leads it.
async fn follow_offer(app: &App, person: &Person) -> (Browser, Reply) {
    let browser = app.browser_of(&app.manager("Mo Manager", &[]).await.person.email).await;
    let link = browser.open(&person.page()).await.link(OFFER);
    assert_eq!(link, format!("{}/last-day", person.page()));
    let page = browser.get(&link).await;
    (browser, page)
}

#[tokio::test]
async fn it_asks_for_the_last_day_alone_and_keeps_the_rest() {
    each(["admin::people", "staff::payroll"], async |app, role| {
        let members = json!({
            "access_from": "2031-03-01", "scopes": ["london"], "fields": {"phone": "0100"},
            "roles_until": {role: "2031-05-31"},
        });
        let pat = holder_of(app, role, members.clone()).await;
        let (browser, page) = follow_offer(app, &pat).await;
        page.says(r#"name="access_until""#);
        for name in ["first_name", "email", "roles", "scopes", "access_from", "fields.phone"] {
            assert!(!page.page().contains(&format!(r#"name="{name}""#)), "{name}");
        }

        browser
            .press(&page, OFFER, &[("access_until", "2031-06-30")])
            .await
            .says("last day is set");
        let after = app.read(&pat).await;
        assert_eq!(after["access_until"], "2031-06-30");
        for (member, value) in members.as_object().unwrap() {
            assert_eq!(&after[member], value);
        }
    })
    .await;
}

#[tokio::test]
async fn a_day_that_has_passed_is_confirmed_first() {
    let app = App::start().await;
    let pat = holder_of(&app, "staff::payroll", json!({})).await;
    let (browser, page) = follow_offer(&app, &pat).await;

    let question = browser.press(&page, OFFER, &[("access_until", "2031-03-02")]).await;
    assert_eq!(app.read(&pat).await["status"], "user::active");
    browser.press(&question, "End their access", &[]).await.says("last day is set");
    assert_eq!(app.causes(&pat).await, ["access_ended"]);
}

#[tokio::test]
async fn nothing_is_left_of_any_term_after_it() {
    let days = ["03-10", "03-11", "03-20", "03-31", "09-15", "10-16"];
    let cases = [
        (separate_terms(), "2031-03-20", 3),
        (separate_terms(), "2031-03-31", 4),
        (separate_terms(), "2031-07-31", 4),
        (separate_terms(), "2031-10-15", 5),
        (touching_terms(), "2031-03-10", 1),
        (touching_terms(), "2031-03-20", 3),
    ];
    each(cases, async |app, (terms, day, left)| {
        let pat = holder_of(app, "staff::payroll", terms).await;
        let (browser, page) = follow_offer(app, &pat).await;
        page.says("Any terms after it are removed").says("Later terms");
        browser.press(&page, OFFER, &[("access_until", day)]).await.says("last day is set");
        assert_eq!(days_with_access(app, &pat, &days).await, days[..left]);
    })
    .await;
}

#[tokio::test]
async fn a_day_in_the_gap_is_confirmed_as_it_was_typed() {
    let app = App::start().await;
    let pat = holder_of(&app, "staff::payroll", separate_terms()).await;
    app.advance_to(GAP).await;
    let (browser, page) = follow_offer(&app, &pat).await;
    let question = browser.press(&page, OFFER, &[("access_until", "2031-07-31")]).await;
    question.says("31 July 2031, comes before their next term");
}

#[tokio::test]
async fn a_later_day_or_none_is_refused_with_what_to_choose() {
    let app = App::start().await;
    let pat = holder_of(&app, "staff::payroll", json!({"access_until": "2031-12-31"})).await;
    let ((browser, page), before) = (follow_offer(&app, &pat).await, app.read(&pat).await);
    for (day, why) in [("2032-06-30", "already ends on 31 December 2031"), ("", "Give a last day")]
    {
        browser.press(&page, OFFER, &[("access_until", day)]).await.has_status(422).says(why);
        assert_eq!(app.read(&pat).await, before, "{day}");
    }
}

#[tokio::test]
async fn it_is_not_offered_for_an_owner_for_oneself_or_beside_a_whole_edit() {
    let app = App::start().await;
    let (owner, manager) = (app.owner().await, app.manager("Mo Manager", &[]).await);
    let ana = app.add("Ana Silva", json!({})).await;
    for (viewer, person) in [
        (&manager, &owner.person),
        (&manager, &manager.person),
        (&manager, &ana),
        (&owner, &manager.person),
    ] {
        assert!(!viewer.get(&person.page()).await.page().contains(OFFER), "{}", person.email);
    }
}
