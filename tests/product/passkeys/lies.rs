//! Each check of WebAuthn Level 3, 7.1 and 7.2, against an authenticator or a browser that lies.

use chrono::TimeDelta;
use serde_json::{Value, json};

use super::with_only_a_passkey;
use crate::harness::{App, Passkey, column};

type Lie = (&'static str, fn(&mut Passkey));

const IN_BOTH: [Lie; 13] = [
    ("the kind of credential", |it| it.kind = "password"),
    ("the client data's type", |it| it.client = json!({"type": "payment.get"})),
    ("the challenge", |it| it.client = json!({"challenge": "AAAAAAAAAAAAAAAAAAAAAA"})),
    ("another site", |it| it.client = json!({"origin": "https://staff.uni.example"})),
    ("another port", |it| it.client = json!({"origin": "http://localhost:7071"})),
    ("a subdomain", |it| it.client = json!({"origin": "http://a.localhost:7070"})),
    ("no origin", |it| it.client = json!({"origin": null})),
    ("a frame", |it| it.client = json!({"crossOrigin": true})),
    ("a top origin", |it| it.client = json!({"topOrigin": "https://other.example"})),
    ("the relying party", |it| it.domain = "other.example"),
    ("nobody present", |it| it.flags = Passkey::VERIFIED),
    ("nobody verified", |it| it.flags = Passkey::PRESENT),
    ("a backup that cannot be", |it| it.flags |= Passkey::BACKED_UP),
];

const IN_MAKING: [Lie; 5] = [
    ("the other ceremony", |it| it.client = json!({"type": "webauthn.get"})),
    ("an algorithm that was not offered", |it| it.algorithm = &[0x38, 0x22]),
    ("an unknown attestation", |it| it.attestation = "homemade"),
    ("a false attestation", |it| it.attestation = "packed"),
    ("too long an id", |it| it.id = vec![7; 1024]),
];

const IN_USING: [Lie; 3] = [
    ("the other ceremony", |it| it.client = json!({"type": "webauthn.create"})),
    ("newly eligible for backup", |it| it.flags |= Passkey::BACKUP_ELIGIBLE),
    ("the signature", |it| it.key = Passkey::of(&nobody()).key),
];

fn nobody() -> crate::harness::Person {
    crate::harness::Person { id: uuid::Uuid::max().to_string(), ..Default::default() }
}

fn lying(honest: &Passkey, lie: fn(&mut Passkey)) -> Passkey {
    let mut passkey = honest.clone();
    lie(&mut passkey);
    passkey
}

#[tokio::test]
async fn no_lie_makes_a_passkey_or_uses_up_the_invitation() {
    let app = App::with_passkeys().await;
    let (ana, browser) = (app.add("Ana Silva", json!({})).await, app.browser());
    let honest = Passkey::of(&ana);
    for (about, lie) in IN_BOTH.into_iter().chain(IN_MAKING) {
        let reply = lying(&honest, lie).accept(&app, &browser, &ana.email).await;
        assert!(reply.text().contains("was not accepted"), "{about}: {reply}");
    }
    honest.accept(&app, &browser, &ana.email).await.says("your account is ready");

    let ben = app.add("Ben Baker", json!({})).await;
    honest.accept(&app, &app.browser(), &ben.email).await.says("in use here already");
    honest.add(&browser).await.says("was not accepted");
}

#[tokio::test]
async fn no_lie_signs_in_and_each_is_on_the_record() {
    let app = App::with_passkeys().await;
    let ((ana, honest, _), browser) = (with_only_a_passkey(&app, json!({})).await, app.browser());
    for (about, lie) in IN_BOTH.into_iter().chain(IN_USING) {
        let reply = lying(&honest, lie).sign_in(&browser).await;
        assert!(reply.text().contains("was not accepted"), "{about}: {reply}");
    }
    let owners_handle = Passkey::of(&app.owner().await.person).holder;
    for stranger in [
        Passkey { id: vec![1; 16], ..honest.clone() },
        Passkey { holder: owners_handle, ..honest.clone() },
        Passkey { holder: Value::Null, ..honest.clone() },
        Passkey::of(&nobody()),
    ] {
        stranger.sign_in(&browser).await.says("not known here");
    }
    assert!(browser.account().await.is_none());
    let record = app.owner().await.all(&format!("{}/sign-ins", ana.api())).await;
    let refused = column(&record, "outcome").into_iter().filter(|it| it == "wrong_passkey");
    assert_eq!(refused.count(), IN_BOTH.len() + IN_USING.len());
    honest.sign_in(&browser).await.says("Ana Silva");
}

#[tokio::test]
async fn a_counter_must_rise_once_there_is_one() {
    let app = App::with_passkeys().await;
    let (_, passkey, _) = with_only_a_passkey(&app, json!({})).await;
    for (counter, is_let_in) in [(0, true), (0, true), (5, true), (5, false), (0, false), (6, true)]
    {
        let browser = app.browser();
        Passkey { counter, ..passkey.clone() }.sign_in(&browser).await;
        assert_eq!(browser.account().await.is_some(), is_let_in, "{counter}");
    }
}

#[tokio::test]
async fn an_answer_works_once_in_time_and_only_in_its_own_browser() {
    let app = App::with_passkeys().await;
    let ((_, passkey, _), browser) = (with_only_a_passkey(&app, json!({})).await, app.browser());
    let answer =
        async || passkey.fill(&browser, &browser.open("/sign-in").await, "Use a passkey").await;
    let (stolen, late, mut good) = (answer().await, answer().await, answer().await);
    app.browser().post(&stolen).await.says("another browser");

    browser.post(&good).await.cookie("staffroom_session");
    app.browser().post(&good).await.says("another browser");
    good.fields.retain(|(name, _)| name != "form_id");
    browser.post(&good).await.says("took too long");
    app.advance_by(TimeDelta::minutes(10)).await;
    browser.post(&late).await.says("took too long");
}
