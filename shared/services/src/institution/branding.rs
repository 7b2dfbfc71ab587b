//! Saving the institution's branding, and checking and serving its logo.

use std::io::Cursor;

use base64::{Engine, prelude::BASE64_STANDARD};
use staffroom_rules::{
    Parsed, Refusal,
    input::InstitutionChanges,
    policy::{Caller, InstitutionView, LogoEdit},
    request::Sent,
};
use staffroom_store::{Context, StoredLogo, Transaction};
use zune_jpeg::{JpegDecoder, zune_core::options::DecoderOptions};

use crate::{Result, Services};

/// In base 64, it fits one item.
pub const MOST_LOGO_BYTES: usize = 200 * 1024;
const MOST_PIXELS_A_SIDE: u32 = 2000;
const DAMAGED: &str = "This picture is damaged, and cannot be read to its end.";

pub struct LogoFile {
    pub version: u64,
    pub content_type: String,
    pub bytes: Vec<u8>,
}

impl Services {
    pub async fn set_institution(
        &self,
        caller: &Caller,
        sent: &Sent<InstitutionChanges>,
        logo: LogoEdit<&[u8]>,
    ) -> Result<InstitutionView> {
        caller.may_brand()?;
        let checked = &match logo {
            LogoEdit::Keep => LogoEdit::Keep,
            LogoEdit::Remove => LogoEdit::Remove,
            LogoEdit::Set(bytes) => LogoEdit::Set(size_of_picture(bytes)),
        };
        self.as_caller(caller, |caller| async move {
            let (change, view) = caller.set_institution(sent, checked.clone())?;
            let mut transaction = Transaction::default();
            transaction.save_catalog(&caller, &change)?;
            match logo {
                LogoEdit::Keep => {}
                LogoEdit::Remove => transaction.save_logo(None)?,
                LogoEdit::Set(bytes) => transaction.save_logo(Some(StoredLogo {
                    version: change.catalog.version,
                    content_type: if is_png(bytes) { "image/png" } else { "image/jpeg" }.to_owned(),
                    base64: BASE64_STANDARD.encode(bytes),
                }))?,
            }
            self.store.commit(transaction).await?;
            self.remember_branding(change.catalog.branding);
            Ok(view)
        })
        .await
    }

    pub async fn logo(&self) -> Result<LogoFile> {
        let StoredLogo { version, content_type, base64 } =
            self.store.logo().await?.ok_or(Refusal::NotFound("file"))?;
        Ok(LogoFile {
            version,
            content_type,
            bytes: BASE64_STANDARD.decode(base64).trying("read the logo")?,
        })
    }
}

fn is_png(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x89PNG\r\n\x1a\n")
}

/// Only formats that hold nothing but pixels are taken, and every pixel is read.
fn size_of_picture(bytes: &[u8]) -> Parsed<(u32, u32)> {
    if bytes.len() > MOST_LOGO_BYTES {
        Err("The logo is larger than 200 KB. Save it at a smaller size.".to_owned())
    } else if is_png(bytes) {
        size_of_png(bytes)
    } else if bytes.starts_with(b"\xff\xd8\xff") {
        size_of_jpeg(bytes)
    } else {
        Err("The logo must be a PNG or JPEG picture. Save an SVG or any other as PNG first."
            .to_owned())
    }
}

fn size_of_png(bytes: &[u8]) -> Parsed<(u32, u32)> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    let size = within_limit(decoder.read_header_info().map_err(|_| DAMAGED)?.size())?;
    let mut reader = decoder.read_info().map_err(|_| DAMAGED)?;
    while reader.next_row().map_err(|_| DAMAGED)?.is_some() {}
    Ok(size)
}

fn size_of_jpeg(bytes: &[u8]) -> Parsed<(u32, u32)> {
    let options = DecoderOptions::default().set_strict_mode(true);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(|_| DAMAGED)?;
    let info = decoder.info().ok_or(DAMAGED)?;
    let size = within_limit((info.width.into(), info.height.into()))?;
    decoder.decode().map_err(|_| DAMAGED)?;
    Ok(size)
}

fn within_limit((width, height): (u32, u32)) -> Parsed<(u32, u32)> {
    match width.max(height) <= MOST_PIXELS_A_SIDE {
        true => Ok((width, height)),
        false => Err(format!(
            "The logo is {width} by {height} pixels. Neither side can be more than {MOST_PIXELS_A_SIDE}."
        )),
    }
}
