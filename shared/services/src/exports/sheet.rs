//! CSV that opens correctly in a spreadsheet, with nothing in it that would run as a formula.

use std::{borrow::Cow, fmt::Display};

use csv::{QuoteStyle, Terminator, Writer, WriterBuilder};
use staffroom_store::Context;

use crate::{Error, Result};

const FORMULA_STARTERS: [char; 11] = ['=', '+', '-', '@', '\t', '\r', '\n', '＝', '＋', '－', '＠'];

pub struct Csv {
    writer: Writer<Vec<u8>>,
}

impl Default for Csv {
    fn default() -> Self {
        Self::after(Self::START.to_vec())
    }
}

impl Csv {
    /// Without a byte-order mark, Excel reads UTF-8 as the local code page.
    pub(super) const START: &[u8] = "\u{FEFF}".as_bytes();

    pub(super) fn after(start: Vec<u8>) -> Self {
        let writer = WriterBuilder::new()
            .terminator(Terminator::CRLF)
            .quote_style(QuoteStyle::Always)
            .flexible(true)
            .from_writer(start);
        Self { writer }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        for cell in cells {
            self.writer.write_field(inert(cell.as_ref()).as_bytes()).trying("write a cell")?;
        }
        self.writer.write_record(None::<&[u8]>).trying("end a row")
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        self.writer
            .into_inner()
            .map_err(|error| Error::while_trying("finish a file", error.error()))
    }
}

/// Text that already starts with apostrophes gets one more, so that import can always remove one.
pub(super) fn inert(cell: &str) -> Cow<'_, str> {
    if cell.trim_start_matches('\'').starts_with(FORMULA_STARTERS) {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}

pub(super) fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_made_inert_and_other_text_is_left_alone() {
        let mut csv = Csv::default();
        csv.row(["=1+1", "＠SUM(A1)", "\tx", "'=1", "'t Hooft", "a=b", "say \"hi\", then"])
            .unwrap();
        assert_eq!(
            String::from_utf8(csv.finish().unwrap()).unwrap(),
            "\u{FEFF}\"'=1+1\",\"'＠SUM(A1)\",\"'\tx\",\"''=1\",\"'t Hooft\",\"a=b\",\"say \"\"hi\"\", then\"\r\n"
        );
    }
}
