//! Putting a message into words. A language's file is parsed only when it is first spoken.

use std::{
    collections::BTreeMap,
    sync::{Mutex, OnceLock, PoisonError},
};

use fluent_bundle::{FluentArgs, FluentResource, FluentValue, concurrent::FluentBundle};

use crate::{LANGUAGES, Language, pseudo};

/// The variables that are numbers, and so can choose a plural.
const NUMBERS: [&str; 3] = ["count", "total", "number"];

pub struct Message {
    id: &'static str,
    values: Vec<(&'static str, String)>,
}

impl Message {
    /// Only the macros can give what is `_declared`.
    pub fn new<T>(_declared: T, id: &'static str, values: Vec<(&'static str, String)>) -> Self {
        Self { id, values }
    }

    pub fn with_each_value(mut self, change: impl Fn(&str) -> String) -> Self {
        self.values.iter_mut().for_each(|(_, value)| *value = change(value));
        self
    }

    pub fn text(&self) -> String {
        let values = FluentArgs::from_iter(self.values.iter().map(|(name, value)| {
            let is_number = NUMBERS.contains(name);
            (*name, if is_number { FluentValue::try_number(value) } else { value.into() })
        }));
        let bundle = bundle(Language::current());
        // The build has checked that it is there, and takes these variables.
        let pattern = bundle.get_message(self.id).and_then(|message| message.value());
        let text = pattern.map(|it| bundle.format_pattern(it, Some(&values), &mut Vec::new()));
        text.unwrap_or(self.id.into()).into_owned()
    }
}

/// A message with no variables is made once, and kept.
pub fn plain<T>(declared: T, id: &'static str) -> &'static str {
    static MADE: Mutex<BTreeMap<(Language, &str), &str>> = Mutex::new(BTreeMap::new());
    let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
    made.entry((Language::current(), id))
        .or_insert_with(|| Message::new(declared, id, Vec::new()).text().leak())
}

/// `12,500`
pub fn grouped(n: usize) -> String {
    match n / 1000 {
        0 => n.to_string(),
        high => crate::t!(thousands, high = grouped(high), low = format!("{:03}", n % 1000)),
    }
}

fn bundle(language: Language) -> &'static FluentBundle<FluentResource> {
    static BUNDLES: [OnceLock<FluentBundle<FluentResource>>; LANGUAGES.len()] =
        [const { OnceLock::new() }; _];
    BUNDLES[language.0].get_or_init(|| {
        let mut bundle = FluentBundle::new_concurrent(Vec::from_iter(language.code().parse().ok()));
        let source = LANGUAGES[language.0].source.to_owned();
        bundle.add_resource_overriding(FluentResource::try_new(source).unwrap_or_else(|it| it.0));
        // Its marks would end up in subjects and addresses. Pages isolate names with `<bdi>`.
        bundle.set_use_isolating(false);
        bundle.set_formatter(Some(|value, _| match value {
            FluentValue::Number(number) => Some(grouped(number.value as usize)),
            _ => None,
        }));
        bundle.set_transform(pseudo::transform_for(language));
        bundle
    })
}
