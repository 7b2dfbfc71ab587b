//! Naming a language, and choosing the one that a task speaks.

use std::{cell::Cell, fmt};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use utoipa::{
    PartialSchema, ToSchema,
    openapi::{ObjectBuilder, RefOr, Schema, Type},
};

use crate::LANGUAGES;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Language(pub(crate) usize);

struct Speaking {
    language: Language,
    /// `None` if the reader's own does not count.
    readers_own: Option<Cell<Option<Language>>>,
}

tokio::task_local! {
    static SPEAKING: Speaking;
}

impl Language {
    pub const ENGLISH: Self = Self(0);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..LANGUAGES.len()).map(Self)
    }

    pub fn code(self) -> &'static str {
        LANGUAGES[self.0].code
    }

    /// In that language.
    pub fn name(self) -> &'static str {
        LANGUAGES[self.0].name
    }

    pub fn of_code(code: &str) -> Option<Self> {
        Self::all().find(|it| it.code() == code)
    }

    /// The best that we have of those which a browser, a directory or a file asks for: `fr`,
    /// `fr_CA`, `French`, `Français`, or a list like `ja, de;q=0.8`.
    pub fn best_in(wanted: &str) -> Option<Self> {
        let wanted = wanted.to_lowercase();
        let weighed = wanted.split(',').filter_map(|one| {
            let weight = one.split_once("q=").map_or("1", |(_, weight)| weight);
            let weight = weight.trim().parse().ok().filter(|it| *it > 0.0)?;
            let name = one.trim().split(['-', '_', ' ', ';']).next()?;
            let is_called = |it: &Self| {
                let others = LANGUAGES[it.0].other_names.split(' ');
                others.chain([it.code(), it.name()]).any(|own| own.to_lowercase() == name)
            };
            Some((Self::all().find(is_called)?, weight))
        });
        let best = weighed.reduce(|best, next: (_, f32)| if next.1 > best.1 { next } else { best });
        best.map(|(language, _)| language)
    }

    pub fn current() -> Self {
        let spoken =
            |it: &Speaking| it.readers_own.as_ref().and_then(Cell::get).unwrap_or(it.language);
        SPEAKING.try_with(spoken).unwrap_or_default()
    }

    /// Does `work` in this language.
    pub fn speak<F: Future>(self, work: F) -> impl Future<Output = F::Output> {
        SPEAKING.scope(Speaking { language: self, readers_own: None }, work)
    }

    /// As [`Self::speak`], until `work` finds that its reader has a language of their own.
    pub fn speak_at_first<F: Future>(self, work: F) -> impl Future<Output = F::Output> {
        SPEAKING.scope(Speaking { language: self, readers_own: Some(Cell::default()) }, work)
    }

    pub fn speak_now<T>(self, work: impl FnOnce() -> T) -> T {
        SPEAKING.sync_scope(Speaking { language: self, readers_own: None }, work)
    }

    /// Counts only within [`Self::speak_at_first`].
    pub fn reader_has(own: Option<Self>) {
        let _ = SPEAKING.try_with(|it| it.readers_own.as_ref().map(|cell| cell.set(own)));
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}

impl Serialize for Language {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.code())
    }
}

impl<'de> Deserialize<'de> for Language {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let code = String::deserialize(deserializer)?;
        Self::of_code(&code).ok_or_else(|| de::Error::custom(format!("no language is {code}")))
    }
}

impl PartialSchema for Language {
    fn schema() -> RefOr<Schema> {
        let codes = Language::all().map(Language::code);
        ObjectBuilder::new().schema_type(Type::String).enum_values(Some(codes)).into()
    }
}

impl ToSchema for Language {}
