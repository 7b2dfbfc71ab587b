//! Collects what the uploader should check, in a form that stays short whatever the file holds.
//! Nothing here quotes a person, because it is kept where erasure does not look.

use staffroom_rules::{batch::Doubt, wording};

use crate::DateOrder;

const MAX_NOTES: usize = 50;

#[derive(Clone, Default)]
pub struct Notes {
    pub warnings: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// Whether the first release could not have read the file.
    pub needed_guessing: bool,
    pub date_order: Option<DateOrder>,
}

impl Notes {
    pub fn warn(&mut self, warning: String) {
        if self.warnings.len() < MAX_NOTES {
            self.warnings.push(warning);
        }
    }

    pub fn doubt(&mut self, code: &str, column: Option<usize>, message: String) {
        if self.doubts.len() < MAX_NOTES {
            self.doubts.push(Doubt::new(code, column, message));
        }
    }

    /// For a doubt that released programs find among the warnings.
    pub fn warn_and_doubt(&mut self, code: &str, message: String) {
        self.warn(message.clone());
        self.doubt(code, None, message);
    }

    /// Warns "`what` (lines 2, 3). `advice`", unless there are no such lines.
    pub fn warn_of_lines(
        &mut self,
        lines: impl IntoIterator<Item = u32>,
        what: &str,
        advice: &str,
    ) {
        if let Some(lines) = wording::lines(lines) {
            self.warn(format!("{what} ({lines}). {advice}"));
        }
    }

    pub fn doubt_lines(
        &mut self,
        (code, column): (&str, Option<usize>),
        lines: impl IntoIterator<Item = u32>,
        what: &str,
        advice: &str,
    ) {
        if let Some(lines) = wording::lines(lines) {
            self.doubt(code, column, format!("{what} ({lines}). {advice}"));
        }
    }
}
