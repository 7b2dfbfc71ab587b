//! A QR code as inline SVG, as the Content-Security-Policy allows no `data:` image.

use askama::{Template, filters::HtmlSafe};
use qrcodegen::QrCodeEcc;
use staffroom_services::{Error, Result};

/// The blank border that scanners need, in modules.
const MARGIN: i32 = 4;

#[derive(Template)]
#[template(path = "account/qr_code.html")]
pub struct QrCode {
    size: i32,
    squares: String,
}

impl HtmlSafe for QrCode {}

impl QrCode {
    pub fn of(text: &str) -> Result<Self> {
        let code = qrcodegen::QrCode::encode_text(text, QrCodeEcc::Low)
            .map_err(|error| Error::while_trying("make a QR code", &error))?;
        let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
        let dark = modules.filter(|&(x, y)| code.get_module(x, y));
        let squares = dark.map(|(x, y)| format!("M{} {}h1v1h-1z", x + MARGIN, y + MARGIN));
        Ok(Self { size: code.size() + 2 * MARGIN, squares: squares.collect() })
    }
}
