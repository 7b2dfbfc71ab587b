//! A sponsor hands over or adds only what they could give a new guest today.

use serde_json::{Value, json};

use super::each;
use crate::harness::{App, Client, Person, Request};

const CORRECTED: &str = "right@elsewhere.example";

/// Sue, who can give `staff::visitor` until 1 June, and her invitee Gil, who has it until 1 April.
async fn invited(app: &App) -> (Client, Person) {
    let sue = app.sponsor("Sue Sponsor", &[]).await;
    let gil = sue.invite("Gil Guest", "2031-04-01").await;
    (sue, gil)
}

fn correct(sponsor: &Client, guest: &Person) -> Request {
    sponsor.patch(&format!("/api/v1/sponsored/{}", guest.id), json!({"email": CORRECTED}))
}

async fn is_offered(sponsor: &Client, guest: &Person) -> bool {
    sponsor.get("/sponsored").await.page().contains(&format!("/sponsored/{}/address", guest.id))
}

async fn renewable_until(sponsor: &Client) -> Value {
    sponsor.all("/api/v1/sponsored").await[0]["renewable_until"].take()
}

fn later_term(from: &str, until: &str) -> Value {
    json!({"later_windows": [{"access_from": from, "access_until": until}]})
}

#[tokio::test]
async fn an_address_is_not_corrected_once_the_sponsor_could_not_make_that_guest() {
    let changes = [
        ("guest", json!({"access_until": "2034-04-01"})),
        ("guest", json!({"access_until": "2031-06-02"})),
        ("guest", json!({"access_until": null})),
        ("guest", later_term("2031-04-02", "2034-04-01")),
        ("guest", later_term("2032-01-01", "2032-01-31")),
        ("guest", json!({"roles_until": {"staff::visitor": "2031-03-20"}})),
        ("sponsor", json!({"access_until": "2031-03-20"})),
        ("sponsor", json!({"roles": ["staff::general"]})),
        ("staff::head", json!({"can_sponsor": false})),
        ("staff::visitor", json!({"sponsor_days": 10})),
    ];
    each(changes, async |app, (subject, change)| {
        let (sue, gil) = invited(app).await;
        match subject {
            "guest" => app.edit(&gil, change).await,
            "sponsor" => app.edit(&sue.person, change).await,
            role => app.owner().await.put(&format!("/api/v1/roles/{role}"), change).await.ok(),
        };

        correct(&sue, &gil).await.refused(403, "forbidden");
        assert!(!is_offered(&sue, &gil).await);
        let page = format!("/sponsored/{}/address", gil.id);
        sue.submit(&page, &[("email", CORRECTED)]).await.has_status(403);
        assert_eq!(app.read(&gil).await["email"], gil.email);
    })
    .await;
}

#[tokio::test]
async fn it_is_corrected_while_all_their_access_is_within_the_sponsors_limit() {
    let changes =
        [json!({}), json!({"access_until": "2031-06-01"}), later_term("2031-05-01", "2031-06-01")];
    each(changes, async |app, change| {
        let (sue, gil) = invited(app).await;
        app.edit(&gil, change).await;
        assert!(is_offered(&sue, &gil).await);
        app.confirm(&Person::of(&correct(&sue, &gil).await.ok())).await;
    })
    .await;
}

#[tokio::test]
async fn a_renewal_stops_at_the_last_day_of_the_guests_role() {
    each([("2031-04-20", json!("2031-04-20")), ("2031-03-31", Value::Null)], async |app, case| {
        let ((role_ends, limit), (sue, gil)) = (case, invited(app).await);
        app.edit(&gil, json!({"roles_until": {"staff::visitor": role_ends}})).await;

        assert_eq!(sue.renew(&gil, "2031-04-21").await.invalid_fields(), ["access_until"]);
        assert_eq!(renewable_until(&sue).await, limit);
        assert_eq!(sue.renew(&gil, role_ends).await.status == 200, !limit.is_null());
    })
    .await;
}

#[tokio::test]
async fn it_goes_on_while_they_have_another_role_that_sponsors_give() {
    let app = App::start().await;
    let (sue, gil) = invited(&app).await;
    app.owner().await.put("/api/v1/roles/staff::lecturer", json!({"sponsor_days": 90})).await.ok();
    let (roles, ends) =
        (["staff::visitor", "staff::lecturer"], json!({"staff::visitor": "2031-04-20"}));
    app.edit(&gil, json!({"roles": roles, "roles_until": ends})).await;

    assert_eq!(renewable_until(&sue).await, "2031-06-01");
    sue.renew(&gil, "2031-06-01").await.ok();
}
