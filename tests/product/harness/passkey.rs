//! An authenticator that holds one passkey, and that lies when it is told to.

use std::sync::Arc;

use aws_lc_rs::{
    digest::{SHA256, digest},
    rand::SystemRandom,
    signature::{ECDSA_P256_SHA256_ASN1_SIGNING, EcdsaKeyPair, KeyPair},
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde_json::{Value, json};

use super::{App, Browser, Filled, LOCALHOST, PASSWORD, Person, Reply, browser::attribute};

#[derive(Clone)]
pub struct Passkey {
    pub id: Vec<u8>,
    pub key: Arc<EcdsaKeyPair>,
    /// The user handle, in base64url.
    pub holder: Value,
    pub domain: &'static str,
    pub flags: u8,
    pub counter: u32,
    /// Laid over the true client data.
    pub client: Value,
    pub kind: &'static str,
    /// As CBOR.
    pub algorithm: &'static [u8],
    /// `packed` is signed by the passkey itself, of nothing.
    pub attestation: &'static str,
}

fn bytes(bytes: &[u8]) -> Vec<u8> {
    [&[0x59][..], &(bytes.len() as u16).to_be_bytes(), bytes].concat()
}

fn text(text: &str) -> Vec<u8> {
    [&[0x60 + text.len() as u8], text.as_bytes()].concat()
}

impl Passkey {
    pub const PRESENT: u8 = 0x01;
    pub const VERIFIED: u8 = 0x04;
    pub const BACKUP_ELIGIBLE: u8 = 0x08;
    pub const BACKED_UP: u8 = 0x10;

    pub fn of(holder: &Person) -> Self {
        let key = EcdsaKeyPair::generate(&ECDSA_P256_SHA256_ASN1_SIGNING).unwrap();
        Self {
            id: key.public_key().as_ref()[1..17].to_vec(),
            key: key.into(),
            holder: BASE64.encode(holder.id.parse::<uuid::Uuid>().unwrap()).into(),
            domain: "localhost",
            flags: Self::PRESENT | Self::VERIFIED,
            counter: 0,
            client: json!({}),
            kind: "public-key",
            algorithm: &[0x26],
            attestation: "none",
        }
    }

    fn sign(&self, message: &[u8]) -> Vec<u8> {
        self.key.sign(&SystemRandom::new(), message).unwrap().as_ref().to_vec()
    }

    fn data(&self, flags: u8) -> Vec<u8> {
        [digest(&SHA256, self.domain.as_bytes()).as_ref(), &[flags], &self.counter.to_be_bytes()]
            .concat()
    }

    fn attestation_object(&self) -> Vec<u8> {
        let (x, y) = self.key.public_key().as_ref()[1..].split_at(32);
        let key =
            [&[0xA5, 1, 2, 3], self.algorithm, &[0x20, 1, 0x21], &bytes(x), &[0x22], &bytes(y)]
                .concat();
        let data = [self.data(self.flags | 0x40), vec![0; 16], bytes(&self.id)[1..].to_vec(), key]
            .concat();
        let statement = match self.attestation {
            "packed" => {
                [vec![0xA2], text("alg"), vec![0x26], text("sig"), bytes(&self.sign(b""))].concat()
            }
            _ => vec![0xA0],
        };
        [
            vec![0xA3],
            text("fmt"),
            text(self.attestation),
            text("attStmt"),
            statement,
            text("authData"),
            bytes(&data),
        ]
        .concat()
    }

    /// What a browser makes of `options`.
    pub fn answer(&self, options: &Value) -> String {
        let is_new = options["user"].is_object();
        let kind = if is_new { "webauthn.create" } else { "webauthn.get" };
        let mut client = json!({"type": kind, "challenge": options["challenge"], "origin": LOCALHOST, "crossOrigin": false});
        client.as_object_mut().unwrap().extend(self.client.as_object().unwrap().clone());
        let (client, data) = (client.to_string(), self.data(self.flags));
        let signature = self.sign(&[&data, digest(&SHA256, client.as_bytes()).as_ref()].concat());
        let mut response = match is_new {
            true => json!({"attestationObject": BASE64.encode(self.attestation_object())}),
            false => {
                json!({"authenticatorData": BASE64.encode(data), "signature": BASE64.encode(signature), "userHandle": self.holder})
            }
        };
        response["clientDataJSON"] = BASE64.encode(client).into();
        let id = BASE64.encode(&self.id);
        json!({"id": id, "rawId": id, "type": self.kind, "response": response}).to_string()
    }

    /// Does as the page's script does when `button` is pressed, but for sending the form.
    pub async fn fill(&self, browser: &Browser, page: &Reply, button: &str) -> Filled {
        let text = page.text();
        let tag = text.split("<button").find(|it| it.contains(&format!(">{button}</button>")));
        let tag = tag.unwrap_or_else(|| panic!("no button {button}: {page}"));
        let mut form = page.form(button, &[]);
        let elsewhere = attribute(tag, "form").map(|_| "/passkeys/sign-in".to_owned());
        form.action = attribute(tag, "formaction").or(elsewhere).unwrap_or(form.action);
        let mut fields = vec![("purpose".to_owned(), attribute(tag, "data-passkey").unwrap())];
        fields.extend(form.fields.iter().filter(|(name, _)| name == "link").cloned());
        let ceremony =
            browser.post(&Filled { action: "/passkeys/challenge".to_owned(), fields }).await.ok();
        form.fields.extend([
            ("passkey_ticket".to_owned(), ceremony["ticket"].as_str().unwrap().to_owned()),
            ("passkey_credential".to_owned(), self.answer(&ceremony["options"])),
        ]);
        form
    }

    pub async fn press(&self, browser: &Browser, page: &Reply, button: &str) -> Reply {
        browser.follow(browser.post(&self.fill(browser, page, button).await).await).await
    }

    pub async fn sign_in(&self, browser: &Browser) -> Reply {
        self.press(browser, &browser.open("/sign-in").await, "Use a passkey").await
    }

    pub async fn accept(&self, app: &App, browser: &Browser, address: &str) -> Reply {
        self.press(
            browser,
            &browser.open(&app.link(address).await).await,
            "Create a passkey instead",
        )
        .await
    }

    /// For someone who is asked for no more than their password.
    pub async fn add(&self, browser: &Browser) -> Reply {
        let page = browser.open("/account/passkeys/new").await;
        let page = browser.press(&page, "Continue", &[("password", PASSWORD)]).await;
        self.press(browser, &page, "Create the passkey").await
    }
}
