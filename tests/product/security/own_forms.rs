//! What our own forms for signing in must not give away, or leave someone without.

use chrono::TimeDelta;
use serde_json::json;

use crate::harness::{App, Authenticator, OWNER, PASSWORD};

#[tokio::test]
async fn the_reply_to_a_code_is_repeated_only_to_the_browser_that_sent_it() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await;
    let (phone, browser) = (Authenticator::set_up(&app, &ana).await, app.browser());
    let form = browser
        .sign_in("/sign-in", &ana.person.email)
        .await
        .form("Sign in", &[("code", &phone.code(&app))]);
    let session = browser.request(&form).await.cookie("staffroom_session");
    assert_eq!(browser.request(&form).await.cookie("staffroom_session"), session);

    let other = app.browser();
    other.post(&form).await.says("Start again");
    let all_at_once =
        [("email", &*ana.person.email), ("password", PASSWORD), ("code", &phone.recovery_codes[0])];
    other
        .press(&other.open("/sign-in").await, "Sign in", &all_at_once)
        .await
        .says("Enter your code");
    assert!(other.account().await.is_none());
}

#[tokio::test]
async fn a_password_given_again_never_comes_back_in_a_page() {
    let app = App::start().await;
    let (ana, browser) =
        (app.join("Ana Silva", json!({})).await.person, app.open_browser(OWNER).await);
    let form = [("access_until", "2031-03-01"), ("your_password", PASSWORD)];
    let page = browser.submit(&format!("{}/edit", ana.page()), &form).await;
    assert!(!page.says("name=\"access_until\" value=\"2031-03-01\"").text().contains(PASSWORD));
}

#[tokio::test]
async fn the_last_recovery_code_leads_to_a_new_app_for_a_quarter_of_an_hour() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({})).await;
    let (phone, browser) = (Authenticator::set_up(&app, &ana).await, app.browser());
    let mut page = browser.open("/").await;
    for code in &phone.recovery_codes {
        assert!(!page.text().contains("no recovery codes left"));
        page = browser
            .press(
                &browser.sign_in("/sign-in", &ana.person.email).await,
                "Sign in",
                &[("code", code)],
            )
            .await;
    }
    let proof = [("password", PASSWORD)];
    browser
        .press(page.says("no recovery codes left"), "Continue", &proof)
        .await
        .says("Scan the QR code");

    app.advance_by(TimeDelta::minutes(16)).await;
    let page = browser.open("/account/second-factor").await;
    browser.press(&page, "Continue", &[("password", PASSWORD), ("code", "")]).await.has_status(422);
    let asked = browser.sign_in("/sign-in", &ana.person.email).await;
    browser.press(&asked, "Sign in", &[("code", &phone.code(&app))]).await.says("Ana Silva");
    browser
        .press(&page, "Continue", &proof)
        .await
        .has_status(422)
        .says("Ask your HR or IT office to reset");
}
