//! Making a feed's layout from an owner's preview.

use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    batch::{QuestionKind, RoleNames, Unmatched},
    catalog::EMPLOYEE_NUMBER,
    policy::Caller,
};
use staffroom_sheets::{ACTIVE, FileError, Mode, Options, STATUS, Table};
use staffroom_store::{BatchKind, Context, FeedState, Layout, Reading};

use super::file;
use crate::{
    Error, Result, Services,
    batches::{
        answers::Answers,
        layouts::{self, keys_of},
        reading::{shorten, wanted_columns},
    },
};

/// It shares an item with the answers about people.
const MOST_BYTES: usize = 200_000;
const NEEDED: [(&str, &str); 2] = [
    (
        EMPLOYEE_NUMBER,
        "A feed knows people by HR's number. Use a column as Employee number, under Match the columns.",
    ),
    ("email", "A feed needs a column of email addresses. Choose it under Match the columns."),
];

fn refusal(message: impl ToString) -> Refusal {
    Refusal::invalid("import_id", message.to_string())
}

pub(super) fn fits(layout: &Layout) -> bool {
    serde_json::to_vec(layout).is_ok_and(|json| json.len() <= MOST_BYTES)
}

impl Services {
    pub(super) async fn keep_layout(
        &self,
        files: &Files,
        owner: &Caller,
        import: &str,
        state: &mut FeedState,
    ) -> Result<()> {
        let found = async {
            let (batch, _) = self.own_batch(owner, BatchKind::Import, import).await?;
            let upload = batch.reading.upload.ok_or(BatchKind::Import.not_found())?;
            Ok((batch.reading, self.kept_upload(files, owner, &upload.to_string()).await?))
        };
        let (reading, upload) = match found.await {
            Err(Error::Refused(Refusal::NotFound(_))) => {
                return Err(
                    refusal("You have no such preview, or it is more than a day old.").into()
                );
            }
            found => found?,
        };
        let (owner, mut kept) = (owner.clone(), state.clone());
        let make = move || lay_out(&owner, &upload.bytes, reading, &mut kept).map(|()| kept);
        *state = tokio::task::spawn_blocking(make).await.trying("read a file")??;
        Ok(())
    }
}

fn lay_out(
    owner: &Caller,
    bytes: &[u8],
    reading: Reading,
    state: &mut FeedState,
) -> std::result::Result<(), Refusal> {
    if reading.doubts.iter().any(|doubt| doubt.code == "date_order") {
        return Err(refusal("First say how its dates are written, under Match the columns."));
    }
    let earlier = std::mem::take(&mut state.layout);
    as_previewed(owner, bytes, &reading, state).map_err(refusal)?;
    let layout = &mut state.layout;
    for (key, why) in NEEDED {
        if !layout.columns.values().flatten().any(|used| used == key) {
            return Err(refusal(why));
        }
    }
    for (code, key) in [("ignored_status", STATUS), ("ignored_end_date", "access_until")] {
        let is_read = layout.columns.values().flatten().any(|used| used == key);
        if let Some(doubt) = reading.doubts.iter().find(|doubt| doubt.code == code && !is_read) {
            return Err(refusal(format!(
                "{} Say what it is under Match the columns.",
                doubt.message
            )));
        }
    }
    // What the feed has been told holds, unless the preview says otherwise.
    let is_as_before = |(key, _): &(String, _)| earlier.columns.get(key) == layout.columns.get(key);
    for (key, mut meanings) in
        Vec::from_iter(earlier.values.clone().into_iter().filter(is_as_before))
    {
        meanings.extend(layout.values.remove(&key).unwrap_or_default());
        layout.values.insert(key, meanings);
    }

    // The owner has seen what an import makes of these, so the feed need not ask.
    let (roles, mut laid_out) =
        (RoleNames::of(owner), file::lay_out(owner, bytes, state).map_err(refusal)?);
    let unmatched = laid_out.take_rows(state).into_iter().flat_map(|(_, unmatched)| unmatched);
    for Unmatched { about, heading, value } in unmatched.filter(|it| it.is_unclear(&roles)) {
        let column = laid_out.keys.get(&heading).copied();
        let is_doubted = || {
            reading.doubts.iter().any(|it| it.column == column && it.message.contains("a blank"))
        };
        let meaning = match about {
            QuestionKind::Status if value.is_empty() && !is_doubted() => ACTIVE,
            QuestionKind::Roles if !reading.defaults.roles.is_empty() => "",
            QuestionKind::Scopes => &value,
            _ => continue,
        };
        state
            .layout
            .values
            .entry(heading)
            .or_default()
            .insert(value.to_lowercase(), meaning.to_owned());
    }
    fits(&state.layout)
        .then_some(())
        .ok_or_else(|| refusal("Its columns have more values than a feed can keep."))
}

/// Every guess becomes an answer, so that no later file is read in another way.
fn as_previewed(
    owner: &Caller,
    bytes: &[u8],
    reading: &Reading,
    state: &mut FeedState,
) -> std::result::Result<(), FileError> {
    let wanted = wanted_columns(&owner.fields());
    let options = Options { mode: Mode::Guided, ..reading.options.clone() };
    let table = Table::open(bytes, &wanted, &options)?;
    let sheet = table.read(&options, owner.moment())?;
    let answers = Answers { options, defaults: reading.defaults.clone(), ..Answers::default() };
    let layout = layouts::of("", &table, &sheet, &answers)?;
    let (headings, keys) = (table.headings()?, keys_of(&table)?);
    let use_of = |index: &usize| {
        let column = sheet.matched.iter().find(|column| column.index == *index)?;
        column.used_as.clone().filter(|used| used != "id")
    };
    let spelt = |(key, index): (&String, &usize)| {
        let (_, heading) =
            headings.iter().find(|(at, _)| at == index).filter(|_| use_of(index).is_some())?;
        Some((key.clone(), shorten(heading)))
    };
    state.spellings = keys.iter().filter_map(spelt).collect();
    state.layout = Layout {
        columns: keys.iter().map(|(key, index)| (key.clone(), use_of(index))).collect(),
        dates: sheet.date_order,
        encoding: layout.encoding.clone().or(sheet.guessed_encoding.clone()),
        harmless: Default::default(),
        ..layout
    };
    Ok(())
}
