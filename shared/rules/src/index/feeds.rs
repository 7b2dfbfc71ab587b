//! Finding people by their numbers, and by what a feed says of them.

use std::collections::HashMap;

use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Entry, Index, Time, end};
use crate::{
    catalog::{Catalog, FieldId},
    profile::Profile,
    value::{StaffId, text::without_zeros},
};

/// A value that more people have, such as "n/a", names nobody.
const MOST_WITH_ONE_NUMBER: usize = 5;
/// As many as a spreadsheet may have dropped.
const MOST_ZEROS: usize = 10;

/// One number by which a feed knows someone, or used to.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct FeedNumber {
    feed: StaffId,
    hash: u64,
    /// Whether this feed would have to shut them out if they were missing.
    is_expected: bool,
    left: Time,
}

fn hash(number: &str) -> u64 {
    let digest = Sha256::digest(without_zeros(number));
    digest[..8].iter().fold(0, |hash, byte| hash << 8 | u64::from(*byte))
}

impl FeedNumber {
    pub fn all_of(profile: &Profile, zone: Tz) -> Vec<Self> {
        let Some(record) = &profile.feed else { return Vec::new() };
        let former =
            |feed, number| Self { feed, hash: hash(number), is_expected: false, left: Time::MAX };
        let present = Self {
            is_expected: !record.has_let_go(),
            left: end(record.left_at(zone)),
            ..former(record.feed, &record.number)
        };
        record.former.iter().map(|it| former(it.feed, &it.number)).chain([present]).collect()
    }
}

/// Who has, or had, each of one feed's numbers. Their profiles must bear it out.
pub struct FeedNumbers(HashMap<u64, Vec<StaffId>>);

impl FeedNumbers {
    pub fn holders(&self, number: &str) -> &[StaffId] {
        self.0.get(&hash(number)).map_or(&[], Vec::as_slice)
    }
}

impl Index {
    pub fn numbers_of(&self, feed: StaffId) -> FeedNumbers {
        let mut holders = HashMap::<_, Vec<_>>::new();
        for (id, number) in self.numbered_by(feed) {
            holders.entry(number.hash).or_default().push(id);
        }
        FeedNumbers(holders)
    }

    /// Those whom a feed knows, and has not shut out.
    pub fn expected_by(&self, feed: StaffId) -> impl Iterator<Item = StaffId> {
        self.numbered_by(feed).filter(|(_, number)| number.is_expected).map(|(id, _)| id)
    }

    /// Those whose employee number may be this one. Their profiles must bear it out.
    pub fn with_number(&self, catalog: &Catalog, number: &str) -> Vec<StaffId> {
        let Some(field) = catalog.number_field() else { return Vec::new() };
        let number = without_zeros(number);
        let zeros = if number.bytes().all(|it| it.is_ascii_digit()) { MOST_ZEROS } else { 0 };
        let spellings = (0..=zeros).map(|zeros| "0".repeat(zeros) + number);
        let mut ids = Vec::from_iter(spellings.flat_map(|text| self.with_value(field, &text)));
        ids.sort();
        ids.dedup();
        if ids.len() > MOST_WITH_ONE_NUMBER { Vec::new() } else { ids }
    }

    fn with_value(&self, field: FieldId, text: &str) -> Vec<StaffId> {
        self.words.rarest_of(field, text).iter().map(|row| self.rows[*row as usize].id).collect()
    }

    fn numbered_by(&self, feed: StaffId) -> impl Iterator<Item = (StaffId, &FeedNumber)> {
        self.by_id.iter().map(|row| *row as usize).flat_map(move |row| {
            let numbers = self.feed_numbers.get(row).iter().filter(move |it| it.feed == feed);
            numbers.map(move |number| (self.rows[row].id, number))
        })
    }
}

impl Entry<'_> {
    /// Whether a feed or a directory has them as present, and so would add them anew once erased.
    pub(crate) fn is_still_listed(self, catalog: &Catalog) -> bool {
        let lists = |it: &FeedNumber| {
            it.is_expected && self.now < it.left && catalog.feed(it.feed).is_some()
        };
        self.row().is_in_directory || self.index.feed_numbers.get(self.at).iter().any(lists)
    }

    /// Whether they have access although a feed says that they have left.
    pub(super) fn outstays(self, catalog: &Catalog) -> bool {
        let has_left = |it: &FeedNumber| it.left <= self.now && catalog.feed(it.feed).is_some();
        self.index.feed_numbers.get(self.at).iter().any(has_left) && self.state().has_access()
    }
}
