//! Terms and the last days of roles, in words.

use chrono_tz::Tz;
use staffroom_rules::{
    policy::Caller,
    value::RoleName,
    window::{Bound, Window},
    wording,
};

pub fn short(term: &Window, zone: Tz) -> String {
    span(term, |day| wording::short_bound(day, zone))
}

pub fn long(term: &Window, zone: Tz) -> String {
    span(term, |day| wording::bound(day, zone))
}

fn span(term: &Window, day: impl Fn(&Bound) -> String) -> String {
    match (&term.from, &term.until) {
        (Some(from), Some(until)) => t!(term_between, from = day(from), until = day(until)),
        (Some(from), None) => t!(term_from, from = day(from)),
        (None, Some(until)) => t!(term_until, until = day(until)),
        (None, None) => t!(term_open).to_owned(),
    }
}

pub fn role_until(caller: &Caller, role: &RoleName, day: &Bound) -> String {
    t!(role_until, role = caller.role_label(role), date = wording::bound(day, caller.moment().zone))
}
