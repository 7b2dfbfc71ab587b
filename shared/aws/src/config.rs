//! How every AWS client is configured.

use std::{fs, panic, time::Duration};

use aws_credential_types::{Credentials, provider::SharedCredentialsProvider};
use aws_smithy_async::{rt::sleep::TokioSleep, time::SystemTimeSource};
use aws_smithy_http_client::{
    Connector,
    tls::{Provider, TlsContext, TrustStore, rustls_provider::CryptoMode},
};
use aws_smithy_runtime_api::client::{
    behavior_version::BehaviorVersion,
    http::{HttpConnector, HttpConnectorSettings, SharedHttpConnector, http_client_fn},
    stalled_stream_protection::StalledStreamProtectionConfig,
};
use aws_smithy_types::{retry::RetryConfig, timeout::TimeoutConfig};
use aws_types::{SdkConfig, region::Region, sdk_config::Builder};

use crate::{SettingError, Source};

/// Where Amazon Linux keeps all its root certificates in one file.
const SYSTEM_ROOTS: &str = "/etc/pki/tls/certs/ca-bundle.crt";
const TIME_TO_CONNECT: Duration = Duration::from_secs(2);

/// Pinned, so that a newer SDK does not change retries or timeouts unnoticed.
pub fn behavior_version() -> BehaviorVersion {
    BehaviorVersion::v2026_12_14()
}

/// Every client shares `connector`. The SDK would make two for each, and parse the roots every time.
pub fn config(
    region: String,
    credentials: Credentials,
    connector: impl HttpConnector + 'static,
) -> Builder {
    let connector = SharedHttpConnector::new(connector);
    // Well inside API Gateway's 30 seconds, so that a slow service becomes a 503.
    let timeouts = TimeoutConfig::builder()
        .operation_attempt_timeout(Duration::from_secs(4))
        .operation_timeout(Duration::from_secs(9));
    SdkConfig::builder()
        .behavior_version(behavior_version())
        .region(Region::new(region))
        .credentials_provider(SharedCredentialsProvider::new(credentials))
        .http_client(http_client_fn(move |_, _| connector.clone()))
        .sleep_impl(TokioSleep::new())
        .time_source(SystemTimeSource::new())
        .stalled_stream_protection(StalledStreamProtectionConfig::disabled())
        .retry_config(RetryConfig::standard().with_initial_backoff(Duration::from_millis(50)))
        .timeout_config(timeouts.build())
}

/// Lambda puts its role's credentials in the environment, so there is no provider chain to load.
pub fn lambda_config(source: Source) -> Result<SdkConfig, SettingError> {
    let credentials = Credentials::new(
        source.text("AWS_ACCESS_KEY_ID")?,
        source.text("AWS_SECRET_ACCESS_KEY")?,
        source.optional("AWS_SESSION_TOKEN"),
        None,
        "lambda",
    );
    // Left to itself, the SDK also reads each of the same roots from a file of its own, which is a
    // third of a cold start. It is left to itself if the one file is missing or will not do.
    let roots = source.optional("SSL_CERT_FILE").unwrap_or_else(|| SYSTEM_ROOTS.to_owned());
    let https = fs::read_to_string(roots).ok().and_then(connector_trusting);
    let https = https.unwrap_or_else(|| connector(TlsContext::default()));
    let mut config = config(source.text("AWS_REGION")?, credentials, https);
    config.set_endpoint_url(source.optional("AWS_ENDPOINT_URL"));
    Ok(config.build())
}

fn connector(tls: TlsContext) -> Connector {
    Connector::builder()
        .connector_settings(
            HttpConnectorSettings::builder().connect_timeout(TIME_TO_CONNECT).build(),
        )
        .sleep_impl(TokioSleep::new())
        .tls_provider(Provider::Rustls(CryptoMode::AwsLc))
        .tls_context(tls)
        .build()
}

fn connector_trusting(pem: String) -> Option<Connector> {
    if !pem.contains("-----BEGIN CERTIFICATE-----") {
        return None;
    }
    let roots = TrustStore::empty().with_pem_certificate(pem);
    let tls = TlsContext::builder().with_trust_store(roots).build().ok()?;
    // The SDK panics at a damaged root. Parsing them all first would slow every cold start.
    panic::catch_unwind(|| connector(tls)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOT: &str = "\
-----BEGIN CERTIFICATE-----
MIIBODCB66ADAgECAhQH1Sn2RIXjWuchW27lJKoyRnn+VjAFBgMrZXAwEjEQMA4G
A1UEAwwHRXhhbXBsZTAeFw0yNjEyMjExNjQ3MzRaFw0yNjEyMjIxNjQ3MzRaMBIx
EDAOBgNVBAMMB0V4YW1wbGUwKjAFBgMrZXADIQBeqGOX9L1EdXVWKU2u1t4a4+Ad
jyQSlmj2Fd6xH+9xFqNTMFEwHQYDVR0OBBYEFKT9t1w4NjNeJWpH+FknZo1GiHeL
MB8GA1UdIwQYMBaAFKT9t1w4NjNeJWpH+FknZo1GiHeLMA8GA1UdEwEB/wQFMAMB
Af8wBQYDK2VwA0EA6axE1kyELfCs2P0yVYcuy/J7u17x+3tTtX3RDSM9gtTObbo1
4M/VNBSehU2usiU6PYMjdbHdS5isaxHDNJ3mBQ==
-----END CERTIFICATE-----
";

    #[test]
    fn a_file_of_roots_is_used_only_if_every_one_is_usable() {
        let damaged = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
        assert!(connector_trusting(format!("# A comment\n{ROOT}{ROOT}")).is_some());
        assert!(connector_trusting(format!("{ROOT}{damaged}")).is_none());
        assert!(connector_trusting(ROOT.replace("END", "")).is_none());
        assert!(connector_trusting(String::new()).is_none());
    }

    #[test]
    fn a_function_starts_without_the_file_of_roots() {
        let value = |name: &str| match name {
            "SSL_CERT_FILE" => Some("/no/such/file".to_owned()),
            "AWS_ENDPOINT_URL" => Some("https://127.0.0.1:1".to_owned()),
            _ => Some("dummy".to_owned()),
        };
        assert!(lambda_config(Source(&value)).is_ok());
    }
}
