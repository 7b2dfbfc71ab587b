//! Files sent through the page. One that leaves a question open is kept, so that answering it
//! needs no second upload. No other is: its ignored columns may hold anything.

use std::sync::Arc;

use staffroom_aws::Files;
use staffroom_rules::{Refusal, policy::Caller};
use staffroom_sheets::{FileError, Options};
use staffroom_store::{BATCH_LIFETIME, StoredUpload};
use uuid::Uuid;

use super::{
    BatchView,
    import::{ReadFile, refusal_of},
};
use crate::{Result, Services};

const NOT_FOUND: Refusal = Refusal::NotFound("upload, or it is more than a day old");
const LONGEST_NAME: usize = 200;

pub struct Upload {
    pub id: Uuid,
    pub name: String,
    bytes: Arc<[u8]>,
    is_kept: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    DateOrder,
    Encoding,
}

pub enum Uploaded {
    Previewed(Box<BatchView>),
    /// The upload is kept. `why` says what in it is unclear.
    Unclear {
        question: Question,
        why: String,
    },
}

impl Upload {
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        let name = name.chars().filter(|c| !c.is_control()).take(LONGEST_NAME).collect();
        Self { id: Uuid::now_v7(), name, bytes: bytes.into(), is_kept: false }
    }
}

fn file_key(id: Uuid) -> String {
    format!("imports/{id}/upload")
}

impl Services {
    pub async fn preview_upload(
        &self,
        files: &Files,
        caller: &Caller,
        upload: &Upload,
        options: Options,
    ) -> Result<Uploaded> {
        let error = match ReadFile::of(caller, upload.bytes.clone(), options).await? {
            Ok(mut file) => {
                if upload.is_kept || file.reading.guessed_encoding.is_some() {
                    self.keep_upload(files, caller, upload).await?;
                    file.reading.upload = Some(upload.id);
                }
                file.reading.file_name = Some(upload.name.clone());
                return Ok(Uploaded::Previewed(
                    self.preview_file(files, caller, file).await?.into(),
                ));
            }
            Err(error) => error,
        };
        let question = match error {
            FileError::AmbiguousDates { .. } | FileError::MixedDates { .. } => Question::DateOrder,
            FileError::WrongEncoding(_) | FileError::UnknownEncoding(_) => Question::Encoding,
            // It was read far enough before, so the encoding just chosen has hidden its headings.
            _ if upload.is_kept && error.code() == "no_header" => Question::Encoding,
            _ => return Err(refusal_of(&error).into()),
        };
        self.keep_upload(files, caller, upload).await?;
        Ok(Uploaded::Unclear { question, why: error.to_string() })
    }

    pub async fn kept_upload(&self, files: &Files, caller: &Caller, id: &str) -> Result<Upload> {
        caller.may_manage_staff()?;
        let id = Uuid::try_parse(id).map_err(|_| NOT_FOUND)?;
        let theirs = |kept: &StoredUpload| {
            kept.requester == caller.id() && caller.moment().now < kept.expires_at
        };
        let StoredUpload { name, .. } =
            self.store.upload(id).await?.filter(theirs).ok_or(NOT_FOUND)?;
        Ok(Upload { id, name, bytes: files.get(&file_key(id)).await?.into(), is_kept: true })
    }

    async fn keep_upload(&self, files: &Files, caller: &Caller, upload: &Upload) -> Result<()> {
        if upload.is_kept {
            return Ok(());
        }
        files.put(&file_key(upload.id), "application/octet-stream", upload.bytes.to_vec()).await?;
        let expires_at = caller.moment().now + BATCH_LIFETIME;
        let kept = StoredUpload { requester: caller.id(), name: upload.name.clone(), expires_at };
        self.store.put_upload(upload.id, &kept).await
    }
}
