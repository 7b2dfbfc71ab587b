//! The signing keys.

use std::sync::Arc;

use chrono::TimeDelta;
use staffroom::aws::SIGNING_KEYS;
use staffroom_services::oidc::SigningKeys;
use tokio::sync::Barrier;

use super::{
    party::{header, text, verified},
    start,
};
use crate::harness::{App, BASE_URL, column, instant};

/// A multiple of 30 days since 1970.
const ROTATION: &str = "2031-03-12T00:00:00Z";

#[tokio::test]
async fn a_key_is_published_before_it_signs_and_until_its_tokens_are_dead() {
    let (app, party, ana) = start().await;
    let id_token = async |at| {
        app.services.clock.move_to(at);
        let tokens = party.sign_in(&app.sign_in(&ana.person.email).await).await;
        text(&tokens, "id_token").to_owned()
    };
    let fetched_long_before = party.keys().await;
    assert!(fetched_long_before.iter().all(|key| key.get("d").is_none()));

    let last = id_token(instant(ROTATION) - TimeDelta::seconds(1)).await;
    let first = id_token(instant(ROTATION)).await;

    assert_ne!(header(&last)["kid"], header(&first)["kid"]);
    assert!(verified(&first, &fetched_long_before).is_some());
    app.advance_by(TimeDelta::hours(23)).await;
    party.claims(&last).await;
    app.advance_by(TimeDelta::hours(1)).await;
    assert_eq!(verified(&last, &party.keys().await), None);
    party.claims(&first).await;
}

#[tokio::test]
async fn cold_starts_that_race_end_with_the_same_keys_and_a_restart_keeps_them() {
    let app = App::start().await;
    let barrier = Arc::new(Barrier::new(2));
    app.aws.seam.intercept(move |call, next| {
        let barrier = barrier.clone();
        async move {
            if call.operation == "PutSecretValue" {
                barrier.wait().await;
            }
            next.run(call).await
        }
    });
    let cold = SigningKeys::new(&app.aws.sdk_config(BASE_URL), SIGNING_KEYS.to_owned(), 1);

    let (one, other) = tokio::join!(app.anonymous().get("/oidc/jwks"), cold.published(app.now()));

    assert_eq!(one.ok(), other.unwrap());
    assert_eq!(app.restart().await.anonymous().get("/oidc/jwks").await.ok(), one.ok());
}

#[tokio::test]
async fn a_new_series_shares_no_key_with_the_old() {
    let app = App::start().await;
    let next = SigningKeys::new(&app.aws.sdk_config(BASE_URL), SIGNING_KEYS.to_owned(), 2);
    let sets = [app.keys.published(app.now()).await, next.published(app.now()).await];
    let [old, new] = sets.map(|set| column(set.unwrap()["keys"].as_array().unwrap(), "n"));
    assert!(new.len() == 2 && new.iter().all(|key| !old.contains(key)));
}
