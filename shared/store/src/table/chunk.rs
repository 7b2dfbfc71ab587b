//! Reading a long list a part at a time.

use crate::Result;

/// Consecutive rows of a list, each with its sort key. It can be empty and still have more to come.
#[derive(Clone)]
pub struct Chunk<T> {
    pub rows: Vec<(String, T)>,
    pub more_after: Option<String>,
}

impl<T> Chunk<T> {
    pub const LONGEST: usize = 2000;

    /// Every row of a list, of which `read(after)` gives the next chunk.
    pub async fn gather<F: Future<Output = Result<Self>>>(
        read: impl Fn(Option<String>) -> F,
    ) -> Result<Vec<T>> {
        let (mut after, mut rows) = (None, Vec::new());
        loop {
            let chunk = read(after).await?;
            rows.extend(chunk.rows.into_iter().map(|(_, row)| row));
            after = chunk.more_after;
            if after.is_none() {
                return Ok(rows);
            }
        }
    }

    pub fn into_values(self) -> Vec<T> {
        self.rows.into_iter().map(|(_, row)| row).collect()
    }

    pub fn filter_map<U>(self, keep: impl Fn(T) -> Option<U>) -> Chunk<U> {
        let rows = self.rows.into_iter().filter_map(|(key, row)| Some((key, keep(row)?)));
        Chunk { rows: rows.collect(), more_after: self.more_after }
    }
}
