//! Finds the header among titles, notes and group names.

use std::collections::{BTreeMap, HashSet};

use crate::{
    columns::{EMAIL, ID},
    headings::Headings,
    record::{HEADER_WINDOW, Record},
};

/// One known heading could be a title, such as "Email:" beside a contact. Two are a header.
const CONVINCING: usize = 2;

/// A record that names an email or id column.
pub struct Candidate<'a> {
    pub index: usize,
    pub texts: BTreeMap<usize, &'a str>,
    /// How many different columns it names.
    pub known: usize,
}

impl<'a> Candidate<'a> {
    /// The first convincing candidate, so that no table is passed over for a later, wider one.
    pub fn find(records: &'a [Record], headings: &Headings) -> Option<Self> {
        let mut candidates = (0..records.len().min(HEADER_WINDOW))
            .filter_map(|index| Self::at(records, index, headings));
        let mut best = candidates.next()?;
        for next in candidates {
            // Group names directly above the header can be known headings too.
            if best.is_convincing() && next.index > best.index + 1 {
                break;
            }
            if next.known > best.known {
                best = next;
            }
        }
        Some(best)
    }

    pub fn at(records: &'a [Record], index: usize, headings: &Headings) -> Option<Self> {
        let record = records.get(index).filter(|record| !record.has_address())?;
        let mut texts: BTreeMap<_, _> = record.texts().collect();
        let key_of = |text: &str| headings.column(text).map(|column| column.key.as_str());
        let mut keys: HashSet<_> = texts.values().filter_map(|text| key_of(text)).collect();
        if keys.is_empty() {
            return None;
        }
        // In a header of two rows, a heading that spans both is saved in the upper one.
        let above = records[..index].last().filter(|above| above.line + 1 == record.line);
        for (position, text) in above.into_iter().flat_map(Record::texts) {
            if !texts.contains_key(&position) && key_of(text).is_some_and(|key| keys.insert(key)) {
                texts.insert(position, text);
            }
        }
        (keys.contains(EMAIL) || keys.contains(ID)).then_some(Self {
            index,
            texts,
            known: keys.len(),
        })
    }

    pub fn is_convincing(&self) -> bool {
        self.known >= CONVINCING
    }
}
