//! Reads the records of one xls sheet.

use super::{
    BOF, EOF, Globals,
    stream::{Body, Records},
};
use crate::{
    FileError,
    cell::{self, Value},
    workbook::{grid::Grid, value},
};

const ROW: u16 = 0x208;
const SHARED_LABEL: u16 = 0xFD;
const LABEL: u16 = 0x204;
const RICH_LABEL: u16 = 0xD6;
const NUMBER: u16 = 0x203;
const SHORT_NUMBER: u16 = 0x27E;
const SHORT_NUMBERS: u16 = 0xBD;
const BOOLEAN_OR_ERROR: u16 = 0x205;
const FORMULA: u16 = 0x06;
const FORMULA_TEXT: u16 = 0x207;
const MERGES: u16 = 0xE5;

#[derive(Clone, Copy)]
struct Place {
    row: u16,
    column: u16,
    style: u16,
}

struct Reader<'r, 'b> {
    globals: &'r Globals,
    grid: &'r mut Grid<'b>,
    hidden_rows: Vec<u16>,
    /// A formula whose text is in a later record.
    awaiting_text: Option<Place>,
}

pub fn read(records: Records, globals: &Globals, grid: &mut Grid) -> Result<(), FileError> {
    let mut reader = Reader { globals, grid, hidden_rows: Vec::new(), awaiting_text: None };
    // A chart on the sheet has a beginning, numbers and an end of its own.
    let mut depth = 0_usize;
    for (kind, body) in records {
        match (kind, depth) {
            (BOF, _) => depth += 1,
            (_, 0) => break,
            (EOF, 1) => {
                let Reader { hidden_rows, grid, .. } = reader;
                hidden_rows.into_iter().map(u32::from).for_each(|row| grid.hide(row..=row));
                return Ok(());
            }
            (EOF, _) => depth -= 1,
            (_, 1) => reader.add(kind, body)?,
            _ => {}
        }
    }
    // Without its end, the sheet may have lost rows.
    Err(FileError::Unreadable)
}

impl Reader<'_, '_> {
    fn add(&mut self, kind: u16, mut body: Body) -> Result<(), FileError> {
        match kind {
            ROW => {
                let row = body.u16()?;
                body.skip(10)?;
                self.hidden_rows.extend((body.u16()? & 0x20 != 0).then_some(row));
            }
            MERGES => {
                for _ in 0..body.u16()? {
                    let (top, bottom, left, _) =
                        (body.u16()?, body.u16()?, body.u16()?, body.u16()?);
                    self.grid.merge_down(top.into(), bottom.into(), left.into())?;
                }
            }
            FORMULA_TEXT => {
                if let Some(place) = self.awaiting_text.take() {
                    self.put(place, cell::from_text(&body.string()?))?;
                }
            }
            SHORT_NUMBERS => {
                let (row, first) = (body.u16()?, body.u16()?);
                for column in (first..=u16::MAX).take(body.left() / 6) {
                    let place = Place { row, column, style: body.u16()? };
                    self.put(place, Some(self.number(place, short_number(body.u32()?))))?;
                }
            }
            SHARED_LABEL | LABEL | RICH_LABEL | NUMBER | SHORT_NUMBER | BOOLEAN_OR_ERROR
            | FORMULA => {
                let place = Place { row: body.u16()?, column: body.u16()?, style: body.u16()? };
                if self.grid.has_room_for(place.row.into()) {
                    let value = self.value(kind, place, body)?;
                    self.put(place, value)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn value(&mut self, kind: u16, at: Place, mut body: Body) -> Result<Option<Value>, FileError> {
        Ok(match kind {
            SHARED_LABEL => {
                let text = self.globals.strings.get(body.u32()? as usize);
                let text = text.ok_or(FileError::Unreadable)?;
                let value = cell::from_text(text);
                self.grid.pay_for_shared(text, value.as_ref())?;
                value
            }
            NUMBER => Some(self.number(at, f64::from_le_bytes(body.bytes()?))),
            SHORT_NUMBER => Some(self.number(at, short_number(body.u32()?))),
            BOOLEAN_OR_ERROR => Some(match body.bytes()? {
                [truth, 0] => value::boolean(truth != 0),
                [code, _] => error(code),
            }),
            FORMULA => match body.bytes::<8>()? {
                [0, .., 0xFF, 0xFF] => {
                    self.awaiting_text = Some(at);
                    None
                }
                [1, _, truth, .., 0xFF, 0xFF] => Some(value::boolean(truth != 0)),
                [2, _, code, .., 0xFF, 0xFF] => Some(error(code)),
                [.., 0xFF, 0xFF] => None,
                number => Some(self.number(at, f64::from_le_bytes(number))),
            },
            _ => cell::from_text(&body.string()?),
        })
    }

    fn number(&self, place: Place, number: f64) -> Value {
        let Globals { styles, formats, epoch, .. } = self.globals;
        match styles.get(usize::from(place.style)).and_then(|(_, format)| formats.get(format)) {
            Some(format) => format.value(number, *epoch),
            None => value::number(number, *epoch),
        }
    }

    fn put(&mut self, place: Place, value: Option<Value>) -> Result<(), FileError> {
        let Some(value) = value else { return Ok(()) };
        let font = self.globals.styles.get(usize::from(place.style)).map(|(font, _)| *font);
        let is_struck =
            font.and_then(|font| self.globals.struck_fonts.get(usize::from(font))) == Some(&true);
        self.grid.put(place.row.into(), place.column.into(), Value { is_struck, ..value })
    }
}

/// Thirty bits of a whole number or of a float, which may be in hundredths.
fn short_number(bits: u32) -> f64 {
    let number = match bits & 2 {
        0 => f64::from_bits(u64::from(bits & !3) << 32),
        _ => f64::from(bits.cast_signed() >> 2),
    };
    if bits & 1 == 0 { number } else { number / 100.0 }
}

fn error(code: u8) -> Value {
    value::error(match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0F => "#VALUE!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        _ => "#N/A",
    })
}
