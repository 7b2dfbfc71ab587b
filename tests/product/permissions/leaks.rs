//! A marker in a hidden field and in a profile out of scope is in nothing that the caller gets.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde_json::json;

use super::deputy;
use crate::{
    harness::{App, Client, Person, Reply, upload},
    routes::{Attempt, SCOPE, Scene, table},
};

const MARKER: &str = "zqxmarker";

struct Planted {
    app: App,
    /// Holds every feature, but only [`SCOPE`], and cannot see the field.
    caller: Client,
    insider: Person,
    outsider: Person,
}

async fn plant() -> Planted {
    let app = App::with_passkeys().await;
    let owner = app.owner().await;
    let field = json!({
        "label": MARKER, "type": "choice", "choices": [MARKER, format!("{MARKER}2")],
        "visible_by": ["admin"], "editable_by": ["admin"],
    });
    owner.put(&format!("/api/v1/fields/{MARKER}"), field).await.ok();
    let hidden = json!({"fields": {MARKER: MARKER, "employee_number": MARKER}});

    let caller = deputy(&app, "Dee Deputy", &[SCOPE]).await;
    let insider =
        app.add("Zara Zulu", json!({"scopes": [SCOPE], "access_until": "2031-03-08"})).await;
    app.edit(&caller.person, hidden.clone()).await;

    // Sorts between the others, shares their scope among others, and leaves its name in their history.
    let mut outsider = Person::default();
    for (first_name, members) in [
        ("Waiting", json!({"scopes": [SCOPE, MARKER], "access_from": "2031-03-05"})),
        ("Ending", json!({"scopes": ["london"], "access_until": "2031-03-06"})),
    ] {
        outsider = app.add(&format!("{first_name} {MARKER}"), members).await;
        app.edit(&outsider, json!({"fields": {"phone": MARKER}})).await;
    }
    let meddler =
        app.join(&format!("Meddling {MARKER}"), json!({"roles": ["admin::people"]})).await;
    meddler.patch(&insider.api(), hidden).await.ok();
    meddler
        .patch(
            &insider.api(),
            json!({"first_name": "Zora", "fields": {MARKER: format!("{MARKER}2")}}),
        )
        .await
        .ok();
    app.export(&meddler, json!({"q": MARKER})).await;
    app.settle().await;
    Planted { app, caller, insider, outsider }
}

/// The reply with its headers, what its cursor encodes, and whatever it leads on to.
async fn everything_in(caller: &Client, mut reply: Reply) -> String {
    let mut seen = String::new();
    loop {
        seen += &format!("{:?} {}", reply.headers, reply.text());
        let json = serde_json::from_slice(&reply.body).unwrap_or(json!({}));
        if let Some(cursor) = json["next_cursor"].as_str() {
            seen += &String::from_utf8_lossy(&BASE64_URL_SAFE_NO_PAD.decode(cursor).unwrap());
        }
        match json["url"].as_str().unwrap_or(reply.header("location")) {
            "" => return seen.to_lowercase(),
            next => reply = caller.get(next).await,
        }
    }
}

/// The places where `caller` finds the marker.
async fn search(Planted { app, insider, .. }: &Planted, caller: &Client) -> Vec<String> {
    let scene = Scene { app, caller };
    let mut replies = Vec::new();
    for row in table() {
        let mut attempt = row.prepare(&scene).await;
        if row.route.contains("/staff/{id}") && row.route.starts_with("GET") {
            attempt.segment.clone_from(&insider.id);
        }
        replies.push(row.request(&scene, &attempt).await);
    }
    let filters = [
        "q=z",
        "q=zqx",
        "scope=london",
        "soon=starting",
        "soon=ending",
        "invitation=sent",
        "role=admin::people",
    ];
    for list in ["/api/v1/staff", "/settings/staff", "/settings/timeline"] {
        for filter in filters {
            replies.push(caller.get(&format!("{list}?{filter}")).await);
        }
    }
    for list in [
        "/api/v1/staff?limit=1",
        "/api/v1/staff?limit=1&q=z",
        "/api/v1/events?limit=5",
        "/api/v1/fields?limit=1",
    ] {
        let mut target = Some(list.to_owned());
        while let Some(page) = target {
            let reply = caller.get(&page).await;
            target =
                reply.ok()["next_cursor"].as_str().map(|cursor| format!("{list}&cursor={cursor}"));
            replies.push(reply);
        }
    }
    replies.push(caller.get(&format!("/settings/log?staff_id={}", insider.id)).await);
    replies.push(caller.get("/settings/log?action=exported").await);
    replies.push(caller.get("/settings/roles/admin::people").await);
    let import = upload(caller, "", format!("email,last_name\n{},Zeta", insider.email)).await.ok();
    let import = import["id"].as_str().unwrap();
    replies.push(caller.get(&format!("/api/v1/imports/{import}/rows")).await);
    replies.push(caller.get(&format!("/settings/imports/{import}")).await);
    let edit = format!("{}/edit", insider.page());
    replies.push(caller.submit(&edit, &[("etag", "stale")]).await);
    replies.push(caller.patch(&insider.api(), json!({"last_name": "Zeta"})).await);

    let mut places = Vec::new();
    for reply in replies {
        let place = reply.request.clone();
        if everything_in(caller, reply).await.contains(MARKER) {
            places.push(place);
        }
    }
    places
}

#[tokio::test]
async fn the_marker_is_in_no_reply_page_file_or_cursor() {
    let planted = plant().await;
    assert_eq!(search(&planted, &planted.caller).await, [""; 0]);
}

#[tokio::test]
async fn the_same_search_finds_the_marker_for_an_owner() {
    let planted = plant().await;
    let places = search(&planted, &planted.app.owner().await).await.join("\n");
    for place in [
        "/api/v1/staff?",
        "/api/v1/events",
        "/api/v1/exports/",
        "/download",
        "/settings/log",
        "/settings/fields",
        "/edit",
    ] {
        assert!(places.contains(place), "{place} is not among:\n{places}");
    }
}

#[tokio::test]
async fn someone_out_of_scope_gets_the_same_reply_as_someone_who_does_not_exist() {
    let Planted { app, caller, outsider, .. } = &plant().await;
    let (scene, history) = (Scene { app, caller }, app.events(outsider).await);
    for row in table().iter().filter(|row| row.route.contains("/staff/{id}")) {
        let attempt = row.prepare(&scene).await;
        let about =
            |id: &str| row.request(&scene, &Attempt { segment: id.to_owned(), ..attempt.clone() });
        let (hidden, absent) =
            (about(&outsider.id).await, about("0193e3a4-6c1b-7c52-9d0e-3f6a1b2c4d5e").await);
        let is_for_owners = row.route.contains("/accounts/");
        let status = if is_for_owners { 403 } else { 404 };
        let [hidden, absent] = [hidden, absent].map(|reply| reply.has_status(status).text());
        let without_id =
            |page: &str| page.lines().filter(|line| !line.contains("form_id")).collect::<String>();
        assert_eq!(without_id(&hidden), without_id(&absent));
    }
    assert_eq!(app.events(outsider).await, history);
}

#[tokio::test]
async fn the_marker_is_in_no_error() {
    let Planted { caller, insider, outsider, .. } = &plant().await;
    for (request, status) in [
        (caller.patch(&insider.api(), json!({"email": outsider.email})), 409),
        (caller.patch(&insider.api(), json!({"fields": {"employee_number": 7, "": ""}})), 422),
        (caller.patch(&insider.api(), json!({})).header("if-match", "\"stale\""), 412),
        (caller.put("/api/v1/fields/employee_number", json!({})), 403),
        (caller.delete("/api/v1/roles/staff::general"), 403),
    ] {
        let reply = request.await;
        reply.has_status(status);
        assert!(!everything_in(caller, reply).await.contains(MARKER));
    }
}
