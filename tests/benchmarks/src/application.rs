//! An application that signs people in by OpenID Connect.

use anyhow::{Context, Result};
use axum::http::Method;
use serde_json::json;

use crate::client::{Client, json_of, text};

pub struct Application {
    id: String,
    secret: String,
}

impl Application {
    /// Nothing ever connects to it.
    const CALLBACK: &str = "https://library.uni.example/callback";
    /// The pair in appendix B of RFC 7636.
    const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
    const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

    pub async fn register(owner: &Client) -> Result<Self> {
        Self::with_logout(owner, None).await
    }

    pub async fn with_logout(owner: &Client, address: Option<String>) -> Result<Self> {
        let body = json!({
            "name": "Library", "redirect_uris": [Self::CALLBACK], "backchannel_logout_uri": address,
        });
        let added = owner.post("/api/v1/apps", &body).await?;
        Ok(Self { id: text(&added, "client_id")?, secret: text(&added, "client_secret")? })
    }

    /// Gives the access token.
    pub async fn sign_in(&self, browser: &Client) -> Result<String> {
        let terms = format!("client_id={}&redirect_uri={}", self.id, Self::CALLBACK);
        let request = format!(
            "/oidc/authorize?{terms}&response_type=code&scope=openid&code_challenge_method=S256&code_challenge={}",
            Self::CHALLENGE
        );
        let reply = browser.send(Method::GET, &request, &[], String::new()).await?;
        let location = reply.headers().get("location").context("no redirect")?.to_str()?;
        let code = location.split(['?', '&']).find(|pair| pair.starts_with("code="));
        let exchange = format!(
            "{terms}&grant_type=authorization_code&{}&client_secret={}&code_verifier={}",
            code.with_context(|| format!("{location} has no code"))?,
            self.secret,
            Self::VERIFIER
        );
        let form = [("content-type", "application/x-www-form-urlencoded")];
        text(
            &json_of(browser.send(Method::POST, "/oidc/token", &form, exchange).await?)?,
            "access_token",
        )
    }
}
