//! Sponsors who leave, and those who take their guests on.

use serde_json::json;

use super::{later, mails_about, start};
use crate::harness::{App, Client, OWNER, Person, Request};

fn hand_over(sponsor: &Client, guest: &Person, to: &str) -> Request {
    sponsor.post(&format!("/api/v1/sponsored/{}/hand-over", guest.id), json!({"sponsor_id": to}))
}

async fn needing_a_sponsor(app: &App) -> usize {
    app.owner().await.all("/api/v1/staff?sponsor=needed").await.len()
}

#[tokio::test]
async fn a_guest_is_handed_only_to_someone_who_could_have_invited_them() {
    let (app, sue, gil) = start().await;
    let (tom, far) =
        (app.sponsor("Tom Other", &["london"]).await, app.sponsor("Far Away", &["york"]).await);
    let (plain, gone) = (app.join("Pat Plain", json!({})).await, app.sponsor("Al Gone", &[]).await);
    app.owner().await.act(&gone.person, "suspend").await.ok();
    let leaver = app.sponsor("Lea Ving", &[]).await;
    app.edit(&leaver.person, json!({"access_until": "2031-03-09"})).await;
    let mut answers = Vec::new();
    for to in [
        &leaver.person.email,
        &far.person.email,
        &plain.person.email,
        &gone.person.email,
        &gil.email,
        &sue.person.id,
        "no@one.example",
    ] {
        answers.push(hand_over(&sue, &gil, to).await.has_status(422).text());
    }
    answers.dedup();
    assert_eq!(answers.len(), 1, "{answers:?}");
    hand_over(&tom, &gil, &tom.person.email).await.refused(404, "not_found");

    hand_over(&sue, &gil, &tom.person.email).await.has_status(204);

    sue.end(&gil).await.refused(404, "not_found");
    tom.renew(&gil, "2031-04-01").await.ok();
    assert_eq!(
        mails_about(&app, &tom.person.email, "You are now the sponsor of 1 person").await.len(),
        1
    );
}

#[tokio::test]
async fn a_new_sponsor_is_told_once_of_all_even_on_a_day_with_a_digest_and_gets_the_page() {
    let (app, sue, gil) = start().await;
    let (bo, pat) =
        (sue.invite("Bo Ng", "2031-04-01").await, app.join("Pat Plain", json!({})).await);
    let browser = app.browser_of(&pat.person.email).await;
    assert!(!browser.account().await.unwrap().contains("/sponsored"));
    app.add("Cy Ito", json!({"sponsor_id": pat.person.id, "access_until": "2031-03-16"})).await;
    assert!(browser.account().await.unwrap().contains("/sponsored"));
    later(&app, &sue, "2031-03-09").await;
    assert_eq!(mails_about(&app, &pat.person.email, "Access ends soon").await.len(), 1);

    for guest in [&gil, &bo] {
        app.edit(guest, json!({"sponsor_id": pat.person.id})).await;
    }

    let told = mails_about(&app, &pat.person.email, "You are now the sponsor of 2 people").await;
    assert!(told.len() == 1 && told[0].contains("last day 10 March 2031"), "{told:?}");
}

#[tokio::test]
async fn guests_whom_a_sponsors_last_day_caps_are_flagged_for_its_last_30_days() {
    let (app, sue, gil) = start().await;
    app.edit(&sue.person, json!({"access_until": "2031-04-30"})).await;
    sue.renew(&gil, "2031-04-30").await.ok();
    sue.invite("Bo Ng", "2031-04-29").await;
    app.add("Cy Long", json!({"sponsor_id": sue.person.id, "access_until": "2031-05-09"})).await;
    for (day, flagged) in [("2031-03-31", 0), ("2031-04-01", 2)] {
        let page = later(&app, &sue, day).await.get("/sponsored").await.page();
        assert_eq!(needing_a_sponsor(&app).await, flagged, "{day}");
        assert!(flagged == 0 || page.contains("Your own last day is 30 April 2031"));
    }
}

#[tokio::test]
async fn the_office_sees_a_sponsors_guests_and_is_told_of_them_before_ending_the_sponsor() {
    let (app, sponsor, gil) = start().await;
    sponsor.end(&sponsor.invite("Cy Ended", "2031-04-01").await).await.ok();
    let (sue, owner) = (&sponsor.person, app.browser_of(OWNER).await);
    for page in [sue.page(), format!("{}/suspend", sue.page())] {
        assert!(
            !owner.open(&page).await.says("1 guest<").says("Gil Guest").text().contains("Cy Ended")
        );
    }
    owner.open("/settings/staff").await.says(&format!("<option value=\"{}\">Sue Sponsor", sue.id));
    app.edit(&gil, json!({"scopes": ["york"]})).await;
    assert!(
        !app.manager("Lee Law", &["london"]).await.get(&sue.page()).await.page().contains("Gil")
    );

    let form = owner.open(&format!("{}/last-day", sue.page())).await;
    owner
        .press(&form, "Set last day", &[("access_until", "2031-03-11")])
        .await
        .says("Their last day is set.");
    owner
        .press(&form, "Set last day", &[("access_until", "2031-03-09")])
        .await
        .says("without a sponsor?");
    assert_eq!(
        effects(&app, json!({"action": "suspend", "ids": [sue.id]})).await,
        json!(["suspended", "leaves_guests"])
    );
}

async fn effects(app: &App, action: serde_json::Value) -> serde_json::Value {
    let owner = app.owner().await;
    let preview = owner.post("/api/v1/bulk-actions", action).await.ok();
    owner.all(&format!("/api/v1/bulk-actions/{}/rows", preview["id"].as_str().unwrap())).await[0]["effects"].take()
}

#[tokio::test]
async fn naming_a_sponsor_who_has_no_access_when_the_guest_ends_is_warned_of() {
    let (app, _, gil) = start().await;
    for (name, dates, is_warned) in [
        ("Al Early", json!({"access_until": "2031-03-09"}), true),
        ("Bo Late", json!({"access_from": "2031-03-11"}), true),
        ("Cy Fit", json!({"access_from": "2031-03-10", "access_until": "2031-03-10"}), false),
    ] {
        let action = json!({"action": "sponsor", "ids": [gil.id], "sponsor_id": app.add(name, dates).await.id});
        assert_eq!(effects(&app, action).await == json!(["outlasts_sponsor"]), is_warned, "{name}");
    }
}
