//! One question of a form, with its label, hint, value and error. Templates build these:
//! `{{ form.input("email", t!(email_address)).hint("They sign in with this.") }}`.

use std::collections::BTreeSet;

use askama::{Template, filters::HtmlSafe};
use staffroom_languages::Language;

use super::Form;

#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub value: String,
    pub label: String,
    pub hint: String,
    /// Shown while it is chosen.
    pub caution: String,
}

impl Choice {
    pub fn languages() -> Vec<Self> {
        Language::all().map(|it| Self::new(it, it.name())).collect()
    }

    pub fn new(value: impl ToString, label: impl ToString) -> Self {
        let (value, label) = (value.to_string(), label.to_string());
        Self { value, label, ..Self::default() }
    }

    pub fn hint(self, hint: impl ToString) -> Self {
        Self { hint: hint.to_string(), ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Widget {
    Input(&'static str),
    Lines,
    Menu,
    Box,
    Group(&'static str),
}

#[derive(Template)]
#[template(path = "control.html")]
pub struct Control<'a> {
    form: &'a Form,
    widget: Widget,
    name: String,
    label: String,
    hint: String,
    optional: bool,
    choices: Vec<Choice>,
    attributes: Vec<(&'static str, &'static str)>,
}

impl HtmlSafe for Control<'_> {}

impl Form {
    /// One line of text, unless it already has several.
    pub fn input(&self, name: &str, label: &str) -> Control<'_> {
        self.control(
            if self.value(name).contains('\n') { Widget::Lines } else { Widget::Input("text") },
            name,
            label,
        )
    }

    pub fn textarea(&self, name: &str, label: &str) -> Control<'_> {
        self.control(Widget::Lines, name, label)
    }

    /// Not `type="email"`, whose checks would refuse in the browser's words instead of ours.
    pub fn email(&self, name: &str, label: &str) -> Control<'_> {
        self.input(name, label).attribute("inputmode", "email").verbatim()
    }

    /// What was typed is never sent back.
    pub fn password(&self, name: &str, label: &str) -> Control<'_> {
        self.control(Widget::Input("password"), name, label)
    }

    /// A date picker, unless it would drop the value: an exact instant, or a date that was refused.
    /// Leave the browser's validation on, or it sends a half-typed date as no date at all.
    pub fn date(&self, name: &str, label: &str) -> Control<'_> {
        let value = self.value(name);
        let fits = value.is_empty() || staffroom_rules::window::parse_date(value).is_ok();
        self.control(Widget::Input(if fits { "date" } else { "text" }), name, label)
    }

    /// A value that is not among `choices` is kept, as one more.
    pub fn select(&self, name: &str, label: &str, choices: &[Choice]) -> Control<'_> {
        let mut choices = choices.to_vec();
        let value = self.value(name);
        if !value.is_empty() && choices.iter().all(|choice| choice.value != value) {
            choices.push(Choice::new(value, value));
        }
        Control { choices, ..self.control(Widget::Menu, name, label) }
    }

    /// A menu that narrows a list, and starts at "Any".
    pub fn filter(&self, name: &str, label: &str, choices: &[Choice]) -> Control<'_> {
        self.select_or_blank(name, label, "Any", choices)
    }

    /// A menu whose first choice, worded as `blank`, sends nothing.
    pub fn select_or_blank(
        &self,
        name: &str,
        label: &str,
        blank: &str,
        choices: &[Choice],
    ) -> Control<'_> {
        self.select(name, label, &[&[Choice::new("", blank)], choices].concat())
    }

    pub fn language(&self, blank: &str) -> Control<'_> {
        self.select_or_blank("language", t!(language), blank, &Choice::languages())
    }

    pub fn checkboxes(&self, name: &str, label: &str, choices: &[Choice]) -> Control<'_> {
        Control {
            choices: choices.to_vec(),
            ..self.control(Widget::Group("checkbox"), name, label)
        }
    }

    /// One box, which sends `on`.
    pub fn checkbox(&self, name: &str, label: &str) -> Control<'_> {
        self.control(Widget::Box, name, label)
    }

    pub fn radios(&self, name: &str, label: &str, choices: &[Choice]) -> Control<'_> {
        Control { choices: choices.to_vec(), ..self.control(Widget::Group("radio"), name, label) }
    }

    fn control(&self, widget: Widget, name: &str, label: &str) -> Control<'_> {
        Control {
            form: self,
            widget,
            name: name.to_owned(),
            label: label.to_owned(),
            hint: String::new(),
            optional: false,
            choices: Vec::new(),
            attributes: Vec::new(),
        }
    }
}

impl Control<'_> {
    pub fn hint(self, hint: impl ToString) -> Self {
        Self { hint: hint.to_string(), ..self }
    }

    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    pub fn attribute(mut self, name: &'static str, value: &'static str) -> Self {
        self.attributes.push((name, value));
        self
    }

    /// For what a phone must not capitalise or correct.
    pub fn verbatim(self) -> Self {
        self.attribute("autocapitalize", "none").attribute("spellcheck", "false")
    }

    fn value(&self) -> &str {
        if self.widget == Widget::Input("password") { "" } else { self.form.value(&self.name) }
    }

    fn is_chosen(&self, choice: &Choice) -> bool {
        self.form.pairs.iter().any(|(name, value)| *name == self.name && *value == choice.value)
    }

    fn error(&self) -> Option<String> {
        self.form.error_in(&self.name)
    }

    /// What is saved now, if the form is stale and this answer differs from it.
    fn saved(&self) -> Option<String> {
        let answers = |form: &Form| {
            let given = form.ticked(&self.name).into_iter().flatten();
            BTreeSet::from_iter(given.map(|answer| answer.replace('\r', "")))
        };
        let saved = answers(self.form.saved.as_deref()?);
        let label = |answer: &String| {
            let choice = self.choices.iter().find(|choice| choice.value == *answer);
            choice.map_or(answer.clone(), |choice| choice.label.clone())
        };
        Some(match self.widget {
            Widget::Input("password") => return None,
            _ if saved == answers(self.form) => return None,
            Widget::Box | Widget::Group(_) if saved.is_empty() => t!(saved_unticked).to_owned(),
            Widget::Box => t!(saved_ticked).to_owned(),
            _ if saved.is_empty() => t!(saved_nothing).to_owned(),
            _ => Vec::from_iter(saved.iter().map(label)).join(", "),
        })
    }

    fn described_by(&self) -> String {
        let parts = [
            ("hint", !self.hint.is_empty()),
            ("saved", self.saved().is_some()),
            ("error", self.error().is_some()),
        ];
        let ids = parts
            .into_iter()
            .filter(|(_, shown)| *shown)
            .map(|(part, _)| format!("{}-{part}", self.name));
        ids.collect::<Vec<_>>().join(" ")
    }
}
