//! A form that is sent after its session has run out.

use chrono::TimeDelta;
use serde_json::json;

use crate::harness::{App, Browser, MULTIPART, OWNER, PASSWORD, Reply, multipart};

async fn send_too_late(
    app: &App,
    browser: &Browser,
    page: &str,
    button: &str,
    typed: &[(&str, &str)],
) -> Reply {
    let form = browser.open(page).await.form(button, typed);
    app.advance_by(TimeDelta::hours(12)).await;
    let reply = browser
        .request(&form)
        .header("referer", &format!("{}{page}", app.services.settings.base_url));
    browser.follow(browser.keep_cookies(reply.await)).await
}

const ANA: [(&str, &str); 4] = [
    ("first_name", "<Ana> & \"co\""),
    ("last_name", "Marker"),
    ("email", "ana@uni.example"),
    ("roles", "staff::general"),
];

#[tokio::test]
async fn it_is_kept_for_its_sender_and_sent_once_they_say_so() {
    let app = App::start().await;
    let (browser, other) =
        (app.browser_of(OWNER).await, app.manager("Max Manager", &[]).await.person);
    let page = send_too_late(&app, &browser, "/settings/staff/new", "Add Staff", &ANA).await;
    page.says("your form is not saved yet");
    assert!(!json!(app.aws.table.items().unwrap()).to_string().contains("Marker"));
    assert!(!app.browser_of(OWNER).await.open("/account/unsent").await.page().contains("Marker"));
    let as_another =
        browser.press(&page, "Sign in", &[("email", &other.email), ("password", PASSWORD)]).await;
    assert!(!as_another.page().contains("Marker"));

    let offer = browser.press(&page, "Sign in", &[("email", OWNER), ("password", PASSWORD)]).await;
    let added = async || app.owner().await.all("/api/v1/staff?q=marker").await;
    assert!(added().await.is_empty());
    browser.press(&offer, "Send it now", &[]).await.page();
    assert_eq!(added().await[0]["first_name"], ANA[0].1);
    app.advance_by(TimeDelta::minutes(5)).await;
    browser
        .press(&browser.open("/account/unsent").await, "Send it now", &[])
        .await
        .says("That form was sent before");
    app.advance_by(TimeDelta::hours(1)).await;
    browser.open("/account/unsent").await.says("fill it in again");
}

#[tokio::test]
async fn a_password_is_not_kept_and_the_page_says_that_nothing_was_saved() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    let typed = [("current_password", PASSWORD), ("new_password", "another gravel harbour")];
    let page = send_too_late(&app, &browser, "/account/password", "Change password", &typed).await;
    assert!(!browser.cookies().contains("unsent"));
    browser
        .press(
            page.says("nothing was saved"),
            "Sign in",
            &[("email", OWNER), ("password", PASSWORD)],
        )
        .await
        .says("Current password");
}

#[tokio::test]
async fn a_form_that_waited_for_a_password_is_kept_without_it_until_it_is_discarded() {
    let app = App::start().await;
    let browser = app.browser_of(OWNER).await;
    app.advance_by(TimeDelta::hours(1)).await;
    let key = [("name", "Marker"), ("roles", "staff::general")];
    let asked =
        browser.press(&browser.open("/settings/api-keys/new").await, "Create the key", &key).await;
    app.advance_by(TimeDelta::hours(11)).await;
    let page = browser.press(&asked, "Confirm and continue", &[("your_password", PASSWORD)]).await;
    let offer = browser.press(&page, "Sign in", &[("email", OWNER), ("password", PASSWORD)]).await;
    assert!(!offer.says("Api keys › New").says("<dd>Marker</dd>").text().contains(PASSWORD));
    browser.open(&format!("/account/unsent{}", offer.link("Discard it"))).await;
    browser.open("/account/unsent").await.says("No form is waiting");
}

#[tokio::test]
async fn each_tab_keeps_its_form_under_the_title_of_its_page() {
    let app = App::start().await;
    let (browser, ben) = (app.browser_of(OWNER).await, app.add("Ben O'Berg", json!({})).await);
    let suspend = browser.open(&format!("{}/suspend", ben.page())).await.form("Suspend", &[]);
    let mut institution = browser.open("/settings/institution").await.form("Save changes", &[]);
    institution.fields.push(("help_contact".to_owned(), "hr@uni.example".to_owned()));
    let fields = Vec::from_iter(institution.fields.iter().map(|(name, it)| (&**name, &**it)));
    app.advance_by(TimeDelta::hours(12)).await;

    browser.post(&suspend).await;
    let upload = browser.request(&institution).body(MULTIPART, multipart(&fields, "a.png", b"x"));
    let page = browser.follow(browser.keep_cookies(upload.await)).await;
    let offer = browser.press(&page, "Sign in", &[("email", OWNER), ("password", PASSWORD)]).await;
    offer
        .says("<h2>Suspend Ben O'Berg</h2>")
        .says("<h2>Institution</h2>")
        .says("choose the file again");
    browser.press(&offer, "Send it now", &[]).await.says("For help: hr@uni.example");
}
