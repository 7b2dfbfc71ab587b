//! Calling someone else's server, by the HTTP client that the SDK already brings.

use std::{net::IpAddr, pin::Pin};

use aws_smithy_http_client::{
    Connector,
    tls::{Provider, rustls_provider::CryptoMode},
};
use aws_smithy_runtime_api::client::{
    dns::{DnsFuture, ResolveDns, ResolveDnsError},
    http::HttpConnector,
    orchestrator::HttpRequest,
};
use aws_smithy_types::byte_stream::ByteStream;

use crate::{Result, error::Context};

pub struct Post {
    pub address: String,
    pub headers: Vec<(&'static str, String)>,
    pub body: String,
}

/// Which addresses a name may resolve to.
pub type AddressRule = fn(IpAddr) -> bool;
pub type Sending = Pin<Box<dyn Future<Output = Result<Response>> + Send>>;

pub struct Response {
    pub status: u16,
    pub retry_after: Option<String>,
    pub body: Vec<u8>,
}

pub trait Transport: Send + Sync {
    /// This may load the root certificates, so time only what it gives. The reply's body is cut short
    /// soon after `most` bytes, and is not waited for if that is none.
    fn prepare(&self, method: &str, post: Post, rule: AddressRule, most: usize) -> Result<Sending>;
}

/// It follows no redirect and uses no proxy. Each post has a connection of its own, so none is stale.
pub struct Internet;

const DOING: &str = "reach it";

impl Transport for Internet {
    fn prepare(&self, method: &str, post: Post, rule: AddressRule, most: usize) -> Result<Sending> {
        let (request, connector) = (request(method, post)?, connector(rule));
        Ok(Box::pin(async move {
            let reply = connector.call(request).await.trying(DOING)?;
            let retry_after = reply.headers().get("retry-after").map(str::to_owned);
            let (status, mut body) = (reply.status().as_u16(), Vec::new());
            let mut stream = ByteStream::new(reply.into_body());
            while body.len() < most
                && let Some(chunk) = stream.try_next().await.trying("read its reply")?
            {
                body.extend(chunk);
            }
            Ok(Response { status, retry_after, body })
        }))
    }
}

fn request(method: &str, Post { address, headers, body }: Post) -> Result<HttpRequest> {
    let length = (method != "GET").then(|| ("content-length", body.len().to_string()));
    let mut request = HttpRequest::new(body.into());
    request.set_method(method).trying(DOING)?;
    request.set_uri(address).trying(DOING)?;
    for (name, value) in
        headers.into_iter().chain(length).chain([("user-agent", "Staffroom".to_owned())])
    {
        request.headers_mut().try_insert(name, value).trying(DOING)?;
    }
    Ok(request)
}

fn connector(rule: AddressRule) -> Connector {
    Connector::builder()
        .tls_provider(Provider::Rustls(CryptoMode::AwsLc))
        .build_with_resolver(Resolver(rule))
}

/// The addresses that are checked are the ones connected to, so a name cannot change in between.
#[derive(Clone, Debug)]
struct Resolver(AddressRule);

impl ResolveDns for Resolver {
    fn resolve_dns<'a>(&'a self, name: &'a str) -> DnsFuture<'a> {
        DnsFuture::new(async move {
            let found = tokio::net::lookup_host((name, 0)).await.map_err(ResolveDnsError::new)?;
            let allowed = Vec::from_iter(found.map(|found| found.ip()).filter(|ip| (self.0)(*ip)));
            let refusal = || {
                ResolveDnsError::new("its name leads to an address that Staffroom does not call")
            };
            Some(allowed).filter(|allowed| !allowed.is_empty()).ok_or_else(refusal)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_name_gives_only_the_addresses_that_the_rule_allows() {
        assert!(Resolver(|_| true).resolve_dns("localhost").await.unwrap()[0].is_loopback());
        assert!(Resolver(|ip| !ip.is_loopback()).resolve_dns("localhost").await.is_err());
    }
}
