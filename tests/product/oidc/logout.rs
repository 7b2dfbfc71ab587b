//! Back-channel logout.

use axum::http::StatusCode;
use chrono::TimeDelta;
use serde_json::{Value, json};
use staffroom_services::jobs::Lane;

use super::{listener::Listener, party::text};
use crate::harness::{App, BASE_URL, Client, OWNER, PASSWORD, Receiver, column};

/// Ana, signed in to an application that listens, and the tokens that it holds.
async fn start() -> (App, Listener, Client, Value) {
    let app = App::start().await;
    let (library, ana) = (Listener::register(&app).await, app.join("Ana Silva", json!({})).await);
    let tokens = library.party.sign_in(&ana).await;
    (app, library, ana, tokens)
}

async fn is_logged_out_by(cause: impl AsyncFnOnce(&App, &Client)) {
    let (app, library, ana, tokens) = start().await;
    let unvisited = Listener::register(&app).await;
    let id = library.party.claims(text(&tokens, "id_token")).await;

    cause(&app, &ana).await;
    app.settle().await;

    let logouts = library.take().await;
    let now = app.now().timestamp();
    let expected = json!([{
        "iss": BASE_URL, "aud": library.party.id, "sub": ana.person.id, "sid": id["sid"],
        "iat": now, "exp": now + 120, "jti": text(&logouts[0], "jti"),
        "events": {"http://schemas.openid.net/event/backchannel-logout": {}},
    }]);
    assert_eq!(json!(logouts), expected);
    library.party.finds_dead(&tokens).await;
    app.advance_by(TimeDelta::hours(1)).await;
    assert_eq!((library.calls(), unvisited.calls()), (0, 0));
}

#[tokio::test]
async fn by_suspension() {
    is_logged_out_by(async |app, ana| {
        drop(app.owner().await.act(&ana.person, "suspend").await.ok())
    })
    .await;
}

#[tokio::test]
async fn by_a_bulk_action() {
    is_logged_out_by(async |app, ana| {
        let (owner, body) =
            (app.owner().await, json!({"action": "suspend", "ids": [ana.person.id]}));
        let batch = owner.post("/api/v1/bulk-actions", body).await.ok();
        let apply = format!("/api/v1/bulk-actions/{}/apply", text(&batch, "id"));
        owner.post(&apply, json!({})).await.ok();
    })
    .await;
}

#[tokio::test]
async fn by_a_directory() {
    is_logged_out_by(async |app, ana| {
        let directory = app.key(&["admin::people"]).await;
        directory.delete(&format!("/scim/v2/Users/{}", ana.person.id)).await.ok();
    })
    .await;
}

#[tokio::test]
async fn by_the_end_of_the_window() {
    is_logged_out_by(async |app, ana| {
        app.edit(&ana.person, json!({"access_until": "2031-03-03T10:00:00Z"})).await;
        app.advance_to("2031-03-03T10:00:00Z").await;
    })
    .await;
}

#[tokio::test]
async fn by_a_first_day_moved_later() {
    is_logged_out_by(async |app, ana| {
        app.edit(&ana.person, json!({"access_from": "2031-04-01"})).await;
    })
    .await;
}

#[tokio::test]
async fn by_a_reset_of_sign_in() {
    is_logged_out_by(async |app, ana| {
        app.owner().await.act(&ana.person, "reset-sign-in").await.ok();
    })
    .await;
    is_logged_out_by(async |app, ana| {
        let link = app.reset_link(&ana.person.email).await;
        app.use_link(&link, "quince harbour lantern").await.ok();
    })
    .await;
}

#[tokio::test]
async fn by_signing_out() {
    is_logged_out_by(async |_, ana| drop(ana.submit("/sign-out", &[]).await.redirect())).await;
    is_logged_out_by(async |_, ana| drop(ana.delete("/api/v1/sessions/current").await.ok())).await;
}

#[tokio::test]
async fn by_ending_a_session_from_another() {
    is_logged_out_by(async |app, ana| {
        let elsewhere = app.sign_in(&ana.person.email).await;
        let sessions = elsewhere.all("/api/v1/sessions").await;
        elsewhere.delete(&format!("/api/v1/sessions/{}", text(&sessions[1], "id"))).await.ok();
    })
    .await;
}

#[tokio::test]
async fn by_someone_else_signing_in_to_the_same_browser() {
    is_logged_out_by(async |_, ana| {
        ana.submit("/sign-in", &[("email", OWNER), ("password", PASSWORD)]).await.redirect();
    })
    .await;
}

#[tokio::test]
async fn by_a_suspension_that_is_erased_before_any_job_runs() {
    is_logged_out_by(async |app, ana| {
        for action in ["suspend", "erase"] {
            app.owner().await.act(&ana.person, action).await.ok();
        }
    })
    .await;
}

#[tokio::test]
async fn an_unused_account_gets_one_logout_for_all_its_old_sessions() {
    let (app, library, ana, _) = start().await;
    library.party.sign_in(&app.sign_in(&ana.person.email).await).await;
    app.owner().await.put("/api/v1/unused-accounts", json!({"suspend_after_days": 14})).await.ok();
    for _ in 0..3 {
        app.advance_by(TimeDelta::days(8)).await;
    }
    assert_eq!(app.read(&ana.person).await["status"], "user::suspended");
    let logouts = library.take().await;
    assert_eq!(column(&logouts, "sub"), [ana.person.id]);
    assert_eq!(logouts[0].get("sid"), None);
}

#[tokio::test]
async fn signing_out_leaves_other_sessions_and_a_late_logout_leaves_newer_ones() {
    let (app, library, ana, _) = start().await;
    let elsewhere = library.party.sign_in(&app.sign_in(&ana.person.email).await).await;
    ana.submit("/sign-out", &[]).await.redirect();
    app.settle().await;
    assert_eq!(library.take().await.len(), 1);
    library.party.userinfo(&elsewhere).await.ok();

    for action in ["suspend", "reactivate"] {
        app.owner().await.act(&ana.person, action).await.ok();
    }
    library.party.sign_in(&app.sign_in(&ana.person.email).await).await;
    app.settle().await;
    let ended = library.party.claims(text(&elsewhere, "id_token")).await;
    assert_eq!(column(&library.take().await, "sid"), [text(&ended, "sid")]);
}

#[tokio::test]
async fn only_the_application_that_failed_is_called_again_and_no_redirect_is_followed() {
    let (app, library, ana, _) = start().await;
    let timetable = Listener::register(&app).await;
    timetable.party.sign_in(&ana).await;
    app.owner().await.act(&ana.person, "suspend").await.ok();
    for status in [StatusCode::BAD_GATEWAY, StatusCode::TEMPORARY_REDIRECT, StatusCode::NO_CONTENT]
    {
        library.answers.send_replace(Some(status));
        app.advance_by(TimeDelta::minutes(5)).await;
        assert_eq!(library.take().await.len(), 1, "{status}");
    }
    app.advance_by(TimeDelta::hours(2)).await;
    assert_eq!((library.calls(), timetable.calls()), (0, 1));
}

#[tokio::test]
async fn trying_stops_after_a_day_or_when_the_application_is_deleted() {
    for is_deleted in [false, true] {
        let (app, library, ana, _) = start().await;
        library.answers.send_replace(Some(StatusCode::BAD_GATEWAY));
        app.owner().await.act(&ana.person, "suspend").await.ok();
        app.settle().await;
        if is_deleted {
            app.owner().await.delete(&format!("/api/v1/apps/{}", library.party.id)).await.ok();
        }
        app.advance_by(TimeDelta::days(1)).await;
        app.advance_by(TimeDelta::days(1)).await;
        assert_eq!(library.calls(), if is_deleted { 1 } else { 2 });
    }
}

#[tokio::test]
async fn an_application_that_hangs_holds_up_no_mail_and_no_other_application() {
    let (app, library, ana, _) = start().await;
    let (timetable, ben) =
        (Listener::register(&app).await, app.join("Ben Okafor", json!({})).await);
    for party in [&library.party, &timetable.party] {
        party.sign_in(&ben).await;
    }
    library.answers.send_replace(None);
    app.owner().await.act(&ana.person, "suspend").await.ok();
    let _background = app.run_in_background();
    library.await_calls(1).await;

    let cy = app.add("Cy Ito", json!({})).await;
    app.owner().await.act(&ben.person, "suspend").await.ok();
    timetable.await_calls(1).await;
    app.run_lane(Lane::Urgent).await;
    assert_eq!((app.mail_so_far(&cy.email).await.len(), library.calls()), (1, 1));

    library.answers.send_replace(Some(StatusCode::OK));
    library.await_calls(2).await;
    assert_eq!(column(&library.take().await, "sub"), [ana.person.id, ben.person.id]);
}

#[tokio::test]
async fn a_new_address_does_not_wait_as_the_old_one_asked() {
    let (app, library, ana, _) = start().await;
    library.answers.send_replace(Some(StatusCode::SERVICE_UNAVAILABLE));
    library.retry_after.send_replace("3600");
    app.owner().await.act(&ana.person, "suspend").await.ok();
    app.settle().await;
    app.advance_by(TimeDelta::minutes(5)).await;

    let moved = Receiver::start().await;
    let address = json!({"backchannel_logout_uri": moved.address});
    app.owner().await.patch(&library.party.api(), address).await.ok();
    app.run_jobs().await;
    assert_eq!((library.calls(), moved.calls()), (1, 1));
}

#[tokio::test]
async fn the_clocks_logouts_wait_for_the_urgent_lane_once_and_never_for_the_bulk_lane() {
    let (app, library, ana, _) = start().await;
    app.edit(&ana.person, json!({"access_until": "2031-03-03"})).await;
    app.set_clock("2031-03-04T00:00:00Z");
    app.services.sweep_profiles().await.unwrap();
    app.run_lane(Lane::Urgent).await;
    while let Some(message) = app.aws.queue.receive().pop() {
        app.deliverer.deliver(message.body.parse().unwrap()).await.unwrap();
    }
    assert_eq!(library.calls(), 1);
}

#[tokio::test]
async fn someone_who_never_used_an_application_is_owed_no_job() {
    let (app, ..) = start().await;
    let ben = app.join("Ben Okafor", json!({})).await;
    let published = app.aws.table.stream.published();
    ben.submit("/sign-out", &[]).await.redirect();
    app.owner().await.act(&ben.person, "suspend").await.ok();
    assert_eq!(app.aws.table.stream.published(), published);
}
