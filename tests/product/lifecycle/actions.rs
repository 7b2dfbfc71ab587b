//! Each row of the table of actions: its effect, and its refusals in their order.

use serde_json::json;

use super::{ACTIVE, INACTIVE, SUSPENDED, standing};
use crate::harness::{App, PASSWORD, Person, START, profile};

#[tokio::test]
async fn create_invites_at_once_and_leaves_them_inactive_until_they_confirm() {
    let app = App::start().await;
    let body =
        profile("Ana Silva", json!({"roles": ["staff::admissions"], "access_from": "2031-03-03"}));
    let created = app.owner().await.post("/api/v1/staff", body).await.has_status(201).json();
    assert_eq!(
        created,
        json!({
            "id": created["id"], "first_name": "Ana", "last_name": "Silva", "one_name": false, "legal_hold": false,
            "email": "ana.silva@uni.example", "email_verified": false, "second_factor": false, "second_factors": [],
            "status": INACTIVE, "suspension": null, "roles": ["staff::admissions"], "scopes": [],
            "access_from": "2031-03-03", "access_until": null,
            "later_windows": [], "roles_until": {}, "sponsor_id": null,
            "invitation": {"state": "sending", "expires_at": null},
            "activated_at": null, "suspended_at": null, "created_at": START, "fields": {},
            "last_signed_in_at": null, "personal_email": null, "language": null,
        })
    );

    let ana = Person::of(&created);
    app.settle().await;
    let invited = app.read(&ana).await;
    assert_eq!(standing(&invited), (INACTIVE, "sent"));
    assert_eq!(invited["invitation"]["expires_at"], "2031-03-05T09:00:00Z");

    let me = app.confirm(&ana).await.get("/api/v1/me").await.ok();
    assert_eq!(standing(&me), (ACTIVE, "accepted"));
    assert_eq!((&me["email_verified"], &me["features"]), (&json!(true), &json!([])));
    assert_eq!(app.history(&ana).await, ["created", "invitation_sent", "confirmed", "activated"]);
}

#[tokio::test]
async fn an_address_is_taken_in_any_spelling_even_by_someone_suspended() {
    let app = App::start().await;
    let owner = app.owner().await;
    let ana = app.add("Ana Silva", json!({"email": "Ana@Universität.example"})).await;
    assert_eq!(ana.email, "ana@xn--universitt-y5a.example");
    owner.act(&ana, "suspend").await.ok();
    let ben = app.add("Ben Okafor", json!({"email": "ana+law@universität.example"})).await;

    for email in ["ANA@UNIVERSITÄT.example", "\u{A0}ana@xn--universitt-y5a.example\t"] {
        let twin = profile("Ana Twin", json!({"email": email}));
        owner.post("/api/v1/staff", twin).await.refused(409, "email_taken");
        owner.patch(&ben.api(), json!({"email": email})).await.refused(409, "email_taken");
    }

    app.edit(&ana, json!({"email": "ana.silva@uni.example"})).await;
    app.edit(&ben, json!({"email": ana.email})).await;
}

#[tokio::test]
async fn a_new_address_moves_the_invitation() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({})).await;
    let old_link = app.link(&ana.email).await;

    let moved = Person::of(&app.edit(&ana, json!({"email": "ana@law.uni.example"})).await);

    app.use_link(&old_link, PASSWORD).await.refused(410, "dead_link");
    assert_eq!(app.mail(&ana.email).await.len(), 1);
    app.confirm(&moved).await;
}

#[tokio::test]
async fn a_new_address_of_someone_with_a_password_is_verified_and_the_old_one_told() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await.person;

    let edited = app.edit(&ana, json!({"email": "ana@law.uni.example"})).await;

    assert_eq!((&edited["status"], &edited["email_verified"]), (&json!(ACTIVE), &json!(false)));
    let notice = app.mail(&ana.email).await.pop().unwrap();
    assert!(notice.subject.contains("has changed") && notice.link().is_none());
    assert!(app.link("ana@law.uni.example").await.contains("/verify/"));
    app.try_sign_in(&ana.email, PASSWORD).await.refused(401, "invalid_credentials");
    app.sign_in("ana@law.uni.example").await;
}

#[tokio::test]
async fn an_edit_honours_if_match_which_mail_and_signing_in_leave_alone() {
    let app = App::start().await;
    let owner = app.owner().await;
    let ana = app.add("Ana Silva", json!({})).await;
    let etag = async || owner.get(&ana.api()).await.header("etag").to_owned();
    let before_mail = etag().await;
    app.settle().await;
    assert_eq!(etag().await, before_mail);
    app.confirm(&ana).await;
    let confirmed = etag().await;
    app.sign_in(&ana.email).await;

    let rename =
        |name| owner.patch(&ana.api(), json!({"last_name": name})).header("if-match", &confirmed);
    rename("Sousa").await.ok();
    rename("Santos").await.refused(412, "stale");

    let update = app.events(&ana).await.pop().unwrap();
    assert_eq!(update["changes"], json!({"last_name": {"from": "Silva", "to": "Sousa"}}));
    assert_eq!(update["actor"], owner.person.id);
}

#[tokio::test]
async fn resending_kills_earlier_links_before_the_new_mail_goes() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({})).await;
    let first = app.link(&ana.email).await;

    app.owner().await.act(&ana, "invitation").await.ok();

    app.use_link(&first, PASSWORD).await.refused(410, "dead_link");
    assert_eq!(app.mail(&ana.email).await.len(), 2);
    app.confirm(&ana).await;

    app.edit(&ana, json!({"email": "ana@law.uni.example"})).await;
    app.owner().await.act(&ana, "invitation").await.ok();
    assert!(app.link("ana@law.uni.example").await.contains("/verify/"));
}

#[tokio::test]
async fn activating_mails_a_verification_and_leaves_the_invitation_good() {
    let app = App::start().await;
    let ana = app.add("Ana Silva", json!({})).await;
    let invitation = app.link(&ana.email).await;

    let activated = app.owner().await.act(&ana, "activate").await.ok();

    assert_eq!([&activated["status"], &activated["activated_at"]], [ACTIVE, START]);
    let verification = app.link(&ana.email).await;
    assert!(verification.contains("/verify/"));
    app.use_link(&invitation, PASSWORD).await.has_status(204);
    app.use_link(&verification, PASSWORD).await.refused(410, "dead_link");
}

#[tokio::test]
async fn suspending_kills_sessions_and_links_for_good_and_loses_nothing() {
    let app = App::start().await;
    let owner = app.owner().await;
    let ana =
        app.join("Ana Silva", json!({"fields": {"phone": "0100"}, "scopes": ["london"]})).await;
    let ben = app.add("Ben Okafor", json!({})).await;
    let bens_link = app.link(&ben.email).await;
    let mut expected = app.read(&ana.person).await;

    let suspend = format!("{}/suspend", ana.person.api());
    let suspended = owner.post(&suspend, json!({"reason": "On leave"})).await.ok();
    owner.act(&ben, "suspend").await.ok();

    (expected["status"], expected["suspended_at"]) = (json!(SUSPENDED), json!(START));
    expected["suspension"] = json!({"causes": ["by_hand"], "reason": "On leave"});
    assert_eq!(suspended, expected);
    assert_eq!(app.events(&ana.person).await.pop().unwrap()["reason"], "On leave");
    ana.get("/api/v1/me").await.refused(401, "not_signed_in");
    app.use_link(&bens_link, PASSWORD).await.refused(410, "dead_link");

    app.set_clock("2031-03-03T10:00:00Z");
    let back = owner.act(&ana.person, "reactivate").await.ok();
    assert_eq!([&back["activated_at"], &back["suspended_at"]], ["2031-03-03T10:00:00Z", START]);
    assert_eq!(standing(&owner.act(&ben, "reactivate").await.ok()), (ACTIVE, "sending"));
    ana.get("/api/v1/me").await.refused(401, "not_signed_in");
    app.use_link(&bens_link, PASSWORD).await.refused(410, "dead_link");
    app.sign_in(&ana.person.email).await;
    app.confirm(&ben).await;
}

#[tokio::test]
async fn reactivating_takes_new_dates_and_then_settles() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"access_until": "2031-03-03"})).await.person;
    app.advance_to("2031-06-01T00:00:00Z").await;
    let (owner, reactivate) = (app.owner().await, format!("{}/reactivate", ana.api()));
    owner.act(&ana, "reactivate").await.refused(409, "access_ended");
    owner
        .post(&reactivate, json!({"access_until": "2031-05-31"}))
        .await
        .refused(409, "access_ended");

    let term = json!({"access_from": "2031-09-01", "access_until": "2031-12-19"});
    assert_eq!(owner.post(&reactivate, term).await.ok()["status"], INACTIVE);

    app.advance_to("2031-09-01T00:00:00Z").await;
    app.sign_in(&ana.email).await;
}

#[tokio::test]
async fn reactivating_verifies_an_address_that_changed_meanwhile() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await.person;
    app.owner().await.act(&ana, "suspend").await.ok();
    app.edit(&ana, json!({"email": "ana@law.uni.example"})).await;
    assert!(app.mail("ana@law.uni.example").await.is_empty());

    app.owner().await.act(&ana, "reactivate").await.ok();

    assert!(app.link("ana@law.uni.example").await.contains("/verify/"));
}

#[tokio::test]
async fn each_action_in_each_state_is_done_or_refused_with_its_code() {
    const ACTIONS: [&str; 4] = ["invitation", "activate", "suspend", "reactivate"];
    let table = [
        ("invited", ["", "", "", "not_suspended"]),
        ("waiting", ["access_not_started", "access_not_started", "", "not_suspended"]),
        ("confirmed", ["already_confirmed", "already_active", "", "not_suspended"]),
        ("confirmed waiting", ["access_not_started", "access_not_started", "", "not_suspended"]),
        ("confirmed suspended", ["suspended", "suspended", "already_suspended", ""]),
        ("waiting suspended", ["suspended", "suspended", "already_suspended", ""]),
        ("ended", ["suspended", "suspended", "already_suspended", "access_ended"]),
    ];
    let app = App::start().await;
    let owner = app.owner().await;
    for (state, codes) in table {
        for (action, code) in ACTIONS.into_iter().zip(codes) {
            let person = app.add(&format!("{action} {state}"), json!({})).await;
            for step in state.split(' ') {
                match step {
                    "confirmed" => drop(app.confirm(&person).await),
                    "waiting" => {
                        drop(app.edit(&person, json!({"access_from": "2031-04-01"})).await)
                    }
                    "ended" => drop(app.edit(&person, json!({"access_until": "2031-03-01"})).await),
                    "suspended" => drop(owner.act(&person, "suspend").await.ok()),
                    _ => {}
                }
            }
            let before = app.events(&person).await;
            let refusal = owner.act(&person, action).await;
            let expected = if code.is_empty() { (200, json!(null)) } else { (409, json!(code)) };
            assert_eq!(
                (refusal.status, refusal.json()["code"].clone()),
                expected,
                "{action} when {state}"
            );
            assert_eq!(
                app.events(&person).await == before,
                !code.is_empty(),
                "{action} when {state}"
            );
        }
    }
}
