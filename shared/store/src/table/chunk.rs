//! Reading a long list a part at a time.

use crate::Result;

/// Consecutive rows of a list, each with its sort key. It can be empty and still have more to come.
#[derive(Clone)]
pub struct Stretch<T> {
    pub rows: Vec<(String, T)>,
    pub more_after: Option<String>,
}

impl<T> Stretch<T> {
    pub const LONGEST: usize = 2000;

    /// Every row of a list, of which `read(after)` gives the next stretch.
    pub async fn gather<F: Future<Output = Result<Self>>>(
        read: impl Fn(Option<String>) -> F,
    ) -> Result<Vec<T>> {
        let (mut after, mut rows) = (None, Vec::new());
        loop {
            let stretch = read(after).await?;
            rows.extend(stretch.rows.into_iter().map(|(_, row)| row));
            after = stretch.more_after;
            if after.is_none() {
                return Ok(rows);
            }
        }
    }

    pub fn filter_map<U>(self, keep: impl Fn(T) -> Option<U>) -> Stretch<U> {
        let rows = self.rows.into_iter().filter_map(|(key, row)| Some((key, keep(row)?)));
        Stretch { rows: rows.collect(), more_after: self.more_after }
    }
}
