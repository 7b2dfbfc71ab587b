//! Guests whose role names another whose holders must approve them.

use serde_json::{Value, json};

use super::{later, mails, mails_about, start};
use crate::{
    gate::each,
    harness::{App, Client, OWNER, Person, Request, column},
};

const BO: &str = "bo.ng@uni.example";

/// Makes visitors need a dean, and gives one with these scopes.
async fn dean(app: &App, name: &str, scopes: &[&str]) -> Client {
    let owner = app.owner().await;
    owner.put("/api/v1/roles/staff::dean", json!({})).await.ok();
    owner.put("/api/v1/roles/staff::visitor", json!({"approved_by": "staff::dean"})).await.ok();
    app.join(name, json!({"roles": ["staff::dean"], "scopes": scopes})).await
}

async fn ask(sponsor: &Client, name: &str, more: Value) -> String {
    let mut members = json!({"access_until": "2031-04-01", "reason": "Teaches <b>torts</b>"});
    members.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    sponsor.try_invite(name, members).await.has_status(202).json()["id"]
        .as_str()
        .unwrap()
        .to_owned()
}

fn decide(approver: &Client, id: &str, verdict: &str) -> Request {
    approver.post(&format!("/api/v1/approvals/{id}/{verdict}"), json!({"reason": "We have met"}))
}

async fn to_decide(approver: &Client) -> Vec<String> {
    column(&approver.all("/api/v1/approvals").await, "id")
}

async fn exists(app: &App, email: &str) -> bool {
    !app.owner().await.all(&format!("/api/v1/staff?q={email}")).await.is_empty()
}

#[tokio::test]
async fn nothing_exists_until_an_approver_agrees_and_history_keeps_who_and_why() {
    let (app, sue, _) = start().await;
    let (dee, far) =
        (dean(&app, "Dee Dean", &["london"]).await, dean(&app, "Far Away", &["york"]).await);
    assert_eq!(
        sue.try_invite("Bo Ng", json!({"access_until": "2031-04-01"})).await.invalid_fields(),
        ["reason"]
    );

    let id = ask(&sue, "Bo Ng", json!({})).await;

    assert!(!exists(&app, BO).await && mails(&app, BO).await.is_empty());
    assert_eq!(mails_about(&app, &dee.person.email, "Teaches <b>torts</b>").await.len(), 1);
    assert!(mails_about(&app, &far.person.email, "Bo Ng").await.is_empty());
    assert_eq!([to_decide(&dee).await, to_decide(&far).await], [vec![id.clone()], vec![]]);
    assert!(!dee.get("/approvals").await.says("Sue Sponsor").page().contains("<b>"));

    assert_eq!(decide(&dee, &id, "approve").await.ok()["state"], "approved");

    let bo = app.confirm(&Person { id: id.clone(), email: BO.to_owned() }).await.person;
    let events = app.events(&bo).await;
    let told = |event: &Value| json!([event["action"], event["actor"], event["reason"]]);
    assert_eq!(told(&events[0]), json!(["created", sue.person.id, "Teaches <b>torts</b>"]));
    assert_eq!(told(&events[1]), json!(["guest_approved", dee.person.id, "We have met"]));
    assert_eq!(mails_about(&app, &sue.person.email, "1 guest was approved").await.len(), 1);
    decide(&dee, &id, "approve").await.refused(404, "not_found");
    sue.renew(&bo, "2031-05-01").await.ok();
}

#[tokio::test]
async fn no_sponsor_guest_key_or_outsider_decides() {
    let (app, sue, gil) = start().await;
    let far = dean(&app, "Far Away", &["london/law/tax"]).await;
    app.edit(&sue.person, json!({"roles": ["staff::head", "staff::dean"]})).await;
    app.edit(&gil, json!({"roles": ["staff::dean"]})).await;
    let id = ask(&sue, "Bo Ng", json!({})).await;

    app.key(&["staff::dean"])
        .await
        .post(&format!("/api/v1/approvals/{id}/approve"), json!({}))
        .await
        .has_status(403);
    let others = [app.sign_in(&gil.email).await, app.owner().await];
    for caller in [&sue, &far].into_iter().chain(&others) {
        assert!(to_decide(caller).await.is_empty());
        for verdict in ["approve", "refuse"] {
            decide(caller, &id, verdict).await.refused(404, "not_found");
        }
    }
    let alerts = mails_about(&app, OWNER, "A request for approval has no answer").await;
    assert!(alerts.len() == 1 && alerts[0].contains("Bo Ng"), "{alerts:?}");
    others[1].get("/settings/staff").await.says("request has no answer");
    others[1].get("/approvals").await.says("This waits for someone else with the role Dean");
    let manager = app.manager("Lee York", &["york"]).await;
    assert!(!manager.get("/settings/staff").await.page().contains("no answer"));
    assert!(!manager.get("/approvals").await.page().contains("Bo Ng"));
}

#[tokio::test]
async fn it_is_judged_again_with_the_sponsors_rights_at_that_moment() {
    let changes = [
        ("sponsor", json!({"roles": ["staff::general"]})),
        ("sponsor", json!({"access_until": "2031-03-20"})),
        ("sponsor", json!({"access_until": "2031-03-01"})),
        ("sponsor", json!({"scopes": ["york"]})),
        ("sponsor", json!({"scopes": []})),
        ("role", json!({"sponsor_days": 5})),
        ("role", json!({"sponsor_days": null})),
    ];
    each(changes, async |app, (subject, change)| {
        let sue = app.sponsor("Sue Sponsor", &["london/law"]).await;
        let dee = dean(app, "Dee Dean", &["london"]).await;
        let id = ask(&sue, "Bo Ng", json!({})).await;
        match subject {
            "sponsor" => app.edit(&sue.person, change).await,
            _ => app.owner().await.put("/api/v1/roles/staff::visitor", change).await.ok(),
        };

        decide(&dee, &id, "approve").await.refused(409, "changed_since");

        assert!(!exists(app, BO).await);
        decide(&dee, &id, "refuse").await.ok();
    })
    .await;
}

#[tokio::test]
async fn a_return_a_later_term_and_a_corrected_address_wait_as_a_new_guest_would() {
    let (app, sue, gil) = start().await;
    let (typo, back) =
        (sue.invite("Ty Po", "2031-04-01").await, sue.invite("Al Back", "2031-03-03").await);
    let dee = dean(&app, "Dee Dean", &[]).await;
    let (sue, dee) = (later(&app, &sue, "2031-03-04").await, app.sign_in(&dee.person.email).await);
    let correct =
        |email| sue.patch(&format!("/api/v1/sponsored/{}", typo.id), json!({"email": email}));
    correct(&*gil.email).await.refused(409, "email_taken");
    sue.renew(&back, "2031-04-01").await.has_status(403);
    let before = [app.read(&gil).await, app.read(&typo).await, app.read(&back).await];

    let replaced = correct("wrong@elsewhere.example").await.has_status(202).json();
    correct("right@elsewhere.example").await.has_status(202);
    ask(&sue, "Gil Guest", json!({"access_from": "2031-03-20"})).await;
    ask(&sue, "Al Back", json!({})).await;

    assert_eq!([app.read(&gil).await, app.read(&typo).await, app.read(&back).await], before);
    assert_eq!(
        column(&dee.all("/api/v1/approvals").await, "kind"),
        ["address", "later_term", "return"]
    );
    decide(&dee, replaced["id"].as_str().unwrap(), "approve").await.refused(404, "not_found");
    for id in to_decide(&dee).await {
        decide(&dee, &id, "approve").await.ok();
    }
    assert_eq!(app.read(&typo).await["email"], "right@elsewhere.example");
    assert_eq!(app.read(&gil).await["later_windows"][0]["access_from"], "2031-03-20");
    app.confirm(&back).await;
}

#[tokio::test]
async fn each_approving_role_must_agree() {
    let (app, sue, _) = start().await;
    let (dee, owner) = (dean(&app, "Dee Dean", &[]).await, app.owner().await);
    let role = json!({"sponsor_days": 90, "approved_by": "admin::owner"});
    owner.put("/api/v1/roles/staff::finance", role).await.ok();
    let id = ask(&sue, "Bo Ng", json!({"roles": ["staff::visitor", "staff::finance"]})).await;

    assert_eq!(decide(&dee, &id, "approve").await.ok()["awaiting"], json!(["admin::owner"]));
    decide(&dee, &id, "approve").await.refused(404, "not_found");
    assert!(!exists(&app, BO).await);

    decide(&owner, &id, "approve").await.ok();
    let history = app.history(&Person { id, ..Person::default() }).await;
    assert_eq!(history[..3], ["created", "guest_approved", "guest_approved"]);
}

#[tokio::test]
async fn the_sponsor_hears_of_a_refusal_and_of_silence_and_the_office_of_silence() {
    let (app, sue, _) = start().await;
    let dee = dean(&app, "Dee Dean", &[]).await;
    let (refused, ignored) =
        (ask(&sue, "Bo Ng", json!({})).await, ask(&sue, "Cy Ito", json!({})).await);
    let withdrawn = format!("/api/v1/sponsored/requests/{}", ask(&sue, "Di Roy", json!({})).await);
    dee.delete(&withdrawn).await.refused(404, "not_found");
    sue.delete(&withdrawn).await.has_status(204);
    decide(&dee, &refused, "refuse").await.ok();
    decide(&dee, &refused, "approve").await.refused(404, "not_found");
    assert_eq!(
        mails_about(&app, &sue.person.email, "refused, with the reason “We have met”").await.len(),
        1
    );

    for (now, alerts) in
        [("2031-03-06T08:59:00Z", 0), ("2031-03-06T09:00:00Z", 1), ("2031-03-10T09:00:00Z", 1)]
    {
        app.advance_to(now).await;
        assert_eq!(mails_about(&app, OWNER, "Cy Ito").await.len(), alerts, "{now}");
        assert_eq!(mails_about(&app, &dee.person.email, "Cy Ito").await.len(), 1 + alerts, "{now}");
    }
    app.set_clock("2031-03-17T09:00:00Z");
    decide(&app.sign_in(&dee.person.email).await, &ignored, "approve")
        .await
        .refused(404, "not_found");
    assert_eq!(mails_about(&app, &sue.person.email, "nobody answered in time").await.len(), 1);
    let states = async |day| {
        column(&later(&app, &sue, day).await.all("/api/v1/sponsored/requests").await, "state")
    };
    assert_eq!(
        [states("2031-04-01").await, states("2031-04-02").await],
        [vec!["refused", "lapsed"], vec![]]
    );
}

#[tokio::test]
async fn erasure_takes_the_requests_that_name_someone() {
    let (app, sue, gil) = start().await;
    let (dee, owner) = (dean(&app, "Dee Dean", &[]).await, app.owner().await);
    ask(&sue, "Gil Guest", json!({"access_from": "2031-03-20"})).await;
    let other = ask(&sue, "Cy Ito", json!({})).await;
    ask(&sue, "Bo Ng", json!({})).await;
    for person in [app.add("Bo Ng", json!({})).await, gil] {
        owner.act(&person, "suspend").await.ok();
        owner.act(&person, "erase").await.ok();
    }
    app.settle().await;
    assert_eq!(to_decide(&dee).await, [other]);
    let items = json!(app.aws.table.items().unwrap()).to_string();
    assert!(!items.contains(BO) && !items.contains("gil.guest@"));
}

#[tokio::test]
async fn only_an_owner_names_the_approving_role_which_then_stays() {
    let (app, ..) = start().await;
    let (owner, visitor) = (app.owner().await, "/api/v1/roles/staff::visitor");
    assert_eq!(
        owner.put(visitor, json!({"approved_by": "staff::none"})).await.invalid_fields(),
        ["approved_by"]
    );
    owner.put(visitor, json!({"approved_by": "staff::finance"})).await.ok();
    owner
        .put("/api/v1/roles/staff::roles", json!({"features": ["authorization.roles_change"]}))
        .await
        .ok();
    let editor = app.join("Ed Itor", json!({"roles": ["staff::roles"]})).await;
    editor.put(visitor, json!({"approved_by": null})).await.refused(403, "forbidden");
    editor.delete("/api/v1/roles/staff::finance").await.refused(409, "role_in_use");
    assert_eq!(
        editor.put(visitor, json!({"label": "Caller"})).await.ok()["approved_by"],
        "staff::finance"
    );
}

#[tokio::test]
async fn a_sponsor_who_is_back_from_a_gap_that_nothing_has_recorded_can_be_approved() {
    let app = App::start().await;
    let (sue, dee) = (app.sponsor("Sue Sponsor", &[]).await, app.sponsor("Dee Dean", &[]).await);
    app.owner()
        .await
        .put("/api/v1/roles/staff::visitor", json!({"approved_by": "staff::head"}))
        .await
        .ok();
    let stay = json!({"access_until": "2031-03-10", "reason": "A talk"});
    let asked = sue.try_invite("Gil Guest", stay).await.has_status(202).json();
    let later = json!([{"access_from": "2031-03-03T09:20:00Z"}]);
    app.edit(&sue.person, json!({"access_until": "2031-03-03T09:10:00Z", "later_windows": later}))
        .await;

    app.set_clock("2031-03-03T09:30:00Z");

    let path = format!("/api/v1/approvals/{}/approve", asked["id"].as_str().unwrap());
    assert_eq!(dee.post(&path, json!({})).await.ok()["state"], "approved");
}
