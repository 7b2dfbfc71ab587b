//! S3: files, and links that download them.

use std::time::Duration;

use aws_sdk_s3::{
    Client,
    config::RequestChecksumCalculation,
    error::ProvideErrorMetadata,
    presigning::PresigningConfig,
    types::{CompletedMultipartUpload, CompletedPart},
};
use aws_smithy_types::timeout::TimeoutConfig;
use aws_types::SdkConfig;
use serde::{Deserialize, Serialize};

use crate::{Result, SettingError, Source, error::Context};

const LINK_LIFETIME: Duration = Duration::from_mins(5);

#[derive(Clone)]
pub struct Files {
    client: Client,
    bucket: String,
}

/// A file that is being stored in parts.
#[derive(Serialize, Deserialize)]
pub struct Upload {
    key: String,
    id: Option<String>,
    /// The ETag of each part so far.
    parts: Vec<Option<String>>,
}

impl Upload {
    /// S3 takes no smaller part, but for the last.
    pub const SMALLEST_PART: usize = 5 << 20;
}

/// An upload goes only when it is finished, or after a day. So an earlier try has made the file.
fn unless_finished<T, E: ProvideErrorMetadata>(
    reply: std::result::Result<T, E>,
) -> std::result::Result<Option<T>, E> {
    match reply {
        Err(error) if error.code() == Some("NoSuchUpload") => Ok(None),
        reply => reply.map(Some),
    }
}

impl Files {
    pub fn new(aws: &SdkConfig, bucket: String) -> Self {
        // An export of many megabytes needs longer than a table read does, and a request must
        // still give up in time to answer within API Gateway's 30 seconds.
        let timeouts = TimeoutConfig::builder()
            .operation_attempt_timeout(Duration::from_secs(10))
            .operation_timeout(Duration::from_secs(20));
        let config = aws_sdk_s3::config::Builder::from(aws)
            // A stand-in for S3 has no host name for each bucket.
            .force_path_style(aws.endpoint_url().is_some())
            .request_checksum_calculation(RequestChecksumCalculation::WhenRequired)
            .timeout_config(timeouts.build());
        Self { client: Client::from_conf(config.build()), bucket }
    }

    pub fn read(aws: &SdkConfig, source: Source) -> std::result::Result<Self, SettingError> {
        Ok(Self::new(aws, source.text("STAFFROOM_BUCKET")?))
    }

    pub async fn put(&self, key: &str, content_type: &str, bytes: Vec<u8>) -> Result<()> {
        let request =
            self.client.put_object().bucket(&self.bucket).key(key).content_type(content_type);
        request.body(bytes.into()).send().await.trying("store a file")?;
        Ok(())
    }

    pub async fn start_upload(&self, key: &str, content_type: &str) -> Result<Upload> {
        let request = self.client.create_multipart_upload().bucket(&self.bucket).key(key);
        let reply = request.content_type(content_type).send().await.trying("start a file")?;
        Ok(Upload { key: key.to_owned(), id: reply.upload_id, parts: Vec::new() })
    }

    /// Replaces whatever an earlier try stored as that part.
    pub async fn add_part(&self, upload: &mut Upload, bytes: Vec<u8>) -> Result<()> {
        let number = i32::try_from(upload.parts.len() + 1).trying("number a part")?;
        let request = self.client.upload_part().bucket(&self.bucket).key(&upload.key);
        let request = request.set_upload_id(upload.id.clone()).part_number(number);
        let reply = unless_finished(request.body(bytes.into()).send().await);
        upload.parts.push(reply.trying("store a part")?.and_then(|reply| reply.e_tag));
        Ok(())
    }

    pub async fn finish_upload(&self, Upload { key, id, parts }: Upload) -> Result<()> {
        let part =
            |(number, tag)| CompletedPart::builder().part_number(number).set_e_tag(tag).build();
        let parts = (1..).zip(parts).map(part).collect();
        let parts = CompletedMultipartUpload::builder().set_parts(Some(parts)).build();
        let request = self.client.complete_multipart_upload().bucket(&self.bucket).key(key);
        let request = request.set_upload_id(id).multipart_upload(parts);
        unless_finished(request.send().await).trying("finish a file").map(drop)
    }

    pub async fn get(&self, key: &str) -> Result<Vec<u8>> {
        let request = self.client.get_object().bucket(&self.bucket).key(key);
        let body = request.send().await.trying("fetch a file")?.body;
        Ok(body.collect().await.trying("read a file")?.to_vec())
    }

    /// `None` if there is no such file. S3 says that access is denied to whoever may not list the bucket.
    pub async fn find(&self, key: &str) -> Result<Option<Vec<u8>>> {
        match self.client.get_object().bucket(&self.bucket).key(key).send().await {
            Err(error) if matches!(error.code(), Some("NoSuchKey" | "AccessDenied")) => Ok(None),
            reply => Ok(Some(
                reply.trying("fetch a file")?.body.collect().await.trying("read a file")?.to_vec(),
            )),
        }
    }

    /// Signed with the real time, which is what S3 checks it against.
    pub async fn download_url(&self, key: &str, filename: &str) -> Result<String> {
        let request = self
            .client
            .get_object()
            .bucket(&self.bucket)
            .key(key)
            .response_cache_control("no-store")
            .response_content_disposition(format!("attachment; filename=\"{filename}\""));
        let lifetime = PresigningConfig::expires_in(LINK_LIFETIME).trying("sign a link")?;
        Ok(request.presigned(lifetime).await.trying("sign a link")?.uri().to_owned())
    }
}
