//! Finding a guest, inviting them again, and naming only whoever can help them.

use serde_json::json;

use super::{later, start};
use crate::harness::{Client, PASSWORD, Person, column};

fn again(guest: &Person) -> String {
    format!("/api/v1/sponsored/{}/invitation", guest.id)
}

#[tokio::test]
async fn an_expired_invitation_is_sent_again_and_nothing_else_changes() {
    let (app, sue, _) = start().await;
    let bo = sue.invite("Bo Ng", "2031-04-01").await;
    let first = app.link(&bo.email).await;
    let sue = later(&app, &sue, "2031-03-06").await;
    sue.get("/sponsored")
        .await
        .says("Invitation expired")
        .says(&format!("/sponsored/{}/invitation", bo.id));

    let guest = sue.post(&again(&bo), json!({})).await.ok();
    assert_eq!(guest["access_until"], "2031-04-01");
    assert_ne!(app.link(&bo.email).await, first);
    app.confirm(&bo).await;
    assert!(app.history(&bo).await.contains(&"invitation_resent".to_owned()));
}

#[tokio::test]
async fn it_is_only_for_their_own_unprotected_guests_who_wait_for_one() {
    let (app, sue, gil) = start().await;
    let (ended, tom) =
        (sue.invite("Cy Ito", "2031-04-01").await, app.sponsor("Tom Other", &[]).await);
    tom.post(&again(&ended), json!({})).await.refused(404, "not_found");
    sue.end(&ended).await.ok();
    let theirs = |more: serde_json::Value| {
        let mut members = json!({"sponsor_id": sue.person.id, "access_until": "2031-04-01"});
        members.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        members
    };
    let admin = app.add("Di Roy", theirs(json!({"roles": ["admin::people"]}))).await;
    let starter = app.add("Ed Wu", theirs(json!({"access_from": "2031-03-20"}))).await;
    for (guest, status, code) in [
        (&gil, 409, "already_confirmed"),
        (&ended, 409, "suspended"),
        (&starter, 409, "access_not_started"),
        (&admin, 403, "forbidden"),
    ] {
        sue.post(&again(guest), json!({})).await.refused(status, code);
    }
    assert!(!sue.get("/sponsored").await.page().contains("/invitation"));
}

#[tokio::test]
async fn a_search_finds_only_their_own_and_looks_in_no_field() {
    let (app, sue, gil) = start().await;
    app.add("Gil Stranger", json!({})).await;
    app.edit(&gil, json!({"fields": {"job_title": "Spy"}})).await;
    for number in 0..30 {
        sue.invite(&format!("Summer N{number}"), "2031-04-01").await;
    }
    let found =
        async |q: &str| column(&sue.all(&format!("/api/v1/sponsored?q={q}")).await, "last_name");
    assert_eq!([found("GIL").await, found("spy").await], [vec!["Guest"], vec![]]);
    let shown = async |sue: &Client, target: &str| {
        sue.get(target).await.page().matches("Last day:").count()
    };
    assert_eq!([shown(&sue, "/sponsored").await, shown(&sue, "/sponsored?q=n29").await], [25, 1]);
    sue.get("/sponsored?q=summer").await.says("q=summer&");
    sue.get("/sponsored?q=nobody").await.says("None of your guests matches");
}

#[tokio::test]
async fn a_guest_is_sent_to_their_sponsor_only_if_that_sponsor_can_let_them_in() {
    let (app, sue, gil) = start().await;
    let ended = app.confirm(&sue.invite("Cy Ito", "2031-04-01").await).await.person;
    sue.end(&ended).await.ok();
    app.advance_to("2031-03-12T09:00:00Z").await;
    app.try_sign_in(&gil.email, PASSWORD).await.says("your sponsor, Sue Sponsor");
    app.try_sign_in(&ended.email, PASSWORD).await.says("Ask your HR or IT office");
    app.advance_to("2031-04-12T09:00:00Z").await;
    app.try_sign_in(&gil.email, PASSWORD).await.says("your sponsor, Sue Sponsor");
    app.edit(&sue.person, json!({"roles": ["staff::general"]})).await;
    app.try_sign_in(&gil.email, PASSWORD).await.says("Ask your HR or IT office");
}

#[tokio::test]
async fn a_reminder_says_renew_only_of_those_whom_the_sponsor_can_renew() {
    let (app, sue, gil) = start().await;
    app.edit(&sue.person, json!({"access_until": "2031-03-10"})).await;
    app.advance_to("2031-03-10T09:00:00Z").await;
    let [sues, gils] = [&sue.person, &gil].map(async |it| {
        String::from_iter(
            app.mail(&it.email).await.into_iter().map(|mail| mail.text.replace('\n', " ")),
        )
    });
    let (sues, gils) = (sues.await, gils.await);
    assert!(sues.contains("cannot renew them now") && !sues.contains("Renew"), "{sues}");
    assert!(gils.contains("ask your HR or IT office to change the date"), "{gils}");
}
