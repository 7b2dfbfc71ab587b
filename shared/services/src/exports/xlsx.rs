//! A workbook of text cells, written a piece at a time.
//!
//! Libraries hold a whole workbook in memory, and an export is written over many steps by different
//! processes. So this writes the zip file itself: each piece of the sheet is compressed alone, and the
//! pieces join into one stream.

use std::{fmt::Write as _, io::Write as _};

use flate2::{Compression, write::DeflateEncoder};
use serde::{Deserialize, Serialize};
use staffroom_store::Context;

use crate::Result;

/// As many as a spreadsheet opens, with the headings.
pub(super) const MOST_ROWS: usize = 1 << 20;

const SHEET: &str = "xl/worksheets/sheet1.xml";
/// Every column has the format Text, so that what is typed into it later keeps its zeros too.
const SHEET_START: &str = r#"<?xml version="1.0" encoding="UTF-8"?><worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><cols><col min="1" max="100" width="24" customWidth="1" style="1"/></cols><sheetData>"#;
const SHEET_END: &str = "</sheetData></worksheet>";
const OTHER_PARTS: [(&str, &str); 5] = [
    (
        "[Content_Types].xml",
        r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Override PartName="/xl/workbook.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/><Override PartName="/xl/worksheets/sheet1.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"/><Override PartName="/xl/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"/></Types>"#,
    ),
    (
        "_rels/.rels",
        r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#,
    ),
    (
        "xl/workbook.xml",
        r#"<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="Export" sheetId="1" r:id="rId1"/></sheets></workbook>"#,
    ),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/><Relationship Id="rId2" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/styles" Target="styles.xml"/></Relationships>"#,
    ),
    (
        "xl/styles.xml",
        r#"<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/></cellXfs></styleSheet>"#,
    ),
];

/// What the zip file must say of a part.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Sums {
    crc: u32,
    packed: u32,
    unpacked: u32,
}

impl Sums {
    /// Compresses the next piece of the part.
    fn pack(&mut self, text: &str, is_last: bool) -> Result<Vec<u8>> {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(text.as_bytes()).trying("compress a sheet")?;
        // Flushing ends on a whole byte, with no mark that the stream is over.
        let packed = if is_last {
            encoder.finish()
        } else {
            encoder.flush().map(|()| encoder.get_ref().clone())
        };
        let packed = packed.trying("compress a sheet")?;
        let mut crc = crc32fast::Hasher::new_with_initial(self.crc);
        crc.update(text.as_bytes());
        let add = |sum: u32, more: usize| {
            u32::try_from(sum as usize + more).trying("fit a sheet in a workbook")
        };
        *self = Self {
            crc: crc.finalize(),
            packed: add(self.packed, packed.len())?,
            unpacked: add(self.unpacked, text.len())?,
        };
        Ok(packed)
    }

    fn bytes(self) -> Vec<u8> {
        [self.crc, self.packed, self.unpacked].map(u32::to_le_bytes).concat()
    }
}

/// The fields that a part's own header shares with the directory: version 2.0, sums that follow the
/// data, deflate, and midnight on 1 January 1980.
fn header(name: &str, sums: Sums) -> Vec<u8> {
    let shorts = |values: &[u16]| Vec::from_iter(values.iter().flat_map(|it| it.to_le_bytes()));
    [shorts(&[20, 8, 8, 0, 0x21]), sums.bytes(), shorts(&[name.len() as u16, 0])].concat()
}

fn opening(name: &str) -> Vec<u8> {
    [b"PK\x03\x04", &*header(name, Sums::default()), name.as_bytes()].concat()
}

pub(super) fn start(sums: &mut Sums) -> Result<Vec<u8>> {
    Ok([opening(SHEET), sums.pack(SHEET_START, false)?].concat())
}

/// The next piece of the file, from rows that [`add_row`] has written.
pub(super) fn piece(sums: &mut Sums, rows: &str) -> Result<Vec<u8>> {
    sums.pack(rows, false)
}

pub(super) fn end(mut sums: Sums) -> Result<Vec<u8>> {
    let before = opening(SHEET).len() + sums.packed as usize;
    let mut file = sums.pack(SHEET_END, true)?;
    let mut directory = Vec::new();
    let mut close = |file: &mut Vec<u8>, name: &str, sums: Sums, at: usize| {
        file.extend([b"PK\x07\x08", &*sums.bytes()].concat());
        let at = (at as u32).to_le_bytes();
        directory.extend(
            [b"PK\x01\x02\x14\0", &*header(name, sums), &[0; 10], &at, name.as_bytes()].concat(),
        );
    };
    close(&mut file, SHEET, sums, 0);
    for (name, text) in OTHER_PARTS {
        let (at, mut sums) = (before + file.len(), Sums::default());
        file.extend([opening(name), sums.pack(text, true)?].concat());
        close(&mut file, name, sums, at);
    }
    let parts = (OTHER_PARTS.len() as u16 + 1).to_le_bytes();
    let [size, at] = [directory.len(), before + file.len()].map(|it| (it as u32).to_le_bytes());
    Ok([&*file, &directory, b"PK\x05\x06\0\0\0\0", &parts, &parts, &size, &at, &[0; 2]].concat())
}

pub(super) fn add_row(
    xml: &mut String,
    number: usize,
    cells: impl IntoIterator<Item = impl AsRef<str>>,
) -> Result<()> {
    write!(xml, r#"<row r="{number}">"#).trying("write a row")?;
    for (place, cell) in cells.into_iter().enumerate().filter(|(_, cell)| !cell.as_ref().is_empty())
    {
        let letter = |at: usize| char::from(b'A' + (at % 26) as u8);
        let column = String::from_iter(
            (place / 26).checked_sub(1).map(letter).into_iter().chain([letter(place)]),
        );
        write!(xml, r#"<c r="{column}{number}" s="1" t="inlineStr"><is><t xml:space="preserve">"#)
            .trying("write a cell")?;
        // Text never runs as a formula. An import takes an apostrophe from these, and so they get one.
        let text = cell.as_ref();
        let text = if text.starts_with('\'') || text.starts_with("=\"") {
            super::sheet::inert(text)
        } else {
            text.into()
        };
        for (at, c) in text.char_indices() {
            match c {
                '<' => xml.push_str("&lt;"),
                '&' => xml.push_str("&amp;"),
                '>' => xml.push_str("&gt;"),
                '\t' | '\n' => xml.push(c),
                '_' if text[at..].starts_with("_x") && text[at..].chars().nth(6) == Some('_') => {
                    xml.push_str("_x005F_")
                }
                '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => {
                    write!(xml, "_x{:04X}_", u32::from(c)).trying("write a cell")?
                }
                _ => xml.push(c),
            }
        }
        xml.push_str("</t></is></c>");
    }
    xml.push_str("</row>");
    Ok(())
}
