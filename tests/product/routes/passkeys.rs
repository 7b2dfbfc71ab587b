//! A newcomer stands in for any signed-in caller.

use serde_json::json;

use super::{
    Attempt,
    OpenTo::{Anyone, Staff},
    Payload, Row, Scene,
};
use crate::harness::{Authenticator, Browser, PASSWORD, Passkey};

/// With a password and a passkey.
async fn holder(scene: &Scene<'_>) -> (Passkey, Browser) {
    let person = scene.newcomer().await.person;
    let (passkey, browser) = (Passkey::of(&person), scene.app.browser_of(&person.email).await);
    passkey.add(&browser).await.page();
    (passkey, browser)
}

async fn answered(passkey: &Passkey, browser: &Browser, page: &str, button: &str) -> Attempt {
    let mut form = passkey.fill(browser, &browser.open(page).await, button).await;
    form.fields.retain(|(name, _)| name != "form_id");
    Attempt {
        payload: Payload::Form(form.fields),
        cookies: Some(browser.cookies()),
        ..Attempt::default()
    }
}

async fn proof(scene: &Scene<'_>) -> Attempt {
    let (passkey, browser) = holder(scene).await;
    let attempt = answered(&passkey, &browser, "/sign-in", "Use a passkey").await;
    let cookies = attempt.cookies.clone().filter(|_| scene.caller.token.is_some());
    Attempt { query: "next=/settings/staff".to_owned(), cookies, ..attempt }
}

/// With an app too, or they could have no session for the API.
async fn own(scene: &Scene<'_>) -> (Attempt, String) {
    let (app, newcomer) = (scene.app, scene.newcomer().await);
    let (codes, browser) =
        (Authenticator::set_up(app, &newcomer).await.recovery_codes, app.browser());
    let email = &newcomer.person.email;
    browser
        .press(&browser.sign_in("/sign-in", email).await, "Sign in", &[("code", &codes[0])])
        .await;
    let page = browser.open("/account/passkeys/new").await;
    let page =
        browser.press(&page, "Continue", &[("password", PASSWORD), ("code", &codes[1])]).await;
    Passkey::of(&newcomer.person).press(&browser, &page, "Create the passkey").await;
    let signed_in = json!({"email": email, "password": PASSWORD, "code": codes[2]});
    let session = app.anonymous().post("/api/v1/sessions", signed_in).await.ok();
    let client = newcomer.with_token(session["token"].as_str().unwrap());
    let id = client.all("/api/v1/me/passkeys").await[0]["id"].as_str().unwrap().to_owned();
    (
        Attempt { client: scene.caller.token.is_some().then_some(client), ..Attempt::at(id) },
        codes[3].clone(),
    )
}

async fn renaming(scene: &Scene<'_>) -> Attempt {
    own(scene).await.0.form(&[("name", "Laptop")])
}

async fn removing(scene: &Scene<'_>) -> Attempt {
    let (attempt, code) = own(scene).await;
    attempt.form(&[("password", PASSWORD), ("code", &code)])
}

pub fn rows() -> Vec<Row> {
    let mut rows = vec![
        Row::new("POST /passkeys/challenge", Anyone, 200, async |_| {
            Attempt::default().form(&[("purpose", "use")])
        }),
        Row::new("POST /passkeys/sign-in", Anyone, 303, async |scene| {
            answered(&holder(scene).await.0, &scene.app.browser(), "/sign-in", "Use a passkey")
                .await
        }),
        Row::new("POST /passkeys/link", Anyone, 303, async |scene| {
            let (app, invitee) = (scene.app, scene.invited().await);
            answered(
                &Passkey::of(&invitee),
                &app.browser(),
                &app.link(&invitee.email).await,
                "Create a passkey instead",
            )
            .await
        }),
        Row::new("POST /passkeys/prove", Staff, 303, proof),
        Row::new("POST /passkeys/confirm", Staff, 307, proof),
        Row::new("POST /passkeys/add", Staff, 303, async |scene| {
            let (person, path) = (scene.newcomer().await.person, "/account/passkeys/new");
            let browser = scene.app.browser_of(&person.email).await;
            browser.press(&browser.open(path).await, "Continue", &[("password", PASSWORD)]).await;
            let attempt =
                answered(&Passkey::of(&person), &browser, path, "Create the passkey").await;
            Attempt {
                cookies: attempt.cookies.clone().filter(|_| scene.caller.token.is_some()),
                ..attempt
            }
        }),
        Row::plain("GET /account/passkeys/new", Staff),
        Row::new("POST /account/passkeys/new", Staff, 303, super::account::password),
        Row::new("GET /account/passkeys/{id}", Staff, 200, renaming),
        Row::new("POST /account/passkeys/{id}", Staff, 303, renaming),
        Row::new("GET /account/passkeys/{id}/remove", Staff, 200, removing),
        Row::new("POST /account/passkeys/{id}/remove", Staff, 303, removing),
        Row::plain("GET /api/v1/me/passkeys", Staff),
        Row::new("PATCH /api/v1/me/passkeys/{id}", Staff, 200, async |scene| {
            renaming(scene).await.form_as_json()
        }),
        Row::new("POST /api/v1/me/passkeys/{id}/remove", Staff, 204, async |scene| {
            removing(scene).await.form_as_json()
        }),
    ];
    let reloaded = [
        "GET /passkeys/sign-in",
        "GET /passkeys/link",
        "GET /passkeys/prove",
        "GET /passkeys/confirm",
        "GET /passkeys/add",
    ];
    rows.extend(reloaded.map(|route| Row::new(route, Anyone, 303, async |_| Attempt::default())));
    rows
}
