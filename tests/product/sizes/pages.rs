//! A page of large items ends early, and the next goes on from there.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{all_fields, filling, import};
use crate::harness::{App, Client, column, hidden_value};

const NAMED: &str = "first_name,last_name,roles";

/// Of a list that has fewer items than a page is asked for.
async fn ends_early_and_loses_none(client: &Client, list: &str, key: &str, count: usize) {
    assert!(client.get(list).await.ok()["next_cursor"].is_string(), "{list}");
    let keys = Vec::from_iter(client.all(list).await.iter().map(|item| item[key].to_string()));
    assert_eq!((keys.len(), BTreeSet::from_iter(&keys).len()), (count, count), "{list}");
}

#[tokio::test]
async fn full_profiles_and_their_rows() {
    let app = App::start().await;
    let owner = app.owner().await;
    let headings = format!("{NAMED},{}", all_fields(&owner).await.join(","));
    let cells = format!(",{}", "<".repeat(500)).repeat(50);
    let id = import(&app, 35, &headings, |n| format!("Ana,S{n},general{cells}")).await;

    ends_early_and_loses_none(&owner, &format!("/api/v1/imports/{id}/rows"), "line", 35).await;
    ends_early_and_loses_none(&owner, "/api/v1/staff?sort=-access_from", "id", 36).await;
}

#[tokio::test]
async fn history_and_the_log() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, app.add("Ana Silva", json!({})).await);
    let fields = all_fields(&owner).await;
    for letter in ["<", ">"].repeat(13) {
        app.edit(&ana, filling(&fields, letter)).await;
    }
    for page in [&*ana.page(), "/settings/log"] {
        assert!(owner.get(page).await.page().contains(r#"rel="next""#), "{page}");
    }
    assert_eq!(app.history(&ana).await.iter().filter(|action| *action == "updated").count(), 26);
}

/// The ids on each page, as a client gets them that follows `itemsPerPage`.
async fn scim_pages(owner: &Client, endpoint: &str) -> Vec<Vec<String>> {
    let (mut pages, mut start) = (Vec::new(), 1);
    loop {
        let search = json!({"startIndex": start, "count": 1000});
        let page: Value = owner.post(&format!("/scim/v2{endpoint}/.search"), search).await.ok();
        pages.push(column(page["Resources"].as_array().unwrap(), "id"));
        start += page["itemsPerPage"].as_u64().unwrap();
        if start > page["totalResults"].as_u64().unwrap() {
            return pages;
        }
    }
}

#[tokio::test]
async fn scim_groups_and_users() {
    let app = App::start().await;
    let owner = app.owner().await;
    let roles = Vec::from_iter((0..20).map(|n| format!("staff::r{n}")));
    for (n, role) in roles.iter().enumerate() {
        let label = format!("{n}{}", "\"".repeat(198));
        owner.put(&format!("/api/v1/roles/{role}"), json!({"label": label})).await.ok();
    }
    let quotes = |count| format!("\"{}\"", "\"\"".repeat(count));
    let (name, note, roles) = (quotes(200), quotes(500), roles.join(";"));
    let headings = format!("{NAMED},job_title,department,phone,employee_number");
    import(&app, 100, &headings, |_| format!("{name},{name},{roles},{note},{note},{note},{note}"))
        .await;

    let (groups, users) = (scim_pages(&owner, "/Groups").await, scim_pages(&owner, "/Users").await);
    assert_eq!((groups.len(), users.len()), (2, 2));
    assert_eq!(groups.concat(), column(&owner.all("/api/v1/roles").await, "name"));
    assert_eq!(BTreeSet::from_iter(users.concat()).len(), 101);
    assert_eq!(scim_pages(&owner, "").await.concat(), [groups, users].concat().concat());
}

#[tokio::test]
async fn a_sponsor_is_shown_a_page_of_guests_and_keeps_their_place() {
    let app = App::start().await;
    let sue = app.sponsor("Sue Sponsor", &[]).await;
    let guest = |n| format!("Gil,G{n:03},visitor,2031-05-01,{}", sue.person.id);
    import(&app, 26, &format!("{NAMED},access_until,sponsor_id"), guest).await;

    let first = sue.get("/sponsored").await;
    assert_eq!(first.page().matches(r#"name="id""#).count(), 25);
    let second = sue.get(&first.link("Next page")).await;
    assert!(!second.says("Gil G025").text().contains("Gil G024"));
    let cursor = hidden_value(&second.page(), "cursor").to_owned();
    let unticked = sue.get(&format!("/sponsored/renew?cursor={cursor}")).await;
    unticked.says("Tick at least one").says("Gil G025");
}
