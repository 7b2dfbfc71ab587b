//! Uploaded files. Each is kept for a day, so that answering a question needs no second upload.

use std::sync::Arc;

use staffroom_aws::Files;
use staffroom_rules::{Refusal, policy::Caller, request::Sent};
use staffroom_sheets::FileError;
use staffroom_store::{BATCH_LIFETIME, BatchKind, Context, StoredUpload};
use uuid::Uuid;

use super::{Answers, BatchView, ImportAnswers, reading};
use crate::{Result, Services};

const NOT_FOUND: Refusal = Refusal::NotFound("upload, or it is more than a day old");
const LONGEST_NAME: usize = 200;

pub struct Upload {
    pub id: Uuid,
    /// Empty if it came through the API with none.
    pub name: String,
    pub(super) bytes: Arc<[u8]>,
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

pub(super) fn file_key(id: Uuid) -> String {
    format!("imports/{id}/upload")
}

pub(super) fn refusal_of(error: FileError) -> Refusal {
    match error {
        FileError::BadAnswer(member, message) => Refusal::invalid(member, message),
        error => Refusal::UnusableFile { code: error.code(), message: error.to_string() },
    }
}

impl Services {
    /// Refuses a file that leaves a question open.
    pub async fn preview_import(
        &self,
        files: &Files,
        caller: &Caller,
        upload: &Upload,
        answers: Answers,
    ) -> Result<BatchView> {
        Ok(self.try_preview(files, caller, upload, answers).await?.map_err(refusal_of)?)
    }

    /// A new preview of an import's file, with more answers.
    pub async fn preview_again(
        &self,
        files: &Files,
        caller: &Caller,
        id: &str,
        sent: &Sent<ImportAnswers>,
    ) -> Result<BatchView> {
        let (batch, _) = self.own_batch(caller, BatchKind::Import, id).await?;
        let upload = batch.reading.upload.ok_or(NOT_FOUND)?;
        let answers = Answers::after(batch.reading, sent, caller)?;
        let upload = self.kept_upload(files, caller, &upload.to_string()).await?;
        self.preview_import(files, caller, &upload, answers).await
    }

    /// Keeps a file that leaves a question open, and says what to ask.
    pub async fn preview_upload(
        &self,
        files: &Files,
        caller: &Caller,
        upload: &Upload,
        answers: Answers,
    ) -> Result<Uploaded> {
        let error = match self.try_preview(files, caller, upload, answers).await? {
            Ok(batch) => return Ok(Uploaded::Previewed(batch.into())),
            Err(error) => error,
        };
        let question = match error {
            FileError::AmbiguousDates { .. } | FileError::MixedDates { .. } => Question::DateOrder,
            FileError::WrongEncoding(_) | FileError::UnknownEncoding(_) => Question::Encoding,
            // It was read far enough before, so the encoding just chosen has hidden its headings.
            _ if upload.is_kept && error.code() == "no_header" => Question::Encoding,
            _ => return Err(refusal_of(error).into()),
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

    /// The inner error is the file's own fault.
    async fn try_preview(
        &self,
        files: &Files,
        caller: &Caller,
        upload: &Upload,
        answers: Answers,
    ) -> Result<std::result::Result<BatchView, FileError>> {
        caller.may_manage_staff()?;
        let saved = self.layouts_for(caller, &answers).await?;
        let (reader, bytes) = (caller.clone(), upload.bytes.clone());
        let read = move || reading::read(&reader, &bytes, answers, &saved);
        let mut file = match tokio::task::spawn_blocking(read).await.trying("read a file")? {
            Ok(file) => file,
            Err(error) => return Ok(Err(error)),
        };
        if let Some(layout) = &file.layout {
            self.save_layout(caller, layout).await?;
        }
        file.reading.upload = Some(upload.id);
        file.reading.file_name = Some(upload.name.clone()).filter(|name| !name.is_empty());
        let preview = Box::pin(self.preview_file(files, caller, file));
        Ok(Ok(tokio::try_join!(self.keep_upload(files, caller, upload), preview)?.1))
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
