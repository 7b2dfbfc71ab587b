//! A personal address for the first invitation, and adding people with none.

use chrono::TimeDelta;
use serde_json::json;

use crate::harness::{App, PASSWORD, Person, column, upload};

const HOME: &str = "zqxw@home.example";

async fn starter(app: &App) -> Person {
    app.add("Ana Silva", json!({"personal_email": HOME, "access_until": "2031-03-14"})).await
}

fn is_stored(app: &App, text: &str) -> bool {
    app.aws.table.items().unwrap().iter().any(|item| format!("{item:?}").contains(text))
}

#[tokio::test]
async fn it_gets_the_invitation_alone_and_accepting_there_verifies_nothing() {
    let app = App::start().await;
    let ana = starter(&app).await;
    assert!(app.mail(&ana.email).await.is_empty() && is_stored(&app, HOME));
    assert!(!json!(app.events(&ana).await).to_string().contains(HOME));

    app.use_link(&app.link(HOME).await, PASSWORD).await.has_status(204);

    let profile = app.read(&ana).await;
    assert_eq!(
        json!([profile["personal_email"], profile["email_verified"], profile["status"]]),
        json!([null, false, "user::active"])
    );
    app.use_link(&app.link(&ana.email).await, PASSWORD).await.has_status(204);
    assert_eq!(app.read(&ana).await["email_verified"], true);
    app.owner().await.act(&ana, "reset-sign-in").await.ok();
    app.advance_by(TimeDelta::days(8)).await;
    assert!(app.mail(HOME).await.len() == 1 && !is_stored(&app, HOME));
    let again = app.owner().await.patch(&ana.api(), json!({"personal_email": HOME})).await;
    assert_eq!(again.invalid_fields(), ["personal_email"]);
}

#[tokio::test]
async fn a_link_to_the_work_address_verifies_it_and_deletes_the_other() {
    let app = App::start().await;
    let ana = starter(&app).await;
    app.owner().await.act(&ana, "activate").await.ok();
    app.confirm(&ana).await;
    assert!(app.read(&ana).await["email_verified"] == true && !is_stored(&app, HOME));
}

#[tokio::test]
async fn changing_it_is_changing_the_address() {
    let app = App::start().await;
    let (ana, manager) = (starter(&app).await, app.manager("Max Manager", &[]).await);
    let (first, tag) =
        (app.link(HOME).await, manager.get(&ana.api()).await.header("etag").to_owned());
    manager.patch(&ana.api(), json!({"personal_email": "other@home.example"})).await.ok();
    assert_ne!(manager.get(&ana.api()).await.header("etag"), tag);
    app.use_link(&first, PASSWORD).await.refused(410, "dead_link");
    let second = app.link("other@home.example").await;
    manager.patch(&ana.api(), json!({"personal_email": null})).await.ok();
    app.use_link(&second, PASSWORD).await.refused(410, "dead_link");
    app.confirm(&ana).await;

    let owner = app.add("Otto Owner", json!({"roles": ["admin::owner"]})).await;
    manager.patch(&owner.api(), json!({"personal_email": HOME})).await.refused(403, "forbidden");
    app.edit(&owner, json!({"personal_email": HOME})).await;
    let told = app.mail(crate::harness::OWNER).await.pop().unwrap();
    assert!(told.subject.starts_with("An owner's account was changed"));
}

#[tokio::test]
async fn a_column_is_used_for_it_only_when_chosen_and_a_feed_forgets_it_too() {
    let app = App::start().await;
    let file = format!(
        "Employee ID,first_name,last_name,email,roles,personal_email\n1,Ana,Silva,ana@uni.example,general,{HOME}"
    );
    let preview = upload(&app.owner().await, "default_roles=staff::general", &file).await.ok();
    assert_eq!(preview["columns"][5]["use"], json!(null));

    let import = app.preview_for_feed(&file, json!({"columns": {"5": "personal_email"}})).await;
    let feed = app.feed(json!({"import_id": import})).await;
    let first = feed.run(&app, &file).await;
    app.use_link(&app.link(HOME).await, PASSWORD).await.has_status(204);
    assert_eq!(feed.run(&app, &file).await["counts"]["unchanged"], 1);
    assert!(!is_stored(&app, HOME) && !json!(feed.rows(&first).await).to_string().contains(HOME));
}

#[tokio::test]
async fn someone_added_with_no_invitation_gets_no_mail_until_the_office_asks() {
    let app = App::start().await;
    let owner = app.owner().await;
    let file = "first_name,last_name,email,roles,access_from,access_until
        Al,Ash,al@uni.example,general,,2031-03-20
        Bo,Berg,bo@uni.example,general,2031-03-10,";
    let path =
        format!("/api/v1/imports/{}", upload(&owner, "", file).await.ok()["id"].as_str().unwrap());
    let started = owner.post(&format!("{path}/apply"), json!({"invite": false})).await.ok();
    assert_eq!(started["consequences"]["mails"], 0);
    app.advance_to("2031-03-03T10:00:00Z").await;
    app.advance_to("2031-03-18T10:00:00Z").await;

    let staff = app.owner().await.all("/api/v1/staff?invitation=none").await;
    assert_eq!(column(&staff, "email"), ["al@uni.example", "bo@uni.example"]);
    for person in staff.iter().map(Person::of) {
        assert!(app.mail(&person.email).await.is_empty());
        app.owner().await.act(&person, "invitation").await.ok();
        app.confirm(&person).await;
    }
}
