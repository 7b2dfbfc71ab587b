//! Between a bulk action and the form on its preview.

use serde_json::Value;
use staffroom_rules::{
    Refusal,
    batch::{BulkAction, BulkBody, BulkCommand, Pick},
    request::Object,
    value::StaffId,
};
use staffroom_services::batches::Picks;
use staffroom_web::{Form, PageCaller};

use crate::views::batches::bulk_command;

pub const ENDS: [&str; 2] = ["access_from", "access_until"];
const ONLY_IF_LATER: &str = "only_if_later";
const SPONSOR_ID: &str = "sponsor_id";

pub fn of(command: &BulkCommand) -> Form {
    let mut form = Form::from_iter(command.only_if_later.then_some((ONLY_IF_LATER, "on")));
    let BulkBody { reason, access_from, access_until, .. } = &command.body;
    reason.iter().for_each(|reason| form.add("reason", reason));
    command.sponsor().iter().for_each(|id| form.add(SPONSOR_ID, id));
    for (name, day) in ENDS.into_iter().zip([access_from, access_until]) {
        match day {
            Some(Some(day)) => form.add(name, day),
            Some(None) => form.add("remove", name),
            None => {}
        }
    }
    command.roles().iter().for_each(|role| form.add("roles", role));
    form
}

/// `previewed`, with what the form now answers. What it did not ask is kept.
pub fn command(
    ctx: &PageCaller,
    previewed: &BulkCommand,
    form: &Form,
) -> Result<BulkCommand, Refusal> {
    let mut body = match previewed.action {
        action if action.takes_dates() && ENDS.iter().any(|end| form.get(end).is_some()) => {
            dates(form)?
        }
        action if action.takes_roles() && form.get("roles").is_some() => Object::from_iter([(
            "roles".to_owned(),
            form.ticked("roles").unwrap_or_default().into(),
        )]),
        BulkAction::Sponsor if form.get(SPONSOR_ID).is_some() => {
            if form.value(SPONSOR_ID).trim().is_empty() {
                return Err(Refusal::invalid(SPONSOR_ID, "Give the sponsor's email address."));
            }
            form.object(&[SPONSOR_ID])
        }
        _ => return Ok(previewed.clone()),
    };
    if previewed.action == BulkAction::Dates {
        if body.is_empty() {
            return Err(Refusal::invalid(ENDS[0], "Give a date, or choose one to remove."));
        }
        body.insert(ONLY_IF_LATER.to_owned(), form.is_ticked(ONLY_IF_LATER).into());
    }
    body.extend(previewed.body.reason.clone().map(|reason| ("reason".to_owned(), reason.into())));
    body.insert("action".to_owned(), previewed.action.to_string().into());
    Ok(BulkCommand { is_wary: previewed.is_wary, ..bulk_command(ctx, body)? })
}

/// Those on the page whose boxes are no longer as they were shown.
pub fn picks(form: &Form) -> Picks {
    let ticked = form.ticked("id").unwrap_or_default();
    let changed =
        |(name, id): &(String, String)| match (name.as_str(), ticked.contains(&id.as_str())) {
            ("was_in", false) => Some((StaffId::parse(id)?, Pick::LeftOut)),
            ("was_out", true) => Some((StaffId::parse(id)?, Pick::Ticked)),
            _ => None,
        };
    form.pairs().iter().filter_map(changed).collect()
}

/// A blank date keeps each person's own, and a tick under `remove` clears it.
fn dates(form: &Form) -> Result<Object, Refusal> {
    let (mut body, removed) =
        (form.only(&ENDS).object(&ENDS), form.ticked("remove").unwrap_or_default());
    for end in ENDS.into_iter().filter(|end| removed.contains(end)) {
        if body.insert(end.to_owned(), Value::Null).is_some() {
            return Err(Refusal::invalid(end, "Give this date or remove it, not both."));
        }
    }
    Ok(body)
}
