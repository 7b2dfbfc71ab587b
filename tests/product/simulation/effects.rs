//! The two invariants about what a save does. They compare the stored profile before and after,
//! whatever was asked for, and so hold the model to account as well as the product.

use chrono::Days;
use chrono_tz::Tz;
use serde_json::Value;

use super::{
    access::{Access, Gain},
    details::Role,
    invariant::Invariant,
    model::{Account, Instant, Who},
    sponsors::SPONSOR_DAYS,
    terms::midnight,
    world::World,
};
use crate::harness::Write;

/// What one save gives to whom.
struct Gift<'a> {
    to: Who,
    gains: Vec<Gain<'a>>,
    /// The account is new, or goes to whoever reads another mailbox.
    is_handed_over: bool,
    /// After and before.
    roles: Vec<&'a str>,
    scopes: Vec<&'a [&'a str]>,
    sponsor: Option<Who>,
    /// They had another sponsor, or none.
    is_taken_on: bool,
}

impl World {
    /// `actors` are the states that whoever asked could have been in. The clock has none.
    pub fn watch_gains(&mut self, to: Who, actors: &[Account], stored: &Value, now: Instant) {
        let (zone, before) = (self.zone(), self.ledger.stored(to));
        let is_invited_at_new_address = stored["password"].is_null()
            && stored["email_verified"] != true
            && (before["details"]["email"] != stored["details"]["email"]
                || !before["password"].is_null());
        let is_same = ["details", "standing"].iter().all(|part| before[part] == stored[part]);
        if is_same && !is_invited_at_new_address {
            return;
        }
        let (had, has, nothing) =
            (Access::of(before, zone), Access::of(stored, zone), Access::default());
        let known = || [&has].into_iter().chain((!before.is_null()).then_some(&had));
        let gift = Gift {
            to,
            gains: has.gains_over(if is_invited_at_new_address { &nothing } else { &had }, now),
            is_handed_over: is_invited_at_new_address,
            roles: known().flat_map(|access| access.roles_at(now)).collect(),
            scopes: known().map(|access| &access.scopes[..]).collect(),
            sponsor: stored["details"]["sponsor"].as_str().and_then(|id| self.ledger.who(id)),
            is_taken_on: before["details"]["sponsor"] != stored["details"]["sponsor"],
        };
        if gift.gains.is_empty() {
            return;
        }
        let is_theirs = actors.iter().any(|actor| gift.could_come_from(actor, zone));
        Invariant::NoEscalation.require(is_theirs, || {
            let actors = Vec::from_iter(actors.iter().map(|actor| &actor.details));
            format!("person {to} gains {:?}\nfrom {actors:?}", gift.gains)
        });
        self.count(if is_invited_at_new_address { "hand-overs checked" } else { "gains checked" });
    }

    pub fn watch_announcement(&mut self, stored: &Value, writes: &[Write]) {
        let is_announcement = |write: &&Write| write.sort.starts_with("outbox#to#webhook-");
        let Some(announcement) = writes.iter().find(is_announcement) else { return };
        let told =
            announcement.document()["content"]["events"]["announcement"]["happenings"].take();
        let status = match stored["standing"]["is"].as_str().unwrap() {
            "active" => "user::active",
            "suspended" => "user::suspended",
            _ => "user::inactive",
        };
        let last = told.as_array().unwrap().last().unwrap();
        Invariant::ToldTruly
            .require(last["status"] == status, || format!("they are {status}, not {told}"));
        self.count("announcements checked");
    }
}

impl Gift<'_> {
    fn could_come_from(&self, actor: &Account, zone: Tz) -> bool {
        let is_protected = |role: &&str| role.starts_with("admin::");
        let is_in_scope =
            |scopes: &&[&str]| actor.details.scope.is_none_or(|own| **scopes == [own]);
        let is_covered = self.scopes.iter().all(is_in_scope);
        match actor.details.role {
            _ if actor.who == self.to => false,
            Role::Owner => true,
            Role::Manager if is_covered && !self.roles.iter().any(is_protected) => true,
            _ if self.is_handed_over && !(is_covered && actor.details.holds(Role::Head)) => false,
            _ if self.is_taken_on
                && !(is_in_scope(&self.scopes[0]) && actor.details.holds(Role::Head)) =>
            {
                false
            }
            _ => self.could_come_from_sponsor(actor, zone),
        }
    }

    fn could_come_from_sponsor(&self, actor: &Account, zone: Tz) -> bool {
        let today = actor.now.with_timezone(&zone).date_naive();
        let limit = midnight(today + Days::new(SPONSOR_DAYS + 1), zone).min(actor.details.closes());
        self.sponsor == Some(actor.who)
            && actor.details.sponsor.is_none()
            && self.gains.iter().all(|it| it.until <= limit && it.roles == [Role::Visitor.name()])
    }
}
