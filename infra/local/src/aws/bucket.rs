//! S3, as s3s on a folder. It checks every signature, those of presigned links included.

use std::{
    fs, io,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Result, anyhow};
use aws_credential_types::Credentials;
use axum::http::{Request, Response, header};
use http_body_util::BodyExt;
use s3s::{
    Body,
    auth::SimpleAuth,
    service::{S3Service, S3ServiceBuilder},
};
use s3s_fs::FileSystem;

use super::{Answer, Call};

pub const BUCKET: &str = "staffroom-files";

/// About what the deployed bucket's lifecycle rule comes to.
const KEPT_FOR: Duration = Duration::from_hours(48);
/// The folders that have another: the staff index's snapshot, and the rows of feeds' runs.
const KEPT_LONGER: [(&str, Duration); 2] =
    [("index", Duration::MAX), ("feeds", Duration::from_hours(31 * 24))];

pub struct Bucket {
    service: S3Service,
    root: PathBuf,
}

impl Bucket {
    pub(super) fn open(root: PathBuf, credentials: &Credentials) -> Result<Self> {
        fs::create_dir_all(root.join(BUCKET))?;
        let files = FileSystem::new(&root).map_err(|error| anyhow!("{error:?}"))?;
        let mut service = S3ServiceBuilder::new(files);
        let (key, secret) = (credentials.access_key_id(), credentials.secret_access_key());
        service.set_auth(SimpleAuth::from_single(key, secret));
        Ok(Self { service: service.build(), root })
    }

    pub async fn serve(&self, request: Request<Body>) -> Result<Response<Body>> {
        self.service.call(request).await.map_err(|error| anyhow::Error::from_boxed(error.into()))
    }

    /// Blocks.
    pub fn remove_expired(&self) -> Result<()> {
        Ok(remove_expired(&self.root, KEPT_FOR)?)
    }

    pub(super) async fn answer(&self, Call { mut request, .. }: Call) -> Result<Answer> {
        // The signature covers this header, which the SDK leaves to the HTTP client.
        if let Some(host) = request.uri().authority().map(|host| host.as_str().parse()) {
            request.headers_mut().insert(header::HOST, host?);
        }
        let (mut head, body) = self.serve(request.map(Body::from)).await?.into_parts();
        // s3s streams the reply that finishes an upload, and here it is whole.
        head.headers.remove(header::TRANSFER_ENCODING);
        head.headers.remove(header::TRAILER);
        let body = body.collect().await.map_err(anyhow::Error::from_boxed)?.to_bytes();
        Ok(Answer(Response::from_parts(head, body)))
    }
}

fn remove_expired(folder: &Path, kept_for: Duration) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let metadata = entry.metadata()?;
        if metadata.is_dir() {
            let longer = KEPT_LONGER.into_iter().find(|(name, _)| entry.file_name() == *name);
            remove_expired(&entry.path(), longer.map_or(kept_for, |(_, kept_for)| kept_for))?;
        } else if metadata.modified()?.elapsed().is_ok_and(|age| age > kept_for) {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}
