//! What an uploader says about a file.

use std::collections::BTreeMap;

use serde_json::Value;
use staffroom_rules::{
    Parsed, Refusal,
    batch::{Defaults, DefaultsEdit},
    policy::Caller,
    request::{JsonReader, Request, Sent, as_typed, one_of, text, unless_blank},
    value::text,
};
use staffroom_sheets::{DateOrder, Marked, Midnights, Mode, Options};
use staffroom_store::Reading;
use utoipa::ToSchema;

/// They must fit in an item, several times over.
const MOST_BYTES: usize = 40_000;

staffroom_rules::request! {
    struct AboutFile {
        /// `dmy` or `mdy`.
        #[schema(value_type = Option<String>)]
        dates: DateOrder = unless_blank(|typed| typed.parse::<DateOrder>().map_err(|why| why.to_string())),
        encoding: String = unless_blank(as_typed),
        /// Choosing another sheet drops the answers about columns and values.
        sheet: String = text(as_typed),
        /// `instants` or `days`.
        #[schema(value_type = Option<String>)]
        midnights: Midnights = unless_blank(one_of::<Midnights>),
        /// `read`, `skip` or `leavers`.
        #[schema(value_type = Option<String>)]
        hidden_rows: Marked = unless_blank(one_of::<Marked>),
        /// `read`, `skip` or `leavers`.
        #[schema(value_type = Option<String>)]
        struck_rows: Marked = unless_blank(one_of::<Marked>),
    }

    struct AboutColumns {
        /// The use of a column, by its index. Null ignores it.
        #[schema(value_type = Option<BTreeMap<String, Option<String>>>)]
        columns: BTreeMap<usize, Option<String>> = |value| by_index(value, use_in),
        /// By a column's index, what its values mean: `active` or `leaver`, roles, or scopes.
        #[schema(value_type = Option<BTreeMap<String, BTreeMap<String, Option<String>>>>)]
        values: BTreeMap<usize, BTreeMap<String, String>> = |value| by_index(value, meanings_in),
        /// Saves the answers as a layout with this name. Further answers are saved too, until this is null.
        save_as: Option<String> = unless_blank(|name| text::name(name, "Enter a name.")),
    }
}

/// Whatever is left out stays as it was.
#[derive(Clone, ToSchema)]
pub struct ImportAnswers {
    #[serde(flatten)]
    #[schema(inline)]
    file: AboutFile,
    #[serde(flatten)]
    #[schema(inline)]
    defaults: DefaultsEdit,
    #[serde(flatten)]
    #[schema(inline)]
    columns: AboutColumns,
}

impl Request for ImportAnswers {
    const MEMBERS: &[&str] = &[];

    fn read(reader: &mut JsonReader) -> Self {
        Self {
            file: Request::read(reader),
            defaults: Request::read(reader),
            columns: Request::read(reader),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Answers {
    pub(super) options: Options,
    pub(super) defaults: Defaults,
    pub(super) layout: LayoutChoice,
    pub(super) save_as: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum LayoutChoice {
    #[default]
    None,
    /// Whichever has the file's headings.
    Recognised,
    Named(String),
    /// Its answers are among these already.
    InForce(String),
}

impl Answers {
    /// Reads the query of an upload through the API.
    pub fn of_query(reader: &mut JsonReader, caller: &Caller) -> Self {
        let mut answers = Self::default();
        answers.take(AboutFile::read(reader));
        answers.defaults.edit(DefaultsEdit::read(reader), caller, &mut reader.faults);
        let layout = reader.optional("layout", unless_blank(as_typed)).flatten();
        answers.layout = layout.map(LayoutChoice::Named).unwrap_or_default();
        let Self { options, defaults, layout, .. } = &mut answers;
        let Options { dates, encoding, .. } = options.clone();
        // The one place where the mode is chosen: these two are all that the first release took.
        if *defaults != Defaults::default()
            || *layout != LayoutChoice::None
            || *options != (Options { dates, encoding, ..Options::default() })
        {
            (options.mode, options.excuses_one_row) = (Mode::Guided, dates.is_some());
        }
        answers
    }

    /// Reads what the page asks before there is a preview.
    pub fn of_page(reader: &mut JsonReader) -> Self {
        let mut answers = Self { layout: LayoutChoice::Recognised, ..Self::default() };
        answers.take(AboutFile::read(reader));
        answers.options.mode = Mode::Guided;
        answers
    }

    /// Those of an earlier preview, with what was sent in their place.
    pub(super) fn after(
        earlier: Reading,
        sent: &Sent<ImportAnswers>,
        caller: &Caller,
    ) -> Result<Self, Refusal> {
        let (ImportAnswers { file, defaults, columns }, mut faults) = sent.open();
        let earlier_order = earlier.options.dates;
        let mut answers = Self {
            options: Options { mode: Mode::Guided, ..earlier.options },
            defaults: earlier.defaults,
            layout: earlier.layout.map(LayoutChoice::InForce).unwrap_or_default(),
            save_as: columns.save_as.unwrap_or(earlier.saved_as),
        };
        answers.take(file);
        answers.defaults.edit(defaults, caller, &mut faults);
        let options = &mut answers.options;
        // An order from a saved layout was not chosen with this file in view.
        options.excuses_one_row |= options.dates != earlier_order;
        if options.sheet.is_some() && options.sheet != earlier.sheet {
            (options.columns, options.values, options.harmless) = Default::default();
        }
        options.choose(columns.columns.unwrap_or_default());
        for (index, meanings) in columns.values.unwrap_or_default() {
            options.values.entry(index).or_default().extend(meanings);
        }
        if serde_json::to_vec(options).map_or(true, |json| json.len() > MOST_BYTES) {
            faults.reject("values", "These are more answers than one import can keep.");
        }
        faults.finish_with(Some(answers))
    }

    fn take(&mut self, file: AboutFile) {
        let options = &mut self.options;
        options.dates = file.dates.or(options.dates);
        options.encoding = file.encoding.or(options.encoding.take());
        // A sheet's name can start or end with a space.
        options.sheet = file.sheet.filter(|name| !name.is_empty()).or(options.sheet.take());
        options.midnights = file.midnights.or(options.midnights);
        options.hidden_rows = file.hidden_rows.or(options.hidden_rows);
        options.struck_rows = file.struck_rows.or(options.struck_rows);
    }
}

fn by_index<T>(value: Value, parse: impl Fn(Value) -> Parsed<T>) -> Parsed<BTreeMap<usize, T>> {
    let entry = |(index, value): (String, Value)| {
        let index = index
            .parse()
            .map_err(|_| format!("{} is not a column's index.", text::quoted(&index)))?;
        Ok((index, parse(value)?))
    };
    match value {
        Value::Object(entries) => entries.into_iter().map(entry).collect(),
        Value::Null => Ok(BTreeMap::new()),
        _ => Err("This must be an object whose names are columns' indexes.".to_owned()),
    }
}

fn use_in(value: Value) -> Parsed<Option<String>> {
    match value {
        Value::Null => Ok(None),
        Value::String(key) => {
            Ok(Some(key.trim_start_matches("fields.").to_owned()).filter(|key| !key.is_empty()))
        }
        _ => Err("A column's use must be a name, or null to ignore it.".to_owned()),
    }
}

fn meanings_in(value: Value) -> Parsed<BTreeMap<String, String>> {
    let wrong =
        || "Give each column an object of its values and what they mean, as text.".to_owned();
    let meaning = |value: Value| match value {
        Value::Null => Ok(String::new()),
        Value::String(meaning) => Ok(text::trim(&meaning).to_owned()),
        Value::Array(items) => {
            let items = items.iter().map(Value::as_str).collect::<Option<Vec<_>>>();
            Ok(items.ok_or_else(wrong)?.join("; "))
        }
        _ => Err(wrong()),
    };
    let Value::Object(entries) = value else { return Err(wrong()) };
    entries
        .into_iter()
        .map(|(value, given)| Ok((text::trim(&value).to_lowercase(), meaning(given)?)))
        .collect()
}
