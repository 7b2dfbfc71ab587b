//! Posting a form to someone else's server, by the HTTP client that the SDK already brings.

use aws_smithy_http_client::{
    Connector,
    tls::{Provider, rustls_provider::CryptoMode},
};
use aws_smithy_runtime_api::client::{http::HttpConnector, orchestrator::HttpRequest};

use crate::{Result, error::Context};

/// It follows no redirect and uses no proxy. Each has a connection of its own, so none is stale.
pub struct FormPost {
    connector: Connector,
    request: HttpRequest,
    doing: String,
}

impl FormPost {
    /// `body` is already encoded, and `doing` names the purpose in any error. This loads the root
    /// certificates, so time [`Self::send`] alone.
    pub fn new(address: &str, body: String, doing: &str) -> Result<Self> {
        let length = body.len().to_string();
        let mut request = HttpRequest::new(body.into());
        request.set_method("POST").trying(doing)?;
        request.set_uri(address).trying(doing)?;
        let headers = request.headers_mut();
        headers.insert("content-type", "application/x-www-form-urlencoded");
        headers.insert("content-length", length);
        headers.insert("user-agent", "Staffroom");
        let connector =
            Connector::builder().tls_provider(Provider::Rustls(CryptoMode::AwsLc)).build();
        Ok(Self { connector, request, doing: doing.to_owned() })
    }

    /// Gives the reply's status.
    pub async fn send(self) -> Result<u16> {
        Ok(self.connector.call(self.request).await.trying(&self.doing)?.status().as_u16())
    }
}
