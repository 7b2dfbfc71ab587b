//! All that is held about one person, a value to a row.

use serde_json::Value;
use staffroom_rules::{value::StaffId, wording};
use strum::IntoEnumIterator;

use super::Draft;
use crate::{Result, staff::Holding};

/// Each value that is not empty, with the labels that lead to it.
fn flatten(path: String, value: Value, rows: &mut Vec<(String, String)>) {
    let within = |part: String| if path.is_empty() { part } else { format!("{path} › {part}") };
    match value {
        Value::Null => {}
        Value::Object(members) => {
            members
                .into_iter()
                .for_each(|(name, value)| flatten(within(wording::label(&name)), value, rows));
        }
        Value::Array(items) => {
            (1..)
                .zip(items)
                .for_each(|(place, item)| flatten(within(format!("{place}")), item, rows));
        }
        Value::String(text) => rows.push((path, text)),
        Value::Bool(yes) => rows.push((path, if yes { "yes" } else { "no" }.to_owned())),
        Value::Number(number) => rows.push((path, number.to_string())),
    }
}

impl Draft<'_> {
    pub(super) async fn add_personal_data(&mut self, id: StaffId) -> Result<()> {
        let profile = self.services.existing(&id.to_string()).await?;
        self.row(["part", "entry", "item", "value"])?;
        for holding in Holding::iter() {
            let entries =
                Box::pin(self.services.read_holding(self.caller, holding, &profile)).await?;
            for (place, entry) in (1..).zip(entries) {
                let mut values = Vec::new();
                flatten(String::new(), entry, &mut values);
                for (item, value) in values {
                    self.row([holding.to_string(), format!("{place}"), item, value])?;
                }
            }
        }
        Ok(())
    }
}
