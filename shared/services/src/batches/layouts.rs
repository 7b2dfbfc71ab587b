//! Saved layouts: the answers about one file, for the next with the same headings.

use std::collections::{BTreeMap, HashMap};

use percent_encoding::percent_decode_str;
use staffroom_rules::{
    Refusal,
    batch::{Defaults, Doubt, RoleNames},
    policy::Caller,
    value::text::quoted,
    window::Bound,
};
use staffroom_sheets::{Column, FULL_NAME, FileError, Kind, Options, STATUS, Sheet, Table, fold};
use staffroom_store::{Layout, retry::until_uncontended};

use super::answers::{Answers, LayoutChoice};
use crate::{Result, Services};

const MOST_LAYOUTS: usize = 20;
/// They share one item.
const MOST_BYTES: usize = 300_000;
const LONGEST_KEY: usize = 60;
const NOT_FOUND: Refusal = Refusal::NotFound("saved layout");

type Read<T> = std::result::Result<T, FileError>;

impl Services {
    /// The names of the caller's own, the latest first.
    pub async fn layout_names(&self, caller: &Caller) -> Result<Vec<String>> {
        caller.may_manage_staff()?;
        let saved = self.store.layouts(caller.id()).await?.saved;
        Ok(saved.into_iter().map(|layout| layout.name).collect())
    }

    pub async fn forget_layout(&self, caller: &Caller, name: &str) -> Result<()> {
        self.forget_layout_unless(caller, name, |_| false).await
    }

    /// API Gateway decodes a path and cuts it at a question mark, so `name` may not be what was sent.
    pub async fn forget_layout_in_path(&self, caller: &Caller, name: &str) -> Result<()> {
        let given = name.to_lowercase();
        let arrives_as_given = |other: &str| {
            let start = other.split('?').next().unwrap_or_default();
            let arrives = percent_decode_str(start).decode_utf8_lossy().to_lowercase();
            arrives == given && other.to_lowercase() != given
        };
        self.forget_layout_unless(caller, name, arrives_as_given).await
    }

    async fn forget_layout_unless(
        &self,
        caller: &Caller,
        name: &str,
        may_be_meant: impl Fn(&str) -> bool,
    ) -> Result<()> {
        caller.may_manage_staff()?;
        self.change_layouts(caller, |saved| {
            if let Some(other) = saved.iter().find(|layout| may_be_meant(&layout.name)) {
                let message = format!(
                    "In a path this could mean {}. Use DELETE /api/v1/imports/layouts?name= instead.",
                    quoted(&other.name)
                );
                return Err(Refusal::invalid("name", message));
            }
            let place = saved.iter().position(|layout| is_called(layout, name));
            saved.remove(place.ok_or(NOT_FOUND)?);
            Ok(())
        })
        .await
    }

    /// It takes the place of one with the same name.
    pub(super) async fn save_layout(&self, caller: &Caller, layout: &Layout) -> Result<()> {
        self.change_layouts(caller, |saved| {
            saved.retain(|other| !is_called(other, &layout.name));
            saved.insert(0, layout.clone());
            let fits = saved.len() <= MOST_LAYOUTS
                && serde_json::to_vec(saved).is_ok_and(|json| json.len() <= MOST_BYTES);
            let message = "You have saved as many layouts as you can. Forget one first.";
            fits.then_some(()).ok_or_else(|| Refusal::invalid("save_as", message))
        })
        .await
    }

    /// Those that an upload with these answers may use.
    pub(super) async fn layouts_for(
        &self,
        caller: &Caller,
        answers: &Answers,
    ) -> Result<Vec<Layout>> {
        if matches!(answers.layout, LayoutChoice::None | LayoutChoice::InForce(_)) {
            return Ok(Vec::new());
        }
        let mut saved = self.store.layouts(caller.id()).await?.saved;
        if let LayoutChoice::Named(name) = &answers.layout {
            saved.retain(|layout| is_called(layout, name));
            if saved.is_empty() {
                let message = format!("You have no saved layout called {}.", quoted(name));
                return Err(Refusal::invalid("layout", message).into());
            }
        }
        Ok(saved)
    }

    async fn change_layouts(
        &self,
        caller: &Caller,
        change: impl Fn(&mut Vec<Layout>) -> std::result::Result<(), Refusal>,
    ) -> Result<()> {
        until_uncontended(|_| async {
            let mut layouts = self.store.layouts(caller.id()).await?;
            change(&mut layouts.saved)?;
            self.store.write(|transaction| transaction.save_layouts(caller.id(), layouts)).await
        })
        .await
    }
}

fn is_called(layout: &Layout, name: &str) -> bool {
    layout.name.to_lowercase() == name.to_lowercase()
}

/// Each column's index, by the name that a layout knows it by.
pub(super) fn keys_of(table: &Table) -> Read<BTreeMap<String, usize>> {
    let mut seen = HashMap::new();
    let key = |(index, heading): (usize, &str)| {
        let key: String = fold(heading).chars().take(LONGEST_KEY).collect();
        let earlier = seen.entry(key.clone()).and_modify(|count| *count += 1).or_insert(0);
        (if *earlier == 0 { key } else { format!("{key}#{earlier}") }, index)
    };
    Ok(table.headings()?.into_iter().map(key).collect())
}

/// Leaves out the answers about hidden and struck rows, which are about this file's people.
pub(super) fn of(name: &str, table: &Table, sheet: &Sheet, answers: &Answers) -> Read<Layout> {
    fn by_key<T: Clone>(
        keys: &BTreeMap<String, usize>,
        answers: &BTreeMap<usize, T>,
    ) -> BTreeMap<String, T> {
        keys.iter()
            .filter_map(|(key, index)| Some((key.clone(), answers.get(index)?.clone())))
            .collect()
    }
    let (keys, options) = (keys_of(table)?, &answers.options);
    Ok(Layout {
        name: name.to_owned(),
        columns: by_key(&keys, &options.columns),
        values: by_key(&keys, &options.values),
        harmless: by_key(&keys, &sheet.alarming),
        headings: keys.into_keys().collect(),
        defaults: answers.defaults.clone(),
        dates: options.dates,
        midnights: options.midnights,
        encoding: options.encoding.clone(),
        // Next month's workbook may still have this month's sheet, behind the one that is open.
        sheet: options.sheet.clone().filter(|_| !table.is_usual_sheet()),
    })
}

/// Opens the file, and adds to `answers` those of the first of `saved` that fits it. A sentence says if it
/// fits only in part.
pub(super) fn open<'c>(
    bytes: &[u8],
    wanted: &'c [Column],
    answers: &mut Answers,
    saved: &[Layout],
    caller: &Caller,
) -> Read<(Table<'c>, Vec<Doubt>, Option<String>)> {
    let mut table = Table::open(bytes, wanted, &answers.options)?;
    let is_named = matches!(answers.layout, LayoutChoice::Named(_));
    let fits = |layout: &&Layout, table: &Table| {
        let Ok(keys) = keys_of(table) else { return false };
        // A few common headings are in the files of many systems.
        let is_like = is_named || 2 * layout.headings.len() > keys.len();
        is_like && layout.headings.iter().all(|heading| keys.contains_key(heading))
    };
    let reopening = |layout: &Layout, table: &Table| {
        let Options { sheet, encoding, .. } = answers.options.clone();
        let options = Options {
            sheet: sheet
                .or_else(|| layout.sheet.clone().filter(|name| table.sheets().contains(name))),
            encoding: encoding
                .or_else(|| layout.encoding.clone().filter(|_| table.has_guessed_encoding())),
            ..answers.options.clone()
        };
        Some(options).filter(|options| *options != answers.options)
    };
    let mut layout = (saved
        .iter()
        .rev()
        .filter(|layout| fits(layout, &table))
        .max_by_key(|it| it.headings.len()))
    .or_else(|| saved.iter().find(|layout| reopening(layout, &table).is_some()));
    if let Some(options) = layout.and_then(|layout| reopening(layout, &table)) {
        match Table::open(bytes, wanted, &options) {
            Ok(again) if layout.as_ref().is_some_and(|layout| fits(layout, &again)) => {
                (table, answers.options) = (again, options);
            }
            _ => layout = layout.filter(|layout| fits(layout, &table)),
        }
    }
    match layout {
        Some(layout) => {
            let keys = keys_of(&table)?;
            let doubts = answer(answers, layout, &keys, wanted, caller);
            let notice = (!is_named && keys.len() > layout.headings.len()).then(|| {
                format!("The file has columns that your saved layout {} does not know. Check what they are used for.", quoted(&layout.name))
            });
            Ok((table, doubts, notice))
        }
        None if is_named => {
            table.headings()?;
            let message = "The file lacks some of the headings that this layout was saved with.";
            Err(FileError::BadAnswer("layout", message.to_owned()))
        }
        None => {
            let keys = keys_of(&table).unwrap_or_default();
            let shared =
                |it: &Layout| it.headings.iter().filter(|key| keys.contains_key(*key)).count();
            let near = saved.iter().find(|it| 2 * shared(it) > it.headings.len().max(keys.len()));
            let notice = near.map(|layout| {
                format!(
                    "Your saved layout {} was not used, as the file lacks some of its columns.",
                    quoted(&layout.name)
                )
            });
            Ok((table, Vec::new(), notice))
        }
    }
}

/// Roles and fields may have changed since, and what was answered today comes first.
fn answer(
    answers: &mut Answers,
    layout: &Layout,
    keys: &BTreeMap<String, usize>,
    wanted: &[Column],
    caller: &Caller,
) -> Vec<Doubt> {
    let (roles, options) = (RoleNames::of(caller), &mut answers.options);
    let is_usable = |key: &String| {
        [FULL_NAME, STATUS].contains(&key.as_str())
            || wanted.iter().any(|it| it.key == *key && it.kind != Kind::ReadOnly)
    };
    let is_safe = |meaning: &str| {
        !meaning.contains("::")
            || (roles.check_meaning(meaning).is_ok() && roles.protected_in(meaning).is_empty())
    };
    for (key, index) in keys {
        let column = layout.columns.get(key).filter(|key| key.as_ref().is_none_or(is_usable));
        options.columns.extend(column.map(|key| (*index, key.clone())));
        if column == Some(&None) {
            options.harmless.insert(*index, layout.harmless.get(key).cloned().unwrap_or_default());
        }
        if let Some(mut meanings) = layout.values.get(key).cloned() {
            meanings.retain(|_, meaning| is_safe(meaning));
            options.values.insert(*index, meanings);
        }
    }
    options.dates = options.dates.or(layout.dates);
    options.midnights = options.midnights.or(layout.midnights);
    answers.layout = LayoutChoice::InForce(layout.name.clone());

    let (today, mut doubts) = (&mut answers.defaults, Vec::new());
    let Defaults { roles: mut saved_roles, scopes, access_from, access_until, one_name } =
        layout.defaults.clone();
    if today.roles.is_empty() {
        for role in saved_roles.extract_if(.., |role| !is_safe(role.as_str())) {
            let message = format!(
                "New people do not get {} from the saved layout, as it is privileged, restricted \
                 or gone. Choose their roles.",
                caller.role_label(&role)
            );
            doubts.push(Doubt::new("privileged_role", None, message));
        }
        today.roles = saved_roles;
    }
    if today.scopes.is_empty() {
        today.scopes = scopes;
    }
    let moment = caller.moment();
    if today.access_until.is_none()
        && access_until.as_ref().is_some_and(|day: &Bound| day.end(moment.zone) <= moment.now)
    {
        let message =
            "The last day that the saved layout gives new people has passed. Give another.";
        doubts.push(Doubt::new("default_last_day", None, message.to_owned()));
    }
    today.one_name |= one_name;
    today.access_from = today.access_from.take().or(access_from);
    today.access_until = today.access_until.take().or(access_until);
    doubts
}
