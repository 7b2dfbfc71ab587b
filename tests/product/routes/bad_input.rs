//! No input gives a 500, and a request that is refused changes nothing.

use serde_json::{Value, json};

use super::{Attempt, Payload, Row, Scene, table};
use crate::harness::{App, encoded, has_writes, profile};

const PARAMETERS: &str = "q status role scope invitation starting_before ending_before access_on \
    soon sponsor privileged id limit cursor staff_id actor action from until";

fn awkward_texts() -> Vec<String> {
    let texts = ["", " ", "\0", "a\r\nb", "-1", "99999999999999999999", "0000-00-00", "9999-12-31"];
    let more = ["9999-12-31T23:59:60-23:59", "<script>'\"{{", "\u{202E}ﷺ\u{301}", "../..%"];
    let long = ["ﷺ".repeat(200), "a".repeat(3000)];
    texts.into_iter().chain(more).map(str::to_owned).chain(long).collect()
}

fn awkward_values() -> Vec<Value> {
    let values =
        [json!(null), json!(true), json!(-1e308), json!([]), json!([null]), json!({"": {}})];
    let texts = awkward_texts().into_iter().map(Value::from);
    values.into_iter().chain(texts).chain([json!(["\0", "a".repeat(3000)])]).collect()
}

/// `good` with one thing wrong at a time.
fn spoiled(row: &Row, good: &Attempt) -> Vec<Attempt> {
    let mut attempts = Vec::new();
    if row.route.contains('{') {
        let segments = awkward_texts().into_iter().skip(1).map(|text| encoded(&text));
        let segments = segments.chain(["%FF".to_owned()]);
        attempts.extend(segments.map(|segment| Attempt { segment, ..good.clone() }));
    }
    if row.route.starts_with("GET") {
        let everywhere = |text: &str| {
            let pairs = PARAMETERS.split(' ').map(|name| format!("{name}={}", encoded(text)));
            pairs.collect::<Vec<_>>().join("&")
        };
        let queries = ["%FF=%", "=&&=", "limit=1&limit=2"].map(str::to_owned).into_iter();
        let queries = queries.chain(["\0", "-1", "9999-12-31"].map(everywhere));
        attempts.extend(queries.map(|query| Attempt { query, ..good.clone() }));
        return attempts;
    }
    for body in [&b"{"[..], b"[]", b"\xFF\xFE", &[b'['; 5000], &[b' '; 70_000]] {
        attempts.push(good.clone().bytes("application/json", body));
    }
    match &good.payload {
        Payload::Json(Value::Object(members)) => {
            for (name, value) in members
                .keys()
                .flat_map(|name| awkward_values().into_iter().map(move |value| (name, value)))
            {
                let mut members = members.clone();
                members.insert(name.clone(), value);
                attempts.push(good.clone().json(members.into()));
            }
        }
        Payload::Form(fields) => {
            for (place, text) in (0..fields.len())
                .flat_map(|place| awkward_texts().into_iter().map(move |text| (place, text)))
            {
                let mut fields = fields.clone();
                fields[place].1 = text;
                attempts.push(Attempt { payload: Payload::Form(fields), ..good.clone() });
            }
        }
        _ => {}
    }
    attempts
}

/// These write a count of failures before they judge a password or a code.
fn counts_guesses(row: &Row) -> bool {
    let ends = [
        "/sessions",
        "/sign-in",
        "/code",
        "/password",
        "/second-factor",
        "/remove",
        "/recovery-codes",
        "/account/confirm",
        "/link",
        "/unlink",
    ];
    // A passkey's challenge is used up by any answer.
    row.route.starts_with("POST")
        && (row.route.contains("/passkeys/") || ends.iter().any(|end| row.route.ends_with(end)))
}

async fn spoil_every_route(is_chosen: fn(&Row) -> bool) {
    let app = App::with_passkeys().await;
    let owner = app.owner().await;
    let scene = Scene { app: &app, caller: &owner };
    for row in table().into_iter().filter(is_chosen) {
        let mut attempts = spoiled(&row, &row.prepare(&scene).await);
        // Else a read of the staff index could ask for a snapshot, which is a write.
        app.services.sweep_index().await.unwrap();
        app.run_jobs().await;
        for place in 0..attempts.len() {
            let (reply, calls) = app.calls_of(row.request(&scene, &attempts[place])).await;
            // An earlier attempt took this user name, which only a cancelled transaction can tell.
            if row.is_scim() && reply.json()["scimType"] == "uniqueness" {
                continue;
            }
            assert!(reply.status < 500 || reply.status == row.success, "{reply}");
            let may_write = reply.status < 400 || counts_guesses(&row);
            assert!(may_write || !has_writes(&calls), "called {calls}, yet {reply}");
            if row.is_api() && reply.status >= 400 {
                assert_ne!(reply.json()["detail"].as_str().unwrap_or_default(), "", "{reply}");
            }
            // It was acceptable after all, and may have used up what the rest were to act on.
            if has_writes(&calls) {
                attempts = spoiled(&row, &row.prepare(&scene).await);
                app.services.index().await.unwrap();
            }
        }
    }
    // Whatever was taken can still be worked on and shown.
    app.settle().await;
    for person in owner.all("/api/v1/staff").await {
        owner.get(&format!("/settings/staff/{}", person["id"].as_str().unwrap())).await.page();
    }
}

#[tokio::test]
async fn no_api_route_fails_on_bad_input() {
    spoil_every_route(Row::is_api).await;
}

#[tokio::test]
async fn no_page_fails_on_bad_input() {
    spoil_every_route(|row| !row.is_api()).await;
}

#[tokio::test]
async fn no_list_fails_on_any_one_bad_parameter() {
    let app = App::start().await;
    let owner = app.owner().await;
    app.add("Ana Silva", json!({"access_from": "2031-04-01", "access_until": "2031-05-01"})).await;
    for list in ["/api/v1/staff", "/api/v1/events", "/settings/timeline"] {
        for name in PARAMETERS.split(' ') {
            for text in awkward_texts() {
                let reply = owner.get(&format!("{list}?{name}={}", encoded(&text))).await;
                assert!([200, 422].contains(&reply.status), "{reply}");
            }
        }
    }
}

#[tokio::test]
async fn one_reply_names_every_bad_field() {
    let app = App::start().await;
    let body = json!({
        "first_name": " ", "last_name": "a\u{7}", "email": "añа@uni.example", "roles": ["user::active"],
        "access_from": "2031-02-30", "scopes": ["a b"], "fields": {"shoe_size": 5}, "status": "user::active",
    });
    assert_eq!(
        app.owner().await.post("/api/v1/staff", body).await.invalid_fields(),
        [
            "access_from",
            "email",
            "fields.shoe_size",
            "first_name",
            "last_name",
            "roles",
            "scopes",
            "status"
        ]
    );
}

#[tokio::test]
async fn each_kind_of_fault_has_its_status_and_code() {
    let app = App::start().await;
    let owner = app.owner().await;
    let post = |body: String| owner.post("/api/v1/staff", json!({})).body("application/json", body);
    post("{\"first_name\":".to_owned()).await.refused(400, "malformed");
    post(profile("Ana Silva", json!({"last_name": "a".repeat(70_000)})).to_string())
        .await
        .refused(413, "too_large");
    owner.get("/api/v1/staff/not-an-id").await.refused(404, "not_found");
    owner.get("/api/v1/nothing").await.refused(404, "not_found");
    owner.delete("/api/v1/staff").await.refused(405, "method_not_allowed");
    let query = "/api/v1/staff?limit=201&status=asleep&colour=red";
    assert_eq!(owner.get(query).await.invalid_fields(), ["colour", "limit", "status"]);
}

#[tokio::test]
async fn a_refused_form_keeps_what_was_typed_as_text_and_names_each_fault() {
    let app = App::start().await;
    let form =
        [("first_name", "\"><script>alert(1)</script>"), ("last_name", ""), ("email", "ana@")];
    let page = app.owner().await.submit("/settings/staff/new", &form).await.has_status(422).text();
    assert!(page.contains("alert(1)") && !page.contains("<script>alert"));
    assert!(page.contains("value=\"ana@\""));
    for field in ["last_name", "email", "roles"] {
        assert!(page.contains(&format!("href=\"#{field}\"")), "{field} is not in the summary");
    }
}
