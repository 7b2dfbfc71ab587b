//! Reads one sheet of an ods file. A blank cell or row costs nothing, however often it is repeated.

use quick_xml::events::BytesStart;

use super::{
    part::{Part, Piece},
    styles::Styles,
};
use crate::{
    FileError,
    cell::{self, Epoch, Value},
    record::MAX_COLUMNS,
    workbook::{
        archive::{attribute, attributes},
        grid::Grid,
        value, within,
    },
};

struct Reader<'r, 'z, 'b> {
    part: &'r mut Part<'z>,
    styles: &'r Styles,
    grid: &'r mut Grid<'b>,
    /// For cells with no style of their own.
    struck_columns: Vec<bool>,
    /// Each one's top, bottom and column.
    merges: Vec<(u32, u32, usize)>,
    row: u32,
}

/// The attributes of a cell.
#[derive(Default)]
struct Marks {
    kind: String,
    stored: String,
    style: Option<String>,
    has_formula: bool,
    repeats: u32,
    rows_spanned: u32,
}

/// `part` has just started the table.
pub fn read(part: &mut Part, styles: &Styles, grid: &mut Grid) -> Result<(), FileError> {
    let depth = part.depth();
    let (struck_columns, merges) = Default::default();
    let mut reader = Reader { part, styles, grid, struck_columns, merges, row: 0 };
    while let Some(piece) = reader.part.next_within(depth)? {
        let Piece::Start(tag) = piece else { continue };
        match tag.local_name().as_ref() {
            "table-column" => reader.column(&tag),
            "table-row" if reader.grid.is_full() => reader.part.skip()?,
            "table-row" => reader.row(&tag)?,
            "shapes" => reader.part.skip()?,
            _ => {}
        }
    }
    let Reader { merges, grid, .. } = reader;
    merges.into_iter().try_for_each(|(top, bottom, column)| grid.merge_down(top, bottom, column))
}

impl Reader<'_, '_, '_> {
    fn column(&mut self, tag: &BytesStart) {
        let repeats = count(attribute(tag, "number-columns-repeated").as_deref()) as usize;
        let style = attribute(tag, "default-cell-style-name");
        let is_struck = style.is_some_and(|style| self.styles.strikes(&style));
        let columns = self.struck_columns.len().saturating_add(repeats).min(MAX_COLUMNS);
        self.struck_columns.resize(columns, is_struck);
    }

    fn row(&mut self, tag: &BytesStart) -> Result<(), FileError> {
        let repeats = count(attribute(tag, "number-rows-repeated").as_deref());
        let (top, bottom) = (self.row, self.row.saturating_add(repeats - 1));
        let style = attribute(tag, "default-cell-style-name");
        let (depth, mut column) = (self.part.depth(), 0_usize);
        while let Some(piece) = self.part.next_within(depth)? {
            let Piece::Start(cell) = piece else { continue };
            let marks = Marks::of(&cell);
            let columns = column..column.saturating_add(marks.repeats as usize);
            column = columns.end;
            let (text, span) = self.part.styled_text()?;
            let Some(value) = marks.value(&text) else { continue };
            within(columns.end <= MAX_COLUMNS)?;
            let is_struck =
                marks.style.as_ref().or(style.as_ref()).map(|it| self.styles.strikes(it));
            let is_struck =
                span.filter(|it| self.styles.strikes(it)).map_or(is_struck, |_| Some(true));
            for row in top..=bottom {
                if !self.grid.has_room_for(row) {
                    break;
                }
                for column in columns.clone() {
                    let is_struck = is_struck.or(self.struck_columns.get(column).copied());
                    let is_struck = is_struck.unwrap_or_default();
                    self.grid.put(row, column, Value { is_struck, ..value.clone() })?;
                }
            }
            if marks.rows_spanned > 1 {
                self.merges.push((top, top.saturating_add(marks.rows_spanned - 1), columns.start));
            }
        }
        if attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible") {
            self.grid.hide(top..=bottom);
        }
        self.row = bottom.saturating_add(1);
        Ok(())
    }
}

impl Marks {
    fn of(cell: &BytesStart) -> Self {
        let mut marks = Self { repeats: 1, ..Self::default() };
        for (name, value) in attributes(cell) {
            match name {
                // LibreOffice gives a second type, which alone tells an error from a text.
                "value-type" if marks.kind != "error" => marks.kind = value,
                "value" | "date-value" | "boolean-value" | "string-value" => marks.stored = value,
                "style-name" => marks.style = Some(value),
                "formula" => marks.has_formula = true,
                "number-columns-repeated" => marks.repeats = count(Some(&value)),
                "number-rows-spanned" => marks.rows_spanned = count(Some(&value)),
                _ => {}
            }
        }
        marks
    }

    fn value(&self, shown: &str) -> Option<Value> {
        match (self.kind.as_str(), self.stored.parse()) {
            ("error", _) => Some(value::error(shown.trim())),
            ("boolean", _) => Some(value::boolean(self.stored == "true")),
            ("date", _) => value::iso_date(&self.stored),
            ("float" | "percentage" | "currency", Ok(number)) => {
                // What a narrow column makes of a number is not its format.
                let is_cramped = shown.contains("E+") || shown.contains("###");
                let shown = if is_cramped { "" } else { shown };
                Some(value::number_shown_as(number, shown, Epoch::Year1900))
            }
            ("", _) if self.has_formula && shown.is_empty() => {
                Some(value::formula_without_result())
            }
            _ => cell::from_text(shown).or_else(|| cell::from_text(&self.stored)),
        }
    }
}

fn count(written: Option<&str>) -> u32 {
    written.map_or(1, |written| written.parse().unwrap_or(u32::MAX)).max(1)
}
