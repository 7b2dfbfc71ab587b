//! Nobody can climb, and nobody can lock the institution out.

use serde_json::json;
use staffroom_rules::value::Email;
use staffroom_services::staff::NewOwner;

use super::{deputy, text_field};
use crate::harness::{App, Client, OWNER, PASSWORD, Request, profile};

#[tokio::test]
async fn nobody_changes_their_own_status_roles_scopes_or_window() {
    let app = App::start().await;
    for caller in [app.owner().await, app.manager("Max Manager", &["london"]).await] {
        let me = &caller.person;
        for change in [
            json!({"roles": ["staff::general"]}),
            json!({"roles": ["staff::general"], "scopes": ["london/law"]}),
            json!({"access_from": "2030-01-01"}),
            json!({"access_until": "2040-01-01"}),
        ] {
            caller.patch(&me.api(), change).await.refused(403, "forbidden");
        }
        for action in ["suspend", "activate", "reactivate"] {
            caller.act(me, action).await.refused(403, "forbidden");
            caller.submit(&format!("{}/{action}", me.page()), &[]).await.has_status(403);
        }
    }
    app.edit(&app.owner().await.person, json!({"last_name": "Renamed"})).await;
}

#[tokio::test]
async fn only_an_owner_gives_a_role_that_holds_an_authorization_feature() {
    let app = App::start().await;
    let deputy = deputy(&app, "Dee Deputy", &[]).await;
    let ana = app.add("Ana Silva", json!({})).await;
    for role in ["admin::owner", "admin::people", "staff::trusted"] {
        let roles = json!({"roles": ["staff::general", role]});
        deputy
            .post("/api/v1/staff", profile("Ben Okafor", roles.clone()))
            .await
            .refused(403, "forbidden");
        deputy.patch(&ana.api(), roles).await.refused(403, "forbidden");
        deputy.submit(&format!("{}/edit", ana.page()), &[("roles", role)]).await.has_status(403);
    }
    assert_eq!(app.history(&ana).await, ["created"]);
    deputy.patch(&ana.api(), json!({"roles": ["staff::finance"]})).await.ok();
}

#[tokio::test]
async fn a_manager_may_only_suspend_or_resend_to_another_and_do_nothing_to_an_owner() {
    let app = App::start().await;
    let manager = app.manager("Max Manager", &[]).await;
    let peer = app.add("Pia People", json!({"roles": ["admin::people"]})).await;
    let owner = app.add("Otto Other", json!({"roles": ["admin::owner"]})).await;

    for person in [&peer, &owner] {
        for change in [json!({"email": "max@other.example"}), json!({"roles": ["staff::general"]})]
        {
            manager.patch(&person.api(), change).await.refused(403, "forbidden");
        }
        manager.act(person, "activate").await.refused(403, "forbidden");
    }
    let page = manager.get(&peer.page()).await.page();
    let offers = |action| page.contains(&format!("{}/{action}", peer.page()));
    assert_eq!(
        ["edit", "activate", "invitation", "suspend"].map(offers),
        [false, false, true, true]
    );
    for action in ["invitation", "suspend"] {
        manager.act(&owner, action).await.refused(403, "forbidden");
        manager.act(&peer, action).await.ok();
    }
    manager.act(&peer, "reactivate").await.refused(403, "forbidden");
}

#[tokio::test]
async fn only_an_owner_touches_admin_roles_authorization_features_or_deletes_a_field() {
    let app = App::start().await;
    let deputy = deputy(&app, "Dee Deputy", &[]).await;
    for (role, features) in [
        ("admin::new", json!([])),
        ("admin::people", json!([])),
        ("staff::trusted", json!(["library.lend"])),
        ("staff::general", json!(["authorization.users_change"])),
        ("staff::new", json!(["authorization.anything"])),
    ] {
        let put = deputy.put(&format!("/api/v1/roles/{role}"), json!({"features": features}));
        put.await.refused(403, "forbidden");
    }
    deputy.delete("/api/v1/roles/admin::people").await.refused(403, "forbidden");
    deputy.delete("/api/v1/fields/phone").await.refused(403, "forbidden");

    deputy.put("/api/v1/roles/staff::new", json!({"features": ["library.lend"]})).await.ok();
    deputy.put("/api/v1/fields/note", text_field(&["anyone"], &["anyone"])).await.ok();
}

#[tokio::test]
async fn the_owner_role_is_fixed_and_an_owner_has_no_scopes() {
    let app = App::start().await;
    let owner = app.owner().await;
    owner
        .put("/api/v1/roles/admin::owner", json!({"features": []}))
        .await
        .refused(403, "forbidden");
    owner.delete("/api/v1/roles/admin::owner").await.refused(403, "forbidden");
    let ana = app.add("Ana Silva", json!({"scopes": ["london"]})).await;
    let promotion = owner.patch(&ana.api(), json!({"roles": ["admin::owner"]}));
    assert_eq!(promotion.await.invalid_fields(), ["scopes"]);
}

#[tokio::test]
async fn of_two_owners_who_remove_each_other_at_once_one_remains() {
    type Removal = fn(&Client, &Client) -> Request;
    let suspend: Removal = |by, of| by.act(&of.person, "suspend");
    let demote: Removal = |by, of| by.patch(&of.person.api(), json!({"roles": ["staff::general"]}));
    let end: Removal = |by, of| by.patch(&of.person.api(), json!({"access_until": "2031-01-01"}));

    for (first, second) in [(suspend, suspend), (demote, demote), (suspend, demote), (end, end)] {
        let app = App::start().await;
        let olive = app.owner().await;
        let otto = app.join("Otto Other", json!({"roles": ["admin::owner"]})).await;

        app.line_up_writes(2);
        let both = async { tokio::join!(first(&olive, &otto), second(&otto, &olive)) };
        let ((hers, his), calls) = app.calls_of(both).await;

        assert!(calls.contains("TransactWriteItems 2"), "both must have tried to write: {calls}");
        let (winner, lost) = if hers.status == 200 { (olive, his) } else { (otto, hers) };
        assert!([401, 403].contains(&lost.status), "{lost}");
        let owners = winner.all("/api/v1/staff?role=admin::owner&status=user::active").await;
        assert_eq!(owners.len(), 1);
        assert_eq!(owners[0]["id"], winner.person.id);
    }
}

#[tokio::test]
async fn a_role_cannot_be_given_while_it_is_being_deleted() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    app.line_up_writes(2);

    let (deleted, given) = tokio::join!(
        owner.delete("/api/v1/roles/staff::finance"),
        owner.patch(&ana.api(), json!({"roles": ["staff::finance"]})),
    );

    assert!(
        [(204, 422), (409, 200)].contains(&(deleted.status, given.status)),
        "{deleted}\n{given}"
    );
}

#[tokio::test]
async fn adding_an_owner_is_the_way_back_in_when_dates_have_shut_out_every_owner() {
    let app = App::start().await;
    let otto = app
        .join("Otto Other", json!({"roles": ["admin::owner"], "access_until": "2031-03-03"}))
        .await;
    let olive = app.owner().await.person;
    otto.patch(
        &olive.api(),
        json!({"roles": ["staff::general"], "scopes": ["london"], "access_until": "2031-03-03"}),
    )
    .await
    .ok();
    app.advance_to("2031-03-04T00:00:00Z").await;

    let (first_name, last_name) = ("Not".to_owned(), "Used".to_owned());
    let owner = NewOwner { email: Email::parse(OWNER).unwrap(), first_name, last_name };
    app.services.add_owner(&owner).await.unwrap();

    app.try_sign_in(OWNER, PASSWORD).await.refused(401, "invalid_credentials");
    let me = app.confirm(&olive).await.get("/api/v1/me").await.ok();
    assert_eq!(me["roles"], json!(["staff::general", "admin::owner"]));
    assert_eq!(
        [&me["scopes"], &me["access_until"], &me["first_name"]],
        [&json!([]), &json!(null), &json!("Olive")]
    );
}
