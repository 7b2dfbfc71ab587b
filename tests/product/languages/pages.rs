use serde_json::json;

use super::{set_institution, with_default};
use crate::harness::{App, OWNER, Reply};

fn lang(reply: &Reply) -> String {
    reply.text().split('"').nth(1).unwrap().to_owned()
}

#[tokio::test]
async fn a_signed_out_page_follows_the_browser_and_then_the_institution() {
    let app = with_default("es").await;
    for (asked, expected) in [("fr-CH, en;q=0.8", "fr"), ("en-GB", "en"), ("ja", "es"), ("", "es")]
    {
        for path in ["/sign-in", "/nowhere"] {
            let reply = app.anonymous().get(path).header("accept-language", asked).await;
            assert_eq!(lang(&reply), expected, "{path} for {asked}");
        }
    }
}

#[tokio::test]
async fn the_switch_keeps_where_they_were_going_and_lasts_until_their_profile_is_known() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"language": "fr"})).await.person;
    let browser = app.browser();
    let page = browser.open("/account").await;
    let refused =
        browser.press(&page, "Sign in", &[("email", &ana.email), ("password", "wrong")]).await;

    let page = browser.open(&format!("/sign-in{}", refused.link("Deutsch"))).await;
    let refused =
        browser.press(&page, "Anmelden", &[("email", &ana.email), ("password", "wrong")]).await;
    refused.says("Die E-Mail-Adresse oder das Passwort stimmt nicht.");
    let typed = [("email", &*ana.email), ("password", crate::harness::PASSWORD)];
    let page = browser.press(&refused, "Anmelden", &typed).await;
    assert_eq!(lang(page.says("Mon compte")), "fr");

    let page = browser.press(&page, "Enregistrer la langue", &[("language", "")]).await;
    assert_eq!(lang(page.says("Ihre Sprache ist gespeichert.")), "de");
}

#[tokio::test]
async fn a_link_opens_in_its_holders_language_and_so_does_signing_in_after_a_reset() {
    let app = App::start().await;
    let ana = app.join("Ana Silva", json!({"language": "es"})).await.person;
    let browser = app.browser();
    let page = browser.open(&app.reset_link(&ana.email).await).await;

    let page =
        browser.press(&page, "Establecer la contraseña", &[("password", "passwordpassword")]).await;
    page.says("Esta contraseña es demasiado común");
    let page = browser
        .press(&page, "Establecer la contraseña", &[("password", "otter lantern compass")])
        .await;
    assert_eq!(lang(page.says("Su contraseña se ha cambiado.")), "es");
}

#[tokio::test]
async fn the_offices_pages_the_api_and_what_is_stored_stay_in_english() {
    let app = with_default("fr").await;
    let owner = app.owner().await;
    owner.patch("/api/v1/me", json!({"language": "fr"})).await.has_status(204);
    let browser = app.browser();
    browser.open("/sign-in?language=en").await;
    browser.sign_in("/sign-in", OWNER).await;

    assert_eq!(lang(&browser.open("/account").await), "fr");
    for path in ["/settings/staff?language=de", "/settings/log", "/reviews"] {
        assert_eq!(lang(browser.open(path).await.says("My account")), "en", "{path}");
    }
    let refused = owner.get("/api/v1/staff/nobody").header("accept-language", "fr").await;
    assert_eq!(refused.json()["detail"], "There is no such member of staff.");
}

#[tokio::test]
async fn names_stay_text_in_a_sentence_with_tags_and_the_office_gets_its_contact() {
    let app = App::start().await;
    set_institution(&app, json!({"help_contact": "<b>hr</b>"})).await;
    let members = json!({"language": "de", "first_name": "<a><span>{ $email }"});
    let ana = app.add("Ana Silva", members).await;
    let browser = app.browser();

    let page = browser.open(&app.link(&ana.email).await).await;
    assert!(
        page.text().contains("Willkommen, &#60;a&#62;&#60;span&#62;{ $email }."),
        "{}",
        page.text()
    );
    browser.press(&page, "Passwort festlegen", &[("password", "otter lantern compass")]).await;
    let account = browser.open("/account").await.text();
    assert!(
        account.contains("Ihre Personal- oder IT-Abteilung (&#60;b&#62;hr&#60;/b&#62;)."),
        "{account}"
    );
}
