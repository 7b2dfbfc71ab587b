//! Retention and legal holds. The model does not foretell an erasure, but judges each that happens.

use chrono::TimeDelta;
use serde_json::Value;

use super::{
    access::Access,
    details::Role,
    intent::Intent,
    invariant::Invariant,
    ledger::Span,
    model::{Account, Deed, State},
    world::World,
};

const NOTICE: TimeDelta = TimeDelta::days(14);

impl World {
    pub async fn retaining(&mut self) -> Option<Intent> {
        let is_owner = |one: &Account| one.details.role == Role::Owner;
        if !self.tally.contains_key("SetRetention ok") || self.chance(0.03) {
            let months = [Some(1), self.rng.choice([None, Some(1), Some(2)]).unwrap()];
            return self.asked_by(is_owner, |pass| Intent::SetRetention { pass, months });
        }
        let is_out = |one: &&Account| one.state == State::Suspended && !one.is_erased;
        let mut out = Vec::from_iter(self.ledger.everyone().filter(is_out).cloned());
        self.rng.shuffle(&mut out);
        // One hold at a time, and most often for someone whose notice has been given.
        out.sort_by_key(|it| (it.has_legal_hold, self.ledger.notices.contains_key(&it.who)));
        if let Some(one) = out.pop().filter(|_| self.chance(0.35)) {
            let (target, erases) = (one.who, one.has_legal_hold && self.rng.bool());
            let deed = if erases { Deed::Erase } else { Deed::LegalHold(!one.has_legal_hold) };
            return self.asked_by(is_owner, |pass| Intent::Manage { pass, target, deed });
        }
        if let Some(delivery) = self.delivery_about("retention") {
            return Some(delivery);
        }
        // To just before a notice runs out, or just after.
        self.finish_tasks().await;
        let (now, margin) =
            (self.app.now(), TimeDelta::hours(self.rng.choice([-1, 2, 2]).unwrap()));
        let ends = self.ledger.notices.values().map(|first| *first + NOTICE + margin);
        self.move_clock(ends.filter(|end| *end > now).min().unwrap_or(now + NOTICE));
        Some(Intent::Sweep)
    }

    pub fn witness_notice(&mut self, to: &str, body: &str, span: &Span) {
        let states = (0..self.ledger.ids.len()).flat_map(|who| self.ledger.during(who, span));
        let states = Vec::from_iter(states.map(|(one, _)| one));
        if states.iter().any(|one| one.details.email == to && one.details.role == Role::Owner) {
            self.count("notices of erasure");
            for one in states.iter().filter(|it| body.contains(&format!("({})", it.details.email)))
            {
                self.ledger.notices.entry(one.who).or_insert(self.app.now());
            }
        }
    }

    /// Judges any save that erases. It gives what is left of `before`, if nobody asked for that.
    pub fn erased_by_retention(
        &mut self,
        intent: &Intent,
        before: &Account,
        stored: &Value,
    ) -> Option<Account> {
        let (who, now) = (before.who, before.now);
        if before.is_erased || stored["erased"] != true {
            return None;
        }
        let access =
            Access::of(self.ledger.stored(who), self.zone()).gains_over(&Access::default(), now);
        Invariant::Erasure.require(access.is_empty() && !before.has_legal_hold, || {
            format!("person {who} has a legal hold, or {access:?}")
        });
        if intent.pass().is_some() {
            self.count("erasures by hand");
            return None;
        }
        let notice = self.ledger.notices.get(&who);
        Invariant::Erasure.require(notice.is_some_and(|first| *first + NOTICE <= now), || {
            format!("person {who} was first named at {notice:?}")
        });
        Invariant::Erasure
            .require(before.details.later.is_empty(), || format!("person {who} has a later term"));
        self.count("erasures by retention");
        before.clone().after(&Deed::Erase, None).ok()
    }
}
