//! A form that has a file.

use axum::{
    extract::{DefaultBodyLimit, FromRequest, Multipart, Request, multipart::MultipartError},
    http::{StatusCode, header},
};
use staffroom_rules::Refusal;

use crate::{Form, input, once};

/// A browser shows no reply until its upload is taken, so this much is read and thrown away.
const LARGEST_READ: usize = 64 << 20;

pub struct ChosenFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Keeps a byte more of the file than `limit`, so that its reader refuses it in its own words.
pub async fn posted_with_file(
    request: Request,
    limit: (usize, &'static str),
) -> Result<(Form, Option<ChosenFile>), Refusal> {
    let (mut form, file) = read_form(request, limit).await?;
    form.remove(once::FIELD);
    Ok((form, file))
}

/// A form in either encoding. One that was kept for a sign-in comes back without its file.
pub(crate) async fn read_form(
    mut request: Request,
    limit: (usize, &'static str),
) -> Result<(Form, Option<ChosenFile>), Refusal> {
    let kind = request.headers().get(header::CONTENT_TYPE);
    if !kind.is_some_and(|kind| kind.as_bytes().starts_with(b"multipart/")) {
        return Ok((input::decode(&input::read_body(request, limit).await?)?, None));
    }
    let broken = |error: MultipartError| match error.status() {
        StatusCode::PAYLOAD_TOO_LARGE => Refusal::TooLarge(limit.1),
        _ => Refusal::Malformed("The file did not arrive whole. Try again.".to_owned()),
    };
    DefaultBodyLimit::max(LARGEST_READ).apply(&mut request);
    let (mut form, mut file) = (Form::default(), None);
    let Ok(mut parts) = Multipart::from_request(request, &()).await else {
        return Ok((form, file));
    };
    while let Some(mut part) = parts.next_field().await.map_err(broken)? {
        let mut bytes = Vec::new();
        while let Some(chunk) = part.chunk().await.map_err(broken)? {
            bytes.extend(chunk.iter().take(limit.0 + 1 - bytes.len()));
        }
        match (part.name().unwrap_or_default(), part.file_name().unwrap_or_default()) {
            ("file", "") if bytes.is_empty() => {}
            ("file", name) => file = file.or(Some(ChosenFile { name: name.to_owned(), bytes })),
            (name, _) => {
                let not_text = |_| Refusal::Malformed("The form is not in UTF-8.".to_owned());
                form.add(name, String::from_utf8(bytes).map_err(not_text)?);
            }
        }
    }
    Ok((form, file))
}
