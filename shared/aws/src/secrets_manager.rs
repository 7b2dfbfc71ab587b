//! Secrets Manager: a secret's present value, or a set of versions that are each written once.

use aws_sdk_secretsmanager::Client;
use aws_types::SdkConfig;
use secrecy::{ExposeSecret, SecretString};

use crate::{Error, Result, error::Context};

#[derive(Clone)]
pub struct Secret {
    aws: SdkConfig,
    secret_id: String,
}

impl Secret {
    /// Clients are made on use, which is rare, so that a cold start pays nothing.
    pub fn new(aws: &SdkConfig, secret_id: String) -> Self {
        Self { aws: aws.clone(), secret_id }
    }

    pub async fn value(&self) -> Result<SecretString> {
        let request = Client::new(&self.aws).get_secret_value().secret_id(&self.secret_id);
        let reply = request.send().await.trying("read the secret")?;
        Ok(reply.secret_string.unwrap_or_default().into())
    }

    pub async fn version(&self, version: &str) -> Result<Option<SecretString>> {
        let request = Client::new(&self.aws).get_secret_value().secret_id(&self.secret_id);
        match request.version_id(version).send().await.map_err(|error| error.into_service_error()) {
            Ok(reply) => Ok(reply.secret_string.map(SecretString::from)),
            Err(error) if error.is_resource_not_found_exception() => Ok(None),
            Err(error) => Err(Error::while_trying("read a secret", &error)),
        }
    }

    /// False if the version is there already with another value, which stays.
    pub async fn add_version(
        &self,
        version: &str,
        label: &str,
        value: &SecretString,
    ) -> Result<bool> {
        let request = Client::new(&self.aws)
            .put_secret_value()
            .secret_id(&self.secret_id)
            .client_request_token(version)
            .version_stages(label)
            .secret_string(value.expose_secret());
        match request.send().await.map_err(|error| error.into_service_error()) {
            Ok(_) => Ok(true),
            Err(error) if error.is_resource_exists_exception() => Ok(false),
            Err(error) => Err(Error::while_trying("store a secret", &error)),
        }
    }
}
