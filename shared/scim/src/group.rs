//! What a request asks of a group.

use staffroom_rules::{Result, policy::GroupEdit};

use crate::{
    Request,
    attribute::{as_strs, entries, line},
    fault,
    operation::{Operation, Verb},
};

/// A faulty request is refused here unless it names members to take out, who are taken out first.
pub fn read_group(request: &Request) -> Result<GroupEdit> {
    let mut edit = GroupEdit::default();
    let mut faults = request.faults.clone();
    for operation in &request.operations {
        faults.extend(apply(&mut edit, request, operation).err());
    }
    if request.is_whole && edit.label.is_none() {
        faults.push(request.needs("displayName"));
    }
    let Some(fault) = faults.into_iter().next() else { return Ok(edit) };
    // Whoever was to stay may have been in the part that could not be read.
    edit.members.retain(|_, is_member| !*is_member);
    if edit.members.is_empty() {
        return Err(fault);
    }
    Ok(GroupEdit { members: edit.members, fault: Some(fault), ..GroupEdit::default() })
}

fn apply(edit: &mut GroupEdit, request: &Request, operation: &Operation) -> Result<()> {
    let value = operation.new_value();
    match as_strs(&operation.path)[..] {
        ["displayname"] => {
            edit.label =
                Some(line("displayName", value)?.ok_or_else(|| request.needs("displayName"))?);
        }
        ["externalid"] => edit.external_id = Some(line("externalId", value)?),
        ["members"] | ["members", "value"] => apply_to_members(edit, operation)?,
        _ => {}
    }
    Ok(())
}

fn apply_to_members(edit: &mut GroupEdit, operation: &Operation) -> Result<()> {
    let Operation { verb, filter, value, .. } = operation;
    match (verb, filter) {
        (Verb::Add, _) => {}
        (_, Some(filter)) => {
            let named = filter.values_named().ok_or_else(|| {
                fault("invalidFilter", r#"Choose members by id: members[value eq "ID"]."#)
            })?;
            edit.members.extend(named.into_iter().map(|id| (id.to_lowercase(), false)));
        }
        // Entra ID names those to remove in the value, where RFC 7644 would remove everyone.
        (Verb::Remove, None) if !value.is_null() => {}
        (Verb::Remove | Verb::Replace, None) => {
            edit.members.clear();
            edit.removes_others = true;
        }
    }
    for entry in entries(value) {
        let id = line("members", entry)?.unwrap_or_default();
        edit.members.insert(id.to_lowercase(), *verb != Verb::Remove);
    }
    Ok(())
}
