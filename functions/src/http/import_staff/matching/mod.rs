//! The page on which an uploader sees what each column is used for, and changes it.

mod form;

use std::cell::Cell;

use askama::Template;
use form::{NO_ROLE, column_name, value_name};
use staffroom_aws::Files;
use staffroom_rules::{
    Refusal,
    batch::{Doubt, LEAVER},
    catalog::LATER_COLUMNS,
    policy::Caller,
    profile::PERSONAL_EMAIL,
    wording,
};
use staffroom_services::{
    batches::{ACTIVE, BatchKind::Import, BatchView, FULL_NAME, Matched, Met, STATUS},
    paging::bytes_in_reply,
};
use staffroom_web::{Choice, Control, Form, Frame, PageCaller, Posted, Reply, once, see_other};

use super::upload::{date_orders, encodings};
use crate::views::{
    batches::{self, Asked},
    roles, scopes,
};

const USES: [(&str, &str); 15] = [
    ("first_name", "First name"),
    ("last_name", "Last name"),
    (FULL_NAME, "Full name"),
    ("email", "Email address"),
    (PERSONAL_EMAIL, "Personal address, for the invitation"),
    (STATUS, "Status: present or gone"),
    ("access_from", "First day"),
    ("access_until", "Last day"),
    ("roles", "Roles"),
    ("scopes", "Scopes"),
    ("later_windows", "Later terms"),
    ("roles_until", "Last days of roles"),
    ("sponsor_id", "Sponsor"),
    ("language", "Language"),
    ("id", "Staffroom’s own id"),
];

/// The questions about the whole file, each with the doubts that it answers.
const ABOUT_FILE: [(&str, &[&str]); 6] = [
    ("sheet", &["hidden_sheet", "other_sheet", "sheet_of_leavers"]),
    ("dates", &["date_order"]),
    ("midnights", &["midnights"]),
    ("hidden_rows", &["hidden_rows"]),
    ("struck_rows", &["struck_rows"]),
    ("encoding", &["encoding"]),
];

/// What the page can spend on its menus, each of which repeats every choice.
const MENU_BYTES: usize = 2 << 20;

#[derive(Template)]
#[template(path = "batches/matching.html")]
struct MatchingPage<'a> {
    frame: Frame,
    form: &'a Form,
    batch: &'a BatchView,
    uses: Vec<Choice>,
    roles: Vec<Choice>,
    scopes: Vec<Choice>,
    menu_bytes: Cell<usize>,
}

impl<'a> MatchingPage<'a> {
    /// Those that are read or in doubt, and then the rest.
    fn columns(&self) -> (Vec<&'a Matched>, Vec<&'a Matched>) {
        let all = self.batch.columns.iter().flatten();
        all.partition(|column| {
            column.used_as.is_some() || !self.doubts_about(Some(column.index)).is_empty()
        })
    }

    fn doubts_about(&self, column: Option<usize>) -> Vec<&'a Doubt> {
        self.batch.doubts.iter().filter(|doubt| doubt.column == column).collect()
    }

    fn asks(&self, name: &str) -> bool {
        let is_doubted = |code: &&str| self.batch.doubts.iter().any(|doubt| doubt.code == *code);
        let has_answer = match name {
            "sheet" => self.batch.sheets.len() > 1,
            _ => self.form.get(name).is_some() || self.form.error_in(name).is_some(),
        };
        has_answer
            || ABOUT_FILE
                .iter()
                .any(|(asked, codes)| *asked == name && codes.iter().any(is_doubted))
    }

    fn asks_about_file(&self) -> bool {
        ABOUT_FILE.iter().any(|(name, _)| self.asks(name))
    }

    /// A menu while the page has room for one, and after that a box to type in.
    fn menu(&self, name: &str, label: &str, blank: &str, choices: &[Choice]) -> Control<'_> {
        let bytes = |choice: &Choice| bytes_in_reply(&(&choice.value, &choice.label));
        if self.menu_bytes.get() <= MENU_BYTES {
            self.menu_bytes.update(|spent| spent + choices.iter().map(bytes).sum::<usize>());
        }
        if choices.is_empty() || self.menu_bytes.get() > MENU_BYTES {
            return self.form.input(name, label).verbatim();
        }
        self.form.select_or_blank(name, label, blank, choices)
    }

    fn use_of(&self, column: &Matched) -> Control<'_> {
        let label = match column.heading.as_str() {
            "" => format!("Column {}", column.index + 1),
            heading => heading.to_owned(),
        };
        self.menu(&column_name(column), &label, "Ignore", &self.uses)
    }

    fn meanings_in(&self, column: &Matched) -> Vec<Control<'_>> {
        let statuses = [Choice::new(ACTIVE, "Present"), Choice::new(LEAVER, "Gone")];
        let roles = [&self.roles[..], &[Choice::new(NO_ROLE, "No role")]].concat();
        let control = |(place, value): (usize, &Met)| {
            let text = if value.text.is_empty() {
                "Blank".to_owned()
            } else {
                format!("“{}”", value.text)
            };
            let label = format!("{text} ({})", wording::count(value.rows, "row", "rows"));
            let name = value_name(column, place);
            match column.used_as.as_deref() {
                Some(STATUS) => self.menu(&name, &label, "Not known", &statuses),
                Some("roles") => self.menu(&name, &label, "Not matched", &roles),
                _ => self.menu(&name, &label, "No scope", &self.scopes),
            }
        };
        column.values.iter().enumerate().map(control).collect()
    }

    fn sheets(&self) -> Vec<Choice> {
        self.batch.sheets.iter().map(|name| Choice::new(name, name)).collect()
    }

    fn midnights(&self) -> [Choice; 2] {
        [
            Choice::new("days", "As whole days").hint("Access lasts through the last day."),
            Choice::new("instants", "As exact instants").hint("Access ends as that day starts."),
        ]
    }

    fn marked_rows(&self) -> [Choice; 3] {
        [
            Choice::new("read", "Read them like the others"),
            Choice::new("skip", "Leave them out"),
            Choice::new("leavers", "They are leavers"),
        ]
    }
}

pub fn path_of(batch: &BatchView) -> String {
    format!("{}/columns", batches::path_of(batch))
}

pub async fn show((ctx, files, id): Asked<PageCaller>) -> Reply {
    let batch = load(&ctx, &files, &id).await?;
    page(&ctx, &batch, &form::of(&batch)).await
}

pub async fn submit((ctx, files, id): Asked<PageCaller>, Posted(mut form): Posted) -> Reply {
    let before = load(&ctx, &files, &id).await?;
    let body = form::answers(&form, &before);
    match ctx.services.preview_again(&files, &ctx.caller, &id, &body.into()).await {
        Ok(after) if has_more_to_ask(&before, &after) => {
            return once::step(Ok(see_other(&path_of(&after))));
        }
        Ok(after) => return once::step(Ok(see_other(&batches::path_of(&after)))),
        Err(staffroom_services::Error::Refused(Refusal::UnusableFile {
            code: "ambiguous_dates" | "mixed_dates",
            message,
        })) => {
            form.refused(Refusal::invalid("dates", message))?;
        }
        Err(error) => form.refused(error)?,
    }
    page(&ctx, &before, &form).await
}

/// A doubt that was shown and left as it was goes on to the preview, to be accepted there.
fn has_more_to_ask(before: &BatchView, after: &BatchView) -> bool {
    let is_new = |new: &Doubt| {
        before.doubts.iter().all(|old| (&old.code, old.column) != (&new.code, new.column))
    };
    let roles_column = |batch: &BatchView| {
        batch
            .columns
            .iter()
            .flatten()
            .find(|it| it.used_as.as_deref() == Some("roles"))
            .map(|it| it.index)
    };
    let has_new_roles =
        roles_column(after).is_some_and(|index| Some(index) != roles_column(before));
    after.doubts.iter().any(is_new)
        || has_new_roles
        || (after.sheet != before.sheet && after.reading.lacks_roles)
}

async fn load(ctx: &PageCaller, files: &Files, id: &str) -> staffroom_services::Result<BatchView> {
    let batch = ctx.services.batch(&ctx.caller, Import, id).await?;
    if !batch.reading.has_matching {
        return Err(Refusal::NotFound("upload").into());
    }
    ctx.services.with_columns(files, &ctx.caller, batch).await
}

async fn page(ctx: &PageCaller, batch: &BatchView, form: &Form) -> Reply {
    let mut scopes = scopes::choices(&ctx.caller, &*ctx.services.index().await?)?;
    // A saved layout may give one that nobody is in at present.
    for scope in &batch.reading.defaults.scopes {
        if scopes.iter().all(|listed| listed.value != scope.as_str()) {
            scopes.push(Choice::new(scope, ctx.caller.scope_in_full(scope)));
        }
    }
    form.reply(MatchingPage {
        frame: ctx.frame.with(form),
        form,
        batch,
        uses: uses(&ctx.caller),
        roles: roles::to_give(&ctx.caller)?,
        scopes,
        menu_bytes: Cell::default(),
    })
}

fn uses(caller: &Caller) -> Vec<Choice> {
    let fields = caller.fields();
    let is_free = |key: &str| {
        !(LATER_COLUMNS.contains(&key) || key == PERSONAL_EMAIL)
            || fields.iter().all(|field| field.name != key)
    };
    let own = USES.into_iter().filter(|(key, _)| is_free(key));
    let editable = fields.iter().filter(|field| field.editable);
    let editable = editable.map(|field| Choice::new(&field.name, &field.label));
    own.map(|(key, label)| Choice::new(key, label)).chain(editable).collect()
}
