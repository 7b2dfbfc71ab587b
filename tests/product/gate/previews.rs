//! A preview binds nothing: what a row does to ownership is judged when it is applied.

use chrono::TimeDelta;
use serde_json::json;

use super::{each, holder_of, pairs, ways::Batch};
use crate::harness::{App, Client, OWNER, Person};

/// What a bulk action that was harmless at its preview has come to do.
#[derive(Clone, Copy, Debug)]
enum Grant {
    Role,
    Time,
    Return,
}

const GRANTS: [Grant; 3] = [Grant::Role, Grant::Time, Grant::Return];

/// The preview, whom it is about, and an owner's browser whose password is 30 minutes old.
async fn outdated(app: &App, grant: Grant) -> (Batch, Person, Client) {
    let pat = holder_of(app, "admin::owner", json!({"access_until": "2031-12-31"})).await;
    let (owner, browser) = (app.owner().await, app.open_browser(OWNER).await);
    app.advance_by(TimeDelta::minutes(30)).await;
    let submit = async |action: &str, form: &[(&str, &str)]| {
        browser.submit(&format!("{}/{action}", pat.page()), form).await.redirect();
    };
    let bulk = match grant {
        Grant::Role => {
            let roles = json!({"roles": ["admin::owner", "staff::finance"]});
            let bulk = Batch::bulk(&owner, "add_roles", &pat, roles).await;
            submit("edit", &[("roles", "staff::general")]).await;
            submit("edit", &[("email", "new@elsewhere.example")]).await;
            submit("reset-sign-in", &[]).await;
            bulk
        }
        Grant::Time => {
            let sooner = json!({"access_until": "2031-09-30"});
            let bulk = Batch::bulk(&owner, "dates", &pat, sooner).await;
            submit("edit", &[("access_until", "2031-03-31")]).await;
            bulk
        }
        Grant::Return => {
            submit("edit", &[("roles", "staff::general")]).await;
            submit("suspend", &[]).await;
            let bulk = Batch::bulk(&owner, "reactivate", &pat, json!({})).await;
            app.edit(&pat, json!({"roles": ["admin::owner"]})).await;
            bulk
        }
    };
    app.settle().await;
    assert_eq!(bulk.outcomes().await, ["update"]);
    (bulk, pat, browser)
}

async fn apply_in(app: &App, browser: &Client, bulk: &Batch) -> Vec<String> {
    browser.submit(&format!("/settings/bulk/{}", bulk.id), &[]).await.redirect();
    app.settle().await;
    bulk.outcomes().await
}

#[tokio::test]
async fn a_row_that_has_come_to_grant_ownership_is_refused_after_an_old_password() {
    each(GRANTS, async |app, grant| {
        let (bulk, pat, browser) = outdated(app, grant).await;
        let before = app.read(&pat).await;
        assert_eq!(apply_in(app, &browser, &bulk).await, ["password_needed"]);
        assert_eq!(app.read(&pat).await, before);
    })
    .await;
}

#[tokio::test]
async fn it_is_applied_after_a_fresh_password_or_through_the_api() {
    each(pairs(&GRANTS, &["page", "api"]), async |app, (grant, way)| {
        let (bulk, pat, _) = outdated(app, grant).await;
        let before = app.read(&pat).await;
        let outcomes = match way {
            "page" => apply_in(app, &app.open_browser(OWNER).await, &bulk).await,
            _ => bulk.apply(app).await,
        };
        let after = app.read(&pat).await;
        assert_eq!(outcomes, ["update"]);
        assert!(after != before && after["roles"].to_string().contains("admin::owner"), "{after}");
    })
    .await;
}

#[tokio::test]
async fn a_row_that_grants_no_ownership_needs_no_password() {
    let app = App::start().await;
    let pat = holder_of(&app, "admin::owner", json!({})).await;
    let (owner, browser) = (app.owner().await, app.open_browser(OWNER).await);
    app.advance_by(TimeDelta::minutes(30)).await;
    for (action, body) in [
        ("add_roles", json!({"roles": ["admin::owner", "staff::finance"]})),
        ("dates", json!({"access_until": "2031-09-30"})),
    ] {
        let bulk = Batch::bulk(&owner, action, &pat, body).await;
        assert_eq!(apply_in(&app, &browser, &bulk).await, ["update"], "{action}");
    }
}
