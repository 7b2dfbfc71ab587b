//! Whoever may suspend someone protected may also end their access on a day, and do no more.

use serde_json::{Value, json};

use super::{
    GAP, days_with_access, each, holder_of, is_kept_out, pairs, separate_terms, touching_terms,
    ways::{Batch, Sender, Way},
};
use crate::harness::App;

const ADMIN: &str = "admin::people";
const RESTRICTED: &str = "staff::payroll";

#[tokio::test]
async fn someone_protected_can_be_given_a_last_day_and_then_an_earlier_one() {
    each(pairs(&Way::ALL, &[ADMIN, RESTRICTED]), async |app, (way, role)| {
        let (pat, sender) = (holder_of(app, role, json!({})).await, way.sender(app).await);
        for day in ["2031-12-31", "2031-06-30"] {
            assert_eq!(sender.last_day(&pat, day).await, "ok");
            assert_eq!(app.read(&pat).await["access_until"], day);
        }
        let session = app.sign_in(&pat.email).await;

        assert_eq!(sender.last_day(&pat, "2031-03-02").await, "ok");
        assert_eq!(app.causes(&pat).await, ["access_ended"]);
        session.get("/api/v1/me").await.refused(401, "not_signed_in");
    })
    .await;
}

#[tokio::test]
async fn the_day_that_they_have_already_succeeds_and_changes_nothing() {
    each(Way::ALL, async |app, way| {
        let pat = holder_of(app, RESTRICTED, json!({"access_until": "2031-06-30"})).await;
        let history = app.history(&pat).await;
        assert_eq!(way.sender(app).await.last_day(&pat, "2031-06-30").await, "ok");
        assert_eq!(app.history(&pat).await, history);
    })
    .await;
}

#[tokio::test]
async fn it_ends_or_shortens_the_next_term_of_someone_between_terms() {
    let days = [("2031-04-14", &[][..]), ("2031-07-31", &[]), ("2031-10-15", &["10-15"])];
    each(pairs(&Way::ALL, &days), async |app, (way, (day, left))| {
        let pat = holder_of(app, RESTRICTED, separate_terms()).await;
        app.advance_to(GAP).await;
        assert_eq!(way.sender(app).await.last_day(&pat, day).await, "ok");
        assert_eq!(days_with_access(app, &pat, &["07-31", "10-15", "10-16"]).await, left);
        is_kept_out(app, &pat).await;
    })
    .await;
}

#[tokio::test]
async fn it_cuts_terms_that_touch() {
    each(Way::ALL, async |app, way| {
        let pat = holder_of(app, ADMIN, touching_terms()).await;
        assert_eq!(way.sender(app).await.last_day(&pat, "2031-03-15").await, "ok");
        let days = ["03-04", "03-11", "03-15", "03-16", "06-30"];
        assert_eq!(days_with_access(app, &pat, &days).await, days[..3]);
    })
    .await;
}

#[tokio::test]
async fn every_other_change_to_them_is_refused_whole() {
    let sooner = "2031-06-30";
    let dates = [
        json!({"access_until": "2032-06-30"}),
        json!({"access_until": null}),
        json!({"access_from": "2031-03-10"}),
        json!({"access_from": "2031-05-01"}),
        json!({"access_until": sooner, "access_from": "2031-03-10"}),
        json!({"access_until": sooner, "access_from": "2031-05-01"}),
    ];
    let details = [
        json!({"access_until": sooner, "roles": [RESTRICTED, "staff::finance"]}),
        json!({"access_until": sooner, "roles": ["staff::general"]}),
    ];
    let role_ends = [
        json!({"roles_until": {RESTRICTED: sooner}}),
        json!({"access_until": sooner, "roles_until": {RESTRICTED: "2031-05-01"}}),
    ];
    let others = [
        json!({"access_until": sooner, "last_name": "Costa"}),
        json!({"access_until": sooner, "email": "mo@elsewhere.example"}),
        json!({"access_until": sooner, "fields": {"phone": "0100"}}),
        json!({"access_until": sooner, "scopes": ["london"]}),
        json!({"access_until": sooner, "later_windows": [{"access_from": "2032-01-01"}]}),
    ];
    each(Way::ALL, async |app, way| {
        let pat = holder_of(app, RESTRICTED, json!({})).await;
        app.edit(&pat, json!({"access_from": "2031-04-01", "access_until": "2031-12-31"})).await;
        let sender = way.sender(app).await;
        app.settle().await;
        let before = app.read(&pat).await;
        let changes: &[&[Value]] = match way {
            Way::Bulk => &[&dates],
            Way::Scim => &[&dates, &details],
            Way::File => &[&dates, &details, &role_ends],
            Way::Session | Way::Key => &[&dates, &details, &role_ends, &others],
        };
        for change in changes.concat() {
            assert_eq!(sender.send(&pat, &change).await, "forbidden", "{change}");
            assert_eq!(app.read(&pat).await, before, "{change}");
        }
    })
    .await;
}

#[tokio::test]
async fn a_faulty_day_is_named_as_it_is_for_anyone() {
    each(pairs(&[Way::Session, Way::Key], &["soon", "2031-02-01"]), async |app, (way, day)| {
        let pat = holder_of(app, ADMIN, json!({"access_from": "2031-03-01"})).await;
        let client = way.sender(app).await.client;
        let reply = client.patch(&pat.api(), json!({"access_until": day})).await;
        assert_eq!(reply.invalid_fields(), ["access_until"]);
    })
    .await;
}

#[tokio::test]
async fn only_an_owner_takes_it_back() {
    each(["2031-06-30", "2031-03-02"], async |app, day| {
        let pat = holder_of(app, RESTRICTED, json!({"access_until": "2031-12-31"})).await;
        let sender = Way::Session.sender(app).await;
        let bulk = Batch::bulk(&sender.client, "dates", &pat, json!({"access_until": day})).await;
        assert_eq!(bulk.apply(app).await, ["update"]);

        assert_eq!(bulk.undo().await.apply(app).await, ["forbidden"]);
        assert_eq!(sender.last_day(&pat, "2031-12-31").await, "forbidden");
        assert_eq!(app.read(&pat).await["access_until"], day);
        app.edit(&pat, json!({"access_until": "2031-12-31"})).await;
    })
    .await;
}

#[tokio::test]
async fn nobody_gives_themselves_a_last_day() {
    each([Way::Session, Way::Scim, Way::File, Way::Bulk], async |app, way| {
        for client in [app.manager("Mo Manager", &[]).await, app.owner().await] {
            let me = client.person.clone();
            assert_eq!(Sender { app, way, client }.last_day(&me, "2031-06-30").await, "forbidden");
            assert_eq!(app.read(&me).await["access_until"], Value::Null);
        }
    })
    .await;
}

#[tokio::test]
async fn nor_does_anyone_who_could_not_suspend_them() {
    let cases = [("users_view", "london", 403), ("users_change", "leeds", 404)];
    each(cases, async |app, (feature, scope, status)| {
        let pat = holder_of(app, RESTRICTED, json!({"scopes": ["london"]})).await;
        let role = json!({"features": [format!("authorization.{feature}")]});
        app.owner().await.put("/api/v1/roles/staff::desk", role).await.ok();
        let dee = app.join("Dee Desk", json!({"roles": ["staff::desk"], "scopes": [scope]})).await;
        dee.patch(&pat.api(), json!({"access_until": "2031-06-30"})).await.has_status(status);
    })
    .await;
}

#[tokio::test]
async fn an_edit_that_the_clock_ends_at_once_is_still_judged() {
    let app = App::start().await;
    let manager = app.manager("Mo Manager", &[]).await;
    let ana = app.add("Ana Silva", json!({})).await;
    let pat = holder_of(&app, RESTRICTED, json!({"access_from": "2031-03-01"})).await;
    let owner = json!({"roles": ["admin::owner"], "roles_until": {"admin::owner": "2031-03-01"}});
    let term = json!({
        "access_from": "2030-01-01", "access_until": "2030-06-30",
        "later_windows": [{"access_from": "2031-03-01"}],
    });
    for (person, change) in [(&ana, owner), (&pat, term)] {
        manager.patch(&person.api(), change).await.refused(403, "forbidden");
    }
}
