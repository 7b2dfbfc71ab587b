//! Secrets Manager, as files that only their owner can read.

use std::{
    fs::{self, OpenOptions},
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use axum::http::StatusCode;
use serde_json::{Value, json};
use staffroom_services::token::Token;

use super::{Answer, Call, call::text};

/// The secret's id, and the name of its file.
pub const SECRET: &str = "secret";
/// The id of the secret that has a version for each signing key. Each is a file, named by its version.
pub const SIGNING_KEYS: &str = "signing-keys";

/// The folder that holds the files.
pub(super) struct Secret(pub PathBuf);

impl Secret {
    /// Blocks.
    pub fn answer(&self, call: &Call) -> Result<Answer> {
        let request: Value = call.json()?;
        let refusal = |kind| Answer::error(StatusCode::BAD_REQUEST, kind, "See the version's id.");
        let found = |value: String| Answer::json(StatusCode::OK, &json!({"SecretString": value}));
        Ok(match (call.operation.as_str(), request["SecretId"] == SIGNING_KEYS) {
            ("GetSecretValue", false) => {
                found(keep_first(&self.0.join(SECRET), Token::random()?.expose())?)
            }
            ("GetSecretValue", true) => match self.version(&text(&request, "/VersionId")?)? {
                file if file.exists() => found(read(&file)?),
                _ => refusal("ResourceNotFoundException"),
            },
            ("PutSecretValue", is_signing_key) => {
                let version = self.version(&text(&request, "/ClientRequestToken")?)?;
                let value = text(&request, "/SecretString")?;
                // As on AWS, only the first value for a version counts.
                if keep_first(&version, &value)? != value {
                    return Ok(refusal("ResourceExistsException"));
                }
                if !is_signing_key {
                    let draft = self.0.join(format!("{SECRET}.{}", uuid::Uuid::now_v7()));
                    fs::hard_link(version, &draft)?;
                    fs::rename(draft, self.0.join(SECRET))?;
                }
                Answer::json(StatusCode::OK, &json!({}))
            }
            _ => Answer::unknown_operation(call),
        })
    }

    fn version(&self, id: &str) -> Result<PathBuf> {
        let is_plain = id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        ensure!(is_plain && (32..=64).contains(&id.len()), "{id} is not a version's id");
        Ok(self.0.join(id))
    }
}

fn read(file: &Path) -> Result<String> {
    let value =
        fs::read_to_string(file).with_context(|| format!("cannot use {}", file.display()))?;
    Ok(value.trim().to_owned())
}

/// What `file` holds, which is `value` unless something was there first.
fn keep_first(file: &Path, value: &str) -> Result<String> {
    if !file.exists() {
        create(file, value).with_context(|| format!("cannot make {}", file.display()))?;
    }
    read(file)
}

/// The file appears whole, and never replaces one that is already in use.
fn create(file: &Path, value: &str) -> Result<()> {
    let draft = file.with_extension(uuid::Uuid::now_v7().to_string());
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut written = options.write(true).create_new(true).open(&draft)?;
    written.write_all(value.as_bytes())?;
    written.sync_all()?;
    let linked = fs::hard_link(&draft, file);
    fs::remove_file(&draft)?;
    if file.exists() { Ok(()) } else { Ok(linked?) }
}
