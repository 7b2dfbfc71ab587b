//! What a decision does, and whose it is.

use serde_json::json;

use super::{Review, academic, line_about, try_start};
use crate::harness::{App, column};

#[tokio::test]
async fn a_reviewer_with_no_rights_keeps_removes_and_ends_and_each_is_in_history_and_the_evidence()
{
    let app = App::start().await;
    let (owner, rae) = (app.owner().await, app.join("Rae Reviewer", json!({})).await);
    let kept = academic(&app, "Kit Kept", &[]).await;
    let (less, ended) =
        (academic(&app, "Les Less", &[]).await, academic(&app, "Ed Ended", &[]).await);
    let session = app.confirm(&ended).await;
    let review = Review::start(&owner, &rae.person.email, json!({})).await;
    let mail = app.mail(&rae.person.email).await.pop().unwrap();
    assert!(mail.subject.starts_with("Review the access of 3 people"), "{}", mail.subject);
    assert!(mail.link().unwrap().ends_with(&format!("/reviews/{}/rows", review.id)));

    assert_eq!(review.decide(&rae, &kept, "keep", &[]).await.ok()["decision"], "keep");
    review.decide(&rae, &less, "remove_roles", &["staff::finance"]).await.ok();
    review.decide(&rae, &ended, "end", &[]).await.ok();

    session.get("/api/v1/me").await.has_status(401);
    assert_eq!(app.read(&less).await["roles"], json!(["staff::academic"]));
    assert_eq!(column(&owner.all("/api/v1/staff?stage=ended").await, "id"), [&*ended.id]);
    for (person, decision) in [(&kept, "keep"), (&less, "remove_roles"), (&ended, "end")] {
        let events = app.events(person).await;
        let event = events.iter().find(|event| event["action"] == "reviewed").unwrap();
        let seen = [
            &event["actor"],
            &event["reason"],
            &event["changes"]["decision"]["to"],
            &event["via"]["id"],
        ];
        assert_eq!(seen, [&*rae.person.id, "INC-42", decision, &*review.id]);
        let file = review.evidence(&app, &owner).await;
        for text in [
            decision,
            "staff::academic; staff::finance",
            "Rae Reviewer",
            "2031-03-03T09:00:00Z\",\"applied\",\"true",
        ] {
            assert!(line_about(&file, person).contains(text), "{text} is not in {file}");
        }
    }
    review.decide(&rae, &kept, "end", &[]).await.refused(409, "already_decided");
    owner.act(&ended, "reactivate").await.ok();
    assert!(
        line_about(&review.evidence(&app, &owner).await, &ended).ends_with("\"false\",\"Active\"")
    );
    assert_eq!(
        owner.get(&review.api("")).await.ok()["progress"],
        json!({"rows": 3, "answered": 3, "yours": 0})
    );
}

#[tokio::test]
async fn a_review_only_takes_away_and_approves_no_role_given_since() {
    let app = App::start().await;
    let owner = app.owner().await;
    let (ana, bo) = (academic(&app, "Ana Silva", &[]).await, academic(&app, "Bo Ng", &[]).await);
    let review = Review::start(&owner, &owner.person.id, json!({})).await;
    let both = ["staff::academic", "staff::finance"];
    let last = review.decide(&owner, &ana, "remove_roles", &both).await;
    assert!(last.invalid_fields() == ["roles"] && last.text().contains("Choose End"), "{last}");
    // Once the other role ended, they would be left with General.
    app.edit(&bo, json!({"roles_until": {"staff::finance": "2031-06-30"}})).await;
    review
        .decide(&owner, &bo, "remove_roles", &["staff::academic"])
        .await
        .refused(403, "forbidden");

    app.edit(&ana, json!({"roles": ["staff::academic", "staff::admissions"]})).await;
    let unseen = review.decide(&owner, &ana, "remove_roles", &["staff::admissions"]).await;
    assert_eq!(unseen.invalid_fields(), ["roles"]);
    let row = review.decide(&owner, &ana, "keep", &[]).await.ok();
    let held = [&row["roles"], &row["roles_lost"], &row["roles_not_reviewed"]];
    assert_eq!(held, [&json!(both), &json!(["staff::finance"]), &json!(1)]);
    assert!(!review.evidence(&app, &owner).await.contains("admissions"));
}

#[tokio::test]
async fn a_row_goes_to_its_sponsor_then_to_the_starter_then_to_another_owner() {
    let app = App::start().await;
    let (owner, max) = (app.owner().await, app.manager("Max Manager", &[]).await);
    let (sue, sid) = (app.sponsor("Sue Sponsor", &[]).await, app.sponsor("Sid Sponsor", &[]).await);
    let (gil, gus) = (
        sue.invite("Gil Guest", "2031-04-30").await,
        sid.invite("Gus Visitor", "2031-04-30").await,
    );
    let review = Review::start(&max, "sponsor", json!({"filter": {"sponsor": "any"}})).await;
    assert_eq!(column(&review.rows(&sue).await, "last_name"), ["Guest"]);
    for (caller, about) in [(&sue, &gus), (&max, &gus), (&owner, &gus), (&sue, &sid.person)] {
        review.decide(caller, about, "end", &[]).await.refused(404, "not_found");
    }

    owner.act(&sid.person, "suspend").await.ok();
    assert_eq!(review.awaiting(&max).await, ["Visitor"]);
    app.edit(&gil, json!({"roles": ["staff::visitor", "admin::people"]})).await;
    assert_eq!(review.awaiting(&owner).await, ["Guest"]);
    review.decide(&sue, &gil, "end", &[]).await.refused(404, "not_found");

    app.edit(&max.person, json!({"roles": ["staff::general"]})).await;
    review.decide(&max, &gus, "end", &[]).await.refused(404, "not_found");
    assert_eq!(review.awaiting(&owner).await, ["Guest", "Visitor"]);
    review.decide(&owner, &gil, "end", &[]).await.ok();
}

#[tokio::test]
async fn nobody_reviews_themselves_and_only_an_owner_reviews_an_owner() {
    let app = App::start().await;
    let (olive, otto) =
        (app.owner().await, app.join("Otto Other", json!({"roles": ["admin::owner"]})).await);
    let (rae, max) =
        (app.join("Rae Reviewer", json!({})).await, app.manager("Max Manager", &[]).await);
    try_start(&max, &rae.person.id, json!({"filter": {}})).await.refused(403, "forbidden");
    try_start(&max, &rae.person.id, json!({"filter": {"protected": false}})).await.has_status(201);

    let review = Review::start(&olive, &rae.person.id, json!({"filter": {}})).await;
    assert_eq!(review.awaiting(&rae).await, ["Manager"]);
    assert_eq!(review.awaiting(&olive).await, ["Other", "Reviewer"]);
    assert_eq!(review.awaiting(&otto).await, ["Owner"]);
    for (caller, about) in [(&rae, &rae), (&rae, &otto), (&olive, &olive)] {
        review.decide(caller, &about.person, "keep", &[]).await.refused(404, "not_found");
    }
    review.decide(&rae, &max.person, "end", &[]).await.ok();
    review.decide(&otto, &olive.person, "keep", &[]).await.ok();
}

#[tokio::test]
async fn keeping_someone_leaves_an_undo_alone_and_ending_them_outlasts_one() {
    let app = App::start().await;
    let owner = app.owner().await;
    let people = [academic(&app, "Kit Kept", &[]).await, academic(&app, "Ed Ended", &[]).await];
    let review = Review::start(&owner, &owner.person.id, json!({})).await;
    let apply = async |preview: serde_json::Value| {
        let path = format!("/api/v1/bulk-actions/{}", preview["id"].as_str().unwrap());
        owner.post(&format!("{path}/apply"), json!({})).await.ok();
        app.run_jobs().await;
        path
    };
    let suspension = json!({"action": "suspend", "ids": [people[0].id, people[1].id]});
    let path = apply(owner.post("/api/v1/bulk-actions", suspension).await.ok()).await;
    review.decide(&owner, &people[0], "keep", &[]).await.ok();
    review.decide(&owner, &people[1], "end", &[]).await.ok();

    apply(owner.post(&format!("{path}/undo"), json!({})).await.ok()).await;

    assert!(app.causes(&people[0]).await.is_empty());
    assert_eq!(app.causes(&people[1]).await, ["by_hand"]);
}

#[tokio::test]
async fn a_page_saves_the_answers_that_it_can_and_keeps_the_rest_as_they_were_chosen() {
    let app = App::start().await;
    let rae = app.join("Rae Reviewer", json!({})).await;
    let (ana, bo) = (academic(&app, "Ana Silva", &[]).await, academic(&app, "Bo Ng", &[]).await);
    let review = Review::start(&app.owner().await, &rae.person.id, json!({})).await;
    let browser = app.browser_of(&rae.person.email).await;
    let page = browser.open(&format!("/reviews/{}", review.id)).await;
    let [of_ana, of_bo] = [&ana, &bo].map(|it| format!("decision.{}", it.id));

    let page = browser
        .press(&page, "Save my answers", &[(&of_ana, "end"), (&of_bo, "remove_roles")])
        .await;

    page.has_status(422).says("answer for 1 person was saved").says("Choose the role to remove");
    assert_eq!(review.awaiting(&rae).await, ["Ng"]);
    page.says("value=\"remove_roles\" checked");
    let corrected = [(&*of_bo, "remove_roles"), (&format!("roles.{}", bo.id), "staff::finance")];
    let page = browser.press(&page, "Save my answers", &corrected).await;
    page.says("Nothing is waiting for you");
    assert_eq!(app.read(&bo).await["roles"], json!(["staff::academic"]));
}
