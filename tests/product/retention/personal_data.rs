use serde_json::json;

use crate::harness::{App, Authenticator, HR_HEADINGS, OWNER, Person};

#[tokio::test]
async fn an_owner_downloads_all_that_is_held_with_no_secret_and_erasure_takes_it_all() {
    let app = App::start().await;
    let (owner, feed) = (app.owner().await, app.feed(json!({})).await);
    feed.run(
        &app,
        format!("{HR_HEADINGS}\nZQ7,Ana,Zqxw,ana@uni.example,Finance,2019-09-16,,Active"),
    )
    .await;
    let ana = Person::of(&owner.all("/api/v1/staff?q=zqxw").await[0]);
    let session = app.confirm(&ana).await;
    Authenticator::set_up(&app, &session).await;
    app.edit(&ana, json!({"fields": {"phone": "=zqxw 0100"}, "reason": "zqxw asked"})).await;
    let review =
        json!({"name": "Spring", "filter": {"q": "zqxw"}, "reviewer": OWNER, "due": "2031-03-04"});
    let review = owner.post("/api/v1/reviews", review).await.ok();
    let row = format!("/api/v1/reviews/{}/rows/{}", review["id"].as_str().unwrap(), ana.id);
    owner.post(&row, json!({"decision": "keep", "reason": "zqxw teaches"})).await.ok();
    let asked = json!({"kind": "person", "staff_id": ana.id});
    let pia = app.join("Pia People", json!({"roles": ["admin::people"]})).await;
    pia.post("/api/v1/exports", asked.clone()).await.refused(403, "forbidden");

    let file = app.export(&owner, asked.clone()).await;

    for held in [
        "'=zqxw 0100",
        "zqxw asked",
        "zqxw teaches",
        "What hr last said",
        "\"Sign Ins\"",
        "\"Sessions\"",
        "Spring",
    ] {
        assert!(file.contains(held), "{held} is not in {file}");
    }
    for secret in ["argon2", "Secret", "Recovery codes", session.token.as_ref().unwrap()] {
        assert!(!file.contains(secret), "{secret} is in {file}");
    }
    let logged = app.events(&ana).await.pop().unwrap();
    assert_eq!([&logged["action"], &logged["actor"]], ["exported", &*owner.person.id]);

    for action in ["suspend", "erase"] {
        owner.act(&ana, action).await.ok();
    }
    app.settle().await;
    let file = app.export(&owner, asked).await.to_lowercase();
    assert!(!file.contains("zq") && !file.contains("\"sessions\""), "{file}");
    let mut items = app.aws.table.items().unwrap();
    // A run's own report lapses by itself.
    items.retain(|item| !item["pk"]["S"].as_str().unwrap().starts_with("batch#"));
    assert!(!format!("{items:?}").to_lowercase().contains("zqxw"));
}

#[tokio::test]
async fn a_request_for_the_next_holder_of_an_address_is_neither_in_the_file_nor_erased() {
    let app = App::start().await;
    let (owner, sue) = (app.owner().await, app.sponsor("Sue Sponsor", &[]).await);
    owner.put("/api/v1/roles/staff::visitor", json!({"approved_by": "admin::owner"})).await.ok();
    let ana = app.add("Ana Silva", json!({"email": "jo.smith@uni.example"})).await;
    app.edit(&ana, json!({"email": "ana@uni.example"})).await;
    let stay = json!({"access_until": "2031-04-30", "reason": "Zqxw"});
    sue.try_invite("Jo Smith", stay).await.has_status(202);

    assert!(
        !app.export(&owner, json!({"kind": "person", "staff_id": ana.id})).await.contains("Zqxw")
    );
    for action in ["suspend", "erase"] {
        owner.act(&ana, action).await.ok();
    }
    app.settle().await;
    assert_eq!(owner.all("/api/v1/approvals").await.len(), 1);
}
