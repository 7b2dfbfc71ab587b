//! Filters, paging and the choice of attributes.

use std::collections::BTreeSet;

use serde_json::json;

use super::*;
use crate::harness::{OWNER, starters, upload};

async fn three_users() -> (App, Directory) {
    let (app, directory) = start().await;
    directory.create("Ana Silva", json!({"externalId": "hr-1", "title": "Reader"})).await;
    app.set_clock("2031-03-03T10:00:00Z");
    directory.create("Ben Berg", json!({"externalId": "HR-1", "active": false})).await;
    directory
        .create("Cy Cole", json!({"externalId": "hr-1", ENTERPRISE: {"department": "Law"}}))
        .await;
    (app, directory)
}

#[tokio::test]
async fn each_operator_finds_whom_it_should() {
    let (_app, directory) = three_users().await;
    for (filter, expected) in [
        (r#"UserName EQ "ASilva""#, &["asilva"][..]),
        (r#"externalId eq "hr-1""#, &["asilva", "ccole"]),
        (r#"externalId eq "hr-1" and title ne "reader""#, &["ccole"]),
        (r#"userName eq "bberg" or title pr and active eq true"#, &["asilva", "bberg"]),
        (r#"not(externalId pr)"#, &[OWNER]),
        (r#"externalId eq null"#, &[OWNER]),
        (r#"name.familyName co "ER" and emails ew "@uni.example""#, &["bberg"]),
        (r#"emails[type eq "work" and value sw "cy."]"#, &["ccole"]),
        (&format!(r#"{ENTERPRISE}:department eq "law""#), &["ccole"]),
        (r#"meta.lastModified gt "2031-03-03T10:30:00+01:00""#, &["bberg", "ccole"]),
        (r#"userName le "asilva""#, &["asilva"]),
        (r#"userName eq "asilva\" or userName pr or userName eq \"""#, &[]),
        (&format!(r#"userName eq "{}""#, "a".repeat(3000)), &[]),
    ] {
        assert_eq!(directory.find(filter).await, expected, "{filter}");
    }
}

#[tokio::test]
async fn a_filter_that_cannot_be_parsed_is_refused_and_never_means_everyone() {
    let (_app, directory) = start().await;
    let deep = format!("{}id pr{}", "(".repeat(3000), ")".repeat(3000));
    for filter in [
        "",
        " ",
        "userName",
        "userName eq",
        "userName eq ana",
        r#"userName is "a""#,
        r#"userName eq "a"#,
        "id pr and",
        "(id pr",
        "active gt true",
        "].value eq",
        r#"emails[type eq "work"].value"#,
        "é",
        &deep,
    ] {
        for endpoint in [USERS, GROUPS] {
            directory.filter(endpoint, filter).await.scim_error(400, "invalidFilter");
        }
    }
    directory
        .0
        .get(&format!("{USERS}?filter=id+pr&filter=x"))
        .await
        .scim_error(400, "invalidFilter");
    directory
        .0
        .post("/scim/v2/.search", json!({"filter": 7}))
        .await
        .scim_error(400, "invalidFilter");
}

#[tokio::test]
async fn look_ups_do_not_walk_the_directory() {
    let (app, directory) = three_users().await;
    for (filter, found, expected_calls) in [
        (r#"userName eq "asilva""#, 1, "BatchGetItem 3"),
        (r#"userName eq "owner@example.org""#, 1, "BatchGetItem 3"),
        (r#"userName eq "nobody""#, 0, "BatchGetItem 2"),
        (r#"emails[type eq "work"].value eq "ben.berg@uni.example""#, 1, "BatchGetItem 3"),
        (r#"active eq true and emails.value eq "cy.cole@uni.example""#, 1, "BatchGetItem 3"),
        // The query is of that id's own partition.
        (r#"externalId eq "HR-1""#, 1, "BatchGetItem 2, Query 1"),
    ] {
        let (names, calls) = app.calls_of(directory.find(filter)).await;
        assert_eq!((names.len(), &*calls), (found, expected_calls), "{filter}");
    }
}

#[tokio::test]
async fn paging_gives_everyone_once_with_the_right_total() {
    let (app, directory) = start().await;
    let import = upload(&directory.0, "", starters(60, "2031-09-01")).await.ok();
    directory
        .0
        .post(&format!("/api/v1/imports/{}/apply", import["id"].as_str().unwrap()), json!({}))
        .await
        .ok();
    app.run_jobs().await;

    for (filter, total) in
        [("", 61), ("&filter=department+pr", 60), ("&filter=groups+eq+%22staff::lecturer%22", 60)]
    {
        let mut ids = Vec::new();
        for start in (1..=70).step_by(7) {
            let page =
                directory.0.get(&format!("{USERS}?startIndex={start}&count=7{filter}")).await.ok();
            let on_page = resources(&page, "id");
            assert_eq!(
                [&page["totalResults"], &page["startIndex"], &page["itemsPerPage"]],
                [total, start, on_page.len()]
            );
            ids.extend(on_page);
        }
        assert_eq!([ids.len(), BTreeSet::from_iter(&ids).len()], [total; 2], "{filter}");
    }
    for (query, start, length) in [
        ("count=0", 1, 0),
        ("count=-3", 1, 0),
        ("startIndex=-5", 1, 61),
        ("startIndex=9223372036854775807", i64::MAX, 0),
    ] {
        let page = directory.0.get(&format!("{USERS}?{query}")).await.ok();
        assert_eq!(
            [&page["totalResults"], &page["startIndex"], &page["itemsPerPage"]],
            [61, start, length]
        );
    }
    let (_, calls) = app.calls_of(directory.0.get(&format!("{USERS}?startIndex=50&count=1"))).await;
    assert_eq!(calls, "BatchGetItem 2, Query 1");
}

#[tokio::test]
async fn a_search_pages_through_groups_and_then_users_with_the_attributes_asked_for() {
    let (_app, directory) = three_users().await;
    let search = |body| directory.0.post("/scim/v2/.search", body);
    let page = search(json!({"startIndex": 7, "count": 2, "attributes": ["meta.resourceType"]}))
        .await
        .ok();
    assert_eq!(page["totalResults"], 7 + 4);
    let [group, user] = [0, 1].map(|place| &page["Resources"][place]);
    assert_eq!(
        [&group["meta"], &user["meta"]],
        [&json!({"resourceType": "Group"}), &json!({"resourceType": "User"})]
    );
    assert_eq!(Vec::from_iter(user.as_object().unwrap().keys()), ["id", "meta", "schemas"]);

    let body =
        json!({"filter": "title pr", "excludedAttributes": ["id", "emails", "name.givenName"]});
    let ana = &search(body).await.ok()["Resources"][0];
    assert!(ana["id"].is_string() && ana.get("emails").is_none());
    assert_eq!(ana["name"], json!({"familyName": "Silva"}));
}

#[tokio::test]
async fn a_filter_that_is_tried_on_everyone_has_a_limit_and_one_of_look_ups_has_none() {
    let (_app, directory) = start().await;
    directory.create("Ana Silva", json!({})).await;
    let any = |term, count| vec![term; count].join(" or ");
    assert_eq!(directory.find(&any(r#"userName sw "as""#, 50)).await, ["asilva"]);
    assert_eq!(directory.find(&any(r#"userName eq "asilva""#, 51)).await, ["asilva"]);
    directory.filter(GROUPS, &any(r#"displayName eq "Finance""#, 51)).await.ok();
    for (endpoint, term) in [(USERS, r#"emails[value co "a"]"#), (GROUPS, r#"members eq "a""#)] {
        let reply = directory.filter(endpoint, &any(term, 51)).await;
        assert!(reply.scim_error(400, "invalidFilter").contains("at most 50"));
    }
}
