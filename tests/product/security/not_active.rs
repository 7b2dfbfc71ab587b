//! What the right password tells someone who has no access now.

use serde_json::json;

use crate::harness::{App, PASSWORD};

#[tokio::test]
async fn it_gives_the_date_and_whom_to_ask_and_never_a_reason() {
    let app = App::start().await;
    let (ana, sponsor) =
        (app.join("Ana Silva", json!({})).await.person, app.sponsor("Sue Sponsor", &[]).await);
    let told = async |words: &str| {
        let reply = app.try_sign_in(&ana.email, PASSWORD).await;
        reply.says(words).refused(403, "account_not_active");
        assert!(!reply.text().contains("Misconduct") && !reply.text().contains("uspend"));
        app.try_sign_in(&ana.email, "not the password").await.refused(401, "invalid_credentials");
    };
    app.edit(&ana, json!({"access_from": "2031-04-01"})).await;
    told("Your access starts on 1 April 2031. Ask your HR or IT office").await;
    app.owner()
        .await
        .post(&format!("{}/suspend", ana.api()), json!({"reason": "Misconduct"}))
        .await
        .ok();
    told("Your account is not active.").await;
    app.edit(
        &ana,
        json!({"access_from": null, "access_until": "2031-03-02", "sponsor_id": sponsor.person.id}),
    )
    .await;
    // No sponsor can lift the office's suspension.
    told("Your last day of access was 2 March 2031. Ask your HR or IT office").await;
}
