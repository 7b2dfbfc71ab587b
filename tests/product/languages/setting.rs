//! Who can set someone's language.

use serde_json::{Value, json};

use crate::{
    batches::Batch,
    harness::{App, Person},
    scim::{patch, user},
};

async fn language(app: &App, person: &Person) -> Value {
    app.read(person).await["language"].take()
}

#[tokio::test]
async fn its_holder_can_change_it_and_nothing_else() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await;
    ana.patch("/api/v1/me", json!({"language": "de"})).await.has_status(204);
    ana.patch("/api/v1/me", json!({})).await.has_status(204);
    let wrong = json!({"language": "it", "roles": ["admin::owner"]});
    assert_eq!(ana.patch("/api/v1/me", wrong).await.invalid_fields(), ["language", "roles"]);

    assert_eq!(ana.get("/api/v1/me").await.ok()["language"], "de");
    let event = app.events(&ana.person).await.pop().unwrap();
    assert_eq!(event["changes"], json!({"language": {"from": null, "to": "de"}}));
}

#[tokio::test]
async fn a_sponsors_choice_outlasts_approval_and_a_blank_leaves_the_guests_own() {
    let app = App::start().await;
    let sue = app.sponsor("Sue Sponsor", &[]).await;
    let role = json!({"approved_by": "staff::head"});
    app.owner().await.put("/api/v1/roles/staff::visitor", role).await.ok();
    let dee = app.sponsor("Dee Dean", &[]).await;
    let invite = async |members: Value| {
        let (sue, dee) =
            (app.sign_in(&sue.person.email).await, app.sign_in(&dee.person.email).await);
        let asked = sue.try_invite("Gil Guest", members).await.has_status(202).json();
        let id = asked["id"].as_str().unwrap().to_owned();
        dee.post(&format!("/api/v1/approvals/{id}/approve"), json!({})).await.ok();
        Person { id, email: "gil.guest@uni.example".to_owned() }
    };

    let gil =
        invite(json!({"language": "fr", "access_until": "2031-03-10", "reason": "A talk"})).await;
    assert_eq!(language(&app, &gil).await, "fr");
    let term = json!({"access_from": "2031-03-20", "access_until": "2031-03-21"});
    invite(json!({"language": "de", "access_from": term["access_from"], "access_until": term["access_until"], "reason": "More"})).await;
    assert_eq!(language(&app, &gil).await, "de");
    app.advance_to("2031-06-01T09:00:00Z").await;
    invite(json!({"access_until": "2031-06-10", "reason": "Another"})).await;
    assert_eq!(language(&app, &gil).await, "de");
}

#[tokio::test]
async fn a_directory_sets_it_and_is_never_refused_for_it() {
    let app = App::start().await;
    let key = app.key(&["admin::people"]).await;
    let made =
        key.post("/scim/v2/Users", user("Ana Silva", json!({"preferredLanguage": "fr-CA"}))).await;
    let ana = made.has_status(201).json();
    assert_eq!(ana["preferredLanguage"], "fr");
    let set = async |id: &Value, value: Value| {
        let path = format!("/scim/v2/Users/{}", id.as_str().unwrap());
        let operations = json!([{"op": "replace", "path": "preferredLanguage", "value": value}]);
        key.patch(&path, patch(operations)).await.ok()["preferredLanguage"].take()
    };

    assert_eq!(set(&ana["id"], json!("ja, de;q=0.5")).await, "de");
    assert_eq!(set(&ana["id"], json!("ja-JP")).await, "de");
    assert_eq!(set(&ana["id"], Value::Null).await, Value::Null);
    let protected = app.manager("Mo Manager", &[]).await.person;
    assert_eq!(set(&json!(protected.id), json!("fr")).await, Value::Null);
}

#[tokio::test]
async fn a_file_sets_it_unless_a_field_has_its_name() {
    let app = App::start().await;
    let people = [
        ("Ana Silva", "Français", json!("fr")),
        ("Bo Berg", "Japanese", json!("es")),
        ("Cy Chen", "none", Value::Null),
    ];
    let (mut file, mut added) = ("email,Language".to_owned(), Vec::new());
    for (name, cell, expected) in people {
        let person = app.add(name, json!({"language": "es"})).await;
        file += &format!("\n{},{cell}", person.email);
        added.push((person, expected));
    }
    let owner = app.owner().await;
    Batch::import(&owner, &file).await.apply(&app).await;
    for (person, expected) in &added {
        assert_eq!(language(&app, person).await, *expected);
    }

    owner
        .put(
            "/api/v1/fields/language",
            json!({"label": "Language", "type": "text", "visible_by": [], "editable_by": []}),
        )
        .await
        .ok();
    Batch::import(&owner, file.replace("Français", "German")).await.apply(&app).await;
    let ana = app.read(&added[0].0).await;
    assert_eq!(json!([ana["language"], ana["fields"]["language"]]), json!(["fr", "German"]));
}

#[tokio::test]
async fn a_feed_leaves_their_own_choice_until_hr_says_something_new() {
    let app = App::start().await;
    let file = |cell| {
        format!(
            "Employee ID,first_name,last_name,email,roles,language\n1,Ana,Silva,ana@uni.example,general,{cell}"
        )
    };
    let feed =
        app.feed(json!({"import_id": app.preview_for_feed(&file("fr_FR"), json!({})).await})).await;
    feed.run(&app, file("fr_FR")).await;
    let ana = Person::of(&app.owner().await.all("/api/v1/staff?q=ana").await[0]);
    assert_eq!(language(&app, &ana).await, "fr");

    app.confirm(&ana).await.patch("/api/v1/me", json!({"language": "en"})).await.has_status(204);
    feed.run(&app, file("French")).await;
    assert_eq!(language(&app, &ana).await, "en");
    feed.run(&app, file("Italian")).await;
    assert_eq!(language(&app, &ana).await, "en");
    feed.run(&app, file("de")).await;
    assert_eq!(language(&app, &ana).await, "de");
}

#[tokio::test]
async fn approving_a_term_leaves_what_the_guest_has_chosen_meanwhile() {
    let app = App::start().await;
    let (sue, dee) = (app.sponsor("Sue Sponsor", &[]).await, app.sponsor("Dee Dean", &[]).await);
    let gil = app.confirm(&sue.invite("Gil Guest", "2031-03-10").await).await;
    let choose = async |code| gil.patch("/api/v1/me", json!({"language": code})).await.status;
    assert_eq!(choose("fr").await, 204);
    app.owner()
        .await
        .put("/api/v1/roles/staff::visitor", json!({"approved_by": "staff::head"}))
        .await
        .ok();
    let term = json!({"access_from": "2031-03-20", "access_until": "2031-03-21", "reason": "More"});
    let asked = sue.try_invite("Gil Guest", term).await.has_status(202).json();

    assert_eq!(choose("es").await, 204);
    dee.post(&format!("/api/v1/approvals/{}/approve", asked["id"].as_str().unwrap()), json!({}))
        .await
        .ok();

    assert_eq!(language(&app, &gil.person).await, "es");
}
