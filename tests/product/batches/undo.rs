//! Undoing a bulk action.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::Batch;
use crate::harness::{App, Client, Person, Request};

impl Batch {
    fn try_undoing(&self) -> Request {
        self.client.post(&format!("{}/undo", self.path), json!({}))
    }

    async fn undo(&self) -> Self {
        Self::at(&self.client, "bulk-actions", self.try_undoing().await.has_status(201).json())
    }
}

async fn done(app: &App, client: &Client, mut body: Value, people: &[&Person]) -> Batch {
    body["ids"] = people.iter().map(|person| person.id.as_str()).collect();
    let bulk = Batch::bulk(client, body).await;
    bulk.apply(app).await;
    bulk
}

#[tokio::test]
async fn choosing_a_language_does_not_keep_what_a_batch_gave() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"language": "es"})).await;
    let file = "email,roles,scopes,language\nana.silva@uni.example,finance,leeds,French";
    let import = Batch::import(&app.owner().await, file).await;
    import.apply(&app).await;
    assert_eq!(app.read(&ana.person).await["language"], "fr");

    ana.patch("/api/v1/me", json!({"language": "de"})).await.has_status(204);
    import.undo().await.apply(&app).await;

    let profile = app.read(&ana.person).await;
    assert_eq!(
        json!([profile["roles"], profile["scopes"], profile["language"]]),
        json!([["staff::general"], [], "de"])
    );
}

async fn standing(app: &App, people: &[&Person]) -> Vec<Value> {
    let mut all = Vec::new();
    for person in people {
        let profile = app.read(person).await;
        let members = [
            "status",
            "suspension",
            "roles",
            "roles_until",
            "access_from",
            "access_until",
            "later_windows",
            "sponsor_id",
        ];
        all.push(members.map(|member| profile[member].clone()).into());
    }
    all
}

#[tokio::test]
async fn every_action_is_put_back_exactly_for_people_in_every_state() {
    let app = App::start().await;
    let (owner, sponsor) = (app.owner().await, app.add("Sue Sponsor", json!({})).await);
    let terms = json!({
        "access_until": "2031-06-30", "later_windows": [{"access_from": "2031-09-01", "access_until": "2031-12-19"}],
        "roles": ["staff::lecturer", "staff::finance"], "roles_until": {"staff::finance": "2031-05-01"},
    });
    let active = app.join("Ana Active", terms).await.person;
    let invited = app.add("Ivo Invited", json!({})).await;
    let waiting = app.add("Wen Waiting", json!({"access_from": "2031-04-01"})).await;
    let ended = app.add("Eve Ended", json!({"access_until": "2031-01-31"})).await;
    let dismissed = app.join("Dan Dismissed", json!({})).await.person;
    owner.post(&format!("{}/suspend", dismissed.api()), json!({"reason": "Dismissed"})).await.ok();
    let people = [&active, &invited, &waiting, &ended, &dismissed];
    let before = standing(&app, &people).await;

    for body in [
        json!({"action": "suspend", "hold": true, "reason": "A slip"}),
        json!({"action": "reactivate", "access_until": "2032-01-01"}),
        json!({"action": "dates", "access_from": null, "access_until": "2031-02-01"}),
        json!({"action": "dates", "access_from": "2031-05-01"}),
        json!({"action": "add_roles", "roles": ["staff::academic"]}),
        json!({"action": "remove_roles", "roles": ["staff::finance", "staff::general"]}),
        json!({"action": "sponsor", "sponsor_id": sponsor.id}),
    ] {
        let bulk = done(&app, &owner, body.clone(), &people).await;
        assert_ne!(standing(&app, &people).await, before, "{body}");
        assert_eq!(bulk.undo().await.apply(&app).await[3], 0, "{body}");
        assert_eq!(standing(&app, &people).await, before, "{body}");
    }
    app.sign_in(&active.email).await;
    app.confirm(&invited).await;
}

#[tokio::test]
async fn anyone_changed_since_is_skipped_even_after_the_preview_and_even_by_a_bare_hold() {
    let app = App::start().await;
    let (manager, owner) = (app.manager("Mo Manager", &[]).await, app.owner().await);
    let field = json!({"label": "Pay", "type": "text", "visible_by": [], "editable_by": []});
    owner.put("/api/v1/fields/pay", field).await.ok();
    let mut people = Vec::new();
    for name in ["Ana Held", "Ben Edited", "Cy Again", "Di Late", "Eve Gone", "Flo Unseen"] {
        people.push(app.add(name, json!({})).await);
    }
    let hold =
        |person: &Person| owner.post(&format!("{}/suspend", person.api()), json!({"hold": true}));
    let bulk = done(&app, &manager, json!({"action": "suspend"}), &Vec::from_iter(&people)).await;

    owner.get(&people[0].page()).await.says("Keep suspended");
    hold(&people[0]).await.ok();
    app.edit(&people[1], json!({"fields": {"job_title": "Porter"}})).await;
    owner.act(&people[2], "reactivate").await.ok();
    hold(&people[2]).await.ok();
    let file =
        format!("email,first_name,last_name,status\n{},Eve,Gone,Terminated\n", people[4].email);
    let choices = json!({"suspend_leavers": true, "accept_doubts": true});
    Batch::import_with(&owner, super::AS_GENERAL, file).await.apply_with(&app, choices).await;
    // Skipping them would tell the manager that a field which they cannot see has changed.
    app.edit(&people[5], json!({"fields": {"pay": "7"}})).await;
    let undo = bulk.undo().await;
    hold(&people[3]).await.ok();
    undo.apply(&app).await;

    assert_eq!(undo.outcomes().await, [&["changed_since"; 5][..], &["update"]].concat());
    for person in &people[..5] {
        assert_eq!(app.causes(person).await, ["by_hand"], "{}", person.email);
    }
    assert!(app.causes(&people[5]).await.is_empty());
}

#[tokio::test]
async fn a_last_day_that_passes_meanwhile_still_keeps_them_out() {
    let app = App::builder().at("2031-03-03T22:00:00Z").start().await;
    let (owner, ana) =
        (app.owner().await, app.add("Ana Silva", json!({"access_until": "2031-03-03"})).await);
    let bulk = done(&app, &owner, json!({"action": "suspend"}), &[&ana]).await;
    app.advance_by(TimeDelta::hours(3)).await;

    bulk.undo().await.apply(&app).await;

    assert_eq!(app.causes(&ana).await, ["access_ended"]);
}

#[tokio::test]
async fn it_takes_the_rights_that_the_undoer_has_now() {
    let app = App::start().await;
    let manager = app.manager("Mo Manager", &["london"]).await;
    let admin =
        app.add("Ada Admin", json!({"roles": ["admin::people"], "scopes": ["london/law"]})).await;
    let moved = app.add("Ben Arts", json!({"scopes": ["london/arts"]})).await;
    let bulk = done(&app, &manager, json!({"action": "suspend"}), &[&admin, &moved]).await;
    app.edit(&manager.person, json!({"scopes": ["london/law"]})).await;

    assert_eq!(bulk.undo().await.outcomes().await, ["forbidden", "not_found"]);
}

#[tokio::test]
async fn what_cannot_be_undone_says_why() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    done(&app, &owner, json!({"action": "resend"}), &[&ana])
        .await
        .try_undoing()
        .await
        .refused(409, "cannot_undo");
    let bulk = Batch::bulk(&owner, json!({"action": "suspend", "ids": [ana.id]})).await;
    bulk.try_undoing().await.refused(409, "not_finished");
    bulk.apply(&app).await;
    let undo = bulk.undo().await;
    undo.apply(&app).await;

    undo.try_undoing().await.refused(409, "cannot_undo");
    assert_eq!(bulk.undo().await.outcomes().await, ["changed_since"]);
    let direct = owner.post("/api/v1/bulk-actions", json!({"action": "undo", "filter": {}})).await;
    assert_eq!(direct.invalid_fields(), ["action"]);
}

#[tokio::test]
async fn whoever_first_suspended_someone_is_still_named_after_a_reactivation_is_undone() {
    let app = App::start().await;
    let (manager, ana) = (app.manager("Mo Manager", &[]).await, app.add("Ana A", json!({})).await);
    manager.post(&format!("{}/suspend", ana.api()), json!({"reason": "Dismissed"})).await.ok();
    let owner = app.owner().await;
    done(&app, &owner, json!({"action": "reactivate"}), &[&ana])
        .await
        .undo()
        .await
        .apply(&app)
        .await;

    let page = owner.submit("/settings/bulk", &[("action", "reactivate"), ("id", &ana.id)]).await;

    owner
        .get(&page.redirect())
        .await
        .says("Suspended by Mo Manager on 3 Mar 2031. Reason: Dismissed");
}

#[tokio::test]
async fn several_actions_are_undone_in_reverse_order_and_the_list_says_so() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.join("Ana Silva", json!({})).await.person);
    let (before, suspend) =
        (standing(&app, &[&ana]).await, json!({"action": "suspend", "hold": true}));
    let mut actions = vec![
        done(&app, &owner, json!({"action": "dates", "access_until": "2031-12-31"}), &[&ana]).await,
    ];
    for _ in 0..11 {
        actions.push(done(&app, &owner, suspend.clone(), &[&ana]).await);
    }
    let too_soon = actions[1].undo().await;
    assert_eq!(too_soon.outcomes().await, ["changed_since"]);
    let page = format!("/settings/bulk/{}", too_soon.preview["id"].as_str().unwrap());
    owner.get(&page).await.says("Undo that one first").says("Suspended by");

    for (place, action) in actions.iter().enumerate().rev() {
        let undo = action.undo().await;
        assert_eq!(undo.preview["consequences"]["people"]["stays_suspended"], u8::from(place > 1));
        assert_eq!(undo.apply(&app).await, [0, 1, 0, 0]);
    }
    assert_eq!(standing(&app, &[&ana]).await, before);
    let list = owner.get("/settings/bulk").await.page();
    assert_eq!((list.matches(">Undone<").count(), list.matches("Undo…").count()), (12, 0));
}

#[tokio::test]
async fn a_decision_by_hand_ends_every_earlier_undo() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.join("Ana Silva", json!({})).await.person);
    let first = done(&app, &owner, json!({"action": "suspend"}), &[&ana]).await;
    let second =
        done(&app, &owner, json!({"action": "dates", "access_until": "2031-12-31"}), &[&ana]).await;
    owner.post(&format!("{}/suspend", ana.api()), json!({"hold": true})).await.ok();
    for action in [second, first] {
        assert_eq!(action.undo().await.outcomes().await, ["changed_since"]);
    }
}
