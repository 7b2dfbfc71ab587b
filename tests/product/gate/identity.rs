//! Whoever has accepted and has no access now is kept from a newcomer, as a leaver is.

use serde_json::json;

use super::{
    AUTUMN, GAP, each, is_kept_out, pairs, separate_terms,
    ways::{Batch, STAFFROOM, Way, replace, scim_user},
};
use crate::{
    harness::{App, Client, PASSWORD, Person, Request},
    scim::{patch, user},
};

#[derive(Clone, Copy, Debug)]
enum Away {
    BetweenTerms,
    /// By a later first day.
    Paused,
}

const AWAY: [Away; 2] = [Away::BetweenTerms, Away::Paused];
const ID: Option<&str> = Some("hr-1001");
const TODAY: &str = "2031-04-15";

/// Jane, who has accepted and is away until September, and a directory that knows her by `id`.
async fn jane(app: &App, away: Away, id: Option<&str>) -> (Person, Client) {
    let dates = if matches!(away, Away::Paused) { json!({}) } else { separate_terms() };
    let jane = app.join("Jane Marsh", dates).await.person;
    let directory = app.key(&["admin::people"]).await;
    replace(&directory, &jane, json!({"externalId": id})).await.ok();
    app.advance_to(GAP).await;
    app.edit(&jane, json!({"access_from": "2031-09-01"})).await;
    is_kept_out(app, &jane).await;
    (jane, directory)
}

/// A whole user who has `person`'s address, and starts today.
fn put(directory: &Client, person: &Person, name: &str, id: Option<&str>) -> Request {
    let attributes = json!({
        "userName": person.email, "emails": [{"value": person.email}], "externalId": id,
        "active": true, STAFFROOM: {"accessFrom": TODAY},
    });
    directory.put(&scim_user(person), user(name, attributes))
}

#[tokio::test]
async fn a_row_with_their_address_and_another_name_is_an_error() {
    let rows = [
        json!({"first_name": "Omar", "last_name": "Vale", "access_from": TODAY}),
        json!({"first_name": "Jo"}),
    ];
    each(pairs(&AWAY, &rows), async |app, (away, row)| {
        let (jane, _) = jane(app, away, None).await;
        assert_eq!(Way::File.sender(app).await.send(&jane, &row).await, "email_taken");
        assert_eq!(app.read(&jane).await["first_name"], "Jane");
        is_kept_out(app, &jane).await;
    })
    .await;
}

#[tokio::test]
async fn a_directory_cannot_put_someone_else_in_their_place() {
    let other = Some("hr-2002");
    let users = [(ID, "Omar Vale", other), (None, "Omar Vale", other), (ID, "Jane Marsh", other)];
    each(pairs(&AWAY, &users), async |app, (away, (held, name, sent))| {
        let (jane, directory) = jane(app, away, held).await;
        put(&directory, &jane, name, sent).await.scim_error(409, "uniqueness");
        assert_eq!(app.read(&jane).await["first_name"], "Jane");
        is_kept_out(app, &jane).await;
    })
    .await;
}

#[tokio::test]
async fn nor_one_attribute_at_a_time() {
    let set = |path, value| json!({"op": "replace", "path": path, "value": value});
    let (name, address) = (set("name.givenName", "Omar"), set("emails", "omar@uni.example"));
    let steps = [
        (ID, vec![set("externalId", "hr-2002")]),
        (ID, vec![json!({"op": "remove", "path": "externalId"})]),
        (ID, vec![name.clone(), address.clone()]),
        (ID, vec![address, name.clone()]),
        (None, vec![name.clone()]),
        (None, vec![set("externalId", "hr-2002"), name]),
    ];
    each(pairs(&AWAY, &steps), async |app, (away, (id, steps))| {
        let (jane, directory) = jane(app, away, id).await;
        let send = |step| directory.patch(&scim_user(&jane), patch(json!([step])));
        let (last, earlier) = steps.split_last().unwrap();
        for step in earlier {
            send(step).await.ok();
        }
        send(last).await.scim_error(409, "uniqueness");
    })
    .await;
}

#[tokio::test]
async fn their_password_does_not_follow_an_address_that_a_directory_moves() {
    each(AWAY, async |app, away| {
        let (jane, directory) = jane(app, away, ID).await;
        let moved = Person { email: "moved@uni.example".to_owned(), ..jane };
        replace(&directory, &moved, json!({"emails": [{"value": moved.email}]})).await.ok();
        app.advance_to(AUTUMN).await;
        app.try_sign_in(&moved.email, PASSWORD).await.refused(401, "invalid_credentials");
    })
    .await;
}

#[tokio::test]
async fn whoever_says_that_it_is_the_same_person_renames_them_and_they_keep_their_password() {
    each(pairs(&AWAY, &[Way::File, Way::Scim, Way::Session]), async |app, (away, way)| {
        let (jane, directory) = jane(app, away, ID).await;
        if way == Way::File {
            let file = format!("id,email,last_name\n{},{},Costa", jane.id, jane.email);
            assert_eq!(Batch::import(&directory, "", &file).await.apply(app).await, ["update"]);
        } else if way == Way::Scim {
            put(&directory, &jane, "Jane Costa", ID).await.ok();
        } else {
            app.edit(&jane, json!({"last_name": "Costa"})).await;
        }
        app.advance_to(AUTUMN).await;
        assert_eq!(app.read(&jane).await["last_name"], "Costa");
        app.sign_in(&jane.email).await;
    })
    .await;
}

#[tokio::test]
async fn someone_who_never_accepted_or_who_has_access_is_renamed_as_before() {
    each([Way::File, Way::Scim], async |app, way| {
        let people = [
            app.add("Ana Between", separate_terms()).await,
            app.add("Ben Waiting", json!({"access_from": "2031-09-01"})).await,
            app.join("Cy Active", json!({})).await.person,
        ];
        app.advance_to(GAP).await;
        let sender = way.sender(app).await;
        let renaming = json!({"first_name": "Omar", "last_name": "Vale"});
        for person in &people {
            assert_eq!(sender.send(person, &renaming).await, "ok", "{}", person.email);
            assert_eq!(app.read(person).await["last_name"], "Vale");
        }
    })
    .await;
}
