//! An undo does not overrule a system that has since asked for the same, and says what it did.

use serde_json::{Value, json};

use super::{
    each,
    ways::{Batch, STAFFROOM, Sender, Way, scim_user},
};
use crate::{
    harness::{App, Person},
    scim::{patch, user},
    webhooks::Hook,
};

const LECTURER: &str = "staff::lecturer";
const FINANCE: &str = "staff::finance";
const ACADEMIC: &str = "staff::academic";
const SOONER: &str = "2031-06-30";

/// A request that succeeds, and finds Ana as it wants her.
#[derive(Debug)]
enum Asked {
    Edit(Way, Value),
    Put(Value),
    Operation(Value),
    /// An `op` that names her, on a group's members.
    Member(&'static str, &'static str),
    /// A group's members replaced by nobody, with this method.
    Emptied(&'static str, &'static str),
    /// A file with this heading and cell, which is never applied.
    Preview(&'static str, &'static str),
}

impl Asked {
    async fn send(self, app: &App, ana: &Person) {
        let key = app.key(&["admin::people"]).await;
        let group = |role| format!("/scim/v2/Groups/{role}");
        let members = |op, value| patch(json!([{"op": op, "path": "members", "value": value}]));
        let request = match self {
            Self::Edit(way, members) => {
                let sender = Sender { app, way, client: key };
                return assert_eq!(sender.send(ana, &members).await, "ok");
            }
            Self::Preview(heading, cell) => {
                let file = format!("email,{heading}\n{},{cell}", ana.email);
                let import = Batch::import(&key, "", &file).await;
                return assert_eq!(import.outcomes().await, ["unchanged"]);
            }
            Self::Put(mut attributes) => {
                attributes["userName"] = json!(ana.email);
                key.put(&scim_user(ana), user("Ana Silva", attributes))
            }
            Self::Operation(one) => key.patch(&scim_user(ana), patch(json!([one]))),
            Self::Member(op, role) => {
                key.patch(&group(role), members(op, json!([{"value": ana.id}])))
            }
            Self::Emptied("PUT", role) => {
                let label = key.get(&group(role)).await.ok()["displayName"].take();
                key.put(&group(role), json!({"displayName": label, "members": []}))
            }
            Self::Emptied(_, role) => key.patch(&group(role), members("replace", json!([]))),
        };
        request.await.ok();
    }
}

/// Ana, a lecturer in finance until December, and a bulk action that has been done to her.
async fn done(app: &App, action: &str) -> (Person, Batch) {
    let members = json!({"roles": [LECTURER, FINANCE], "access_until": "2031-12-31"});
    let ana = app.add("Ana Silva", members).await;
    let body = match action {
        "remove_roles" => json!({"roles": [FINANCE]}),
        "add_roles" => json!({"roles": [ACADEMIC]}),
        _ => json!({"access_until": SOONER}),
    };
    let bulk = Batch::bulk(&app.owner().await, action, &ana, body).await;
    assert_eq!(bulk.apply(app).await, ["update"]);
    (ana, bulk)
}

/// Each request follows `action` and changes nothing that shows. The undo then has `outcome`.
async fn undo_after(action: &str, requests: impl IntoIterator<Item = Asked>, outcome: &str) {
    each(requests, async |app, asked| {
        let (ana, bulk) = done(app, action).await;
        let left = app.read(&ana).await;
        asked.send(app, &ana).await;
        assert_eq!(app.read(&ana).await, left);

        assert_eq!(bulk.undo().await.apply(app).await, [outcome]);
        assert_eq!(app.read(&ana).await == left, outcome == "changed_since");
    })
    .await;
}

/// The same members from each system that syncs, and then `others`.
fn synced(members: Value, others: impl IntoIterator<Item = Asked>) -> Vec<Asked> {
    Way::SYNCS.map(|way| Asked::Edit(way, members.clone())).into_iter().chain(others).collect()
}

#[tokio::test]
async fn a_role_that_a_system_has_also_taken_away_is_not_given_back() {
    let others = [
        Asked::Put(json!({"roles": [{"value": LECTURER}]})),
        Asked::Operation(json!({"op": "remove", "path": format!("roles[value eq \"{FINANCE}\"]")})),
        Asked::Member("remove", FINANCE),
        Asked::Emptied("PUT", FINANCE),
        Asked::Emptied("PATCH", FINANCE),
    ];
    undo_after("remove_roles", synced(json!({"roles": [LECTURER]}), others), "changed_since").await;
}

#[tokio::test]
async fn a_role_that_a_system_has_also_given_is_not_taken_away() {
    let roles = [LECTURER, FINANCE, ACADEMIC];
    let others = [
        Asked::Put(json!({"roles": roles.map(|role| json!({"value": role}))})),
        Asked::Operation(json!({"op": "add", "path": "roles", "value": [{"value": ACADEMIC}]})),
        Asked::Member("add", ACADEMIC),
    ];
    undo_after("add_roles", synced(json!({"roles": roles}), others), "changed_since").await;
}

#[tokio::test]
async fn a_last_day_that_a_system_has_also_given_is_not_moved_back() {
    let put = Asked::Put(json!({STAFFROOM: {"accessUntil": SOONER}}));
    undo_after("dates", synced(json!({"access_until": SOONER}), [put]), "changed_since").await;
}

#[tokio::test]
async fn nor_if_it_did_so_after_the_undos_preview() {
    let app = App::start().await;
    let (ana, bulk) = done(&app, "remove_roles").await;
    let undo = bulk.undo().await;
    Asked::Member("remove", FINANCE).send(&app, &ana).await;
    assert_eq!(undo.apply(&app).await, ["changed_since"]);
}

#[tokio::test]
async fn a_request_that_says_nothing_of_that_role_leaves_the_undo_working() {
    let others = [
        Asked::Put(json!({"active": true})),
        Asked::Operation(json!({"op": "add", "path": "roles", "value": [{"value": LECTURER}]})),
        Asked::Member("add", LECTURER),
        Asked::Member("remove", ACADEMIC),
        Asked::Emptied("PUT", ACADEMIC),
        Asked::Preview("roles", LECTURER),
    ];
    let members = json!({"last_name": "Silva", "access_until": "2031-12-31"});
    undo_after("remove_roles", synced(members, others), "update").await;
}

#[tokio::test]
async fn so_does_one_that_says_nothing_of_that_day() {
    let others = [
        Asked::Put(json!({"active": true})),
        Asked::Member("add", FINANCE),
        Asked::Preview("access_until", SOONER),
    ];
    let members = json!({"last_name": "Silva", "roles": [LECTURER, FINANCE]});
    undo_after("dates", synced(members, others), "update").await;
}

/// The type and status of each event that undoing their suspension sends.
async fn told_of_undoing(app: &App, person: &Person) -> Vec<Value> {
    let bulk = Batch::bulk(&app.owner().await, "suspend", person, json!({})).await;
    bulk.apply(app).await;
    let hook = Hook::register(app).await;
    assert_eq!(bulk.undo().await.apply(app).await, ["update"]);
    hook.take().iter().map(|event| json!([event["type"], event["data"]["status"]])).collect()
}

#[tokio::test]
async fn undoing_an_invitees_suspension_does_not_announce_that_they_are_active() {
    let app = App::start().await;
    let ivo = app.add("Ivo Invited", json!({})).await;
    assert_eq!(told_of_undoing(&app, &ivo).await, [json!(["staff.updated", "user::inactive"])]);
}

#[tokio::test]
async fn undoing_that_of_someone_who_has_accepted_does() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await.person;
    let started = json!(["staff.access_started", "user::active"]);
    assert_eq!(told_of_undoing(&app, &ana).await, [started]);
}

#[tokio::test]
async fn a_termination_date_that_repeats_the_last_day_keeps_it_even_if_nobody_is_suspended() {
    each(["Terminated", "Active"], async |app, status| {
        let (ana, bulk) = done(app, "dates").await;
        let file = format!("email,Status,Termination date\n{},{status},{SOONER}", ana.email);
        Batch::import(&app.owner().await, "", &file).await.apply(app).await;

        assert_eq!(bulk.undo().await.apply(app).await, ["changed_since"]);
        assert_eq!(app.read(&ana).await["status"], "user::inactive");
    })
    .await;
}
