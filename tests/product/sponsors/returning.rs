//! Guests who come back, and later terms.

use serde_json::{Value, json};

use super::{define, later, mails_about, start};
use crate::{
    gate::each,
    harness::{App, Client, PASSWORD, Person, Request},
};

fn in_autumn(sponsor: &Client, name: &str) -> Request {
    sponsor
        .try_invite(name, json!({"email": "gil.guest@uni.example", "access_until": "2031-10-31"}))
}

async fn tom_in_september(app: &App) -> Client {
    later(app, &app.sponsor("Tom Other", &["london/maths"]).await, "2031-09-01").await
}

#[tokio::test]
async fn a_former_guest_starts_a_new_term_on_their_profile_as_a_new_guest_would() {
    let (app, sue, gil) = start().await;
    let old_session = app.sign_in(&gil.email).await;
    app.edit(&gil, json!({"roles_until": {"staff::visitor": "2031-03-10"}})).await;
    define(&app, "staff::lecturer", 90).await;
    let tom = tom_in_september(&app).await;

    let members =
        json!({"email": gil.email, "roles": ["staff::lecturer"], "access_until": "2031-10-31"});
    assert_eq!(tom.try_invite("GÍL guest", members).await.has_status(201).json()["id"], gil.id);

    let profile = app.read(&gil).await;
    let expected = json!({
        "first_name": "Gil", "status": "user::active", "roles": ["staff::lecturer"], "roles_until": {},
        "scopes": ["london/maths"], "sponsor_id": tom.person.id,
        "access_from": "2031-09-01", "access_until": "2031-10-31",
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(name, value)| assert_eq!(profile[name], *value, "{name}"));
    assert_eq!(mails_about(&app, &gil.email, "has started").await.len(), 1);
    app.sign_in(&gil.email).await;
    old_session.get("/api/v1/me").await.has_status(401);
    assert!(app.sign_in(&sue.person.email).await.all("/api/v1/sponsored").await.is_empty());
}

#[tokio::test]
async fn one_who_never_accepted_is_invited_and_one_who_comes_later_waits() {
    let (app, sue, gil) = start().await;
    let bo = sue.invite("Bo Ng", "2031-03-10").await;
    app.edit(&bo, json!({"personal_email": "old@home.example"})).await;
    let tom = tom_in_september(&app).await;

    assert_eq!(tom.invite("Bo Ng", "2031-10-31").await.id, bo.id);
    assert_eq!(app.read(&bo).await["status"], "user::inactive");
    let address = json!({"email": "mine@elsewhere.example"});
    tom.patch(&format!("/api/v1/sponsored/{}", bo.id), address).await.refused(403, "forbidden");
    app.confirm(&bo).await;

    let dates = json!({"access_from": "2031-10-01", "access_until": "2031-10-31"});
    tom.try_invite("Gil Guest", dates).await.has_status(201);
    app.try_sign_in(&gil.email, PASSWORD).await.says("starts on 1 October");
    app.advance_to("2031-10-01T00:00:00Z").await;
    app.sign_in(&gil.email).await;
}

#[tokio::test]
async fn anyone_else_gets_one_answer_and_is_left_as_they_were() {
    let cases = [
        "renamed",
        "cut short",
        "suspended",
        "ended",
        "office's role",
        "had such a role",
        "no guest",
        "moved",
        "deactivated",
        "present",
    ];
    each(cases, async |app, case| {
        let sue = app.sponsor("Sue Sponsor", &[]).await;
        let gil = app.confirm(&sue.invite("Gil Guest", "2031-03-10").await).await.person;
        let (owner, both) = (app.owner().await, ["staff::visitor", "staff::finance"]);
        let edit = match case {
            "renamed" => json!({"first_name": "Jill"}),
            "cut short" => json!({"access_until": "2031-03-09"}),
            "office's role" => json!({"roles": both}),
            "had such a role" => {
                json!({"roles": both, "roles_until": {"staff::finance": "2031-03-05"}})
            }
            "no guest" => json!({"sponsor_id": null}),
            "present" => json!({"access_until": "2031-09-30"}),
            _ => json!({}),
        };
        app.edit(&gil, edit).await;
        match case {
            "suspended" => drop(owner.act(&gil, "suspend").await.ok()),
            "ended" => drop(sue.end(&gil).await.ok()),
            "deactivated" => drop(owner.delete(&format!("/scim/v2/Users/{}", gil.id)).await.ok()),
            "moved" => {
                app.edit(&gil, json!({"email": "other@uni.example"})).await;
                app.edit(&gil, json!({"email": gil.email})).await;
            }
            _ => {}
        }
        let tom = tom_in_september(app).await;
        let before = app.read(&gil).await;

        let reply = in_autumn(&tom, "Gil Guest").await;

        reply.refused(409, "email_taken");
        assert_eq!(
            reply.json()["detail"],
            "You cannot invite anyone at this address. Ask your HR or IT office."
        );
        assert_eq!(app.read(&gil).await, before);
    })
    .await;
}

fn book(sponsor: &Client, from: &str, until: &str, more: Value) -> Request {
    let mut members = json!({"access_from": from, "access_until": until});
    members.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    sponsor.try_invite("Gil Guest", members)
}

#[tokio::test]
async fn a_sponsor_books_a_later_term_for_their_own_guest_within_their_limit() {
    let (app, sue, gil) = start().await;
    define(&app, "staff::lecturer", 90).await;
    let tom = app.sponsor("Tom Other", &[]).await;
    book(&tom, "2031-05-01", "2031-05-31", json!({})).await.refused(409, "email_taken");
    book(&sue, "2031-03-10", "2031-05-31", json!({}))
        .await
        .says("One of your guests has this address");
    assert_eq!(
        book(&sue, "2031-05-01", "2031-06-02", json!({})).await.invalid_fields(),
        ["access_until"]
    );
    let other_role = json!({"roles": ["staff::lecturer"]});
    assert_eq!(
        book(&sue, "2031-05-01", "2031-05-31", other_role).await.invalid_fields(),
        ["roles"]
    );

    let guest = book(&sue, "2031-05-01", "2031-05-31", json!({})).await.has_status(201).json();

    assert_eq!((&guest["id"], &guest["access_until"]), (&json!(gil.id), &json!("2031-03-10")));
    assert_eq!(
        guest["later_windows"],
        json!([{"access_from": "2031-05-01", "access_until": "2031-05-31"}])
    );
    app.edit(&gil, json!({"access_until": "2031-03-08"})).await;
    book(&sue, "2031-03-09", "2031-05-31", json!({})).await.refused(403, "forbidden");
}

async fn roles_until(app: &App, guest: &Person) -> Value {
    app.read(guest).await["roles_until"].take()
}

#[tokio::test]
async fn a_role_that_ends_on_the_last_day_is_renewed_with_it_and_the_guest_is_told() {
    let (app, sue, gil) = start().await;
    app.edit(&gil, json!({"roles_until": {"staff::visitor": "2031-03-10"}})).await;
    sue.renew(&gil, "2031-03-20").await.ok();
    assert_eq!(roles_until(&app, &gil).await, json!({"staff::visitor": "2031-03-20"}));

    later(&app, &sue, "2031-03-25").await.renew(&gil, "2031-04-20").await.ok();

    assert_eq!(app.read(&gil).await["roles"], json!(["staff::visitor"]));
    assert_eq!(roles_until(&app, &gil).await, json!({"staff::visitor": "2031-04-20"}));
    let told = mails_about(&app, &gil.email, "has been renewed").await;
    assert!(told.last().unwrap().contains("Your last day of access is 20 April 2031"), "{told:?}");
}

#[tokio::test]
async fn renewing_up_to_a_roles_last_day_does_not_make_that_day_move() {
    let (app, sue, gil) = start().await;
    app.edit(&gil, json!({"roles_until": {"staff::visitor": "2031-03-20"}})).await;
    sue.renew(&gil, "2031-03-20").await.ok();
    sue.renew(&gil, "2031-03-25").await.has_status(422);
    later(&app, &sue, "2031-03-22").await.renew(&gil, "2031-03-25").await.has_status(403);
}

#[tokio::test]
async fn an_ended_guest_shows_the_day_on_which_they_were_ended() {
    let (app, sue, gil) = start().await;
    assert_eq!(sue.end(&gil).await.ok()["ended_at"], "2031-03-03T09:00:00Z");
    sue.get("/sponsored").await.says("Last day: <strong>3 Mar 2031");
    let owner = app.owner().await;
    owner.get(&gil.page()).await.says("Access ended earlier, on 3 March 2031 at 09:00");
    assert!(!owner.get("/settings/staff").await.page().contains("10 Mar 2031"));
}
