//! Who sees which reviews and rows.

use serde_json::json;

use super::{Review, academic, try_start};
use crate::harness::{App, column};

#[tokio::test]
async fn rows_are_shown_within_the_starters_present_scopes_and_an_auditors_own() {
    let app = App::start().await;
    let (owner, max) = (app.owner().await, app.manager("Max Manager", &["law", "art"]).await);
    owner
        .put("/api/v1/roles/staff::auditor", json!({"features": ["authorization.audit_view"]}))
        .await
        .ok();
    let aud = app.join("Aud Itor", json!({"roles": ["staff::auditor"], "scopes": ["art"]})).await;
    let (rae, pat) = (
        app.join("Rae Reviewer", json!({"scopes": ["law"]})).await,
        app.manager("Pat Peer", &[]).await,
    );
    let (law, art) =
        (academic(&app, "Lee Law", &["law"]).await, academic(&app, "Ali Art", &["art"]).await);
    academic(&app, "Sam Science", &["science"]).await;
    let review = Review::start(&max, &rae.person.id, json!({})).await;
    assert_eq!(review.awaiting(&rae).await, ["Art", "Law"]);

    app.edit(&max.person, json!({"scopes": ["law"]})).await;

    for (reader, seen) in [(&rae, "Law"), (&max, "Law"), (&aud, "Art")] {
        assert_eq!(column(&review.rows(reader).await, "last_name"), [seen]);
        assert_eq!(reader.all("/api/v1/reviews").await[0]["progress"]["rows"], 1);
    }
    let file = review.evidence(&app, &aud).await;
    assert!(file.contains(&art.email) && !file.contains(&law.email), "{file}");
    review.decide(&aud, &art, "keep", &[]).await.refused(404, "not_found");
    aud.post(&review.api("/close"), json!({"unanswered": "keep"})).await.refused(403, "forbidden");
    let export = json!({"kind": "review", "review_id": review.id});
    rae.post("/api/v1/exports", export.clone()).await.refused(403, "forbidden");
    pat.post("/api/v1/exports", export).await.refused(404, "not_found");
    pat.get(&review.api("/rows")).await.refused(404, "not_found");
    assert!(pat.all("/api/v1/reviews").await.is_empty());

    max.post(&review.api("/close"), json!({"unanswered": "keep"})).await.ok();
    assert!(review.rows(&rae).await.is_empty());
    review.decide(&rae, &law, "end", &[]).await.refused(409, "review_closed");
}

#[tokio::test]
async fn a_key_can_read_reviews_but_not_start_or_answer_one() {
    let app = App::start().await;
    let (owner, key) = (app.owner().await, app.key(&["admin::people"]).await);
    let ana = academic(&app, "Ana Silva", &[]).await;
    try_start(&key, &owner.person.id, json!({})).await.refused(403, "forbidden");
    let review = Review::start(&owner, &owner.person.id, json!({})).await;
    assert_eq!(column(&review.rows(&key).await, "staff_id"), [&*ana.id]);
    review.decide(&key, &ana, "end", &[]).await.refused(404, "not_found");
}

#[tokio::test]
async fn a_review_that_could_not_work_names_its_fault() {
    let app = App::start().await;
    let (owner, ana) = (app.owner().await, academic(&app, "Ana Silva", &[]).await);
    for (terms, field) in [
        (json!({"due": "2031-03-02"}), "due"),
        (json!({"due": "2207-03-17"}), "due"),
        (json!({"reviewer": ana.id}), "reviewer"),
        (json!({"reviewer": "nobody@uni.example"}), "reviewer"),
        (json!({"filter": {"role": "staff::lecturer"}}), "filter"),
        (json!({"filter": {"colour": "red"}}), "filter"),
        (json!({"filter": {"q": "ana"}, "every_months": 3}), "every_months"),
    ] {
        assert_eq!(try_start(&owner, &owner.person.id, terms).await.invalid_fields(), [field]);
    }
}

#[tokio::test]
async fn the_ready_made_filters_find_guests_and_people_with_no_last_day() {
    let app = App::start().await;
    app.sponsor("Sue Sponsor", &[]).await.invite("Gil Guest", "2031-04-30").await;
    let terms =
        json!({"access_until": "2031-04-30", "later_windows": [{"access_from": "2031-09-01"}]});
    app.add("Tam Terms", terms).await;
    for (query, found) in [
        ("sponsor=any", &["Guest"][..]),
        ("has_last_day=false", &["Owner", "Sponsor", "Terms"]),
        ("protected=true", &["Owner"]),
    ] {
        assert_eq!(
            column(&app.owner().await.all(&format!("/api/v1/staff?{query}")).await, "last_name"),
            found
        );
    }
}
