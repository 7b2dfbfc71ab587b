use serde_json::json;

use super::{set_institution, with_default};
use crate::harness::{App, OWNER};

async fn invitation(app: &App, name: &str, language: Option<&str>) -> (String, String) {
    let person = app.add(name, json!({"language": language, "access_until": "2031-08-01"})).await;
    let mail = app.mail(&person.email).await.pop().unwrap();
    (format!("{}\n{}", mail.subject, mail.text).replace('\u{a0}', " "), mail.html)
}

#[tokio::test]
async fn an_invitation_is_in_their_language_or_else_the_institutions() {
    let app = with_default("de").await;
    let paragraphs =
        json!({"invitation_text": "For all.", "invitation_texts": {"fr": "Bienvenue <i>ici</i>."}});
    set_institution(&app, paragraphs).await;
    set_institution(
        &app,
        json!({"help_contact": "hr@uni.example", "invitation_texts": {"de": "Willkommen."}}),
    )
    .await;

    for (name, language, lang, sentences) in [
        (
            "Ana Silva",
            Some("fr"),
            "fr",
            ["Bonjour Ana,", "Bienvenue <i>ici</i>.", "d’accès est le 1er août 2031."],
        ),
        (
            "Bo Berg",
            Some("es"),
            "es",
            ["Hola, Bo:", "For all.", "de acceso es el 1 de agosto de 2031."],
        ),
        (
            "Cy Chen",
            None,
            "de",
            ["Guten Tag Cy,", "Willkommen.", "Zugangstag ist der 1. August 2031."],
        ),
        ("Di Dahl", Some("en"), "en", ["Hello Di,", "For all.", "of access is 1 August 2031."]),
    ] {
        let (text, html) = invitation(&app, name, language).await;
        sentences.iter().for_each(|it| assert!(text.contains(it), "{it} is not in {text}"));
        assert!(html.contains(&format!("<html lang=\"{lang}\">")) && !html.contains("<i>"));
    }
}

#[tokio::test]
async fn a_paragraph_is_cleared_alone_and_an_unknown_language_is_refused() {
    let app = App::start().await;
    set_institution(&app, json!({"invitation_texts": {"fr": "Un.", "de": "Eins."}})).await;
    let saved = set_institution(&app, json!({"invitation_texts": {"fr": null}})).await;
    assert_eq!(
        json!([saved["invitation_texts"], saved["language"]]),
        json!([{"de": "Eins."}, "en"])
    );
    assert_eq!(set_institution(&app, saved.clone()).await, saved);

    let wrong = json!({"invitation_texts": {"it": "Uno."}, "language": "it"});
    let reply = app.owner().await.put("/api/v1/institution", wrong).await;
    assert_eq!(reply.invalid_fields(), ["invitation_texts", "language"]);
}

#[tokio::test]
async fn alerts_to_owners_stay_in_english_and_their_own_mail_does_not() {
    let app = with_default("fr").await;
    app.key(&["admin::people"]).await;
    let alert = app.mail(OWNER).await.pop().unwrap();
    assert!(
        alert.text.starts_with("Hello") && alert.text.contains("3 March 2031"),
        "{}",
        alert.text
    );

    app.ask_for_reset(OWNER).await;
    assert!(app.mail(OWNER).await.pop().unwrap().subject.starts_with("Réinitialisez"));
}

#[tokio::test]
async fn a_sponsor_and_a_guest_are_each_reminded_in_their_own() {
    let app = App::start().await;
    let sue = app.sponsor("Sue Sponsor", &[]).await;
    app.edit(&sue.person, json!({"language": "de"})).await;
    set_institution(&app, json!({"help_contact": "hr@uni.example"})).await;
    let guest = json!({"language": "es", "access_until": "2031-04-20"});
    let gil = sue.try_invite("Gil Guest", guest).await.has_status(201).json();
    assert_eq!(gil["language"], "es");
    app.confirm(&crate::harness::Person::of(&gil)).await;

    app.advance_to("2031-04-15T09:00:00Z").await;

    let digest = app.mail(&sue.person.email).await.pop().unwrap();
    assert!(digest.subject.starts_with("Der Zugang von 1 Person endet bald"), "{}", digest.subject);
    assert!(digest.text.contains("Letzter Tag 20. April 2031:"), "{}", digest.text);
    let reminder = app.mail("gil.guest@uni.example").await.pop().unwrap().text;
    assert!(
        reminder.contains("pida a su responsable, Sue Sponsor (sue.sponsor@uni.example),"),
        "{reminder}"
    );
    assert!(reminder.contains("Si necesita ayuda: hr@uni.example"), "{reminder}");
}
