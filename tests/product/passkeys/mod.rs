//! Signing in with a passkey.

mod lies;
mod owning;
mod requiring;

use serde_json::{Value, json};

use crate::harness::{App, Browser, Passkey, Person};

/// Ana, who has accepted with a passkey and has no password, and her browser.
async fn with_only_a_passkey(app: &App, members: Value) -> (Person, Passkey, Browser) {
    let (ana, browser) = (app.add("Ana Silva", members).await, app.browser());
    let passkey = Passkey::of(&ana);
    passkey.accept(app, &browser, &ana.email).await.says("your account is ready");
    (ana, passkey, browser)
}

/// Ben, who has a password too.
async fn with_both(app: &App) -> (Person, Passkey, Browser) {
    let ben = app.join("Ben Baker", json!({})).await.person;
    let (passkey, browser) = (Passkey::of(&ben), app.browser_of(&ben.email).await);
    passkey.add(&browser).await.says("Your passkey is added");
    (ben, passkey, browser)
}
