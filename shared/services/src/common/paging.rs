//! Pages of a list, and the cursors between them.

use std::io;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use serde::Serialize;
use staffroom_rules::{
    Refusal,
    request::{JsonReader, unless_blank},
};
use staffroom_store::Chunk;
use utoipa::{IntoParams, ToSchema};

use crate::Result;

pub(crate) const USUAL_LIMIT: usize = 50;
/// Lambda returns 6 MB at most, and what stands around a page's items needs some of that.
const PAGE_BYTES: usize = 4 << 20;

#[derive(Debug, Serialize, ToSchema)]
pub struct Page<T> {
    pub items: Vec<T>,
    /// Pass as `cursor` for the next page. Null on the last.
    pub next_cursor: Option<String>,
}

impl<T> Page<T> {
    pub fn empty() -> Self {
        Self { items: Vec::new(), next_cursor: None }
    }
}

/// The first of `items` that one reply has room for, and at least one. No more are asked for.
pub(crate) fn fitting<T: Serialize>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    let mut sent = 0;
    items.into_iter().take_while(move |item| {
        let is_first = sent == 0;
        sent += bytes_in_reply(item);
        is_first || sent <= PAGE_BYTES
    })
}

/// Whether one reply has room for all of `item`.
pub(crate) fn fits(item: &impl Serialize) -> bool {
    bytes_in_reply(item) <= PAGE_BYTES
}

/// The most that `item` can take, whether as HTML or as JSON, which Lambda's envelope escapes again.
pub fn bytes_in_reply(item: &impl Serialize) -> usize {
    let mut escaped = Escaped(0);
    serde_json::to_writer(&mut escaped, item).map_or(PAGE_BYTES, |()| escaped.0)
}

struct Escaped(usize);

impl io::Write for Escaped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for byte in bytes {
            self.0 += match byte {
                b'"' | b'\'' | b'&' | b'<' | b'>' => "&#34;".len(),
                b'\\' => 2,
                _ => 1,
            };
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn cursor_at(key: impl AsRef<[u8]>) -> String {
    BASE64.encode(key)
}

#[derive(Clone, Debug, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    #[param(value_type = Option<u32>, minimum = 1, maximum = 200, default = 50)]
    pub limit: usize,
    /// The `next_cursor` of the page before.
    #[param(rename = "cursor")]
    after: Option<String>,
}

impl Paging {
    pub fn first(limit: usize) -> Self {
        Self { limit, after: None }
    }

    pub fn read(reader: &mut JsonReader) -> Self {
        let limit = reader.optional(
            "limit",
            unless_blank(|typed| {
                let limit = typed.parse().ok().filter(|limit| (1..=200).contains(limit));
                limit.ok_or_else(|| "Give a whole number from 1 to 200.".to_owned())
            }),
        );
        let after = reader.optional(
            "cursor",
            unless_blank(|typed| {
                let key = BASE64.decode(typed).ok().and_then(|bytes| String::from_utf8(bytes).ok());
                // DynamoDB's limit for a sort key.
                key.filter(|key| key.len() <= 1024).ok_or_else(|| t!(bad_cursor).to_owned())
            }),
        );
        Self { limit: limit.flatten().unwrap_or(USUAL_LIMIT), after: after.flatten() }
    }

    /// The cursor, as `parse` understands it.
    pub(crate) fn after<T>(&self, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        let bad = || Refusal::invalid("cursor", t!(bad_cursor)).into();
        self.after.as_deref().map(|key| parse(key).ok_or_else(bad)).transpose()
    }

    /// Fills a page from chunks of a list, which `read(after, size)` gives already reduced to
    /// what the caller may see. So a cursor is only ever the key of a row that was returned.
    pub(crate) async fn fill<T: Serialize, F: Future<Output = Result<Chunk<T>>>>(
        self,
        is_key: impl Fn(&str) -> bool,
        read: impl Fn(Option<String>, usize) -> F,
    ) -> Result<Page<T>> {
        self.after(|key| is_key(key).then_some(()))?;
        // One more than a page, to know whether another follows.
        let (mut after, mut size, mut rows) = (self.after, self.limit + 1, Vec::new());
        loop {
            let chunk = read(after, size).await?;
            rows.extend(chunk.rows);
            after = chunk.more_after;
            if after.is_none() || rows.len() > self.limit {
                break;
            }
            size = (size * 4).min(Chunk::<T>::LONGEST);
        }
        let shown = fitting(rows.iter().take(self.limit).map(|(_, item)| item)).count();
        let has_more = rows.len() > shown;
        rows.truncate(shown);
        let next_cursor = rows.last().filter(|_| has_more).map(|(key, _)| cursor_at(key));
        Ok(Page { items: rows.into_iter().map(|(_, item)| item).collect(), next_cursor })
    }

    /// A page of a list that is held whole, in a steady order.
    pub async fn slice<T: Clone + Serialize>(self, items: Vec<T>) -> Result<Page<T>> {
        let position = |key: &str| key.parse::<usize>().ok();
        let read = |after: Option<String>, size| {
            let start =
                after.as_deref().and_then(position).map_or(0, |last| last.saturating_add(1));
            let rows = items
                .iter()
                .enumerate()
                .skip(start)
                .take(size)
                .map(|(at, item)| (at.to_string(), item.clone()));
            std::future::ready(Ok(Chunk { rows: rows.collect(), more_after: None }))
        };
        self.fill(|key| position(key).is_some(), read).await
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_counts_as_it_will_be_escaped_and_the_first_item_always_fits() {
        let fit = |text: &str, times| fitting(vec![text.repeat(times); 9]).count();
        assert_eq!(fit("a", 500_000), 8);
        assert_eq!(fit("\\", 500_000), 2);
        assert_eq!(fit("<", 400_000), 2);
        assert_eq!(fit("a", PAGE_BYTES), 1);
    }
}
