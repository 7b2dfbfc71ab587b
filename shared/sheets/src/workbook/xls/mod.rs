//! Reads an Excel 97-2003 workbook.
//!
//! calamine is not used here. It loads every sheet whole, and tells neither a number's format nor
//! which rows are hidden or struck through.

mod cells;
mod stream;

use std::{
    collections::HashMap,
    io::{Cursor, Read},
    ops::Range,
};

use stream::{Body, Records};

use super::{
    Book, MAX_DEFINITIONS, MAX_SHARED_STRINGS, MAX_SHEETS, Tab, damaged, grid::Grid, value::Format,
    within,
};
use crate::{
    FileError, MAX_BYTES,
    cell::Epoch,
    record::{Budget, Record},
};

const BOF: u16 = 0x809;
const EOF: u16 = 0x0A;
const FILE_PASS: u16 = 0x2F;
const DATE_1904: u16 = 0x22;
const WINDOW: u16 = 0x3D;
const FONT: u16 = 0x31;
const FORMAT: u16 = 0x41E;
const STYLE: u16 = 0xE0;
const SHEET: u16 = 0x85;
const SHARED_STRINGS: u16 = 0xFC;

const BIFF8: u16 = 0x600;
const PASSWORD: FileError = FileError::UnsupportedFormat("a workbook with a password");
const TOO_OLD: FileError = FileError::UnsupportedFormat("a workbook from Excel 95 or before");

pub struct Xls {
    stream: Vec<u8>,
    globals: Globals,
}

/// What the sheets share.
#[derive(Default)]
struct Globals {
    epoch: Epoch,
    open_sheet: usize,
    struck_fonts: Vec<bool>,
    formats: HashMap<u16, Format>,
    /// Each one's font and format.
    styles: Vec<(u16, u16)>,
    strings: Vec<String>,
    sheets: Vec<Sheet>,
}

struct Sheet {
    name: String,
    start: usize,
    is_hidden: bool,
    has_cells: bool,
}

impl Xls {
    pub fn open(bytes: &[u8]) -> Result<Self, FileError> {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        if file.exists("EncryptedPackage") {
            return Err(PASSWORD);
        }
        let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
        let name = name.ok_or(FileError::UnsupportedFormat("an Office file with no worksheets"))?;
        let mut stream = Vec::new();
        let part = file.open_stream(name).map_err(damaged)?;
        part.take(MAX_BYTES as u64).read_to_end(&mut stream).map_err(damaged)?;
        Ok(Self { globals: Globals::read(&stream)?, stream })
    }

    /// The sheets of cells, each with its place among all the sheets.
    fn sheets(&self) -> impl Iterator<Item = (usize, &Sheet)> {
        self.globals.sheets.iter().enumerate().filter(|(_, sheet)| sheet.has_cells)
    }

    fn read(&self, sheet: &Sheet, mut grid: Grid) -> Result<Vec<Record>, FileError> {
        let part = self.stream.get(self.span_of(sheet)).ok_or(FileError::Unreadable)?;
        cells::read(Records(part), &self.globals, &mut grid)?;
        Ok(grid.into_records())
    }

    /// No two sheets share a byte, so all of them together cost no more than the stream.
    fn span_of(&self, sheet: &Sheet) -> Range<usize> {
        let starts = self.globals.sheets.iter().map(|other| other.start);
        sheet.start..starts.filter(|start| *start > sheet.start).min().unwrap_or(self.stream.len())
    }
}

impl Book for Xls {
    fn tabs(&mut self) -> Result<Vec<Tab>, FileError> {
        let mut budget = Budget::default();
        let tab = |(place, sheet): (usize, &Sheet)| {
            Ok(Tab {
                name: sheet.name.clone(),
                is_hidden: sheet.is_hidden,
                is_open: place == self.globals.open_sheet,
                top: self.read(sheet, Grid::for_top(&mut budget))?,
            })
        };
        self.sheets().map(tab).collect()
    }

    fn records(&mut self, place: usize) -> Result<Vec<Record>, FileError> {
        let (_, sheet) = self.sheets().nth(place).ok_or(FileError::NoRows)?;
        self.read(sheet, Grid::for_whole(&mut Budget::default()))
    }
}

impl Globals {
    fn read(stream: &[u8]) -> Result<Self, FileError> {
        let mut records = Records(stream);
        let (_, mut first) =
            records.next().filter(|(kind, _)| *kind == BOF).ok_or(FileError::Unreadable)?;
        if first.u16()? != BIFF8 {
            return Err(TOO_OLD);
        }
        let mut globals = Self::default();
        for (kind, body) in records {
            if kind == EOF {
                return Ok(globals);
            }
            globals.add(kind, body)?;
            within(globals.sheets.len() <= MAX_SHEETS && globals.styles.len() <= MAX_DEFINITIONS)?;
        }
        Err(FileError::Unreadable)
    }

    fn add(&mut self, kind: u16, mut body: Body) -> Result<(), FileError> {
        match kind {
            FILE_PASS => return Err(PASSWORD),
            DATE_1904 if body.u16()? == 1 => self.epoch = Epoch::Year1904,
            WINDOW => {
                body.skip(10)?;
                self.open_sheet = body.u16()?.into();
            }
            FONT => {
                body.skip(2)?;
                self.struck_fonts.push(body.u16()? & 8 != 0);
                // There is no font number 4.
                if self.struck_fonts.len() == 4 {
                    self.struck_fonts.push(false);
                }
            }
            FORMAT => drop(self.formats.insert(body.u16()?, Format::of(&body.string()?))),
            STYLE => {
                let (font, format) = (body.u16()?, body.u16()?);
                self.formats.entry(format).or_insert_with(|| Format::built_in(format));
                self.styles.push((font, format));
            }
            SHEET => {
                let (start, [state, sort, length]) = (body.u32()? as usize, body.bytes()?);
                if self.sheets.iter().any(|other| other.start == start) {
                    return Err(FileError::Unreadable);
                }
                let name = body.string_of(length.into())?;
                let (is_hidden, has_cells) = (state & 3 != 0, sort == 0);
                self.sheets.push(Sheet { name, start, is_hidden, has_cells });
            }
            SHARED_STRINGS => {
                body.skip(4)?;
                for _ in 0..body.u32()? {
                    // Some programs count more than they write.
                    if body.is_finished() {
                        break;
                    }
                    self.strings.push(body.string()?);
                    within(self.strings.len() <= MAX_SHARED_STRINGS)?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
