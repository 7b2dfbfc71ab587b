//! Writing the lines of an import as a CSV file.

use super::{
    details::End,
    imports::{Line, Match},
    terms::Term,
};

const HEADER: &str = "id,email,first_name,last_name,roles,scopes,roles_until,\
                      access_from,access_until,later_windows,status";

/// `ids` has the product's id for each person.
pub fn csv(lines: &[Line], ids: &[String]) -> String {
    let lines = lines.iter().map(|line| cells(line, ids).join(","));
    Vec::from_iter([HEADER.to_owned()].into_iter().chain(lines)).join("\n")
}

fn cells(Line { about, name, edit, is_leaver, .. }: &Line, ids: &[String]) -> [String; 11] {
    let day = |end: &End, otherwise: &str| end.as_ref().map_or(otherwise, |it| &it.0).to_owned();
    let term = |(from, until): &Term| format!("{}/{}", day(from, ""), day(until, ""));
    let terms = |terms: &Vec<Term>| match terms.is_empty() {
        true => "none".to_owned(),
        false => Vec::from_iter(terms.iter().map(term)).join("; "),
    };
    let (id, email) = match about {
        Match::Id(who) => (Some(ids[*who].clone()), None),
        Match::Address(email) => (None, Some(email.clone())),
    };
    [
        id,
        email,
        name.map(|name| format!("H{name}")),
        name.map(|_| "B".to_owned()),
        edit.role.map(|(role, _)| role.name().to_owned()),
        edit.role.map(|(_, scope)| scope.unwrap_or("none").to_owned()),
        edit.role.map(|(role, _)| format!("{}={}", role.name(), day(&edit.role_until, "none"))),
        edit.from.as_ref().map(|from| day(from, "none")),
        edit.until.as_ref().map(|until| day(until, "none")),
        edit.later.as_ref().map(terms),
        is_leaver.then(|| "Terminated".to_owned()),
    ]
    .map(Option::unwrap_or_default)
}
