//! Every route, as every kind of caller.

use std::collections::BTreeSet;

use serde_json::json;
use staffroom_functions::http::HTTP_FUNCTIONS;

use super::{Attempt, OpenTo, Row, SCOPE, Scene, table};
use crate::harness::{App, Client, has_writes};

#[test]
fn the_table_has_a_row_for_every_route_and_no_other() {
    let routes = HTTP_FUNCTIONS.iter().flat_map(|(_, routes)| routes().list().to_vec());
    let served: BTreeSet<_> = routes.map(|(method, path)| format!("{method} {path}")).collect();
    let listed: BTreeSet<_> = table().iter().map(|row| row.route.to_owned()).collect();
    let unmatched: Vec<_> = served.symmetric_difference(&listed).collect();
    assert!(unmatched.is_empty(), "add or remove rows in tests/product/routes for {unmatched:#?}");
}

/// Walks the table as someone who should be let in wherever it says `rank` or less.
async fn walk(app: &App, caller: Client, rank: OpenTo) {
    let scene = Scene { app, caller: &caller };
    for row in table() {
        let request = row.request(&scene, &row.prepare(&scene).await);
        let (reply, calls) = app.calls_of(request).await;
        let is_sent_to_sign_in = reply.header("location").starts_with("/sign-in");
        if rank >= row.open_to {
            reply.has_status(row.success);
            assert!(!is_sent_to_sign_in || row.open_to == OpenTo::Anyone, "{reply}");
            continue;
        }
        match (rank, row.is_api()) {
            (OpenTo::Anyone, _) if row.is_scim() => drop(reply.scim_error(401, "")),
            _ if row.is_scim() => drop(reply.scim_error(403, "")),
            (OpenTo::Anyone, true) => reply.refused(401, "not_signed_in"),
            (OpenTo::Anyone, false) => assert!(is_sent_to_sign_in, "{reply}"),
            (_, true) => reply.refused(403, "forbidden"),
            (_, false) => drop(reply.has_status(403)),
        }
        assert!(!has_writes(&calls), "{} was refused, yet called {calls}", row.route);
    }
}

#[tokio::test]
async fn anonymous() {
    let app = App::with_passkeys().await;
    walk(&app, app.anonymous(), OpenTo::Anyone).await;
}

#[tokio::test]
async fn plain_staff() {
    let app = App::with_passkeys().await;
    walk(&app, app.join("Pat Plain", json!({"scopes": [SCOPE]})).await, OpenTo::Staff).await;
}

/// Being one opens nothing that is closed to other staff.
#[tokio::test]
async fn a_sponsor() {
    let app = App::with_passkeys().await;
    walk(&app, app.sponsor("Sue Sponsor", &[SCOPE]).await, OpenTo::Staff).await;
}

#[tokio::test]
async fn a_scoped_manager() {
    let app = App::with_passkeys().await;
    walk(&app, app.manager("Max Manager", &[SCOPE]).await, OpenTo::Managers).await;
}

#[tokio::test]
async fn a_people_administrator() {
    let app = App::with_passkeys().await;
    let caller = app.join("Pia People", json!({"roles": ["admin::people"]})).await;
    walk(&app, caller, OpenTo::PeopleAdministrators).await;
}

#[tokio::test]
async fn an_owner() {
    let app = App::with_passkeys().await;
    walk(&app, app.owner().await, OpenTo::Owners).await;
}

/// A key has its roles' powers over the API, but no pages and no account.
#[tokio::test]
async fn an_api_key() {
    let app = App::with_passkeys().await;
    let key = app.key(&["admin::people"]).await;
    let scene = Scene { app: &app, caller: &key };
    // A key can only read reviews, which `reviews/seeing.rs` tests.
    let is_tried = |row: &&Row| row.open_to != OpenTo::Anyone && !row.route.contains("/v1/reviews");
    for row in table().iter().filter(is_tried) {
        // What is prepared for an account would need one, so those routes get any request.
        let is_personal = row.open_to == OpenTo::Staff;
        let attempt =
            if is_personal || !row.is_api() { Attempt::at("x") } else { row.prepare(&scene).await };
        let reply = row.request(&scene, &attempt).await;
        if !row.is_api() {
            assert!(reply.redirect().starts_with("/sign-in"), "{reply}");
        } else if is_personal || row.open_to == OpenTo::Owners {
            reply.has_status(403);
        } else {
            reply.has_status(row.success);
        }
    }
}
