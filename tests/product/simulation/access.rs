//! What a stored profile allows over time. It reads the table's JSON, and not the model.

use chrono::{Days, NaiveDate};
use chrono_tz::Tz;
use serde_json::Value;

use super::{model::Instant, terms::midnight};

pub const GENERAL: &str = "staff::general";

#[derive(Default)]
pub struct Access<'a> {
    /// None while they are suspended.
    terms: Vec<(Instant, Instant)>,
    roles: Vec<(&'a str, Instant)>,
    /// None is no limit.
    pub scopes: Vec<&'a str>,
}

/// A stretch of time in which someone has more than they had.
#[derive(Debug)]
pub struct Gain<'a> {
    pub until: Instant,
    pub roles: Vec<&'a str>,
}

impl<'a> Access<'a> {
    pub fn of(profile: &'a Value, zone: Tz) -> Self {
        let details = &profile["details"];
        let list = |name: &str| details[name].as_array().into_iter().flatten();
        let instant = |bound: &Value, days| {
            let bound = bound.as_str()?;
            let day = bound.parse::<NaiveDate>().map(|day| midnight(day + Days::new(days), zone));
            Some(day.unwrap_or_else(|_| bound.parse().unwrap()))
        };
        let end = |bound: &Value| instant(bound, 1).unwrap_or(Instant::MAX_UTC);
        let term = |window: &Value| {
            (instant(&window["from"], 0).unwrap_or(Instant::MIN_UTC), end(&window["until"]))
        };
        let is_in = !profile.is_null() && profile["standing"]["is"] != "suspended";
        let windows = [&details["window"]].into_iter().chain(list("later_windows"));
        let roles = list("roles").filter_map(Value::as_str);
        Self {
            terms: windows.filter(|_| is_in).map(term).collect(),
            roles: roles.map(|role| (role, end(&details["roles_until"][role]))).collect(),
            scopes: list("scopes").filter_map(Value::as_str).collect(),
        }
    }

    /// The clock gives `staff::general` to whoever has no role left.
    pub fn roles_at(&self, at: Instant) -> Vec<&'a str> {
        let held = self.roles.iter().filter(|(_, ends)| at < *ends);
        let held = Vec::from_iter(held.map(|(role, _)| *role));
        if held.is_empty() { vec![GENERAL] } else { held }
    }

    /// What this allows, from `now` on, that `earlier` did not.
    pub fn gains_over(&self, earlier: &Self, now: Instant) -> Vec<Gain<'a>> {
        let turns = self.turns().chain(earlier.turns()).filter(|at| *at > now);
        let mut turns = Vec::from_iter(turns.chain([now, Instant::MAX_UTC]));
        turns.sort();
        turns.dedup();
        let is_wider = !earlier.scopes.is_empty()
            && (self.scopes.is_empty()
                || self.scopes.iter().any(|scope| !earlier.scopes.contains(scope)));
        let gain = |stretch: &[Instant]| {
            let (at, until) = (stretch[0], stretch[1]);
            let (roles, had) = (self.roles_at(at), earlier.roles_at(at));
            let is_more =
                !earlier.is_open(at) || is_wider || roles.iter().any(|role| !had.contains(role));
            (self.is_open(at) && is_more).then_some(Gain { until, roles })
        };
        turns.windows(2).filter_map(gain).collect()
    }

    fn is_open(&self, at: Instant) -> bool {
        self.terms.iter().any(|(opens, closes)| (*opens..*closes).contains(&at))
    }

    fn turns(&self) -> impl Iterator<Item = Instant> {
        let ends = self.terms.iter().flat_map(|(opens, closes)| [*opens, *closes]);
        ends.chain(self.roles.iter().map(|(_, ends)| *ends))
    }
}
