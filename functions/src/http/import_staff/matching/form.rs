//! Between an import's answers and the form that asks for them.

use serde_json::Value;
use staffroom_rules::request::Object;
use staffroom_services::batches::{BatchView, DateOrder, Matched, Met};
use staffroom_web::Form;

const IGNORED: &str = "";
/// No role can be called this.
pub const NO_ROLE: &str = "-";

const PLAIN: [&str; 8] = [
    "default_access_from",
    "default_access_until",
    "dates",
    "encoding",
    "midnights",
    "hidden_rows",
    "struck_rows",
    "save_as",
];

pub fn column_name(column: &Matched) -> String {
    format!("column-{}", column.index)
}

pub fn value_name(column: &Matched, place: usize) -> String {
    format!("value-{}-{place}", column.index)
}

fn shown_meaning<'v>(column: &Matched, value: &'v Met) -> &'v str {
    match value.meaning.as_deref() {
        Some("") if column.used_as.as_deref() == Some("roles") => NO_ROLE,
        meaning => meaning.unwrap_or_default(),
    }
}

pub fn of(batch: &BatchView) -> Form {
    let (mut form, reading) = (Form::default(), &batch.reading);
    for column in batch.columns.iter().flatten() {
        form.add(&column_name(column), column.used_as.as_deref().unwrap_or(IGNORED));
        for (place, value) in column.values.iter().enumerate() {
            form.add(&value_name(column, place), shown_meaning(column, value));
        }
    }
    let (options, defaults) = (&reading.options, &reading.defaults);
    defaults.roles.iter().for_each(|role| form.add("default_roles", role));
    defaults.scopes.iter().for_each(|scope| form.add("default_scopes", scope));
    let order = |order| if order == DateOrder::DayFirst { "dmy" } else { "mdy" }.to_owned();
    let answers = [
        ("one_name", defaults.one_name.then(|| "on".to_owned())),
        ("default_access_from", defaults.access_from.as_ref().map(ToString::to_string)),
        ("default_access_until", defaults.access_until.as_ref().map(ToString::to_string)),
        ("dates", options.dates.map(order)),
        ("encoding", options.encoding.clone().or(reading.guessed_encoding.clone())),
        ("midnights", options.midnights.map(|answer| answer.to_string())),
        ("hidden_rows", options.hidden_rows.map(|answer| answer.to_string())),
        ("struck_rows", options.struck_rows.map(|answer| answer.to_string())),
        ("sheet", reading.sheet.clone()),
        ("save_as", reading.saved_as.clone()),
    ];
    answers
        .into_iter()
        .for_each(|(name, value)| value.into_iter().for_each(|value| form.add(name, value)));
    form
}

/// A menu that was left alone is an answer only where there was a doubt to answer.
pub fn answers(form: &Form, batch: &BatchView) -> Object {
    let mut body = form.object(&PLAIN);
    body.extend(form.lists(&["default_roles", "default_scopes"]));
    body.extend(form.flags(&["one_name"]));
    body.extend(form.object(&["sheet"]));
    if form.get("sheet").is_some_and(|sheet| Some(sheet) != batch.sheet.as_deref()) {
        return body;
    }
    let (mut columns, mut values) = (Object::new(), Object::new());
    for column in batch.columns.iter().flatten() {
        let held = column.used_as.as_deref().unwrap_or(IGNORED);
        let given = form.get(&column_name(column)).unwrap_or(held);
        let is_doubted = batch.doubts.iter().any(|doubt| doubt.column == Some(column.index));
        if given != held || is_doubted {
            columns.insert(column.index.to_string(), given.into());
        }
        let meaning = |(place, value): (usize, &Met)| {
            let meaning = form
                .get(&value_name(column, place))
                .filter(|it| *it != shown_meaning(column, value))?;
            let is_answer = !meaning.is_empty() || held == "scopes";
            is_answer.then(|| {
                (value.text.clone(), Value::from(if meaning == NO_ROLE { "" } else { meaning }))
            })
        };
        let meanings = Object::from_iter(column.values.iter().enumerate().filter_map(meaning));
        if given == held && !meanings.is_empty() {
            values.insert(column.index.to_string(), meanings.into());
        }
    }
    body.extend([("columns".to_owned(), columns.into()), ("values".to_owned(), values.into())]);
    body
}
