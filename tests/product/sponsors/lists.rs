//! Inviting a pasted list.

use serde_json::json;

use super::{mails_about, start};
use crate::harness::{Browser, Reply};

async fn check(sue: &Browser, people: &str, last_day: &str) -> Reply {
    let typed = [
        ("people", people),
        ("roles", "staff::visitor"),
        ("access_until", last_day),
        ("reason", "School"),
    ];
    sue.press(&sue.open("/sponsored/list").await, "Check the list", &typed).await
}

fn school(size: usize) -> String {
    (0..size).map(|n| format!("Pupil\tN{n}\tp{n}@school.example\n")).collect()
}

#[tokio::test]
async fn every_fault_is_named_and_nobody_is_invited_until_there_is_none() {
    let (app, sponsor, _) = start().await;
    let sue = app.browser_of(&sponsor.person.email).await;
    let list = "Al Bo <al@far.example>\nNo Address\nAl Again AL@far.example\nOlive Owner owner@example.org";
    let page = check(&sue, list, "2031-04-01").await;
    page.says("“No Address”: Enter an email")
        .says("in the list twice")
        .says("You cannot invite anyone at this address");
    assert_eq!(
        check(&sue, &school(3), "2032-04-01").await.text().matches("at the latest").count(),
        2
    );
    check(&sue, &school(101), "2031-04-01").await.says("This list has 101.");

    let checked = check(&sue, &school(3), "2031-04-01").await;
    assert_eq!(sponsor.all("/api/v1/sponsored").await.len(), 1);
    app.add("Pupil N1", json!({"email": "p1@school.example"})).await;
    sue.press(&checked, "Invite them", &[]).await.says("You cannot invite anyone at this address");
    assert_eq!(sponsor.all("/api/v1/sponsored").await.len(), 1);

    let checked =
        check(&sue, "Al Bo <al@far.example>; Ng, Cy <cy@far.example>", "2031-04-01").await;
    sue.press(&checked, "Invite them", &[]).await.says("You invited 2 people.").says("Cy Ng");
    app.link("cy@far.example").await;
}

#[tokio::test]
async fn a_list_that_needs_approval_reaches_the_approver_and_comes_back_in_one_mail_each() {
    let (app, sponsor, _) = start().await;
    let role = json!({"approved_by": "staff::academic"});
    app.owner().await.put("/api/v1/roles/staff::visitor", role).await.ok();
    let dee = app.join("Dee Dean", json!({"roles": ["staff::academic"]})).await;
    let sue = app.browser_of(&sponsor.person.email).await;

    sue.press(&check(&sue, &school(12), "2031-04-01").await, "Ask for approval", &[])
        .await
        .says("Waiting for approval: 12 people");

    assert_eq!(mails_about(&app, &dee.person.email, "Approve or refuse 12 guests").await.len(), 1);
    let requests = dee.all("/api/v1/approvals").await;
    let mut typed = Vec::from_iter(requests.iter().map(|it| ("id", it["id"].as_str().unwrap())));
    typed.push(("verdict", "approve"));
    let browser = app.browser_of(&dee.person.email).await;
    let page = browser.open("/approvals").await;
    dee.post(&format!("/api/v1/approvals/{}/refuse", typed[0].1), json!({})).await.ok();
    browser
        .press(&page, "Approve", &typed)
        .await
        .says("You approved 11 people.")
        .says("1 request was decided by someone else");
    assert_eq!(sponsor.all("/api/v1/sponsored").await.len(), 12);
    assert_eq!(mails_about(&app, &sponsor.person.email, "p3@school.example").await.len(), 1);
}
