//! Finds the header among titles, notes and group names.

use std::collections::{BTreeMap, HashSet};

use crate::{
    columns::{EMAIL, ID},
    headings::Headings,
    record::{HEADER_WINDOW, Record, is_address},
    vocabulary::sense_of,
};

/// One known heading could be a title, such as "Email:" beside a contact. Two are a header.
const CONVINCING: usize = 2;

/// A record that could be the header.
pub struct Candidate<'a> {
    pub index: usize,
    pub texts: BTreeMap<usize, &'a str>,
    /// How many different columns it names.
    pub known: usize,
    /// Whether it names an email or id column, rather than just standing above addresses.
    pub is_named: bool,
}

impl<'a> Candidate<'a> {
    pub fn find(records: &'a [Record], headings: &Headings) -> Option<Self> {
        let top = &records[..records.len().min(HEADER_WINDOW + 1)];
        match Self::named(top, headings) {
            Some(named) if named.is_convincing() => Some(named),
            named => {
                let guessed = Self::above_addresses(top, headings);
                match (named, guessed) {
                    (Some(named), Some(guessed)) if guessed.is_convincing() => {
                        Some(Self { is_named: named.index == guessed.index, ..guessed })
                    }
                    (named, guessed) => named.or(guessed),
                }
            }
        }
    }

    /// The first convincing one, so that no table is passed over for a later, wider one.
    fn named(records: &'a [Record], headings: &Headings) -> Option<Self> {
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

    /// The record with the most familiar headings that has a column of addresses below it.
    fn above_addresses(records: &'a [Record], headings: &Headings) -> Option<Self> {
        let address_in = |record: &Record| {
            let filled = record.texts().find(|(_, text)| is_address(text));
            filled.map(|(position, _)| position).filter(|_| record.cells.len() > 1)
        };
        let addresses: Vec<_> = records.iter().map(address_in).collect();
        let candidate =
            |(index, record): (usize, &'a Record)| {
                let (distance, position) = (addresses[index..].iter().enumerate())
                    .find_map(|(at, it)| Some((at, (*it)?)))?;
                let known = familiar(record, headings);
                // With no heading that is known, only its place tells it from a person with no address.
                let fits = distance == 1
                    && record.cells.contains_key(&position)
                    && addresses[..index].iter().all(Option::is_none);
                (distance > 0 && !record.has_address() && (known >= CONVINCING || fits)).then(
                    || Self { index, texts: record.texts().collect(), known, is_named: false },
                )
            };
        let candidates = records.iter().enumerate().filter_map(candidate);
        // Of equals, `max_by_key` takes the last, and the first is wanted.
        candidates.rev().max_by_key(|candidate| candidate.known)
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
        let is_named = keys.contains(EMAIL) || keys.contains(ID);
        is_named.then_some(Self { index, texts, known: keys.len(), is_named })
    }

    pub fn is_convincing(&self) -> bool {
        self.known >= CONVINCING
    }
}

/// How many of a record's cells are headings that are known or can be guessed.
pub fn familiar(record: &Record, headings: &Headings) -> usize {
    let is_familiar = |text: &&str| headings.column(text).is_some() || sense_of(text).is_some();
    HashSet::<&str>::from_iter(record.texts().map(|(_, text)| text).filter(is_familiar)).len()
}

pub fn is_row_of_headings(record: &Record, headings: &Headings) -> bool {
    !record.has_address() && familiar(record, headings) >= CONVINCING
}
